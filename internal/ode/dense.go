package ode

// StateAt writes the state at t, which is in [From, Time], to y. It is exact at both ends, and as
// accurate as the method between them.
func (s *Solver) StateAt(t float64, y []float64) {
	switch {
	case t >= s.t:
		copy(y, s.y)
	case t <= s.from:
		copy(y, s.y0)
	default:
		s.interpolate(t, y)
	}
}

func (s *Solver) interpolate(t float64, y []float64) {
	if s.took == Stiff {
		s.stepper.At(t, y)
		return
	}
	if !s.denseReady {
		s.prepareDense()
	}
	u := (t - s.from) / s.span
	v := 1 - u
	for i := range s.dense {
		c := &s.dense[i]
		y[i] = s.y0[i] + float64(u*(c[0]+float64(v*(c[1]+float64(u*(c[2]+float64(v*c[3])))))))
	}
}

// prepareDense finds the polynomial of the last explicit step: a line for Euler's method, Hermite's
// cubic for RK4, and for RK45 that cubic with a quartic term that raises its order to 4.
func (s *Solver) prepareDense() {
	s.denseReady = true
	h, k := s.span, &s.k
	for i := range s.dense {
		rise := s.y[i] - s.y0[i]
		c := &s.dense[i]
		*c = [4]float64{rise}
		if s.took == Euler {
			continue
		}
		c[1] = float64(h*k[0][i]) - rise
		c[2] = rise - float64(h*k[6][i]) - c[1]
		if s.took == RK45 {
			c[3] = h * (float64(d0*k[0][i]) + float64(d2*k[2][i]) + float64(d3*k[3][i]) +
				float64(d4*k[4][i]) + float64(d5*k[5][i]) + float64(d6*k[6][i]))
		}
	}
}

// cut ends the last step early, at t.
func (s *Solver) cut(t float64) {
	if t < s.t {
		s.interpolate(t, s.work)
		copy(s.y, s.work)
		s.t = t
	}
	s.fresh = true
}
