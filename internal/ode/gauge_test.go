package ode

import (
	"math"
	"testing"
)

func (s *System) gauged(quantity func(t float64, y []float64) float64) (*System, *Gauge) {
	g := &Gauge{Moments: true, Extremes: true}
	s.Gauges = []*Gauge{g}
	s.Gauge = func(t float64, y, values []float64) { values[0] = quantity(t, y) }
	return s, g
}

func oscillator() *System {
	return &System{N: 2, Derive: func(_ float64, y, dy []float64) { dy[0], dy[1] = y[1], -y[0] }}
}

func (g *Gauge) figures() [5]float64 {
	return [...]float64{g.Span(), g.Mean(), g.SD(), g.Min(), g.Max()}
}

func reads(t *testing.T, g *Gauge, tolerance float64, want ...float64) {
	t.Helper()
	for i, got := range g.figures() {
		near(t, [...]string{"span", "mean", "sd", "min", "max"}[i], got, want[i], tolerance)
	}
}

func TestGaugeIsAsAccurateAsTheSolution(t *testing.T) {
	each(t, allMethods, func(t *testing.T, o Options) {
		for _, offset := range []float64{0, 1e6} {
			system, g := oscillator().gauged(func(_ float64, y []float64) float64 { return offset + y[0] })
			start(system, o, 0, 0, 1).reach(t, 2*math.Pi)
			reads(t, g, 5e-8, 2*math.Pi, offset, math.Sqrt(0.5), offset-1, offset+1)
		}
	})
}

func TestGaugeFasterThanTheState(t *testing.T) {
	each(t, coarse, func(t *testing.T, o Options) {
		system, g := scalar(func(_, _ float64) float64 { return 0 }).gauged(func(t float64, y []float64) float64 {
			return y[0] * math.Sin(1000*t)
		})
		s := start(system, o, -1e5, 0)
		s.reach(t, 0) // the steps grow long while nothing moves
		g.Restart()
		s.Restart(0, []float64{1})
		s.reach(t, 2*math.Pi)
		reads(t, g, 1e-9, 2*math.Pi, 0, math.Sqrt(0.5), -1, 1)
	})
}

func TestGaugeOfRoughQuantities(t *testing.T) {
	system, g := new(System).gauged(func(t float64, _ []float64) float64 { return math.Abs(t - 1) })
	start(system, Options{}, 0).reach(t, 2)
	reads(t, g, 1e-9, 2, 0.5, math.Sqrt(1.0/12), 0, 1)
	system, g = new(System).gauged(func(t float64, _ []float64) float64 { return math.Floor(t) })
	start(system, Options{}, 0).reach(t, 1.6)
	near(t, "mean", g.Mean(), 0.375, 1e-12)
	near(t, "min", g.Min(), 0, 0)
	near(t, "max", g.Max(), 1, 0)
	system, g = new(System).gauged(func(t float64, _ []float64) float64 { return 0.3 * (1e9 + t - 1e9) })
	start(system, Options{}, 0).reach(t, 2)
	near(t, "mean of a noisy quantity", g.Mean(), 0.3, 1e-7)
}

func TestGaugeInMidStep(t *testing.T) {
	system, g := scalar(func(_, _ float64) float64 { return 1 }).gauged(first)
	s := start(system, Options{Method: RK4, Step: 10}, 0, 0)
	reads(t, g, 0, 0, 0, 0, 0, 0)
	s.once(t, 10)
	s.Commit(2)
	reads(t, g, 1e-14, 2, 1, 2/math.Sqrt(12), 0, 2)
	g.Restart()
	s.Commit(3)
	reads(t, g, 1e-14, 1, 2.5, 1/math.Sqrt(12), 2, 3)
	s.Restart(4, []float64{99}) // held for no time
	near(t, "the present value", g.Max(), 99, 0)
	s.Restart(4, []float64{0})
	s.reach(t, 6)
	reads(t, g, 1e-14, 4, 2, 4/math.Sqrt(12), 0, 4)
}

func TestCommitChangesNoResult(t *testing.T) {
	var results [2][5]float64
	for i := range results {
		system, g := lorenz().gauged(first)
		s := start(system, Options{}, 0, 1, 1, 1)
		for s.Time() < 5 {
			if s.once(t, 5); i == 1 {
				s.Commit((s.From() + s.Time()) / 2)
				g.Mean()
			}
		}
		s.Commit(5)
		results[i] = g.figures()
	}
	if results[0] != results[1] {
		t.Error(results)
	}
}
