package ode

import (
	"math"

	"example.org/simpack/internal/stiff"
)

// stiffness is the state of Auto's choice of method.
type stiffness struct {
	due      int64 // the number of accepted steps at which the next test is made
	interval int64 // between tests; it doubles while they find nothing
	evidence int   // for the other method
	returns  int   // from Stiff to RK45 so far; each makes the next harder
	change   bool  // the next step is to use the other method
}

const (
	// RK45 is stable up to h·|λ| of about 3.3, but stiffness holds its steps back well before that.
	stiffProduct = 1.5
	// The stiff method is given up when RK45 would be stable at several times its step.
	mildProduct = 1.0
)

// stepsBeforeTest is how many steps may be taken without one whose stages are looked at.
func (s *Solver) stepsBeforeTest() int {
	switch {
	case s.options.Method != Auto:
		return math.MaxInt
	case s.auto.change:
		return 0
	}
	return int(s.auto.due - s.counts.Accepted - 1)
}

func (s *Solver) testStiffness() {
	a := &s.auto
	if s.counts.Accepted < a.due || s.took != s.method {
		return
	}
	var suspect bool
	needed, longest := 8, int64(max(16, 4096/max(s.system.N, 1)))
	if s.method == Stiff {
		suspect = s.h*s.stepper.SpectralRadius() < mildProduct
		needed, longest = 3+min(a.returns, 20), 16
	} else {
		suspect = s.stageProduct() > stiffProduct
	}
	switch {
	case suspect:
		a.evidence++
		a.interval = 1
		a.change = a.evidence >= needed
	case a.evidence > 0:
		a.evidence = max(0, a.evidence-2)
	default:
		a.interval = min(max(2*a.interval, 2), longest)
	}
	a.due = s.counts.Accepted + a.interval
}

// stageProduct estimates h·|λ| from the last two stages of RK45, which are at the same time.
func (s *Solver) stageProduct() float64 {
	if s.t != s.from+s.span && s.fresh { // the end of the step was overwritten by a cut
		return 0
	}
	var slopes, states float64
	for i, y := range s.y {
		scale := 1 / s.tolerance(y)
		dk, dy := (s.k[6][i]-s.k[5][i])*scale, (y-s.y5[i])*scale
		slopes += float64(dk * dk)
		states += float64(dy * dy)
	}
	if states == 0 {
		return 0
	}
	return s.span * math.Sqrt(slopes/states)
}

// changeMethod acts on the verdict of the tests, at the start of a step.
func (s *Solver) changeMethod() {
	a := &s.auto
	if !a.change {
		return
	}
	if s.method == Stiff {
		s.method = RK45
		a.returns++
	} else {
		s.method = Stiff
	}
	a.change, a.evidence, a.interval, a.due = false, 0, 2, s.counts.Accepted+8
	s.fresh, s.plain = true, 0
	s.counts.Switches++
}

func (s *Solver) resetStepper() {
	if s.stepper == nil {
		problem := stiff.Problem{N: s.system.N, Derive: s.system.Derive, RTol: s.options.RTol, ATol: s.options.ATol}
		if s.system.Jacobian != nil {
			problem.Jacobian = s.system.Jacobian()
		}
		s.stepper = stiff.New(problem)
	}
	s.stepper.Reset(s.from, s.y0)
}

func (s *Solver) tryStiff(end float64) (outcome, float64) {
	ok, next := s.stepper.Try(end)
	if ok {
		copy(s.y, s.stepper.End())
		return accepted, next
	}
	next = min(next, 0.9*s.span)
	if _, bad := s.stepper.Culprit(); bad {
		return undefined, next
	}
	return inaccurate, next
}
