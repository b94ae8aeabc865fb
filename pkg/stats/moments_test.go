package stats

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"example.org/simpack/internal/fmath"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if got != want && !(math.IsNaN(got) && math.IsNaN(want)) && !(math.Abs(got-want) <= tolerance*math.Abs(want) && fmath.Finite(want)) {
		t.Errorf("%s = %.17g, want %.17g", what, got, want)
	}
}

// exact returns the weighted mean and scatter, computed without rounding.
func exact(values, weights []float64) (mean, scatter float64) {
	number := func(x float64) *big.Float { return new(big.Float).SetPrec(1000).SetFloat64(x) }
	weight, sum, squares := number(0), number(0), number(0)
	for i, x := range values {
		term := number(weights[i])
		weight.Add(weight, term)
		sum.Add(sum, term.Mul(term, number(x)))
		squares.Add(squares, term.Mul(term, number(x)))
	}
	mean, _ = weight.Quo(sum, weight).Float64()
	scatter, _ = squares.Sub(squares, sum.Mul(sum, weight)).Float64()
	return mean, scatter
}

func TestMomentsAgreeWithExactArithmetic(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for name, value := range map[string]func(i float64) float64{
		"offset":        func(float64) float64 { return 1e9 + r.NormFloat64() },
		"fine offset":   func(float64) float64 { return -1e12 + 0.01*r.NormFloat64() },
		"first outlier": func(i float64) float64 { return min(i, 1)*1e9 + r.NormFloat64() },
		"drift":         func(i float64) float64 { return i*i + r.Float64() },
		"jump":          func(i float64) float64 { return math.Floor(i/9000)*1e15 + r.Float64() },
		"rare":          func(float64) float64 { return math.Floor(r.Float64() + 1e-3) },
		"tiny":          func(float64) float64 { return 1e-100 * r.ExpFloat64() },
		"heavy tail":    func(float64) float64 { return math.Pow(r.Float64(), -3) },
	} {
		var tally Tally
		var level Level
		var values, ones, spans []float64
		const n, start = 10_000, -50.0
		now := start
		level.Restart(now, 7)
		for i := range n {
			x := value(float64(i))
			tally.Add(x)
			level.Set(now, x)
			next := now + min(float64(i)+1e-12, 1)*r.ExpFloat64()
			values, ones, spans, now = append(values, x), append(ones, 1), append(spans, next-now), next
		}
		mean, scatter := exact(values, ones)
		near(t, name+": tally mean", tally.Mean(), mean, 1e-13)
		near(t, name+": tally sum", tally.Sum(), n*mean, 1e-13)
		near(t, name+": tally sd", tally.SD(), math.Sqrt(scatter/(n-1)), 1e-12)
		mean, scatter = exact(values, spans)
		near(t, name+": level mean", level.Mean(now), mean, 1e-11)
		near(t, name+": level sd", level.SD(now), math.Sqrt(scatter/(now-start)), 1e-11)
	}
}

func TestAHundredMillionValuesLoseNoDigits(t *testing.T) {
	const n = 100_000_000
	values := [4]float64{1e9 + 0.1, 1e9 + 0.7, 1e9 - 0.3, 1e9 + 1.9}
	var tally Tally
	var level Level
	for i := range n {
		tally.Add(values[i%4])
		level.Set(float64(i), values[i%4])
	}
	mean, scatter := exact(values[:], []float64{1, 1, 1, 1})
	near(t, "tally mean", tally.Mean(), mean, 3e-16)
	near(t, "tally sd", tally.SD(), math.Sqrt(scatter/4*n/(n-1)), 1e-11)
	near(t, "level mean", level.Mean(n), mean, 3e-16)
	near(t, "level sd", level.SD(n), math.Sqrt(scatter/4), 1e-9)
}

func TestWholeNumbersGiveExactSums(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	var tally Tally
	var level Level
	sum := 0.0
	for i := range 5000 {
		x := float64(r.IntN(7) + i/100)
		tally.Add(x)
		level.Set(float64(i), x)
		sum += x
		if n := float64(i + 1); tally.Sum() != sum || tally.Mean() != sum/n || level.Area(n) != sum || level.Mean(n) != sum/n {
			t.Fatalf("after %g: sum %g, area %g, want %g", n, tally.Sum(), level.Area(n), sum)
		}
	}
}

func TestTallyEdges(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for _, c := range []struct {
		values                   []float64
		mean, sd, low, high, sum float64
	}{
		{nil, nan, nan, nan, nan, 0},
		{[]float64{-3}, -3, nan, -3, -3, -3},
		{[]float64{0.1, 0.1, 0.1}, 0.1, 0, 0.1, 0.1, 0.30000000000000004},
		{[]float64{1e308, 1e308}, 1e308, 0, 1e308, 1e308, inf},
		{[]float64{1e308, -1e308}, 0, inf, -1e308, 1e308, 0},
		{[]float64{1e200, 3e200}, 2e200, inf, 1e200, 3e200, 4e200},
		{[]float64{inf, 1, 2}, inf, nan, 1, inf, inf},
		{[]float64{1, -inf, 2, -inf}, -inf, nan, -inf, 2, -inf},
		{[]float64{1, inf, -inf}, nan, nan, -inf, inf, nan},
		{[]float64{1, nan, 2}, nan, nan, nan, nan, nan},
	} {
		var tally Tally
		tally.Add(99)
		tally.Reset()
		for _, x := range c.values {
			tally.Add(x)
		}
		near(t, "mean", tally.Mean(), c.mean, 0)
		near(t, "sd", tally.SD(), c.sd, 0)
		near(t, "min", tally.Min(), c.low, 0)
		near(t, "max", tally.Max(), c.high, 0)
		near(t, "sum", tally.Sum(), c.sum, 0)
	}
}

func TestLevelIgnoresWhatIsHeldForNoTime(t *testing.T) {
	var level Level
	level.Set(0, 2)
	near(t, "mean over no time", level.Mean(0), 2, 0)
	level.Set(1, math.Inf(1))
	near(t, "mean as infinity begins", level.Mean(1), 2, 0)
	near(t, "current max", level.Max(1), math.Inf(1), 0)
	near(t, "mean of infinity", level.Mean(1.5), math.Inf(1), 0)
	level.Set(1, math.NaN())
	level.Set(1, 4)
	near(t, "mean", level.Mean(2), 3, 0)
	near(t, "sd", level.SD(2), 1, 0)
	near(t, "min", level.Min(2), 2, 0)
	near(t, "max", level.Max(2), 4, 0)
	level.Restart(5, -1)
	near(t, "area", level.Area(8), -3, 0)
	near(t, "max", level.Max(8), -1, 0)
}

func BenchmarkLevelSet(b *testing.B) {
	var level Level
	for i := range b.N {
		level.Set(float64(i), float64(i&7))
	}
}

func BenchmarkTallyAdd(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 2))
	var values [1 << 16]float64
	for i := range values {
		values[i] = r.ExpFloat64()
	}
	for name, track := range map[string]func(*Tally){
		"plain": (*Tally).Reset, "batches": (*Tally).TrackBatches, "percentiles": (*Tally).TrackPercentiles,
	} {
		b.Run(name, func(b *testing.B) {
			var tally Tally
			track(&tally)
			for i := range b.N {
				tally.Add(values[i%len(values)])
			}
		})
	}
}
