package discrete

import "slices"

// sizes splits a line in which requests overtake into one for each amount, so that finding the first
// that fits does not mean passing all that do not.
type sizes struct {
	lines    []sizeLine
	overflow bool // there are too many amounts, so it is out of use until the queue is next empty
}

type sizeLine struct {
	amount float64
	line
}

func (s *sizes) find(amount float64) int {
	return slices.IndexFunc(s.lines, func(l sizeLine) bool { return l.amount == amount })
}

func (s *sizes) add(e entry) {
	const most = 64
	if s.overflow {
		return
	}
	i := s.find(e.token.more.amount)
	if i < 0 {
		i = slices.IndexFunc(s.lines, func(l sizeLine) bool { return l.count == 0 })
	}
	if i < 0 {
		if s.overflow = len(s.lines) == most; s.overflow {
			s.lines = s.lines[:0]
			return
		}
		i, s.lines = len(s.lines), append(s.lines, sizeLine{})
	}
	s.lines[i].amount = e.token.more.amount
	s.lines[i].push(e)
}

// dropped is for a token that has left the queue, in which some remain.
func (s *sizes) dropped(t *Token, remain int) {
	if s.overflow {
		s.overflow = remain > 0
	} else {
		s.lines[s.find(t.more.amount)].dropped()
	}
}

// firstThatFits returns the earliest request in the queue that the stock could meet now, or nil.
func (q *queue) firstThatFits(from *stock) (first *entry) {
	if q.sizes == nil || q.sizes.overflow {
		all := q.line.entries[q.line.first:]
		if i := slices.IndexFunc(all, func(e entry) bool { return !e.stale() && from.fits(e.token.more.amount) }); i >= 0 {
			return &all[i]
		}
		return nil
	}
	for i := range q.sizes.lines {
		if l := &q.sizes.lines[i]; l.count > 0 && from.fits(l.amount) && (first == nil || l.head().before(first)) {
			first = l.head()
		}
	}
	return first
}
