package discrete

import (
	"fmt"
	"slices"

	"example.org/simpack/pkg/sim"
)

// Request reports whether the token gets a server of f.
//
// If not, the token joins the line. When a server is free for it, the current
// event happens to it again, ahead of all else at that time, and then Request
// succeeds. So an event should do nothing before its Request that must not be
// done twice. If the event does not ask again, the server goes to the next in line.
func (s *Scheduler[E, T]) Request(f *Facility, token T, priority int) bool {
	return s.request(f, token, priority, false)
}

// Preempt is like Request, but if all servers are busy it takes one from a token
// of strictly lower priority: the lowest, and of those the latest started.
//
// That token goes back in line, ahead of its equals. The events scheduled for it
// since it got the server are suspended until it has one again. Earlier ones,
// such as a deadline, still happen on time.
func (s *Scheduler[E, T]) Preempt(f *Facility, token T, priority int) bool {
	return s.request(f, token, priority, true)
}

func (s *Scheduler[E, T]) request(f *Facility, token T, priority int, preempt bool) bool {
	if c := s.offered; c != nil && c.facility == f && c.dossier.token == token {
		s.offered = nil
		return true
	}
	if !s.owns(f) {
		return false
	}
	if !s.begun || s.current == nil && f.Busy() {
		s.fail("token %v asks for %s outside an event; schedule one that asks", token, f.name)
		return false
	}
	c := s.spareClaims.get()
	*c = tokenClaim[E, T]{dossier: s.open(token), event: s.event, since: s.booked}
	c.dossier.claims = append(c.dossier.claims, c)
	return f.admit(&c.claim, c, priority, preempt)
}

// Release gives up the token's server of f, or its right to one if it has been
// preempted. It is an error if it has neither.
func (s *Scheduler[E, T]) Release(f *Facility, token T) {
	c := s.findClaim(f, token, true)
	if c == nil {
		s.fail("token %v releases %s, which it does not hold", token, f.name)
		return
	}
	f.release(&c.claim)
	s.dropClaim(c)
}

// Withdraw takes a token that has not yet been served out of f's line, and
// reports whether it was there.
func (s *Scheduler[E, T]) Withdraw(f *Facility, token T) bool {
	c := s.findClaim(f, token, false)
	if c != nil {
		s.withdraw(c)
	}
	return c != nil
}

func (s *Scheduler[E, T]) withdraw(c *tokenClaim[E, T]) {
	if c == s.offered {
		s.offered = nil
	} else if c.offer != nil {
		s.cancel(c.offer)
	}
	c.facility.remove(&c.claim)
	s.dropClaim(c)
}

// findClaim returns the token's oldest claim on f whose request has, or has not, succeeded.
func (s *Scheduler[E, T]) findClaim(f *Facility, token T, held bool) *tokenClaim[E, T] {
	d := s.open(token)
	for _, c := range d.claims {
		if c.facility == f && held == (c.state != claimWaiting && c.offer == nil && c != s.offered) {
			return c
		}
	}
	s.closeIfDone(d)
	return nil
}

func (s *Scheduler[E, T]) dropClaim(c *tokenClaim[E, T]) {
	d := c.dossier
	i := slices.Index(d.claims, c)
	d.claims = slices.Delete(d.claims, i, i+1)
	s.spareClaims.put(c)
	s.closeIfDone(d)
}

type tokenClaim[E, T comparable] struct {
	claim
	dossier *dossier[E, T]
	event   E              // in which the token asked
	offer   *booking[E, T] // that event, while it is due to happen again
	since   uint64         // bookings with later numbers are part of the service
}

func (c *tokenClaim[E, T]) grant() {
	s := c.dossier.scheduler
	c.since = s.booked
	c.offer = s.book(c.dossier, c.event, 0, sim.RankDone)
	c.offer.offer = c
}

func (c *tokenClaim[E, T]) suspend() {
	c.dossier.displaced++
	for _, b := range c.dossier.bookings {
		if b.number > c.since {
			c.dossier.scheduler.freeze(&b.alarm)
		}
	}
}

func (c *tokenClaim[E, T]) resume() {
	d := c.dossier
	d.displaced--
	// Ties among them are to keep their order.
	slices.SortFunc(d.bookings, func(a, b *booking[E, T]) int { return compareAlarms(&a.alarm, &b.alarm) })
	for i, b := range d.bookings {
		if b.index = i; b.number > c.since {
			d.scheduler.thaw(&b.alarm)
		}
	}
}

func (c *tokenClaim[E, T]) String() string { return fmt.Sprint(c.dossier.token) }
