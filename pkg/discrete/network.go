package discrete

import (
	"example.org/simpack/internal/bridge"
	"example.org/simpack/pkg/sim"
	"example.org/simpack/pkg/stats"
)

// Network is all the nodes and resources of one run, in whatever scopes they are.
//
// Nodes are plain structs: allocate them, set their fields, and pass them to Add. A function in a
// node's field finds the token that it is about with [Network.Token]. Variables in a node are only
// to be read, watched or tracked. A tally is kept only if its field is set.
type Network struct {
	// Attributes is the length of each token's Attributes.
	Attributes int
	// MaxTokens is the number of tokens alive past which the run fails; 0 is no limit.
	MaxTokens int

	// Entered + Copied = Left + Lost + Discarded + Merged + Population at all times, so at a
	// warm-up Entered restarts at Population. A batch counts as its members.
	Entered, Copied, Left, Lost, Discarded, Merged, Population sim.Var
	// Time gets the age of each token that leaves.
	Time *stats.Tally

	sim     *sim.Sim
	current *Token
	nodes   []*node
	stocks  []*stock
	exit    node // where a token goes when it has no route
	loss    node // and when it is refused or gives up
	wired   bool
	joins   bool // some node is a Join, so splits must be remembered
	tickets int64
	hooking bool // a Watch is being started

	agenda
	tokenStore
	detector
	drainage
	berths   spares[berth]
	holds    spares[hold]
	families spares[family]
}

// Member is a [Node] or a [*Resource].
type Member interface {
	component(*Network) sim.Component
}

// NewNetwork returns an empty network in the run.
func NewNetwork(s *sim.Sim) *Network {
	n := &Network{sim: s}
	n.exit = node{net: n, running: true, kind: (*wayOut)(n)}
	n.loss = node{net: n, running: true, kind: (*wayLost)(n)}
	// Early in Prepare, so that initial tokens are in service before conditions are first looked at.
	n.starter = s.Root().Watch("network", sim.Prepare, sim.Formula{}, n.work)
	n.starter.Rank = sim.RankDone
	n.starter.Start()
	s.Root().Add(&totals{net: n})
	bridge.Open(s).Crowd(func() float64 { return float64(n.alive) })
	bridge.Open(s).AtRest(n.seekLastDeadlock)
	return n
}

// Add puts nodes and resources in a scope, with which they start, stop and resume. Their fields
// must be set by now, but the nodes that those name may be added later, before the run starts.
func (n *Network) Add(scope *sim.Scope, members ...Member) {
	for _, m := range members {
		scope.Add(m.component(n))
	}
}

// Token returns the token for which a node is calling a function. It must not be kept, since tokens
// are used again.
func (n *Network) Token() *Token { return n.current }

// ticket returns a number greater than any before.
func (n *Network) ticket() int64 {
	n.tickets++
	return n.tickets
}

// wire joins the nodes up, once all have been added.
func (n *Network) wire() {
	if n.wired {
		return
	}
	n.wired = true
	for i := 0; i < len(n.nodes); i++ { // routes add nodes of their own
		n.nodes[i].kind.wire()
	}
	n.markBlockable()
}

// totals is the network's own part in the run.
type totals struct{ net *Network }

func (*totals) Init(*sim.Scope) {}
func (c *totals) Reset()        { c.net.wire() }
func (*totals) Start()          {}
func (*totals) Stop()           {}

func (c *totals) ClearStats() {
	n := c.net
	zero(&n.Copied, &n.Left, &n.Lost, &n.Discarded, &n.Merged)
	n.Entered.Set(n.Population.Get())
	forget(n.Time)
}

func zero(counts ...*sim.Var) {
	for _, count := range counts {
		count.Set(0)
	}
}

func forget(tallies ...*stats.Tally) {
	for _, tally := range tallies {
		if tally != nil {
			tally.Reset()
		}
	}
}

func observe(tally *stats.Tally, x float64) {
	if tally != nil {
		tally.Add(x)
	}
}

// spares keeps values for use again.
type spares[T any] []*T

func (s *spares[T]) get() *T {
	last := len(*s) - 1
	if last < 0 {
		return new(T)
	}
	x := (*s)[last]
	*s = (*s)[:last]
	return x
}

func (s *spares[T]) put(x *T) { *s = append(*s, x) }
