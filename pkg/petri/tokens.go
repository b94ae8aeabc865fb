package petri

import (
	"math"
	"slices"

	"example.org/simpack/pkg/sim"
)

// mostTokens is where whole numbers stop being exact.
const mostTokens = 1 << 53

type amount struct {
	tokens *sim.Var
	count  float64
}

func isCount(x float64) bool { return x >= 0 && x <= mostTokens && x == math.Floor(x) }

func valueOr(f sim.Formula, fallback float64) float64 {
	if f.Eval == nil {
		return fallback
	}
	return f.Eval()
}

// simplify works out once what a transition with constant counts needs and does.
func (t *Transition) simplify() {
	for _, arc := range slices.Concat(t.In, t.Out, t.Inhibit) {
		if arc.Count.Eval != nil && !(arc.Count.IsConst() && isCount(arc.Count.Eval())) {
			return
		}
	}
	t.plain = true
	t.needs = addArcs(nil, t.In, 1)
	t.changes = addArcs(addArcs(nil, t.In, -1), t.Out, 1)
	for _, arc := range t.Inhibit {
		t.blocks = append(t.blocks, amount{&arc.Place.Tokens, valueOr(arc.Count, 1)})
	}
}

// addArcs adds signed counts to a list that names each place once, and none with a count of 0.
func addArcs(amounts []amount, arcs []Arc, sign float64) []amount {
	for _, arc := range arcs {
		i := slices.IndexFunc(amounts, func(a amount) bool { return a.tokens == &arc.Place.Tokens })
		if i < 0 {
			i, amounts = len(amounts), append(amounts, amount{tokens: &arc.Place.Tokens})
		}
		amounts[i].count += float64(sign * valueOr(arc.Count, 1))
	}
	return slices.DeleteFunc(amounts, func(a amount) bool { return a.count == 0 })
}

func (t *Transition) enabled() bool {
	for _, a := range t.needs {
		if a.tokens.Get() < a.count {
			return false
		}
	}
	for _, a := range t.blocks {
		if a.tokens.Get() >= a.count {
			return false
		}
	}
	return (t.plain || t.arcsAllow()) && (t.If.Eval == nil || t.If.Eval() != 0)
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
	n.moving, n.lastMove = true, n.sim.Now()
	for i, arc := range arcs {
		arc.Place.Tokens.Add(float64(sign * counts[i]))
	}
	n.moving = false
}

// fire makes a whole firing that takes no time.
func (n *Net) fire(t *Transition) {
	if t.plain {
		n.moving, n.lastMove = true, n.sim.Now()
		for _, a := range t.changes {
			a.tokens.Add(a.count)
		}
		n.moving = false
	} else {
		n.counts = t.readCounts(t.readCounts(n.counts[:0], t.In), t.Out)
		n.move(t.In, n.counts, -1)
		n.move(t.Out, n.counts[len(t.In):], 1)
	}
	if n.sim.Trace != nil {
		n.sim.Note("%s fires", t)
	}
	t.finish()
}

func (t *Transition) finish() {
	t.Fired.Add(1)
	if t.Do != nil {
		t.Do()
	}
}

func (n *Net) checkTokens(p *Place) {
	if tokens := p.Tokens.Get(); !isCount(tokens) {
		n.sim.Failf("the place %s cannot hold %g tokens: the number must be whole, and 0 or more", n.scope.Qualify(p.Name), tokens)
	}
}
