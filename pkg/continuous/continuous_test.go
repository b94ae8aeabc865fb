package continuous

import (
	"errors"
	"math"
	"slices"
	"testing"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.16g, want %.16g ± %g", what, got, want, tolerance)
	}
}

func solve(t *testing.T, p Problem, until float64, o Options) *Solution {
	t.Helper()
	s, err := Solve(p, until, o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func first(_ float64, y []float64) float64 { return y[0] }

func spring(events ...Event) Problem {
	return Problem{Initial: []float64{0, 1}, Events: events, Derive: func(_ float64, y, dy []float64) { dy[0], dy[1] = y[1], -y[0] }}
}

// errorsOf solves y' = y·cos t in equal steps, and returns the error at the end and the worst inside the first step.
func errorsOf(t *testing.T, method Method, h float64) (end, inside float64) {
	exact := func(t float64) float64 { return math.Exp(math.Sin(t)) }
	o := Options{Method: method, RTol: 0.1, ATol: 1}
	if method >= RK4 {
		o.Step = h
	}
	// The solution rests until the solver has learnt to take long steps.
	on := 0.0
	it, err := NewIntegrator(Problem{Start: -8, Initial: []float64{1}, Derive: func(t float64, y, dy []float64) { dy[0] = on * y[0] * math.Cos(t) }}, o)
	if err != nil || it.Advance(0.5) != nil {
		t.Fatal(err)
	}
	on = 1
	if err := it.Set([]float64{exact(0.5)}); err != nil {
		t.Fatal(err)
	}
	for at := 0.5 + h; at <= 4.5; at += h {
		if err := it.Step(at); err != nil || it.Time() != at {
			t.Fatal(method, err, it.Time(), at)
		}
		for part := 0.1; at == 0.5+h && part < 1; part += 0.1 {
			inside = max(inside, math.Abs(it.At(0.5+part*h, nil)[0]-exact(0.5+part*h)))
		}
		end = max(end, math.Abs(it.State()[0]-exact(at)))
	}
	return end, inside
}

func TestOrders(t *testing.T) {
	for _, c := range []struct {
		method       Method
		h            float64
		order, dense float64 // dense is the order of the error within one step
	}{{Euler, 1.0 / 64, 1, 2}, {RK4, 1.0 / 32, 4, 4}, {RK45, 1.0 / 32, 5, 5}} {
		end, inside := errorsOf(t, c.method, c.h)
		finerEnd, finerInside := errorsOf(t, c.method, c.h/2)
		near(t, c.method.String()+": order", math.Log2(end/finerEnd), c.order, 0.35)
		near(t, c.method.String()+": dense order", math.Log2(inside/finerInside), c.dense, 0.35)
	}
}

func TestSolutionBetweenSteps(t *testing.T) {
	for _, o := range []Options{{}, {Method: Stiff}, {Method: RK4, Step: 0.01}} {
		s := solve(t, spring(), 10, o)
		var y []float64
		for at := 0.0; at < 10; at += 0.0137 {
			y = s.At(at, y)
			near(t, "y", y[0], math.Sin(at), 5e-8)
		}
		for _, outside := range []float64{-1, 11, math.NaN()} {
			if y = s.At(outside, y); !math.IsNaN(y[0]) {
				t.Errorf("At(%v) = %v", outside, y)
			}
		}
	}
}

func TestDirections(t *testing.T) {
	for direction, want := range map[Direction][]float64{Either: {0, 1, 2, 3}, Rising: {0, 2}, Falling: {1, 3}} {
		s := solve(t, spring(Event{Guard: first, Direction: direction}), 10, Options{})
		if len(s.Events) != len(want) {
			t.Fatalf("direction %d: %v", direction, s.Events)
		}
		for i, e := range s.Events {
			near(t, "the event's time", e.Time, want[i]*math.Pi, 1e-7)
		}
	}
}

func TestOneEventCausesAnother(t *testing.T) {
	s := solve(t, spring(
		Event{Guard: func(_ float64, y []float64) float64 { return y[0] - 5 }, Stop: true},
		Event{Guard: func(t float64, _ []float64) float64 { return t - 1 }, Do: func(_ float64, y []float64) { y[0] = 7 }},
	), 10, Options{})
	end, y := s.End()
	if len(s.Events) != 2 || s.Events[0].Event != 1 || y[0] != 7 || s.At(end, nil)[0] != 7 {
		t.Fatal(s.Events, y)
	}
	near(t, "the end", end, 1, 1e-15)
	near(t, "the state just before", s.At(1, nil)[0], math.Sin(1), 1e-8)
}

func TestFailuresKeepTheSolution(t *testing.T) {
	of := func(f func(y float64) float64, events ...Event) Problem {
		return Problem{Initial: []float64{1}, Derive: func(_ float64, y, dy []float64) { dy[0] = f(y[0]) }, Events: events}
	}
	slope := -1.0
	lag := &Delay{Of: first, Varying: func(t float64, _ []float64) float64 { return 1 - t }}
	for _, c := range []struct {
		problem Problem
		want    error
	}{
		{of(func(y float64) float64 { return y * y }), ErrBlowUp},
		{of(func(y float64) float64 { return -1 + 0*math.Sqrt(y) }), ErrNotFinite},
		{of(func(y float64) float64 { return -math.Copysign(1, y) }), ErrChatter},
		{of(func(float64) float64 { return slope }, Event{Guard: first, Do: func(float64, []float64) { slope = -slope }}), ErrChatter},
		{of(func(float64) float64 { return -1 }, Event{Guard: first, Do: func(_ float64, y []float64) { y[0] = -y[0] }}), ErrZeno},
		{Problem{Initial: []float64{1}, Delays: []*Delay{lag}, Derive: func(t float64, y, dy []float64) { dy[0] = lag.Value(t, y) }}, ErrLag},
	} {
		it, _ := NewIntegrator(c.problem, Options{})
		if err := it.Advance(2); !errors.Is(err, c.want) {
			t.Errorf("got %v, want %v", err, c.want)
		}
		near(t, c.want.Error(), it.Time(), 1, 1e-2)
	}
	s, err := Solve(of(func(y float64) float64 { return y * y }), 2, Options{})
	if near(t, "y", s.At(0.5, nil)[0], 2, 1e-7); err == nil {
		t.Error("no error")
	}
}

func TestBadInput(t *testing.T) {
	for name, c := range map[string]struct {
		change func(p *Problem)
		o      Options
	}{
		"no step":       {o: Options{Method: RK4}},
		"needless step": {o: Options{Step: 0.1}},
		"method":        {o: Options{Method: 9}},
		"tolerance":     {o: Options{RTol: math.NaN()}},
		"no Derive":     {change: func(p *Problem) { p.Derive = nil }},
		"backwards":     {change: func(p *Problem) { p.Start = 2 }},
		"no guard":      {change: func(p *Problem) { p.Events = []Event{{}} }},
		"lag":           {change: func(p *Problem) { p.Delays = []*Delay{{Of: first, Lag: -1}} }},
		"reads":         {change: func(p *Problem) { p.Reads = [][]int{{1}, {2}} }},
		"initial":       {change: func(p *Problem) { p.Initial[0] = math.NaN() }},
	} {
		p := spring()
		if c.change != nil {
			c.change(&p)
		}
		if _, err := Solve(p, 1, c.o); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestSparseStiffSystem(t *testing.T) {
	const n = 2000
	ring := Problem{Derive: func(_ float64, u, du []float64) {
		for i := range u {
			du[i] = 1e5 * (u[(i+n-1)%n] - 2*u[i] + u[(i+1)%n])
		}
	}}
	for i := range n {
		ring.Initial = append(ring.Initial, math.Cos(2*math.Pi*float64(i)/n))
		ring.Reads = append(ring.Reads, []int{(i + n - 1) % n, i, i, (i + 1) % n})
	}
	s := solve(t, ring, 1, Options{})
	near(t, "u", s.At(1, nil)[0], math.Exp(2e5*(math.Cos(2*math.Pi/n)-1)), 1e-8)
	if s.Counts.Evaluations > n {
		t.Errorf("%+v", s.Counts)
	}
}

func TestRing(t *testing.T) {
	r := NewRing(1, 2, 3)
	for v := 4.0; v < 9; v++ {
		r.Push(v)
		if got := []float64{r.Back(0), r.Back(1), r.Back(2)}; !slices.Equal(got, []float64{v, v - 1, v - 2}) {
			t.Fatal(got)
		}
	}
}

func TestMaxStepFindsAPulse(t *testing.T) {
	pulse := Problem{Initial: []float64{0}, Derive: func(t float64, _, dy []float64) { dy[0] = math.Exp(-(t - 500) * (t - 500)) }}
	_, y := solve(t, pulse, 1000, Options{MaxStep: 1}).End()
	near(t, "its area", y[0], math.Sqrt(math.Pi), 1e-7)
}

func TestIntegratorGoesOnFromEachStop(t *testing.T) {
	it, err := NewIntegrator(spring(Event{Guard: first, Direction: Rising}, Event{Guard: first, Direction: Falling, Stop: true}), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []float64{math.Pi, 3 * math.Pi} {
		if err := it.Advance(10); err != nil || !it.Stopped() || !slices.Equal(it.Fired(), []int{1}) {
			t.Fatalf("at %g: error %v, stopped %v, fired %v", it.Time(), err, it.Stopped(), it.Fired())
		}
		near(t, "the stop", it.Time(), want, 1e-7)
	}
	if err := it.Advance(10); err != nil || it.Stopped() || len(it.Fired()) > 0 || it.Time() != 10 {
		t.Errorf("at %g: error %v, stopped %v, fired %v", it.Time(), err, it.Stopped(), it.Fired())
	}
}
