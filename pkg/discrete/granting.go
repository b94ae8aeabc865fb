package discrete

import "slices"

// review gives units to the waiting tokens that can have them.
func (s *stock) review() {
	if !s.running {
		return
	}
	if s.watcher != nil {
		s.readCapacity()
		s.shrink()
	}
	if s.merged != nil {
		if s.grantInOrder(); s.merged.count > 0 {
			return
		}
	} else if len(s.active) == 1 && s.active[0].isPlain() {
		for l := s.active[0]; l.asking() && s.fits(l.seizer.queue.line.head().token.more.amount); {
			l.seizer.grant(l.seizer.queue.line.head().token, l)
		}
	} else {
		for len(s.active) > 0 && (s.grantOne() || s.preemptOne()) {
		}
	}
	kept := s.active[:0]
	for _, l := range s.active {
		q := l.seizer.queue
		if q.offerRoom(); q.line.count > 0 && s.net.tangled {
			s.net.suspects = append(s.net.suspects, q.line.head().token)
		}
		if l.active = q.line.count+q.senders.count > 0; l.active {
			kept = append(kept, l)
		}
	}
	s.active = kept
}

// isPlain reports whether, with no other node waiting, the link has only to look at the head of its line.
func (l *link) isPlain() bool {
	return len(l.seizer.links) == 1 && l.stock.Serve == nil && !l.overtakes() && l.seizer.queue.Preempt == NoPreemption
}

// hasRules reports whether more than priority and arrival decide who is next at the link's node.
func (l *link) hasRules() bool {
	q := l.seizer.queue
	return !l.isPlain() || q.Order != FIFO || q.Key != nil || q.Open.Eval != nil || l.stock.revocable
}

func (s *stock) merge(t *Token) {
	s.merged.push(entry{priority: t.Priority, ticket: t.ticket, token: t})
}

func (s *stock) grantInOrder() {
	for s.merged.count > 0 {
		t := s.merged.head().token
		if !s.fits(t.more.amount) {
			if s.net.tangled {
				s.net.suspects = append(s.net.suspects, t)
			}
			return
		}
		z := t.at.queue.owner.(*seizer)
		z.grant(t, z.links[0])
	}
}

// asking reports whether a token at the link's node could start if the units were there.
func (l *link) asking() bool {
	return l.seizer.queue.line.count > 0 && l.seizer.running && l.seizer.queue.isOpen()
}

func (l *link) overtakes() bool { return l.stock.Overtake || l.seizer.config.Overtake }

// earlier orders the tokens of different nodes, whose keys cannot be compared.
func earlier(a, b *entry) bool {
	return a.priority > b.priority || a.priority == b.priority && a.ticket < b.ticket
}

// barrier returns the entry that heads the resource's one line and may not be passed, or nil.
func (s *stock) barrier() (first *entry) {
	if s.Serve != nil || s.Overtake {
		return nil
	}
	for _, l := range s.active {
		if !l.overtakes() && l.asking() {
			if head := l.seizer.queue.line.head(); first == nil || earlier(head, first) {
				first = head
			}
		}
	}
	return first
}

// request returns the entry at the link's node that could have units now, or nil.
func (l *link) request(barrier *entry) *entry {
	if !l.asking() {
		return nil
	}
	e := l.seizer.queue.line.head()
	if l.overtakes() {
		if e = l.seizer.queue.firstThatFits(l.stock); e == nil {
			return nil
		}
	}
	if !l.stock.fits(e.token.more.amount) || barrier != nil && earlier(barrier, e) {
		return nil
	}
	return e
}

func (s *stock) grantOne() bool {
	var best *entry
	var at *link
	barrier, c := s.barrier(), &s.chooser
	c.eligible = c.eligible[:0]
	for _, l := range s.active {
		if e := l.request(barrier); e != nil {
			c.eligible = append(c.eligible, l.index)
			if best == nil || earlier(e, best) {
				best, at = e, l
			}
		}
	}
	if best == nil {
		return false
	}
	if s.Serve != nil {
		slices.Sort(c.eligible)
		turn := c.turn
		at = s.links[c.pick(c.eligible)]
		if best = at.request(nil); s.WaitersTakeTurns && best.token == at.seizer.newcomer {
			c.turn = turn
		}
	}
	t := best.token
	at.seizer.grant(t, at.seizer.pickFor(t, at))
	return true
}

// pickFor chooses among the resources that offer a waiting token its units, of which one is known.
func (z *seizer) pickFor(t *Token, known *link) *link {
	if len(z.links) == 1 {
		return known
	}
	c := &z.chooser
	c.eligible = c.eligible[:0]
	for i, l := range z.links {
		if l == known {
			c.eligible = append(c.eligible, i)
		} else if e := l.request(l.stock.barrier()); e != nil && e.token == t {
			c.eligible = append(c.eligible, i)
		}
	}
	z.net.current = t
	return z.links[c.pick(c.eligible)]
}

// grant takes a token out of the line and gives it its units.
func (z *seizer) grant(t *Token, from *link) {
	z.queue.remove(t)
	z.queue.show()
	z.give(t, from)
	if len(z.links) > 1 {
		for _, l := range z.links {
			z.net.later(&l.stock.reviewing) // it may have stood in the way there
		}
	}
	if !t.victim {
		z.net.sendLater(t, nil)
		return
	}
	home := t.more.home
	if home.epoch != t.more.epoch {
		z.net.discard(t)
		return
	}
	home.start(t)
	z.net.exposeHolds(t)
}
