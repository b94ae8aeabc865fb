package stats

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func tracked(values ...float64) *Tally {
	var tally Tally
	tally.TrackPercentiles()
	for _, x := range values {
		tally.Add(x)
	}
	return &tally
}

func TestPercentilesKeepTheirStatedAccuracy(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		name      string
		n         int
		tolerance float64
		draw      func() float64
	}{
		{"small", 4001, 0, r.NormFloat64},
		{"discrete", 100_001, 0, func() float64 { return 0.1 * float64(r.IntN(3000)-1000) }},
		{"exponential", 100_001, 2e-3, r.ExpFloat64},
		{"both signs", 100_001, 1.0 / 128, r.NormFloat64},
		{"often zero", 100_001, 1.0 / 128, func() float64 { return max(0, r.NormFloat64()) }},
		{"offset", 100_001, 2e-12, func() float64 { return 1e9 + r.NormFloat64() }},
		{"wide", 100_001, 1.0 / 128, func() float64 { return math.Exp(50 * r.NormFloat64()) }},
	} {
		values := make([]float64, c.n)
		for i := range values {
			values[i] = c.draw()
		}
		tally := tracked(values...)
		slices.Sort(values)
		sorted := tracked(values...)
		for p := range 101 {
			what := fmt.Sprint(c.name, " p", p)
			near(t, what, tally.Percentile(float64(p)), values[(c.n-1)*p/100], c.tolerance)
			near(t, what+" in order", sorted.Percentile(float64(p)), tally.Percentile(float64(p)), 0)
		}
		if size := len(tally.shape.sketch.table); size > 2*mostBins && c.name != "wide" {
			t.Errorf("%s: %d bins", c.name, size)
		}
	}
}

func TestReadingPercentilesChangesNone(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	var watched, left Tally
	watched.TrackPercentiles()
	left.TrackPercentiles()
	for i := range 10_000 {
		x := r.NormFloat64()
		if i%3 == 0 {
			x = math.Round(x)
		}
		watched.Add(x)
		left.Add(x)
		p := 100 * r.Float64()
		if got := watched.Percentile(p); i%97 == 0 && got != left.Percentile(p) {
			t.Fatalf("after %d values, percentile %g is %g, not %g", i+1, p, got, left.Percentile(p))
		}
	}
}

func TestPercentileEdges(t *testing.T) {
	inf := math.Inf(1)
	tally := tracked(4, 1, 3, 2)
	near(t, "between ranks", tally.Percentile(50), 2.5, 0)
	tally.Add(inf)
	near(t, "after a query", tally.Percentile(75), 4, 0)
	near(t, "toward infinity", tally.Percentile(90), inf, 0)
	near(t, "out of range", tally.Percentile(101), math.NaN(), 0)
	tally.Reset()
	near(t, "empty", tally.Percentile(50), math.NaN(), 0)
	tally.Add(7)
	near(t, "after Reset", tally.Percentile(99), 7, 0)
	near(t, "from -inf", tracked(-inf, 0).Percentile(50), -inf, 0)
	near(t, "with NaN", tracked(1, math.NaN()).Percentile(50), math.NaN(), 0)
}

func TestGivenCells(t *testing.T) {
	var tally Tally
	tally.SetHistogram(0, 1, 10)
	tally.Add(0.5)
	tally.Reset()
	for _, x := range []float64{math.Inf(-1), -1e-9, 0, 0.1, 0.3, 0.7, 0.79, 1, 1.01} {
		tally.Add(x)
	}
	if got := fmt.Sprint(tally.Histogram()); got != "{0 1 [1 1 0 1 0 0 0 2 0 1] 2 1}" {
		t.Error(got)
	}
}

func TestChosenCells(t *testing.T) {
	for want, values := range map[string][]float64{
		"{0 0 [] 0 0}":             nil,
		"{2.5 3.5 [2] 0 1}":        {3, 3, math.Inf(1)},
		"{-1.5 2.5 [1 2 0 1] 0 0}": {-1, 0, 0, 2},
		"{0 2 [1 2 0 1] 0 0}":      {0.25, 0.5, 0.75, 1.75},
	} {
		if got := fmt.Sprint(tracked(values...).Histogram()); got != want {
			t.Errorf("%v: %s, want %s", values, got, want)
		}
	}
	for _, values := range [][]float64{{1e17}, {1e300, -1e300}, {5e-324, 0}, {1e-9}, {1e308, -1e308}} {
		if h := tracked(values...).Histogram(); h.Below+h.Above > 0 || len(h.Counts) > 60 {
			t.Errorf("%v: %v", values, h)
		}
	}
}

func TestChosenCellsHoldWhatGivenOnesWould(t *testing.T) {
	fill := func(tally *Tally) Histogram {
		r := rand.New(rand.NewPCG(1, 2))
		tally.Add(1e9)
		for range 200_000 {
			tally.Add(r.ExpFloat64())
		}
		return tally.Histogram()
	}
	chosen := fill(tracked())
	var tally Tally
	tally.SetHistogram(chosen.Low, chosen.High, len(chosen.Counts))
	for i, want := range fill(&tally).Counts {
		near(t, fmt.Sprint("cell ", i), float64(chosen.Counts[i]), float64(want), 0.05)
	}
	if chosen.Low != 0 || chosen.High > 10 || chosen.Above == 0 {
		t.Error(chosen)
	}
}
