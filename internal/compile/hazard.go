package compile

import (
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
)

// A hazard is the rate of a random event.
type hazard struct {
	// rate can be bound as a formula unless the hazard glides.
	rate   *watched
	stream stream
	// glides says that the rate changes between events, and so is integrated. It is known once runs are made.
	glides bool

	on, total, budget cell
	reached, negative *watched
}

// hazard compiles a rate, which may vary with anything.
func (c *compiler) hazard(at *site, text *spec.Node) *hazard {
	rate := c.number(at.continuous("a rate"), text)
	named := at
	if at.unnamed {
		named = at.key("rate")
	}
	c.checkConstant(named, text, rate, domain{func(x float64) bool { return x == 0 || positive.holds(x) }, "a rate of 0 or more, and finite"})
	h := &hazard{rate: &watched{direct: rate, owner: at.path()}, stream: c.stream(at, text.Text)}
	c.finish(func() {
		if h.glides = c.glides(rate); !h.glides {
			c.settleWatched(h.rate, c.freeze(rate, c.isActive(at.scope)))
			return
		}
		h.on, h.budget = c.newCell(at.scope, at.name), c.newCell(at.scope, at.name)
		h.total = c.newCell(at.scope, at.name+"'s integral")
		c.cells[h.total].continuous = true
		g, on := c.graph, c.read(h.on)
		c.move(h.total, motion{g.Apply(ir.If, on, rate, g.Const(0)), on})
		h.reached = c.watchNode(at, text.Pos, g.Apply(ir.And, on, g.Apply(ir.LessEq, c.read(h.budget), c.read(h.total))))
		// The margin lets a rate that decays to 0 wobble within the solver's tolerance.
		const margin = -1e-6
		h.negative = c.watchNode(at, text.Pos, g.Apply(ir.And, on, g.Apply(ir.Less, rate, g.Const(margin))))
	})
	return h
}

// trigger returns the hazard as a trigger, whether or not it glides.
func (h *hazard) trigger(r *Run) sim.Trigger {
	if !h.glides {
		return sim.Rate(h.rate.in(r), h.stream.in(r))
	}
	return &integratedHazard{
		Trigger: sim.While(h.reached.in(r)), negative: h.negative.in(r), stream: h.stream.in(r),
		on: r.cells[h.on], budget: r.cells[h.budget], setTotal: r.setter(h.total),
	}
}

// An integratedHazard fires when the integral of its rate reaches an exponential draw.
type integratedHazard struct {
	sim.Trigger
	negative   sim.Formula
	stream     *random.Stream
	on, budget *sim.Var
	setTotal   func(float64)
	watcher    *sim.Watcher
	armed      bool
}

func (h *integratedHazard) Init(scope *sim.Scope, name string, rank sim.Rank, alert func()) {
	h.Trigger.Init(scope, name, rank, alert)
	h.watcher = scope.Watch(name, sim.Rest, h.negative, func() {
		if h.negative.Eval() != 0 {
			scope.Sim().Failf("%s: the rate becomes negative", scope.Qualify(name))
		}
	})
}

func (h *integratedHazard) arm() {
	h.armed = true
	h.setTotal(0)
	h.budget.Set(h.stream.Exponential(1))
}

func (h *integratedHazard) Reset() { h.armed = false }

func (h *integratedHazard) Start() {
	if !h.armed {
		h.arm()
	}
	h.on.Set(1)
	h.Trigger.Start()
	h.watcher.Start()
	h.watcher.Wake()
}

func (h *integratedHazard) Stop() {
	h.on.Set(0)
	h.Trigger.Stop()
	h.watcher.Stop()
}

func (h *integratedHazard) Take() bool {
	due := h.Trigger.Take()
	if due {
		h.arm()
	}
	return due
}
