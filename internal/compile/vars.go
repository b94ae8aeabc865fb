package compile

import (
	"strings"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// A variable is a cell that actions can assign and equations can move or drive.
type variable struct {
	symbol *symbol
	cell   cell
	// domain is what may be assigned to it.
	domain    domain
	condition bool
	// declared says that it is in vars, so that equations further in act on it and do not hide it.
	declared bool
	// drivers give its value while their scopes are active; rates give its derivative.
	drivers, rates []*equation
	// claims lists all that governs it, of any kind, to find clashes.
	claims []*equation
	// assigned lists the values that actions give it.
	assigned []*ir.Node
}

// An equation is one that governs a variable while its scope is active.
type equation struct {
	scope *scope
	pos   source.Pos
	right *lazy
}

// newVariable makes a symbol a variable. It is 0 unless it is given an initial value.
func (c *compiler) newVariable(sym *symbol) *variable {
	v := &variable{symbol: sym, cell: c.newCell(sym.scope, sym.name), domain: anyNumber}
	sym.variable, c.cells[v.cell].variable = v, v
	sym.value = func(at *site) term { return c.readVariable(at, v) }
	c.later(func() { c.checkClashes(v) })
	return v
}

func (c *compiler) declareVars(sc *scope) {
	for _, entry := range sc.node.Get("vars").Pairs() {
		var sym *symbol
		if base := strings.TrimRight(entry.Key.Text, "'"); base != entry.Key.Text && expr.IsName(base) {
			if !sc.node.Get("vars").Has(base) {
				c.errorf(entry.Key.Pos, "%s needs %s beside it in these vars", entry.Key.Text, base)
			}
			sym = c.declareName(sc, entry.Key.Text, entry.Key.Pos, "a variable")
		} else {
			sym = c.declare(sc, entry.Key, "a variable")
		}
		v := c.newVariable(sym)
		v.declared, v.condition = true, c.looksLikeCondition(entry.Value)
		text := entry.Value
		if set := c.override(sym); set != nil {
			text = set
		}
		c.initialize(v, text)
		c.outputValue("variable", sym)
	}
}

// looksLikeCondition goes by syntax, since a var can be read before its initial value is lowered.
func (c *compiler) looksLikeCondition(text *spec.Node) bool {
	e := c.parse(text)
	return e == nil || readsAsCondition(e)
}

func readsAsCondition(e *expr.Expr) bool {
	switch e.Kind {
	case expr.Binary:
		return !isArithmetic(e.Op)
	case expr.Call:
		return e.Path[0].Name == "bernoulli" || e.Path[0].Name == "active"
	}
	return e.Kind == expr.Chain || e.Op == "not" || e.Text == "true" || e.Text == "false"
}

// readVariable gives the value of whichever driver is active, and otherwise that of the cell.
func (c *compiler) readVariable(at *site, v *variable) term {
	value := term{node: c.read(v.cell), condition: v.condition || !v.declared && len(v.drivers) > 0}
	for _, d := range v.drivers {
		switch {
		case at.during != nil && d.scope.excludes(at.during):
		case at.initial && d.scope.host != at.scope.host && d.scope.within(at.scope):
		case d.scope.always() || at.during != nil && at.during.within(d.scope):
			driven := c.force(d.right)
			driven.condition = driven.condition || v.condition
			return driven
		default:
			driven := c.force(d.right)
			value.node = c.graph.Apply(ir.If, c.isActive(d.scope), driven.node, value.node)
			value.condition = value.condition && (driven.condition || v.condition)
		}
	}
	return value
}

// claim notes that an equation governs a variable, so that no other may at the same time.
func (v *variable) claim(eq *equation) *equation {
	v.claims = append(v.claims, eq)
	return eq
}

// drive makes a variable follow a value while the scope is active, and hold the last one afterwards.
func (c *compiler) drive(v *variable, sc *scope, pos source.Pos, value func() term) {
	d := v.claim(&equation{sc, pos, &lazy{name: v.symbol.path(), pos: pos, compute: value}})
	v.drivers = append(v.drivers, d)
	c.later(func() {
		if node := c.force(d.right).node; !sc.always() {
			c.holdOnLeaving(v, sc, c.code(node))
		}
	})
}

// integrate gives a variable a derivative while the scope is active. Call it before the equations are wired.
func (c *compiler) integrate(v *variable, sc *scope, pos source.Pos, rate func() term) {
	eq := v.claim(&equation{sc, pos, &lazy{name: v.symbol.path() + "'", pos: pos, compute: rate}})
	if v.rates = append(v.rates, eq); len(v.rates) == 1 {
		c.cells[v.cell].continuous, v.domain = true, finite
		c.later(func() { c.move(v.cell, c.derivative(v)) })
	}
	c.endless(sc, pos, "the equation of "+v.symbol.path())
}

// derivative gives the rate of whichever equation is active, and otherwise 0.
func (c *compiler) derivative(v *variable) motion {
	m := motion{rate: c.graph.Const(0), active: c.graph.Const(0)}
	for _, eq := range v.rates {
		m.rate = c.graph.Apply(ir.If, c.isActive(eq.scope), c.force(eq.right).node, m.rate)
		m.active = c.graph.Apply(ir.Or, m.active, c.isActive(eq.scope))
	}
	return m
}

// definition declares a name whose value is an expression, such as that of a block.
func (c *compiler) definition(sym *symbol, value func() term) {
	if sym.scope.always() {
		c.define(sym, value)
		return
	}
	c.drive(c.newVariable(sym), sym.scope, sym.pos, value)
}
