package variate

import (
	"math"

	"example.org/simpack/pkg/random"
)

var kinds = []*Kind{
	complete(Kind{
		Name: "random", Usage: "random()",
		Draw:    func(s *random.Stream, _ []float64) float64 { return s.Float64() },
		Fixed:   func(s *random.Stream, _ []float64) func() float64 { return s.Float64 },
		Moments: func([]float64) (float64, float64) { return 0.5, 1.0 / 12 },
	}, func([]float64) string { return "" }),
	complete(Kind{
		Name: "uniform", Usage: "uniform(a, b)", Least: 2, Most: 2,
		Draw: func(s *random.Stream, a []float64) float64 { return s.Uniform(a[0], a[1]) },
		Fixed: func(s *random.Stream, a []float64) func() float64 {
			low, high := a[0], a[1]
			return func() float64 { return s.Uniform(low, high) }
		},
		Moments: func(a []float64) (float64, float64) { return (a[0] + a[1]) / 2, square(a[1]-a[0]) / 12 },
	}, uniformFault),
	complete(Kind{
		Name: "randint", Usage: "randint(i, j)", Least: 2, Most: 2,
		Draw:    drawInt,
		Moments: func(a []float64) (float64, float64) { return (a[0] + a[1]) / 2, (square(a[1]-a[0]+1) - 1) / 12 },
	}, randintFault),
	complete(Kind{
		Name: "exponential", Usage: "exponential(mean)", Least: 1, Most: 1,
		Draw: func(s *random.Stream, a []float64) float64 { return s.Exponential(a[0]) },
		Fixed: func(s *random.Stream, a []float64) func() float64 {
			mean := a[0]
			return func() float64 { return s.Exponential(mean) }
		},
		Moments: func(a []float64) (float64, float64) { return a[0], square(a[0]) },
	}, exponentialFault),
	complete(Kind{
		Name: "normal", Usage: "normal(mean, sd) or normal(mean, sd, floor)", Least: 2, Most: 3,
		Draw: drawNormal, Moments: normalMoments,
	}, normalFault),
	complete(Kind{
		Name: "erlang", Usage: "erlang(mean, sd)", Least: 2, Most: 2,
		Draw:    func(s *random.Stream, a []float64) float64 { return s.Erlang(a[0], a[1]) },
		Moments: func(a []float64) (float64, float64) { return a[0], square(a[0]) / math.Round(square(a[0]/a[1])) },
	}, erlangFault),
	complete(Kind{
		Name: "hyperexp", Usage: "hyperexp(mean, sd)", Least: 2, Most: 2,
		Draw:    func(s *random.Stream, a []float64) float64 { return s.Hyperexp(a[0], a[1]) },
		Moments: givenMoments,
	}, hyperexpFault),
	complete(Kind{
		Name: "lognormal", Usage: "lognormal(mean, sd)", Least: 2, Most: 2,
		Draw:    func(s *random.Stream, a []float64) float64 { return s.Lognormal(a[0], a[1]) },
		Moments: givenMoments,
	}, meanAndSDFault),
	complete(Kind{
		Name: "triangular", Usage: "triangular(low, mode, high)", Least: 3, Most: 3,
		Draw: func(s *random.Stream, a []float64) float64 { return s.Triangular(a[0], a[1], a[2]) },
		Moments: func(a []float64) (float64, float64) {
			return (a[0] + a[1] + a[2]) / 3, (square(a[0]-a[1]) + square(a[1]-a[2]) + square(a[2]-a[0])) / 36
		},
	}, triangularFault),
	complete(Kind{
		Name: "gamma", Usage: "gamma(shape, scale)", Least: 2, Most: 2,
		Draw:    func(s *random.Stream, a []float64) float64 { return s.Gamma(a[0], a[1]) },
		Moments: func(a []float64) (float64, float64) { return a[0] * a[1], a[0] * square(a[1]) },
	}, shapeAndScaleFault),
	complete(Kind{
		Name: "weibull", Usage: "weibull(shape, scale)", Least: 2, Most: 2,
		Draw:    func(s *random.Stream, a []float64) float64 { return s.Weibull(a[0], a[1]) },
		Moments: weibullMoments,
	}, shapeAndScaleFault),
	complete(Kind{
		Name: "beta", Usage: "beta(a, b)", Least: 2, Most: 2,
		Draw: func(s *random.Stream, a []float64) float64 { return s.Beta(a[0], a[1]) },
		Moments: func(a []float64) (float64, float64) {
			sum := a[0] + a[1]
			return a[0] / sum, a[0] / sum * (a[1] / sum) / (sum + 1)
		},
	}, betaFault),
	complete(Kind{
		Name: "poisson", Usage: "poisson(mean)", Least: 1, Most: 1,
		Draw:    func(s *random.Stream, a []float64) float64 { return s.Poisson(a[0]) },
		Moments: func(a []float64) (float64, float64) { return a[0], a[0] },
	}, poissonFault),
	complete(Kind{
		Name: "bernoulli", Usage: "bernoulli(p)", Least: 1, Most: 1,
		Draw:    drawBernoulli,
		Moments: func(a []float64) (float64, float64) { return a[0], a[0] * (1 - a[0]) },
	}, func(a []float64) string { return probabilityFault(a[0]) }),
	complete(Kind{
		Name: "binomial", Usage: "binomial(n, p)", Least: 2, Most: 2,
		Draw:    func(s *random.Stream, a []float64) float64 { return s.Binomial(math.Round(a[0]), a[1]) },
		Moments: func(a []float64) (float64, float64) { return a[0] * a[1], a[0] * a[1] * (1 - a[1]) },
	}, binomialFault),
	complete(Kind{
		Name: "choice", Usage: "choice(v1, p1, v2, p2, ...)", Least: 2, Most: math.MaxInt,
		Draw: drawChoice, Moments: choiceMoments,
	}, choiceFault),
}

func drawInt(s *random.Stream, a []float64) float64 {
	return float64(s.Int(int(math.Round(a[0])), int(math.Round(a[1]))))
}

func drawNormal(s *random.Stream, a []float64) float64 {
	if len(a) == 3 {
		return s.NormalAbove(a[0], a[1], a[2])
	}
	return s.Normal(a[0], a[1])
}

func drawBernoulli(s *random.Stream, a []float64) float64 {
	if s.Bernoulli(a[0]) {
		return 1
	}
	return 0
}

func drawChoice(s *random.Stream, a []float64) (value float64) {
	u, sum := s.Float64(), 0.0
	for i := 0; i < len(a) && sum <= u; i += 2 {
		if a[i+1] > 0 {
			value, sum = a[i], sum+a[i+1]
		}
	}
	return value
}
