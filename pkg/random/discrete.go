package random

import (
	"math"

	"example.org/simpack/internal/fmath"
)

// Int draws a whole number from i to j inclusive; it needs i <= j.
func (s *Stream) Int(i, j int) int {
	if s.classic() {
		return i + int((float64(j)-float64(i)+1)*s.classicFloat())
	}
	return i + int(s.below(uint64(j)-uint64(i)+1))
}

// Bernoulli returns true with probability p.
func (s *Stream) Bernoulli(p float64) bool { return s.Float64() < p }

// Pick returns an index with a probability in proportion to its weight, or -1
// if no weight is positive. No weight may be negative. It takes one draw.
func (s *Stream) Pick(weights []float64) int {
	total := 0.0
	for _, w := range weights {
		total += w
	}
	target, sum, last := s.Float64()*total, 0.0, -1
	for i, w := range weights {
		if w > 0 {
			if sum, last = sum+w, i; target < sum || w > math.MaxFloat64 {
				break
			}
		}
	}
	return last
}

// Up to this mean, counts are drawn by summing their probabilities.
const smallMean = 24

// Poisson draws the number of arrivals in a time in which mean are expected.
//
// For a large mean it draws the time of an arrival near the end, which leaves a
// problem of about the square root of the size (Ahrens and Dieter, 1974).
func (s *Stream) Poisson(mean float64) float64 {
	count := 0.0
	for mean > smallMean {
		k := math.Floor(mean)
		at := s.standardGamma(k)
		if at > mean {
			return count + s.Binomial(k-1, mean/at)
		}
		count, mean = count+k, mean-at
	}
	u, k := s.Float64(), 0.0
	for mass := fmath.Exp(-mean); u > mass && mass > negligible; mass = float64(mass * (mean / k)) {
		u -= mass
		k++
	}
	return count + k
}

// negligible ends a sum of probabilities that rounding has left short of 1.
const negligible = 1e-20

// Binomial draws the number of successes in n trials of probability p, where n
// is a whole number.
//
// Think of each trial as a uniform number. For a large mean it draws the one
// whose rank is nearest p, and goes on with those on the other side of p.
func (s *Stream) Binomial(n, p float64) float64 {
	if p > 0.5 {
		return n - s.Binomial(n, 1-p)
	}
	if mean := n * p; mean > smallMean && n <= math.MaxFloat64 {
		rank := math.Floor(mean)
		at := s.Beta(rank, n+1-rank)
		if at > p {
			return s.Binomial(rank-1, p/at)
		}
		return rank + s.Binomial(n-rank, (p-at)/(1-at))
	}
	u, k, odds := s.Float64(), 0.0, p/(1-p)
	for mass := fmath.Exp(float64(n * fmath.Log1p(-p))); u > mass && mass > negligible && k < n; k++ {
		u -= mass
		mass = float64(mass * (odds * (n - k) / (k + 1)))
	}
	return k
}
