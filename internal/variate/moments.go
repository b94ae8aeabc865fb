package variate

import "math"

func square(x float64) float64 { return float64(x * x) }

func givenMoments(a []float64) (mean, variance float64) { return a[0], square(a[1]) }

func normalMoments(a []float64) (mean, variance float64) {
	if len(a) == 2 || a[1] == 0 || math.IsInf(a[2], -1) {
		return givenMoments(a)
	}
	z := (a[2] - a[0]) / a[1]
	if z > 5 {
		// Laplace's continued fraction, which neither underflows nor cancels.
		rest := 0.0
		for k := 60.0; k >= 2; k-- {
			rest = k / (z + rest)
		}
		excess := 1 / (z + rest)
		return a[2] + a[1]*excess, square(a[1]) * excess * (rest - excess)
	}
	hazard := math.Sqrt(2/math.Pi) * math.Exp(-z*z/2) / math.Erfc(z/math.Sqrt2)
	return a[0] + a[1]*hazard, square(a[1]) * (1 - hazard*(hazard-z))
}

func weibullMoments(a []float64) (mean, variance float64) {
	first, second := math.Gamma(1+1/a[0]), math.Gamma(1+2/a[0])
	if math.IsInf(second, 1) {
		return a[1] * first, second
	}
	return a[1] * first, square(a[1]) * max(0, second-square(first))
}

func choiceMoments(a []float64) (mean, variance float64) {
	for i := 0; i < len(a); i += 2 {
		if a[i+1] > 0 {
			mean += a[i] * a[i+1]
		}
	}
	for i := 0; i < len(a); i += 2 {
		if a[i+1] > 0 {
			variance += square(a[i]-mean) * a[i+1]
		}
	}
	return mean, variance
}
