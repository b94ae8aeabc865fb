package ode

import "math"

// probe shortens the next step if the slopes change more over a small part of it than over a larger.
// A pulse such as t*exp(-t) is 0 at the start of a step, and a long step finds it 0 at every stage too.
func (s *Solver) probe(stop float64) {
	const probes, first, further = 7, 0.381966, 1.0 / 32 // the golden section is in step with no wave
	slope, change := s.k[1], s.k[2]
	dt, ratio := min(s.h, stop-s.from), first
	for round := range probes {
		for i, y := range s.y0 {
			s.ya[i] = y + float64(dt*s.k[0][i])
		}
		s.derive(s.from+dt, s.ya, slope)
		for i, y := range s.y0 {
			here := math.Abs(slope[i] - s.k[0][i])
			if round > 0 && here > 2*change[i] && here*dt > s.tolerance(y) {
				s.h = dt
			}
			change[i] = here
		}
		dt, ratio = dt*ratio, further
	}
}
