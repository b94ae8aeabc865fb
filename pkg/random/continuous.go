package random

import (
	"math"

	"example.org/simpack/internal/fmath"
)

// Uniform draws a number between a and b.
func (s *Stream) Uniform(a, b float64) float64 {
	u := s.Float64()
	if math.IsInf(b-a, 0) {
		return float64(a*(1-u)) + float64(b*u)
	}
	return a + float64((b-a)*u)
}

// Normal draws from the normal distribution.
func (s *Stream) Normal(mean, sd float64) float64 {
	return mean + float64(sd*s.standardNormal())
}

// NormalAbove draws as Normal does until the value is at least floor. It is
// quick however far out the floor is.
func (s *Stream) NormalAbove(mean, sd, floor float64) float64 {
	far := 1.0
	if s.classic() {
		far = 3 // published runs draw again
	}
	z := (floor - mean) / sd
	if z > far {
		return floor + float64(sd*s.normalExcess(z))
	}
	for {
		if x := s.standardNormal(); !(x < z) {
			return max(mean+float64(sd*x), floor)
		}
	}
}

// Lognormal draws a positive variate whose logarithm is normal. The mean and sd
// are those of the variate itself.
func (s *Stream) Lognormal(mean, sd float64) float64 {
	cv := sd / mean
	variance := fmath.Log1p(float64(cv * cv))
	if cv > 1e100 {
		variance = 2 * (fmath.Log(sd) - fmath.Log(mean))
	}
	return float64(mean * fmath.Exp(s.Normal(float64(-variance/2), math.Sqrt(variance))))
}

// Erlang draws a sum of k exponential stages, where k is (mean/sd)² rounded to
// the nearest whole number, or down on a classic stream, and is at least 1.
func (s *Stream) Erlang(mean, sd float64) float64 {
	const mostClassicStages = 100_000 // past it, one variate would use up a stream
	ratio := mean / sd
	stages := max(float64(ratio*ratio), 1)
	switch {
	case sd == 0 || math.IsInf(stages, 1):
		return mean
	case s.classic() && stages <= mostClassicStages:
		return float64(-(mean / math.Floor(stages)) * s.logProduct(int(stages)))
	}
	stages = math.Round(stages)
	return float64(mean * (s.standardGamma(stages) / stages))
}

// Hyperexp draws from one of two exponential distributions, each of which gives
// half of the mean. It needs sd >= mean > 0.
func (s *Stream) Hyperexp(mean, sd float64) float64 {
	cv := min(sd/mean, 1e100)
	c := float64(cv * cv)
	p := float64(0.5 * (1 - math.Sqrt((c-1)/(c+1))))
	if s.Float64() > p {
		p = 1 - p
	}
	return s.Exponential(0.5 * (mean / p))
}

// Triangular draws between low and high, most likely near mode.
func (s *Stream) Triangular(low, mode, high float64) float64 {
	if low == high {
		return s.Uniform(low, high)
	}
	u, width := s.Float64(), high-low
	if left := (mode - low) / width; u <= left {
		return low + float64(width*math.Sqrt(u*left))
	}
	return high - float64(width*math.Sqrt((1-u)*((high-mode)/width)))
}

// Weibull draws from the Weibull distribution; shape and scale are positive.
func (s *Stream) Weibull(shape, scale float64) float64 {
	return float64(scale * fmath.Pow(s.Exponential(1), 1/shape))
}

// Gamma draws from the gamma distribution, whose mean is shape·scale; both are
// positive.
func (s *Stream) Gamma(shape, scale float64) float64 {
	if shape < 1 {
		return float64(s.standardGamma(shape+1) * fmath.Exp(-s.Exponential(1)/shape) * scale)
	}
	return float64(s.standardGamma(shape) * scale)
}

// standardGamma is the method of Marsaglia and Tsang (2000), for shape >= 1.
func (s *Stream) standardGamma(shape float64) float64 {
	d := shape - 1.0/3
	c := 1 / (3 * math.Sqrt(d))
	for {
		x := s.standardNormal()
		v := 1 + float64(c*x)
		if v <= 0 {
			continue
		}
		v = float64(v * v * v)
		u, square := s.Float64(), float64(x*x)
		// Past 1e10 the exact test would reject more by rounding than by right.
		if u < 1-float64(0.0331*square*square) || !(d < 1e10) ||
			fmath.Log(u) < float64(square/2)+float64(d*(1-v+fmath.Log(v))) {
			return float64(d * v)
		}
	}
}

// Beta draws from the beta distribution on [0, 1]; a and b are positive.
func (s *Stream) Beta(a, b float64) float64 {
	if a >= 1 && b >= 1 {
		x, y := s.standardGamma(a), s.standardGamma(b)
		return 1 / (1 + y/x)
	}
	// Gamma variates of small shape underflow, so take their ratio in logarithms.
	x, y := s.standardGamma(a+1), s.standardGamma(b+1)
	least := min(a, b)
	exponent := (s.Exponential(least/a) - s.Exponential(least/b)) / least
	return 1 / (1 + fmath.Exp(fmath.Log(y)-fmath.Log(x)+exponent))
}
