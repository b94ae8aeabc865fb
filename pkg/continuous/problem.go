package continuous

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.org/simpack/internal/fmath"
	"example.org/simpack/internal/ode"
	"example.org/simpack/internal/stiff"
)

// Problem is an initial value problem. Its functions are called at trial points and out of order.
// Apart from an event's Do, they must have no effects, and none may keep a slice that it is given.
type Problem struct {
	Start   float64
	Initial []float64
	// Derive writes the derivative of each state to dy. A NaN at a trial point only shortens the step.
	Derive func(t float64, y, dy []float64)
	Events []Event
	Delays []*Delay
	// Reads may list, for each state, the states that its derivative reads. That makes the stiff
	// method much faster on a large, sparse system.
	Reads [][]int
}

// Direction is the way in which a guard must pass zero.
type Direction uint8

// The directions. A guard that starts at zero makes an event if it leaves in the given direction.
const (
	Either  Direction = iota
	Rising            // it becomes positive
	Falling           // it becomes negative
)

// Event is something that happens when a function of the solution changes sign, either smoothly or
// because another event changed the state. Events at one time happen in the order listed.
type Event struct {
	Name      string // for errors
	Guard     func(t float64, y []float64) float64
	Direction Direction
	// Do, if set, may change the state, and anything else that the problem's functions read. It is
	// called at the first time at which the guard has its new sign.
	Do func(t float64, y []float64)
	// Stop ends Solve or Integrator.Advance at the event.
	Stop bool
}

// Delay is a quantity as it was some time ago. It holds that past, so it serves one solution at a time.
type Delay struct {
	// Of is the quantity. It may read other delays.
	Of func(t float64, y []float64) float64
	// Lag may be shorter than a step, or 0. If Varying is set, that gives the lag, and Lag is its
	// upper bound, or 0 if none is known.
	Lag     float64
	Varying func(t float64, y []float64) float64
	// History is the quantity before the start. If it is nil, that is its value at the start.
	History func(t float64) float64

	past ode.Delay
}

// Value returns the quantity one lag before t. A problem's functions pass it their own arguments.
func (d *Delay) Value(t float64, y []float64) float64 { return d.past.At(t - d.lag(t, y)) }

func (d *Delay) lag(t float64, y []float64) float64 {
	if d.Varying != nil {
		return d.Varying(t, y)
	}
	return d.Lag
}

func (p *Problem) check() error {
	n := len(p.Initial)
	switch {
	case !fmath.Finite(p.Start):
		return errors.New("the start is not finite")
	case n > 0 && p.Derive == nil:
		return errors.New("the problem has no Derive")
	case p.Reads != nil && len(p.Reads) != n:
		return fmt.Errorf("there are %d lists in Reads for %d states", len(p.Reads), n)
	}
	for i, row := range p.Reads {
		if slices.ContainsFunc(row, func(j int) bool { return j < 0 || j >= n }) {
			return fmt.Errorf("list %d of Reads names a state that does not exist", i)
		}
	}
	for i, e := range p.Events {
		if e.Guard == nil || e.Direction > Falling {
			return fmt.Errorf("%s needs a Guard and a valid Direction", p.eventName(i))
		}
	}
	for i, d := range p.Delays {
		if d == nil || d.Of == nil || d.Lag < 0 || !fmath.Finite(d.Lag) || slices.Index(p.Delays, d) < i {
			return fmt.Errorf("delay %d needs Of and a finite Lag that is not negative, and must be listed once", i)
		}
	}
	return nil
}

func (p *Problem) eventName(i int) string {
	if name := p.Events[i].Name; name != "" {
		return "event " + name
	}
	return fmt.Sprint("event ", i)
}

func (p *Problem) system() *ode.System {
	system := &ode.System{N: len(p.Initial), Derive: p.Derive, Guards: len(p.Events)}
	system.Guard = func(t float64, y, g []float64) {
		for i := range p.Events {
			g[i] = p.Events[i].Guard(t, y)
		}
	}
	system.Delayed = func(t float64, y, values, lags []float64) {
		for i, d := range p.Delays {
			values[i], lags[i] = d.Of(t, y), d.lag(t, y)
		}
	}
	for _, d := range p.Delays {
		d.past = ode.Delay{History: d.History, Longest: d.Lag}
		system.Delays = append(system.Delays, &d.past)
	}
	if p.Reads != nil {
		system.Jacobian = p.pattern
	}
	return system
}

func (p *Problem) pattern() *stiff.Jacobian {
	pattern := &stiff.Jacobian{RowStart: []int{0}}
	for _, row := range p.Reads {
		pattern.Columns = append(pattern.Columns, slices.Compact(slices.Sorted(slices.Values(row)))...)
		pattern.RowStart = append(pattern.RowStart, len(pattern.Columns))
	}
	return pattern
}

// bound returns the range, around the guard's value g, in which nothing new is to be said of it.
func (d Direction) bound(g float64) ode.Bound {
	const tiny = math.SmallestNonzeroFloat64
	b := ode.Off()
	switch {
	case d == Rising && g > 0:
		b.Low = tiny
	case d == Falling && g < 0:
		b.High = -tiny
	case d == Rising, d == Either && g < 0:
		b.High = 0
	case d == Falling, g > 0:
		b.Low = 0
	default:
		b = ode.Bound{}
	}
	return b
}

// fires reports whether a guard that has left its bound, and is now g, makes an event.
func (d Direction) fires(g float64) bool { return g > 0 && d != Falling || g < 0 && d != Rising }
