package discrete

import (
	"cmp"
	"fmt"
	"slices"

	"example.org/simpack/pkg/sim"
)

// Token is what moves through a network.
type Token struct {
	// What every service touches comes first, to share cache lines.
	timer   sim.Timer // the end of its service, or of its patience
	at      *node
	slot    int32 // its place in the tokenSet that has it
	stage   stage
	tied    bool // it keeps a berth or owes a release until a queue takes it
	resumed bool // its service has been interrupted
	victim  bool // it waits to go on with a service
	ticket  int64
	arrived float64
	began   float64 // the start of this spell of service
	work    float64 // the service time drawn
	more    *extras

	// ID numbers tokens from 1 as they enter. A copy has that of its original.
	ID int64
	// Born is when it entered.
	Born float64
	// Priority orders it in queues; higher goes first.
	Priority float64
	// Attributes are the model's own, all 0 at first.
	Attributes []float64
}

type stage uint8

const (
	moving stage = iota
	queued
	inService
	blocked
	gathered // it waits at a join or a batch node, or is inside a batch
)

// extras are what few tokens need. They stay with a token when it is used again.
type extras struct {
	left, spent float64 // of a service that has been interrupted
	mode        Preemption
	fire, stop  func() // of the Watch that is on it
	tier        *tier  // where it shares the servers

	berth  *berth
	owed   []debt
	awaits *node // where it is blocked from going
	place  int64 // its ticket among the blocked

	holds   []*hold
	amount  float64 // what it asks for
	askedAt *Seize  // where amount has been worked out ahead of its arrival
	home    *station
	epoch   int // of home, when it was taken from there

	family   *family
	original bool // it is the one that its family was copied from
	members  []*Token
	carrier  *Token
	depth    int // of batches inside it

	verdict
}

func (t *Token) extras() *extras {
	if t.more == nil {
		t.more = new(extras)
	}
	return t.more
}

func (t *Token) members() []*Token {
	if t.more == nil {
		return nil
	}
	return t.more.members
}

// String names the token by its ID.
func (t *Token) String() string {
	if count := len(t.members()); count > 0 {
		return fmt.Sprintf("batch %d (of %d)", t.ID, count)
	}
	return fmt.Sprintf("token %d", t.ID)
}

// tokenTimer is a token as the handler of its timer.
type tokenTimer Token

func (h *tokenTimer) Fire() {
	t := (*Token)(h)
	n := t.at.net
	if t.stage == inService {
		t.at.station.finish(t)
	} else {
		t.at.queue.renege(t)
	}
	n.flush()
}

func (h *tokenTimer) String() string {
	t := (*Token)(h)
	if t.stage == inService {
		return fmt.Sprintf("%s: %s is done", t.at, t)
	}
	return fmt.Sprintf("%s: %s gives up", t.at, t)
}

// Watch follows a condition on one token. It calls fire when the condition holds, which may be at
// once. The node calls stop, if it is not nil, as soon as the token is no longer in the state that
// was watched, also when it has fired or is suspended.
type Watch func(token *Token, fire func()) (stop func())

func (n *Network) watch(t *Token, w Watch, rank sim.Rank) {
	x := t.extras()
	if x.fire == nil {
		x.fire = n.firing(t)
	}
	t.timer.Rank = rank
	n.current, n.hooking = t, true
	x.stop = w(t, x.fire)
	n.hooking = false
}

func (n *Network) firing(t *Token) func() {
	return func() {
		if n.hooking {
			n.sim.Schedule(&t.timer, n.sim.Now())
			return
		}
		n.sim.Cancel(&t.timer)
		if n.sim.Trace != nil {
			n.sim.Trace(t.timer.Handler.String())
		}
		t.timer.Handler.Fire()
	}
}

func (t *Token) unwatch() {
	if x := t.more; x != nil && x.stop != nil {
		stop := x.stop
		x.stop = nil
		stop()
	}
}

// tokenSet has tokens in no order, and adds and removes them in constant time.
type tokenSet []*Token

func (s *tokenSet) add(t *Token) {
	if t.slot = int32(len(*s)); len(*s) == cap(*s) {
		*s = doubled(*s)
	}
	*s = append(*s, t)
}

func (s *tokenSet) remove(t *Token) {
	last := len(*s) - 1
	moved := (*s)[last]
	(*s)[t.slot], moved.slot = moved, t.slot
	*s = (*s)[:last]
}

// inOrder sorts the set by ticket, and returns it.
func (s tokenSet) inOrder() []*Token {
	slices.SortFunc(s, func(a, b *Token) int { return cmp.Compare(a.ticket, b.ticket) })
	for i, t := range s {
		t.slot = int32(i)
	}
	return s
}
