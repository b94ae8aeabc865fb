package compile

import (
	"example.org/simpack/internal/hybrid"
	"example.org/simpack/internal/source"
	"example.org/simpack/pkg/continuous"
	"example.org/simpack/pkg/sim"
)

func (c *compiler) addSampler(s *sampler, pos source.Pos) {
	addTicker(s.scope, c.rhythm(s.scope.site("period"), nil, "tick", pos), s.bind)
}

// A runningSampler is a sampler in one run.
type runningSampler struct {
	count  *sim.Var
	period func() float64
	aheads []*aheadRing
	backs  []*backRing
}

func (s *sampler) bind(r *Run, t *hybrid.Ticker) {
	running := &runningSampler{count: r.cells[s.count], period: t.Period}
	for _, y := range s.samples {
		t.Steps = append(t.Steps, y.steps(r, r.tickSetter(y.variable, y.variable.domain))...)
	}
	for _, rec := range s.recurrences {
		ring := rec.bind(r)
		running.aheads, t.Steps = append(running.aheads, ring), append(t.Steps, rec.steps(r, ring.next.Set)...)
	}
	for _, p := range s.pasts {
		running.backs = append(running.backs, &backRing{past: p, run: r, now: p.value.in(r)})
	}
	t.Begin, t.Commit, t.Record = running.begin, running.commit, running.record
}

func (s *runningSampler) begin() {
	s.count.Set(0)
	for _, ring := range s.aheads {
		ring.begin()
	}
	for _, ring := range s.backs {
		ring.begin(s.period)
	}
}

func (s *runningSampler) commit() {
	s.count.Add(1)
	for _, ring := range s.aheads {
		ring.commit()
	}
	for _, ring := range s.backs {
		ring.fillTaps()
	}
}

func (s *runningSampler) record() {
	for _, ring := range s.aheads {
		ring.last = ring.get()
	}
	for _, ring := range s.backs {
		ring.values.Push(ring.now())
	}
}

// An aheadRing holds the values of a recurrence that are known but not yet due.
type aheadRing struct {
	*recurrence
	run     *Run
	next    *sim.Var         // x[k+ahead]
	waiting *continuous.Ring // x[k+1] to x[k+ahead-1]; nil if there are none
	get     func() float64
	set     func(float64)
	last    float64 // x at the latest tick
	warned  bool
}

func (rec *recurrence) bind(r *Run) *aheadRing {
	return &aheadRing{recurrence: rec, run: r, next: r.cells[rec.cell], get: r.input(rec.variable.cell), set: r.tickSetter(rec.variable, finite)}
}

func (a *aheadRing) begin() {
	if a.ahead == 1 {
		return
	}
	values := make([]float64, a.ahead-1)
	for i := range values {
		if values[i] = a.get(); a.starts[i+1] != nil {
			values[i] = a.starts[i+1].in(a.run)()
		}
	}
	a.waiting = continuous.NewRing(values...)
	a.fillTaps()
}

func (a *aheadRing) commit() {
	if !a.warned && a.get() != a.last {
		a.warned = true
		a.run.Sim.Warnf("%s was changed between two ticks, and %s overwrote that with the value worked out before; to add to it, put a var in its equation",
			a.variable.symbol.path(), a.name)
	}
	if a.waiting == nil {
		a.set(a.next.Get())
		return
	}
	a.set(a.waiting.Back(a.ahead - 2))
	a.waiting.Push(a.next.Get())
	a.fillTaps()
}

func (a *aheadRing) fillTaps() {
	for _, t := range a.taps {
		a.run.cells[t.cell].Set(a.waiting.Back(a.ahead - 1 - t.ticks))
	}
}

// A backRing holds as much of a past as its farthest tap needs.
type backRing struct {
	*past
	run    *Run
	now    func() float64
	values *continuous.Ring // the newest is that of the latest tick that is over
}

func (b *backRing) begin(period func() float64) {
	values, initial := make([]float64, b.depth), b.history.in(b.run)() // which syncs what the history reads
	for i := range values {
		values[i] = initial
	}
	if b.timed {
		history, now, gap := binder{run: b.run}.bindAt(b.history), b.run.Sim.Now(), period()
		for i := range values {
			values[i] = history(now - float64(float64(b.depth-i)*gap))
		}
	}
	b.values = continuous.NewRing(values...)
	b.fillTaps()
}

func (b *backRing) fillTaps() {
	for _, t := range b.taps {
		b.run.cells[t.cell].Set(b.values.Back(t.ticks - 1))
	}
}
