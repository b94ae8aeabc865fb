package fmath

import (
	"math"
	"math/big"
)

// The true values come from power series in arbitrary precision.

const precision = 160

func exact(x float64) *big.Float     { return big.NewFloat(x).SetPrec(precision) }
func add(a, b *big.Float) *big.Float { return new(big.Float).Add(a, b) }
func sub(a, b *big.Float) *big.Float { return new(big.Float).Sub(a, b) }
func mul(a, b *big.Float) *big.Float { return new(big.Float).Mul(a, b) }
func quo(a, b *big.Float) *big.Float { return new(big.Float).Quo(a, b) }
func root(a *big.Float) *big.Float   { return new(big.Float).Sqrt(a) }

// series sums terms from first, each the last times x and the fraction that ratio gives.
func series(first, x *big.Float, ratio func(n float64) (above, below float64)) *big.Float {
	sum := first
	for n, term := 1.0, first; term.Sign() != 0 && term.MantExp(nil) > sum.MantExp(nil)-int(first.Prec()); n++ {
		above, below := ratio(n)
		term = quo(mul(mul(term, x), big.NewFloat(above)), big.NewFloat(below))
		sum = add(sum, term)
	}
	return sum
}

func trueExp(x *big.Float) *big.Float {
	const halvings = 14
	small := quo(x, exact(1<<halvings))
	e := series(exact(1), small, func(n float64) (float64, float64) { return 1, n })
	for range halvings {
		e = mul(e, e)
	}
	return e
}

// trueLog improves an estimate by a step of Halley's method, which triples its digits.
func trueLog(x float64) *big.Float {
	fraction, exponent := math.Frexp(x)
	guess := exact(math.Log(fraction) + float64(exponent)*math.Ln2)
	e := trueExp(guess)
	return add(guess, quo(mul(exact(2), sub(exact(x), e)), add(exact(x), e)))
}

func smallAtan(x *big.Float) *big.Float {
	return series(x, mul(x, x), func(n float64) (float64, float64) { return 1 - 2*n, 2*n + 1 })
}

// truePi is by Machin's formula, with enough bits to reduce any float64.
var truePi = func() *big.Float {
	one := exact(1).SetPrec(1300)
	return sub(mul(exact(16), smallAtan(quo(one, exact(5)))), mul(exact(4), smallAtan(quo(one, exact(239)))))
}()

// trueSin returns the sine of x + turn·π.
func trueSin(x, turn float64) *big.Float {
	angle := add(exact(x), mul(truePi, exact(turn)))
	whole, _ := quo(angle, add(truePi, truePi)).Int(nil)
	r := sub(angle, mul(new(big.Float).SetInt(whole), add(truePi, truePi))).SetPrec(precision)
	return series(r, mul(r, r), func(n float64) (float64, float64) { return -1, 2 * n * (2*n + 1) })
}

func trueAtan2(y, x *big.Float) *big.Float {
	for range 5 { // each halves the angle
		x = add(x, root(add(mul(x, x), mul(y, y))))
	}
	return mul(exact(32), smallAtan(quo(y, x)))
}

func trueErf(x float64) *big.Float {
	square := mul(exact(x), exact(x))
	sum := series(exact(x), square, func(n float64) (float64, float64) { return 2, 2*n + 1 })
	return quo(mul(exact(2), sum), mul(root(exact(0).Set(truePi)), trueExp(square)))
}

// ulps returns the error of got in units of the last place of want.
func ulps(got float64, want *big.Float) float64 {
	if rounded, _ := want.Float64(); math.IsInf(rounded, 0) && got == rounded {
		return 0
	}
	if !isFinite(got) {
		return math.Inf(1)
	}
	difference := sub(exact(got), want)
	size, _ := difference.SetMantExp(difference, -max(want.MantExp(nil)-53, -1074)).Float64()
	return math.Abs(size)
}
