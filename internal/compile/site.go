package compile

import (
	"math"
	"strings"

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
		c.errorf(text.Pos, "%s must be constant, so it can use only numbers and params", at.name)
	}
	if n.Op != ir.Const || !c.checkConstant(at, text, n, in) {
		return fallback
	}
	return n.Value
}

// checkConstant reports a value that is already known to be wrong.
func (c *compiler) checkConstant(at *site, text *spec.Node, n *ir.Node, in domain) bool {
	if n != nil && n.Op == ir.Const && !in.holds(n.Value) && !at.dead {
		c.errorf(text.Pos, "%s is %g, and must be %s", at.name, n.Value, in.what)
		return false
	}
	return true
}

// tainted reports whether a fault that is already reported has gone into n.
func (c *compiler) tainted(n *ir.Node) bool {
	return c.errs.Len() > 0 && find(n, func(n *ir.Node) bool { return n.Op == ir.Call && n.Index < 0 }) != nil
}

// find returns a node at or under root that matches, or nil.
func find(root *ir.Node, matches func(*ir.Node) bool) (found *ir.Node) {
	walk([]*ir.Node{root}, func(n *ir.Node) {
		if found == nil && matches(n) {
			found = n
		}
	})
	return found
}

// walk visits each node at or under the roots once, arguments first.
func walk(roots []*ir.Node, visit func(*ir.Node)) {
	seen := map[int]uint64{} // a bit for each ID, which keeps the map small for a large model
	var descend func(*ir.Node)
	descend = func(n *ir.Node) {
		if word, bit := n.ID/64, uint64(1)<<(n.ID%64); seen[word]&bit == 0 {
			seen[word] |= bit
			for _, arg := range n.Args {
				descend(arg)
			}
			visit(n)
		}
	}
	for _, root := range roots {
		descend(root)
	}
}

// withArgs returns a pure node like n on other arguments.
func (c *compiler) withArgs(n *ir.Node, args []*ir.Node) *ir.Node {
	switch {
	case len(args) == 0:
		return n
	case n.Op == ir.Call:
		return c.graph.Call(n.Index, false, args...)
	}
	return c.graph.Apply(n.Op, args...)
}

// substitute returns a pure root with every node replaced for which replace gives one.
func (c *compiler) substitute(root *ir.Node, replace func(*ir.Node) *ir.Node) *ir.Node {
	made := map[*ir.Node]*ir.Node{}
	walk([]*ir.Node{root}, func(n *ir.Node) {
		if made[n] = replace(n); made[n] == nil {
			args := make([]*ir.Node, len(n.Args))
			for i, arg := range n.Args {
				args[i] = made[arg]
			}
			made[n] = c.withArgs(n, args)
			c.keepOrigin(n, made[n])
		}
	})
	return made[root]
}

// A lazy is a named value that is lowered when first needed, so that values can come in any order.
type lazy struct {
	name    string
	pos     source.Pos
	compute func() term
	busy    bool
	value   term
}

func (c *compiler) force(l *lazy) term {
	if l.value.node != nil {
		return l.value
	}
	if l.busy {
		start := len(c.forcing) - 1
		for c.forcing[start] != l {
			start--
		}
		var names []string
		for _, member := range c.forcing[start:] {
			names = append(names, member.name)
		}
		return c.fault(l.pos, "these need each other, in a cycle: %s", cycleText(names))
	}
	l.busy, c.forcing = true, append(c.forcing, l)
	l.value = l.compute()
	l.busy, l.compute, c.forcing = false, nil, c.forcing[:len(c.forcing)-1]
	return l.value
}

func cycleText(names []string) string {
	const most = 12
	if len(names) > most {
		names = append(names[:most-2:most-2], "...", names[len(names)-1])
	}
	return strings.Join(names, " -> ") + " -> " + names[0]
}

// define gives a symbol a lazy value, and sees that it is lowered even if nothing reads it.
func (c *compiler) define(sym *symbol, compute func() term) {
	l := &lazy{name: sym.path(), pos: sym.pos, compute: compute}
	sym.value = func(*site) term { return c.force(l) }
	c.later(func() { c.force(l) })
}
