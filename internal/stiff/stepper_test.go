package stiff

import (
	"math"
	"slices"
	"testing"
)

func TestPublishedProblems(t *testing.T) {
	for _, p := range published {
		for _, wanted := range []float64{3, 5, 8, 11} {
			rtol := math.Pow(10, -wanted)
			s := New(Problem{N: len(p.start), Derive: p.derive, RTol: rtol, ATol: rtol * p.scale})
			steps, rejected := run(t, s, 0, p.stop, p.start, nil)
			got := digits(s.End(), p.want)
			t.Logf("%-10s rtol %.0e: %4.1f digits, %d steps, %d rejected, %+v", p.name, rtol, got, steps, rejected, s.Counts)
			if !(got >= wanted) || steps > 2000 {
				t.Errorf("%s at rtol %g: %.1f digits in %d steps", p.name, rtol, got, steps)
			}
		}
	}
}

// worstInside runs a scalar problem, and returns the largest error of its dense output.
func worstInside(t *testing.T, p Problem, from, to float64, exact func(float64) float64) (worst float64, steps int) {
	t.Helper()
	s, y := New(p), []float64{0}
	steps, _ = run(t, s, from, to, []float64{exact(from)}, func(a, b float64) {
		for _, theta := range []float64{1e-4, 0.02, 0.15, 0.3, 0.45, 0.6, 0.75, 0.95, 1} {
			at := a + theta*(b-a)
			s.At(at, y)
			worst = max(worst, math.Abs(y[0]-exact(at)))
		}
	})
	return worst, steps
}

// A very stiff state is right at the nodes however long the step, so only the dense output shows its error.
func TestDenseOutputMeetsTheTolerance(t *testing.T) {
	for _, lambda := range []float64{0, -1, -1e2, -1e4, -1e8, -1e12} {
		for _, tol := range []float64{1e-4, 1e-8, 1e-11} {
			for _, offset := range []float64{0, 1} {
				exact := func(t float64) float64 { return math.Sin(t) + offset*math.Exp(lambda*t) }
				p := scalar(func(t, y float64) float64 { return lambda*(y-math.Sin(t)) + math.Cos(t) }, nil, 1e-14, tol)
				if worst, steps := worstInside(t, p, 0, 10, exact); !(worst <= 1.5*tol) || steps > 400 {
					t.Errorf("λ = %g, offset %g, tolerance %g: error %.2g in %d steps", lambda, offset, tol, worst, steps)
				}
			}
		}
	}
}

func TestDenseOutputJoinsTheSteps(t *testing.T) {
	s, y := New(scalar(func(t, y float64) float64 { return t - y }, nil, 1e-6, 1e-6)), []float64{1}
	start := 1.0
	run(t, s, 0, 5, y, func(from, to float64) {
		if s.At(from, y); y[0] != start {
			t.Errorf("starts at %v, want %v", y[0], start)
		}
		if s.At(to, y); y[0] != s.End()[0] {
			t.Errorf("ends at %v, want %v", y[0], s.End()[0])
		}
		start = y[0]
	})
}

// The two-state model of ARGESIM comparison 5. The fast state crosses once inside its transient and five times after.
func TestCrossingsOfAVeryStiffState(t *testing.T) {
	offset, target, level, side := 0.4, 5.5, 2.5, -1.0
	s := New(Problem{N: 2, RTol: 1e-11, ATol: 1e-13, Derive: func(_ float64, y, dy []float64) {
		dy[0], dy[1] = 2.7e6*(y[1]+offset-y[0]), 3.5651205*(target-y[1])
	}})
	y, crossings := []float64{4.2, 0.3}, []float64{}
	crossed := func(at float64) bool { s.At(at, y); return side*(y[0]-level) >= 0 }
	s.Reset(0, y)
	for h := 1e-3; s.Time() < 5; {
		from, to := s.Time(), min(s.Time()+h, 5)
		accepted, next := s.Try(to)
		if h = next; !accepted {
			continue
		}
		if s.Advance(); !crossed(to) {
			continue
		}
		for range 60 {
			if middle := (from + to) / 2; crossed(middle) {
				to = middle
			} else {
				from = middle
			}
		}
		s.At(to, y)
		s.Reset(to, y)
		crossings = append(crossings, to)
		if offset, target, level, side = 0.4, 5.5, 5.8, 1; len(crossings)%2 == 0 {
			offset, target, level, side = -0.3, 2.73, 2.5, -1
		}
	}
	t.Logf("%.12f %+v", crossings, s.Counts)
	if len(crossings) != 6 || math.Abs(crossings[5]-4.99999964622) > 1e-9 {
		t.Errorf("crossings at %v", crossings)
	}
}

