package petri

import (
	"math"
	"slices"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/pkg/sim"
)

// The race is among the transitions that have rates. One fires when the integral of their total has
// used up an exponential draw, so a change of rate takes no new draw.
type race struct {
	group
	net     *Net
	rates   sumTree
	timer   sim.Timer
	lookout lookout

	started              bool // since the last Reset
	budget, since, total float64
}

func (n *Net) initRace() {
	r := &n.race
	r.net, r.timer = n, sim.Timer{Handler: r, Rank: sim.RankUsual}
	if len(r.members) > 0 {
		r.rates = newSumTree(len(r.members))
		r.watcher = n.watch("petri", sim.Rest, sim.Formula{}, r.replan)
	}
}

func (n *Net) startRace() {
	if r := &n.race; !r.started && len(r.members) > 0 {
		r.budget = n.Stream.Exponential(1)
	}
	n.race.started, n.race.total = true, 0
}

func (n *Net) stopRace() {
	n.race.spend()
	n.sim.Cancel(&n.race.timer)
}

func (r *race) String() string { return r.net.scope.Qualify("petri") }

func (r *race) spend() {
	now := r.net.sim.Now()
	if now > r.since {
		r.budget = max(r.budget-float64(r.total*(now-r.since)), 0)
	}
	r.since = now
}

func (r *race) replan() {
	r.spend()
	r.net.sim.Schedule(&r.timer, r.next())
}

// next brings the rates up to date, and returns the time of the next firing.
func (r *race) next() float64 {
	if len(r.stale) > 0 {
		r.rerate(r.stale)
		r.stale = r.stale[:0]
	}
	r.total = r.rates.total()
	if r.total == 0 {
		return math.Inf(1)
	}
	return r.since + r.budget/r.total
}

func (r *race) rerate(members []*Transition) {
	for _, t := range members {
		t.stale = false
		rate := 0.0
		if t.gatesOpen() && (t.allowed == nil || t.allowed() != 0) { // enabled, which is too long to be inlined
			if rate = t.timing(); !(rate >= 0 && rate <= math.MaxFloat64) {
				r.net.sim.Failf("%s: the rate is %g, and must be finite and 0 or more", t, rate)
			}
		}
		r.rates.set(int(t.slot), rate)
	}
}

// findRivals gives a transition the short list of rates that its firing can change, if that is all
// it can do to the net.
func (r *race) findRivals(t *Transition) {
	const most = 6
	if !t.plain || t.do != nil {
		return
	}
	rivals := t.room.rivals[:0]
	for _, c := range t.changes {
		for _, reader := range c.readers {
			if reader.group != &r.group || len(rivals) == most {
				return
			}
			if !slices.Contains(rivals, reader) {
				rivals = append(rivals, reader)
			}
		}
	}
	t.rivals = rivals
}

// Fire goes on firing for as long as nothing else in the model has anything to do.
func (r *race) Fire() {
	n, s := r.net, r.net.sim
	engine := bridge.Open(s)
	r.awake = true
	for {
		var t *Transition
		if len(r.members) > largeNet {
			t = r.members[r.pickAhead()]
		} else {
			t = r.members[r.rates.find(float64(n.Stream.Float64()*r.total))]
		}
		r.budget, r.since = n.Stream.Exponential(1), s.Now()
		rivals := t.rivals
		if rivals == nil || s.Trace != nil {
			n.fire(t)
		} else {
			n.lastMove = r.since
			for _, c := range t.changes {
				tokens := c.v.Get() + c.by
				c.last = tokens
				engine.SetBy(c.watcher, c.v, tokens)
			}
			t.Fired.Add(1)
		}
		if !engine.Settled() {
			for _, rival := range rivals {
				rival.enlist()
			}
			r.watcher.Wake()
			break
		}
		r.rerate(rivals)
		at := r.next()
		if at == r.since {
			engine.Turn(t)
		}
		if !engine.Leap(at) {
			s.Schedule(&r.timer, at)
			break
		}
	}
	r.awake = false
}

// hazards are the transitions that have triggers.
type hazards struct {
	group
	running int
}

func (n *Net) initHazards() {
	h := &n.hazards
	if len(h.members) == 0 {
		return
	}
	update := func(t *Transition) { h.run(t, t.enabled()) }
	h.watcher = n.watch("petri", sim.Rest, sim.Formula{}, func() { h.refresh(update) })
	for _, t := range h.members {
		t.Trigger.Init(n.scope, t.Name, t.rank(sim.RankUsual), func() {
			if t.Trigger.Take() && t.enabled() {
				n.fire(t)
			}
		})
	}
}

// run starts or stops a transition's trigger.
func (h *hazards) run(t *Transition, on bool) {
	switch {
	case on && t.busy == 0:
		t.busy, h.running = 1, h.running+1
		t.Trigger.Start()
	case !on && t.busy > 0:
		t.busy, h.running = 0, h.running-1
		t.Trigger.Stop()
	}
}
