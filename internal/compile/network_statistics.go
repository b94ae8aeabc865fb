package compile

import (
	"slices"

	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/discrete"
	"example.org/simpack/pkg/sim"
	"example.org/simpack/pkg/stats"
)

// A figure is one statistic of a T. One of its functions is set.
type figure[T any] struct {
	name         string
	count, level func(*T) *sim.Var
	tally        func(*T) **stats.Tally
	ratio        func(of *T, t float64) float64 // it depends on the levels busy, free and capacity
}

// expose gives a symbol its statistics, and reports the main ones, or all if the run asks for that.
func expose[T any](c *compiler, owner *symbol, kind string, in func(*Run) *T, figures []figure[T], main func() []string) {
	cells, made := make([]cell, len(figures)), make([]*symbol, len(figures))
	var load []cell
	for i, f := range figures {
		if owner.members = append(owner.members, f.name); f.variable() != nil {
			cells[i] = c.newCell(owner.scope, owner.name+"."+f.name)
		}
		if f.name == "busy" || f.name == "free" || f.name == "capacity" {
			load = append(load, cells[i])
		}
	}
	c.allocators = append(c.allocators, func(r *Run) {
		for i, f := range figures {
			if cells[i] != 0 {
				r.cells[cells[i]] = f.variable()(in(r))
			}
		}
	})
	owner.member = func(name string) *symbol {
		i := slices.Index(owner.members, name)
		if i < 0 {
			return nil
		}
		if made[i] == nil {
			made[i] = figures[i].symbol(c, owner, cells[i], load, in)
		}
		return made[i]
	}
	c.wire(func() {
		names := main()
		if c.root.node.Get("run").Get("statistics").Str() == "all" {
			names = allStatistics(figures)
		}
		for _, name := range names {
			c.output(kind, owner, name)
		}
	})
}

func (f figure[T]) variable() func(*T) *sim.Var {
	if f.count != nil {
		return f.count
	}
	return f.level
}

// symbol is called when the statistic is first named, so a tally that nothing names is not kept.
func (f figure[T]) symbol(c *compiler, owner *symbol, x cell, load []cell, in func(*Run) *T) *symbol {
	if x != 0 {
		return c.cellSymbol(owner, f.name, x)
	}
	if f.ratio != nil {
		return c.timeStatistic(owner, f.name, &host{average: true}, func(r *Run) func(float64) float64 {
			of := in(r)
			return func(t float64) float64 { return f.ratio(of, t) }
		}, load...)
	}
	sym := memberOf(owner, f.name, "a tally", nil)
	if c.sealed {
		sym.member = func(name string) *symbol {
			return memberOf(sym, name, "a statistic", func(at *site) term {
				return c.fault(at.text.PosAt(0), "%s is not kept in this run; name it in measures, or give --statistics all", sym.name)
			})
		}
		return sym
	}
	c.configure(func(r *Run) { *f.tally(in(r)) = new(stats.Tally) })
	c.tallySymbol(sym, func(r *Run) *stats.Tally { return *f.tally(in(r)) })
	return sym
}

func allStatistics[T any](figures []figure[T]) (names []string) {
	for _, f := range figures {
		if f.tally == nil {
			names = append(names, f.name)
		} else {
			names = append(names, f.name+".count")
		}
		if f.tally != nil || f.level != nil {
			names = append(names, f.name+".mean", f.name+".sd", f.name+".min", f.name+".max")
		}
	}
	return names
}

func only(names ...string) func() []string { return func() []string { return names } }

func (c *compiler) declareTotals() {
	type net = discrete.Network
	expose(c, c.network.symbol, "network", c.network.in, []figure[net]{
		{name: "entered", count: func(n *net) *sim.Var { return &n.Entered }},
		{name: "copied", count: func(n *net) *sim.Var { return &n.Copied }},
		{name: "left", count: func(n *net) *sim.Var { return &n.Left }},
		{name: "lost", count: func(n *net) *sim.Var { return &n.Lost }},
		{name: "discarded", count: func(n *net) *sim.Var { return &n.Discarded }},
		{name: "merged", count: func(n *net) *sim.Var { return &n.Merged }},
		{name: "population", level: func(n *net) *sim.Var { return &n.Population }},
		{name: "time", tally: func(n *net) **stats.Tally { return &n.Time }},
	}, func() []string {
		return slices.Concat([]string{"entered"},
			c.ifAnyNode("copied", func(n *netNode) bool { return n.kind == "split" || n.word("pick") == "all" }), []string{"left"},
			c.ifAnyNode("lost", func(n *netNode) bool { return n.balks() || n.reneges() }),
			c.ifAnyNode("discarded", func(n *netNode) bool { return !n.site.scope.always() }),
			c.ifAnyNode("merged", func(n *netNode) bool { return n.kind == "join" }),
			[]string{"population", "population.mean", "time.mean", "time.max"})
	})
	c.wire(func() {
		c.network.blocks = slices.ContainsFunc(c.network.nodes, func(n *netNode) bool { return n.word("full") == "block" })
	})
}

func (c *compiler) ifAnyNode(name string, matches func(*netNode) bool) []string {
	return provided(slices.ContainsFunc(c.network.nodes, matches), name)
}

func provided(condition bool, names ...string) []string {
	if !condition {
		return nil
	}
	return names
}

