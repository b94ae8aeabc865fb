package sim

import "slices"

// Signal is a message without content. It reaches the On triggers that are started when it is delivered.
type Signal struct {
	Name      string
	listeners []*on
}

// String gives the signal's name.
func (g *Signal) String() string { return "signal " + g.Name }

// Emit has the signal delivered when the instant settles, after those emitted before it.
func (s *Sim) Emit(g *Signal) {
	s.emitted = append(s.emitted, g)
	s.unsettled = true
}

func (s *Sim) deliverNext() {
	g := s.emitted[s.delivered]
	if s.delivered++; s.delivered == len(s.emitted) {
		s.emitted, s.delivered = s.emitted[:0], 0
	}
	s.countTurn(g)
	if s.Trace != nil {
		s.Trace(g.String())
	}
	// Marking comes first, so that a state entered on this signal does not hear it too.
	for _, l := range g.listeners {
		l.due = l.started
	}
	for _, l := range g.listeners {
		if l.due {
			l.alert()
			l.due = false
		}
	}
}

// On returns a trigger that is due when the signal is delivered.
func On(g *Signal) Trigger { return &on{signal: g} }

type on struct {
	signal       *Signal
	alert        func()
	rank         Rank
	started, due bool
}

func (o *on) Init(_ *Scope, _ string, rank Rank, alert func()) {
	o.alert, o.rank = alert, rank
	listeners, at := o.signal.listeners, len(o.signal.listeners)
	for at > 0 && listeners[at-1].rank > rank {
		at--
	}
	o.signal.listeners = slices.Insert(listeners, at, o)
}

func (o *on) Reset() {}
func (o *on) Start() { o.started = true }
func (o *on) Stop()  { o.started, o.due = false, false }

func (o *on) Take() bool {
	due := o.due
	o.due = false
	return due
}
