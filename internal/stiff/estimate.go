package stiff

import "math"

const (
	// The defect at a step's start overstates the error of a smooth solution several times. Half of it also lets pass a
	// start that is off the slow solution by one tolerance, as a restart from the dense output may be.
	startShare  = 0.5
	maxDampings = 16
)

// estimate returns the error of the dense output, in tolerances. The step's end is more accurate still.
//
// A defect d, by which the polynomial fails the equations, causes an error of about (γ/h − J)⁻¹d: h·d/γ in a slow
// state and −d/J in a stiff one. The defect at the start sees a fast transient that the step would jump over. It is
// blind to a stiff state that is right at every node and wrong between them, so the defect is also taken there.
func (s *Stepper) estimate() float64 {
	theta := radau.worst
	s.dense.value(theta, s.point)
	s.derive(s.t+float64(theta*(s.dense.to-s.t)), s.point, s.probe)
	if !s.allFinite(s.probe) {
		return math.Inf(1)
	}
	size, culprit := s.errorOf(theta, s.probe)
	if start, i := s.errorOf(0, s.slope); startShare*start > size {
		size, culprit = startShare*start, i
	}
	s.culprit = culprit
	return size
}

func (s *Stepper) errorOf(theta float64, slope []float64) (size float64, culprit int) {
	s.dense.defect(theta, slope, s.defect)
	s.matrix.real.Solve(s.defect)
	size, culprit = largest(s.defect, s.weights)
	h := s.dense.to - s.t
	if h > 2*s.brief() {
		return size, culprit
	}
	// A transient too fast for the clock to resolve has to be jumped over. Each pass damps it and leaves slow errors alone.
	for pass := 0; pass < maxDampings && size > 0.1; pass++ {
		for i := range s.defect {
			s.defect[i] *= radau.gamma / h
		}
		s.matrix.real.Solve(s.defect)
		size, culprit = largest(s.defect, s.weights)
	}
	return size, culprit
}

// brief is a step so short that time can hardly be cut finer.
func (s *Stepper) brief() float64 { return float64(1024 * epsilon * math.Abs(s.t)) }
