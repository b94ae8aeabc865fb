package compile

import (
	"fmt"
	"slices"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/spec"
)

// moves gives a variable of the block its derivative.
func (b *block) moves(v *variable, rate func() *ir.Node) {
	b.integrate(v, b.at.scope, b.symbol.pos, func() term { return term{node: rate()} })
}

func (b *block) pid() *ir.Node {
	g := b.graph
	kp, ki, kd := b.key("kp", 0, finite), b.key("ki", 0, finite), b.key("kd", 0, finite)
	filter := b.key("filter", 100, positive)
	sum := b.weightedSum([]*ir.Node{kp}, func(int) *ir.Node { return b.in() })
	if !kd.Is(0) {
		smoothed := b.hidden("filtered")
		b.initialize(smoothed, nil)
		slope := g.Apply(ir.Mul, filter, g.Apply(ir.Sub, b.in(), b.read(smoothed.cell)))
		b.moves(smoothed, func() *ir.Node { return slope })
		sum = g.Apply(ir.Add, sum, g.Apply(ir.Mul, kd, slope))
	}
	integral := b.hidden("integral")
	b.later(func() { b.initializeTo(integral, b.initialValue(b.node.Get("initial"))) })
	sum = g.Apply(ir.Add, sum, b.read(integral.cell))
	low, high := b.bounds()
	limited := b.clamp(sum, low, high)
	if !ki.Is(0) {
		b.moves(integral, func() *ir.Node {
			rate := g.Apply(ir.Mul, ki, b.in())
			if limited == sum {
				return rate
			}
			return g.Apply(ir.Add, rate, g.Apply(ir.Mul, b.tracking(kp, ki), g.Apply(ir.Sub, limited, sum)))
		})
	}
	return limited
}

// tracking is the rate at which a limited controller's integral gives up what the limit cuts off.
// Unlike stopping the integral, this cannot chatter.
func (b *block) tracking(kp, ki *ir.Node) *ir.Node {
	if b.node.Has("tracking") || kp.Is(0) {
		return b.key("tracking", 1, nonNegative)
	}
	g := b.graph
	return g.Apply(ir.If, g.Apply(ir.Equal, kp, g.Const(0)), g.Const(1), g.Apply(ir.Abs, g.Apply(ir.Div, ki, kp)))
}

func (b *block) numbers(key string, list []*spec.Node) []*ir.Node {
	nodes := make([]*ir.Node, len(list))
	for i, text := range list {
		nodes[i] = b.number(b.at.key(key), text)
		b.checkConstant(b.at.key(key), text, nodes[i], finite)
	}
	return nodes
}

func (b *block) polynomial(key string) []*ir.Node {
	coefficients := b.numbers(key, b.node.Get(key).List())
	for len(coefficients) > 0 && coefficients[0].Is(0) {
		coefficients = coefficients[1:]
	}
	return coefficients
}

// transfer uses the observer canonical form, whose first state has the output's scale, so that the
// tolerances mean the same however the coefficients are scaled.
func (b *block) transfer() *ir.Node {
	g, num, den := b.graph, b.polynomial("num"), b.polynomial("den")
	switch {
	case len(den) == 0:
		return b.fault(b.node.KeyPos("den"), "the denominator of %s is 0", b.symbol.name).node
	case len(num) > len(den):
		return b.fault(b.node.KeyPos("num"), "%s is improper: its numerator has degree %d, above the denominator's %d; "+
			"give it a fast pole, as s/(0.01*s + 1) does for a derivative", b.symbol.name, len(num)-1, len(den)-1).node
	}
	num = append(slices.Repeat([]*ir.Node{g.Const(0)}, len(den)-len(num)), num...)
	for i := len(den) - 1; i >= 0; i-- {
		num[i], den[i] = b.over(num[i], den[0]), b.over(den[i], den[0])
	}
	states := make([]*variable, len(den)-1)
	for i := range states {
		states[i] = b.hidden(fmt.Sprintf("x%d", i+1))
	}
	// rest is what the states from i on add to a row.
	rest := func(i int, row *ir.Node) *ir.Node {
		switch {
		case i == len(states):
			return row
		case row.Is(0):
			return b.read(states[i].cell)
		}
		return g.Apply(ir.Add, row, b.read(states[i].cell))
	}
	y := rest(0, b.weightedSum(num[:1], func(int) *ir.Node { return b.in() }))
	for i, v := range states {
		b.moves(v, func() *ir.Node { return rest(i+1, b.balance(num[i+1], b.in(), den[i+1], y)) })
	}
	b.later(func() { b.startAtRest(states, num, den) })
	return y
}

