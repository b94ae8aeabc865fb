package compile

import (
	"slices"

	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/discrete"
	"example.org/simpack/pkg/sim"
	"example.org/simpack/pkg/stats"
)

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
