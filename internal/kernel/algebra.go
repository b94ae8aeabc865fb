package kernel

import "example.org/simpack/internal/ir"

// algebra is shorthand for making nodes.
type algebra struct{ *ir.Graph }

func (g algebra) sub(a, b *ir.Node) *ir.Node           { return g.Apply(ir.Sub, a, b) }
func (g algebra) mul(a, b *ir.Node) *ir.Node           { return g.Apply(ir.Mul, a, b) }
func (g algebra) div(a, b *ir.Node) *ir.Node           { return g.Apply(ir.Div, a, b) }
func (g algebra) less(a, b *ir.Node) *ir.Node          { return g.Apply(ir.Less, a, b) }
func (g algebra) lessEq(a, b *ir.Node) *ir.Node        { return g.Apply(ir.LessEq, a, b) }
func (g algebra) abs(a *ir.Node) *ir.Node              { return g.Apply(ir.Abs, a) }
func (g algebra) scale(c float64, a *ir.Node) *ir.Node { return g.mul(g.Const(c), a) }

// lesser and greater are min and max for numbers that are neither NaN nor both zero.
func (g algebra) lesser(a, b *ir.Node) *ir.Node  { return g.Apply(ir.If, g.less(a, b), a, b) }
func (g algebra) greater(a, b *ir.Node) *ir.Node { return g.Apply(ir.If, g.less(b, a), a, b) }

// add sums from left to right.
func (g algebra) add(terms ...*ir.Node) *ir.Node {
	switch len(terms) {
	case 0:
		return g.Const(0)
	case 1:
		return terms[0]
	}
	return g.Apply(ir.Add, terms...)
}

func (g algebra) inputs(first, count int) []*ir.Node {
	nodes := make([]*ir.Node, count)
	for i := range nodes {
		nodes[i] = g.Input(first + i)
	}
	return nodes
}

// allFinite may also be false for values so large that their sum overflows.
func (g algebra) allFinite(values []*ir.Node) *ir.Node {
	sum := g.add(values...)
	return g.Apply(ir.Equal, g.sub(sum, sum), g.Const(0))
}
