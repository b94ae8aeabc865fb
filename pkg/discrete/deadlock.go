package discrete

import (
	"math"
	"slices"
)

// detector finds circular waits. A token is stuck only if nothing that could still happen would let
// it move, so a wait that patience, a rising capacity or an unowned resource could end is no deadlock.
type detector struct {
	suspects []*Token // have begun to wait in this event
	tangled  bool     // some token has waited while holding a resource
	search   int64    // numbers the searches
	pass     int64    // and the passes of all searches
	freed    bool     // this pass has found something that can move
	frozen   bool     // take every capacity as it is now
	blind    bool     // never look, so that a test can see what would have followed
}

// A verdict is what a search knows of a token or a station.
type verdict struct {
	movableIn, seenIn int64
	cause             *Token // one that it waits for, and that is stuck
}

func (n *Network) suspectHolder(t *Token) {
	if len(t.more.holds)+len(t.more.members) > 0 && len(n.stocks) > 0 {
		n.tangled, n.suspects = true, append(n.suspects, t)
	}
}

func (n *Network) seekDeadlock() {
	if len(n.suspects) == 0 {
		return
	}
	n.search++
	for _, t := range n.suspects {
		if !n.blind && n.isStuck(t) {
			n.sim.Failf("deadlock: %s", cycleFrom(t))
		}
	}
	n.suspects = n.suspects[:0]
}

// seekLastDeadlock is for when nothing more can happen, so that no capacity will change.
func (n *Network) seekLastDeadlock() {
	if t := n.stuckAsThingsAre(); t != nil && !n.blind {
		n.sim.Failf("deadlock: %s", cycleFrom(t))
	}
}

func (n *Network) stuckAsThingsAre() *Token {
	n.frozen = true
	defer func() { n.frozen = false }()
	n.search++
	for _, nd := range n.nodes {
		if len(nd.held) > 0 && n.isStuck(nd.held[0]) {
			return nd.held[0]
		}
		if q := nd.queue; q != nil && q.line.count > 0 && n.isStuck(q.line.head().token) {
			return q.line.head().token
		}
	}
	return nil
}

// isStuck takes whatever it meets again as stuck, so it looks afresh until it learns nothing new.
func (n *Network) isStuck(t *Token) bool {
	for {
		n.pass++
		n.freed = false
		if n.canMove(t) {
			return false
		}
		if !n.freed {
			return true
		}
	}
}

// recall reports what is known of v in this pass, if anything is.
func (n *Network) recall(v *verdict) (movable, known bool) {
	movable = v.movableIn == n.search
	known = movable || v.seenIn == n.pass
	v.seenIn = n.pass
	return movable, known
}

func (n *Network) conclude(v *verdict, cause *Token) bool {
	if v.cause = cause; cause == nil {
		v.movableIn, n.freed = n.search, true
	}
	return cause == nil
}

// outermost returns the batch that a token travels in, or the token itself.
func (t *Token) outermost() *Token {
	for t.more != nil && t.more.carrier != nil {
		t = t.more.carrier
	}
	return t
}

func (n *Network) canMove(t *Token) bool {
	// Tokens that share servers stand still if blocked ones keep them all.
	if t.stage != queued && t.stage != blocked && (t.stage != inService || t.at.station.sharing == nil) {
		return true
	}
	v := &t.extras().verdict
	if movable, known := n.recall(v); known {
		return movable
	}
	if t.stage == blocked {
		return n.conclude(v, n.whoBlocks(t))
	}
	q := t.at.queue
	if !t.at.running || t.timer.Pending() || t.more.stop != nil || q.RenegeIf != nil && !t.victim && t.stage == queued {
		return n.conclude(v, nil)
	}
	return n.conclude(v, n.whoDelays(t, q))
}

// The functions that ask who keeps a token waiting return a stuck token, or nil if it may yet move.

func (n *Network) whoBlocks(t *Token) (cause *Token) {
	if !t.keeper().running {
		return nil
	}
	for _, q := range t.more.awaits.gates {
		if !q.at.running || varies(q.Room) && !n.frozen || !q.full() {
			return nil
		}
		if st := q.at.station; st != nil && st.comesRound(t) && (st.sharing != nil || float64(st.occupied) <= n.mostServers(st)) {
			return nil
		}
		if cause = n.whoFills(t, q); cause == nil {
			if cause = q.senders.head().token; cause == t || n.canMove(cause) {
				return nil
			}
		}
	}
	return cause
}

