// Package irtest makes random expressions, and evaluates them in the plainest way, for testing
// the back ends.
package irtest

import (
	"math"
	"math/rand/v2"

	"example.org/simpack/internal/ir"
)

// Expressions returns count random nodes over the leaves. They share many terms and conditions.
// The operations are drawn from ops, or from all if there are none.
func Expressions(random *rand.Rand, g *ir.Graph, leaves []*ir.Node, count int, ops ...ir.Op) []*ir.Node {
	if len(ops) == 0 {
		for op := ir.Add; op <= ir.Erf; op++ {
			ops = append(ops, op)
		}
		ops = append(ops, ir.If, ir.If, ir.If, ir.If, ir.If, ir.If, ir.Add, ir.Add, ir.Sub, ir.Mul, ir.Mul)
	}
	numbers := append([]*ir.Node{g.Const(2), g.Const(random.NormFloat64())}, leaves...)
	conditions := []*ir.Node{g.Apply(ir.Less, leaves[0], g.Const(0))}
	pick := func(from []*ir.Node) *ir.Node { return from[random.IntN(len(from))] }
	made := make([]*ir.Node, count)
	for i := range made {
		op := ops[random.IntN(len(ops))]
		args := []*ir.Node{pick(numbers), pick(numbers), pick(numbers)}[:op.Arity()]
		for k := range args {
			if op == ir.And || op == ir.Or || op == ir.Not || op == ir.If && k == 0 {
				args[k] = pick(conditions)
			}
		}
		made[i] = g.Apply(op, args...)
		if op >= ir.Less && op <= ir.Not {
			conditions = append(conditions, made[i])
		} else {
			numbers = append(numbers, made[i])
		}
	}
	return made
}

// Value evaluates a node without calls. inputs is indexed by Node.Index.
func Value(n *ir.Node, inputs []float64) float64 {
	known := map[*ir.Node]float64{}
	var value func(n *ir.Node) float64
	value = func(n *ir.Node) float64 {
		v, ok := known[n]
		switch {
		case ok:
		case n.Op == ir.Const:
			v = n.Value
		case n.Op == ir.Input:
			v = inputs[n.Index]
		case n.Op != ir.If:
			v = n.Op.Eval(value(n.Args[0]), value(n.Args[len(n.Args)-1]))
		case value(n.Args[0]) != 0:
			v = value(n.Args[1])
		default:
			v = value(n.Args[2])
		}
		known[n] = v
		return v
	}
	return value(n)
}

// Same reports whether a and b have the same bits, or are both NaN.
func Same(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}
