package ode

import (
	"errors"
	"math"
	"testing"
)

var (
	adaptive   = []Options{{Method: Auto}, {Method: RK45}, {Method: Stiff}}
	allMethods = append([]Options{{Method: RK4, Step: 0.01}}, adaptive...)
	inf        = math.Inf(1)
)

func each(t *testing.T, options []Options, test func(t *testing.T, o Options)) {
	t.Helper()
	for _, o := range options {
		t.Run(o.Method.String(), func(t *testing.T) { test(t, o) })
	}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.16g, want %.16g ± %g (off by %.2g)", what, got, want, tolerance, got-want)
	}
}

// scalar is the system y' = f(t, y).
func scalar(f func(t, y float64) float64) *System {
	return &System{N: 1, Derive: func(t float64, y, dy []float64) { dy[0] = f(t, y[0]) }}
}

func (s *System) guarded(guards ...func(t float64, y []float64) float64) *System {
	s.Guards = len(guards)
	s.Guard = func(t float64, y, g []float64) {
		for i, guard := range guards {
			g[i] = guard(t, y)
		}
	}
	return s
}

func first(_ float64, y []float64) float64 { return y[0] }

// hybrid drives a solver as a model does: each guard g stands for the frozen comparison g < 0.
type hybrid struct {
	*Solver
	below     []bool
	crossings []float64
	event     func(guard int, y []float64) // when a comparison changes
}

func start(system *System, o Options, t float64, y ...float64) *hybrid {
	h := &hybrid{Solver: NewSolver(system, o), below: make([]bool, system.Guards)}
	for _, d := range system.Delays {
		d.Begin(t)
	}
	h.freeze(t, y)
	return h
}

func (h *hybrid) freeze(t float64, y []float64) {
	h.Restart(t, y)
	if len(h.below) == 0 {
		return
	}
	g := make([]float64, len(h.below))
	h.system.Guard(t, y, g)
	for i := range g {
		if h.below[i] = g[i] < 0; h.below[i] {
			h.Bounds[i].Low, h.Bounds[i].High = -inf, -math.SmallestNonzeroFloat64
		} else {
			h.Bounds[i].Low, h.Bounds[i].High = 0, inf
		}
	}
	h.Restart(t, y)
}

func (h *hybrid) run(stop float64) *Failure {
	for h.Time() < stop {
		if h.Steps().Accepted > 3e6 {
			panic("no progress")
		}
		crossed, err := h.Run(stop, inf, 1000)
		if failure := (*Failure)(nil); errors.As(err, &failure) {
			return failure
		}
		if !crossed {
			continue
		}
		h.crossings = append(h.crossings, h.Time())
		y := append([]float64(nil), h.State()...)
		for _, i := range h.Crossed() {
			if h.below[i] = !h.below[i]; h.event != nil {
				h.event(i, y)
			}
		}
		h.freeze(h.Time(), y)
	}
	h.Commit(stop)
	return nil
}

func (h *hybrid) reach(t *testing.T, stop float64) []float64 {
	t.Helper()
	if failure := h.run(stop); failure != nil {
		t.Fatal(failure)
	}
	return h.State()
}

func (h *hybrid) fails(t *testing.T, stop float64, kind Kind, when, tolerance float64) Failure {
	t.Helper()
	failure := h.run(stop)
	if failure == nil {
		t.Fatalf("reached %v with %v", h.Time(), h.State())
	}
	if failure.Kind != kind {
		t.Errorf("got %q, want %q", failure, kind)
	}
	near(t, "the time of the failure", failure.Time, when, tolerance)
	if failure.Time != h.Time() || notFinite(h.State()) >= 0 {
		t.Errorf("left at %v with %v", h.Time(), h.State())
	}
	return *failure
}

func (h *hybrid) once(t testing.TB, stop float64) {
	if _, err := h.Step(stop); err != nil {
		t.Fatal(err)
	}
}
