package discrete

import "example.org/simpack/pkg/sim"

type drainage struct {
	sources  []*source
	draining bool
	fewest   float64 // the lowest population while draining
	fewestAt float64
	stalled  int // instants since then
	witness  int // the node that last had a token which could move
}

// Drain stops the sources, and ends the run when the network is empty. It is made to be a run's
// Drain. Tokens that wait only for a batch to fill or a join to complete are left, with a warning,
// and the run fails if the network goes on for very long without getting emptier.
func (n *Network) Drain() {
	if n.draining {
		return
	}
	n.draining, n.fewest, n.fewestAt = true, n.Population.Get(), n.sim.Now()
	for _, s := range n.sources {
		s.silence()
	}
	// Polling the clock looks at every instant, and following the tokens looks again within one.
	w := n.sim.Root().Watch("drain", sim.Rest, sim.Formula{Eval: n.sim.Now}, n.checkDrained)
	w.Follow(&n.Population)
	for _, nd := range n.nodes {
		if nd.gathered != nil {
			w.Follow(nd.gathered)
		}
	}
	w.Start()
	w.Wake()
}

func (n *Network) checkDrained() {
	const patience = 2_000_000 // instants
	s, population := n.sim, n.Population.Get()
	if population < n.fewest {
		n.fewest, n.fewestAt, n.stalled = population, s.Now(), 0
	}
	n.stalled++
	switch {
	case population == 0:
		s.End(sim.Drained)
	case n.onlyGathering():
		s.Warnf("the network did not drain: %s", n.whereabouts())
		s.End(sim.Drained)
	case float64(n.stalled) > patience+float64(100*population) && s.Now()-n.fewestAt > s.Until-s.Start:
		s.Failf("the network does not drain: it has got no emptier since time %.10g; %s", n.fewestAt, n.whereabouts())
	}
}

// onlyGathering reports whether every token waits for others that will not come.
func (n *Network) onlyGathering() bool {
	for range n.nodes {
		nd := n.nodes[n.witness]
		b, ok := nd.kind.(*batcher)
		gathers := nd.gathered != nil && len(nd.held) == 0 && (!ok || b.config.Timeout == nil)
		if !gathers && nd.census() > 0 {
			return false
		}
		n.witness = (n.witness + 1) % len(n.nodes)
	}
	return true
}
