package compile

import (
	"slices"

	"example.org/simpack/internal/ir"
)

// forgiving makes a root count a state's expression as 0 while the solver's error alone can have made it
// negative. So a tank whose outflow is sqrt(level) can run dry. Any other node is returned as it is.
func (c *compiler) forgiving(n *ir.Node) *ir.Node {
	fractional := n.Op == ir.Pow && n.Args[1].Op == ir.Const && n.Args[1].Value > 0 && !whole(n.Args[1].Value)
	if n.Op != ir.Sqrt && !fractional || !c.mayDip(n.Args[0], 6) {
		return n
	}
	g, args := c.graph, slices.Clone(n.Args)
	slack := g.Const(1024 * c.absoluteTolerance())
	args[0] = g.Apply(ir.Max, args[0], g.Apply(ir.Min, g.Const(0), g.Apply(ir.Add, args[0], slack)))
	if c.forgiven == nil {
		c.forgiven = map[*ir.Node]*ir.Node{}
	}
	c.forgiven[args[0]] = n.Args[0]
	return g.Apply(n.Op, args...)
}

// isForgiveness recognizes the corners that forgiving makes, which are not worth a guard.
func (c *compiler) isForgiveness(n *ir.Node) bool {
	switch {
	case len(c.forgiven) == 0:
		return false
	case n.Op == ir.Max:
		return slices.ContainsFunc(n.Args, func(arg *ir.Node) bool { return arg.Op == ir.Min && c.isForgiveness(arg) })
	}
	isSlack := func(term *ir.Node) bool { return term.Is(1024 * c.solver.ATol) }
	return n.Op == ir.Min && slices.ContainsFunc(n.Args, func(arg *ir.Node) bool { return arg.Op == ir.Add && slices.ContainsFunc(arg.Args, isSlack) })
}

// tameRoot gives what the solver is to see in place of a node: as a rule, the node.
func (c *compiler) tameRoot(n *ir.Node) *ir.Node {
	// Where the model looks for 0 itself, steps that fail past it find that moment best.
	if plain := c.forgiven[n]; plain != nil && slices.ContainsFunc(factors(plain), c.isComparedWithZero) {
		return plain
	}
	return c.smoothSignedRoot(n)
}

// mayDip reports whether a node can follow a state through 0, as far as a look of this depth shows.
func (c *compiler) mayDip(n *ir.Node, depth int) bool {
	switch n.Op {
	case ir.Input:
		return c.cells[n.Index].continuous
	case ir.Add, ir.Sub, ir.Neg, ir.Mul, ir.Div, ir.Min, ir.If:
		isSquare := n.Op == ir.Mul && n.Args[0] == n.Args[1]
		return depth > 0 && !isSquare && slices.ContainsFunc(n.Args, func(arg *ir.Node) bool { return c.mayDip(arg, depth-1) })
	}
	return false
}

// smoothSignedRoot rounds off a product such as sign(d)*sqrt(abs(d)), the flow through an orifice,
// while d is within the tolerance of 0. Its slope there is infinite, so an adaptive method would crawl
// or chatter whenever two levels meet. Any other node is returned as it is.
func (c *compiler) smoothSignedRoot(product *ir.Node) *ir.Node {
	if product.Op != ir.Mul || c.solver.Method.Fixed() {
		return product
	}
	g, all := c.graph, factors(product)
	for _, sign := range all {
		if sign.Op != ir.Sign || c.traitsOf(sign)&readsState == 0 {
			continue
		}
		d := sign.Args[0]
		abs := absUnderRoot(all, d)
		if abs == nil || c.isComparedWithZero(d) { // smoothed, it would only approach 0
			continue
		}
		width := g.Const(c.solver.ATol)
		if d.Op == ir.Sub {
			width = g.Apply(ir.Hypot, width, g.Apply(ir.Mul, g.Const(c.solver.RTol), d.Args[0]))
		}
		size := g.Apply(ir.Hypot, d, width)
		return c.substitute(product, func(n *ir.Node) *ir.Node {
			switch n {
			case sign:
				return g.Apply(ir.Div, d, size)
			case abs:
				return size
			}
			return nil
		})
	}
	return product
}

// factors lists the first few factors of a product's numerator.
func factors(product *ir.Node) []*ir.Node {
	const most = 16
	all := []*ir.Node{product}
	for i := 0; i < len(all) && len(all) < most; i++ {
		switch n := all[i]; n.Op {
		case ir.Mul:
			all = append(all, n.Args...)
		case ir.Div, ir.Neg:
			all = append(all, n.Args[0])
		}
	}
	return all
}

// absUnderRoot finds abs(d) under a root among some factors, or gives nil.
func absUnderRoot(all []*ir.Node, d *ir.Node) *ir.Node {
	for _, root := range all {
		if root.Op != ir.Sqrt && (root.Op != ir.Pow || root.Args[1].Op != ir.Const || root.Args[1].Value <= 0 || root.Args[1].Value >= 1) {
			continue
		}
		under := factors(root.Args[0])
		if i := slices.IndexFunc(under, func(n *ir.Node) bool { return n.Op == ir.Abs && n.Args[0] == d }); i >= 0 {
			return under[i]
		}
	}
	return nil
}

// isComparedWithZero reports whether the model anywhere compares d with 0, or its two terms with each other.
func (c *compiler) isComparedWithZero(d *ir.Node) bool {
	if c.compared == nil {
		c.compared = map[[2]*ir.Node]bool{}
		for n := range c.origins {
			if n.Op == ir.Less || n.Op == ir.LessEq {
				c.compared[[2]*ir.Node{n.Args[0], n.Args[1]}], c.compared[[2]*ir.Node{n.Args[1], n.Args[0]}] = true, true
			}
		}
	}
	return c.compared[[2]*ir.Node{d, c.graph.Const(0)}] || d.Op == ir.Sub && c.compared[[2]*ir.Node(d.Args)]
}
