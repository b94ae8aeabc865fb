package discrete

import (
	"fmt"

	"example.org/simpack/pkg/sim"
)

// A dossier is what a scheduler knows of a token. It lasts while the token has
// an event or a claim.
type dossier[E, T comparable] struct {
	scheduler *Scheduler[E, T]
	token     T
	bookings  []*booking[E, T]
	claims    []*tokenClaim[E, T]
	displaced int // how many of the claims are
}

// A booking is a scheduled event.
type booking[E, T comparable] struct {
	alarm
	event   E
	dossier *dossier[E, T]
	index   int               // in the dossier
	number  uint64            // the order of scheduling
	offer   *tokenClaim[E, T] // set if the event is a request that comes again
}

func (s *Scheduler[E, T]) open(token T) *dossier[E, T] {
	if s.current != nil && s.current.token == token {
		return s.current
	}
	d := s.dossiers[token]
	if d == nil {
		d = s.spareDossiers.get()
		d.scheduler, d.token, s.dossiers[token] = s, token, d
	}
	return d
}

func (s *Scheduler[E, T]) closeIfDone(d *dossier[E, T]) {
	if d != s.current && len(d.bookings) == 0 && len(d.claims) == 0 {
		delete(s.dossiers, d.token)
		s.spareDossiers.put(d)
	}
}

func (s *Scheduler[E, T]) book(d *dossier[E, T], event E, delay float64, rank sim.Rank) *booking[E, T] {
	b := s.spareBookings.get()
	s.booked++
	b.Handler, b.event, b.dossier, b.index, b.number, b.offer = b, event, d, len(d.bookings), s.booked, nil
	d.bookings = append(d.bookings, b)
	s.setAlarm(&b.alarm, delay, rank, d.displaced)
	return b
}

func (s *Scheduler[E, T]) cancel(b *booking[E, T]) {
	s.clearAlarm(&b.alarm)
	d := b.dossier
	last := d.bookings[len(d.bookings)-1]
	d.bookings[b.index], last.index = last, b.index
	d.bookings = d.bookings[:len(d.bookings)-1]
	s.spareBookings.put(b)
	s.closeIfDone(d)
}

// orEarlier returns the earlier of b and other, which may be nil. A request that
// comes again is the facility's doing, and not for the program to cancel.
func (b *booking[E, T]) orEarlier(other *booking[E, T]) *booking[E, T] {
	if b.offer != nil || other != nil && compareAlarms(&other.alarm, &b.alarm) < 0 {
		return other
	}
	return b
}

func (b *booking[E, T]) Fire() {
	s := b.dossier.scheduler
	s.event, s.current, s.offered = b.event, b.dossier, b.offer
	if b.offer != nil {
		b.offer.offer = nil
	}
	s.cancel(b)
	if s.trace != nil {
		s.traceEvent(b)
	}
	if !s.detached {
		s.handle(s.event, s.current.token)
		s.finishEvent()
	}
}

func (b *booking[E, T]) String() string {
	return fmt.Sprintf("event %v of token %v", b.event, b.dossier.token)
}

func (s *Scheduler[E, T]) finishEvent() {
	if c := s.offered; c != nil { // it did not ask again, so the server goes to the next
		s.withdraw(c)
	}
	if d := s.current; d != nil {
		s.current = nil
		s.closeIfDone(d)
	}
}
