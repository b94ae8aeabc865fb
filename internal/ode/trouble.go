package ode

import (
	"math"
	"slices"

	"example.org/simpack/internal/fmath"
)

// firstStep guesses a step size from the state, its slope and the change of that slope, as in
// Hairer, Nørsett and Wanner's Solving Ordinary Differential Equations I.
func (s *Solver) firstStep() float64 {
	least := 64 * Resolution * math.Abs(s.from)
	size, slope := s.norm(s.y0), s.norm(s.k[0])
	h := 1e-6
	if size > 1e-5 && slope > 1e-5 {
		h = 0.01 * size / slope
	}
	h = max(min(h, 1e-2), least, 1e-100)
	for i, v := range s.y0 {
		s.ya[i] = v + float64(h*s.k[0][i])
	}
	s.derive(s.from+h, s.ya, s.work)
	for i := range s.work {
		s.work[i] -= s.k[0][i]
	}
	if rate := max(slope, s.norm(s.work)/h); rate > 1e-15 {
		h = min(100*h, fmath.Pow(0.01/rate, 0.2))
	}
	return max(h, least, 1e-100)
}

// norm is the largest of the values, each in units of its state's tolerance. It passes over NaN.
func (s *Solver) norm(values []float64) float64 {
	most := 0.0
	for i, v := range values {
		if r := math.Abs(v) / s.tolerance(s.y0[i]); r > most {
			most = r
		}
	}
	return most
}

func (s *Solver) tolerance(v float64) float64 {
	return s.options.ATol + float64(s.options.RTol*math.Abs(v))
}

// outgrown reports whether a state has curved away to such a size in the step that rounding would
// swamp the dense output near its start. Error control allows that where the method is exact, as in
// free fall after a long rest.
func (s *Solver) outgrown(h float64) bool {
	if s.method.Fixed() {
		return false
	}
	ratio := max(100, 0x1p44*s.options.RTol)
	floor := s.options.ATol / s.options.RTol
	for i, y := range s.y {
		if math.Abs(y) > ratio*(math.Abs(s.y0[i])+float64(h*math.Abs(s.k[0][i]))+floor) {
			return s.from > s.start
		}
	}
	return false
}

// overflowed reports whether a fixed step failed by growing out of range. A shorter step would only
// hide that the method is unstable.
func (s *Solver) overflowed() bool {
	vast := func(v float64) bool { return fmath.Finite(v) && math.Abs(v) > 1e100 }
	return slices.ContainsFunc(s.y0, vast) || slices.ContainsFunc(s.k[:], func(k []float64) bool { return slices.ContainsFunc(k, vast) })
}

// trouble counts the steps rejected as not finite, while few good ones come between them.
type trouble struct {
	count int
	last  int64 // the number of accepted steps at the latest
}

// stuck notes such a rejection, and reports whether the solution is pressed against the edge of its
// equations' domain, where only steps too short to change it succeed.
func (s *Solver) stuck(h float64) bool {
	if s.counts.Accepted-s.trouble.last > 8 {
		s.trouble.count = 0
	}
	s.trouble.count++
	s.trouble.last = s.counts.Accepted
	return s.trouble.count > 2000 && h < 1e-6*(s.from-s.start)
}

// lastResort is called when a step of size h failed and no shorter one will do. A branch such as
// sqrt(y) may end just where its guard crosses, so that every step that reaches the crossing looks
// beyond it. Euler's method does not look, and over so short a step it is exact enough.
func (s *Solver) lastResort(h, stop float64, result outcome) *Failure {
	failure := s.diagnose(h, result)
	blowsUp := failure.Kind == BlowUp // it may yet meet a guard that resets it, as a neuron's spike does
	landed := result == undefined && !blowsUp && s.land()
	s.derive(s.from, s.y0, s.k[0])
	for range 8 {
		end := min(s.from+h, stop)
		s.t, s.span, s.took, s.denseReady = end, end-s.from, Euler, false
		s.euler(s.span, end)
		if notFinite(s.y) >= 0 {
			break
		}
		if landed || !blowsUp && end == stop && s.span <= 4*Resolution*math.Abs(end) || s.system.Guards > 0 && s.outsideAtEnd() {
			s.fresh, s.plain, s.trouble.count = true, 0, 0
			return nil
		}
		h *= 4
	}
	return failure
}

// diagnose names the kind of failure and the state to blame, after the rejection of a step of size h.
func (s *Solver) diagnose(h float64, result outcome) *Failure {
	culprit := s.culprit(result)
	s.derive(s.from, s.y0, s.k[0])
	// A state that blows up is vast, or is about to multiply within a few steps.
	fastest, rate := -1, 1e-5/h
	for i, v := range s.y0 {
		if math.Abs(v) > 1e290 {
			return s.stateFailure(BlowUp, i)
		}
		if r := s.k[0][i] / v; r > rate && math.Abs(v) > 1 {
			fastest, rate = i, r
		}
	}
	switch {
	case fastest >= 0:
		return s.stateFailure(BlowUp, fastest)
	case result == undefined && culprit >= 0 && math.Abs(s.k[0][culprit]) > 1e290:
		return s.stateFailure(BlowUp, culprit)
	case result == undefined:
		return s.stateFailure(NotFinite, culprit)
	}
	return s.stateFailure(StepTooSmall, culprit)
}

// culprit returns the state whose slope first failed to be finite, or whose error was the largest.
func (s *Solver) culprit(result outcome) int {
	if s.method == Stiff {
		state, _ := s.stepper.Culprit()
		return state
	}
	if result == undefined {
		stages := [...][]int{RK45: {1, 2, 3, 4, 5, 6}, RK4: {1, 2, 3, 6}, Euler: {6}}[s.method]
		for _, stage := range stages {
			if i := notFinite(s.k[stage]); i >= 0 {
				return i
			}
		}
		return notFinite(s.y)
	}
	worst := min(0, len(s.work)-1)
	for i, r := range s.work {
		if math.Abs(r) > math.Abs(s.work[worst]) {
			worst = i
		}
	}
	return worst
}
