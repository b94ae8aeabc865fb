package compile

import (
	"cmp"

	"example.org/simpack/internal/hybrid"
	"example.org/simpack/internal/kernel"
	"example.org/simpack/pkg/sim"
)

// A layer holds the islands and clocks of one plan: the run's own, or those of one token.
type layer struct {
	binder
	plan    *plan
	islands []hybrid.Island
	clocks  []hybrid.Clock
}

func newLayer(b binder, p *plan) layer {
	return layer{b, p, make([]hybrid.Island, len(p.islands)), make([]hybrid.Clock, len(p.clocks))}
}

func (l *layer) vars(cells []cell) []*sim.Var {
	vars := make([]*sim.Var, len(cells))
	for i, x := range cells {
		vars[i] = l.cell(x)
	}
	return vars
}

// home gives the layer that a switch is in.
func (l *layer) home(sw *switchPlan) *layer {
	if l.run.compiler.cells[sw.value].follower == nil {
		return &l.run.layer
	}
	return l
}

func (l *layer) source(sw *switchPlan) hybrid.Source {
	if l = l.home(sw); sw.isClock {
		return &l.clocks[sw.clock]
	}
	return &l.islands[l.run.compiler.cells[sw.value].island-1]
}

// islandOf gives the island that moves a cell, or nil.
func (r *Run) islandOf(x cell) *hybrid.Island {
	if info := &r.compiler.cells[x]; info.island > 0 && info.setBy == nil && info.follower == nil {
		return &r.islands[info.island-1]
	}
	return nil
}

// build puts the layer's islands and clocks in the run's space.
func (l *layer) build() {
	for i, sw := range l.plan.clocks {
		k := &l.clocks[i]
		k.Switch, k.Inputs = l.makeSwitch(sw), l.vars(cellsOf(sw.guard, sw.gate))
		l.run.space.AddClock(k)
	}
	for i, p := range l.plan.islands {
		l.fillIsland(&l.islands[i], p)
		l.run.space.Add(&l.islands[i])
	}
}

func (l *layer) start() {
	for i := range l.clocks {
		l.clocks[i].Start()
	}
	for i := range l.islands {
		l.islands[i].Start()
	}
}

func (l *layer) stop() {
	for i := range l.islands {
		l.islands[i].Stop()
	}
	for i := range l.clocks {
		l.clocks[i].Stop()
	}
}

func (l *layer) makeSwitch(sw *switchPlan) hybrid.Switch {
	made := hybrid.Switch{Kind: sw.kind, Guard: l.bindAt(sw.guardCode), Value: l.cell(sw.value), Name: sw.String, Rank: *cmp.Or(sw.rank, new(sim.RankUsual))}
	if !sw.gate.Is(1) {
		made.Gate = l.bind(sw.gateCode)
	}
	if sw.table != nil {
		made.Table, made.X, made.Slope = sw.table, l.cell(sw.x), l.cell(sw.slope)
	}
	return made
}

func (l *layer) fillIsland(is *hybrid.Island, p *islandPlan) {
	r, instance := l.run, l.run.instantiate(p.kernel)
	is.System, is.Inputs = &instance.System, l.vars(p.inputs)
	is.System.Forced = p.forced
	is.Load = func() {
		for i := range instance.In {
			instance.In[i] = is.Inputs[i].Get()
		}
		instance.Load()
	}
	if !p.moving.node.Is(1) {
		is.Moving = l.bind(p.moving)
	}
	is.States = make([]*sim.Var, len(p.states))
	for i, m := range p.states {
		is.States[i] = l.cell(m.cell)
	}
	for _, sw := range p.switches {
		is.Switches = append(is.Switches, l.makeSwitch(sw))
	}
	for _, sw := range p.clocks {
		is.Clocks = append(is.Clocks, &l.home(sw).clocks[sw.clock])
	}
	for _, x := range p.leaders {
		is.Leaders = append(is.Leaders, r.islandOf(x))
	}
	for _, gauge := range p.gauges {
		is.System.Gauges = append(is.System.Gauges, gauge.gauge.in(r))
	}
	for _, d := range p.delays {
		is.System.Delays = append(is.System.Delays, &d.past.in(r).Delay)
	}
	is.StateName = func(i int) string { return r.compiler.cellName(p.states[i].cell) }
	is.DelayName = func(i int) string { return p.delays[i].name + inScope(p.delays[i].scope) }
}

func (r *Run) instantiate(k *kernel.Kernel) *kernel.Instance {
	hosts := make([]func([]float64) float64, len(k.Calls))
	for i, index := range k.Calls {
		hosts[i] = r.host(index)
	}
	instance := k.New(hosts)
	instance.Seat = r.seat
	r.instances = append(r.instances, instance)
	return instance
}
