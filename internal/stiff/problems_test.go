package stiff

import (
	"math"
	"testing"
)

// run integrates to stop, calling each after every accepted step.
func run(tb testing.TB, s *Stepper, t, stop float64, y []float64, each func(from, to float64)) (steps, rejected int) {
	tb.Helper()
	s.Reset(t, y)
	for h := 1e-6 * min(stop-t, 1); t < stop; {
		end := min(t+h, stop)
		if end-t < 4*epsilon*math.Abs(t) && end < stop || end == t || steps+rejected > 200000 {
			tb.Fatalf("stuck at t = %g with h = %g after %d steps", t, h, steps)
		}
		accepted, next := s.Try(end)
		if h = next; !accepted {
			rejected++
			continue
		}
		s.Advance()
		if steps++; each != nil {
			each(t, end)
		}
		t = end
	}
	return steps, rejected
}

func scalar(f, slope func(t, y float64) float64, rtol, atol float64) Problem {
	p := Problem{N: 1, RTol: rtol, ATol: atol, Derive: func(t float64, y, dy []float64) { dy[0] = f(t, y[0]) }}
	if slope != nil {
		p.Jacobian = &Jacobian{[]int{0, 1}, []int{0}, func(t float64, y, v []float64) { v[0] = slope(t, y[0]) }}
	}
	return p
}

// published holds problems and reference values from the Test Set for IVP Solvers (Mazzia and Magherini, University of Bari).
var published = []struct {
	name        string
	derive      func(t float64, y, dy []float64)
	stop, scale float64 // atol is rtol·scale
	start, want []float64
}{
	{"HIRES", func(_ float64, y, dy []float64) {
		bound := 280*y[5]*y[7] - 1.81*y[6]
		dy[0] = 0.0007 - 1.71*y[0] + 0.43*y[1] + 8.32*y[2]
		dy[1] = 1.71*y[0] - 8.75*y[1]
		dy[2] = 0.43*y[3] + 0.035*y[4] - 10.03*y[2]
		dy[3] = 8.32*y[1] + 1.71*y[2] - 1.12*y[3]
		dy[4] = 0.43*(y[5]+y[6]) - 1.745*y[4]
		dy[5] = 0.69*(y[3]+y[6]) + 1.71*y[4] - (0.43+280*y[7])*y[5]
		dy[6], dy[7] = bound, -bound
	}, 321.8122, 1e-2, []float64{1, 0, 0, 0, 0, 0, 0, 0.0057}, []float64{
		0.7371312573325668e-3, 0.1442485726316185e-3, 0.5888729740967575e-4, 0.1175651343283149e-2,
		0.2386356198831331e-2, 0.6238968252742796e-2, 0.2849998395185769e-2, 0.2850001604814231e-2,
	}},
	{"Robertson", func(_ float64, y, dy []float64) {
		dy[0], dy[2] = 1e4*y[1]*y[2]-0.04*y[0], 3e7*y[1]*y[1]
		dy[1] = -dy[0] - dy[2]
	}, 1e11, 1e-8, []float64{1, 0, 0}, []float64{0.2083340149701255e-7, 0.8333360770334713e-13, 0.9999999791665050}},
	{"VanDerPol", func(_ float64, y, dy []float64) {
		dy[0], dy[1] = y[1], 1e6*((1-y[0]*y[0])*y[1]-y[0])
	}, 2, 1e-2, []float64{2, 0}, []float64{1.706167732170483, -0.8928097010247975}},
	{"Oregonator", func(_ float64, y, dy []float64) {
		dy[0] = 77.27 * (y[1] + y[0]*(1-8.375e-6*y[0]-y[1]))
		dy[1] = (y[2] - (1+y[0])*y[1]) / 77.27
		dy[2] = 0.161 * (y[0] - y[2])
	}, 360, 1e-2, []float64{1, 2, 3}, []float64{1.000814870318523, 1228.178521549917, 132.0554942846706}},
}

// digits is the number of correct digits in the worst state.
func digits(got, want []float64) float64 {
	worst := 0.0
	for i := range want {
		worst = max(worst, math.Abs(got[i]/want[i]-1))
	}
	return -math.Log10(worst)
}

// brusselator is the reaction with diffusion along a line of cells, each holding u and v.
func brusselator(cells int, rtol float64) (Problem, []float64) {
	n, c := 2*cells, float64((cells+1)*(cells+1))/50
	start, j := make([]float64, n), &Jacobian{RowStart: []int{0}}
	for i := range n {
		if start[i] = 3; i%2 == 0 {
			start[i] = 1 + math.Sin(2*math.Pi*float64(i/2+1)/float64(cells+1))
		}
		for _, k := range []int{i &^ 1, i | 1, i - 2, i + 2} {
			if 0 <= k && k < n {
				j.Columns = append(j.Columns, k)
			}
		}
		j.RowStart = append(j.RowStart, len(j.Columns))
	}
	j.Eval = func(_ float64, y, values []float64) {
		for k := range values {
			values[k] = c
		}
		for i := 0; i < n; i += 2 {
			u, v, first, second := y[i], y[i+1], values[j.RowStart[i]:], values[j.RowStart[i+1]:]
			first[0], first[1], second[0], second[1] = 2*u*v-4-2*c, u*u, 3-2*u*v, -u*u-2*c
		}
	}
	derive := func(_ float64, y, dy []float64) {
		for i := 0; i < n; i += 2 {
			u, v, leftU, leftV, rightU, rightV := y[i], y[i+1], 1.0, 3.0, 1.0, 3.0
			if i > 0 {
				leftU, leftV = y[i-2], y[i-1]
			}
			if i < n-2 {
				rightU, rightV = y[i+2], y[i+3]
			}
			dy[i] = 1 + u*u*v - 4*u + c*(leftU-2*u+rightU)
			dy[i+1] = 3*u - u*u*v + c*(leftV-2*v+rightV)
		}
	}
	return Problem{N: n, Derive: derive, Jacobian: j, RTol: rtol, ATol: rtol / 100}, start
}
