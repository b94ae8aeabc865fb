package compile

import (
	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// A site is where an expression stands, and so what it may do.
type site struct {
	scope *scope
	// name is its place within the scope, such as "desk.service". It goes in messages, and picks the streams.
	name string
	// unnamed says that name is only a description, so the streams go by the text of each draw.
	unnamed bool
	// drawless, if set, refuses draws and says where this is: "an equation".
	drawless string
	// token says that there is a current token.
	token bool
	// ends says that a sequence that has run out gives +Inf, and does not fail the run.
	ends bool
	// during is a scope that is active whenever the value matters; nil if none is known.
	during *scope
	// sampled, if set, reads a name that has an index but no copies, such as x[k-1].
	sampled func(at *site, sym *symbol, index *expr.Expr) *symbol
	// tick, if set, is what k means where the model has no such name.
	tick *symbol

	text    *spec.Node // being lowered
	dead    bool       // in a branch that is constantly false
	initial bool       // an initial value, which the states inside its scope do not drive yet
	each    *eachCopy
}

func (sc *scope) site(name string) *site { return &site{scope: sc, name: name} }

// continuous returns the site for an equation or watched expression here.
func (at *site) continuous(what string) *site {
	twin := *at
	twin.drawless, twin.during = what, at.scope
	return &twin
}

func (at *site) in(text *spec.Node) *site {
	twin := *at
	twin.text = text
	return &twin
}

// unless returns a site that is dead if the condition is constantly the given truth.
func (at *site) unless(condition *ir.Node, truth bool) *site {
	if condition == nil || condition.Op != ir.Const || (condition.Value != 0) != truth {
		return at
	}
	twin := *at
	twin.dead = true
	return &twin
}

func (at *site) path() string { return at.scope.qualify(at.name) }

func (at *site) pos(offset int) source.Pos { return at.text.PosAt(offset) }

// A term is a lowered expression.
type term struct {
	node      *ir.Node
	condition bool
	unknown   bool // after a fault, or in a dead branch: nothing more is to be said of it
}

// unknown is not a constant, so that no check of a constant's value repeats the fault.
func (c *compiler) unknown() term {
	return term{node: c.graph.Call(-1, false), condition: true, unknown: true}
}

func (c *compiler) fault(pos source.Pos, format string, args ...any) term {
	c.errorf(pos, format, args...)
	return c.unknown()
}

// parser keeps what has been parsed, since copies share their text.
type parser struct {
	expressions map[*spec.Node]*expr.Expr
	actionLists map[*spec.Node][]expr.Action
	equations   map[*spec.Node][]expr.Equation
}

func parseOnce[T any](c *compiler, cache *map[*spec.Node]T, text *spec.Node, parse func(string) (T, []*expr.Error)) T {
	parsed, ok := (*cache)[text]
	if ok {
		return parsed
	}
	parsed, faults := parse(text.Text)
	for _, fault := range faults {
		c.errorf(text.PosAt(fault.Offset), "%s", fault.Message)
	}
	if *cache == nil {
		*cache = map[*spec.Node]T{}
	}
	(*cache)[text] = parsed
	return parsed
}

// parse gives nil after a syntax error.
func (c *compiler) parse(text *spec.Node) *expr.Expr {
	c.latest = text.Pos
	return parseOnce(c, &c.expressions, text, func(s string) (*expr.Expr, []*expr.Error) {
		e, fault := expr.Parse(s)
		if fault != nil {
			return nil, []*expr.Error{fault}
		}
		return e, nil
	})
}

// term lowers the expression in a scalar.
func (c *compiler) term(at *site, text *spec.Node) term {
	e := c.parse(text)
	if e == nil {
		return c.unknown()
	}
	return c.lower(at.in(text), e)
}

// number lowers the expression in a scalar. It gives nil for nil, as do condition and code, so that
// absent keys need no test.
func (c *compiler) number(at *site, text *spec.Node) *ir.Node {
	if text == nil {
		return nil
	}
	return c.term(at, text).node
}

// numberOr is number with a default.
func (c *compiler) numberOr(at *site, text *spec.Node, fallback float64) *ir.Node {
	if text == nil {
		return c.graph.Const(fallback)
	}
	return c.number(at, text)
}

func (c *compiler) condition(at *site, text *spec.Node) *ir.Node {
	if text == nil {
		return nil
	}
	e := c.parse(text)
	if e == nil {
		return c.unknown().node
	}
	return c.lowerCondition(at.in(text), e)
}

// tainted reports whether a fault that is already reported has gone into n.
func (c *compiler) tainted(n *ir.Node) bool {
	return c.errs.Len() > 0 && find(n, func(n *ir.Node) bool { return n.Op == ir.Call && n.Index < 0 }) != nil
}
