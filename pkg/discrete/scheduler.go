package discrete

import (
	"iter"
	"math"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/pkg/sim"
)

// A Scheduler runs a model that is written as events of type E, each of which
// happens to a token of type T. A token is anything that tells one customer or
// job from another, such as a number or a pointer. Events due at the same time
// happen in the order scheduled.
//
// A misuse, such as a negative delay, ends the run with a *sim.Failure.
type Scheduler[E, T comparable] struct {
	ledger
	handle func(E, T)

	dossiers map[T]*dossier[E, T]
	booked   uint64

	// Of the event that is happening.
	event   E
	current *dossier[E, T]
	offered *tokenClaim[E, T]

	spareBookings recycler[booking[E, T]]
	spareDossiers recycler[dossier[E, T]]
	spareClaims   recycler[tokenClaim[E, T]]
}

// NewScheduler returns a scheduler with a clock of its own, at time 0. The
// program takes its events with Next or Events, and then checks Err.
func NewScheduler[E, T comparable](calendar sim.Calendar) *Scheduler[E, T] {
	run := sim.New()
	run.Calendar = calendar
	s := AddScheduler[E, T](run.Root(), nil)
	s.detached = true
	s.err = run.Step()
	return s
}

// AddScheduler returns a scheduler that is one part of a larger run, which calls
// handle with each event. What is scheduled before the scope first starts is
// scheduled anew each time that it starts afresh.
func AddScheduler[E, T comparable](scope *sim.Scope, handle func(event E, token T)) *Scheduler[E, T] {
	s := &Scheduler[E, T]{handle: handle, dossiers: map[T]*dossier[E, T]{}}
	s.attach(scope, func() { clear(s.dossiers) })
	bridge.Open(s.sim).Crowd(func() float64 { return float64(len(s.spareDossiers) + len(s.dossiers)) })
	return s
}

// Schedule makes an event happen to a token after a delay.
func (s *Scheduler[E, T]) Schedule(event E, delay float64, token T) {
	switch {
	case !s.begun:
		s.opening = append(s.opening, func() { s.Schedule(event, delay, token) })
	case delay >= 0:
		s.book(s.open(token), event, delay, sim.RankUsual)
	default:
		s.fail("event %v of token %v: the delay is %g, and must be 0 or more", event, token, delay)
	}
}

// Next moves the clock to the next event and returns it. It reports false if
// there is none, or after an error. It is only for a scheduler from NewScheduler.
func (s *Scheduler[E, T]) Next() (event E, token T, ok bool) {
	if !s.detached {
		panic("discrete: Next on a scheduler that a run drives")
	}
	s.finishEvent()
	if s.err != nil || s.idle() {
		return event, token, false
	}
	if err := s.sim.Step(); err != nil {
		s.err = err
	}
	if s.err != nil {
		return event, token, false
	}
	return s.event, s.current.token, true
}

// Events yields what Next returns, for as long as it does.
func (s *Scheduler[E, T]) Events() iter.Seq2[E, T] {
	return func(yield func(E, T) bool) {
		for {
			if event, token, ok := s.Next(); !ok || !yield(event, token) {
				return
			}
		}
	}
}

// Err returns what made Next stop early, or nil.
func (s *Scheduler[E, T]) Err() error { return s.err }

// CancelEvent cancels the earliest event of that kind, and returns its token.
// It looks at every pending event.
func (s *Scheduler[E, T]) CancelEvent(event E) (token T, found bool) {
	var first *booking[E, T]
	for _, a := range s.alarms {
		if b := a.Handler.(*booking[E, T]); b.event == event {
			first = b.orEarlier(first)
		}
	}
	if first == nil {
		return token, false
	}
	token = first.dossier.token
	s.cancel(first)
	return token, true
}

// CancelToken cancels the token's earliest event, and returns it.
func (s *Scheduler[E, T]) CancelToken(token T) (event E, found bool) {
	var first *booking[E, T]
	if d := s.dossiers[token]; d != nil {
		for _, b := range d.bookings {
			first = b.orEarlier(first)
		}
	}
	if first == nil {
		return event, false
	}
	event = first.event
	s.cancel(first)
	return event, true
}

// An Appointment is an event to come. Its Time is +Inf while it is suspended.
type Appointment[E, T comparable] struct {
	Time  float64
	Event E
	Token T
}

// Agenda returns the events to come, in order.
func (s *Scheduler[E, T]) Agenda() []Appointment[E, T] {
	var agenda []Appointment[E, T]
	for _, a := range s.sortedAlarms() {
		b := a.Handler.(*booking[E, T])
		agenda = append(agenda, Appointment[E, T]{a.due(), b.event, b.dossier.token})
	}
	return agenda
}

// idle reports whether nothing is due. Stepping then would end the run, and the
// program may yet schedule more.
func (s *Scheduler[E, T]) idle() bool {
	next, _ := s.sim.Next()
	return math.IsInf(next, 1)
}
