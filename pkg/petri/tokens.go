package petri

import (
	"math"
	"slices"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/pkg/sim"
)

// mostTokens is where whole numbers stop being exact.
const mostTokens = 1 << 53

// A gate is open while its place holds at least low tokens, and fewer than high.
type gate struct {
	tokens    *sim.Var
	low, high float64
}

type change struct {
	*input
	v  *sim.Var // that of the input, one step nearer
	by float64
}

func isCount(x float64) bool { return x >= 0 && x <= mostTokens && x == math.Floor(x) }

func valueOr(f sim.Formula, fallback float64) float64 {
	if f.Eval == nil {
		return fallback
	}
	return f.Eval()
}

func (t *Transition) hasConstantCounts() bool {
	return !slices.ContainsFunc(slices.Concat(t.In, t.Out, t.Inhibit), func(arc Arc) bool {
		return arc.Count.Eval != nil && !(arc.Count.IsConst() && isCount(arc.Count.Eval()))
	})
}

// simplify works out once what a transition with constant counts needs and does.
func (t *Transition) simplify(in *inputs) {
	if !t.plain {
		t.allowed = sim.Condition(func() bool { return t.arcsAllow() && valueOr(t.If, 1) != 0 }).Eval
		return
	}
	t.allowed, t.gates = t.If.Eval, t.room.gates[:0]
	t.changes = in.addArcs(t.room.changes[:0], t.In, -1)
	for _, c := range t.changes {
		t.gates = append(t.gates, gate{c.v, -c.by, math.Inf(1)})
	}
	for _, arc := range t.Inhibit {
		t.gates = append(t.gates, gate{&arc.Place.Tokens, 0, valueOr(arc.Count, 1)})
	}
	if t.group == &t.net.timed.group {
		t.takes, t.changes = int32(len(t.changes)), append(t.changes, in.addArcs(nil, t.Out, 1)...)
	} else {
		t.changes = in.addArcs(t.changes, t.Out, 1)
	}
}

// addArcs adds signed counts to a list that names each place once, and none that does not change.
func (in *inputs) addArcs(changes []change, arcs []Arc, sign float64) []change {
	for _, arc := range arcs {
		place := in.of(&arc.Place.Tokens)
		i := slices.IndexFunc(changes, func(c change) bool { return c.input == place })
		if i < 0 {
			i, changes = len(changes), append(changes, change{input: place, v: place.v})
		}
		changes[i].by += float64(sign * valueOr(arc.Count, 1))
	}
	return slices.DeleteFunc(changes, func(c change) bool { return c.by == 0 })
}

func (t *Transition) enabled() bool { return t.gatesOpen() && (t.allowed == nil || t.allowed() != 0) }

func (t *Transition) gatesOpen() bool {
	for _, g := range t.gates {
		if tokens := g.tokens.Get(); tokens < g.low || tokens >= g.high {
			return false
		}
	}
	return true
}

func (t *Transition) arcsAllow() bool {
	for i, arc := range t.In {
		needed := valueOr(arc.Count, 1)
		for _, earlier := range t.In[:i] {
			if earlier.Place == arc.Place {
				needed += valueOr(earlier.Count, 1)
			}
		}
		if arc.Place.Tokens.Get() < needed {
			return false
		}
	}
	return !slices.ContainsFunc(t.Inhibit, func(arc Arc) bool { return arc.Place.Tokens.Get() >= valueOr(arc.Count, 1) })
}

// readCounts appends the counts of arcs to a list.
func (t *Transition) readCounts(counts []float64, arcs []Arc) []float64 {
	for _, arc := range arcs {
		count := valueOr(arc.Count, 1)
		if !isCount(count) {
			t.net.sim.Failf("%s cannot move %g tokens of %s: a count must be whole, and 0 or more", t, count, arc.Place.Name)
		}
		counts = append(counts, count)
	}
	return counts
}

func (n *Net) move(arcs []Arc, counts []float64, sign float64) {
	n.lastMove = n.sim.Now()
	for i, arc := range arcs {
		arc.Place.Tokens.Add(float64(sign * counts[i]))
	}
}

// apply is move for constant counts.
func (n *Net) apply(changes []change) {
	n.lastMove = n.sim.Now()
	for _, c := range changes {
		before := c.v.Get()
		bridge.Open(n.sim).SetBy(c.watcher, c.v, before+c.by)
		for _, reader := range c.affected(before, before+c.by) {
			if !reader.enlist() {
				reader.group.watcher.Wake()
			}
		}
	}
}

// fire makes a whole firing that takes no time.
func (n *Net) fire(t *Transition) {
	if t.plain {
		n.apply(t.changes)
	} else {
		n.counts = t.readCounts(t.readCounts(n.counts[:0], t.In), t.Out)
		n.move(t.In, n.counts, -1)
		n.move(t.Out, n.counts[len(t.In):], 1)
	}
	if n.sim.Trace != nil {
		n.sim.Note("%s fires", t)
	}
	if t.Fired.Set(t.Fired.Get() + 1); t.do != nil {
		t.do()
	}
}

func (n *Net) checkTokens(p *Place) {
	if tokens := p.Tokens.Get(); !isCount(tokens) {
		n.sim.Failf("the place %s cannot hold %g tokens: the number must be whole, and 0 or more", n.scope.Qualify(p.Name), tokens)
	}
}
