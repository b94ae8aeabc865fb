// Package ode integrates systems of differential equations, with guards whose crossings are
// located, gauges that gather statistics over time, and delays.
//
// A Solver takes one step at a time and can be read anywhere inside its last step, so it can run
// ahead of a calendar and be restarted in mid-step when an event changes what it reads.
//
// Every product that feeds a sum is written float64(a*b), so that no machine fuses the two and a
// run gives the same bits everywhere.
package ode

import (
	"math"

	"example.org/simpack/internal/stiff"
)

// Method is a way of taking steps.
type Method uint8

// The methods. Auto starts as RK45 and changes to Stiff and back as the equations require.
const (
	Auto Method = iota
	RK45
	Stiff
	RK4
	Euler
)

func (m Method) String() string { return [...]string{"auto", "rk45", "stiff", "rk4", "euler"}[m] }

// Fixed reports whether the method's steps follow a grid.
func (m Method) Fixed() bool { return m == RK4 || m == Euler }

// Options choose a method and its accuracy.
type Options struct {
	Method Method
	// The grid of a fixed method is Origin + n*Step. Step must then be positive.
	Step, Origin float64
	MaxStep      float64 // of an adaptive method; 0 is no limit
	// The tolerances on each step's error. Zero means 1e-8 and 1e-10.
	RTol, ATol float64
}

// System is a set of equations and what is watched along their solution. Its functions must give
// the same results for the same arguments from one Restart to the next, and must not keep the slices.
type System struct {
	N      int // may be 0, for guards and gauges of time alone
	Derive func(t float64, y, dy []float64)

	// Forced says that the derivatives follow a curve in time that no state's error need give away.
	// The first step after a Restart or a corner then probes for a pulse that begins there.
	Forced bool

	Guards int
	Guard  func(t float64, y, g []float64)
	// GuardStates may give, for each guard that is a threshold a*y[i] + b, its i, and -1 for the others.
	// Only a Restart may change a and b.
	GuardStates []int

	Gauges []*Gauge
	Gauge  func(t float64, y, values []float64)

	Delays []*Delay
	// Delayed gives what each delay records at t, and its lag at t.
	Delayed func(t float64, y, values, lags []float64)

	// GaugeStates may list the state that each gauge is, if all are plain states. So may DelayedStates,
	// if the lags also change only at a Restart. Their pieces then need no fitting.
	GaugeStates, DelayedStates []int

	// Jacobian is called when a stiff method is first needed. It may be nil, or return nil.
	Jacobian    func() *stiff.Jacobian
	Accelerator Accelerator // may be nil
}

// Bound is the range of a guard, which is inside while Low <= g <= High or g is NaN.
//
// A Kink marks the zero of a guard as a corner in the equations, such as that of abs. It is no
// event: the solver ends a step there, and sets Low and High by itself.
type Bound struct {
	Low, High float64
	Kink      bool
}

// Off returns the bound of a guard that is not watched.
func Off() Bound { return Bound{Low: math.Inf(-1), High: math.Inf(1)} }

func (b Bound) isOff() bool { return b.Low < -math.MaxFloat64 && b.High > math.MaxFloat64 }

func (b Bound) excludes(g float64) bool { return g < b.Low || g > b.High }

// Counts is the work that a solver has done.
type Counts struct {
	Accepted, Rejected int64 // steps
	Evaluations        int64 // of the derivatives
	Jacobians          int64
	Switches           int64 // between RK45 and Stiff
}
