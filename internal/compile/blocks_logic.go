package compile

import (
	"slices"

	"example.org/simpack/internal/ir"
	"example.org/simpack/pkg/sim"
)

// isTrue takes any number but 0 as true. It is two inequalities, so that it can be watched.
func (b *block) isTrue(t term) *ir.Node {
	if t.condition {
		return t.node
	}
	zero := b.graph.Const(0)
	return b.graph.Apply(ir.Or, b.less(zero, t.node), b.less(t.node, zero))
}

func (b *block) logic(kind string) *ir.Node {
	g, inputs := b.graph, b.allInputs()
	for i := range inputs {
		inputs[i] = b.isTrue(b.input(i))
	}
	switch kind {
	case "and":
		return b.fold(ir.And, inputs)
	case "or":
		return b.fold(ir.Or, inputs)
	case "xor":
		return b.fold(ir.NotEqual, inputs)
	case "nand":
		return g.Apply(ir.Not, b.fold(ir.And, inputs))
	}
	return g.Apply(ir.Not, b.fold(ir.Or, inputs))
}

func (b *block) gate(kind string) {
	b.definition(b.symbol, func() term {
		late := b.lagged(func() *ir.Node { return b.logic(kind) }, b.initialTruth)
		return b.truth(late)
	})
}

// truth makes a condition of a lagged one.
func (b *block) truth(late *ir.Node) term {
	if d := b.delayOf(late); d != nil && d.lag.Op != ir.Const {
		return b.delayedTruth(late)
	}
	return term{node: late, condition: true}
}

// passesLogic reports whether a block that repeats its input repeats a condition. It goes by
// syntax, since in a loop the output is needed before the input.
func (b *block) passesLogic() bool {
	for seen := map[*block]bool{}; !seen[b]; {
		seen[b] = true
		switch b.node.Get("type").Str() {
		case "and", "or", "nand", "nor", "xor", "not", "clock":
			return true
		case "relay":
			return !b.node.Has("on") && !b.node.Has("off")
		case "delay", "hold", "unit_delay":
		default:
			return false
		}
		initial, inputs := b.node.Get("initial").Str(), b.node.Get("in").List()
		if len(inputs) == 0 || !slices.Contains([]string{"", "0", "1", "true", "false"}, initial) {
			return false
		}
		next, isBlock := b.at.scope.lookup(inputs[0].Text).record().(*block)
		if !isBlock {
			return b.looksLikeCondition(inputs[0])
		}
		b = next
	}
	return false
}

func (b *block) initialTruth() *ir.Node {
	return b.key("initial", 0, domain{func(x float64) bool { return x == 0 || x == 1 }, "0 or 1"})
}

// lagged gives a value as it was one lag ago. A nil from before leaves the start to the history sections.
func (b *block) lagged(value, before func() *ir.Node) *ir.Node {
	lag := b.key("lag", 0, domain{func(x float64) bool { return x == 0 || positive.holds(x) }, "0 or more, and finite"})
	if lag.Is(0) {
		b.later(func() { before() })
		return value()
	}
	d, late := b.newDelay(b.at.scope, b.symbol.name, b.symbol.pos, lag)
	b.later(func() { b.setDelayed(d, value(), before()) })
	return late
}

func (b *block) delayLine() {
	b.definition(b.symbol, func() term {
		late := b.lagged(b.in, func() *ir.Node {
			if history, _ := b.historyOf(b.in(), b.at.scope); history != b.in() && !b.node.Has("initial") {
				return nil
			}
			return b.key("initial", 0, finite)
		})
		if b.passesLogic() {
			return b.truth(late)
		}
		return term{node: late}
	})
}

// relay keeps only the last side reached in a variable, so its output answers a jump of the input at once.
func (b *block) relay() {
	side := b.hidden("side")
	b.later(func() { b.initializeTo(side, b.initialTruth()) })
	b.definition(b.symbol, func() term {
		g := b.graph
		low, high := b.zone(func(other *ir.Node) *ir.Node { return other })
		stays := g.Apply(ir.And, b.read(side.cell), b.less(low, b.in()))
		on := g.Apply(ir.Or, b.atMost(high, b.in()), stays)
		watched := b.watchNode(b.at, b.symbol.pos, on)
		b.react(sim.Sense, func(r *Run) (sim.Formula, func()) {
			formula, side := watched.in(r), r.cells[side.cell]
			return formula, func() { side.Set(formula.Eval()) }
		})
		if !b.node.Has("on") && !b.node.Has("off") {
			return term{node: on, condition: true}
		}
		return term{node: g.Apply(ir.If, on, b.key("on", 1, finite), b.key("off", 0, finite))}
	})
}
