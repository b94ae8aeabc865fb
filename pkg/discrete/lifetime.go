package discrete

import (
	"example.org/simpack/internal/cache"
	"example.org/simpack/pkg/sim"
)

// tokenStore hands out tokens, so that a steady state allocates nothing.
type tokenStore struct {
	unused     []*Token
	slab       []Token
	attributes []float64
	alive      int
	lastID     int64
}

// blank returns a token whose exported fields are for the caller to set.
func (n *Network) blank(at *node) *Token {
	if n.alive++; n.alive > n.MaxTokens && n.MaxTokens > 0 {
		n.failCrowded(at)
	}
	last := len(n.unused) - 1
	if last < 0 {
		return n.carve(at)
	}
	t := n.unused[last]
	n.unused = n.unused[:last]
	t.at = at
	return t
}

func (n *Network) carve(at *node) *Token {
	if len(n.slab) == 0 {
		count := min(n.alive+3, 1<<18)
		n.slab, n.attributes = make([]Token, count), make([]float64, count*n.Attributes)
		cache.Widen(n.slab)
	}
	t := &n.slab[0]
	t.Attributes = n.attributes[:n.Attributes:n.Attributes]
	n.slab, n.attributes = n.slab[1:], n.attributes[n.Attributes:]
	t.timer.Handler, t.at = (*tokenTimer)(t), at
	return t
}

func (n *Network) failCrowded(at *node) {
	fullest := at
	for _, nd := range n.nodes {
		if nd.census() > fullest.census() {
			fullest = nd
		}
	}
	if fullest.census() == 0 {
		n.sim.Failf("%s takes the tokens alive past the limit of %d", at, n.MaxTokens)
	}
	n.sim.Failf("%s takes the tokens alive past the limit of %d; %d of them are at %s", at, n.MaxTokens, fullest.census(), fullest)
}

// create makes a token that enters the network.
func (n *Network) create(at *node) *Token {
	var t *Token
	if last := len(n.unused) - 1; last >= 0 { // which was once alive, so the limit allows it
		t, n.unused = n.unused[last], n.unused[:last]
		t.at = at
		n.alive++
	} else {
		t = n.blank(at)
	}
	n.lastID++
	t.ID, t.Born, t.Priority = n.lastID, n.sim.Now(), 0
	if n.Attributes > 0 {
		clear(t.Attributes)
	}
	n.Entered.Add(1)
	n.Population.Add(1)
	return t
}

// likeness makes a token, not yet counted, with the exported fields of another.
func (n *Network) likeness(of *Token) *Token {
	t := n.blank(of.at)
	t.ID, t.Born, t.Priority = of.ID, of.Born, of.Priority
	copy(t.Attributes, of.Attributes)
	return t
}

func (n *Network) recycle(t *Token) {
	n.alive--
	t.stage = moving
	n.unused = append(n.unused, t)
}

// remove takes a token out of the network, and counts it under its fate.
func (n *Network) remove(t *Token, fate *sim.Var) {
	switch {
	case t.more != nil && n.dismantle(t, fate):
		n.recycle(t)
	case fate == &n.Left:
		n.depart(t)
	default:
		fate.Add(1)
		n.Population.Add(-1)
		n.recycle(t)
	}
}

// depart is remove for a single token that leaves, and is part of nothing.
func (n *Network) depart(t *Token) {
	n.recycle(t)
	observe(n.Time, n.sim.Now()-t.Born)
	n.Left.Add(1)
	n.Population.Add(-1)
}

// dismantle undoes all that a token is part of, and reports whether it was a batch.
func (n *Network) dismantle(t *Token, fate *sim.Var) bool {
	x := t.more
	n.abandonHolds(t, fate)
	n.leaveFamily(t, fate != &n.Discarded)
	for _, member := range x.members {
		member.at = t.at
		n.remove(member, fate)
	}
	wasBatch := len(x.members) > 0
	x.members, x.carrier, x.depth, x.askedAt, x.home = x.members[:0], nil, 0, nil, nil
	return wasBatch
}

// discard drops a token at a fresh start. The caller takes it out of its line or set.
func (n *Network) discard(t *Token) {
	n.sim.Cancel(&t.timer)
	if t.tied {
		t.more.owed = t.more.owed[:0]
		n.leaveBerth(t)
	}
	t.ticket, t.tied, t.resumed, t.victim = 0, false, false, false
	n.remove(t, &n.Discarded)
}

// wayOut and wayLost are the network as the kind of its two nodes that end a token's journey.
type (
	wayOut  Network
	wayLost Network
)

func (*wayOut) wire()  {}
func (*wayLost) wire() {}

func (w *wayOut) accept(t *Token) *node {
	n := (*Network)(w)
	n.note(t.at, t, "leaves the network")
	n.remove(t, &n.Left)
	return nil
}

func (w *wayLost) accept(t *Token) *node {
	n := (*Network)(w)
	n.note(t.at, t, "is lost")
	n.remove(t, &n.Lost)
	return nil
}
