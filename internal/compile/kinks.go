package compile

import (
	"slices"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/kernel"
)

// kinks gives guards for the corners of an island's functions. No step passes over their zeros, so a
// narrow feature between two corners is seen.
func (c *compiler) kinks(spec kernel.Spec) []*ir.Node {
	var guards []*ir.Node
	seen := map[*ir.Node]bool{}
	add := func(guard *ir.Node) {
		if !seen[guard] && c.traitsOf(guard).continuous() {
			seen[guard], guards = true, append(guards, guard)
		}
	}
	walk(slices.Concat(spec.Derivatives, spec.Guards, spec.Gauges, spec.Delayed), func(n *ir.Node) {
		if !c.traitsOf(n).continuous() {
			return
		}
		switch n.Op {
		case ir.Abs:
			add(n.Args[0])
		case ir.Min, ir.Max:
			add(c.graph.Apply(ir.Sub, n.Args[0], n.Args[1]))
		}
	})
	return guards
}
