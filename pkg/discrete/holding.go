package discrete

import (
	"math"
	"slices"

	"example.org/simpack/pkg/sim"
)

// A hold is the units that one token took at one seize node.
type hold struct {
	link   *link
	token  *Token
	amount float64
	since  float64
	slot   int // in the resource's holders
}

// Held returns how much of a resource the token holds. A batch holds what its members do.
func (t *Token) Held(r *Resource) float64 {
	if t.more == nil {
		return 0
	}
	amount := t.heldItself(&r.stock)
	for _, member := range t.more.members {
		amount += member.Held(r)
	}
	return amount
}

func (t *Token) heldItself(s *stock) (amount float64) {
	for _, h := range t.more.holds {
		if h.link.stock == s {
			amount += h.amount
		}
	}
	return amount
}

func (l *link) take(t *Token) {
	s, x := l.stock, t.more
	if x.amount == 0 {
		return
	}
	if i := slices.IndexFunc(x.holds, func(h *hold) bool { return h.link == l }); i >= 0 {
		x.holds[i].amount += x.amount
	} else {
		h := s.net.holds.get()
		*h = hold{link: l, token: t, amount: x.amount, since: s.net.sim.Now(), slot: len(s.holders)}
		s.holders, x.holds = append(s.holders, h), append(x.holds, h)
		l.holds++
		l.seizer.holds++
	}
	l.change(x.amount)
}

// change accounts for units taken or given back. Sums start afresh when nothing is held, so that
// rounding does not pile up.
func (l *link) change(by float64) {
	s := l.stock
	if l.busy = max(l.busy+by, 0); l.holds == 0 {
		l.busy = l.orphans
	}
	busy := s.usage.busy + by
	if busy < 1e-9 && len(s.holders) == 0 || len(s.holders) == 0 && !s.Unowned {
		busy = 0
	}
	s.setBusy(max(busy, 0))
	l.seizer.showBusy()
	if by < 0 && len(s.active) > 0 {
		s.net.later(&s.reviewing)
	}
}

// giveBack frees at most an amount of a hold, and returns how much of the amount is left.
func (h *hold) giveBack(amount float64) float64 {
	if amount < h.amount-slack(h.amount) {
		h.amount -= amount
		h.link.change(-amount)
		return 0
	}
	h.end()
	h.link.change(-h.amount)
	return max(amount-h.amount, 0)
}

func (h *hold) end() {
	l, s, x := h.link, h.link.stock, h.token.more
	observe(l.seizer.queue.stats.Service, s.net.sim.Now()-h.since)
	last := s.holders[len(s.holders)-1]
	s.holders[h.slot], last.slot = last, h.slot
	s.holders = s.holders[:len(s.holders)-1]
	i := slices.Index(x.holds, h)
	x.holds = slices.Delete(x.holds, i, i+1)
	l.holds--
	l.seizer.holds--
	s.net.holds.put(h)
}

// giveBack frees at most an amount of what the token and its members hold of a resource, or of all
// resources if s is nil. The latest taken goes first. It returns how much of the amount is left.
func (t *Token) giveBack(s *stock, amount float64) float64 {
	if t.more == nil {
		return amount
	}
	for i := len(t.more.holds) - 1; i >= 0 && amount > 0; i-- {
		if h := t.more.holds[i]; s == nil || h.link.stock == s {
			amount = h.giveBack(amount)
		}
	}
	for _, member := range t.more.members {
		amount = member.giveBack(s, amount)
	}
	return amount
}

// freeOrphans frees at most an amount of the units that nobody holds, and returns how much of it is left.
func (s *stock) freeOrphans(amount float64) float64 {
	for _, l := range s.links {
		if freed := min(amount, l.orphans); freed > 0 {
			l.orphans, amount = l.orphans-freed, amount-freed
			l.change(-freed)
		}
	}
	return amount
}

// freeAny frees at most an amount of an unowned resource, whoever took it, the oldest first.
func (s *stock) freeAny(amount float64) {
	for amount = s.freeOrphans(amount); amount > 1e-9 && len(s.holders) > 0; {
		oldest := s.holders[0]
		for _, h := range s.holders {
			if h.since < oldest.since {
				oldest = h
			}
		}
		amount = oldest.giveBack(amount)
	}
}

// abandonHolds is for a token that is gone.
func (n *Network) abandonHolds(t *Token, fate *sim.Var) {
	for len(t.more.holds) > 0 {
		h := t.more.holds[len(t.more.holds)-1]
		s := h.link.stock
		if s.Unowned && fate != &n.Discarded {
			h.end()
			h.link.orphans += h.amount
			continue
		}
		if fate == &n.Left && !s.warnedOfLeak {
			s.warnedOfLeak = true
			n.sim.Warnf("a token left the network from %s still holding %s, which was released", t.at, s)
		}
		h.giveBack(math.Inf(1))
		n.starter.Wake() // in case this is a fresh start
	}
}

// passHolds makes what a token holds itself another's.
func (t *Token) passHolds(heir *Token) {
	for _, h := range t.more.holds {
		h.token = heir
	}
	heir.extras().holds = append(heir.extras().holds, t.more.holds...)
	t.more.holds = t.more.holds[:0]
}

// handOver makes what a token and its members hold another's.
func handOver(t, heir *Token) {
	t.passHolds(heir)
	for _, member := range t.more.members {
		handOver(member, heir)
	}
}
