package compile

import (
	"slices"

	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/discrete"
	"example.org/simpack/pkg/sim"
)

// A network is all the nodes and resources of the model.
type network struct {
	object[discrete.Network]
	symbol     *symbol
	nodes      []*netNode
	attributes map[string]*attribute
	numbered   []*attribute
	slots      int // attributes of the model's own
	figures    []figure[discrete.Stats]
	blocks     bool // some queue does
}

// A netNode is one node of the network.
type netNode struct {
	symbol *symbol
	kind   string // its type, such as "server"
	spec   *spec.Node
	site   *site // has no token
	in     func(*Run) discrete.Node

	leads []*netNode // where its tokens may go
	exits bool       // they may also leave
	paces bool       // it keeps each token for a time that is not 0, and does nothing else
}

// declareNetwork declares the sections "resources" and "network".
func (c *compiler) declareNetwork(sc *scope) {
	resources, nodes := sc.node.Get("resources").Pairs(), sc.node.Get("network").Pairs()
	if c.network == nil && len(resources)+len(nodes) > 0 {
		c.beginNetwork(sc.node.KeyPos("network"))
	}
	for _, entry := range resources {
		c.declareResource(sc, entry)
	}
	for _, entry := range nodes {
		c.declareNode(sc, entry)
	}
}

func (c *compiler) beginNetwork(pos source.Pos) {
	net := &network{symbol: &symbol{name: "network", kind: "the network", pos: pos, scope: c.root}, figures: stationFigures()}
	net.object = allocate(c, func(r *Run) *discrete.Network {
		n := discrete.NewNetwork(r.Sim)
		n.Attributes, n.MaxTokens = net.slots, c.options.Limits.Tokens
		if r.Sim.Drain != nil {
			r.Sim.Drain = n.Drain
		}
		return n
	})
	c.network, c.globals["network"] = net, net.symbol
	c.declareToken(pos)
	c.declareTotals()
	c.afterNodes(c.checkCirculation)
}

// Warnings returns what a reader of the run's results should know, as things are now.
func (r *Run) Warnings() []string {
	warnings := slices.Concat(r.Sim.Warnings(), r.earlyEnd(), r.deadNets())
	if net := r.compiler.network; net != nil {
		warnings = append(warnings, net.in(r).Warnings()...)
	}
	return warnings
}

// Queues lists the tokens at the nodes and the holders of the resources.
func (r *Run) Queues() []discrete.Contents {
	if r.compiler.network == nil {
		return nil
	}
	return r.compiler.network.in(r).Contents()
}

// afterNodes defers work until every node is compiled.
func (c *compiler) afterNodes(work func()) { c.later(func() { c.later(work) }) }

func (c *compiler) declareNode(sc *scope, entry spec.Entry) {
	n := &netNode{kind: entry.Value.Get("type").Str(), spec: entry.Value}
	if n.kind == "" {
		n.kind = "pass"
	}
	n.symbol = c.declare(sc, entry.Key, "a node")
	n.symbol.thing, n.site = n, sc.site(n.symbol.name)
	c.network.nodes = append(c.network.nodes, n)
	c.findAttributes(n.spec)
	switch n.kind {
	case "source":
		declareKind(c, n, c.sourceStatistics, c.compileSource)
	case "server":
		declareKind(c, n, c.serverStatistics, c.compileServer)
	case "delay":
		declareKind(c, n, c.delayStatistics, c.compileDelay)
	case "seize":
		declareKind(c, n, c.seizeStatistics, c.compileSeize)
	case "release":
		declareKind(c, n, counts(c, func(x *discrete.Release) (_, _ *sim.Var) { return &x.Count, nil }), c.compileRelease)
	case "split":
		declareKind(c, n, counts(c, func(x *discrete.Split) (_, _ *sim.Var) { return &x.Count, nil }), c.compileSplit)
	case "join":
		declareKind(c, n, counts(c, func(x *discrete.Join) (_, _ *sim.Var) { return &x.Count, &x.Waiting }), compileJoin)
	case "batch":
		declareKind(c, n, counts(c, func(x *discrete.Batch) (_, _ *sim.Var) { return &x.Count, &x.Waiting }), c.compileBatch)
	case "unbatch":
		declareKind(c, n, counts(c, func(x *discrete.Unbatch) (_, _ *sim.Var) { return &x.Count, nil }), compileUnbatch)
	case "sink":
		declareKind(c, n, c.sinkStatistics, compileSink)
	default:
		declareKind(c, n, counts(c, func(x *discrete.Pass) (_, _ *sim.Var) { return &x.Count, nil }), compilePass)
	}
}

// common is the fields that every node has, bound to a run.
type common struct {
	name string
	do   func()
	to   discrete.Route
}

// A fitting sets the fields of a node for a run.
type fitting[T any] func(r *Run, node *T, all common)

// declareKind gives each run a node of one type.
func declareKind[T any, P interface {
	*T
	discrete.Node
}](c *compiler, n *netNode, statistics func(*netNode, object[T]), compile func(*netNode) fitting[T]) {
	o := allocate(c, func(*Run) *T { return new(T) })
	n.in = func(r *Run) discrete.Node { return P(o.in(r)) }
	statistics(n, o)
	c.later(func() {
		do, fit, to := n.actions(c, "do"), compile(n), c.compileRoute(n)
		n.site.scope.add(func(r *Run, in *sim.Scope) {
			fit(r, o.in(r), common{n.symbol.name, do.in(r), to(r)})
			c.network.in(r).Add(in, n.in(r))
		})
	})
}

// forToken gives the site of a key that is about one token.
func (n *netNode) forToken(key string) *site {
	at := n.site.key(key)
	at.token = true
	return at
}

func (n *netNode) actions(c *compiler, key string) action {
	return c.actions(n.forToken(key), n.spec.Get(key))
}

// word gives the text of a key.
func (n *netNode) word(key string) string { return n.spec.Get(key).Str() }

// checked compiles a key of a node, and checks it now if it is constant. It gives nil if the key is absent.
func (c *compiler) checked(at *site, text *spec.Node, in domain) *code {
	value := c.number(at, text)
	c.checkConstant(at, text, value, in)
	return c.code(value)
}

// checkCirculation refuses to run without an end a network whose tokens can only go round.
func (c *compiler) checkCirculation() {
	ends := map[*netNode]bool{} // its tokens might leave or come to rest
	feeders := map[*netNode][]*netNode{}
	var todo []*netNode
	for _, n := range c.network.nodes {
		for _, next := range n.leads {
			feeders[next] = append(feeders[next], n)
		}
		if passes := n.kind == "pass" || n.kind == "source"; n.exits || !n.paces && !passes || !n.site.scope.always() {
			ends[n], todo = true, append(todo, n)
		}
	}
	for len(todo) > 0 {
		n := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		for _, feeder := range feeders[n] {
			if !ends[feeder] {
				ends[feeder], todo = true, append(todo, feeder)
			}
		}
	}
	for _, n := range c.network.nodes {
		if !ends[n] && (n.kind == "source" || n.spec.Has("initial")) && n.reachesPacer(map[*netNode]bool{}) {
			c.endless(n.site.scope, n.symbol.pos, "the round of the tokens from "+n.symbol.path())
			return
		}
	}
}

func (n *netNode) reachesPacer(seen map[*netNode]bool) bool {
	seen[n] = true
	for _, next := range n.leads {
		if next.paces || !seen[next] && next.reachesPacer(seen) {
			return true
		}
	}
	return false
}
