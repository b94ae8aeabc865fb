package sim

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// settler holds the work that remains in the current instant.
type settler struct {
	unsettled bool
	queues    [leave + 1]watcherHeap
	emitted   []*Signal
	delivered int
	polls     []poll
	watchers  int32
}

// A poll stands for a formula that does not say what it reads.
type poll struct {
	watcher *Watcher
	eval    func() float64
	last    float64
	known   bool
}

func (s *Sim) settle() {
	for {
		switch {
		case len(s.queues[Prepare]) > 0:
			s.turn(Prepare)
		case s.delivered < len(s.emitted):
			s.deliverNext()
		case len(s.queues[Sense]) > 0:
			s.turn(Sense)
		case len(s.polls) > 0 && s.poll():
		case len(s.queues[Act]) > 0:
			s.turn(Act)
		case len(s.queues[Rest]) > 0:
			s.turn(Rest)
		default:
			s.unsettled = len(s.polls) > 0
			return
		}
	}
}

func (s *Sim) turn(phase Phase) {
	w := s.queues[phase].pop()
	if w.on {
		s.countTurn(w)
	}
	w.call()
}

// poll wakes the watchers of formulas that have changed, and reports whether there were any.
func (s *Sim) poll() (woke bool) {
	for i := range s.polls {
		p := &s.polls[i]
		if !p.watcher.on {
			p.known = false
		} else if value := p.eval(); !p.known || !same(value, p.last) {
			p.last, p.known, woke = value, true, true
			s.countTurn(p.watcher)
			p.watcher.Wake()
		}
	}
	return woke
}

// instant counts what happens while the clock stands still.
type instant struct {
	turns, allowed int
	crowds         []func() float64
	culprits       []string
}

const (
	// Any instant may take freeTurns, and turnsEach more for each watcher and each member of a crowd.
	freeTurns = 1_000_000
	turnsEach = 100
	// witnessTurns are watched for names before the run fails.
	witnessTurns = 200
)

func (s *Sim) countTurn(who fmt.Stringer) {
	if s.turns++; s.turns >= freeTurns {
		s.overrun(who)
	}
}

func (s *Sim) overrun(who fmt.Stringer) {
	if s.turns == freeTurns {
		crowd := float64(s.watchers) + float64(s.events.Len())
		for _, size := range s.crowds {
			crowd += size()
		}
		s.allowed, s.culprits = freeTurns+int(turnsEach*min(crowd, 1e7)), nil
	}
	if s.turns < s.allowed {
		return
	}
	const mostNamed = 6
	if name := who.String(); name != "" && len(s.culprits) < mostNamed && !slices.Contains(s.culprits, name) {
		s.culprits = append(s.culprits, name)
	}
	if s.turns < s.allowed+witnessTurns {
		return
	}
	names := strings.Join(s.culprits, "; ")
	if s.now-s.before <= 1e-12*math.Abs(s.now) {
		s.Failf("events pile up toward this time and never settle (Zeno): %s", names)
	}
	s.Failf("the instant does not settle; these go on without end: %s", names)
}
