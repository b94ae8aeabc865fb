package compile

import (
	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/sim"
)

// An action makes the function that a run calls to do it.
type action func(*Run) func()

// in gives nil for no action.
func (a action) in(r *Run) func() {
	if a == nil {
		return nil
	}
	return a(r)
}

// actions compiles a string or a list of strings. It gives nil if there are none.
func (c *compiler) actions(at *site, node *spec.Node) action {
	var all []action
	for _, text := range node.List() {
		all = append(all, c.lowerActions(at.in(text), parseOnce(c, &c.actionLists, text, expr.ParseActions)))
	}
	return inOrder(all)
}

func (c *compiler) lowerActions(at *site, list []expr.Action) action {
	var all []action
	for _, a := range list {
		switch a.Kind {
		case expr.Assign:
			all = append(all, c.lowerAssignment(at, a))
		case expr.Do:
			all = append(all, c.lowerCommand(at, a.Value))
		case expr.If:
			all = append(all, c.lowerConditional(at, a))
		}
	}
	if at.dead {
		return nil
	}
	return inOrder(all)
}

func inOrder(list []action) action {
	var all []action
	for _, a := range list {
		if a != nil {
			all = append(all, a)
		}
	}
	switch len(all) {
	case 0:
		return nil
	case 1:
		return all[0]
	}
	return func(r *Run) func() {
		steps := make([]func(), len(all))
		for i, a := range all {
			steps[i] = a(r)
		}
		return func() {
			for _, step := range steps {
				step()
			}
		}
	}
}

func (c *compiler) lowerConditional(at *site, a expr.Action) action {
	condition := c.code(c.lowerCondition(at, a.Value))
	then := c.lowerActions(at.unless(condition.node, false), a.Then)
	if then == nil {
		return nil
	}
	return func(r *Run) func() {
		holds, do := condition.in(r), then(r)
		return func() {
			if holds() != 0 {
				do()
			}
		}
	}
}

func (c *compiler) lowerAssignment(at *site, a expr.Action) action {
	sym, value := c.resolveAs(at, a.Target, "a variable"), c.lower(at, a.Value).node
	if sym == nil {
		return nil
	}
	return c.assignment(at, a, sym, value)
}

func (c *compiler) assignment(at *site, a expr.Action, sym *symbol, value *ir.Node) action {
	if sym.choices != nil {
		return c.assignChoice(at, a, sym.choices, value)
	}
	v := sym.variable
	if sym.assign == nil && (v == nil || !v.declared && len(v.drivers) > 0) {
		c.errorf(at.pos(a.Offset), "%s is %s, and cannot be assigned; only what is in vars, a place or a token's attribute can", a.Target.Text, sym.kind)
		return nil
	}
	if op, ok := arithmetic(a.Op[:len(a.Op)-1]); ok {
		value = c.graph.Apply(op, c.valueOf(at, sym, a.Target).node, value)
	}
	if sym.assign != nil {
		return sym.assign(at, value)
	}
	for _, d := range v.drivers {
		if v.symbol.scope.within(d.scope) && at.scope.within(d.scope) {
			c.errorf(at.pos(a.Offset), "%s always follows its equation at line %d, so assigning it would do nothing", a.Target.Text, d.pos.Line)
		}
	}
	return c.assignVariable(at, v, value)
}

func (c *compiler) assignVariable(at *site, v *variable, value *ir.Node) action {
	if p, ok := v.symbol.thing.(*petriPlace); ok {
		p.net.open = true
	}
	v.assigned = append(v.assigned, value)
	compiled, where := c.code(value), at.path()
	return func(r *Run) func() {
		eval, set, holds := compiled.in(r), r.setter(v.cell), v.domain.holds
		return func() {
			x := eval()
			if !holds(x) {
				v.refuse(r, where, x)
			}
			set(x)
		}
	}
}

func (c *compiler) assignChoice(at *site, a expr.Action, all *choices, value *ir.Node) action {
	index, each := c.code(all.index), make([]action, len(all.among))
	for i, sym := range all.among {
		each[i] = c.assignment(at, a, sym, value)
	}
	return func(r *Run) func() {
		pick, bound := index.in(r), make([]func(), len(each))
		return func() {
			i := int(pick()) - 1
			if bound[i] == nil {
				bound[i] = each[i](r)
			}
			bound[i]()
		}
	}
}

func (c *compiler) lowerCommand(at *site, e *expr.Expr) action {
	switch name := e.Path[0].Name; name {
	case "emit":
		if c.takes(at, e, 1, 1) {
			return c.lowerEmit(at, e.Args[0])
		}
	case "record":
		if c.takes(at, e, 2, 2) {
			return c.lowerRecord(at, e)
		}
	case "stop":
		c.takes(at, e, 0, 0)
		c.canStop = true
		return func(r *Run) func() { return func() { r.Sim.End(sim.Stopped) } }
	default:
		c.errorf(at.pos(e.Offset), "%s(...) is not an action; those are assignments, emit, record and stop%s",
			name, source.Hint(name, []string{"emit", "record", "stop"}))
	}
	return nil
}

func (v *variable) refuse(r *Run, where string, x float64) {
	if !finite.holds(x) {
		r.Sim.Failf("%s: %s would become %g, which is non-finite", where, v.symbol.path(), x)
	}
	r.Sim.Failf("%s: %s would become %g, and must be %s", where, v.symbol.path(), x, v.domain.what)
}
