package discrete

import (
	"math"

	"example.org/simpack/pkg/sim"
)

// Server is a node where tokens queue for service.
//
// The end of a service has five steps: calling Done, choosing the route, freeing the server, starting
// the next in line, and last the arrival at the next node.
type Server struct {
	Name string
	Do   func()
	To   Route
	// Servers is how many tokens it serves at once: 1 if not set. It may vary, and be 0 or +Inf.
	Servers sim.Formula
	// Ceiling is for Servers what a [Resource]'s is for its Capacity.
	Ceiling func() float64
	// A service ends after the time that Service gives or when Until fires, whichever is set and comes first.
	Service func() float64
	Until   Watch
	// Begin is called at a token's first start, before Service, and Done at the end.
	Begin, Done func()
	Queue       Queue
	// Rank, if set, replaces sim.RankDone for the end of a service.
	Rank  *sim.Rank
	Stats Stats

	station station
	queue   queue
}

func (s *Server) base() *node         { return &s.station.node }
func (s *Server) plan(from *node) way { return way{next: from.leadsTo(s.base())} }

func (s *Server) component(n *Network) sim.Component {
	st := &s.station
	st.bind(n, (*server)(st), s.Name, s.Do, s.To)
	st.prepare(&s.Stats, s.Rank, "the service time")
	st.service, st.until, st.begin, st.done, st.servers = s.Service, s.Until, s.Begin, s.Done, s.Servers
	if st.ceiling = s.Ceiling; st.servers.Eval == nil {
		st.servers = sim.Const(1)
	}
	s.queue.bind(&st.node, s.Queue, &s.Stats, (*server)(st))
	st.changing = varies(st.servers) || s.Queue.Open.Eval != nil
	if s.Queue.Order == Shared {
		st.sharing = newSharing(st)
	}
	q := &s.queue
	q.simple = q.plain && !st.changing && q.Room.Eval == nil && q.BalkIf == nil && q.Preempt == NoPreemption
	st.attentive = st.attentive || q.BalkIf != nil
	return st
}

// Delay is a node that keeps any number of tokens for a time.
type Delay struct {
	Name string
	Do   func()
	To   Route
	// A token stays for the time that Duration gives or until Until fires, whichever is set and comes first.
	Duration func() float64
	Until    Watch
	// Done is called at the end of the stay.
	Done func()
	// Rank, if set, replaces sim.RankDone.
	Rank  *sim.Rank
	Stats Stats

	station station
}

func (d *Delay) base() *node         { return &d.station.node }
func (d *Delay) plan(from *node) way { return way{next: from.leadsTo(d.base())} }

func (d *Delay) component(n *Network) sim.Component {
	st := &d.station
	st.bind(n, (*delay)(st), d.Name, d.Do, d.To)
	st.prepare(&d.Stats, d.Rank, "the duration")
	st.service, st.until, st.done, st.servers = d.Duration, d.Until, d.Done, sim.Const(math.Inf(1))
	return st
}

// delay is a station with no queue.
type delay station

func (d *delay) accept(t *Token) *node {
	st := (*station)(d)
	t.arrived = st.sim.Now()
	st.stats.Arrived.Add(1)
	st.arrive(t)
	st.start(t)
	if t.more != nil {
		st.net.exposeHolds(t)
	}
	return nil
}

// server is a station with a queue.
type server station

func (s *server) wire() {
	s.node.wire()
	s.queue.wire()
}

func (s *server) accept(t *Token) *node {
	st, q := (*station)(s), s.queue
	if st.changing {
		s.review() // those who wait go first, if this very event has opened the way
	}
	t.arrived = st.sim.Now()
	st.stats.Arrived.Add(1)
	st.arrive(t)
	switch {
	case !q.simple:
		return s.screen(t)
	case st.occupied < st.limit && q.line.count == 0:
		st.start(t)
	case t.more != nil || t.Priority != 0:
		q.insert(t)
		q.show()
		q.wait(t)
	default:
		t.stage, t.ticket = queued, st.net.ticket()
		q.line.push(entry{ticket: t.ticket, token: t})
		q.growth.see(q.line.count, t.arrived)
		st.stats.Waiting.Set(float64(q.line.count))
	}
	return nil
}

// screen applies the rules of the queue to a token that has arrived.
func (s *server) screen(t *Token) *node {
	st, q := (*station)(s), s.queue
	if q.BalkIf != nil && q.BalkIf() {
		return q.balk(t)
	}
	if st.changing {
		st.readCapacity()
	}
	limited := q.Room.Eval != nil && !q.Block
	if q.line.count == 0 && st.occupied < st.limit && q.isOpen() && (st.sharing == nil || !limited || !q.full()) {
		s.admit(t)
		return nil
	}
	if limited && q.full() && !s.wouldPreempt(t) {
		return q.balk(t)
	}
	q.insert(t)
	if q.Preempt != NoPreemption || st.changing {
		s.review()
	}
	if t.stage == queued {
		q.show()
		q.wait(t)
		if st.sharing != nil {
			st.show()
		}
	}
	return nil
}

func (s *server) seat(t *Token) { s.queue.insert(t) }

func (s *server) review() {
	st, q := (*station)(s), s.queue
	for {
		if st.changing {
			st.show()
			st.readCapacity()
			s.shrink()
		}
		if q.line.count == 0 {
			break
		}
		var victim *Token
		if st.occupied >= st.limit {
			if victim = s.victimFor(q.line.head().priority); victim == nil {
				break
			}
		}
		if !q.isOpen() {
			break
		}
		t := q.line.pop()
		if victim != nil {
			s.preempt(victim)
		}
		q.endWait(t)
		q.show()
		s.admit(t)
	}
	st.show()
	q.offerRoom()
}

func (s *server) wouldStart(t *Token) bool {
	st, q := (*station)(s), s.queue
	if st.changing {
		st.readCapacity()
	}
	if st.comesRound(t) {
		return (st.sharing != nil || st.occupied <= st.limit) && q.isOpen()
	}
	return st.sharing == nil && q.line.count == 0 && st.occupied < st.limit && q.isOpen() || s.wouldPreempt(t)
}
