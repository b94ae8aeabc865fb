package fmath

import (
	"flag"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

var samples = flag.Int("samples", 150, "arguments tried in each range")

// A span draws arguments from a range.
type span func(*rand.Rand) float64

func between(low, high float64) span {
	return func(r *rand.Rand) float64 { return low + (high-low)*r.Float64() }
}

// binades draws from 2^low to 2^high, evenly in the exponent.
func binades(low, high int) span {
	return func(r *rand.Rand) float64 { return math.Ldexp(1+r.Float64(), low+r.IntN(high-low)) }
}

func nearRightAngles(r *rand.Rand) float64 { return math.Round(binades(0, 30)(r)) * (math.Pi / 2) }

func checkAccuracy(t *testing.T, name string, bound float64, try func(*rand.Rand) (args []float64, got float64, want *big.Float)) {
	random, worst := rand.New(rand.NewPCG(1, 2)), 0.0
	for range *samples {
		args, got, want := try(random)
		off := ulps(got, want)
		if worst = max(worst, off); off > bound {
			t.Errorf("%s%v = %v, want %.20g: %.2f ulps off", name, args, got, want, off)
			return
		}
	}
	t.Logf("%s: %.2f ulps", name, worst)
}

func TestAccuracy(t *testing.T) {
	one := exact(1)
	e := func(x float64) *big.Float { return trueExp(exact(x)) }
	leg := func(x float64) *big.Float { return root(sub(one, mul(exact(x), exact(x)))) }
	exponents := []span{between(-1, 1), between(-30, 30), between(-760, 760), between(707, 711), binades(-60, 0)}
	positive := []span{between(0.5, 3), between(0.999, 1.001), binades(-1074, 1023), binades(-1074, -1020)}
	angles := []span{between(-7, 7), between(-3e8, 3e8), binades(-60, 1023), nearRightAngles,
		func(*rand.Rand) float64 { return 6381956970095103 * 0x1p797 }} // the nearest of all to a multiple of π/2
	unit := []span{between(-1, 1), between(0.999, 1), binades(-60, -1)}
	for _, c := range []struct {
		name  string
		f     func(float64) float64
		truth func(float64) *big.Float
		bound float64
		spans []span
	}{
		{"Exp", Exp, e, 1, exponents},
		{"Sinh", Sinh, func(x float64) *big.Float { return quo(sub(e(x), e(-x)), exact(2)) }, 3, exponents},
		{"Cosh", Cosh, func(x float64) *big.Float { return quo(add(e(x), e(-x)), exact(2)) }, 3, exponents},
		{"Tanh", Tanh, func(x float64) *big.Float { return quo(sub(e(x), e(-x)), add(e(x), e(-x))) }, 3, exponents},
		{"Log", Log, trueLog, 1, positive},
		{"Log10", Log10, func(x float64) *big.Float { return quo(trueLog(x), trueLog(10)) }, 1, positive},
		{"Log1p", func(x float64) float64 { return Log1p(x - 1) }, trueLog, 3, positive[1:2]},
		{"Sin", Sin, func(x float64) *big.Float { return trueSin(x, 0) }, 1, angles},
		{"Cos", Cos, func(x float64) *big.Float { return trueSin(x, 0.5) }, 1, angles},
		{"Tan", Tan, func(x float64) *big.Float { return quo(trueSin(x, 0), trueSin(x, 0.5)) }, 3, angles},
		{"Atan", Atan, func(x float64) *big.Float { return trueAtan2(exact(x), one) }, 3, angles[:3]},
		{"Asin", Asin, func(x float64) *big.Float { return trueAtan2(exact(x), leg(x)) }, 3, unit},
		{"Acos", Acos, func(x float64) *big.Float { return trueAtan2(leg(x), exact(x)) }, 3, unit},
		{"Erf", Erf, trueErf, 3, append(unit, between(-7, 7))},
	} {
		for _, draw := range c.spans {
			checkAccuracy(t, c.name, c.bound, func(r *rand.Rand) ([]float64, float64, *big.Float) {
				x := draw(r)
				return []float64{x}, c.f(x), c.truth(x)
			})
		}
	}
}

func TestAccuracyOfPow(t *testing.T) {
	for _, base := range []span{between(0, 10), between(0.7, 1.42), between(1-1e-9, 1+1e-9), binades(-1074, 1023)} {
		for _, logResult := range []span{between(-3, 3), between(-760, 760)} {
			checkAccuracy(t, "Pow", 1.5, func(r *rand.Rand) ([]float64, float64, *big.Float) {
				x := base(r)
				y := logResult(r) / Log(x)
				return []float64{x, y}, Pow(x, y), trueExp(mul(exact(y), trueLog(x)))
			})
		}
	}
}

func TestAccuracyInThePlane(t *testing.T) {
	for _, draw := range []span{between(-3, 3), binades(990, 1023), binades(-1074, -1000), binades(-600, 600)} {
		checkAccuracy(t, "Atan2", 3, func(r *rand.Rand) ([]float64, float64, *big.Float) {
			x, y := draw(r), draw(r)
			return []float64{y, x}, Atan2(y, x), trueAtan2(exact(y), exact(x))
		})
		checkAccuracy(t, "Hypot", 3, func(r *rand.Rand) ([]float64, float64, *big.Float) {
			x, y := draw(r), draw(r)
			return []float64{x, y}, Hypot(x, y), root(add(mul(exact(x), exact(x)), mul(exact(y), exact(y))))
		})
	}
}

func TestExactResults(t *testing.T) {
	for n := -300; n <= 300; n++ {
		ten, _ := trueExp(mul(exact(float64(n)), trueLog(10))).Float64()
		if got := Log10(ten); got != float64(n) {
			t.Errorf("Log10(%v) = %v", ten, got)
		}
	}
	for base := 2.0; base <= 100; base++ {
		for n, want := 1.0, base; want < 1<<53 || base == 2 && n < 1024; n, want = n+1, want*base {
			if got := Pow(base, n); got != want {
				t.Errorf("Pow(%v, %v) = %v, want %v", base, n, got, want)
			}
		}
	}
}

func TestModIsTheExactRemainder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 20000 {
		y := between(-3, 3)(random)
		x := binades(-5, 60)(random) * float64(1-i%2*2)
		if i%3 == 0 {
			x = math.Round(x) * y
		}
		want := math.Mod(x, y)
		if want != 0 && (want < 0) != (y < 0) {
			want += y
		}
		if got := Mod(x, y); got != want {
			t.Fatalf("Mod(%v, %v) = %v, want %v", x, y, got, want)
		}
	}
}

