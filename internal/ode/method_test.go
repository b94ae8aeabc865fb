package ode

import (
	"math"
	"testing"
)

// y' = y·cos t has the solution exp(sin t).
func wave() *System { return scalar(func(t, y float64) float64 { return y * math.Cos(t) }) }

func waveAt(t float64) float64 { return math.Exp(math.Sin(t)) }

func lorenz() *System {
	return &System{N: 3, Derive: func(_ float64, x, d []float64) {
		d[0], d[1], d[2] = 10*(x[1]-x[0]), (25-x[2])*x[0]-x[1], x[0]*x[1]-2*x[2]
	}}
}

// errorsAt returns the greatest errors at the ends of steps of size h over [0, 2], and inside the first.
func errorsAt(t *testing.T, method Method, h float64) (ends, inside float64) {
	s := start(wave(), Options{Method: method, Step: h, RTol: 1, ATol: 1}, 0.5, waveAt(0.5))
	s.options.Origin = 0.5
	y := []float64{0}
	for i := 1.0; i*h <= 2; i++ {
		s.h = 10 * h
		if _, err := s.Step(0.5 + i*h); err != nil || s.Time() != 0.5+i*h {
			t.Fatal(err, s.Time())
		}
		ends = max(ends, math.Abs(s.State()[0]-waveAt(s.Time())))
		if i == 1 {
			s.StateAt(0.5+0.4*h, y)
			inside = math.Abs(y[0] - waveAt(0.5+0.4*h))
		}
	}
	return ends, inside
}

func TestOrders(t *testing.T) {
	for _, c := range []struct {
		method        Method
		global, local float64 // the local order of dense output must not be below the method's global one
	}{{Euler, 1, 2}, {RK4, 4, 4}, {RK45, 5, 5}} {
		ends, inside := errorsAt(t, c.method, 1.0/32)
		finerEnds, finerInside := errorsAt(t, c.method, 1.0/64)
		near(t, c.method.String()+" order", math.Log2(ends/finerEnds), c.global, 0.35)
		near(t, c.method.String()+" dense order", math.Log2(inside/finerInside), c.local, 0.25)
	}
}

func TestErrorFollowsTolerance(t *testing.T) {
	each(t, adaptive, func(t *testing.T, o Options) {
		for _, o.RTol = range []float64{1e-4, 1e-7, 1e-10, 1e-13} {
			o.ATol = o.RTol / 100
			near(t, "y", start(wave(), o, 0, 1).reach(t, 10)[0], waveAt(10), 10*o.RTol)
		}
	})
}

func TestLateStartLosesNoTime(t *testing.T) {
	each(t, adaptive, func(t *testing.T, o Options) {
		s := start(scalar(func(_, y float64) float64 { return -y }), o, 1e9, 1)
		near(t, "y", s.reach(t, 1e9+2)[0], math.Exp(-2), 1e-8)
	})
}

func TestFixedStepsKeepToTheirGrid(t *testing.T) {
	s := start(wave(), Options{Method: RK4, Step: 0.1}, 0, 1)
	s.reach(t, 0.3) // 3*0.1 is not 0.3, but within rounding of it
	s.reach(t, 0.45)
	s.reach(t, 1)
	if got := s.Steps().Accepted; got != 11 {
		t.Errorf("%d steps, want 11", got)
	}
}

func TestRestartInMidStep(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		s, y := start(wave(), o, 0, 1), []float64{0}
		for at := 0.123; at < 5; at += 0.123 {
			if _, err := s.Run(inf, at, 1000); err != nil || s.From() >= at || s.Time() < at {
				t.Fatal(err, s.From(), at, s.Time())
			}
			s.StateAt(at, y)
			near(t, "y", y[0], waveAt(at), 1e-6)
			s.Restart(at, y)
		}
	})
}

func TestNoStopAndNothingToHappen(t *testing.T) {
	s := start(scalar(func(_, _ float64) float64 { return 0 }).guarded(first), Options{}, 0, 1)
	if y := s.reach(t, inf); y[0] != 1 {
		t.Error(y)
	}
}
