package ir

import "math"

// maxExpandedPower bounds the rounding error of a power done by multiplying to a few ulps.
const maxExpandedPower = 12

// Is reports whether n is the given constant.
func (n *Node) Is(value float64) bool { return n.Op == Const && n.Value == value }

// simplify returns a simpler node for op on args, or nil.
func (g *Graph) simplify(op Op, args []*Node) *Node {
	a, b := args[0], args[len(args)-1]
	switch {
	case op == If:
		return simplifyIf(a, args[1], b)
	case op == Pow && b.Op == Const:
		// Before folding, so that a power is the same whether its base is a constant or not.
		if n := g.expandPower(a, b.Value); n != nil {
			return n
		}
	}
	if a.Op == Const && b.Op == Const {
		return g.Const(op.Eval(a.Value, b.Value))
	}
	switch {
	case op == And || op == Or:
		return g.simplifyLogic(op, a, b)
	case op == Mul && a.Is(1):
		return b
	case (op == Mul || op == Div) && b.Is(1), op == Sub && b.Is(0) && !math.Signbit(b.Value):
		return a
	case op == Div && b.Op == Const && hasExactInverse(b.Value):
		return g.Apply(Mul, a, g.Const(1/b.Value))
	case op == Neg && a.Op == Neg:
		return a.Args[0]
	}
	return nil
}

func simplifyIf(condition, then, otherwise *Node) *Node {
	switch {
	case condition.Is(0):
		return otherwise
	case condition.Op == Const, then == otherwise && !condition.Impure:
		return then
	}
	return nil
}

func (g *Graph) simplifyLogic(op Op, a, b *Node) *Node {
	decisive := Truth(op == Or)
	decides := func(n *Node) bool { return n.Op == Const && Truth(n.Value != 0) == decisive }
	switch {
	case decides(a), decides(b) && !a.Impure:
		return g.Const(decisive)
	case a.Op == Const:
		return b
	case b.Op == Const && !decides(b):
		return a
	case a.Op == op && a.Args[1].Impure && b.Impure:
		// In a < b < draw < c two links share the draw, which must stay under the first link.
		return g.Apply(op, a.Args[0], g.Apply(op, a.Args[1], b))
	}
	return nil
}

func (g *Graph) expandPower(x *Node, power float64) *Node {
	switch {
	case power == 0.5:
		return g.Apply(Sqrt, x)
	case power == 0 && !x.Impure:
		return g.Const(1)
	case power == 0 || power != math.Trunc(power) || math.Abs(power) > maxExpandedPower:
		return nil
	case power < 0:
		return g.Apply(Div, g.Const(1), g.expandPower(x, -power))
	case power == 1:
		return x
	case int(power)%2 == 1:
		return g.Apply(Mul, g.expandPower(x, power-1), x)
	}
	root := g.expandPower(x, power/2)
	return g.Apply(Mul, root, root)
}

func hasExactInverse(x float64) bool {
	fraction, exponent := math.Frexp(x)
	return math.Abs(fraction) == 0.5 && exponent > -1000 && exponent < 1000
}
