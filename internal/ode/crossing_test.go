package ode

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func ofTime(g func(t float64) float64) *System {
	return new(System).guarded(func(t float64, _ []float64) float64 { return g(t) })
}

func sameTimes(t *testing.T, got, want []float64, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%d crossings, want %d: %v", len(got), len(want), got[:min(len(got), 10)])
	}
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance) {
			t.Fatalf("crossing %d at %.16g, want %.16g", i, got[i], want[i])
		}
	}
}

var coarse = append([]Options{{Method: RK4, Step: 12}}, adaptive...)

func TestThreeRootsInOneStep(t *testing.T) {
	each(t, coarse, func(t *testing.T, o Options) {
		o.Origin = -8
		s := start(scalar(func(t, _ float64) float64 { return 3*t*t + 12*t - 4 }).guarded(first), o, -8, -120)
		s.reach(t, 4)
		sameTimes(t, s.crossings, []float64{-6, -2, 2}, 1e-11)
	})
}

func TestGuardFasterThanTheState(t *testing.T) {
	options := append([]Options{{Method: RK4, Step: 0.5}, {Method: Euler, Step: 4 * math.Pi / 1000}}, adaptive...)
	each(t, options, func(t *testing.T, o Options) {
		for _, level := range []float64{0.1, 0.999, 1 - 1e-9} {
			var want []float64
			for turn := 0.0; turn < 2000; turn += 2 * math.Pi {
				want = append(want, (turn+math.Asin(level))/1000, (turn+math.Pi-math.Asin(level))/1000)
			}
			guard := func(t float64, _ []float64) float64 { return math.Sin(1000*t) - level }
			slow := start(scalar(func(_, y float64) float64 { return -y / 100 }).guarded(guard), o, 0, 1)
			slow.reach(t, 2.002)
			sameTimes(t, slow.crossings, want, 1e-10)
			alone := start(new(System).guarded(guard), o, 0)
			alone.reach(t, 2.002)
			sameTimes(t, alone.crossings, want, 1e-10)
		}
	})
}

// A ripple on a drift crosses many times while the drift passes the bound, and not before or after.
func TestRippleOnADrift(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	each(t, adaptive[1:], func(t *testing.T, o Options) {
		for range 30 {
			size, phase := math.Pow(10, -1-3*random.Float64()), 6*random.Float64()
			rate := (20 + 50*random.Float64()) / size
			g := func(t, y float64) float64 { return y - 0.5 + size*math.Sin(rate*t+phase) }
			want := 0
			for at, dt := math.Ln2-3*size, 0.002/rate; at < math.Ln2+3*size; at += dt {
				if g(at, math.Exp(-at)) < 0 != (g(at+dt, math.Exp(-at-dt)) < 0) {
					want++
				}
			}
			guard := func(t float64, y []float64) float64 { return g(t, y[0]) }
			s := start(scalar(func(_, y float64) float64 { return -y }).guarded(guard), o, 0.6-3*size, math.Exp(3*size-0.6))
			if s.reach(t, 0.8+3*size); len(s.crossings) != want {
				t.Errorf("size %g, rate %g: %d crossings, want %d", size, rate, len(s.crossings), want)
			}
		}
	})
}

func TestNarrowWindows(t *testing.T) {
	each(t, coarse, func(t *testing.T, o Options) {
		for name, c := range map[string]struct {
			guard func(x float64) float64
			half  float64
		}{
			"parabola": {func(x float64) float64 { return x*x - 1e-12 }, 1e-6},
			"corner":   {func(x float64) float64 { return math.Abs(x) - 1e-7 }, 1e-7},
			"pole":     {func(x float64) float64 { return 1/(x*x) - 1e6 }, 1e-3},
			"spike":    {func(x float64) float64 { return 1/(1+1e4*x*x) - 0.5 }, 1e-2},
		} {
			if o.Method.Fixed() && (name == "pole" || name == "spike") {
				continue // far narrower than the step, and with flanks that give no warning
			}
			t.Run(name, func(t *testing.T) {
				for centre := 3.1; centre < 100; centre *= 1.3 {
					guard := func(_ float64, y []float64) float64 { return c.guard(y[0] - centre) }
					s := start(scalar(func(_, _ float64) float64 { return 1 }).guarded(guard), o, 0, 0)
					s.reach(t, 100)
					sameTimes(t, s.crossings, []float64{centre - c.half, centre + c.half}, 1e-10)
				}
			})
		}
	})
}