func TestTransientTooFastForTheClock(t *testing.T) {
	for lambda := 1.0; lambda < 1e20; lambda *= 3 {
		s := New(scalar(func(_, y float64) float64 { return lambda * (2 - y) }, nil, 1e-8, 1e-10))
		run(t, s, 1e6, 1e6+100, []float64{1}, nil)
		if got := s.End()[0]; math.Abs(got-2) > 1e-8 {
			t.Errorf("λ = %g: %v, want 2", lambda, got)
		}
	}
}

func TestNaNOnlyRejects(t *testing.T) {
	s := New(Problem{N: 2, RTol: 1e-8, ATol: 1e-10, Derive: func(_ float64, y, dy []float64) { dy[0], dy[1] = y[1], -math.Sqrt(y[1]) }})
	s.Reset(0, []float64{0, 1})
	accepted, next := s.Try(50)
	if state, notFinite := s.Culprit(); accepted || !(0 < next && next < 50) || state != 1 || !notFinite {
		t.Fatalf("accepted %v, next %v, culprit %d, not finite %v", accepted, next, state, notFinite)
	}
	run(t, s, 0, 1.99, []float64{0, 1}, nil)
	if got := s.End()[1]; math.Abs(got-2.5e-5) > 1e-10 {
		t.Errorf("got %v, want 2.5e-5", got)
	}
}

// A tank that fills from empty has an infinite Jacobian at first, or one so large that Newton's changes vanish.
func TestSingularJacobian(t *testing.T) {
	for _, start := range []float64{0, 1e-300, 1e-40} {
		s := New(scalar(func(_, y float64) float64 { return 1 - math.Sqrt(y) }, func(_, y float64) float64 { return -0.5 / math.Sqrt(y) }, 1e-8, 1e-10))
		run(t, s, 0, 2*math.Ln2-1, []float64{start}, nil)
		if got := s.End()[0]; math.Abs(got-0.25) > 1e-8 {
			t.Errorf("from %g: %v, want 0.25", start, got)
		}
	}
}

// Until t = 1 the state is held to sin t. A step across that time starts with a Jacobian that would go on holding it.
func TestStiffnessThatVanishes(t *testing.T) {
	for _, k := range []float64{1e9, 1e12, 1e15} {
		hold := func(t, _ float64) float64 {
			if t < 1 {
				return -k
			}
			return 0
		}
		s := New(scalar(func(t, y float64) float64 { return 0.5 + hold(t, y)*(y-math.Sin(t)) }, hold, 1e-6, 1e-8))
		run(t, s, 0, 3, []float64{0}, nil)
		if got, want := s.End()[0], math.Sin(1)+1; math.Abs(got-want) > 1e-5 {
			t.Errorf("k = %g: %v, want %v", k, got, want)
		}
	}
}

// The state is pressed against sin t through a diode until that rises faster than it can, at t = 5π/3.
func TestRestingOnAStiffStop(t *testing.T) {
	for _, k := range []float64{1e7, 1e9, 1e11} {
		p := scalar(func(t, y float64) float64 { return 0.5 - k*max(y-math.Sin(t), 0) }, func(t, y float64) float64 {
			if y > math.Sin(t) {
				return -k
			}
			return 0
		}, 1e-4, 1e-6)
		s, parting := New(p), 5*math.Pi/3
		steps, _ := run(t, s, 2, 7, []float64{math.Sin(2)}, nil)
		if got, want := s.End()[0], math.Sin(parting)+0.5*(7-parting); math.Abs(got-want) > 1e-3 || steps > 5000 {
			t.Errorf("k = %g: %v in %d steps, want %v", k, got, steps, want)
		}
	}
}

// Near 0, exp(y) - 1 is a staircase. That must not pass for an iteration that has stalled.
func TestRoundingInAStiffEquation(t *testing.T) {
	s := New(scalar(func(_, y float64) float64 { return 1e-8 - 1e9*(math.Exp(y)-1) }, func(_, y float64) float64 { return -1e9 * math.Exp(y) }, 1e-8, 1e-10))
	if steps, _ := run(t, s, 0, 1e6, []float64{1}, nil); steps > 200 || math.Abs(s.End()[0]) > 1e-10 {
		t.Errorf("%v in %d steps", s.End()[0], steps)
	}
}

