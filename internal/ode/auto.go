package ode

import (
	"math"

	"example.org/simpack/internal/stiff"
)

// stiffness is the state of Auto's choice of method.
type stiffness struct {
	due      int64   // the number of accepted steps at which the next test is made
	interval int64   // between tests; it doubles while they find nothing
	evidence int     // for the other method
	change   bool    // the next step is to use the other method
	since    int64   // the number of accepted steps at the last change
	product  float64 // h·|λ| that RK45 last achieved

	// A change to Stiff, at start, is regretted if its steps are on average shorter than worthwhile.
	start, worthwhile float64
	regrets           int // in a row; each delays the next change
}

const (
	// RK45 is stable up to h·|λ| of about 3.3, but stiffness holds its steps back before that.
	stiffProduct = 1.5
	// At tight tolerances it does so much sooner, which shows as a λ this much faster than the solution.
	stiffRatio = 30
	// A stiff step costs about as much as this many of RK45.
	stiffCost = 3
	// But RK45 takes the steps of a small system in a tight loop, beside which a stiff step costs this many.
	smallStiffCost, smallSystem = 20, 40
	// The stiff method needs about this many steps to reach its stride.
	stiffStride = 24
)

// costOfStiff is the number of steps of RK45 that a stiff step must replace. It is the same for every back end.
func (s *Solver) costOfStiff() float64 {
	if s.system.N <= smallSystem {
		return smallStiffCost
	}
	return stiffCost
}

// stepsBeforeTest is how many steps may be taken without one whose stages are looked at.
func (s *Solver) stepsBeforeTest() int {
	steps := int(-s.counts.Accepted & (slidingInterval - 1))
	switch {
	case s.method.Fixed():
		return math.MaxInt
	case s.options.Method != Auto:
		return steps
	case s.auto.change:
		return 0
	}
	return min(steps, int(s.auto.due-s.counts.Accepted-1))
}

func (s *Solver) testStiffness() {
	a := &s.auto
	if s.counts.Accepted < a.due || s.took != s.method || s.fresh && s.method == RK45 {
		return
	}
	var suspect bool
	needed, longest := 8, int64(max(16, 4096/max(s.system.N, 1)))
	if s.method == Stiff {
		cost := float64(stiffCost)
		if s.counts.Accepted-a.since > stiffStride {
			cost = s.costOfStiff()
		}
		suspect = s.h*s.stepper.SpectralRadius() < max(1, cost*a.product)
		needed, longest = 4, 16
	} else {
		product, pace := s.stageRates()
		suspect = product > stiffProduct || product > max(0.02, stiffRatio*pace)
		a.product = min(product, 3.3)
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

// stageRates estimates h·|λ| from the last two stages of RK45, which are at the same time, and h
// times the rate at which the solution itself changes course.
func (s *Solver) stageRates() (product, pace float64) {
	var response, offset, turn, slope float64
	add := func(sum *float64, v float64) { *sum += float64(v * v) }
	for i, y := range s.y {
		scale := 1 / s.tolerance(y)
		add(&response, (s.k[6][i]-s.k[5][i])*scale)
		add(&offset, (y-s.y5[i])*scale)
		add(&turn, (s.k[6][i]-s.k[0][i])*scale)
		add(&slope, s.k[0][i]*scale)
	}
	if offset == 0 {
		return 0, 0
	}
	if slope > 0 {
		pace = math.Sqrt(turn / slope)
	}
	return s.span * math.Sqrt(response/offset), pace
}

// changeMethod acts on the verdict of the tests, at the start of a step.
func (s *Solver) changeMethod() {
	a, now := &s.auto, s.counts.Accepted
	if !a.change {
		return
	}
	wait := int64(6)
	if s.method == RK45 {
		s.method, a.start, a.worthwhile = Stiff, s.from, s.costOfStiff()*s.h
	} else {
		s.method = RK45
		if a.regrets++; s.from-a.start > a.worthwhile*float64(now-a.since) {
			a.regrets = 0
		}
		wait <<= 2 * min(a.regrets, 5)
	}
	a.change, a.evidence, a.interval, a.since, a.due = false, 0, 2, now, now+wait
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
		reached := s.stepper.End()
		for i, y := range reached {
			if math.Abs(y) < 1e-290 {
				reached[i] = 0 // nearer to underflow, rounding could change the sign of a decay
			}
		}
		copy(s.y, reached)
		return accepted, next
	}
	next = min(next, 0.9*s.span)
	if _, bad := s.stepper.Culprit(); bad {
		return undefined, next
	}
	return inaccurate, next
}