func TestSpecialValuesFollowPackageMath(t *testing.T) {
	values := []float64{math.NaN()}
	for _, x := range []float64{0, 0.5, 1, 2, 3, 1e300, math.MaxFloat64, math.Inf(1)} {
		values = append(values, x, -x)
	}
	agree := func(got, want float64) bool {
		return math.IsNaN(got) && math.IsNaN(want) ||
			math.Signbit(got) == math.Signbit(want) && (got == want || math.Abs(got/want-1) < 1e-12)
	}
	for i, f := range [][2]func(float64) float64{
		{Exp, math.Exp}, {Log, math.Log}, {Log1p, math.Log1p}, {Log10, math.Log10},
		{Sin, math.Sin}, {Cos, math.Cos}, {Tan, math.Tan}, {Asin, math.Asin}, {Acos, math.Acos}, {Atan, math.Atan},
		{Sinh, math.Sinh}, {Cosh, math.Cosh}, {Tanh, math.Tanh}, {Erf, math.Erf},
	} {
		for _, x := range values {
			if got, want := f[0](x), f[1](x); !agree(got, want) {
				t.Errorf("function %d of %v = %v, want %v", i, x, got, want)
			}
		}
	}
	for i, f := range [][2]func(x, y float64) float64{{Pow, math.Pow}, {Atan2, math.Atan2}, {Hypot, math.Hypot}} {
		for _, x := range values {
			for _, y := range values {
				if got, want := f[0](x, y), f[1](x, y); !agree(got, want) {
					t.Errorf("function %d of %v, %v = %v, want %v", i, x, y, got, want)
				}
			}
		}
	}
}

func BenchmarkFunctions(b *testing.B) {
	for _, c := range []struct {
		name string
		f    func(float64) float64
	}{
		{"Exp", Exp}, {"math.Exp", math.Exp}, {"Log", Log}, {"math.Log", math.Log}, {"Sin", Sin}, {"math.Sin", math.Sin},
		{"Pow", func(x float64) float64 { return Pow(x, 1.7) }}, {"math.Pow", func(x float64) float64 { return math.Pow(x, 1.7) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				c.f(0.1 + float64(i&1023)/50)
			}
		})
	}
}
