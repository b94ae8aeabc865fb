package compile

import (
	"math"
	"slices"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
)

// A span is the distribution of a dwell, a service or a gap.
type span struct {
	mean, variance float64
	least          float64 // that it can plausibly be
	phases         int     // it is the sum of so many equal exponential phases; 0 if it is not
}

// span describes a time, or refuses it.
func (s *solver) span(n *ir.Node, pos source.Pos, what string) span {
	d, ok := s.spanOf(s.settle(n), map[*ir.Node]bool{})
	if !ok {
		s.refuse(pos, "a model in which %s is not a constant, a draw with constant arguments, or a sum of those", what)
	} else if d.least < 0 {
		s.refuse(pos, "a model in which %s can be negative", what)
	}
	return d
}

func (s *solver) spanOf(n *ir.Node, drawn map[*ir.Node]bool) (span, bool) {
	switch n.Op {
	case ir.Const:
		return span{mean: n.Value, least: n.Value}, !math.IsNaN(n.Value)
	case ir.Call:
		if points := s.hosts[n.Index].distribution; points != nil && !drawn[n] {
			drawn[n] = true
			mean, variance := points.Moments()
			return span{mean: mean, variance: variance, least: points.Quantile(math.SmallestNonzeroFloat64)}, true
		}
		args, constant := constants(n.Args)
		d := s.hosts[n.Index].draw
		if d == nil || !constant || drawn[n] || d.kind.Check(args) != nil {
			return span{}, false
		}
		drawn[n] = true
		return drawSpan(d, args), true
	case ir.Add, ir.Mul, ir.Div:
		a, aKnown := s.spanOf(n.Args[0], drawn)
		b, bKnown := s.spanOf(n.Args[1], drawn)
		if n.Op == ir.Add {
			return a.plus(b), aKnown && bKnown
		}
		if n.Op == ir.Mul && b.variance > 0 {
			a, b = b, a
		}
		k := n.Op.Eval(1, b.mean)
		return span{k * a.mean, k * k * a.variance, k * a.least, a.phases}, aKnown && bKnown && b.variance == 0 && positive.holds(k)
	}
	return span{}, false
}

func (a span) plus(b span) span {
	sum := span{a.mean + b.mean, a.variance + b.variance, a.least + b.least, 0}
	if a.phases > 0 && b.phases > 0 && a.mean/float64(a.phases) == b.mean/float64(b.phases) {
		sum.phases = a.phases + b.phases
	}
	return sum
}

func drawSpan(d *draw, args []float64) (t span) {
	t.mean, t.variance = d.kind.Moments(args)
	phases := 0.0
	switch d.kind.Name {
	case "exponential":
		phases = 1
	case "erlang":
		phases = math.Round(t.mean * t.mean / t.variance)
	case "gamma":
		phases = args[0]
	case "weibull":
		phases = ir.Truth(args[0] == 1)
	case "uniform", "triangular", "randint":
		t.least = slices.Min(args)
	case "choice":
		for i := 0; i+1 < len(args); i += 2 {
			t.least = min(t.least, args[i]*ir.Truth(args[i+1] > 0))
		}
	case "normal":
		// A run fails on a negative time. One that is rarer than this is taken to be the modeller's risk.
		if t.least = args[0] - float64(3*args[1]); len(args) > 2 {
			t.least = max(t.least, args[2])
		}
	}
	if wholeFrom1.holds(phases) && phases < math.MaxInt32 && t.variance > 0 {
		t.phases = int(phases)
	}
	return t
}
