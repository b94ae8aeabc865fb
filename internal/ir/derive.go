package ir

import (
	"cmp"
	"math"
	"slices"
)

// Partial is a derivative with respect to one variable.
type Partial struct {
	Variable int
	Slope    *Node
}

// Sorted returns the roots and all nodes under them, each once, arguments first. They must be from g.
func (g *Graph) Sorted(roots []*Node) []*Node {
	seen := make([]bool, g.Len())
	var order []*Node
	var visit func(n *Node)
	visit = func(n *Node) {
		if !seen[n.ID] {
			seen[n.ID] = true
			for _, arg := range n.Args {
				visit(arg)
			}
			order = push(order, n)
		}
	}
	for _, root := range roots {
		visit(root)
	}
	return order
}

// Gradients returns the partial derivatives of each root that are not always zero, in order of
// variable. The variables are Input(0) to Input(variables-1). It gives up, returning nil, when the
// work exceeds limit partial derivatives.
//
// Where a function's own derivative is not finite, as for a square root at 0, it counts as 0, so
// that the other terms survive. Calls are differenced.
func (g *Graph) Gradients(roots []*Node, variables, limit int) [][]Partial {
	order := g.Sorted(roots)
	d := deriver{Graph: g, gradients: make([][]Partial, g.Len()), uses: make([]int32, g.Len()), zero: g.Const(0), one: g.Const(1)}
	for _, root := range roots {
		d.uses[root.ID]++
	}
	for _, n := range order {
		for _, arg := range n.Args {
			d.uses[arg.ID]++
		}
	}
	for _, n := range order {
		if n.Op == Input && n.Index < variables {
			d.gradients[n.ID] = []Partial{{n.Index, d.one}}
		} else if d.gradients[n.ID] = d.gradient(n); d.work > limit {
			return nil
		}
	}
	rows := make([][]Partial, len(roots))
	for i, root := range roots {
		rows[i] = d.gradients[root.ID]
	}
	return rows
}

// A deriver works forward from the variables, which keeps each branch's derivative in that branch.
type deriver struct {
	*Graph
	gradients [][]Partial // by node ID
	uses      []int32
	work      int
	zero, one *Node
}

func (d *deriver) gradient(n *Node) []Partial {
	switch n.Op {
	case Const, Input, Less, LessEq, Equal, NotEqual, And, Or, Not, Sign, Floor, Ceil, Round:
		return nil
	case If:
		return d.choose(n.Args[0], n.Args[1], n.Args[2])
	case Min:
		return d.choose(d.Apply(LessEq, n.Args[0], n.Args[1]), n.Args[0], n.Args[1])
	case Max:
		return d.choose(d.Apply(LessEq, n.Args[1], n.Args[0]), n.Args[0], n.Args[1])
	}
	var sum []Partial
	for i, arg := range n.Args {
		inner := d.gradients[arg.ID]
		if len(inner) == 0 {
			continue
		}
		outer := d.local(n, i)
		if sum == nil && outer == d.one && d.uses[arg.ID] == 1 {
			sum = inner // taking it over keeps a long sum linear
			continue
		}
		d.work += len(inner)
		for _, p := range inner {
			at, found := findVariable(sum, p.Variable)
			if term := d.Apply(Mul, outer, p.Slope); found {
				sum[at].Slope = d.Apply(Add, sum[at].Slope, term)
			} else {
				sum = slices.Insert(sum, at, Partial{p.Variable, term})
			}
		}
	}
	return sum
}

func findVariable(gradient []Partial, variable int) (at int, found bool) {
	return slices.BinarySearchFunc(gradient, variable, func(p Partial, v int) int { return cmp.Compare(p.Variable, v) })
}

