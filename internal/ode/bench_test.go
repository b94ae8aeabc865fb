package ode

import "testing"

func BenchmarkSwitch(b *testing.B) {
	target, on := 50.0, 0
	system := &System{N: 1, Guards: 2, GuardStates: []int{0, 0}}
	system.Derive = func(_ float64, y, dy []float64) { dy[0] = 0.1 * (target - y[0]) }
	system.Guard = func(_ float64, y, g []float64) { g[0], g[1] = y[0]-22, 18-y[0] }
	s, y := NewSolver(system, Options{}), []float64{18}
	for b.Loop() {
		s.Bounds[on], s.Bounds[1-on] = Bound{Low: -inf}, Off()
		s.Restart(s.Time(), y)
		if crossed, _ := s.Run(inf, inf, 100); !crossed {
			b.Fatal("no crossing")
		}
		target, on, y[0] = 50-target, 1-on, s.State()[0]
	}
	b.ReportMetric(float64(s.Steps().Evaluations)/float64(b.N), "evaluations/op")
}

func steps(b *testing.B, s *hybrid) {
	for b.Loop() {
		s.once(b, inf)
	}
}

func BenchmarkStep(b *testing.B) {
	for _, o := range []Options{{Method: Auto}, {Method: RK4, Step: 0.01}} {
		b.Run(o.Method.String(), func(b *testing.B) { steps(b, start(lorenz(), o, 0, 1, 1, 1)) })
		b.Run(o.Method.String()+"/guard", func(b *testing.B) {
			steps(b, start(lorenz().guarded(func(_ float64, y []float64) float64 { return y[0] - 100 }), o, 0, 1, 1, 1))
		})
		b.Run(o.Method.String()+"/gauge", func(b *testing.B) {
			system, _ := lorenz().gauged(first)
			steps(b, start(system, o, 0, 1, 1, 1))
		})
		b.Run(o.Method.String()+"/delay", func(b *testing.B) {
			steps(b, start(delayed(&Delay{Longest: 2}, constant(2), func(_, y, old float64) float64 { return y * (1 - old) }), o, 0, 0.5))
		})
	}
}
