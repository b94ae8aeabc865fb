package discrete

import (
	"math"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/internal/decimal"
	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
)

// Order says who is next among tokens of equal priority.
type Order uint8

// The orders.
const (
	FIFO Order = iota
	LIFO
	Shuffled // at random
	Shared   // all at once, sharing the servers equally; for a Server only
)

// Preemption says what becomes of the work done on a token that is interrupted.
type Preemption uint8

// The kinds of preemption.
const (
	NoPreemption Preemption = iota
	Resume                  // it later needs the time that was left
	Restart                 // it needs the same whole time again
	Resample                // it needs a new time
)

// Queue holds the rules by which tokens wait at a [Server] or [Seize]. The zero value is first in,
// first out, with no limit.
type Queue struct {
	Order Order
	// Key, if set, puts the token with the lowest value first. It is read on arrival.
	Key func() float64
	// Stream is for Shuffled.
	Stream *random.Stream

	// Room is how many may wait. A token that finds none is refused, unless Block is set: then it
	// stays where it is, and keeps the server that it has left, until there is room.
	Room  sim.Formula
	Block bool
	// BalkIf refuses a token on arrival. Refused tokens go to BalkTo, or are lost.
	BalkIf func() bool
	BalkTo Node
	// A token that has not started gives up when Patience runs out or RenegeIf fires. It goes to
	// RenegeTo, or is lost.
	Patience func() float64
	RenegeIf Watch
	RenegeTo Node

	// Preempt lets a token of strictly higher priority interrupt another. Of those with the lowest
	// priority it takes the last to start, which then waits at the head of its equals.
	Preempt Preemption
	// Open, if set, must hold for a token to start.
	Open sim.Formula
	// Shrink interrupts tokens when the capacity falls below what is in use; otherwise they finish.
	Shrink bool
	// Initial is how many tokens are there at a fresh start.
	Initial func() float64
}

// queueOwner is the node that a queue's tokens wait for.
type queueOwner interface {
	// review starts what can start, after a change.
	review()
	// wouldStart reports whether a token would start if it came now.
	wouldStart(*Token) bool
	// seat puts an initial token in the line.
	seat(*Token)
}

// queue is the part of a node that waits.
type queue struct {
	line    line
	senders line // the tokens that are blocked from entering
	room    float64
	at      *node
	stats   *Stats
	plain   bool // it is first in, first out, and nobody gives up
	simple  bool // and its server is fixed, always open, and takes all comers in turn
	Queue

	owner            queueOwner
	rank             sim.Rank
	balkTo, renegeTo *node
	watchers         []*sim.Watcher
	reviewing        task
	pulling          task
	fresh            bool
	growth           growth
	sizes            *sizes // if requests overtake, in an order that is not random
}

func (q *queue) bind(at *node, rules Queue, stats *Stats, owner queueOwner) {
	q.at, q.Queue, q.stats, q.owner = at, rules, stats, owner
	q.room, q.rank, q.line.sorted = math.Inf(1), sim.RankTimeout, rules.Order == Shuffled
	q.plain = q.Order == FIFO && q.Key == nil && q.Patience == nil && q.RenegeIf == nil
	q.reviewing.run, q.pulling.run = q.review, q.pull
	at.queue, at.gates, at.blocks = q, []*queue{q}, rules.Block && rules.Room.Eval != nil
}

// follow has the queue reviewed when a formula changes.
func (q *queue) follow(formulas ...sim.Formula) {
	for _, f := range formulas {
		if varies(f) {
			w := q.at.scope.Watch(q.at.name, sim.Act, f, func() {
				q.review()
				q.at.net.flush()
			})
			q.watchers = append(q.watchers, w)
			bridge.Open(q.at.sim).Excuse(w, q.isDeserted)
		}
	}
}

// isDeserted reports whether nothing would come of a change in the queue's rules.
func (q *queue) isDeserted() bool {
	return q.at.census()+q.senders.count == 0 && !bridge.Open(q.at.sim).Heeded(&q.stats.Capacity)
}

func (q *queue) wire() {
	if q.Order == Shuffled && q.Stream == nil {
		q.at.sim.Failf("%s: the order Shuffled needs a Stream", q.at)
	}
	q.balkTo, q.renegeTo = &q.at.net.loss, &q.at.net.loss
	if q.BalkTo != nil {
		q.balkTo = q.BalkTo.base()
	}
	if q.RenegeTo != nil {
		q.renegeTo = q.RenegeTo.base()
	}
}

func (q *queue) review() {
	if q.at.running {
		q.readRoom()
		q.owner.review()
	}
}

func (q *queue) readRoom() {
	if q.Room.Eval != nil {
		q.room = q.at.whole("the room", q.Room.Eval(), 0)
	}
}

