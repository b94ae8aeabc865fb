package ode

import (
	"math"

	"example.org/simpack/internal/fmath"
)

const (
	// mostPanels is how many panels an adaptive step may have before it is cut short, so that a
	// call of Step stays brief however fast the guards are.
	mostPanels = 4096
	// panelsPerStep is how many the next step is given, when the guards are faster than the state.
	panelsPerStep = 32
)

// scan walks through the step in panels, each narrow enough to show that every guard either stays
// inside or is monotone. It returns the time of the first crossing, with the guards there in gb, or
// else how far it got.
func (s *Solver) scan() (t float64, found bool, panels int) {
	if t, found, done := s.scanThresholds(); done {
		return t, found, 1
	}
	w := &s.watch
	a, width, widest, grow := s.from, w.panel, 0.0, true
	if w.anyOutside(w.g0) {
		t = min(s.from+max(ulp(s.from), 0x1p-70*s.span), s.t)
		s.guardsAt(t, w.gb)
		if w.anyOutside(w.gb) {
			w.slope, w.jump = 0, 0
			return t, true, 1
		}
	}
	copy(w.at[0], w.g0)
	for a < s.t && !found && (panels < mostPanels || a == s.from || s.method.Fixed()) {
		narrow := narrowest(a, s.span)
		b := a + max(width, narrow/2)
		if b+(b-a)/4 >= s.t {
			b = s.t
		}
		s.samplePanel(a, b)
		panels++
		if !s.understood(a, b, b-a <= narrow) {
			width, grow = (b-a)/2, false
			continue
		}
		if widest = max(widest, b-a); grow {
			width = 2 * (b - a)
		}
		grow = true
		if a, found = s.crossingInPanel(a, b); !found {
			w.at[0], w.at[nodes-1] = w.at[nodes-1], w.at[0]
		}
	}
	if panels == 1 {
		w.panel = max(w.panel, 8*widest)
	} else if w.panel = 2 * widest; panels > panelsPerStep/2 && !found {
		s.h = min(s.h, panelsPerStep*widest)
	}
	return a, found, panels
}

func (s *Solver) samplePanel(a, b float64) {
	w := &s.watch
	for node := 1; node < nodes-1; node++ {
		s.guardsAt(nodeTime(a, b, node), w.at[node])
	}
	if b == s.t {
		copy(w.at[nodes-1], w.g1)
	} else {
		s.guardsAt(b, w.at[nodes-1])
	}
}

// understood reports whether the samples of the panel show all the crossings in it. In the
// narrowest of panels they must do, and what roughness is left may be taken for noise.
func (s *Solver) understood(a, b float64, narrowest bool) bool {
	w := &s.watch
	var v samples
	var c series
	for i, bound := range w.bounds {
		if bound.isOff() {
			continue
		}
		for node := range v {
			v[node] = w.at[node][i]
		}
		c.fit(&v)
		switch {
		case s.guardUnderstood(i, &v, &c, a, b):
			if !narrowest {
				continue
			}
		case !narrowest:
			return false
		}
		if swing := c.swing(); c.tail() > swing/100 && swing < 1e-9*s.scale() {
			w.noise[i] = max(w.noise[i], 2*swing)
		}
	}
	return true
}

func (s *Solver) guardUnderstood(i int, v *samples, c *series, a, b float64) bool {
	bound, swing, tail := s.watch.bounds[i], c.swing(), c.tail()
	if !fmath.Finite(swing) {
		return !v.anyFinite()
	}
	// A fit that has not converged may hide a spike, however far away the bound is.
	margin := min(c[0]-bound.Low, bound.High-c[0]) - swing
	far := margin >= 32*tail
	if far && (tail <= swing/100 || tail <= 1e-9*margin) || tail <= 1e-6*swing && c.monotone() {
		return true
	}
	noise := s.watch.noise[i] + float64(0x1p-50*math.Abs(c[0])) + clockNoise(swing, a, b)
	if grain := v.grain(); grain < 1e-9*s.scale() {
		noise += float64(4 * grain)
	}
	return tail <= noise && (far || swing <= 8*noise || c.monotone())
}

// crossingInPanel locates the crossing before the first node that has a guard outside. If there is
// none, it returns b.
func (s *Solver) crossingInPanel(a, b float64) (t float64, found bool) {
	w := &s.watch
	for node := 1; node < nodes; node++ {
		if t = nodeTime(a, b, node); t > a && w.anyOutside(w.at[node]) {
			copy(w.ga, w.at[node-1])
			copy(w.gb, w.at[node])
			return s.locate(nodeTime(a, b, node-1), t, math.NaN()), true
		}
	}
	return b, false
}
