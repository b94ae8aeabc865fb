package variate

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.org/simpack/pkg/random"
)

type list = []float64

type cdf func(float64) float64

func (f cdf) CDF(x float64) float64 { return f(x) }

func normalAbove(mean, sd, floor float64) cdf {
	tail := func(x float64) float64 { return math.Erfc((x - mean) / sd / math.Sqrt2) }
	return func(x float64) float64 { return max(0, 1-tail(x)/tail(floor)) }
}

// Each draw, with its distribution from elsewhere.
var samples = []struct {
	name  string
	args  list
	truth interface{ CDF(float64) float64 }
}{
	{"random", nil, distuv.Uniform{Max: 1}},
	{"uniform", list{-2, 5}, distuv.Uniform{Min: -2, Max: 5}},
	{"randint", list{-3, 6}, cdf(func(x float64) float64 { return (math.Floor(x) + 4) / 10 })},
	{"exponential", list{2.5}, distuv.Exponential{Rate: 0.4}},
	{"normal", list{3, 2}, distuv.Normal{Mu: 3, Sigma: 2}},
	{"normal", list{3, 2, 2}, normalAbove(3, 2, 2)},
	{"normal", list{3, 2, 6}, normalAbove(3, 2, 6)},
	{"normal", list{3, 2, 40}, normalAbove(3, 2, 40)},
	{"erlang", list{6, 6}, distuv.Exponential{Rate: 1.0 / 6}},
	{"erlang", list{6, 2}, distuv.Gamma{Alpha: 9, Beta: 1.5}},
	{"hyperexp", list{1, 2}, cdf(func(x float64) float64 {
		p := (1 - math.Sqrt(0.6)) / 2
		return 1 - p*math.Exp(-2*p*x) - (1-p)*math.Exp(-2*(1-p)*x)
	})},
	{"lognormal", list{2, 1}, distuv.LogNormal{Mu: math.Log(2 / math.Sqrt(1.25)), Sigma: math.Sqrt(math.Log(1.25))}},
	{"triangular", list{1, 2, 6}, distuv.NewTriangle(1, 6, 2, nil)},
	{"triangular", list{1, 1, 6}, distuv.NewTriangle(1, 6, 1, nil)},
	{"gamma", list{0.2, 2}, distuv.Gamma{Alpha: 0.2, Beta: 0.5}},
	{"gamma", list{2.5, 4}, distuv.Gamma{Alpha: 2.5, Beta: 0.25}},
	{"gamma", list{1e16, 1}, distuv.Normal{Mu: 1e16, Sigma: 1e8}},
	{"weibull", list{0.8, 2}, distuv.Weibull{K: 0.8, Lambda: 2}},
	{"weibull", list{3, 2}, distuv.Weibull{K: 3, Lambda: 2}},
	{"beta", list{2, 5}, distuv.Beta{Alpha: 2, Beta: 5}},
	{"beta", list{0.3, 0.6}, distuv.Beta{Alpha: 0.3, Beta: 0.6}},
	{"beta", list{4, 0.5}, distuv.Beta{Alpha: 4, Beta: 0.5}},
	{"poisson", list{0.7}, distuv.Poisson{Lambda: 0.7}},
	{"poisson", list{23}, distuv.Poisson{Lambda: 23}},
	{"poisson", list{30.5}, distuv.Poisson{Lambda: 30.5}},
	{"poisson", list{5000}, distuv.Poisson{Lambda: 5000}},
	{"poisson", list{1e14}, distuv.Normal{Mu: 1e14, Sigma: 1e7}},
	{"bernoulli", list{0.3}, distuv.Bernoulli{P: 0.3}},
	{"binomial", list{10, 0.3}, distuv.Binomial{N: 10, P: 0.3}},
	{"binomial", list{100, 0.65}, distuv.Binomial{N: 100, P: 0.65}},
	{"binomial", list{20000, 0.1}, distuv.Binomial{N: 20000, P: 0.1}},
	{"binomial", list{1e18, 4e-17}, distuv.Poisson{Lambda: 40}},
	{"choice", list{2, 0.5, 7, 0, 0, 0.2, 1, 0.3}, distuv.NewCategorical(list{0.2, 0.3, 0.5}, nil)},
}

func generators() map[string]*random.Stream {
	return map[string]*random.Stream{"default": random.New(1, 1, "fit"), "smpl": random.SMPL(1), "lcgrand": random.LCGrand(1)}
}

// fit returns the p-value of Pearson's test, with cells cut at the given points.
func fit(sorted, cuts list, truth func(float64) float64) float64 {
	var chi, cells, before float64
	seen := 0
	for i, cut := range append(cuts, math.Inf(1)) {
		upTo, p := sort.Search(len(sorted), func(i int) bool { return sorted[i] > cut }), 1.0
		if i < len(cuts) {
			p = truth(cut)
		}
		if expected := (p - before) * float64(len(sorted)); expected > 1e-6 || upTo > seen {
			chi += square(float64(upTo-seen)-expected) / expected
			cells++
		}
		seen, before = upTo, p
	}
	return distuv.ChiSquared{K: cells - 1}.Survival(chi)
}