func (b *block) over(x, y *ir.Node) *ir.Node {
	if x.Is(0) {
		return x
	}
	return b.graph.Apply(ir.Div, x, y)
}

// balance gives p*u - q*y.
func (b *block) balance(p, u, q, y *ir.Node) *ir.Node {
	return b.weightedSum([]*ir.Node{p, b.graph.Apply(ir.Neg, q)}, func(i int) *ir.Node { return []*ir.Node{u, y}[i] })
}

// startAtRest gives a transfer function the states in which a steady input holds it at its initial output.
func (b *block) startAtRest(states []*variable, num, den []*ir.Node) {
	g, last := b.graph, len(states)
	y, u := b.initialValue(b.node.Get("initial")), b.graph.Const(0)
	switch {
	case y.Is(0):
	case last == 0 || num[last].Is(0):
		b.errorf(b.node.KeyPos("initial"), "%s has no state of rest with this output; write it as a statespace block", b.symbol.name)
	default:
		u = g.Apply(ir.Div, g.Apply(ir.Mul, den[last], y), num[last])
	}
	for i, v := range states {
		b.initializeTo(v, b.balance(den[i], y, num[i], u))
	}
}

// matrix reads a key with so many rows and columns; 0 rows means any number. A plain list serves
// for one row or one column. It gives nil after a fault.
func (b *block) matrix(key string, rows, columns int, why string) [][]*spec.Node {
	var all [][]*spec.Node
	plain := true
	for _, row := range b.node.Get(key).List() {
		all, plain = append(all, row.List()), plain && row.Kind != spec.List
	}
	if plain && rows <= 1 && columns > 1 {
		all = [][]*spec.Node{slices.Concat(all...)}
	}
	if len(all) > 0 && (rows == 0 || len(all) == rows) && !slices.ContainsFunc(all, func(row []*spec.Node) bool { return len(row) != columns }) {
		return all
	}
	if b.node.Has(key) {
		size := fmt.Sprintf("be %d by %d", rows, columns)
		if rows == 0 {
			size = fmt.Sprintf("have rows of %d", columns)
		}
		b.errorf(b.node.KeyPos(key), "%s of %s must %s: %s", key, b.symbol.name, size, why)
	}
	return nil
}

func (b *block) stateSpace() {
	order, inputs := max(len(b.node.Get("A").List()), 1), b.arity()
	drift := b.matrix("A", order, order, "a row and a column for each state")
	drive := b.matrix("B", order, inputs, "a row for each state, and a column for each input")
	view := b.matrix("C", 0, order, "a row for each output, and a column for each state")
	direct := make([][]*spec.Node, len(view))
	if d := b.node.Get("D"); d != nil && d.Text != "0" && view != nil {
		direct = b.matrix("D", len(view), inputs, "a row for each output, and a column for each input")
	}
	if drift == nil || drive == nil || view == nil || direct == nil {
		b.definition(b.symbol, b.unknown)
		return
	}
	states := b.stateVector(order)
	row := func(ofStates, ofInputs []*ir.Node) *ir.Node {
		return b.weightedSum(append(ofStates, ofInputs...), func(i int) *ir.Node {
			if i < order {
				return b.read(states[i].cell)
			}
			return b.input(i - order).node
		})
	}
	for i, v := range states {
		b.moves(v, func() *ir.Node { return row(b.numbers("A", drift[i]), b.numbers("B", drive[i])) })
	}
	for i := range view {
		name, sym := fmt.Sprintf("y%d", i+1), b.symbol
		if i > 0 {
			sym = memberOf(b.symbol, name, "an output of a block", nil)
			b.compiler.output("block", b.symbol, name)
		}
		addMember(b.symbol, name, sym)
		b.definition(sym, func() term { return term{node: row(b.numbers("C", view[i]), b.numbers("D", direct[i]))} })
	}
}

func (b *block) stateVector(order int) []*variable {
	initials := b.node.Get("initial").List()
	if len(initials) != order {
		if len(initials) > 1 || len(initials) == 1 && initials[0].Text != "0" {
			b.errorf(b.node.KeyPos("initial"), "%s has %d states, and initial must have a value for each", b.symbol.name, order)
		}
		initials = make([]*spec.Node, order)
	}
	states := make([]*variable, order)
	for i := range states {
		name := fmt.Sprintf("x%d", i+1)
		states[i] = b.hidden(name)
		addMember(b.symbol, name, states[i].symbol)
		b.later(func() { b.initializeTo(states[i], b.initialValue(initials[i])) })
	}
	return states
}
