package compile

import (
	"math"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/spec"
)

// A domain is the values that a constant may have.
type domain struct {
	holds func(float64) bool
	what  string
}

func whole(x float64) bool { return x == math.Trunc(x) && !math.IsInf(x, 0) }

var (
	anyNumber   = domain{func(x float64) bool { return !math.IsNaN(x) }, "a number"}
	finite      = domain{func(x float64) bool { return math.Abs(x) < math.Inf(1) }, "a finite number"}
	nonNegative = domain{func(x float64) bool { return x >= 0 }, "0 or more"}
	positive    = domain{func(x float64) bool { return x > 0 && !math.IsInf(x, 1) }, "more than 0, and finite"}
	wholeCount  = domain{func(x float64) bool { return x >= 0 && x < 1<<53 && whole(x) }, "a whole number, 0 or more"}
	wholeFrom1  = domain{func(x float64) bool { return x >= 1 && x < 1<<53 && whole(x) }, "a whole number, 1 or more"}
)

// constant evaluates an expression that must not change during a run. If text is nil or faulty, it gives fallback.
func (c *compiler) constant(at *site, text *spec.Node, in domain, fallback float64) float64 {
	if text == nil {
		return fallback
	}
	fixed := *at
	fixed.drawless = "a constant"
	n := c.number(&fixed, text)
	if n.Op != ir.Const && !c.tainted(n) {
		advice := map[string]string{"until": "; to end on a condition, write stop"}[at.name]
		c.errorf(text.Pos, "%s must be constant, so it can use only numbers and params%s", at.name, advice)
	}
	if n.Op != ir.Const || !c.checkConstant(at, text, n, in) {
		return fallback
	}
	return n.Value
}

// checkConstant reports a value that is already known to be wrong.
func (c *compiler) checkConstant(at *site, text *spec.Node, n *ir.Node, in domain) bool {
	if n != nil && n.Op == ir.Const && !in.holds(n.Value) && !at.dead {
		if in.holds(1<<53-1) && n.Value >= 1<<53 && whole(n.Value) {
			in.what = "less; this is too large to be counted exactly"
		}
		c.errorf(text.Pos, "%s is %g, and must be %s", at.name, n.Value, in.what)
		return false
	}
	return true
}
