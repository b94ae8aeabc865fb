package discrete

func (s *server) wouldPreempt(t *Token) bool {
	q := s.queue
	return s.victimFor(t.Priority) != nil && (q.line.count == 0 || t.Priority > q.line.head().priority) && q.isOpen()
}

// victimFor returns the token that one of the given priority may interrupt, or nil.
func (s *server) victimFor(priority float64) *Token {
	if s.queue.Preempt == NoPreemption || s.occupied != s.limit || s.sharing != nil {
		return nil
	}
	if victim := s.weakest(); victim != nil && victim.Priority < priority {
		return victim
	}
	return nil
}

func (s *server) weakest() (weakest *Token) {
	const few = 16
	if s.ranking == nil && len(s.serving) > few {
		s.ranking = new(line)
		for _, t := range s.serving {
			s.enrank(t)
		}
	}
	if s.ranking != nil && s.ranking.count > 0 {
		return s.ranking.head().token
	}
	for _, t := range s.serving {
		if weakest == nil || t.Priority < weakest.Priority || t.Priority == weakest.Priority && t.ticket > weakest.ticket {
			weakest = t
		}
	}
	return weakest
}

func (s *server) shrink() {
	for s.queue.Shrink && s.sharing == nil && s.occupied > s.limit && len(s.serving) > 0 {
		s.preempt(s.weakest())
		(*station)(s).show()
	}
}

func (s *server) preempt(victim *Token) {
	(*station)(s).evict(victim, s.queue.Preempt)
	s.queue.insertVictim(victim)
	s.queue.show()
}

// admit starts a token at a server that may have to preempt it.
func (s *server) admit(t *Token) {
	if (*station)(s).start(t); s.ranking != nil {
		s.enrank(t)
	}
}

func (s *server) enrank(t *Token) {
	s.ranking.push(entry{-t.Priority, -float64(t.ticket), t.ticket, t})
}
