package discrete

import (
	"example.org/simpack/internal/decimal"
	"example.org/simpack/pkg/sim"
)

// Batch is a node that gathers tokens into one, which has the exported fields of its first member.
// Other nodes count a batch as one token.
type Batch struct {
	Name string
	Do   func()
	To   Route
	// Size is how many make a batch, and Timeout, if set, how long a short one waits. Both are read
	// as the first member arrives.
	Size, Timeout func() float64
	// Rank, if set, replaces sim.RankTimeout.
	Rank *sim.Rank
	// Count counts the batches made.
	Count, Waiting sim.Var

	batcher batcher
}

func (b *Batch) base() *node         { return &b.batcher.node }
func (b *Batch) plan(from *node) way { return way{next: from.leadsTo(b.base())} }

func (b *Batch) component(n *Network) sim.Component {
	bt := &b.batcher
	bt.bind(n, bt, b.Name, b.Do, b.To)
	bt.config, bt.passed, bt.gathered = b, &b.Count, &b.Waiting
	bt.timer = sim.Timer{Handler: bt, Rank: rankOr(b.Rank, sim.RankTimeout)}
	return bt
}

type batcher struct {
	counter
	config  *Batch
	waiting []*Token
	size    float64
	timer   sim.Timer
}

func (b *batcher) wire() {
	if b.config.Size == nil {
		b.sim.Failf("%s: a batch needs a Size", b)
	}
	b.node.wire()
}

func (b *batcher) accept(t *Token) *node {
	s := b.net.sim
	b.arrive(t)
	if len(b.waiting) == 0 {
		b.size = b.whole("the size", b.config.Size(), 1)
		if b.config.Timeout != nil {
			s.Schedule(&b.timer, decimal.AddToClock(s.Now(), b.duration("the timeout", b.config.Timeout())))
		}
	}
	t.stage, b.waiting = gathered, append(b.waiting, t)
	if float64(len(b.waiting)) >= b.size {
		b.dispatch()
	}
	b.gathered.Set(float64(len(b.waiting)))
	return nil
}

func (b *batcher) Fire() {
	b.dispatch()
	b.gathered.Set(0)
	b.net.flush()
}

func (b *batcher) dispatch() {
	const deepest = 1000
	n := b.net
	n.sim.Cancel(&b.timer)
	carrier := n.likeness(b.waiting[0])
	for _, t := range b.waiting {
		carrier.pack(t)
	}
	if carrier.more.depth > deepest {
		n.sim.Failf("%s: batches are nested more than %d deep; an unbatch node may be missing", b, deepest)
	}
	b.waiting = b.waiting[:0]
	b.passed.Add(1)
	n.sendLater(carrier, nil)
}

func (t *Token) pack(member *Token) {
	x := t.extras()
	member.stage, member.extras().carrier = gathered, t
	x.members, x.depth = append(x.members, member), max(x.depth, member.more.depth+1)
}

func (b *batcher) Start() {
	b.node.Start()
	b.sim.Resume(&b.timer)
}

func (b *batcher) Stop() {
	b.node.Stop()
	b.sim.Pause(&b.timer)
}

func (b *batcher) Reset() {
	b.node.Reset()
	b.sim.Cancel(&b.timer)
	for _, t := range b.waiting {
		b.net.discard(t)
	}
	b.waiting = b.waiting[:0]
	b.gathered.Set(0)
}

// Unbatch is a node that turns a batch back into its members, the first of which takes over what
// the batch holds. Any other token passes at once.
type Unbatch struct {
	Name string
	Do   func()
	To   Route
	// Count counts the tokens that arrive.
	Count sim.Var

	unbatcher unbatcher
}

func (u *Unbatch) base() *node         { return &u.unbatcher.node }
func (u *Unbatch) plan(from *node) way { return way{next: from.leadsTo(u.base())} }

func (u *Unbatch) component(n *Network) sim.Component {
	u.unbatcher.bind(n, &u.unbatcher, u.Name, u.Do, u.To)
	u.unbatcher.through, u.unbatcher.passed = true, &u.Count
	return &u.unbatcher
}

type unbatcher struct{ counter }

func (u *unbatcher) accept(t *Token) *node {
	n := u.net
	u.passed.Add(1)
	u.arrive(t)
	members := t.members()
	if len(members) == 0 {
		return u.onward(t)
	}
	for _, member := range members {
		member.at, member.more.carrier = &u.node, nil
		shareBerth(t, member)
		n.sendLater(member, nil)
	}
	if t.tied {
		n.untie(t)
	}
	t.passHolds(members[0])
	n.leaveFamily(t, true)
	t.more.members, t.more.depth, t.more.askedAt = members[:0], 0, nil
	n.recycle(t)
	return nil
}