func TestAwkwardGuards(t *testing.T) {
	each(t, coarse, func(t *testing.T, o Options) {
		for name, c := range map[string]struct {
			guard func(t float64) float64
			want  []float64
		}{
			"pole":         {func(t float64) float64 { return math.Tan(t + 0.5) }, []float64{math.Pi/2 - 0.5, math.Pi - 0.5}},
			"touch":        {func(t float64) float64 { return (t - 1) * (t - 1) }, nil},
			"flat root":    {func(t float64) float64 { return math.Pow(t-1, 5) }, []float64{1}},
			"on the bound": {func(float64) float64 { return 0 }, nil},
			"leaves it":    {func(t float64) float64 { return -t * t * t }, []float64{0}},
			"jump":         {func(t float64) float64 { return math.Floor(t) - 1.5 }, []float64{2}},
			"domain ends":  {func(t float64) float64 { return math.Sqrt(2-t) - 0.01 }, []float64{1.9999}},
			"offset":       {func(t float64) float64 { return (1e6 + math.Sin(t) - 1000000.5) * 0.3 }, []float64{math.Pi / 6, 5 * math.Pi / 6}},
			"noise inside": {func(t float64) float64 { return 0.3 * math.Abs(math.Hypot(math.Sin(t), math.Cos(t))-1) }, nil},
		} {
			t.Run(name, func(t *testing.T) {
				s := start(ofTime(c.guard), o, 0)
				s.reach(t, 3)
				sameTimes(t, s.crossings, c.want, 1e-9)
			})
		}
	})
}

func TestCrossingIsTheFirstTimeOutside(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		s := start(wave().guarded(func(_ float64, y []float64) float64 { return y[0] - 2 }), o, 0, 1)
		if crossed, err := s.Run(5, inf, 1000); !crossed || err != nil || !slices.Equal(s.Crossed(), []int{0}) {
			t.Fatal(crossed, err)
		}
		before := []float64{0}
		s.StateAt(math.Nextafter(s.Time(), 0), before)
		if before[0] >= 2 || s.State()[0] < 2 {
			t.Error(before, s.State())
		}
		near(t, "t", s.Time(), math.Asin(math.Ln2), 5e-8)
	})
}

func TestStartJustBeyondTheBound(t *testing.T) {
	for _, slope := range []float64{1, -1} {
		s := NewSolver(scalar(func(_, _ float64) float64 { return slope }).guarded(first), Options{})
		s.Bounds[0] = Bound{Low: 0, High: inf}
		s.Restart(1, []float64{-1e-15})
		if crossed, err := s.Run(2, inf, 100); crossed != (slope < 0) || err != nil || crossed && s.Time() > 1+1e-15 {
			t.Errorf("slope %v: crossed %v at %v, %v", slope, crossed, s.Time(), err)
		}
	}
}

func ball(o Options, floor, height, restitution float64) (s *hybrid, bounces *int) {
	system := &System{N: 2, Derive: func(_ float64, y, dy []float64) { dy[0], dy[1] = y[1], -9.8 }}
	s = start(system.guarded(func(_ float64, y []float64) float64 { return y[0] - floor }), o, 0, floor+height, 0)
	bounces = new(int)
	s.event = func(_ int, y []float64) {
		if s.below[0] {
			y[1] *= -restitution
			*bounces++
		}
	}
	return s, bounces
}

func TestHopsShorterThanTheStep(t *testing.T) {
	each(t, coarse, func(t *testing.T, o Options) {
		s, bounces := ball(o, 0, 50, 0.8)
		flight, at, speed := math.Sqrt(100/9.8), 0.0, math.Sqrt(100*9.8)
		for range 40 {
			at, speed = at+flight, speed*0.8
			flight = 2 * speed / 9.8
		}
		near(t, "the last hop's height", s.reach(t, at+flight/2)[0], speed*speed/19.6, 1e-11)
		if *bounces != 40 {
			t.Errorf("%d bounces, want 40", *bounces)
		}
	})
}

func TestFrozenBranchPastItsDomain(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		for _, c := range []struct{ pump, empty float64 }{{0, 2}, {1, 2 - 2*math.Ln2}} {
			var s *hybrid
			s = start(scalar(func(_, y float64) float64 {
				if s.below[0] {
					return 0
				}
				return -c.pump - math.Sqrt(y)
			}).guarded(func(_ float64, y []float64) float64 { return y[0] - math.SmallestNonzeroFloat64 }), o, 0, 1)
			near(t, "y", s.reach(t, 3)[0], 0, 1e-12)
			sameTimes(t, s.crossings, []float64{c.empty}, 1e-4+o.Step)
		}
	})
}

