package ode

import (
	"math"
	"testing"
)

// delayed is the system y' = f(t, y, y(t - lag(t, y))).
func delayed(d *Delay, lag func(t, y float64) float64, f func(t, y, old float64) float64) *System {
	system := scalar(func(t, y float64) float64 { return f(t, y, d.At(t-lag(t, y))) })
	system.Delays = []*Delay{d}
	system.Delayed = func(t float64, y, values, lags []float64) { values[0], lags[0] = y[0], lag(t, y[0]) }
	return system
}

func constant(lag float64) func(t, y float64) float64 {
	return func(_, _ float64) float64 { return lag }
}

func negated(_, _, old float64) float64 { return -old }

func zero(float64) float64 { return 0 }

// afterJump solves y' = -y(t - lag), with y = 0 before the start and 1 at it, by the method of steps.
func afterJump(t, lag float64) (sum float64) {
	for k, factorial := 0.0, 1.0; k*lag <= t; k++ {
		sum += math.Pow(k*lag-t, k) / factorial
		factorial *= k + 1
	}
	return sum
}

func TestBreaksAreSteppedTo(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		for _, lag := range []float64{1, 0.1, 0.7531, 0.0031} {
			s := start(delayed(&Delay{History: zero, Longest: lag}, constant(lag), negated), o, 0, 1)
			stop := min(6, 100*lag)
			near(t, "y", s.reach(t, stop)[0], afterJump(stop, lag), 2e-8)
			if c := s.Steps(); c.Rejected > 10 {
				t.Errorf("lag %v: %+v", lag, c)
			}
		}
	})
}

func TestOrderHoldsAcrossBreaks(t *testing.T) {
	for method, order := range map[Method]float64{RK4: 4, Euler: 1} {
		wrong := func(step float64) float64 {
			s := start(delayed(&Delay{History: zero}, constant(0.7531), negated), Options{Method: method, Step: step}, 0, 1)
			return math.Abs(s.reach(t, 6)[0] - afterJump(6, 0.7531))
		}
		near(t, "order", math.Log2(wrong(0.04)/wrong(0.005))/3, order, 0.3)
	}
}

func TestLagsShorterThanTheStep(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		for _, lag := range []float64{1e-3, 1e-9, 1e-17, 0} {
			rate := 1.0
			for range 10 {
				rate = math.Exp(lag * rate)
			}
			history := func(t float64) float64 { return math.Exp(-rate * t) }
			s := start(delayed(&Delay{History: history, Longest: lag}, constant(lag), negated), o, 0, 1)
			near(t, "y", s.reach(t, 5)[0], history(5), 1e-9)
			if c := s.Steps(); c.Accepted > 520 {
				t.Errorf("lag %v: %+v", lag, c)
			}
		}
	})
}

// y' = y(t/2) has a lag that vanishes at the start, and the series Σ t^n / (n!·2^(n(n-1)/2)).
func TestPantograph(t *testing.T) {
	want, term := 0.0, 1.0
	for n := range 30 {
		want += term
		term *= 3 / float64(n+1) / math.Pow(2, float64(n))
	}
	each(t, allMethods, func(t *testing.T, o Options) {
		system := delayed(&Delay{}, func(t, _ float64) float64 { return t / 2 }, func(_, _, old float64) float64 { return old })
		near(t, "y", start(system, o, 0, 1).reach(t, 3)[0], want, 1e-7)
	})
}

// y' = y(y(t)) from y(2) = 1, with 1/2 before: the lagged time meets the jump at t = 4, and the
// corner that this makes at t = 4 + 2 ln 2.
func TestStateDependentLag(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		d := &Delay{History: func(float64) float64 { return 0.5 }}
		s := start(delayed(d, func(t, y float64) float64 { return t - y }, func(_, _, old float64) float64 { return old }), o, 2, 1)
		near(t, "y(5)", s.reach(t, 5)[0], 2*math.Exp(0.5), 1e-7)
		near(t, "y(5.5)", s.reach(t, 5.5)[0], 4-2*math.Log(1+4+2*math.Ln2-5.5), 1e-7)
	})
}

