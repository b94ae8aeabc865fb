package ode

import (
	"math"
	"slices"
)

// land moves the states that are running into the edge of their equations' domain, and are within the
// tolerance of it, onto that edge, if they come to rest there. So y' = -sqrt(y) reaches 0 and stays,
// where rounding would carry every step past it. It reports whether a state moved.
func (s *Solver) land() bool {
	was, slope, trial := slices.Clone(s.y0), s.k[0], s.k[1]
	s.derive(s.from, was, slope)
	for i, y := range was {
		definedAt := func(v float64) bool {
			s.y0[i] = v
			s.derive(s.from, s.y0, trial)
			return notFinite(trial) < 0
		}
		if beyond := y + math.Copysign(s.tolerance(y), slope[i]); slope[i] != 0 && !definedAt(beyond) {
			y = lastDefined(y, beyond, definedAt)
		}
		s.y0[i] = y
	}
	s.derive(s.from, s.y0, trial)
	for i, y := range was {
		if s.y0[i] != y && trial[i] != 0 {
			copy(s.y0, was)
		}
	}
	return !slices.Equal(s.y0, was)
}

// lastDefined bisects for the last number on the way from inside to outside at which defined holds.
func lastDefined(inside, outside float64, defined func(float64) bool) float64 {
	if inside < 0 != (outside < 0) && defined(0) && !defined(math.Copysign(math.SmallestNonzeroFloat64, outside)) {
		return 0 // which would take a thousand halvings
	}
	for {
		switch middle := inside + (outside-inside)/2; {
		case middle == inside || middle == outside:
			return inside
		case defined(middle):
			inside = middle
		default:
			outside = middle
		}
	}
}