func TestKinksAreSteppedToInSilence(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		system := &System{N: 3, Derive: func(_ float64, y, dy []float64) { dy[0], dy[1], dy[2] = y[1], -y[0], math.Abs(y[0]) }}
		s := NewSolver(system.guarded(first), o)
		s.Bounds[0] = Bound{Kink: true}
		s.Restart(0, []float64{0, 1, 0})
		if crossed, err := s.Run(10*math.Pi, inf, 1e5); crossed || err != nil {
			t.Fatal(crossed, err)
		}
		near(t, "the integral of |sin|", s.State()[2], 20, 1e-6)
	})
}

func TestKinkAtRest(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		system := scalar(func(_, y float64) float64 { return -50*(y-0.1) - math.Abs(y-0.1) })
		s := NewSolver(system.guarded(func(_ float64, y []float64) float64 { return y[0] - 0.1 }), o)
		s.Bounds[0] = Bound{Kink: true}
		s.Restart(0, []float64{1})
		if _, err := s.Run(100, inf, 20000); err != nil || s.Time() != 100 {
			t.Fatal(err, s.Time())
		}
	})
}

func TestDecayDoesNotCrossItsLimit(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		s := start(scalar(func(_, y float64) float64 { return -y }).guarded(first), o, 0, 1)
		s.reach(t, 500)
		sameTimes(t, s.crossings, nil, 0)
	})
}

func TestCrossingFarBelowTheTolerance(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		s := start(scalar(func(_, _ float64) float64 { return -1e-15 }).guarded(first), o, 0, 1e-15)
		s.reach(t, 50)
		sameTimes(t, s.crossings, []float64{1}, 1e-12)
	})
}

func TestThresholdsCrossWhereOtherGuardsDo(t *testing.T) {
	each(t, append(coarse[1:], Options{Method: RK4, Step: 0.3}, Options{Method: Euler, Step: 0.01}), func(t *testing.T, o Options) {
		var crossings [2][]float64
		for i, states := range [][]int{nil, {0, 0, 1}} {
			system := oscillator().guarded(
				func(_ float64, y []float64) float64 { return y[0] - 0.99 },
				func(_ float64, y []float64) float64 { return 0.3 * (0.5 - y[0]) },
				func(_ float64, y []float64) float64 { return y[1] - 0.866 })
			system.GuardStates = states
			s := start(system, o, 0, 0, 1)
			s.reach(t, 30)
			crossings[i] = s.crossings
		}
		sameTimes(t, crossings[1], crossings[0], 1e-9)
	})
}

// Where the method is exact, nothing in its error holds the steps back.
func TestExactMotionKeepsItsDigits(t *testing.T) {
	each(t, adaptive, func(t *testing.T, o Options) {
		s, bounces := ball(o, 0, 4.9, 1)
		for *bounces < 1000 {
			if crossed, _ := s.Run(inf, inf, 100); !crossed {
				t.Fatal("no bounce")
			}
			*bounces++
			s.Restart(s.Time(), []float64{s.State()[0], -s.State()[1]})
			s.Bounds[0] = Bound{Low: s.State()[0], High: inf}
		}
		near(t, "the last bounce", s.Time(), 1999, 1e-7)

		on := 0.0
		jerk := &System{N: 3, Derive: func(_ float64, y, dy []float64) { dy[0], dy[1], dy[2] = y[1], y[2], -6*on }}
		s = start(jerk.guarded(first), o, 0, 1, 0, 0)
		y := s.reach(t, 1e6)
		on = 1
		s.Restart(1e6, y)
		s.reach(t, 1e7)
		sameTimes(t, s.crossings, []float64{1e6 + 1}, 1e-9)
	})
}

// A store that cannot go negative rests a rounding error below zero until its inflow turns.
func TestKinkMakesNoFalseCrossing(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		var s *hybrid
		system := scalar(func(t, _ float64) float64 {
			if s.below[0] {
				return max(math.Cos(t), 0)
			}
			return math.Cos(t)
		}).guarded(first, func(t float64, _ []float64) float64 { return math.Cos(t) })
		s = start(system, o, 0, 0)
		s.Bounds[1].Kink = true
		near(t, "the store", s.reach(t, 20*math.Pi)[0], 1, 1e-6)
	})
}
