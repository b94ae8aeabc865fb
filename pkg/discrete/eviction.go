package discrete

import (
	"cmp"
	"math"
	"slices"

	"example.org/simpack/internal/bridge"
)

// A victim is a holder that may lose its units.
type victim struct {
	token *Token
	giver *seizer
	claim float64
}

// inDelay reports whether a token is where units can be taken from it.
func (t *Token) inDelay() bool { return t.stage == inService && t.at.queue == nil && t.at.running }

// exposeHolds tells the resources of a token that has entered a delay, since it may be a victim now.
func (n *Network) exposeHolds(t *Token) {
	for _, h := range t.more.holds {
		s := h.link.stock
		if !s.revocable {
			continue
		}
		shrinks := h.link.seizer.queue.Shrink && !s.fits(0)
		if shrinks || slices.ContainsFunc(s.active, func(l *link) bool { return l.seizer.queue.Preempt != NoPreemption }) {
			n.later(&s.reviewing)
		}
	}
}

func (z *seizer) claim(t *Token) float64 {
	if z.config.Claim == nil {
		return t.Priority
	}
	z.net.current = t
	return z.config.Claim()
}

// findVictims reports whether a token could get its amount by preempting, and leaves the victims in z.victims.
func (z *seizer) findVictims(t *Token, s *stock) bool {
	if !s.running {
		return false
	}
	claim := z.claim(t)
	z.victims = z.victims[:0]
	for _, h := range s.holders {
		if holder := h.token; (z.config.Claim != nil || holder.Priority < claim) && holder.inDelay() && holder.firstHold(s) == h {
			if weaker := z.claim(holder); weaker < claim {
				z.victims = append(z.victims, victim{holder, h.link.seizer, weaker})
			}
		}
	}
	// One or two are nearly always enough, so the rest are put in order only if they are needed.
	const few = 2
	busy := s.usage.busy
	for i := range z.victims {
		if rest := z.victims[i:]; i < few {
			first := 0
			for j := range rest {
				if z.compareVictims(rest[j], rest[first]) < 0 {
					first = j
				}
			}
			rest[0], rest[first] = rest[first], rest[0]
		} else if i == few {
			slices.SortFunc(rest, z.compareVictims)
		}
		if busy -= z.victims[i].token.heldItself(s); s.fitsBeside(t.more.amount, busy) {
			z.victims = z.victims[:i+1]
			return true
		}
	}
	return false
}

func (z *seizer) compareVictims(a, b victim) int {
	if z.config.LongestFirst {
		if order := cmp.Compare(b.token.at.station.timeLeft(b.token), a.token.at.station.timeLeft(a.token)); order != 0 {
			return order
		}
	}
	if a.claim != b.claim {
		return cmp.Compare(a.claim, b.claim)
	}
	return cmp.Compare(b.token.ticket, a.token.ticket)
}

func (t *Token) firstHold(s *stock) *hold {
	return t.more.holds[slices.IndexFunc(t.more.holds, func(h *hold) bool { return h.link.stock == s })]
}

// preemptOne lets one waiting token take units from others, and reports whether one did.
func (s *stock) preemptOne() bool {
	var best *entry
	var at *link
	for _, l := range s.active {
		z := l.seizer
		if z.queue.Preempt == NoPreemption || !l.asking() {
			continue
		}
		head := z.queue.line.head()
		if barrier := s.barrier(); z.config.Claim == nil && barrier != nil && earlier(barrier, head) {
			continue
		}
		if (best == nil || earlier(head, best)) && !z.offeredElsewhere(head.token) && z.findVictims(head.token, s) {
			best, at = head, l
		}
	}
	if best == nil {
		return false
	}
	t, z := best.token, at.seizer
	bridge.Open(s.net.sim).Turn(z)
	for _, v := range z.victims {
		waitsAt := v.giver
		if z.config.PreemptTo != nil {
			waitsAt = &z.config.PreemptTo.seizer
		}
		s.evict(v, waitsAt, z.queue.Preempt)
	}
	z.grant(t, at)
	return true
}

// offeredElsewhere reports whether one of the node's resources has units free for a waiting token.
func (z *seizer) offeredElsewhere(t *Token) bool {
	return len(z.links) > 1 && slices.ContainsFunc(z.links, func(l *link) bool {
		e := l.request(l.stock.barrier())
		return e != nil && e.token == t
	})
}

func (s *stock) evict(v victim, waitsAt *seizer, mode Preemption) {
	t, x, home := v.token, v.token.more, v.token.at.station
	home.evict(t, mode)
	home.show()
	v.giver.queue.stats.Preempted.Add(1)
	x.home, x.epoch, x.amount = home, home.epoch, t.heldItself(s)
	for i := len(x.holds) - 1; i >= 0; i-- {
		if h := x.holds[i]; h.link.stock == s {
			h.giveBack(math.Inf(1))
		}
	}
	waitsAt.queue.insertVictim(t)
	waitsAt.queue.show()
	waitsAt.register()
	waitsAt.unmerge()
	s.net.later(&waitsAt.queue.reviewing)
}

// shrink takes units back while more are in use than there are, from holders whose seize node allows it.
func (s *stock) shrink() {
	for !s.fits(0) {
		var weakest *hold
		for _, h := range s.holders {
			t := h.token
			if h.link.seizer.queue.Shrink && t.inDelay() &&
				(weakest == nil || cmp.Or(cmp.Compare(t.Priority, weakest.token.Priority), cmp.Compare(weakest.token.ticket, t.ticket)) < 0) {
				weakest = h
			}
		}
		if weakest == nil {
			return
		}
		giver := weakest.link.seizer
		waitsAt := giver
		if giver.config.PreemptTo != nil {
			waitsAt = &giver.config.PreemptTo.seizer
		}
		s.evict(victim{token: weakest.token, giver: giver}, waitsAt, giver.queue.Preempt)
	}
}
