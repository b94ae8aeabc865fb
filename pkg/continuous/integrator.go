package continuous

import (
	"fmt"
	"math"
	"slices"

	"example.org/simpack/internal/ode"
)

// Integrator solves a Problem step by step, in memory that does not grow with time.
type Integrator struct {
	problem Problem
	solver  *ode.Solver
	y       []float64 // the state after the events at Time
	fired   []int
	stopped bool
	err     error

	// The last step, kept here because events need the solver restarted before it is read.
	last segment
	kept bool
}

// NewIntegrator returns an integrator at the problem's start.
func NewIntegrator(p Problem, o Options) (*Integrator, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	if err := p.check(); err != nil {
		return nil, err
	}
	it := &Integrator{problem: p, y: slices.Clone(p.Initial)}
	it.solver = ode.NewSolver(it.problem.system(), o.solver(p.Start))
	for _, d := range p.Delays {
		d.past.Begin(p.Start)
	}
	it.solver.Restart(p.Start, it.y)
	for i, e := range p.Events {
		it.solver.Bounds[i] = e.Direction.bound(e.Guard(p.Start, it.y))
	}
	it.solver.Restart(p.Start, it.y)
	return it, nil
}

// Time is how far the solution has got.
func (it *Integrator) Time() float64 { return it.solver.Time() }

// State is the state at Time, after any events. It is valid until the next step, and only to be read.
func (it *Integrator) State() []float64 { return it.solver.State() }

// Fired lists the events that happened at the end of the last step, as indexes of Problem.Events.
func (it *Integrator) Fired() []int { return it.fired }

// Stopped reports whether one of those events has Stop set. The integrator can go on all the same.
func (it *Integrator) Stopped() bool { return it.stopped }

// At returns the state at a time within the last step, in dst if that has room. At Time it is the
// state before any events there. Outside the step it is NaN.
func (it *Integrator) At(t float64, dst []float64) []float64 {
	dst = slices.Grow(dst[:0], len(it.y))[:len(it.y)]
	switch {
	case it.kept:
		it.last.at(t, dst)
	case t >= it.solver.From() && t <= it.Time():
		it.solver.StateAt(t, dst)
	default:
		fill(dst, math.NaN())
	}
	return dst
}

// Step takes one step, which ends at the next event or at until, if it reaches either. After an
// error, Time and State are the last that hold.
func (it *Integrator) Step(until float64) error { return it.run(until, 1) }

// Advance takes steps up to until, or to an event that has Stop set.
func (it *Integrator) Advance(until float64) error {
	for {
		if err := it.run(until, 1024); err != nil || it.stopped || it.Time() >= until {
			return err
		}
	}
}

// Set changes the state at Time, which may cause events. It must also be called after any change,
// other than by an event, to what the problem's functions read.
func (it *Integrator) Set(y []float64) error {
	if len(y) != len(it.y) {
		return fmt.Errorf("%d values for %d states", len(y), len(it.y))
	}
	it.fired, it.stopped = it.fired[:0], false
	it.err = it.settle(y)
	return it.err
}

func (it *Integrator) run(until float64, steps int) error {
	switch {
	case it.err != nil:
		return it.err
	case !(until >= it.Time()):
		return fmt.Errorf("cannot go back from time %v to %v", it.Time(), until)
	case until == it.Time():
		return nil
	}
	it.fired, it.stopped, it.kept = it.fired[:0], false, false
	crossed, err := it.solver.Run(until, until, steps)
	switch {
	case err != nil:
		it.err = it.problem.explain(err)
	case crossed:
		it.err = it.settle(it.solver.State())
	}
	return it.err
}

// settle restarts from y, and carries out events until no guard is outside its bound.
func (it *Integrator) settle(y []float64) error {
	const mostEvents = 10000
	s, t, events := it.solver, it.Time(), it.problem.Events
	if !it.kept {
		it.last.capture(s)
		it.kept = true
	}
	copy(it.y, y)
	s.Restart(t, it.y)
	for i := 0; i < len(events); i++ {
		e := &events[i]
		g := e.Guard(t, it.y)
		if b := s.Bounds[i]; !(g < b.Low || g > b.High) {
			continue
		}
		if s.Bounds[i] = e.Direction.bound(g); !e.Direction.fires(g) {
			continue
		}
		if len(it.fired) == mostEvents+len(events) {
			return failedAt(t, ErrZeno, it.problem.eventName(i))
		}
		it.fired, it.stopped = append(it.fired, i), it.stopped || e.Stop
		if e.Do != nil {
			e.Do(t, it.y)
			s.Restart(t, it.y)
			i = -1
		}
	}
	s.Restart(t, it.y)
	return nil
}

// Counts is the work that a solution took.
type Counts struct {
	Steps, Rejected int64
	Evaluations     int64 // of Derive
	Jacobians       int64
}

// Counts returns the work so far.
func (it *Integrator) Counts() Counts {
	c := it.solver.Steps()
	return Counts{Steps: c.Accepted, Rejected: c.Rejected, Evaluations: c.Evaluations, Jacobians: c.Jacobians}
}
