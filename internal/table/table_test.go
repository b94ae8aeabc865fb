package table

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func mustNew(t *testing.T, xs, ys []float64, step bool, repeat float64) *Table {
	t.Helper()
	table, err := New(xs, ys, step, repeat)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func TestValues(t *testing.T) {
	xs, ys, inf := []float64{2, 4, 4, 8}, []float64{10, 20, 0, 4}, math.Inf(1)
	for name, c := range map[string]struct {
		step   bool
		repeat float64
		want   map[float64]float64
	}{
		"linear":        {false, 0, map[float64]float64{-inf: 10, 0: 10, 2: 10, 3: 15, 4: 0, 7: 3, 8: 4, 99: 4, inf: 4}},
		"step":          {true, 0, map[float64]float64{0: 10, 3.9: 10, 4: 0, 7.9: 0, 8: 4}},
		"wrapped":       {false, 8, map[float64]float64{9: 7, 1: 7, 10: 10, 11: 15, -5: 15, 804: 0}},
		"wrapped steps": {true, 8, map[float64]float64{9: 4, 0: 4, 10: 10}},
		"sawtooth":      {false, 6, map[float64]float64{7.5: 3.5, 8: 10, 9: 15}},
	} {
		table := mustNew(t, xs, ys, c.step, c.repeat)
		for x, want := range c.want {
			if got := table.At(x); got != want {
				t.Errorf("%s: At(%g) = %g, want %g", name, x, got, want)
			}
		}
		if got := table.At(math.NaN()); !math.IsNaN(got) {
			t.Errorf("%s: At(NaN) = %g", name, got)
		}
	}
}

func TestPiecesTileTheLine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		xs := []float64{float64(rapid.IntRange(-50, 50).Draw(t, "first")) / 10}
		for _, gap := range rapid.SliceOfN(rapid.IntRange(1, 30), 1, 5).Draw(t, "gaps") {
			xs = append(xs, xs[len(xs)-1]+float64(gap)/10)
		}
		repeat := xs[len(xs)-1] - xs[0] + float64(rapid.IntRange(0, 2).Draw(t, "rest"))/10
		table, err := New(xs, xs, false, repeat)
		if err != nil {
			t.Fatal(err)
		}
		x := rapid.Float64Range(-1e6, 1e6).Draw(t, "x")
		for range 20 {
			p := table.Piece(x)
			if x < p.From || x >= p.To || table.Piece(math.Nextafter(p.To, p.From)) != p || table.Piece(p.To).From != p.To {
				t.Fatalf("at %v: %+v, then %+v", x, p, table.Piece(p.To))
			}
			x = p.To
		}
	})
}

func TestBadPoints(t *testing.T) {
	for want, c := range map[string]struct {
		xs     []float64
		repeat float64
	}{
		"at least one": {nil, 0},
		"in order":     {[]float64{1, 0}, 0},
		"third point":  {[]float64{1, 1, 1}, 0},
		"finite":       {[]float64{math.NaN()}, 0},
		"too far":      {[]float64{-1e308, 1e308}, 0},
		"positive":     {[]float64{0}, -1},
		"longer than":  {[]float64{0, 25}, 24},
	} {
		if _, err := New(c.xs, c.xs, false, c.repeat); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestQuantile(t *testing.T) {
	xs, ps := []float64{1, 3, 5, 9}, []float64{0.25, 0.5, 0.5, 1}
	for step, want := range map[bool]map[float64]float64{
		false: {0.1: 1, 0.375: 2, 0.5: 3, 0.75: 7, 1: 9},
		true:  {0.1: 1, 0.25: 1, 0.375: 3, 0.51: 9},
	} {
		table := mustNew(t, xs, ps, step, 0)
		if err := table.CheckDistribution(); err != nil {
			t.Fatal(err)
		}
		for u, x := range want {
			if got := table.Quantile(u); got != x {
				t.Errorf("step %v: Quantile(%g) = %g, want %g", step, u, got, x)
			}
		}
	}
	for _, ps := range [][]float64{{0, 0.9}, {0, 2}, {-1, 1}, {0.6, 0.4}} {
		if mustNew(t, xs[:2], ps, false, 0).CheckDistribution() == nil {
			t.Errorf("%v passes as a distribution", ps)
		}
	}
}