func TestRestartKeepsTheFactoring(t *testing.T) {
	input := 0.0
	s := New(scalar(func(_, y float64) float64 { return input - y }, func(_, _ float64) float64 { return -1 }, 1e-8, 1e-10))
	y, want := []float64{1}, 1.0
	for k := range 100 {
		input = float64(k%3 + 1)
		s.Reset(0.01*float64(k), y)
		if accepted, _ := s.Try(0.01 * float64(k+1)); !accepted {
			t.Fatalf("step %d rejected", k)
		}
		y[0], want = s.End()[0], input+(want-input)*math.Exp(-0.01)
	}
	if math.Abs(y[0]-want) > 1e-13 || s.Counts.Factorings != 1 {
		t.Errorf("got %v, want %v, with %+v", y[0], want, s.Counts)
	}
}

func TestShorterTryAfterAnAcceptedOne(t *testing.T) {
	s := New(scalar(func(_, y float64) float64 { return -y * y }, nil, 1e-6, 1e-6))
	s.Reset(0, []float64{1})
	for _, end := range []float64{0.1, 0.03, 1e-9} {
		if accepted, _ := s.Try(end); !accepted || s.Time() != 0 || math.Abs(s.End()[0]-1/(1+end)) > 1e-8 {
			t.Errorf("to %g: accepted %v, time %v, state %v", end, accepted, s.Time(), s.End())
		}
	}
}

func TestSpectralRadius(t *testing.T) {
	heat, start := brusselator(200, 1e-6)
	pair := Problem{N: 2, Derive: func(_ float64, y, dy []float64) { dy[0], dy[1] = y[1], -1e6*y[0]-y[1] }}
	for name, c := range map[string]struct {
		problem Problem
		y       []float64
		want    float64
	}{
		"diffusion":  {heat, start, 4 * 201 * 201 / 50},
		"oscillator": {pair, []float64{1, 1}, 1e3},
		"constant":   {scalar(func(_, _ float64) float64 { return 1 }, nil, 1e-6, 1e-6), []float64{1}, 0},
	} {
		s := New(c.problem)
		s.Reset(0, c.y)
		if got := s.SpectralRadius(); !(math.Abs(got-c.want) <= 0.2*c.want) {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

func TestEveryKindOfJacobianAgrees(t *testing.T) {
	p, start := brusselator(100, 1e-8)
	exact := New(p)
	run(t, exact, 0, 10, start, nil)
	for name, j := range map[string]*Jacobian{"pattern only": {RowStart: p.Jacobian.RowStart, Columns: p.Jacobian.Columns}, "none": nil} {
		p.Jacobian = j
		s := New(p)
		run(t, s, 0, 10, start, nil)
		if d := digits(s.End(), exact.End()); !(d >= 8) || s.Counts.Evaluations > 3*exact.Counts.Evaluations {
			t.Errorf("%s: %.1f digits with %+v, against %+v", name, d, s.Counts, exact.Counts)
		}
	}
}

// Every coupling in this chain is zero at the start, and stiff later.
func TestEntriesThatAppearLate(t *testing.T) {
	const n = 40
	s := New(Problem{N: n, RTol: 1e-8, ATol: 1e-10, Derive: func(t float64, y, dy []float64) {
		clear(dy)
		for i := range n - 1 {
			flow := 1e6 * t * (y[i] - y[i+1])
			dy[i] -= flow
			dy[i+1] += flow
		}
	}})
	start := make([]float64, n)
	start[0] = n
	steps, _ := run(t, s, 0, 100, start, nil)
	if d := digits(s.End(), slices.Repeat([]float64{1}, n)); !(d >= 8) || steps > 400 {
		t.Errorf("%.1f digits in %d steps", d, steps)
	}
}

func TestStepsDoNotAllocate(t *testing.T) {
	p, start := brusselator(20, 1e-6)
	s := New(p)
	run(t, s, 0, 1, start, nil)
	if n := testing.AllocsPerRun(2, func() { run(t, s, 0, 1, start, nil) }); n > 1 {
		t.Errorf("%v allocations in a run", n)
	}
}

func BenchmarkBrusselator4000(b *testing.B) {
	p, start := brusselator(2000, 1e-8)
	b.ReportAllocs()
	for b.Loop() {
		run(b, New(p), 0, 30, start, nil)
	}
}

func BenchmarkPublished(b *testing.B) {
	for _, p := range published {
		b.Run(p.name, func(b *testing.B) {
			for b.Loop() {
				run(b, New(Problem{N: len(p.start), Derive: p.derive, RTol: 1e-8, ATol: 1e-8 * p.scale}), 0, p.stop, p.start, nil)
			}
		})
	}
}
