package sim

import (
	"cmp"
	"math"
	"slices"
	"unsafe"

	"example.org/simpack/internal/cache"
	"example.org/simpack/internal/calendar"
)

// Calendar is a kind of event list.
type Calendar uint8

// The kinds of event list.
const (
	AutoCalendar  Calendar = iota // a sorted array, with a ladder queue behind it when there are many
	LinkedList                    // a sorted linked list
	Heap                          // a binary heap
	CalendarQueue                 // Brown's calendar queue
)

// Rank orders what is due at one time: lower goes first.
type Rank int16

// The usual ranks.
const (
	RankDone    Rank = 0 // finishing a service, a delay or a firing
	RankTimeout Rank = 1 // giving up a wait
	RankUsual   Rank = 2 // all else
)

// Handler is what a timer calls. Its String names the event in traces and messages.
type Handler interface {
	Fire()
	String() string
}

// Timer is an event that can be pending once at a time. Embed it in what it belongs to, and
// scheduling allocates nothing.
type Timer struct {
	Handler Handler
	key     uint64  // of its live entry in the calendar; 0 if there is none
	time    float64 // when it is due; while paused, the time that remains
	Rank    Rank
	paused  bool
}

type function struct {
	name string
	fire func()
}

func (f *function) Fire()          { f.fire() }
func (f *function) String() string { return f.name }

// NewTimer returns a timer of the usual rank that calls fire.
func NewTimer(name string, fire func()) *Timer {
	return &Timer{Handler: &function{name, fire}, Rank: RankUsual}
}

// Pending reports whether the timer is on the calendar.
func (t *Timer) Pending() bool { return t.key != 0 }

// Time is when a pending timer is due.
func (t *Timer) Time() float64 { return t.time }

// schedule is the calendar. A cancelled entry stays in it until it comes first or is swept.
type schedule struct {
	events            calendar.Queue[*Timer]
	scheduled         uint64
	cancelled         int
	crowded           int     // the length at which to sweep and check the limit
	snapLow, snapHigh float64 // times between these are Until
}

const sequenceBits = 48

// Schedule makes the timer due at a time, which must not be past, in place of any earlier plan.
// At +Inf it is never due. It must not be called before the run starts.
func (s *Sim) Schedule(t *Timer, at float64) {
	if t.key != 0 {
		s.cancelled++
	}
	t.key, t.paused = 0, false
	if !(at >= s.now && at < s.snapLow) {
		if at = s.snap(at); !(at >= s.now) {
			s.Failf("%s is scheduled for the time %g", t.Handler, at)
		}
		if math.IsInf(at, 1) {
			return
		}
	}
	s.scheduled++
	t.key, t.time = uint64(uint16(t.Rank)^1<<15)<<sequenceBits|s.scheduled, at
	s.events.Push(calendar.Entry[*Timer]{Time: at, Key: t.key, Item: t})
	if s.events.Len() > s.crowded {
		s.sweep(t)
	}
}

// Cancel takes a timer off the calendar, or forgets that it is paused.
func (s *Sim) Cancel(t *Timer) {
	if t.key != 0 {
		s.cancelled++
	}
	t.key, t.paused = 0, false
}

// Pause takes a pending timer off the calendar, and remembers the time that remains.
func (s *Sim) Pause(t *Timer) {
	if t.key != 0 {
		s.Cancel(t)
		t.time, t.paused = t.time-s.now, true
	}
}

// Resume schedules a paused timer for the time that remained, and reports whether it was paused.
func (s *Sim) Resume(t *Timer) bool {
	paused := t.paused
	if paused {
		s.Schedule(t, s.now+t.time)
	}
	return paused
}

// snap returns Until for a time within rounding of it, and any other time as it is.
func (s *Sim) snap(t float64) float64 {
	if t >= s.snapLow && t <= s.snapHigh {
		return s.Until
	}
	return t
}

func (s *Sim) prepareSnap() {
	s.snapLow, s.snapHigh = s.Until, s.Until
	if !math.IsInf(s.Until, 0) {
		// Enough for the rounding of some thousands of added durations.
		slack := float64(1e-12*(s.Until-s.Start)) + float64(0x1p-51*math.Abs(s.Until))
		s.snapLow, s.snapHigh = s.Until-slack, s.Until+slack
	}
}

// prefetch brings the timers that are soon due into the cache, with the start of what embeds them.
func prefetch(soon []calendar.Entry[*Timer]) {
	for _, e := range soon {
		cache.Prefetch(unsafe.Pointer(e.Item), 2*cache.Line)
	}
}

func live(e calendar.Entry[*Timer]) bool { return e.Item.key == e.Key }

func (s *Sim) sweep(latest *Timer) {
	if s.cancelled > s.events.Len()/4 {
		s.events.Keep(live)
		s.cancelled = 0
	}
	s.crowded = 2*s.events.Len() + 64
	if s.MaxPending > 0 {
		pending := s.events.Len() - s.cancelled
		if pending > s.MaxPending {
			s.Failf("%s takes the pending events past the limit of %d", latest.Handler, s.MaxPending)
		}
		s.crowded = min(s.crowded, s.MaxPending+s.cancelled)
	}
}

func (s *Sim) first() *calendar.Entry[*Timer] {
	e := s.events.First()
	for s.cancelled > 0 && !live(*e) {
		s.events.Pop()
		s.cancelled--
		e = s.events.First()
	}
	return e
}

func (s *Sim) firstTime() float64 {
	if e := s.first(); e != nil {
		return e.Time
	}
	return math.Inf(1)
}

// Agenda returns the pending timers in the order in which they are due.
func (s *Sim) Agenda() []*Timer {
	var timers []*Timer
	s.events.Keep(func(e calendar.Entry[*Timer]) bool {
		if live(e) {
			timers = append(timers, e.Item)
		}
		return live(e)
	})
	s.cancelled = 0
	slices.SortFunc(timers, func(a, b *Timer) int { return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.key, b.key)) })
	return timers
}