// whoFills is for a token that needs a place in a full queue.
func (n *Network) whoFills(t *Token, q *queue) *Token {
	if q.line.count > 0 && (q.Patience != nil || q.RenegeIf != nil || q.line.sorted && q.at.station == nil) {
		if slices.ContainsFunc(q.line.tokens(), n.canMove) {
			return nil
		}
	}
	if q.at.station != nil {
		return n.whoOccupies(q.at.station)
	}
	z := q.owner.(*seizer)
	if q.line.count == 0 {
		if t.more.askedAt != z.config {
			return nil
		}
		return n.whoDelays(t, q)
	}
	head := q.line.head().token
	mayPass := t.Priority > head.Priority || slices.ContainsFunc(z.links, (*link).overtakes)
	if n.canMove(head) || mayPass && (t.more.askedAt != z.config || n.whoDelays(t, q) == nil) {
		return nil
	}
	return head
}

// mostServers is how many a station may yet have.
func (n *Network) mostServers(st *station) float64 {
	switch {
	case n.frozen || !varies(st.servers):
		return st.capacity
	case st.ceiling == nil || st.sharing != nil: // more shared servers would also make more room
		return math.Inf(1)
	}
	return math.Ceil(st.ceiling())
}

// mostUnits is how many a resource may yet have, with slack.
func (n *Network) mostUnits(s *stock) float64 {
	switch {
	case n.frozen || s.watcher == nil:
		return s.most
	case s.Ceiling == nil:
		return math.Inf(1)
	}
	most := s.Ceiling()
	return most + slack(most)
}

func (n *Network) whoOccupies(st *station) *Token {
	if blocked := st.stats.Blocked.Get(); blocked == 0 || blocked < st.capacity {
		return nil
	} else if most := n.mostServers(st); most == 0 || blocked < most {
		return nil
	}
	if movable, known := n.recall(&st.verdict); !known {
		var cause *Token
		for _, t := range st.held {
			if t.more.berth == nil {
				continue
			}
			if cause = t; n.canMove(t) {
				cause = nil
				break
			}
		}
		n.conclude(&st.verdict, cause)
	} else if !movable { // it is being looked into
		return st.held[slices.IndexFunc(st.held, func(t *Token) bool { return t.more.berth != nil })]
	}
	return st.cause
}

// whoDelays is for a token that needs to start at a queue's node.
func (n *Network) whoDelays(t *Token, q *queue) (cause *Token) {
	if q.at.station != nil {
		return n.whoOccupies(q.at.station)
	}
	for _, l := range q.owner.(*seizer).links {
		spare := n.mostUnits(l.stock) - t.more.amount
		if l.stock.running && spare < 0 {
			continue // it will never do, but that is no circle
		}
		if cause = n.whoKeeps(l.stock, spare); cause == nil {
			cause = n.whoIsAhead(t, l)
		}
		if cause == nil {
			return nil
		}
	}
	return cause
}

// whoKeeps is for a request that fits if no more than spare units are in use.
func (n *Network) whoKeeps(s *stock, spare float64) (cause *Token) {
	if s.Unowned || !s.running {
		return nil
	}
	kept := s.usage.busy
	for _, h := range s.holders {
		if kept <= spare {
			return nil
		}
		if holder := h.token.outermost(); n.canMove(holder) {
			kept -= h.amount
		} else {
			cause = holder
		}
	}
	if kept <= spare {
		return nil
	}
	return cause
}

// whoIsAhead is for a request that could be met, but may not pass another.
func (n *Network) whoIsAhead(t *Token, l *link) *Token {
	if l.seizer.config.Claim != nil {
		return nil
	}
	mine := entry{priority: t.Priority, ticket: math.MaxInt64}
	if t.stage == queued {
		mine.ticket = t.ticket
	}
	if own := l.seizer.queue; own.line.count > 0 && !l.overtakes() && (own.Order != Shuffled || n.frozen) {
		if head := own.line.head().token; head != t && head.Priority >= t.Priority && !n.canMove(head) {
			return head
		}
	}
	if l.stock.Serve != nil {
		return nil
	}
	for _, other := range l.stock.active {
		// A queue that may close, or that may get another head, does not stand in the way for good.
		q := other.seizer.queue
		if other != l && !other.overtakes() && (n.frozen || q.Open.Eval == nil && q.Order == FIFO && q.Key == nil) && other.asking() {
			if head := q.line.head(); earlier(head, &mine) && !n.canMove(head.token) {
				return head.token
			}
		}
	}
	return nil
}
