package ode

import (
	"math"

	"example.org/simpack/internal/fmath"
)

// The functions here spell out the tableaus, in the order of arithmetic that Tableau gives. Each
// goes from (from, y0) with slope k[0] to (end, y) with slope k[6], and leaves the probes in ya and yb.

// dormandPrince returns the squared error, which is not finite if the step is not.
func (s *Solver) dormandPrince(h, end float64) float64 {
	t, y0, f := s.from, s.y0, s.system.Derive
	n := len(y0)
	if n == 0 {
		return 0
	}
	y, ya, yb := s.y[:n], s.ya[:n], s.yb[:n]
	k0, k1, k2, k3, k4, k5, k6 := s.k[0][:n], s.k[1][:n], s.k[2][:n], s.k[3][:n], s.k[4][:n], s.k[5][:n], s.k[6][:n]
	for i, v := range y0 {
		ya[i] = v + term(h, a10, k0[i])
	}
	f(t+float64(c1*h), ya, k1)
	h20, h21 := h*a20, h*a21
	for i, v := range y0 {
		ya[i] = v + float64(h20*k0[i]) + float64(h21*k1[i])
	}
	f(t+float64(c2*h), ya, k2)
	h30, h31, h32 := h*a30, h*a31, h*a32
	for i, v := range y0 {
		yb[i] = v + (float64(h30*k0[i]) + float64(h31*k1[i])) + float64(h32*k2[i])
	}
	f(t+float64(c3*h), yb, k3)
	h40, h41, h42, h43 := h*a40, h*a41, h*a42, h*a43
	for i, v := range y0 {
		y[i] = v + (float64(h40*k0[i]) + float64(h41*k1[i]) + float64(h42*k2[i])) + float64(h43*k3[i])
	}
	f(t+float64(c4*h), y, k4)
	y5 := s.y5[:n]
	h50, h51, h52, h53, h54 := h*a50, h*a51, h*a52, h*a53, h*a54
	for i, v := range y0 {
		y5[i] = v + (float64(h50*k0[i]) + float64(h51*k1[i]) + float64(h52*k2[i]) + float64(h53*k3[i])) + float64(h54*k4[i])
	}
	f(end, y5, k5)
	h60, h62, h63, h64, h65 := h*a60, h*a62, h*a63, h*a64, h*a65
	for i, v := range y0 {
		y[i] = v + (float64(h60*k0[i]) + float64(h62*k2[i]) + float64(h63*k3[i]) + float64(h64*k4[i])) + float64(h65*k5[i])
	}
	f(end, y, k6)
	s.counts.Evaluations += 6

	sum, atol, rtol := 0.0, s.options.ATol, 0.5*s.options.RTol
	for i, v := range y0 {
		e := float64(e0*k0[i]) + float64(e2*k2[i]) + float64(e3*k3[i]) + float64(e4*k4[i]) + float64(e5*k5[i]) + float64(e6*k6[i])
		r := h * e / (atol + float64(rtol*(math.Abs(v)+math.Abs(y[i]))))
		s.work[i] = r
		sum += float64(r*r) + (y[i] - y[i]) // NaN if y overflowed, else 0
	}
	return sum * s.weight
}

func (s *Solver) rungeKutta(h, end float64) {
	y0, f, middle := s.y0, s.system.Derive, s.from+float64(0.5*h)
	n := len(y0)
	if n == 0 {
		return
	}
	y, ya, yb := s.y[:n], s.ya[:n], s.yb[:n]
	k0, k1, k2, k3 := s.k[0][:n], s.k[1][:n], s.k[2][:n], s.k[3][:n]
	for i, v := range y0 {
		ya[i] = v + term(h, 0.5, k0[i])
	}
	f(middle, ya, k1)
	for i, v := range y0 {
		yb[i] = v + term(h, 0.5, k1[i])
	}
	f(middle, yb, k2)
	for i, v := range y0 {
		y[i] = v + float64(h*k2[i])
	}
	f(end, y, k3)
	sixth, third := h*(1.0/6), h*(1.0/3)
	for i, v := range y0 {
		y[i] = v + (float64(sixth*k0[i]) + float64(third*k1[i]) + float64(third*k2[i])) + float64(sixth*k3[i])
	}
	f(end, y, s.k[6])
	s.counts.Evaluations += 4
}

func (s *Solver) euler(h, end float64) {
	for i, v := range s.y0 {
		s.ya[i] = v + term(h, 0.5, s.k[0][i])
		s.yb[i] = s.ya[i]
		s.y[i] = v + float64(h*s.k[0][i])
	}
	s.derive(end, s.y, s.k[6])
}

func term(h, a, k float64) float64 { return float64(h * a * k) }

func (s *Solver) derive(t float64, y, dy []float64) {
	if len(y) > 0 {
		s.system.Derive(t, y, dy)
		s.counts.Evaluations++
	}
}

// notFinite returns the index of the first value that is NaN or infinite, or -1.
func notFinite(values []float64) int {
	for i, v := range values {
		if !fmath.Finite(v) {
			return i
		}
	}
	return -1
}

// ulp returns the gap from |v| to the next larger number.
func ulp(v float64) float64 {
	v = math.Abs(v)
	return math.Float64frombits(math.Float64bits(v)+1) - v
}

// largest returns the greatest magnitude among values.
func largest(values []float64) float64 {
	most := 0.0
	for _, v := range values {
		if a := math.Abs(v); a > most {
			most = a
		}
	}
	return most
}
