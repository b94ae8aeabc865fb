package compile

import (
	"example.org/simpack/internal/expr"
	"example.org/simpack/pkg/sim"
)

type signal struct{ object[sim.Signal] }

func (c *compiler) declareSignals(sc *scope) {
	for _, name := range sc.node.Get("signals").List() {
		c.makeSignal(c.declare(sc, name, "a signal"))
	}
}

func (c *compiler) makeSignal(sym *symbol) {
	name := sym.path()
	sym.kind = "a signal"
	sym.thing = &signal{allocate(c, func(*Run) *sim.Signal { return &sim.Signal{Name: name} })}
}

func (c *compiler) lowerEmit(at *site, name *expr.Expr) action {
	g := argument[signal](c, at, name, "a signal")
	if g == nil {
		return nil
	}
	return func(r *Run) func() {
		emitted := g.in(r)
		return func() { r.Sim.Emit(emitted) }
	}
}
