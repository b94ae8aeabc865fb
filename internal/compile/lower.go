package compile

import (
	"math"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
)

func (c *compiler) lower(at *site, e *expr.Expr) term {
	c.spend(1)
	switch e.Kind {
	case expr.Number:
		return term{node: c.graph.Const(e.Value)}
	case expr.Name:
		return c.lowerName(at, e)
	case expr.Unary:
		if e.Op == "not" {
			return term{node: c.graph.Apply(ir.Not, c.lowerCondition(at, e.Args[0])), condition: true}
		}
		return term{node: c.graph.Apply(ir.Neg, c.lower(at, e.Args[0]).node)}
	case expr.Chain:
		return c.lowerChain(at, e)
	case expr.Call:
		return c.lowerCall(at, e)
	}
	return c.lowerBinary(at, e)
}

func (c *compiler) lowerCondition(at *site, e *expr.Expr) *ir.Node {
	t := c.lower(at, e)
	if !t.condition {
		text := source.Excerpt(e.Text)
		comparison := text + " > 0"
		if e.Kind == expr.Number {
			comparison = "t >= " + text
		}
		return c.fault(at.pos(e.Offset), "%s is a number, but a condition is needed; write a comparison, such as %s", text, comparison).node
	}
	return t.node
}

func (c *compiler) lowerBinary(at *site, e *expr.Expr) term {
	if e.Op == "and" || e.Op == "or" {
		op := ir.And
		if e.Op == "or" {
			op = ir.Or
		}
		first := c.lowerCondition(at, e.Args[0])
		second := c.lowerCondition(at.unless(first, op == ir.Or), e.Args[1])
		return term{node: c.graph.Apply(op, first, second), condition: true}
	}
	a, b := c.lower(at, e.Args[0]).node, c.lower(at, e.Args[1]).node
	if op, ok := arithmetic(e.Op); ok {
		return term{node: c.forgiving(c.graph.Apply(op, a, b))}
	}
	return term{node: c.compare(at, e, e.Op, a, b), condition: true}
}

func arithmetic(op string) (ir.Op, bool) {
	switch op {
	case "+":
		return ir.Add, true
	case "-":
		return ir.Sub, true
	case "*":
		return ir.Mul, true
	case "/":
		return ir.Div, true
	}
	return ir.Pow, op == "^"
}

func (c *compiler) compare(at *site, e *expr.Expr, op string, a, b *ir.Node) *ir.Node {
	var n *ir.Node
	switch op {
	case "<":
		n = c.graph.Apply(ir.Less, a, b)
	case "<=":
		n = c.graph.Apply(ir.LessEq, a, b)
	case ">":
		n = c.graph.Apply(ir.Less, b, a)
	case ">=":
		n = c.graph.Apply(ir.LessEq, b, a)
	case "==":
		n = c.graph.Apply(ir.Equal, a, b)
	default:
		n = c.graph.Apply(ir.NotEqual, a, b)
	}
	c.noteOrigin(n, at, e)
	return n
}

func (c *compiler) lowerChain(at *site, e *expr.Expr) term {
	all, left := c.graph.Const(1), c.lower(at, e.Args[0]).node
	for i, op := range e.Ops {
		right := c.lower(at, e.Args[i+1]).node
		all, left = c.graph.Apply(ir.And, all, c.compare(at, e, op, left, right)), right
	}
	return term{node: all, condition: true}
}

func (c *compiler) lowerName(at *site, e *expr.Expr) term {
	if len(e.Path) == 1 && e.Path[0].Index == nil {
		switch e.Path[0].Name {
		case "t":
			c.readsClock = true
			return term{node: c.time()}
		case "pi":
			return term{node: c.graph.Const(math.Pi)}
		case "inf":
			return term{node: c.graph.Const(math.Inf(1))}
		case "true":
			return term{node: c.graph.Const(1), condition: true}
		case "false":
			return term{node: c.graph.Const(0), condition: true}
		case "index":
			if at.scope.index == 0 {
				return c.fault(at.pos(e.Offset), "index has a value only inside a part with copies")
			}
			return term{node: c.graph.Const(float64(at.scope.index))}
		}
	}
	sym := c.resolve(at, e)
	if sym == nil {
		return c.unknown()
	}
	return c.valueOf(at, sym, e)
}

func (c *compiler) valueOf(at *site, sym *symbol, e *expr.Expr) term {
	switch {
	case sym.value == nil:
		return c.fault(at.pos(e.Offset), "%s is %s, which has no value%s", e.Text, sym.kind, adviseReading(sym, e.Text))
	case at.dead:
		return c.unknown()
	case !c.wired && !sym.constant:
		return c.fault(at.pos(e.Offset), "%s is %s, but only numbers and params can be used here", e.Text, sym.kind)
	}
	return sym.value(at)
}

func adviseReading(sym *symbol, text string) string {
	if _, isState := sym.thing.(*state); isState {
		return "; write active(" + text + "), or " + text + ".time"
	}
	if len(sym.members) > 0 {
		return "; read one of its statistics, as in " + text + "." + sym.members[0]
	}
	return ""
}
