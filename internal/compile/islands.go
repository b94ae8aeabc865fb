package compile

import (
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

// A partition joins the cells that must be integrated together.
type partition struct {
	*compiler
	parent  []cell
	anchors map[*ir.Node]cell
}

func (p *partition) root(x cell) cell {
	for int(x) >= len(p.parent) {
		p.parent = append(p.parent, cell(len(p.parent)))
	}
	for p.parent[x] != x {
		p.parent[x] = p.parent[p.parent[x]]
		x = p.parent[x]
	}
	return x
}

// join takes timeCell for no cell.
func (p *partition) join(a, b cell) cell {
	if a == timeCell || b == timeCell {
		return max(a, b)
	}
	a, b = p.root(a), p.root(b)
	p.parent[max(a, b)] = min(a, b)
	return a
}

// anchor joins all the continuous cells that a frozen node reads, and gives one of them.
func (p *partition) anchor(n *ir.Node) cell {
	if p.traitsOf(n)&readsState == 0 {
		return timeCell
	}
	if n.Op == ir.Input {
		return cell(n.Index)
	}
	x, done := p.anchors[n]
	if done {
		return x
	}
	if d := p.delayOf(n); d != nil {
		x = d.cell
	}
	for _, arg := range n.Args {
		x = p.join(x, p.anchor(arg))
	}
	p.anchors[n] = x
	return x
}

// planIslands groups the equations, switches, gauges and delays by the states that they read.
func (c *compiler) planIslands() {
	p := &partition{compiler: c, anchors: map[*ir.Node]cell{}}
	var switches []*switchPlan
	for _, sw := range c.switches {
		sw.guardCode, sw.gateCode = c.code(sw.guard), c.code(sw.gate)
		switch {
		case c.cells[sw.value].follower != nil:
		case sw.isClock:
			sw.clock, c.plan.clocks = len(c.plan.clocks), append(c.plan.clocks, sw)
		default:
			p.join(sw.value, p.anchor(sw.guard))
			switches = append(switches, sw)
		}
	}
	for _, m := range c.plan.moved {
		p.join(m.cell, p.anchor(m.rate))
	}
	for _, l := range c.gauges {
		l.cell = c.newCell(c.root, l.name)
		p.join(l.cell, p.anchor(l.frozen))
	}
	for _, d := range c.delays {
		p.join(p.join(d.cell, p.anchor(d.signal)), p.anchor(d.lag))
	}
	c.gather(p, switches)
	for _, is := range c.plan.islands {
		c.compileIsland(is)
	}
	for _, f := range c.followers {
		c.planFollower(f)
	}
}

func (c *compiler) gather(p *partition, switches []*switchPlan) {
	numbers := map[cell]int{}
	islandOf := func(x cell) *islandPlan {
		root := p.root(x)
		if numbers[root] == 0 {
			c.plan.islands = append(c.plan.islands, new(islandPlan))
			numbers[root] = len(c.plan.islands)
		}
		c.cells[x].island = numbers[root]
		return c.plan.islands[numbers[root]-1]
	}
	for _, m := range c.plan.moved {
		is := islandOf(m.cell)
		c.cells[m.cell].state = len(is.states)
		is.states = append(is.states, m)
	}
	for _, sw := range switches {
		is := islandOf(sw.value)
		is.switches = append(is.switches, sw)
	}
	for _, l := range c.gauges {
		is := islandOf(l.cell)
		is.gauges = append(is.gauges, l)
	}
	for _, d := range c.delays {
		if !d.stepwise {
			is := islandOf(d.cell)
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
		spec.Gauges = append(spec.Gauges, l.frozen)
	}
	for _, d := range is.delays {
		spec.Delayed, spec.Lags = append(spec.Delayed, d.signal), append(spec.Lags, d.lag)
		spec.DelayCalls = append(spec.DelayCalls, d.host)
		movesWhile(c.isActive(d.scope))
	}
	spec.Guards = append(spec.Guards, c.kinks(spec)...)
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
