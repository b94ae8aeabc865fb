package fmath

import "math"

// These functions take the arguments that the generated ones do not. They use package math only
// for results that are exact.

// subnormalShift is a power of two that makes any subnormal number normal.
const subnormalShift = 64

func unusualExp(x float64) float64 {
	if math.IsNaN(x) {
		return x
	}
	return expWide(x)
}

func unusualSinh(x float64) float64 { return math.Copysign(unusualCosh(x), x) }

func unusualCosh(x float64) float64 {
	root := Exp(math.Abs(x) / 2)
	return float64(root / 2 * root)
}

func unusualLog(x float64) float64 {
	switch {
	case x == 0:
		return math.Inf(-1)
	case x < 0:
		return math.NaN()
	case x < 1:
		return logScaled(x*(1<<subnormalShift), -subnormalShift)
	}
	return x
}

func unusualLog10(x float64) float64 {
	if x > 0 && x < 1 {
		return Log10(x*1e22) - 22
	}
	return Log(x)
}

func unusualPow(x, y float64) float64 {
	switch {
	case x == 0 || y == 0 || x == 1 || !isFinite(x) || !isFinite(y):
		return math.Pow(x, y)
	case x < 0 && y != math.Trunc(y):
		return math.NaN()
	case x < 0 && math.Trunc(y/2) != y/2:
		return -Pow(-x, y)
	case x < 0:
		return Pow(-x, y)
	}
	y = max(-1e299, min(y, 1e299))
	if x < 0x1p-1022 {
		return powScaled(x*(1<<subnormalShift), -subnormalShift, y)
	}
	return powScaled(x, 0, y)
}

func unusualSin(x float64) float64 { return float64(Sign(x) * sinTurned(math.Abs(x), 0)) }

func unusualCos(x float64) float64 { return sinTurned(math.Abs(x), 1) }

func unusualTan(x float64) float64 { return unusualSin(x) / unusualCos(x) }

// sinTurned returns the sine of x plus some right angles, for x >= 1.
func sinTurned(x float64, turns uint64) float64 {
	if !isFinite(x) {
		return math.NaN()
	}
	r, tail, quadrant := reduceExactly(x)
	return sinReduced(r, tail, math.Float64frombits(quadrant+turns))
}

func unusualAtan2(y, x float64) float64 {
	if x == 0 || y == 0 || !isFinite(x) || !isFinite(y) {
		return math.Atan2(y, x)
	}
	return Atan2(y*0x1p-64, x*0x1p-64)
}

func unusualHypot(x, y float64) float64 {
	if !isFinite(x) || !isFinite(y) {
		return math.Hypot(x, y)
	}
	_, exponent := math.Frexp(max(math.Abs(x), math.Abs(y)))
	return math.Ldexp(Hypot(math.Ldexp(x, -exponent), math.Ldexp(y, -exponent)), exponent)
}

func unusualMod(x, y float64) float64 {
	var r float64
	if q := math.Trunc(x / y); math.Abs(q) < 1<<50 && isFinite(y) {
		// Exact. If the quotient was rounded away from zero, r is short by one y.
		r = math.FMA(-q, y, x)
	} else {
		r = math.Mod(x, y)
	}
	switch {
	case r == 0:
		return 0
	case (r < 0) != (y < 0):
		return r + y
	}
	return r
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
