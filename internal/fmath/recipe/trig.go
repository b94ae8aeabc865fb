package recipe

import "math"

// π/2 in four parts. The first three have 26 bits, so that their products with k are exact.
const (
	halfPi1 = 0x1.921fb5p+0
	halfPi2 = 0x1.110b46p-26
	halfPi3 = 0x1.1a6262p-54
	halfPi4 = 0x1.3145c06e0e689p-78

	halfPiLow = 0x1.1a62633145c07p-54 // what rounding takes from π/2
)

// trigReduced finds k, r and tail such that x = k·π/2 + r + tail. The lowest bits of the first
// result are k. It fails for huge x, and for the few so near a multiple that four parts are too few.
func trigReduced(x value) (k, r, tail, usual value) {
	k = x.times(2 / math.Pi).plus(rounder)
	whole := k.plus(-rounder)
	exact := x.sub(whole.times(halfPi1)).sub(whole.times(halfPi2))
	third, fourth := whole.times(halfPi3), whole.times(halfPi4)
	rough := exact.sub(third)
	r = rough.sub(fourth)
	tail = exact.sub(rough).sub(third).add(rough.sub(r).sub(fourth))
	size := x.abs()
	return k, r, tail, size.below(2e8).and(size.with(LessEq, r.abs().times(0x1p70)))
}

// sinCos returns the sine and cosine of r + tail, for |r| <= π/4.
func sinCos(r, tail value) (sine, cosine value) {
	z := r.mul(r)
	half := z.times(0.5)
	parabola := half.from(1)
	// (sin(r) - r)/r³ in r²
	odd := z.polynomial(-0.16666666666666666, 0.008333333333333331, -0.0001984126984126506,
		2.755731921933466e-06, -2.505210623088241e-08, 1.6058531370931902e-10, -7.586682497157688e-13)
	sine = odd.mul(z.mul(r)).add(tail.mul(parabola)).add(r)
	// (cos(r) - 1 + r²/2)/r⁴ in r²
	even := z.polynomial(0.041666666666666664, -0.0013888888888887395, 2.480158729876295e-05,
		-2.755731727031051e-07, 2.0876145972635077e-09, -1.1382611119025487e-11)
	lost := parabola.from(1).sub(half).sub(r.mul(tail))
	return sine, even.mul(z.mul(z)).add(lost).add(parabola)
}

// byParity picks by the lowest bit of k, with masks, since a branch would be hard to predict.
func byParity(k, even, odd value) value {
	isOdd := k.bits(0).with(IntSub, k.mask(1))
	return odd.with(And, isOdd).with(Or, even.with(AndNot, isOdd))
}

func inQuadrant(k, sine, cosine value) value { return byParity(k, sine, cosine).flipped(k.left(62)) }

func sin(p []value) (result, usual value) {
	k, r, tail, usual := trigReduced(p[0].abs())
	sine, cosine := sinCos(r, tail)
	return byParity(k, sine, cosine).flipped(k.left(62).with(Xor, p[0])), usual
}

func cos(p []value) (result, usual value) {
	k, r, tail, usual := trigReduced(p[0])
	sine, cosine := sinCos(r, tail)
	return inQuadrant(k.with(IntAdd, k.bits(1)), sine, cosine), usual
}

func tan(p []value) (result, usual value) {
	k, r, tail, usual := trigReduced(p[0].abs())
	sine, cosine := sinCos(r, tail)
	return byParity(k, sine, cosine).div(byParity(k, cosine, sine)).flipped(k.left(63).with(Xor, p[0])), usual
}

// angle returns the angle of (x, y) for y >= 0, as a multiple of π/4 plus the arctangent of a
// number within ±½. The sums x ± y must not overflow.
func angle(y, x value) value {
	width := x.abs()
	flat, steep := y.add(y).less(width), width.add(width).less(y)
	numerator := flat.choose(y, steep.choose(width.from(0), y.sub(width)))
	r := numerator.div(flat.choose(width, steep.choose(y, y.add(width)))).flipped(x)
	// From the vertical, by symmetry, in right angles.
	turns := flat.choose(x.number(1), steep.choose(x.number(0), x.number(0.5))).flipped(x).from(1)
	z := r.mul(r)
	// (atan(r) - r)/r³ in r²
	series := z.polynomial(-0.3333333333333333, 0.19999999999999488, -0.14285714285599188,
		0.11111111100917376, -0.09090908620322523, 0.07692294712540283, -0.06666435677235936,
		0.058795784295823265, -0.052400995079941365, 0.04628024868567895, -0.03806653672051701,
		0.025006503566407295, -0.009215792047037354)
	return series.mul(z.mul(r)).add(turns.times(halfPiLow)).add(r).add(turns.times(math.Pi / 2))
}

func atan(p []value) (result, usual value) {
	return angle(p[0].abs(), p[0].number(1)).flipped(p[0]), value{}
}

func atan2(p []value) (result, usual value) {
	size := p[0].abs().add(p[1].abs())
	return angle(p[0].abs(), p[1]).flipped(p[0]), size.above(0).and(size.below(1e300))
}

func otherLeg(x value) value { return x.from(1).mul(x.plus(1)).sqrt() }

func asin(p []value) (result, usual value) {
	return angle(p[0].abs(), otherLeg(p[0])).flipped(p[0]), value{}
}

func acos(p []value) (result, usual value) { return angle(otherLeg(p[0]), p[0]), value{} }
