package observe

import (
	"context"
	"math"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/report"
)

// Stepper moves about in the first replication of a program. It goes back by running again from the start.
type Stepper struct {
	*Observer
	tracer *tracer
	event  *Event
}

// NewStepper makes a run that has not started. The caller closes it.
func NewStepper(program *compile.Program) *Stepper {
	s := new(Stepper)
	s.begin(program)
	return s
}

func (s *Stepper) begin(program *compile.Program) {
	s.Observer = New(program, program.NewRun(program.Settings.Seed, 0), Options{})
	s.tracer = newTracer(func(e *Event) error { s.event = e; return nil }, program, s.Run)
}

// Restart goes back to before the start.
func (s *Stepper) Restart() {
	s.Close()
	s.begin(s.Program)
}

// Close frees what the run holds.
func (s *Stepper) Close() { s.Run.Close() }

// Now is the simulated time.
func (s *Stepper) Now() float64 { return s.sim.Now() }

// Failure is why the run failed, or nil.
func (s *Stepper) Failure() error {
	if !s.Over() {
		return nil
	}
	return s.sim.Step()
}

// Next does the next event. It gives nil if the run ends first. The error is that of ctx.
func (s *Stepper) Next(ctx context.Context) (*Event, error) {
	for ctx.Err() == nil && !s.Over() {
		if told, _ := s.tracer.step(); told {
			return s.event, nil
		}
	}
	return nil, ctx.Err()
}

// quietly moves the run with the trace off, as it is faster so.
func (s *Stepper) quietly(move func() error) error {
	trace := s.sim.Trace
	s.sim.Trace, s.tracer.begun = nil, true
	err := move()
	s.sim.Trace = trace
	if s.Failure() != nil {
		return nil
	}
	return err
}

// To does all that is due up to and at time t, which may be past. The error is that of ctx.
func (s *Stepper) To(ctx context.Context, t float64) error {
	if t < s.Now() {
		shown := s.tracer.last
		s.Restart()
		s.tracer.last = shown
	}
	return s.quietly(func() error { return s.RunTo(ctx, t) })
}

// Calendar gives the first pending events, and how many there are.
func (s *Stepper) Calendar(most int) ([]Due, int) { return s.tracer.calendar(most) }

// Queues gives the nodes and resources that hold tokens.
func (s *Stepper) Queues(most int) []Queue { return s.tracer.queues(most) }

// States gives the active states.
func (s *Stepper) States() []string { return s.tracer.states(math.MaxInt) }

// Values gives the variables, blocks and places.
func (s *Stepper) Values() (values Readings) {
	for i, read := range s.tracer.levels {
		values = append(values, Reading{s.tracer.names[i], read()})
	}
	return values
}

// Report gives the results so far.
func (s *Stepper) Report() *report.Result { return s.Result(s.Failure()) }
