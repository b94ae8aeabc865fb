package recipe

import "math"

func isPositiveNormal(x value) value {
	return x.number(0x1p-1022).with(LessEq, x).and(x.below(math.Inf(1)))
}

// logReduced finds k and f such that x = 2^k·(1 + f), with 1 + f from √½ to √2.
func logReduced(x value) (k, f value) {
	least := math.Float64bits(math.Sqrt2 / 2)
	shifted := x.with(IntAdd, x.bits(math.Float64bits(1)-least))
	k = shifted.right(52).with(Or, x.number(0x1p52)).plus(-0x1p52 - 1023)
	return k, shifted.mask(1<<52-1).with(IntAdd, x.bits(least)).plus(-1)
}

// logFrom uses log(1 + f) = 2·atanh(s) with s = f/(2 + f). As 2s = f - f²/2 + s·f²/2, the
// rounding of s touches only terms of third order.
func logFrom(k, f value) value {
	s := f.div(f.plus(2))
	z, halfSquare := s.mul(s), f.times(0.5).mul(f)
	// (2·atanh(s) - 2s)/s³ in s², for s² <= 0.02945
	series := z.polynomial(0.666666666666667, 0.3999999999989924, 0.2857142862609589, 0.22222211115144158,
		0.18182890556695763, 0.15331674030163508, 0.1461703754883715)
	rest := s.mul(halfSquare).add(k.times(ln2Low)).sub(halfSquare)
	return series.mul(s.mul(z)).add(rest).add(f).add(k.times(ln2High))
}

func logScaled(x, shift value) value {
	k, f := logReduced(x)
	return logFrom(k.add(shift), f)
}

func log(p []value) (result, usual value) {
	return logFrom(logReduced(p[0])), isPositiveNormal(p[0])
}

// logWide returns the logarithm of 2^k·(1 + f) to about 64 bits, as 26 bits and a remainder.
//
// It splits 2·atanh(s) into 2·atanh(a) + 2·atanh(d), where a is s cut to 17 bits, so that a³ is
// exact, and d = (s - a)/(1 - s·a) is tiny.
func logWide(k, f value) (high, low value) {
	denominator := f.plus(2)
	a, fHigh := f.div(denominator).leading(17), f.leading(26)
	twice := a.add(a)
	d := f.sub(twice).sub(a.mul(fHigh)).sub(a.mul(f.sub(fHigh))).div(denominator.sub(a.mul(f)))
	square := a.mul(a)
	cube := square.mul(twice)
	third := cube.times(1.0 / 3).leading(26)
	// (2·atanh(a) - 2a - 2a³/3)/a⁵ in a², for a² <= 0.02945
	series := square.polynomial(0.4, 0.2857142857142937, 0.22222222221654733, 0.1818181833565416,
		0.15384594934597912, 0.1333480621210081, 0.11706195689876644, 0.11723603622948171)
	fifth := series.mul(square.mul(square).mul(a))
	small := cube.sub(third.times(3)).times(1.0 / 3).add(k.times(ln2Low)).add(d.mul(d).times(2.0 / 3).plus(2).mul(d))
	whole := k.times(ln2High)
	high = whole.add(twice).add(third).add(fifth).add(small).leading(26)
	return high, whole.sub(high).add(twice).add(third).add(fifth).add(small)
}

// timesLog returns y·log(x·2^shift) as a sum whose second term is below 2^-24 of the first.
// shift may be nil.
func timesLog(y, x value, shift *value) (high, low value) {
	k, f := logReduced(x)
	if shift != nil {
		k = k.add(*shift)
	}
	logHigh, logLow := logWide(k, f)
	yHigh := y.leading(26)
	return yHigh.mul(logHigh), y.sub(yHigh).mul(logHigh).add(y.mul(logLow))
}

func log10(p []value) (result, usual value) {
	high, low := timesLog(p[0].number(math.Log10E), p[0], nil)
	const log10ELow = 1.098319650216765e-17 // what rounding takes from math.Log10E
	return high.add(low.add(high.times(log10ELow / math.Log10E))), isPositiveNormal(p[0])
}

func pow(p []value) (result, usual value) {
	x, y := p[0], p[1]
	// A positive power of +0 is common, as in max(x, 0)^1.5, so it counts as usual.
	vanishes := x.abs().with(LessEq, x.number(0)).and(y.above(0)).and(x.number(1).flipped(x).above(0))
	base := vanishes.choose(x.number(1), x)
	high, low := timesLog(y, base, nil)
	k, fraction := expReduced(high, &low)
	usual = isPositiveNormal(base).and(high.abs().below(expNormal))
	return vanishes.choose(x, fraction.plus(1).scaled(k)), usual
}
