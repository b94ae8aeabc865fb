package discrete

import (
	"math"
	"slices"

	"example.org/simpack/internal/decimal"
	"example.org/simpack/pkg/sim"
)

// sharing is processor sharing. The servers go to the tokens of the highest priority, in equal
// shares of at most one server each, and what is left goes to the next priority.
type sharing struct {
	station *station
	tiers   []*tier // highest first
	unused  spares[tier]
	timer   sim.Timer
	next    *Token // whom the timer is for
	since   float64
}

// A tier is the tokens of one priority. Its clock counts the work that each has had, so that a
// change of pace touches none of them.
type tier struct {
	priority    float64
	clock, pace float64
	line        line // by the clock's reading at which each is done
}

func newSharing(st *station) *sharing {
	s := &sharing{station: st}
	s.timer = sim.Timer{Handler: s, Rank: st.rank}
	return s
}

func (s *sharing) String() string { return s.next.timer.Handler.String() }

func (s *sharing) Fire() {
	s.advance()
	tr := s.next.more.tier
	tr.clock = max(tr.clock, tr.line.head().key) // so that equals end together despite rounding
	s.next.timer.Handler.Fire()
}

func (s *sharing) advance() {
	now := s.station.sim.Now()
	for _, tr := range s.tiers {
		if tr.pace == 0 {
			break
		}
		tr.clock += float64(tr.pace * (now - s.since))
	}
	s.since = now
}

func (s *sharing) tierOf(priority float64) *tier {
	i := slices.IndexFunc(s.tiers, func(tr *tier) bool { return tr.priority <= priority })
	if i < 0 {
		i = len(s.tiers)
	} else if s.tiers[i].priority == priority {
		return s.tiers[i]
	}
	tr := s.unused.get()
	tr.priority, tr.clock, tr.pace = priority, 0, 0
	s.tiers = slices.Insert(s.tiers, i, tr)
	return tr
}

func (s *sharing) add(t *Token, work float64) {
	if t.Priority != t.Priority {
		s.station.refuse("the priority of "+t.String(), t.Priority, "a number")
	}
	s.advance()
	t.extras().tier = s.tierOf(t.Priority)
	tr := t.more.tier
	tr.line.push(entry{key: tr.clock + work, ticket: t.ticket, token: t})
	s.rebalance()
}

func (s *sharing) remove(t *Token) {
	s.advance()
	tr := t.more.tier
	t.ticket = 0
	if tr.line.dropped(); tr.line.count == 0 {
		i := slices.Index(s.tiers, tr)
		s.tiers = slices.Delete(s.tiers, i, i+1)
		s.unused.put(tr)
	}
}

// rebalance shares the servers out afresh, and finds who will be done first.
func (s *sharing) rebalance() {
	st := s.station
	present := float64(len(st.serving))
	free := max(st.capacity-float64(st.occupied-len(st.serving)), 0)
	busy := min(present, free)
	st.stats.usage.setBusy(busy)
	st.stats.Busy.Set(busy)
	st.stats.Waiting.Set(present - busy + float64(st.queue.line.count))
	st.queue.growth.see(int(st.stats.Waiting.Get()), st.sim.Now())
	if !st.running {
		return
	}
	s.advance()
	soonest := math.Inf(1)
	for _, tr := range s.tiers {
		count := float64(tr.line.count)
		tr.pace, free = min(free/count, 1), max(free-count, 0)
		if head := tr.line.head(); tr.pace > 0 {
			if wait := max(head.key-tr.clock, 0) / tr.pace; wait < soonest {
				soonest, s.next = wait, head.token
			}
		}
	}
	if at := decimal.AddToClock(s.since, soonest); !s.timer.Pending() || s.timer.Time() != at {
		st.sim.Schedule(&s.timer, at)
	}
}

func (s *sharing) suspend() {
	s.advance()
	s.station.sim.Cancel(&s.timer)
	for _, t := range s.station.serving {
		s.station.sim.Cancel(&t.timer)
		t.unwatch()
	}
}

func (s *sharing) resume() { s.since = s.station.sim.Now() }
func (s *sharing) reset()  { s.tiers = nil }
