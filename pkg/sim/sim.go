package sim

import (
	"context"
	"errors"
	"math"
	"sync/atomic"

	"example.org/simpack/internal/calendar"
)

// Ending says why a run is over. It is empty while the run goes on.
type Ending string

// The endings of a run.
const (
	ReachedUntil Ending = "until"
	Stopped      Ending = "stop"
	Idle         Ending = "idle" // there is no Until, and nothing more can happen
	Drained      Ending = "drained"
	Failed       Ending = "failed"
)

// ErrInterrupted is the result of running when Interrupt has been called. The run can go on.
var ErrInterrupted = errors.New("interrupted")

// Sim is one run of a model. Set its fields, add components to its Root, then run it.
type Sim struct {
	//lint:ignore U1000 other packages use it, through bridge.Open
	door

	// Start and Until bound the run; what is due at Until still happens. New makes them 0 and +Inf.
	Start, Until float64
	// Warmup is the time at which statistics start afresh. It is ignored unless it is after Start.
	Warmup float64
	// Drain, if set, is called in place of ending at Until. The run then goes on until End is called.
	Drain func()
	// Calendar is the kind of event list. It never changes a result.
	Calendar Calendar
	// MaxPending is the number of pending timers past which the run fails; 0 is no limit.
	MaxPending int
	// Trace, if set, is told of each timer just before it fires, and of each Note.
	Trace func(what string)

	now, before float64 // before is the previous instant
	limit       float64 // the time that the caller is running to
	end         float64 // Until, but +Inf while draining
	statsSince  float64
	begun       bool
	stepping    bool // the caller wants one event at a time
	ending      Ending
	failure     *Failure
	interrupted atomic.Bool

	schedule
	settler
	instant
	root     Scope
	tracked  []*Var
	warnings []string
	patrol   func()
	atRest   []func()
	deferred []func()
	excuses  map[*Watcher]func() bool
}

// New returns a run with nothing in it.
func New() *Sim {
	s := &Sim{Until: math.Inf(1), Warmup: math.Inf(-1)}
	s.root.sim, s.root.host = s, &s.root
	s.root.active.value = 1
	return s
}

// Root is the outermost scope.
func (s *Sim) Root() *Scope { return &s.root }

// Now is the simulated time.
func (s *Sim) Now() float64 {
	return s.now
}

// StatsSince is the time from which statistics count: Start, and later Warmup.
func (s *Sim) StatsSince() float64 { return s.statsSince }

// Ended says why the run is over, or is empty.
func (s *Sim) Ended() Ending { return s.ending }

// End ends the run as soon as the current event has settled.
func (s *Sim) End(why Ending) {
	if s.ending == "" {
		s.ending = why
	}
}

// StopWhen ends the run right after the event that makes the condition true.
func (s *Sim) StopWhen(condition Formula) {
	w := s.root.Watch("stop", Rest, condition, func() {
		if condition.Eval() != 0 {
			s.End(Stopped)
		}
	})
	w.Start()
	w.Wake()
}

// Interrupt makes the current or next call that runs the model return ErrInterrupted. It is safe to
// call from any goroutine.
func (s *Sim) Interrupt() { s.interrupted.Store(true) }

// Run runs to the end. The error is a *Failure, or that of ctx.
func (s *Sim) Run(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	defer context.AfterFunc(ctx, s.Interrupt)()
	err := s.RunTo(math.Inf(1))
	if errors.Is(err, ErrInterrupted) && ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

// RunTo does all that is due up to and at time t, and leaves the clock there unless the run ends first.
// Where a run pauses never changes its results.
func (s *Sim) RunTo(t float64) (err error) {
	defer s.catch(&err)
	s.begin()
	s.limit, s.stepping = s.snap(t), false
	for s.ending == "" {
		if s.interrupted.Load() {
			s.interrupted.Store(false)
			return ErrInterrupted
		}
		if !s.advance() {
			break
		}
		s.patrolIfDue()
	}
	return nil
}

// Step does the next event and settles it. The first call only starts the model.
func (s *Sim) Step() (err error) {
	defer s.catch(&err)
	if !s.begun {
		s.begin()
	} else if s.ending == "" {
		s.limit, s.stepping = math.Inf(1), true
		s.leaveBy(s.now)
		s.advance()
		s.patrolIfDue()
	}
	return nil
}

func (s *Sim) patrolIfDue() {
	if s.patrol != nil {
		s.patrol()
	}
}

// Next returns the time of the next event or step of the equations, or Until if that is sooner.
// Nothing jumps before then.
func (s *Sim) Next() (t float64, err error) {
	defer s.catch(&err)
	s.begin()
	if s.ending != "" {
		return s.now, nil
	}
	s.leaveBy(s.now)
	return min(s.firstTime(), s.end), nil
}

func (s *Sim) begin() {
	if s.begun {
		return
	}
	s.begun = true
	s.now, s.before, s.statsSince, s.end = s.Start, math.Inf(-1), s.Start, s.Until
	s.events.Kind, s.events.Prefetch = calendar.Kind(s.Calendar), prefetch // the two types count alike
	s.prepareSnap()
	if s.Warmup > s.Start {
		timer := NewTimer("warmup", s.clearStats)
		timer.Rank = math.MinInt16
		s.Schedule(timer, s.Warmup)
	}
	s.restartLevels()
	s.root.Reset()
	s.root.Start()
	s.settle()
}

func (s *Sim) clearStats() {
	s.statsSince = s.now
	s.root.ClearStats()
	s.restartLevels()
}

// leaveBy calls the watchers that wait for the instant to be over, if it is, with the given limit on their horizon.
func (s *Sim) leaveBy(limit float64) {
	if len(s.queues[leave]) == 0 || s.now >= s.end || s.firstTime() <= s.now {
		return
	}
	limit, s.limit = s.limit, limit
	for len(s.queues[leave]) > 0 {
		s.queues[leave].pop().call()
	}
	s.limit = limit
}

// advance does the next event if it is due by the limit, and otherwise moves the clock there and reports false.
func (s *Sim) advance() bool {
	if len(s.queues[leave]) > 0 && s.limit > s.now {
		s.leaveBy(s.limit)
	}
	next := s.events.First()
	if s.cancelled > 0 {
		next = s.first()
	}
	if next == nil || next.Time > s.limit || next.Time > s.end {
		return s.coast(next == nil)
	}
	timer := next.Item
	if next.Time > s.now {
		s.before, s.now, s.turns = s.now, next.Time, 0
	} else {
		s.countTurn(timer.Handler)
	}
	s.events.Pop()
	timer.key = 0
	if s.Trace != nil {
		s.Trace(timer.Handler.String())
	}
	timer.Handler.Fire()
	if s.unsettled {
		s.settle()
	}
	return true
}

// coast moves the clock through a stretch with no events, and reports whether there is more to do.
func (s *Sim) coast(empty bool) bool {
	switch {
	case empty && math.IsInf(s.end, 1) && len(s.queues[leave]) == 0:
		s.checkRest()
		s.End(Idle)
	case s.limit < s.end:
		s.now = max(s.now, s.limit)
	case s.Drain != nil:
		s.now, s.end = s.end, math.Inf(1)
		s.Drain()
		s.settle()
		return true
	default:
		if empty && s.now < s.end {
			s.checkRest()
		}
		s.now = s.end
		s.End(ReachedUntil)
	}
	return false
}

func (s *Sim) checkRest() {
	for _, check := range s.atRest {
		check()
	}
}
