package compile

import (
	"fmt"
	"math"
	"slices"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/variate"
)

func (c *compiler) lowerCall(at *site, e *expr.Expr) term {
	name := e.Path[0].Name
	if len(e.Path) > 1 || at.scope.table(name) != nil {
		return c.lowerTableCall(at, e)
	}
	if own, ok := c.options.Functions[name]; ok {
		return c.lowerOwnFunction(at, e, own)
	}
	if op, ok := builtin(name); ok {
		if !c.takes(at, e, op.Arity(), op.Arity()) {
			return c.unknown()
		}
		n := c.graph.Apply(op, c.lowerAll(at, e.Args)...)
		if op == ir.Sign || op == ir.Floor || op == ir.Ceil || op == ir.Round || op == ir.Mod || op == ir.Atan2 {
			c.noteOrigin(n, at, e)
		}
		return term{node: c.forgiving(n)}
	}
	if isDraw(name) {
		return c.lowerDraw(at, e, name)
	}
	return c.lowerSpecial(at, e, name)
}

func (c *compiler) lowerSpecial(at *site, e *expr.Expr, name string) term {
	switch {
	case isAggregate(name):
		return c.lowerAggregate(at, e, name)
	case name == "if" && c.takes(at, e, 3, 3):
		return c.lowerIf(at, e)
	case name == "clamp" && c.takes(at, e, 3, 3):
		args := c.lowerAll(at, e.Args)
		if args[1].Op == ir.Const && args[2].Op == ir.Const && args[1].Value > args[2].Value && !at.dead {
			return c.fault(at.pos(e.Offset), "clamp(x, low, high) has its low, %g, above its high, %g", args[1].Value, args[2].Value)
		}
		return term{node: c.graph.Apply(ir.Min, c.graph.Apply(ir.Max, args[0], args[1]), args[2])}
	case name == "active" && c.takes(at, e, 1, 1):
		return c.lowerActive(at, e.Args[0])
	case name == "delay" && c.takes(at, e, 2, 2):
		return c.lowerDelay(at, e)
	case name == "held" && c.takes(at, e, 1, 1):
		return c.lowerHeld(at, e)
	case name == "emit" || name == "record" || name == "stop":
		return c.fault(at.pos(e.Offset), "%s(...) is an action, and has no value", name)
	case !slices.Contains(specialNames(), name):
		return c.fault(at.pos(e.Offset), "unknown function %q%s", name, c.hintFunction(at, name))
	}
	return c.unknown()
}

func specialNames() []string {
	return []string{"if", "clamp", "active", "delay", "held", "sum", "mean", "min", "max", "sequence", "empirical"}
}

func builtinOps() []ir.Op {
	return []ir.Op{
		ir.Abs, ir.Sign, ir.Floor, ir.Ceil, ir.Round, ir.Mod, ir.Sqrt, ir.Exp, ir.Log, ir.Log10, ir.Sin, ir.Cos, ir.Tan,
		ir.Asin, ir.Acos, ir.Atan, ir.Atan2, ir.Sinh, ir.Cosh, ir.Tanh, ir.Hypot, ir.Erf,
	}
}

func builtin(name string) (ir.Op, bool) {
	for _, op := range builtinOps() {
		if op.String() == name {
			return op, true
		}
	}
	return 0, false
}

// takes checks the number of a call's arguments.
func (c *compiler) takes(at *site, e *expr.Expr, least, most int) bool {
	if least <= len(e.Args) && len(e.Args) <= most {
		return true
	}
	want := fmt.Sprintf("%d to %d arguments", least, most)
	switch {
	case most == 0:
		want = "no arguments"
	case most == 1:
		want = "1 argument"
	case least == most:
		want = fmt.Sprintf("%d arguments", least)
	case most == math.MaxInt:
		want = fmt.Sprintf("%d or more arguments", least)
	}
	name := e.Path[len(e.Path)-1].Name
	if kind := variate.Lookup(name); kind != nil {
		name = kind.Usage
	}
	c.errorf(at.pos(e.Offset), "%s takes %s, not %d", name, want, len(e.Args))
	return false
}

func (c *compiler) lowerAll(at *site, list []*expr.Expr) []*ir.Node {
	nodes := make([]*ir.Node, len(list))
	for i, e := range list {
		nodes[i] = c.lower(at, e).node
	}
	return nodes
}

// constants gives the values of nodes, if all are constant.
func constants(nodes []*ir.Node) ([]float64, bool) {
	values := make([]float64, len(nodes))
	for i, n := range nodes {
		if n.Op != ir.Const {
			return nil, false
		}
		values[i] = n.Value
	}
	return values, true
}

func (c *compiler) lowerIf(at *site, e *expr.Expr) term {
	condition := c.lowerCondition(at, e.Args[0])
	then, otherwise := c.lower(at.unless(condition, false), e.Args[1]), c.lower(at.unless(condition, true), e.Args[2])
	return term{
		node:      c.graph.Apply(ir.If, condition, then.node, otherwise.node),
		condition: then.condition && otherwise.condition,
	}
}

func (c *compiler) lowerOwnFunction(at *site, e *expr.Expr, own Function) term {
	if own.Args >= 0 && !c.takes(at, e, own.Args, own.Args) {
		return c.unknown()
	}
	args := c.lowerAll(at, e.Args)
	if values, ok := constants(args); ok && !at.dead {
		return term{node: c.graph.Const(own.Call(values))}
	}
	h := c.newHost(&host{bind: func(*Run) func([]float64) float64 { return own.Call }})
	return term{node: c.graph.Call(h, false, args...)}
}
