package ode

import (
	"math"
	"testing"
)

// published is a problem of the Test Set for IVP Solvers (Mazzia and Magherini, University of Bari).
type published struct {
	name        string
	derive      func(t float64, y, dy []float64)
	until, atol float64 // atol as a fraction of rtol
	start, want []float64
}

func publishedProblems() []published {
	return []published{{
		"HIRES", func(_ float64, y, d []float64) {
			r := 280 * y[5] * y[7]
			d[0] = -1.71*y[0] + 0.43*y[1] + 8.32*y[2] + 0.0007
			d[1] = 1.71*y[0] - 8.75*y[1]
			d[2] = -10.03*y[2] + 0.43*y[3] + 0.035*y[4]
			d[3] = 8.32*y[1] + 1.71*y[2] - 1.12*y[3]
			d[4] = -1.745*y[4] + 0.43*y[5] + 0.43*y[6]
			d[5] = -r + 0.69*y[3] + 1.71*y[4] - 0.43*y[5] + 0.69*y[6]
			d[6], d[7] = r-1.81*y[6], 1.81*y[6]-r
		}, 321.8122, 1e-2, []float64{1, 0, 0, 0, 0, 0, 0, 0.0057},
		[]float64{
			7.371312573325668e-4, 1.442485726316185e-4, 5.888729740967575e-5, 1.175651343283149e-3,
			2.386356198831331e-3, 6.238968252742796e-3, 2.849998395185769e-3, 2.850001604814231e-3,
		},
	}, {
		"Robertson", func(_ float64, y, d []float64) {
			d[0], d[2] = -0.04*y[0]+1e4*y[1]*y[2], 3e7*y[1]*y[1]
			d[1] = -d[0] - d[2]
		}, 1e11, 1e-8, []float64{1, 0, 0}, []float64{2.083340149701255e-8, 8.333360770334713e-14, 0.9999999791665050},
	}, {
		"Van der Pol", func(_ float64, y, d []float64) { d[0], d[1] = y[1], 1e6*((1-y[0]*y[0])*y[1]-y[0]) },
		2, 1e-2, []float64{2, 0}, []float64{1.706167732170483, -0.8928097010247975},
	}, {
		"Oregonator", func(_ float64, y, d []float64) {
			d[0] = 77.27 * (y[1] + y[0]*(1-8.375e-6*y[0]-y[1]))
			d[1], d[2] = (y[2]-(1+y[0])*y[1])/77.27, 0.161*(y[0]-y[2])
		}, 360, 1e-2, []float64{1, 2, 3}, []float64{1.000814870318523, 1228.178521549917, 132.0554942846706},
	}}
}

func TestPublishedProblems(t *testing.T) {
	for _, p := range publishedProblems() {
		for _, method := range []Method{Auto, Stiff} {
			for _, rtol := range []float64{1e-5, 1e-8, 1e-11} {
				s := start(&System{N: len(p.start), Derive: p.derive}, Options{Method: method, RTol: rtol, ATol: rtol * p.atol}, 0, p.start...)
				worst := 0.0
				for i, y := range s.reach(t, p.until) {
					worst = max(worst, math.Abs(y/p.want[i]-1))
				}
				t.Logf("%-11s %-5v rtol %.0e: %4.1f digits, %+v", p.name, method, rtol, -math.Log10(worst), s.Steps())
				if worst > 30*rtol || s.Steps().Accepted > 20000 {
					t.Errorf("%s, %v, rtol %g: off by %.1e after %+v", p.name, method, rtol, worst, s.Steps())
				}
			}
		}
	}
}

func TestAutoChangesBothWays(t *testing.T) {
	stiffness := func(t float64) float64 { return 1e6 * math.Exp(-(t-20)*(t-20)/4) }
	s := start(scalar(func(t, y float64) float64 { return math.Cos(t) - stiffness(t)*(y-math.Sin(t)) }), Options{}, 0, 0)
	for _, c := range []struct {
		at   float64
		want Method
	}{{10, RK45}, {20, Stiff}, {60, RK45}} {
		if near(t, "y", s.reach(t, c.at)[0], math.Sin(c.at), 1e-7); s.Method() != c.want {
			t.Errorf("%v at %v", s.Method(), c.at)
		}
	}
	if c := s.Steps(); c.Switches != 2 || c.Accepted > 1500 {
		t.Errorf("%+v", c)
	}
}

func TestAutoLeavesMildProblemsToRK45(t *testing.T) {
	s := start(lorenz(), Options{}, 0, 1, 1, 1)
	if s.reach(t, 200); s.Steps().Switches != 0 {
		t.Errorf("%+v", s.Steps())
	}
}

// Forcing a stiff state holds RK45 back for accuracy, at steps well inside its limit of stability.
func TestAutoSeesForcedStiffness(t *testing.T) {
	for _, rtol := range []float64{1e-4, 1e-8, 1e-12} {
		for _, rate := range []float64{1e3, 1e4, 1e6} {
			s := start(scalar(func(t, y float64) float64 { return math.Cos(t) - rate*(y-math.Sin(t)) }), Options{RTol: rtol, ATol: rtol / 100}, 0, 0)
			near(t, "y", s.reach(t, 10)[0], math.Sin(10), 10*rtol)
			if c := s.Steps(); c.Accepted > 2000 {
				t.Errorf("rtol %g, rate %g: %+v", rtol, rate, c)
			}
		}
	}
}

func TestAutoChangesSoonOnALargeSystem(t *testing.T) {
	const n = 300
	heat := &System{N: n + 2, Derive: func(_ float64, u, du []float64) {
		du[0], du[n+1] = 0, 0
		for i := 1; i <= n; i++ {
			du[i] = n * n * (u[i-1] - 2*u[i] + u[i+1])
		}
	}}
	u := make([]float64, n+2)
	for i := range u {
		u[i] = math.Sin(math.Pi * float64(i) / (n + 1))
	}
	s := start(heat, Options{}, 0, u...)
	for s.Method() == RK45 && s.Steps().Accepted < 1000 {
		s.once(t, 1)
	}
	if c := s.Steps(); c.Accepted > 50 {
		t.Errorf("%+v", c)
	}
}

// A neuron's slow recovery looks stiff, but the stiff method gains too little there to pay for itself.
func TestAutoGivesUpOnMildStiffness(t *testing.T) {
	neuron := func(_ float64, y, d []float64) {
		d[0], d[1] = y[0]-y[0]*y[0]*y[0]/3-y[1]+0.5, 0.02*(y[0]+0.7-0.8*y[1])
	}
	s := start(&System{N: 2, Derive: neuron}, Options{Method: Auto, RTol: 1e-8, ATol: 1e-10}, 0, 0, 0)
	s.reach(t, 2e4)
	if counts := s.Steps(); counts.Switches > counts.Accepted/1000 {
		t.Errorf("%+v", counts)
	}
}
