package chain

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// from builds a chain that starts in its first state.
func from(rows ...[]float64) *Chain {
	c := &Chain{Initial: make([]float64, len(rows))}
	c.Initial[0] = 1
	for _, row := range rows {
		for j, rate := range row {
			if rate > 0 {
				c.Moves.Add(j, rate)
			}
		}
		c.Moves.EndRow()
	}
	return c
}

func near(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= 1e-10*math.Abs(want[i])+1e-30) {
			t.Fatalf("%s[%d] = %.15g, want %.15g", what, i, got[i], want[i])
		}
	}
}

func limitOf(t *testing.T, c *Chain) *Limit {
	t.Helper()
	l, err := c.LongRun(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func windowOf(t *testing.T, c *Chain, from, to float64) *Window {
	t.Helper()
	w, err := c.Between(t.Context(), from, to)
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func TestFairRuin(t *testing.T) {
	const goal, stake = 5000, 1000
	c := &Chain{Initial: make([]float64, goal+1)}
	c.Initial[stake] = 1
	for s := range goal + 1 {
		if s > 0 && s < goal {
			c.Moves.Add(s-1, 0.5)
			c.Moves.Add(s+1, 0.5)
		}
		c.Moves.EndRow()
	}
	l := limitOf(t, c)
	length := 0.0
	for _, time := range l.Before {
		length += time
	}
	near(t, "ruin", []float64{l.Pace[0], l.Pace[goal], length, float64(len(l.Classes))}, 0.8, 0.2, stake*(goal-stake), 2)
}

func TestReducibleChainWithAPeriodicClass(t *testing.T) {
	l := limitOf(t, from([]float64{5, 1, 0, 3}, []float64{0, 0, 1}, []float64{0, 3}, nil, []float64{1}))
	near(t, "pace", l.Pace, 0, 0.1875, 0.0625, 0.75, 0)
	near(t, "before", l.Before, 0.25, 0, 0, 0, 0)
}

func TestLoopOfInstantStates(t *testing.T) {
	// From 0, the loop 0-1 is left for 2 with chance 2/3, after 4/3 passes through 0.
	c := from([]float64{0, 0.5, 0.5}, []float64{0.5, 0, 0, 0.5}, []float64{2}, []float64{1})
	c.Instant = []bool{true, true, false, false}
	l := limitOf(t, c)
	near(t, "pace", l.Pace, 2, 1, 0.5, 0.5)
	near(t, "before", l.Before, 4.0/3, 2.0/3, 0, 0)
	w := windowOf(t, c, 0, 0)
	near(t, "start", w.P, 0, 0, 2.0/3, 1.0/3)
	near(t, "passes", w.Exposure, 4.0/3, 2.0/3, 0, 0)

	c = from([]float64{0, 1}, []float64{0, 0, 1}, []float64{0, 1})
	c.Instant = []bool{false, true, true}
	var timeless *TimelessError
	if _, err := c.LongRun(t.Context()); !errors.As(err, &timeless) || timeless.State == 0 {
		t.Errorf("an endless loop gives %v", err)
	}
}

func TestTwoStatesAtATime(t *testing.T) {
	for _, end := range []float64{1e-9, 0.3, 7, 1e4, 1e30} {
		w := windowOf(t, from([]float64{0, 1}, []float64{3}), 0, end)
		gone := -math.Expm1(-4*end) / 4
		near(t, "p", w.P, 1-gone, gone)
		near(t, "time", w.Time, 0.75*end+gone/4)
	}
}

func TestStiffChainAtATime(t *testing.T) {
	// Half the time is spent in 1, which fails at 2e-9.
	w := windowOf(t, from([]float64{0, 1e6}, []float64{1e6, 0, 2e-9}, nil), 0, 1e9)
	near(t, "p", w.P, math.Exp(-1)/2, math.Exp(-1)/2, 1-math.Exp(-1))
}

func TestTicks(t *testing.T) {
	c := from([]float64{0, 10}, []float64{10})
	c.Tick = 0.1
	w := windowOf(t, c, 0, 0.3)
	near(t, "p", w.P, 0, 1)
	near(t, "time", w.Time, 0.2, 0.1)
	w = windowOf(t, c, 0.1, 0.45)
	near(t, "time", w.Time, 0.15, 0.2)
	near(t, "exposure", w.Exposure, 0.2, 0.2)
	near(t, "time", windowOf(t, c, 0.12, 0.17).Time[1:], 0.05)
	near(t, "far off", windowOf(t, c, 0, 1e9+0.1).P, 0, 1)
}

func TestAgainstTheMatrixExponential(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 30 {
		n, end := 2+r.IntN(40), 3*r.Float64()
		rows, q := make([][]float64, n), mat.NewDense(n, n, nil)
		for i := range rows {
			rows[i] = make([]float64, n)
			for j := range n {
				if i != j && r.IntN(2) == 0 {
					rows[i][j] = r.Float64()
					q.Set(i, j, rows[i][j]*end)
					q.Set(i, i, q.At(i, i)-rows[i][j]*end)
				}
			}
		}
		var want mat.Dense
		want.Exp(q)
		c := from(rows...)
		e := newEvolution(&c.Moves, 0)
		walked, walkedTime, _ := e.walk(t.Context(), c.Initial, e.stepCount(end/e.step), nil)
		squared, squaredTime, _ := e.square(t.Context(), c.Initial, end/e.step)
		for s := range n {
			if math.Abs(walked[s]-want.At(0, s)) > 1e-12 {
				t.Fatalf("%d states: p[%d] = %g, want %g", n, s, walked[s], want.At(0, s))
			}
		}
		near(t, "squared", squared, walked...)
		near(t, "time", squaredTime, walkedTime...)
	}
}

func TestLargeChainSettlesLongBeforeTheTime(t *testing.T) {
	const n = 3000
	c := &Chain{Initial: make([]float64, n)}
	c.Initial[0] = 1
	for s := range n {
		c.Moves.Add(min(s+1, n-1), 1)
		c.Moves.Add(max(s-1, 0), 2)
		c.Moves.EndRow()
	}
	w := windowOf(t, c, 0, 1e12)
	near(t, "p", w.P, 0.5, 0.25)
	near(t, "time", w.Time, 0.5e12, 0.25e12)
}