func sortedDraws(draw func() float64, n int) list {
	values := make(list, n)
	for i := range values {
		values[i] = draw()
	}
	slices.Sort(values)
	return values
}

func TestEveryDrawFitsOnEveryGenerator(t *testing.T) {
	const n = 30_000
	untested := Names()
	for _, c := range samples {
		untested = slices.DeleteFunc(untested, func(name string) bool { return name == c.name })
		kind := Lookup(c.name)
		if err := kind.Check(c.args); err != nil {
			t.Fatal(err)
		}
		cuts := slices.Compact(sortedDraws(kind.Fixed(random.New(2, 1, "cuts"), c.args), 40))
		mean, variance := kind.Moments(c.args)
		for generator, s := range generators() {
			values := sortedDraws(kind.Fixed(s, c.args), n)
			label := fmt.Sprint(c.name, c.args, " on ", generator)
			if p := fit(values, cuts, c.truth.CDF); !(p > 1e-4) {
				t.Errorf("%s: p = %g", label, p)
			}
			for i := range values {
				values[i] -= mean
			}
			bias, spread := stat.MeanVariance(values, nil)
			if !(math.Abs(bias) < 4.5*math.Sqrt(variance/n) && math.Abs(spread/variance-1) < 0.15) {
				t.Errorf("%s: mean %g, variance %g; want %g, %g", label, mean+bias, spread, mean, variance)
			}
		}
	}
	if len(untested) > 0 {
		t.Error("no sample of", untested)
	}
}

func TestFitRejectsANearMiss(t *testing.T) {
	draw := Lookup("gamma").Fixed(random.New(1, 1, ""), list{1.06, 1 / 1.06})
	if p := fit(sortedDraws(draw, 30_000), sortedDraws(draw, 40), distuv.Exponential{Rate: 1}.CDF); p > 1e-4 {
		t.Errorf("p = %g", p)
	}
}

func TestFixedGivesTheValuesOfDraw(t *testing.T) {
	for _, c := range samples {
		for generator, s := range generators() {
			kind, twin, args := Lookup(c.name), *s, slices.Clone(c.args)
			fixed := kind.Fixed(&twin, args)
			clear(args)
			for range 100 {
				if got, want := fixed(), kind.Draw(s, c.args); got != want {
					t.Fatalf("%s%v on %s: %g, want %g", c.name, c.args, generator, got, want)
				}
			}
		}
	}
}

func TestExtremeArgumentsEndAndGoodOnesGiveANumber(t *testing.T) {
	extremes := list{math.NaN(), math.Inf(-1), -math.MaxFloat64, -1, 0, 5e-324, 1e-300, 1e-9, 0.5, 1, 30, 1e9, 1e17, 1e300, math.MaxFloat64, math.Inf(1)}
	var try func(kind *Kind, args list)
	streams := generators()
	try = func(kind *Kind, args list) {
		if len(args) < min(kind.Most, 3) {
			for _, x := range extremes {
				try(kind, append(args, x))
			}
		}
		if len(args) < kind.Least || kind.Name == "choice" && len(args)%2 == 1 {
			return
		}
		good := kind.Check(args) == nil
		for generator, s := range streams {
			for range 10 {
				if x := kind.Draw(s, args); good && math.IsNaN(x) {
					t.Errorf("%s%v on %s is NaN", kind.Name, args, generator)
					return
				}
			}
		}
	}
	for _, kind := range kinds {
		try(kind, nil)
	}
}

func TestCheckSaysWhatIsWrong(t *testing.T) {
	for _, c := range []struct {
		name string
		args list
		want string
	}{
		{"exponential", list{-1}, "exponential(-1): the mean must not be negative"},
		{"exponential", list{math.NaN()}, "not a number"},
		{"uniform", list{2, 1}, "lower bound"},
		{"uniform", list{0, math.Inf(1)}, "uniform(0, inf)"},
		{"randint", list{1, 2.5}, "whole"},
		{"normal", list{0, -1}, "sd"},
		{"normal", list{0, 0, 1}, "floor"},
		{"erlang", list{5, 2}, "gamma(6.25, 0.8)"},
		{"erlang", list{1, 20}, "gamma"},
		{"hyperexp", list{2, 1}, "at least the mean"},
		{"lognormal", list{0, 1}, "variate itself"},
		{"triangular", list{1, 5, 3}, "order"},
		{"gamma", list{0, 1}, "shape"},
		{"beta", list{1, 0}, "positive"},
		{"bernoulli", list{30}, "from 0 to 1"},
		{"binomial", list{2.5, 0.5}, "whole"},
		{"choice", list{1, 0.5, 2}, "followed"},
		{"choice", list{1, 0.5, 2, 0.4}, "not 0.9"},
	} {
		if err := Lookup(c.name).Check(c.args); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s%v: %v, want %q", c.name, c.args, err, c.want)
		}
	}
	if err := Lookup("erlang").Check(list{10, 5.77}); err != nil {
		t.Error(err)
	}
}

func BenchmarkDraws(b *testing.B) {
	for _, c := range samples {
		b.Run(fmt.Sprint(c.name, c.args), func(b *testing.B) {
			draw := Lookup(c.name).Fixed(random.New(1, 1, ""), c.args)
			for b.Loop() {
				draw()
			}
		})
	}
}
