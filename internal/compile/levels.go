package compile

import (
	"math"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/ode"
	"example.org/simpack/internal/source"
	"example.org/simpack/pkg/sim"
	"example.org/simpack/pkg/stats"
)

// levels holds the values whose statistics over time something names.
type levels struct {
	levelOf map[*ir.Node]*level
	gauges  []*level
	epoch   cell // changes at warmup
}

// A level is kept in a tracked cell if it changes only at events, and otherwise in a gauge.
type level struct {
	name              string
	direct, frozen    *ir.Node
	moments, extremes bool
	cell              cell // tracked, or for a gauge one of its island
	gauge             object[ode.Gauge]
	isGauge           bool
	reads             map[string]*ir.Node
}

func isLevelStatistic(name string) bool {
	return name == "mean" || name == "sd" || name == "min" || name == "max"
}

func (c *compiler) levelStatistic(owner *symbol, name string) *symbol {
	if !isLevelStatistic(name) {
		return nil
	}
	return memberOf(owner, name, "a statistic", func(at *site) term {
		n := owner.value(owner.scope.site(owner.name)).node
		switch {
		case c.tainted(n):
			return c.unknown()
		case n.Op == ir.Const && name == "sd":
			return term{node: c.graph.Const(0)}
		case n.Op == ir.Const:
			return term{node: n}
		case n.Op == ir.Call && c.hosts[n.Index].attribute != 0:
			return c.fault(at.text.PosAt(0), "a token's attribute has no statistics; record it in a tally")
		case c.sealed && (c.levelOf[n] == nil || !c.levelOf[n].keeps(name)):
			return c.fault(at.text.PosAt(0), "%s.%s is not kept in this run; name it in measures", owner.path(), name)
		}
		l := c.level(owner, n)
		if l.reads[name] == nil {
			l.reads[name] = c.readLevel(l, name, at.text.PosAt(0))
			c.reportLevel(at, owner, l, name)
		}
		return term{node: l.reads[name]}
	})
}

func (l *level) keeps(name string) bool {
	if name == "min" || name == "max" {
		return l.extremes || !l.isGauge
	}
	return l.moments || !l.isGauge
}

// reportLevel adds a variable's statistic to the results, and the others too if they cost nothing more.
func (c *compiler) reportLevel(at *site, owner *symbol, l *level, name string) {
	if c.sealed || at.scope != c.root || owner.variable == nil || !owner.variable.declared {
		return
	}
	names := []string{name}
	if l.direct.Op == ir.Input && !c.cells[l.direct.Index].continuous {
		names = []string{"mean", "sd", "min", "max"}
	}
	for _, name := range names {
		c.output("level", owner, name)
	}
}

func (c *compiler) level(owner *symbol, n *ir.Node) *level {
	if l := c.levelOf[n]; l != nil {
		return l
	}
	l := &level{name: owner.path(), direct: n, reads: map[string]*ir.Node{}}
	if c.levelOf == nil {
		c.levelOf = map[*ir.Node]*level{}
	}
	c.levelOf[n] = l
	c.finish(func() { c.settleLevel(l) })
	return l
}

func (c *compiler) settleLevel(l *level) {
	if l.frozen != nil {
		return
	}
	l.frozen = c.freeze(l.direct, c.graph.Const(1))
	switch l.isGauge = c.traitsOf(l.frozen).continuous(); {
	case l.isGauge:
		l.gauge = allocate(c, func(*Run) *ode.Gauge { return &ode.Gauge{Moments: l.moments, Extremes: l.extremes} })
		c.gauges = append(c.gauges, l)
		return
	case l.frozen.Op == ir.Input:
		l.cell = cell(l.frozen.Index)
	default:
		w := &watched{direct: l.direct}
		c.settleWatched(w, l.frozen)
		l.cell = c.mirror(l.name, w.in)
	}
	c.configure(func(r *Run) { r.cells[l.cell].Track(r.Sim) })
}

func (c *compiler) readLevel(l *level, name string, pos source.Pos) *ir.Node {
	isExtreme := name == "min" || name == "max"
	l.moments, l.extremes = l.moments || !isExtreme, l.extremes || isExtreme
	h := &host{average: !isExtreme, bind: func(r *Run) func([]float64) float64 { return l.bind(r, name) }}
	h.freeze = func(call, _ *ir.Node) *ir.Node {
		if c.settleLevel(l); l.isGauge {
			c.errorf(pos, "%s.%s of a continuous quantity cannot be watched, or used in an equation; keep it in a var, as in area' = %s", l.name, name, l.name)
			return c.graph.Const(math.NaN())
		}
		time := call.Args[0]
		if isExtreme {
			time = c.graph.Const(0)
		}
		return c.graph.Call(call.Index, false, time, c.read(l.cell), c.read(c.epochCell()))
	}
	return c.graph.Call(c.newHost(h), false, c.time())
}

func (l *level) bind(r *Run, name string) func([]float64) float64 {
	if l.isGauge {
		island, gauge := r.islandOf(l.cell), l.gauge.in(r)
		read := map[string]func() float64{"mean": gauge.Mean, "sd": gauge.SD, "min": gauge.Min, "max": gauge.Max}[name]
		return func([]float64) float64 {
			island.Commit()
			return read()
		}
	}
	tracked, read := r.cells[l.cell].Track(r.Sim), levelReader(name)
	return func(args []float64) float64 { return read(tracked, max(args[0], r.Sim.Now())) }
}

func levelReader(name string) func(*stats.Level, float64) float64 {
	switch name {
	case "mean":
		return (*stats.Level).Mean
	case "sd":
		return (*stats.Level).SD
	case "min":
		return (*stats.Level).Min
	}
	return (*stats.Level).Max
}

// timeStatistic makes the member of owner for a statistic that drifts between events, such as a
// share of time. The function that read returns gives its value at any time from now on, provided
// that none of the cells changes; so it can be watched.
func (c *compiler) timeStatistic(owner *symbol, name string, h *host, read func(*Run) func(t float64) float64, cells ...cell) *symbol {
	h.bind = func(r *Run) func([]float64) float64 {
		at := read(r)
		return func(args []float64) float64 { return at(args[0]) }
	}
	return memberOf(owner, name, "a statistic", func(*site) term {
		args := []*ir.Node{c.time(), c.read(c.epochCell())}
		for _, x := range cells {
			args = append(args, c.read(x))
		}
		return term{node: c.graph.Call(c.newHost(h), false, args...)}
	})
}

func (c *compiler) epochCell() cell {
	if c.epoch == 0 && !c.sealed {
		c.epoch = c.newCell(c.root, "warmup")
		c.root.add(func(r *Run, in *sim.Scope) { in.Add(&epoch{count: r.cells[c.epoch]}) })
	}
	return c.epoch
}

type epoch struct {
	passive
	count *sim.Var
}

func (e *epoch) ClearStats() { e.count.Add(1) }
