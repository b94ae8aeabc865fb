package stats

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestHalfwidthMatchesStudentsTable(t *testing.T) {
	for n, want := range map[int64]float64{2: 12.7062047, 10: 2.2621572, 31: 2.0422725, 100_000: 1.9599877, 100_002: 1.9599877, 1e12: 1.9599640, 1: math.NaN()} {
		near(t, "t", Halfwidth(math.Sqrt(float64(n)), n, 0.95), want, 1e-7)
	}
	near(t, "99%", Halfwidth(2, 4, 0.99), 5.8409093, 1e-7)
}

// waits tallies the waiting times in an M/M/1 queue, by Lindley's recursion.
func waits(r *rand.Rand, load float64, n int) (mean, halfwidth float64, ok bool) {
	var tally Tally
	tally.TrackBatches()
	wait := 0.0
	for range n {
		tally.Add(wait)
		wait = max(0, wait+r.ExpFloat64()-r.ExpFloat64()/load)
	}
	halfwidth, ok = tally.Interval(0.95)
	return tally.Mean(), halfwidth, ok
}

// onOff follows a level that is 1 for a quarter of the time.
func onOff(r *rand.Rand, until float64) (mean, halfwidth float64, ok bool) {
	var level Level
	level.TrackBatches()
	level.Restart(0, 0)
	for now := 3 * r.ExpFloat64(); now < until; now += (3 - 2*level.Value()) * r.ExpFloat64() {
		level.Set(now, 1-level.Value())
	}
	halfwidth, ok = level.Interval(until, 0.95)
	return level.Mean(until), halfwidth, ok
}

func TestAbout95PercentOfIntervalsCover(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		name  string
		truth float64
		run   func() (mean, halfwidth float64, ok bool)
	}{
		{"waits", 1, func() (float64, float64, bool) { return waits(r, 0.5, 20_000) }},
		{"on and off", 0.25, func() (float64, float64, bool) { return onOff(r, 5000) }},
	} {
		const runs = 1000
		var trusted, covered float64
		for range runs {
			if mean, halfwidth, ok := c.run(); ok {
				trusted++
				if math.Abs(mean-c.truth) <= halfwidth {
					covered++
				}
			}
		}
		t.Logf("%s: %g of %d trusted, %.1f%% cover", c.name, trusted, runs, 100*covered/trusted)
		near(t, c.name+": runs long enough", trusted, runs, 0.05)
		near(t, c.name+": coverage", covered/trusted, 0.95, 0.025)
	}
}

func TestRunsThatOnlyJustPassAreCovered(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	const runs = 1500
	var trusted, covered float64
	for range runs {
		if mean, halfwidth, ok := waits(r, 0.58, 4096); ok {
			if trusted++; math.Abs(mean-0.58/0.42) <= halfwidth {
				covered++
			}
		}
	}
	t.Logf("%g of %d trusted, %.1f%% cover", trusted, runs, 100*covered/trusted)
	if trusted < 0.1*runs || trusted > 0.5*runs {
		t.Error("these runs are not near the bar")
	}
	near(t, "coverage", covered/trusted, 0.95, 0.025)
}

func TestRunsThatAreTooShortSaySo(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		if _, _, ok := waits(r, 0.9, 2000); ok {
			t.Fatal("trusted a short run of a busy queue")
		}
		if _, _, ok := waits(r, 1.1, 10_000); ok {
			t.Fatal("trusted a queue that grows")
		}
		if _, _, ok := waits(r, 0.1, 100); ok {
			t.Fatal("trusted 100 observations")
		}
		if _, _, ok := onOff(r, 20); ok {
			t.Fatal("trusted a level that changed ten times")
		}
	}
}

func TestIntervalOfALevelThatSeldomChanges(t *testing.T) {
	var level Level
	level.TrackBatches()
	level.Restart(0, 0.1)
	if halfwidth, ok := level.Interval(10, 0.95); halfwidth != 0 || !ok {
		t.Errorf("constant: %g, %t", halfwidth, ok)
	}
	level.Set(1e-300, 5)
	level.Set(1, 0)
	if _, ok := level.Interval(1000, 0.95); ok {
		t.Error("trusted one episode")
	}
}