func TestLaggedTimeMayGoBack(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		d := &Delay{History: zero}
		system := scalar(func(t, _ float64) float64 { return d.At(math.Sin(t) - 0.5) })
		system.Delays = []*Delay{d}
		system.Delayed = func(t float64, _, values, lags []float64) { values[0], lags[0] = 1, t-(math.Sin(t)-0.5) }
		near(t, "the time with sin t > 1/2", start(system, o, 0, 0).reach(t, 4*math.Pi)[0], 4*math.Pi/3, 1e-8)
	})
}

func TestDelayedPulseIsNotMissed(t *testing.T) {
	each(t, coarse, func(t *testing.T, o Options) {
		d, input := &Delay{Longest: 100}, 0.0
		system := scalar(func(t, _ float64) float64 { return d.At(t - 100) })
		system.guarded(func(t float64, _ []float64) float64 { return 0.5 - d.At(t-100) }).Delays = []*Delay{d}
		system.Delayed = func(_ float64, _, values, lags []float64) { values[0], lags[0] = input, 100 }
		s := start(system, o, 0, 0)
		for _, at := range []float64{50, 50.001} {
			s.reach(t, at)
			input = 1000 - input
			s.Restart(at, s.State())
		}
		near(t, "y", s.reach(t, 1000)[0], 1, 1e-9)
		sameTimes(t, s.crossings, []float64{150, 150.001}, 3e-14)
	})
}

func TestDelayOfAFastQuantity(t *testing.T) {
	d := &Delay{Longest: 1}
	system := &System{Delays: []*Delay{d}}
	system.Delayed = func(t float64, _, values, lags []float64) { values[0], lags[0] = math.Sin(300*t), 1 }
	start(system, Options{}, 0).reach(t, 10)
	for at := 9.0; at < 10; at += 0.0137 {
		near(t, "the value", d.At(at), math.Sin(300*at), 1e-8)
	}
}

func TestRingHoldsOnlyWhatTheLagNeeds(t *testing.T) {
	d := &Delay{Longest: 1}
	start(delayed(d, constant(1), negated), Options{Method: RK4, Step: 0.01}, 0, 1).reach(t, 100)
	if len(d.ring.store) > 128 || len(d.breaks) > 8 {
		t.Errorf("%d pieces, %d breaks", len(d.ring.store), len(d.breaks))
	}
}

func TestPauseShiftsThePast(t *testing.T) {
	each(t, adaptive, func(t *testing.T, o Options) {
		d := &Delay{History: zero, Longest: 1}
		s := start(delayed(d, constant(1), negated), o, 0, 1)
		y := s.reach(t, 0.6)[0]
		d.Pause(0.6)
		d.Resume(10.6)
		s.Restart(10.6, []float64{y})
		near(t, "y", s.reach(t, 14)[0], afterJump(4, 1), 1e-9)
	})
}

func TestNegativeLag(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		s := start(delayed(&Delay{}, func(t, _ float64) float64 { return 1 - t }, negated), o, 0, 1)
		if f := s.fails(t, 2, BadLag, 1, 1e-7); f.Delay != 0 {
			t.Error(f)
		}
	})
}

func TestJumpArrivesWithinRounding(t *testing.T) {
	for _, stop := range []float64{0.3, 1} {
		d, lag, now := &Delay{Longest: 0.1}, 0.1, 0.3
		s := start(delayed(d, constant(lag), func(_, _, _ float64) float64 { return 1 }), Options{}, 0, 0)
		s.reach(t, 0.2)
		s.Restart(0.2, []float64{10})
		for s.Time() < now {
			s.once(t, stop)
		}
		near(t, "the delayed value", d.At(now-lag), 10, 0)
	}
}
