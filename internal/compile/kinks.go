package compile

import (
	"slices"

	"example.org/simpack/internal/fmath"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/kernel"
)

// kinks gives guards for the corners of an island's functions, and for landmarks on its smooth pulses.
// No step passes over their zeros, so a narrow feature is seen however quiet the run was before it.
func (c *compiler) kinks(spec kernel.Spec, line *timeline) []*ir.Node {
	roots := slices.Concat(spec.Derivatives, spec.Guards, spec.Gauges, spec.Delayed)
	guarded := map[*ir.Node]bool{}
	walk(spec.Guards, func(n *ir.Node) { guarded[n] = c.traitsOf(n)&curved != 0 })
	roots = slices.DeleteFunc(roots, func(n *ir.Node) bool { return c.traitsOf(n)&mayKink == 0 && !guarded[n] && !line.curves(n) })
	nodes, humped := []*ir.Node(nil), map[*ir.Node]bool{}
	walk(roots, func(n *ir.Node) {
		if c.traitsOf(n).continuous() {
			nodes = append(nodes, n)
			if c.isHump(n) || slices.ContainsFunc(n.Args, func(arg *ir.Node) bool { return humped[arg] }) {
				humped[n] = true
			}
		}
	})
	uses := c.usesOf(roots, nodes)

	var guards []*ir.Node
	seen := map[*ir.Node]bool{}
	for _, n := range nodes {
		guard := c.landmark(n, uses[n].divides, guarded[n], humped, line)
		if guard == nil || !c.traitsOf(guard).continuous() {
			continue
		}
		if guard = c.graph.Apply(ir.If, uses[n].gate, guard, c.graph.Const(0)); !seen[guard] {
			seen[guard], guards = true, append(guards, guard)
		}
	}
	return guards
}

// A use tells how a continuous node is read.
type use struct {
	gate    *ir.Node // it matters only while this holds
	divides bool     // it is part of a denominator
}

// usesOf expects each of the nodes to come after its arguments.
func (c *compiler) usesOf(roots, nodes []*ir.Node) map[*ir.Node]use {
	always, uses := c.graph.Const(1), make(map[*ir.Node]use, len(nodes))
	for _, root := range roots {
		uses[root] = use{gate: always}
	}
	for _, n := range slices.Backward(nodes) {
		for i, arg := range n.Args {
			u := uses[n]
			if n.Op == ir.If && i > 0 && u.gate == always && !c.traitsOf(n.Args[0]).continuous() {
				if u.gate = n.Args[0]; i == 2 {
					u.gate = c.graph.Apply(ir.Not, u.gate)
				}
			}
			u.divides = u.divides || n.Op == ir.Div && i == 1 || n.Op == ir.Pow && n.Args[1].Op == ir.Const && n.Args[1].Value < 0
			if other, ok := uses[arg]; ok {
				if u.divides = u.divides || other.divides; other.gate != u.gate {
					u.gate = always
				}
			}
			uses[arg] = u
		}
	}
	return uses
}

// isHump reports whether an operation can turn steadily moving arguments into a rise and a fall.
func (c *compiler) isHump(n *ir.Node) bool {
	switch n.Op {
	case ir.Mul:
		return c.traitsOf(n.Args[0]).continuous() && c.traitsOf(n.Args[1]).continuous()
	case ir.Pow, ir.Sin, ir.Cos, ir.Hypot:
		return true
	}
	return false
}

// landmark returns the guard that a node calls for, or nil.
func (c *compiler) landmark(n *ir.Node, divides, inGuard bool, humped map[*ir.Node]bool, line *timeline) *ir.Node {
	const foot = 20 // a pulse is taken to begin at exp(-foot) of its height
	g := c.graph
	switch {
	case n.Op == ir.Abs:
		return n.Args[0]
	case c.isForgiveness(n):
		return nil
	case n.Op == ir.Min, n.Op == ir.Max:
		return g.Apply(ir.Sub, n.Args[0], n.Args[1])
	case n.Op == ir.Exp && (humped[n.Args[0]] || !divides && line.follows(n)):
		return g.Apply(ir.Add, n.Args[0], g.Const(foot))
	case n.Op == ir.Pow && n.Args[0].Op == ir.Const && n.Args[0].Value > 0 && (humped[n.Args[1]] || line.follows(n)):
		return g.Apply(ir.Add, g.Apply(ir.Mul, n.Args[1], g.Apply(ir.Log, n.Args[0])), g.Const(foot))
	case c.traitsOf(n)&readsState != 0 && !inGuard && !line.follows(n):
		// The shapes below are common functions of a state, and seldom pulses unless it stands in for time, or in a guard.
		return nil
	case n.Op == ir.Tanh, n.Op == ir.Erf, n.Op == ir.Atan, n.Op == ir.Cosh, n.Op == ir.Exp && divides:
		return n.Args[0]
	}
	switch base, power := powerOf(n); {
	case divides && power >= 2:
		return base
	case power >= 16: // as in sin(t)^100
		return g.Apply(ir.Sub, g.Apply(ir.Mul, base, base), g.Const(fmath.Exp(-2*foot/power)))
	}
	return nil
}

// powerOf sees a node as a constant power, which may have been multiplied out.
func powerOf(n *ir.Node) (base *ir.Node, power float64) {
	switch {
	case n.Op == ir.Pow && n.Args[1].Op == ir.Const:
		return n.Args[0], n.Args[1].Value
	case n.Op == ir.Mul && n.Args[0] == n.Args[1]:
		base, power = powerOf(n.Args[0])
		return base, 2 * power
	}
	return n, 1
}
