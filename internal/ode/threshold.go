package ode

import (
	"math"

	"example.org/simpack/internal/fmath"
)

// scanThresholds is a short cut for scan. If each guard that is on is a threshold on a state that is
// monotone in this step, the ends tell whether it crosses, and the state's polynomial tells where.
func (s *Solver) scanThresholds() (t float64, found, done bool) {
	w, states := &s.watch, s.system.GuardStates
	if states == nil || s.took == Stiff {
		return 0, false, false
	}
	if !s.denseReady {
		s.prepareDense()
	}
	for i, b := range w.bounds {
		if b.isOff() {
			continue
		}
		if states[i] < 0 || b.excludes(w.g0[i]) || !fmath.Finite(w.g1[i]-w.g0[i]) {
			return 0, false, false
		}
		if c := &s.dense[states[i]]; math.Abs(c[0]) < math.Abs(c[1])+math.Abs(c[2])+math.Abs(c[3]) {
			return 0, false, false
		}
		found = found || b.excludes(w.g1[i])
	}
	if !found {
		return s.t, false, true
	}
	for i := range w.ga {
		w.ga[i], w.gb[i] = w.g0[i], w.g1[i]
	}
	guard, edge := w.earliest()
	fraction := reach(&s.dense[states[guard]], (edge-w.g0[guard])/(w.g1[guard]-w.g0[guard]))
	guess := s.from + float64(fraction*s.span)
	return s.locate(s.from, s.t, guess), true, true
}

// reach finds by Newton's method the fraction of a whole step at which a dense output has made the
// given share of its rise.
func reach(c *[4]float64, share float64) float64 {
	p1, p2, p3, p4 := c[0]+c[1], c[2]+c[3]-c[1], -c[2]-2*c[3], c[3]
	u, rise := share, float64(share*c[0])
	for range 6 {
		square := u * u
		value := float64(u*p1) - rise + float64(square*(p2+float64(u*p3)+float64(square*p4)))
		slope := p1 + float64(2*p2*u) + float64(square*(float64(3*p3)+float64(4*p4*u)))
		change := value / slope
		if u -= change; math.Abs(change) < 1e-7 {
			break
		}
	}
	return u
}