func (q *queue) isOpen() bool { return q.Open.Eval == nil || q.Open.Eval() != 0 }

// full reports whether there is no place to wait.
func (q *queue) full() bool {
	if varies(q.Room) {
		q.readRoom()
	}
	if st := q.at.station; st != nil && st.sharing != nil {
		return float64(q.line.count+st.occupied) >= q.room+st.capacity
	}
	return float64(q.line.count) >= q.room
}

// insert gives a token that has just come its place in the line.
func (q *queue) insert(t *Token) {
	t.stage, t.ticket = queued, q.at.net.ticket()
	e := entry{priority: t.Priority, ticket: t.ticket, token: t}
	if e.priority != e.priority {
		q.at.refuse("the priority of "+t.String(), e.priority, "a number")
	}
	if q.plain {
		q.push(e)
		return
	}
	if q.Key != nil {
		q.at.net.current = t
		if e.key = max(q.Key(), -math.MaxFloat64); e.key != e.key {
			q.at.refuse("the value to order by", e.key, "a number")
		}
	} else if q.Order == LIFO {
		e.key = -float64(t.ticket)
	}
	if q.Order == Shuffled {
		e.key = 0
		q.line.shuffleIn(e, q.Stream)
	} else {
		q.push(e)
	}
}

func (q *queue) push(e entry) {
	if q.line.push(e); q.sizes != nil {
		q.sizes.add(e)
	}
}

// insertVictim puts an interrupted token ahead of its equals.
func (q *queue) insertVictim(t *Token) {
	t.stage, t.victim, t.at, t.ticket = queued, true, q.at, -q.at.net.ticket()
	q.push(entry{t.Priority, math.Inf(-1), t.ticket, t})
	q.at.net.suspectHolder(t)
}

// wait starts the clocks of a token that is in the line and could not start.
func (q *queue) wait(t *Token) {
	n := q.at.net
	if t.more != nil {
		n.suspectHolder(t)
	}
	if q.Patience != nil {
		n.current, t.timer.Rank = t, q.rank
		n.sim.Schedule(&t.timer, decimal.AddToClock(n.sim.Now(), q.at.duration("the patience", q.Patience())))
	}
	if q.RenegeIf != nil {
		n.watch(t, q.RenegeIf, q.rank)
	}
}

// endWait stops the clocks of a token that has left the line.
func (q *queue) endWait(t *Token) {
	if !q.plain {
		q.at.sim.Cancel(&t.timer)
		t.unwatch()
	}
}

// remove takes a token out of the line, from any place.
func (q *queue) remove(t *Token) {
	t.stage, t.ticket = moving, 0
	if q.line.dropped(); q.sizes != nil {
		q.sizes.dropped(t, q.line.count)
	}
	q.endWait(t)
	if z, ok := q.owner.(*seizer); ok && z.links[0].stock.merged != nil {
		z.links[0].stock.merged.dropped()
	}
}

func (q *queue) show() {
	count := q.line.count
	if q.Order != Shared { // which counts for itself
		q.growth.see(count, q.at.sim.Now())
		q.stats.Waiting.Set(float64(count))
	}
}

func (q *queue) balk(t *Token) *node {
	q.stats.Balked.Add(1)
	q.at.net.note(q.at, t, "is refused")
	return q.balkTo
}

func (q *queue) renege(t *Token) {
	q.remove(t)
	q.stats.Reneged.Add(1)
	q.show()
	q.owner.review()
	q.at.net.send(t, q.renegeTo)
}

func (q *queue) start() {
	n := q.at.net
	for _, w := range q.watchers {
		w.Start()
	}
	for _, t := range q.line.tokens() {
		if !t.victim {
			n.sim.Resume(&t.timer)
			if q.RenegeIf != nil {
				n.watch(t, q.RenegeIf, q.rank)
			}
		}
	}
	if q.fresh && q.Initial != nil {
		for range q.at.count("the initial number of tokens", q.Initial, 0) {
			t := n.create(q.at)
			t.arrived = n.sim.Now()
			q.stats.Arrived.Add(1)
			q.at.arrive(t)
			q.owner.seat(t)
			q.wait(t)
		}
		q.show()
	}
	q.fresh = false
	n.soon(&q.reviewing)
}

func (q *queue) stop() {
	for _, w := range q.watchers {
		w.Stop()
	}
	if !q.plain {
		for _, t := range q.line.tokens() {
			q.at.sim.Pause(&t.timer)
			t.unwatch()
		}
	}
}

func (q *queue) reset() {
	for q.line.count > 0 {
		q.at.net.discard(q.line.pop())
	}
	if q.fresh = true; q.sizes != nil {
		*q.sizes = sizes{}
	}
	q.show()
}
