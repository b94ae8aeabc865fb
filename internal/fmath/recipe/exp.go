package recipe

import "math"

const (
	ln2High = 0x1.62e42feep-1 // 32 bits, so that its product with an exponent is exact
	ln2Low  = math.Ln2 - ln2High

	expNormal = 708 // within this, exp neither overflows nor is subnormal
	expLimit  = 750 // past this it is infinite or zero
)

// expReduced finds k and p such that exp(x + tail) = 2^k·(1 + p). The lowest bits of the first
// result are k. tail must be below 1e-4, and may be nil.
func expReduced(x value, tail *value) (k, p value) {
	k = x.times(math.Log2E).plus(rounder)
	whole := k.plus(-rounder)
	high, low := x.sub(whole.times(ln2High)), whole.times(-ln2Low)
	if tail != nil {
		low = low.add(*tail)
	}
	r := high.add(low)
	// (exp(r) - 1 - r)/r² for |r| <= 0.3467
	series := r.polynomial(0.5, 0.1666666666666667, 0.04166666666666667, 0.00833333333332612,
		0.0013888888888883737, 0.00019841269874873975, 2.480158732558584e-05, 2.755725533255441e-06,
		2.7557273594799413e-07, 2.510524515390137e-08, 2.0914707069612355e-09)
	return k, series.mul(r.mul(r)).add(low).add(high)
}

// scaled multiplies v by 2^k, where k is in the lowest bits and the result is normal.
func (v value) scaled(k value) value { return v.with(IntAdd, k.left(52)) }

func expNear(x value) value {
	k, p := expReduced(x, nil)
	return p.plus(1).scaled(k)
}

// expWide is exp(x + tail) for |x| <= expLimit. It scales in two halves, so that a multiplication
// does the overflowing or underflowing.
func expWide(x, tail value) value {
	k, p := expReduced(x, &tail)
	half := k.right(1)
	return p.plus(1).scaled(half).mul(x.number(1).scaled(k.with(IntSub, half)))
}

func clampExponent(x value) value { return x.abs().atMost(expLimit).flipped(x) }

func exp(p []value) (result, usual value) {
	// The far tails of a bell curve are common, so they count as usual.
	x := p[0]
	vanishes := x.below(-expLimit)
	near := vanishes.choose(x.number(0), x)
	return vanishes.choose(x.number(0), expNear(near)), near.abs().below(expNormal)
}

func expm1Near(x value) value {
	k, p := expReduced(x, nil)
	scale := x.number(1).scaled(k)
	return p.mul(scale).add(scale.plus(-1))
}

func sinh(p []value) (result, usual value) {
	size := p[0].abs()
	e := expm1Near(size)
	return e.add(e.div(e.plus(1))).times(0.5).flipped(p[0]), size.below(expNormal)
}

func cosh(p []value) (result, usual value) {
	size := p[0].abs()
	e := expNear(size)
	return e.times(0.5).add(e.number(0.5).div(e)), size.below(expNormal)
}

func tanh(p []value) (result, usual value) {
	size := p[0].abs().atMost(25)
	e := expm1Near(size.add(size))
	return e.div(e.plus(2)).flipped(p[0]), value{}
}

func erf(p []value) (result, usual value) {
	x := p[0].abs().atMost(6)
	square := x.mul(x)
	// erf(x)/x - 1 in x², for x <= 1
	near := square.polynomial(0.1283791670955126, -0.3761263890318375, 0.11283791670954879,
		-0.026866170645076792, 0.0052239776248180145, -0.000854832698083379, 0.0001205533111164271,
		-1.4925595266831182e-05, 1.6461000484121361e-06, -1.6350312701054618e-07, 1.4659775274046955e-08,
		-1.1372848856789924e-09, 5.957176147746114e-11).mul(x).add(x)
	// erfc(x)·exp(x²) in (x - 3)/(x + 3), for 1 <= x <= 6
	far := x.plus(-3).div(x.plus(3)).polynomial(0.17900115118138996, -0.3262335600430372,
		0.24560380171233487, -0.15011593650077898, 0.07166583719747308, -0.024392499318915004,
		0.004269136356961225, 0.0007077464666941425, -0.0005970624964924544, 4.525434558991009e-05,
		6.406279226046039e-05, -1.2845780030775907e-05, -8.00978093907608e-06, 2.0135111426447427e-06,
		1.2755818949624478e-06, 3.381355142042904e-09).mul(expNear(square.from(0))).from(1)
	return x.above(1).choose(far, near).flipped(p[0]), value{}
}
