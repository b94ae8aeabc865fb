package compile

import (
	"strings"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// A line is an equation with the text that it came from.
type line struct {
	expr.Equation
	text *spec.Node
}

func (l line) pos() source.Pos { return l.text.PosAt(l.Offset) }

func (c *compiler) parseEquations(node *spec.Node) []line {
	var lines []line
	for _, text := range node.List() {
		for _, eq := range parseOnce(c, &c.equations, text, expr.ParseEquations) {
			lines = append(lines, line{eq, text})
		}
	}
	return lines
}

// splitPrimes gives the name that an equation is for, without its primes, and their number.
func splitPrimes(left *expr.Expr) (*expr.Expr, int) {
	last := len(left.Path) - 1
	name := left.Path[last].Name
	base := strings.TrimRight(name, "'")
	if base == name {
		return left, 0
	}
	bare := *left
	bare.Path = append(left.Path[:last:last], left.Path[last])
	bare.Path[last].Name, bare.Text = base, strings.TrimRight(left.Text, "'")
	return &bare, len(name) - len(base)
}

func (c *compiler) declareEquations(sc *scope) {
	var sampled []line
	for _, l := range c.parseEquations(sc.node.Get("equations")) {
		left, order := splitPrimes(l.Left)
		at := sc.site(l.Left.Text).continuous("an equation").in(l.text)
		right := func() term { return c.lower(at, l.Right) }
		switch {
		case left.Path[len(left.Path)-1].Index != nil:
			sampled = append(sampled, l)
		case order > 0:
			c.wire(func() { c.wireDerivative(at, l, left, order, right) })
		case len(left.Path) > 1 || sc.declaredVariable(left.Text) != nil:
			c.wire(func() {
				if v := c.governed(at, left); v != nil {
					c.drive(v, sc, l.pos(), right)
				} else {
					c.later(func() { right() })
				}
			})
		default:
			sym := c.declareName(sc, left.Path[0].Name, l.pos(), "a definition")
			c.definition(sym, right)
			c.outputValue("variable", sym)
		}
	}
	c.declareDifferences(sc, sampled)
}

// declaredVariable finds a name in vars, here or further out.
func (sc *scope) declaredVariable(name string) *variable {
	if sym := sc.lookup(name); sym != nil && sym.variable != nil && sym.variable.declared {
		return sym.variable
	}
	return nil
}

// governed finds the var on the left of an equation, or gives nil.
func (c *compiler) governed(at *site, left *expr.Expr) *variable {
	if name := left.Path[0].Name; len(left.Path) == 1 && at.scope.lookup(name) == nil {
		hint := c.hintName(at.scope, name)
		if hint == "" {
			hint = "; add it with its initial value, as in vars: {" + name + ": 0}"
		}
		c.errorf(at.pos(left.Offset), "%s has an equation, but is not in vars%s", name, hint)
		c.define(c.declareName(at.scope, name, at.pos(left.Offset), "a variable"), c.unknown)
		return nil
	}
	sym := c.resolve(at, left)
	if sym == nil {
		return nil
	}
	if sym.variable == nil || !sym.variable.declared {
		if sym.kind != "a variable" {
			c.errorf(at.pos(left.Offset), "%s is %s, but this equation needs a name in vars", left.Text, sym.kind)
		}
		return nil
	}
	return sym.variable
}

// wireDerivative turns an equation of any order into ones of the first. If another gives a higher
// derivative of the same variable, this one drives the derivative that it names.
func (c *compiler) wireDerivative(at *site, l line, left *expr.Expr, order int, right func() term) {
	v := c.governed(at, left)
	if v == nil {
		c.later(func() { right() })
		return
	}
	const highest = 100
	if order > highest {
		c.errorf(l.pos(), "the order of this equation is past the limit of %d", highest)
		return
	}
	for ; order > 1; order-- {
		next := c.derivativeVariable(v)
		c.integrate(v, at.scope, l.pos(), func() term { return next.symbol.value(at) })
		v = next
	}
	c.integrate(v, at.scope, l.pos(), right)
	eq := v.rates[len(v.rates)-1]
	c.wire(func() { c.exposeDerivative(v, eq) })
}

// derivativeVariable gives the variable x' of a variable x, and makes it if it is not in vars.
func (c *compiler) derivativeVariable(v *variable) *variable {
	home, name := v.symbol.scope, v.symbol.name+"'"
	if sym := home.symbols[name]; sym != nil && sym.variable != nil {
		return sym.variable
	}
	next := c.newVariable(c.declareName(home, name, v.symbol.pos, "a variable"))
	next.declared = true
	c.initialize(next, nil)
	c.outputValue("variable", next.symbol)
	return next
}

// exposeDerivative lets expressions read the derivative that an equation gives.
func (c *compiler) exposeDerivative(v *variable, eq *equation) {
	home, name := v.symbol.scope, v.symbol.name+"'"
	switch sym := home.symbols[name]; {
	case sym == nil:
		sym = c.declareName(home, name, eq.pos, "a derivative")
		sym.value = func(*site) term { return term{node: c.derivative(v).rate} }
	case sym.variable == nil:
	case len(sym.variable.rates) == 0 && eq.scope.within(home) && home.within(eq.scope):
		c.errorf(sym.pos, "%s has an initial value, but its equation at line %d gives it at all times; did you mean %s' there?", name, eq.pos.Line, name)
	default:
		c.drive(sym.variable, eq.scope, eq.pos, func() term { return c.force(eq.right) })
	}
}