func (d *deriver) choose(condition, then, otherwise *Node) []Partial {
	var chosen []Partial
	a, b := d.gradients[then.ID], d.gradients[otherwise.ID]
	for len(a)+len(b) > 0 {
		variable := math.MaxInt
		for _, rest := range [][]Partial{a, b} {
			if len(rest) > 0 {
				variable = min(variable, rest[0].Variable)
			}
		}
		chosen = append(chosen, Partial{variable, d.Apply(If, condition, d.take(&a, variable), d.take(&b, variable))})
	}
	d.work += len(chosen)
	return chosen
}

// take removes the first partial derivative if it is for the variable.
func (d *deriver) take(gradient *[]Partial, variable int) *Node {
	rest := *gradient
	if len(rest) == 0 || rest[0].Variable != variable {
		return d.zero
	}
	*gradient = rest[1:]
	return rest[0].Slope
}

// local returns the derivative of n with respect to its argument i.
func (d *deriver) local(n *Node, i int) *Node {
	a, other := n.Args[i], n.Args[len(n.Args)-1-i]
	switch {
	case n.Op == Add, i == 0 && (n.Op == Sub || n.Op == Mod):
		return d.one
	case n.Op == Sub, n.Op == Neg:
		return d.Const(-1)
	case n.Op == Mul:
		return other
	case n.Op == Abs:
		return d.Apply(Sign, a)
	case n.Op == Sin:
		return d.Apply(Cos, a)
	case n.Op == Cos:
		return d.Apply(Neg, d.Apply(Sin, a))
	}
	slope := d.singular(n, i)
	return d.Apply(If, d.Apply(Less, d.Apply(Abs, slope), d.Const(math.Inf(1))), slope, d.zero)
}

// singular is local for the functions whose derivative may not be finite.
func (d *deriver) singular(n *Node, i int) *Node {
	a, b := n.Args[0], n.Args[len(n.Args)-1]
	square := func(x *Node) *Node { return d.Apply(Mul, x, x) }
	over := func(c float64, x *Node) *Node { return d.Apply(Div, d.Const(c), x) }
	pick := func(first, second *Node) *Node { return []*Node{first, second}[i] }
	switch n.Op {
	case Div:
		return d.Apply(Div, pick(d.one, d.Apply(Neg, n)), b)
	case Pow:
		return pick(d.Apply(Mul, b, d.Apply(Pow, a, d.Apply(Sub, b, d.one))), d.Apply(Mul, n, d.Apply(Log, a)))
	case Mod:
		return d.Apply(Neg, d.Apply(Floor, d.Apply(Div, a, b)))
	case Sqrt:
		return over(0.5, n)
	case Exp:
		return n
	case Log:
		return over(1, a)
	case Log10:
		return over(math.Log10E, a)
	case Tan:
		return d.Apply(Add, d.one, square(n))
	case Asin:
		return over(1, d.Apply(Sqrt, d.Apply(Sub, d.one, square(a))))
	case Acos:
		return over(-1, d.Apply(Sqrt, d.Apply(Sub, d.one, square(a))))
	case Atan:
		return over(1, d.Apply(Add, d.one, square(a)))
	case Atan2:
		return d.Apply(Div, pick(b, d.Apply(Neg, a)), d.Apply(Add, square(a), square(b)))
	case Sinh:
		return d.Apply(Cosh, a)
	case Cosh:
		return d.Apply(Sinh, a)
	case Tanh:
		return d.Apply(Sub, d.one, square(n))
	case Hypot:
		return d.Apply(Div, n.Args[i], n)
	case Erf:
		return d.Apply(Mul, d.Const(2/math.SqrtPi), d.Apply(Exp, d.Apply(Neg, square(a))))
	}
	return d.difference(n, i)
}

func (d *deriver) difference(call *Node, i int) *Node {
	x, args := call.Args[i], slices.Clone(call.Args)
	args[i] = d.Apply(Add, x, d.Apply(Mul, d.Const(0x1p-26), d.Apply(Add, d.Apply(Abs, x), d.Const(1e-3))))
	return d.Apply(Div, d.Apply(Sub, d.Call(call.Index, false, args...), call), d.Apply(Sub, args[i], x))
}
