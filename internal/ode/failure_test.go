package ode

import (
	"fmt"
	"math"
	"testing"
)

func TestNoBallFallsThroughItsFloor(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		for _, floor := range []float64{0, 1, 1000} {
			for _, e := range []float64{0, 1e-9, 0.001, 0.1, 0.5, 0.9, 0.99} {
				t.Run(fmt.Sprint(floor, " ", e), func(t *testing.T) {
					s, _ := ball(o, floor, 1, e)
					rest := math.Sqrt(2/9.8) * (1 + e) / (1 - e)
					s.fails(t, 2*rest+1, Zeno, rest, 1e-4*rest)
					near(t, "the height", s.State()[0], floor, 1e-3)
				})
			}
		}
	})
}

func relay(o Options, t, y, down, up, level float64) *hybrid {
	var s *hybrid
	s = start(scalar(func(_, _ float64) float64 {
		if s.below[0] {
			return up
		}
		return -down
	}).guarded(func(_ float64, y []float64) float64 { return y[0] - level }), o, t, y)
	return s
}

func TestChatter(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		for _, c := range []struct{ start, height, down, up, level float64 }{
			{0, 1, 1, 1, 0}, {0, 0, 1, 1, 0}, {0, 0, 1, 1, 5}, {0, 1, 1, 1e-6, 0}, {0, 1, 1, 1e5, 0}, {0, 1, 1, 3, 1e6}, {1e6, 1, 1, 1, 0},
		} {
			t.Run(fmt.Sprint(c), func(t *testing.T) {
				s := relay(o, c.start, c.level+c.height, c.down, c.up, c.level)
				if f := s.fails(t, c.start+3, Chatter, c.start+c.height, 1e-5); f.Guard != 0 || len(s.crossings) > 11000 {
					t.Errorf("%v after %d crossings", f, len(s.crossings))
				}
			})
		}
	})
}

// x” = -sign(x) - x' switches ever faster, though at no time infinitely often.
func TestEverFasterSwitchingEnds(t *testing.T) {
	var s *hybrid
	s = start((&System{N: 2, Derive: func(_ float64, y, dy []float64) {
		if dy[0], dy[1] = y[1], -1-y[1]; s.below[0] {
			dy[1] += 2
		}
	}}).guarded(first), Options{}, 0, 1, 0)
	s.fails(t, 1000, Chatter, 35, 10)
}

func TestManyHonestSwitches(t *testing.T) {
	for _, band := range []float64{2, 1e-7} {
		heating := 1.0
		system := scalar(func(_, _ float64) float64 { return heating })
		s := start(system.guarded(func(_ float64, y []float64) float64 { return band - heating*(y[0]-20) }), Options{}, 0, 20)
		s.event = func(int, []float64) { heating = -heating }
		s.reach(t, 2*band*30000)
		near(t, "switches", float64(len(s.crossings)), 30000, 1)
	}
}

func TestBlowUp(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		system := &System{N: 2, Derive: func(_ float64, y, dy []float64) { dy[0], dy[1] = -y[0], y[1]*y[1] }}
		if f := start(system, o, 0, 1, 1).fails(t, 2, BlowUp, 1, 1e-6+3*o.Step); f.State != 1 {
			t.Error(f)
		}
		start(scalar(func(_, y float64) float64 { return 10 * y }), o, 0, 1).fails(t, 100, BlowUp, 70.5, 1)
	})
}

func TestNotFinite(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		system := &System{N: 2, Derive: func(_ float64, y, dy []float64) { dy[0], dy[1] = -1, math.Sqrt(y[0]) }}
		if f := start(system, o, 0, 1, 0).fails(t, 2, NotFinite, 1, 1e-9); f.State != 1 {
			t.Error(f)
		}
		start(system, o, 0, -1, 0).fails(t, 2, NotFinite, 0, 0)
		start(scalar(func(_, y float64) float64 { return math.Sqrt(2 - y*y) }), o, 0, 0).fails(t, 9, NotFinite, math.Pi/2, 1e-2)
	})
}

func TestNaNInATrialStepOnlyRejectsIt(t *testing.T) {
	each(t, adaptive, func(t *testing.T, o Options) {
		near(t, "y", start(scalar(func(_, y float64) float64 { return -math.Sqrt(y) }), o, 0, 1).reach(t, 1.99)[0], 2.5e-5, 1e-8)
	})
}

func TestSingularSlope(t *testing.T) {
	each(t, adaptive, func(t *testing.T, o Options) {
		start(scalar(func(_, y float64) float64 { return -1 / y }), o, 0, 1).fails(t, 1, StepTooSmall, 0.5, 1e-6)
	})
}

func TestSlidingAlongAJumpThatNoGuardWatches(t *testing.T) {
	each(t, adaptive, func(t *testing.T, o Options) {
		friction := &System{N: 2, Derive: func(_ float64, y, dy []float64) { dy[0], dy[1] = y[1], 0.5-math.Copysign(1, y[1]) }}
		s := start(friction, o, 0, 0, 1)
		if f := s.run(3); f == nil || f.State != 1 || math.Abs(f.Time-2) > 1e-2 || s.Steps().Accepted > 2e4 {
			t.Errorf("%v after %+v", f, s.Steps())
		}
	})
	// Passing through a jump is not sliding.
	swing := &System{N: 2, Derive: func(_ float64, y, dy []float64) { dy[0], dy[1] = y[1], -math.Copysign(1, y[0]) }}
	start(swing, Options{}, 0, 1, 0).reach(t, 5000)
}

func TestUnstableFixedStepsBlowUp(t *testing.T) {
	for _, power := range []float64{1, 3} {
		system := scalar(func(_, y float64) float64 { return -1000 * math.Pow(y, power) })
		start(system, Options{Method: RK4, Step: 0.1}, 0, 1).fails(t, 100, BlowUp, 2.5, 2.5)
	}
}

// Two tanks level out in finite time, at a point where the flow between them has no derivative.
func TestRestWithoutADerivativeNeverHangs(t *testing.T) {
	each(t, []Options{{Method: Auto}, {Method: Stiff}}, func(t *testing.T, o Options) {
		s := start(&System{N: 2, Derive: func(_ float64, y, dy []float64) {
			dy[1] = math.Copysign(math.Sqrt(math.Abs(y[0]-y[1])), y[0]-y[1])
			dy[0] = -dy[1]
		}}, o, 0, 2, 0)
		if f := s.run(100); s.Steps().Accepted > 3e5 || f != nil && f.Kind != StepTooSmall {
			t.Errorf("%v after %+v", f, s.Steps())
		}
		near(t, "the level", s.State()[0], 1, 1e-6)
	})
}

func TestRestOnTheEdgeOfTheDomain(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		for _, outlet := range []float64{0, 0.1} {
			near(t, "y", start(scalar(func(_, y float64) float64 { return -math.Sqrt(y - outlet) }), o, 0, 1).reach(t, 5)[0], outlet, 0)
		}
	})
}
