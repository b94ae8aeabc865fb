package record

import (
	"encoding/csv"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestShortSeriesIsKeptWhole(t *testing.T) {
	var s Series
	for i, v := range []float64{1, 2, 2, 2, 2, 3} {
		s.Add(float64(i), v)
	}
	s.Add(5, 0)
	if !slices.Equal(s.T, []float64{0, 1, 4, 5, 5}) || !slices.Equal(s.V, []float64{1, 2, 2, 3, 0}) {
		t.Errorf("got %v, %v", s.T, s.V)
	}
}

func TestLongSeriesKeepsItsEnvelope(t *testing.T) {
	const n, window = 1 << 20, 1 << 11
	random := rand.New(rand.NewPCG(1, 2))
	var s Series
	var want, got [n / window]float64
	for i := range n {
		v := random.ExpFloat64()
		s.Add(float64(i), v)
		want[i/window] = max(want[i/window], v)
	}
	for i, at := range s.T {
		got[int(at)/window] = max(got[int(at)/window], s.V[i])
	}
	if got != want || len(s.T) > seriesPoints || !slices.IsSorted(s.T) || s.T[0] != 0 || s.T[len(s.T)-1] != n-1 {
		t.Errorf("%d points from %v to %v; same peaks: %v", len(s.T), s.T[0], s.T[len(s.T)-1], got == want)
	}
}

func TestSummaryOfAFastSquareWave(t *testing.T) {
	s := Series{Held: true}
	for i := range 200_000 {
		s.Add(float64(i), 4)
		s.Add(float64(i)+0.25, 0)
		if i == 50 && s.Summary() != nil {
			t.Error("fifty periods can be drawn")
		}
	}
	sum := s.Summary()
	for i, mean := range sum.Mean {
		if math.Abs(mean-1) > 0.001 || sum.Low[i] != 0 || sum.High[i] != 4 {
			t.Fatalf("at %v: %v, from %v to %v", sum.T[i], mean, sum.Low[i], sum.High[i])
		}
	}
	if sum.T[0] != 0 || sum.T[len(sum.T)-1] != 199_999.25 {
		t.Errorf("it covers %v", sum.T)
	}
}

func TestSeriesIsBoundedAtOneInstant(t *testing.T) {
	for _, log := range []bool{false, true} {
		s := Series{LogTime: log}
		for i := range 3 * seriesPoints {
			s.Add(0, float64(i%7))
		}
		if len(s.T) > seriesPoints {
			t.Errorf("log %v: %d points", log, len(s.T))
		}
	}
}

func TestLogTimeKeepsEarlyDetail(t *testing.T) {
	s := Series{LogTime: true}
	for i := range 200_000 {
		s.Add(math.Pow(10, float64(i)/20_000-5), float64(i))
	}
	if early, _ := slices.BinarySearch(s.T, 1e-4); early < 200 {
		t.Errorf("%d points in the first of ten decades", early)
	}
}

func TestLongCurveKeepsItsShape(t *testing.T) {
	var c Curve
	for i := range 1_000_000 {
		radius := 1.0
		if i >= 500_000 && i < 500_700 {
			radius = 2 // one lap in 1,600
		}
		sin, cos := math.Sincos(float64(i) / 100)
		c.Add(radius*cos, radius*sin, 0)
	}
	outer, chords := 0, 0
	for i := 1; i < len(c.X); i++ {
		if math.Hypot(c.X[i], c.Y[i]) > 1.5 {
			outer++
		}
		if math.Hypot(c.X[i]-c.X[i-1], c.Y[i]-c.Y[i-1]) > 0.05 {
			chords++
		}
	}
	if len(c.X) > curvePoints || outer < 620 || chords != 2 {
		t.Errorf("%d points, %d on the outer lap, %d long pieces", len(c.X), outer, chords)
	}
}

func TestNoisyCurveIsBounded(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var c Curve
	for i := range 130_000 {
		c.Add(random.NormFloat64(), math.Log(random.NormFloat64()+2), i%3)
	}
	if len(c.X) > curvePoints {
		t.Errorf("%d points", len(c.X))
	}
}

func TestBandsConserveTime(t *testing.T) {
	for _, stays := range []int{10, 100_000} {
		random := rand.New(rand.NewPCG(1, 2))
		var b Bands
		var want, got [3]float64
		now := 5.0
		for range stays {
			state, stay := random.IntN(4)-1, random.ExpFloat64()
			b.Set(now, state)
			if now += stay; state >= 0 {
				want[state] += stay
			}
		}
		spans := b.Spans(now)
		for _, span := range spans {
			got[span.State] += span.Share * (span.To - span.From)
		}
		for state := range want {
			if math.Abs(got[state]-want[state]) > 1e-9*now || len(spans) > mostSpans {
				t.Errorf("%d stays: %d spans give %v, want %v", stays, len(spans), got, want)
			}
		}
	}
}

func TestCSV(t *testing.T) {
	numbers := []float64{0.1, 1.0 / 3, -2e-300, 1e6, 1e21, math.MaxFloat64, math.Inf(-1), 5e-324}
	var out strings.Builder
	table := NewCSV(&out)
	table.Text("=1+1", "-x", " @a", `say "a, b"`, "-1.5", "a\nb", "x;=1", "T")
	_ = table.EndRow()
	table.Numbers(numbers...)
	_ = table.EndRow()
	if err := table.Flush(); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(out.String())).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	if want := []string{"'=1+1", "'-x", "' @a", `say "a, b"`, "-1.5", "a\nb", "x;=1", "T"}; !slices.Equal(rows[0], want) {
		t.Errorf("got %q", rows[0])
	}
	for i, cell := range rows[1] {
		if v, err := strconv.ParseFloat(cell, 64); err != nil || v != numbers[i] {
			t.Errorf("%v was written as %s", numbers[i], cell)
		}
	}
}

func BenchmarkSeries(b *testing.B) {
	var s Series
	for i := 0; b.Loop(); i++ {
		s.Add(float64(i), float64(i%13))
	}
}
