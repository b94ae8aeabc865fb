package compile

import (
	"slices"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/kernel"
)

// A motion is the derivative of a cell, and the condition that it may not be 0.
type motion struct{ rate, active *ir.Node }

type movedCell struct {
	cell cell
	motion
}

// A plan lists what a layer of a run needs for its continuous part.
type plan struct {
	moved   []movedCell
	islands []*islandPlan
	clocks  []*switchPlan
}

type islandPlan struct {
	states   []movedCell
	switches []*switchPlan
	gauges   []*level
	delays   []*delay
	leaders  []cell // one of each island that it follows

	kernel *kernel.Kernel
	forced bool // see ode.System
	moving *code
	inputs []cell // of the kernel and of moving
	clocks []*switchPlan
}

// move has a continuous cell integrated.
func (c *compiler) move(x cell, m motion) {
	c.finish(func() {
		m.rate = c.freeze(m.rate, c.graph.Const(1))
		c.plan.moved = append(c.plan.moved, movedCell{x, m})
	})
}

// planIslands groups the equations, switches, gauges and delays by the states that they read.
func (c *compiler) planIslands() {
	readers := c.listReaders()
	p, numbers := c.partition(readers), map[cell]int{}
	for _, r := range readers {
		root := p.root(r.cell)
		if numbers[root] == 0 {
			c.plan.islands = append(c.plan.islands, new(islandPlan))
			numbers[root] = len(c.plan.islands)
		}
		c.cells[r.cell].island = numbers[root]
	}
	for _, r := range readers {
		if p.follows(r) {
			*r.node = c.fromLeaders(c.islandPlanOf(r.cell), *r.node, func(x cell) bool { return p.leading[x] })
		}
	}
	c.fillIslandPlans()
	for _, is := range c.plan.islands {
		c.compileIsland(is)
	}
	for _, f := range c.followers {
		c.planFollower(f)
	}
	for _, sw := range c.switches {
		sw.guardCode, sw.gateCode = c.code(sw.guard), c.code(sw.gate)
	}
}

func (c *compiler) listReaders() []reader {
	var readers []reader
	for i, m := range c.plan.moved {
		readers = append(readers, reader{m.cell, &c.plan.moved[i].rate, true})
	}
	for _, d := range c.delays {
		if !d.stepwise {
			readers = append(readers, reader{d.cell, &d.signal, true}, reader{d.cell, &d.lag, true})
		}
	}
	for _, sw := range c.switches {
		if !sw.isClock && c.cells[sw.value].follower == nil {
			readers = append(readers, reader{sw.value, &sw.guard, false})
		}
	}
	for _, l := range c.gauges {
		l.cell = c.newCell(c.root, l.name)
		readers = append(readers, reader{l.cell, &l.frozen, false})
	}
	return readers
}

func (c *compiler) islandPlanOf(x cell) *islandPlan { return c.plan.islands[c.cells[x].island-1] }

func (c *compiler) fillIslandPlans() {
	for _, m := range c.plan.moved {
		is := c.islandPlanOf(m.cell)
		c.cells[m.cell].state = len(is.states)
		is.states = append(is.states, m)
	}
	for _, sw := range c.switches {
		switch {
		case c.cells[sw.value].follower != nil:
		case sw.isClock:
			sw.clock, c.plan.clocks = len(c.plan.clocks), append(c.plan.clocks, sw)
		default:
			is := c.islandPlanOf(sw.value)
			is.switches = append(is.switches, sw)
		}
	}
	for _, l := range c.gauges {
		is := c.islandPlanOf(l.cell)
		is.gauges = append(is.gauges, l)
	}
	for _, d := range c.delays {
		if !d.stepwise {
			is := c.islandPlanOf(d.cell)
			is.delays = append(is.delays, d)
		}
	}
}

func (c *compiler) compileIsland(is *islandPlan) {
	g := c.graph
	spec, moving := kernel.Spec{Time: c.time()}, g.Const(0)
	included := map[*ir.Node]bool{}
	movesWhile := func(condition *ir.Node) {
		if !included[condition] {
			included[condition], moving = true, g.Apply(ir.Or, moving, condition)
		}
	}
	for _, m := range is.states {
		spec.States, spec.Derivatives = append(spec.States, c.read(m.cell)), append(spec.Derivatives, m.rate)
		movesWhile(m.active)
	}
	for _, sw := range is.switches {
		spec.Guards = append(spec.Guards, g.Apply(ir.If, sw.gate, sw.guard, g.Const(0)))
		if c.traitsOf(sw.guard)&readsTime != 0 {
			movesWhile(sw.gate)
		}
	}
	for _, l := range is.gauges {
		if spec.Gauges = append(spec.Gauges, l.frozen); len(is.leaders) > 0 {
			movesWhile(g.Const(1)) // it could not catch up later, when its leaders have gone on
		}
	}
	for _, d := range is.delays {
		spec.Delayed, spec.Lags = append(spec.Delayed, d.signal), append(spec.Lags, d.lag)
		spec.DelayCalls = append(spec.DelayCalls, d.host)
		if movesWhile(c.isActive(d.reader)); len(is.leaders) > 0 {
			movesWhile(c.isActive(d.scope))
		}
	}
	line := c.newTimeline(spec)
	is.forced = slices.ContainsFunc(spec.Derivatives, line.curves)
	spec.Guards = append(spec.Guards, c.kinks(spec, line)...)
	is.kernel, is.moving = c.kernels.Compile(spec), c.code(moving)
	for _, index := range is.kernel.Inputs {
		is.inputs = append(is.inputs, cell(index))
	}
	is.inputs = append(is.inputs, cellsOf(moving)...)
	for _, sw := range c.switchesBehind(is.inputs) {
		if sw.isClock {
			is.clocks = append(is.clocks, sw)
		}
	}
}
