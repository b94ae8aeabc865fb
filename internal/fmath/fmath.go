// Package fmath holds the elementary functions that results depend on. Unlike those of package
// math, they give the same bits on every machine, and in both back ends.
//
// Exp, Log, Log10, Sin and Cos are within 1 ulp of the true value, Pow within 1.5, and the others
// within 3. Special values follow package math. The usual arguments are handled by code generated
// from package recipe, and the rest by the functions in unusual.go.
package fmath

import "math"

//go:generate go run ./generate

// Finite reports whether x is neither infinite nor NaN.
func Finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// Sign returns -1, 0 or 1, and NaN for NaN.
func Sign(x float64) float64 {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return math.Abs(x)
}

// Log1p returns Log(1 + x), accurately also near 0.
func Log1p(x float64) float64 {
	sum := 1 + x
	if sum == 1 {
		return x
	}
	if sum <= 0 || sum > 0x1p53 {
		return Log(sum)
	}
	return Log(sum) + (x-(sum-1))/sum
}
