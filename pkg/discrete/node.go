package discrete

import (
	"math"

	"example.org/simpack/pkg/sim"
)

// Node is a place in a network. Every kind has these fields:
//
//   - Name, for messages;
//   - Do, called as a token arrives or is created;
//   - To, where tokens go next; if it is nil they leave.
//
// A node is also the [Route] that leads to it.
type Node interface {
	Member
	Route
	base() *node
}

// behaviour is what one kind of node does.
type behaviour interface {
	// wire resolves the node's references to others.
	wire()
	// accept takes an arriving token, and returns where it goes at once, or nil if it stays.
	accept(*Token) *node
}

// node is what all nodes share. It is their sim.Component, which kinds with more to do wrap.
type node struct {
	kind      behaviour
	net       *Network
	sim       *sim.Sim
	running   bool
	attentive bool // it calls some function as a token arrives
	blocks    bool // it may hold up a token that is sent to it
	through   bool // a token passes in no time, still keeping the server that it came from
	do        func()
	way
	station *station
	queue   *queue

	name      string
	scope     *sim.Scope
	route     Route
	feeders   []*node  // the nodes that may send tokens here
	blockable bool     // a token that leaves it may be held up
	gates     []*queue // where a token that is blocked from entering waits for room
	held      tokenSet // the blocked tokens that it keeps
	outside   *sim.Var // counts those of them that keep no server
	gathered  *sim.Var // counts the tokens that wait in a join or a batch node
}

func (nd *node) bind(n *Network, kind behaviour, name string, do func(), to Route) {
	nd.net, nd.kind, nd.name, nd.do, nd.route = n, kind, name, do, to
	nd.sim, nd.attentive = n.sim, true
	n.nodes = append(n.nodes, nd)
}

func (nd *node) String() string { return nd.scope.Qualify(nd.name) }

func (nd *node) wire() {
	if nd.route == nil {
		nd.next = &nd.net.exit
		return
	}
	nd.way = nd.route.plan(nd)
}

// leadsTo records that tokens go from nd to another node, and returns that.
func (nd *node) leadsTo(other *node) *node {
	other.feeders = append(other.feeders, nd)
	return other
}

// arrive brings a token to the node. If the node is attentive, that makes it the current one.
func (nd *node) arrive(t *Token) {
	t.at = nd
	if nd.attentive || nd.sim.Trace != nil {
		nd.greet(t)
	}
}

func (nd *node) greet(t *Token) {
	nd.net.current = t
	nd.net.note(nd, t, "arrives")
	if nd.do != nil {
		nd.do()
	}
}

// onward chooses where a token goes next.
func (nd *node) onward(t *Token) *node {
	if nd.next != nil {
		return nd.next
	}
	return nd.choose(t)
}

func (nd *node) Init(scope *sim.Scope) { nd.scope = scope }
func (nd *node) ClearStats()           {}

func (nd *node) Start() {
	nd.running = true
	for _, t := range nd.held {
		nd.net.enlist(t)
		for _, q := range t.more.awaits.gates {
			nd.net.soon(&q.pulling)
		}
	}
}

func (nd *node) Stop() {
	nd.running = false
	nd.net.withdraw(nd.held)
}

func (nd *node) Reset() {
	if nd.rule != nil {
		nd.rule.turn = 0
	}
	for len(nd.held) > 0 {
		t := nd.held[len(nd.held)-1]
		nd.net.unkeep(t)
		nd.net.discard(t)
	}
}

// census is how many tokens are at the node.
func (nd *node) census() int {
	count := len(nd.held)
	if nd.queue != nil {
		count += nd.queue.line.count
	}
	if nd.station != nil {
		count += len(nd.station.serving)
	}
	if nd.gathered != nil {
		count += int(nd.gathered.Get())
	}
	return count
}

// duration checks a length of time.
func (nd *node) duration(what string, value float64) float64 {
	if !(value >= 0) {
		nd.refuse(what, value, "0 or more")
	}
	return value
}

// whole checks a count, which may be off by rounding.
func (nd *node) whole(what string, value, least float64) float64 {
	rounded := math.Round(value)
	if !(rounded >= least) || math.Abs(value-rounded) > 1e-9 {
		if least > 0 {
			nd.refuse(what, value, "a whole number, 1 or more")
		}
		nd.refuse(what, value, "a whole number, 0 or more")
	}
	return rounded
}

// count evaluates a number of tokens.
func (nd *node) count(what string, f func() float64, least float64) int {
	value := nd.whole(what, f(), least)
	if value > 1e15 {
		nd.refuse(what, value, "far fewer")
	}
	return int(value)
}

func (nd *node) refuse(what string, value float64, want string) {
	nd.sim.Failf("%s: %s is %.10g, and must be %s", nd, what, value, want)
}

func rankOr(rank *sim.Rank, usual sim.Rank) sim.Rank {
	if rank != nil {
		return *rank
	}
	return usual
}

// varies reports whether a formula is given and may change.
func varies(f sim.Formula) bool { return f.Eval != nil && !f.IsConst() }
