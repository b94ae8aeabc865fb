package petri

import (
	"cmp"
	"slices"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/internal/calendar"
	"example.org/simpack/pkg/sim"
)

// A firing is a timed transition that has taken its inputs.
type firing struct {
	timer   sim.Timer
	of      *Transition
	net     *Net
	member  int // its transition's slot
	outputs []float64
	serial  uint64
	slot    int
}

// underway holds the net's firings.
type underway struct {
	firings, spare []*firing
	started        uint64
	ends           calendar.Queue[struct{}] // their times alone, to tell whether another ends now
}

func (u *underway) expect(f *firing) {
	if f.timer.Pending() {
		u.ends.Push(calendar.Entry[struct{}]{Time: f.timer.Time(), Key: f.serial})
	}
}

// startTimed starts one firing a turn. It waits for the firings that end at
// this instant, so that their order cannot overrule a priority.
func (n *Net) startTimed() {
	if next := n.underway.ends.First(); next != nil && next.Time <= n.sim.Now() {
		return
	}
	c := &n.timed
	c.refresh(c.update)
	if t := c.choose(n.Stream); t != nil {
		bridge.Open(n.sim).Turn(t)
		n.start(t)
	}
}

func (n *Net) start(t *Transition) {
	duration := t.timing()
	if !(duration >= 0) {
		n.sim.Failf("%s: the duration is %g, and must be 0 or more", t, duration)
	}
	if n.sim.Trace != nil {
		n.sim.Note("%s starts", t)
	}
	f := n.underway.add(t)
	if t.plain {
		n.apply(t.changes[:t.takes])
	} else {
		f.outputs = t.readCounts(f.outputs[:0], t.Out)
		n.counts = t.readCounts(n.counts[:0], t.In)
		n.move(t.In, n.counts, -1)
	}
	t.busy++
	t.markStale()
	n.sim.Schedule(&f.timer, t.cadence.Next(n.sim.Now(), duration))
	n.underway.expect(f)
}

func (u *underway) add(t *Transition) *firing {
	if len(u.spare) == 0 {
		u.spare = append(u.spare, new(firing))
	}
	f := u.spare[len(u.spare)-1]
	u.started++
	f.of, f.net, f.member, f.serial, f.slot = t, t.net, int(t.slot), u.started, len(u.firings)
	f.timer.Handler, f.timer.Rank = f, t.endRank
	u.spare, u.firings = u.spare[:len(u.spare)-1], append(u.firings, f)
	return f
}

func (u *underway) remove(f *firing) {
	last := u.firings[len(u.firings)-1]
	u.firings[f.slot], last.slot = last, f.slot
	u.firings, u.spare = u.firings[:len(u.firings)-1], append(u.spare, f)
	f.of.busy--
}

func (f *firing) String() string { return f.of.String() + " ends" }

func (f *firing) Fire() {
	t, n := f.of, f.net
	n.timed.fetch(f.member)
	n.underway.ends.Pop()
	n.underway.remove(f)
	if t.plain {
		n.apply(t.changes[t.takes:])
	} else {
		n.move(t.Out, f.outputs, 1)
	}
	t.markStale()
	if t.Fired.Add(1); t.do != nil {
		t.do()
	}
}

func (n *Net) pauseFirings() {
	u := &n.underway
	for _, f := range u.firings {
		n.sim.Pause(&f.timer)
	}
	u.ends = calendar.Queue[struct{}]{}
}

func (n *Net) resumeFirings() {
	u := &n.underway
	slices.SortFunc(u.firings, func(a, b *firing) int { return cmp.Compare(a.serial, b.serial) })
	for i, f := range u.firings {
		f.slot = i
		n.sim.Resume(&f.timer)
		u.expect(f)
	}
}

func (n *Net) dropFirings() {
	for u := &n.underway; len(u.firings) > 0; {
		n.sim.Cancel(&u.firings[0].timer)
		u.remove(u.firings[0])
	}
}
