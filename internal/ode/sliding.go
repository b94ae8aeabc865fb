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

// mark is where the solution was at the last test.
type mark struct {
	t                  float64
	y                  []float64
	rejected, restarts int64
}

// hovering returns a state to blame if steps keep failing although nothing has moved since the last
// test, and stop is out of reach at that pace; else -1. That happens about a point of rest where the
// equations have no derivative, such as that of x' = -x/sqrt(|x|).
func (s *Solver) hovering(stop float64) int {
	m := &s.mark
	// RK45 hovers on any stiff system at rest, and so does any method with a short lag, but both get on.
	still := len(m.y) > 0 && s.past == nil && s.method == Stiff && s.restarts == m.restarts &&
		s.counts.Rejected-m.rejected > slidingInterval/8 && (s.from-m.t)*200 < stop-s.from
	for i := 0; still && i < len(m.y); i++ {
		still = math.Abs(s.y0[i]-m.y[i]) <= 100*s.tolerance(s.y0[i])
	}
	m.t, m.y, m.rejected, m.restarts = s.from, append(m.y[:0], s.y0...), s.counts.Rejected, s.restarts
	if !still {
		return -1
	}
	s.derive(s.from, s.y0, s.work)
	fastest := 0
	for i, slope := range s.work {
		if math.Abs(slope)/s.tolerance(s.y0[i]) > math.Abs(s.work[fastest])/s.tolerance(s.y0[fastest]) {
			fastest = i
		}
	}
	return fastest
}