func (n *netNode) balks() bool {
	return n.spec.Has("balk_if") || n.word("full") == "balk" || n.spec.Has("room") && !n.spec.Has("full")
}

func (n *netNode) reneges() bool { return hasAny(n.spec, "patience", "renege_if") }

func hasAny(node *spec.Node, keys ...string) bool { return slices.ContainsFunc(keys, node.Has) }

func (c *compiler) resourceStatistics(res *resource) {
	expose(c, res.symbol, "resource", res.in, []figure[discrete.Resource]{
		{name: "utilization", ratio: (*discrete.Resource).Utilization},
		{name: "busy", level: func(r *discrete.Resource) *sim.Var { return &r.Busy }},
		{name: "free", level: func(r *discrete.Resource) *sim.Var { return &r.Free }},
	}, only("utilization", "busy.mean", "busy.max"))
}

func (c *compiler) sourceStatistics(n *netNode, o object[discrete.Source]) {
	expose(c, n.symbol, n.kind, o.in, []figure[discrete.Source]{
		{name: "created", count: func(s *discrete.Source) *sim.Var { return &s.Created }},
		{name: "blocked", level: func(s *discrete.Source) *sim.Var { return &s.Blocked }},
	}, func() []string { return append([]string{"created"}, provided(c.network.blocks, "blocked.mean")...) })
}

func (c *compiler) sinkStatistics(n *netNode, o object[discrete.Sink]) {
	expose(c, n.symbol, n.kind, o.in, []figure[discrete.Sink]{
		{name: "count", count: func(s *discrete.Sink) *sim.Var { return &s.Count }},
		{name: "time", tally: func(s *discrete.Sink) **stats.Tally { return &s.Time }},
	}, only("count", "time.mean", "time.max"))
}

// counts declares the statistics of a node that has a count, and perhaps tokens that wait.
func counts[T any](c *compiler, variables func(*T) (count, waiting *sim.Var)) func(*netNode, object[T]) {
	return func(n *netNode, o object[T]) {
		figures := []figure[T]{{name: "count", count: func(x *T) *sim.Var { count, _ := variables(x); return count }}}
		main := []string{"count"}
		if n.kind == "join" || n.kind == "batch" {
			figures = append(figures, figure[T]{name: "waiting", level: func(x *T) *sim.Var { _, waiting := variables(x); return waiting }})
			main = append(main, "waiting.mean")
		}
		expose(c, n.symbol, "node", o.in, figures, only(main...))
	}
}

func stationFigures() []figure[discrete.Stats] {
	type all = discrete.Stats
	return []figure[all]{
		{name: "arrived", count: func(s *all) *sim.Var { return &s.Arrived }},
		{name: "started", count: func(s *all) *sim.Var { return &s.Started }},
		{name: "served", count: func(s *all) *sim.Var { return &s.Served }},
		{name: "immediate", count: func(s *all) *sim.Var { return &s.Immediate }},
		{name: "balked", count: func(s *all) *sim.Var { return &s.Balked }},
		{name: "reneged", count: func(s *all) *sim.Var { return &s.Reneged }},
		{name: "preempted", count: func(s *all) *sim.Var { return &s.Preempted }},
		{name: "utilization", ratio: (*all).Utilization},
		{name: "waiting", level: func(s *all) *sim.Var { return &s.Waiting }},
		{name: "busy", level: func(s *all) *sim.Var { return &s.Busy }},
		{name: "blocked", level: func(s *all) *sim.Var { return &s.Blocked }},
		{name: "capacity", count: func(s *all) *sim.Var { return &s.Capacity }},
		{name: "wait", tally: func(s *all) **stats.Tally { return &s.Wait }},
		{name: "service", tally: func(s *all) **stats.Tally { return &s.Service }},
		{name: "time", tally: func(s *all) **stats.Tally { return &s.Time }},
	}
}

// queueStatistics lists the main statistics of a node with a queue: the middle ones, and those that its keys call for.
func (c *compiler) queueStatistics(n *netNode, middle ...string) func() []string {
	return func() []string {
		return slices.Concat([]string{"arrived", "served"},
			provided(n.balks(), "balked"),
			provided(n.reneges(), "reneged"),
			provided(n.spec.Has("preempt") || n.word("shrink") == "preempt", "preempted"),
			middle, provided(c.network.blocks, "blocked.mean"))
	}
}

func (c *compiler) serverStatistics(n *netNode, o object[discrete.Server]) {
	expose(c, n.symbol, n.kind, func(r *Run) *discrete.Stats { return &o.in(r).Stats }, c.network.figures,
		c.queueStatistics(n, "utilization", "waiting.mean", "waiting.max", "wait.mean", "wait.max", "time.mean"))
}

func (c *compiler) seizeStatistics(n *netNode, o object[discrete.Seize]) {
	expose(c, n.symbol, n.kind, func(r *Run) *discrete.Stats { return &o.in(r).Stats }, c.network.figures,
		c.queueStatistics(n, "waiting.mean", "waiting.max", "wait.mean", "wait.max"))
}

func (c *compiler) delayStatistics(n *netNode, o object[discrete.Delay]) {
	expose(c, n.symbol, n.kind, func(r *Run) *discrete.Stats { return &o.in(r).Stats }, c.network.figures,
		c.queueStatistics(n, "busy.mean", "busy.max", "time.mean"))
}
