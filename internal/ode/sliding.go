package ode

import "math"

// slidingInterval is the number of adaptive steps between tests for sliding.
const slidingInterval = 4096

// sliding returns a state whose derivative jumps just ahead, where no guard watches, and points back
// from the other side, as that of x' = -x/|x| does. Step control would creep along such an edge
// without end. If there is none, it returns -1.
func (s *Solver) sliding() int {
	here, near, far, trial := s.k[1], s.k[2], s.k[3], s.k[4]
	slopeAt := func(base, direction []float64, dt float64, slope []float64) {
		for i, v := range base {
			s.ya[i] = v + float64(dt*direction[i])
		}
		s.derive(s.from, s.ya, slope)
	}
	s.derive(s.from, s.y0, here)
	low, high := 0.0, 16*s.h
	slopeAt(s.y0, here, high, far)
	copy(near, here)
	state, jump := -1, 0.0
	for i := range far {
		if r := math.Abs(far[i]-near[i]) / s.tolerance(s.y0[i]); r > jump {
			state, jump = i, r
		}
	}
	if state < 0 {
		return -1
	}
	// A smooth change halves with the interval. A jump stays.
	jump = math.Abs(far[state] - near[state])
	for range 16 {
		middle := (low + high) / 2
		slopeAt(s.y0, here, middle, trial)
		if math.Abs(trial[state]-near[state]) < math.Abs(trial[state]-far[state]) {
			low, near, trial = middle, trial, near
		} else {
			high, far, trial = middle, trial, far
		}
		if !(math.Abs(far[state]-near[state]) > jump/3) {
			return -1
		}
	}
	for i, v := range s.y0 {
		s.yb[i] = v + float64(high*here[i])
	}
	slopeAt(s.yb, far, s.h, trial)
	// A jump that is only the rounding of the states is too small to hold the steps back.
	if math.Abs(trial[state]-near[state]) < jump/3 && jump*s.h > s.tolerance(s.y0[state])/100 {
		return state
	}
	return -1
}
