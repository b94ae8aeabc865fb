package fmath

import "math"

// Sign returns -1, 0 or 1, and NaN for NaN.
func Sign(x float64) float64 {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return x + 0 // turns -0 into 0
}

// Mod returns the remainder of x/y that has the sign of y. It is NaN if y is 0.
func Mod(x, y float64) float64 {
	var r float64
	if q := math.Trunc(x / y); math.Abs(q) < 1<<50 && !math.IsInf(y, 0) {
		// Exact. If the quotient was rounded away from zero, r is short by one y.
		r = math.FMA(-q, y, x)
	} else {
		r = math.Mod(x, y)
	}
	if r != 0 && (r < 0) != (y < 0) {
		r += y
	}
	return r + 0
}
