package discrete

import (
	"math"
	"slices"
)

// Route says where a token goes next. It is a [Node], a [Branch], a [Pick] or an [All].
type Route interface {
	plan(from *node) way
}

// A way is a route as one node uses it.
type way struct {
	next   *node              // the destination, if it is always the same
	choose func(*Token) *node // otherwise
	rule   *chooser           // if choose has one
}

// Branch is a route that a function chooses.
type Branch struct {
	Among []Node
	// Choose returns an index into Among, or -1 for the token to leave.
	Choose func() int
}

func (b Branch) plan(from *node) way {
	n := from.net
	targets := append([]*node{&n.exit}, from.targets(b.Among)...)
	return way{choose: func(t *Token) *node {
		n.current = t
		i := b.Choose()
		if i < -1 || i >= len(b.Among) {
			n.sim.Failf("%s: the route chose %d, among %d nodes", from, i, len(b.Among))
		}
		return targets[i+1]
	}}
}

func (nd *node) targets(nodes []Node) []*node {
	if len(nodes) == 0 {
		nd.sim.Failf("%s: the route has no nodes", nd)
	}
	targets := make([]*node, len(nodes))
	for i, target := range nodes {
		targets[i] = nd.leadsTo(target.base())
	}
	return targets
}

// relay adds a nameless node that does a part of nd's routing.
func (nd *node) relay(relay *node, kind behaviour) *node {
	relay.bind(nd.net, kind, nd.name, nil, nil)
	relay.scope, relay.running, relay.through = nd.scope, true, true
	return nd.leadsTo(relay)
}

// Pick is a route that chooses by a rule.
type Pick struct {
	Among []Node
	Choice
	// SkipFull leaves out the nodes that have no room or are not active; First always does. If that
	// is all of them and any of them blocks, the token waits for whichever has room first. Otherwise
	// the rule picks one to refuse it, and First picks the last.
	SkipFull bool
	// Each of these implies SkipFull, and says what happens instead when no node has room: the token
	// goes to Overflow, waits, or is lost.
	Overflow    Node
	Block, Lose bool
}

type picker struct {
	chooser
	from     *node
	targets  []*node
	all      []int
	skipFull bool
	fallback *node
	waiting  node // stands for all the targets to a token that is blocked
}

func (p Pick) plan(from *node) way {
	pk := &picker{from: from, targets: from.targets(p.Among)}
	pk.skipFull = p.SkipFull || p.Rule == First || p.Overflow != nil || p.Block || p.Lose
	blocks := p.Block
	for i, target := range pk.targets {
		pk.options, pk.all = append(pk.options, target), append(pk.all, i)
		blocks = blocks || target.blocks
	}
	pk.prepare(p.Choice, from.net, from)
	switch {
	case p.Overflow != nil:
		pk.fallback = from.leadsTo(p.Overflow.base())
	case p.Lose:
		pk.fallback = &from.net.loss
	case blocks && pk.skipFull:
		pk.fallback = from.relay(&pk.waiting, pk)
		pk.waiting.blocks = true
	}
	return way{choose: pk.choose, rule: &pk.chooser}
}

func (pk *picker) wire() {
	for _, target := range pk.targets {
		if target.queue != nil && !slices.Contains(pk.waiting.gates, target.queue) {
			pk.waiting.gates = append(pk.waiting.gates, target.queue)
		}
	}
}

// accept is never called: a blocked token goes straight to the queue that has room.
func (pk *picker) accept(t *Token) *node { return pk.choose(t) }

func (pk *picker) choose(t *Token) *node {
	pk.from.net.current = t
	if !pk.skipFull {
		return pk.targets[pk.pick(pk.all)]
	}
	pk.eligible = pk.eligible[:0]
	for i, target := range pk.targets {
		if target.running && (target.queue == nil || target.queue.admits(t)) {
			if pk.Rule == First {
				return target
			}
			pk.eligible = append(pk.eligible, i)
		}
	}
	switch {
	case len(pk.eligible) > 0:
		return pk.targets[pk.pick(pk.eligible)]
	case pk.fallback != nil && (pk.fallback != &pk.waiting || len(pk.waiting.gates) > 0):
		return pk.fallback
	}
	for i, target := range pk.targets {
		if target.running {
			pk.eligible = append(pk.eligible, i)
		}
	}
	switch {
	case len(pk.eligible) == 0:
		return pk.targets[0] // which fails the run
	case pk.Rule == First:
		return pk.targets[pk.eligible[len(pk.eligible)-1]]
	}
	return pk.targets[pk.pick(pk.eligible)]
}

// All is a route that sends a token to its first node and a copy to each of the others, as a [Split] would.
type All []Node

type fork struct {
	node
	targets []*node
}

func (a All) plan(from *node) way {
	f := new(fork)
	from.relay(&f.node, f)
	f.targets = f.node.targets(a)
	return way{next: &f.node}
}

func (*fork) wire() {}

func (f *fork) accept(t *Token) *node {
	f.net.beginFamily(t, len(f.targets))
	for _, target := range f.targets[1:] {
		f.net.sendLater(f.net.sibling(t), target)
	}
	return f.targets[0]
}

func (nd *node) load() float64 {
	count := 0
	if nd.queue != nil {
		count = nd.queue.line.count
		if seize, ok := nd.queue.owner.(*seizer); ok {
			count += seize.holds
		}
	}
	if nd.station != nil {
		count += nd.station.occupied
	}
	if nd.gathered != nil {
		return nd.gathered.Get()
	}
	return float64(count)
}

func (nd *node) room() float64 {
	if nd.queue == nil {
		return math.Inf(1)
	}
	return nd.queue.room - float64(nd.queue.line.count)
}

func (nd *node) busyTime() float64 {
	switch {
	case nd.station != nil:
		return nd.station.stats.usage.busyUntil(nd.sim.Now())
	case nd.queue != nil:
		return nd.queue.stats.usage.busyUntil(nd.sim.Now())
	}
	return 0
}
