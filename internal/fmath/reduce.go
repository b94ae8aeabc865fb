package fmath

import (
	"math"
	"math/bits"
)

// twoOverPi is 2/π in binary: its whole part, then 64 bits of fraction a word.
var twoOverPi = [...]uint64{
	0x0000000000000000, 0xa2f9836e4e441529, 0xfc2757d1f534ddc0, 0xdb6295993c439041, 0xfe5163abdebbc561,
	0xb7246e3a424dd2e0, 0x06492eea09d1921c, 0xfe1deb1cb129a73e, 0xe88235f52ebb4484, 0xe99c7026b45f7e41,
	0x3991d639835339f4, 0x9c845f8bbdf9283b, 0x1ff897ffde05980f, 0xef2f118b5a0a6d1f, 0x6d367ecf27cb09b7,
	0x4f463f669e5fea2d, 0x7527bac7ebe5f17b, 0x3d0739f78a5292ea, 0x6bfb5fb11f8d5d08, 0x56033046fc7b6bab,
}

// reduceExactly finds r, tail and quadrant such that x = r + tail + quadrant·π/2, modulo 2π, for
// any finite x >= 1. It multiplies by only those bits of 2/π that matter (Payne and Hanek, 1983).
func reduceExactly(x float64) (r, tail float64, quadrant uint64) {
	mantissa := math.Float64bits(x)&(1<<52-1) | 1<<52
	exponent := int(math.Float64bits(x)>>52) - 1075

	// The product has two bits before the point and 190 after it.
	first := uint(exponent + 62)
	var product [3]uint64
	var carry uint64
	for i := 2; i >= 0; i-- {
		word := int(first/64) + i
		high, low := bits.Mul64(mantissa, twoOverPi[word]<<(first%64)|twoOverPi[word+1]>>(64-first%64))
		var overflow uint64
		product[i], overflow = bits.Add64(low, carry, 0)
		carry = high + overflow
	}
	quadrant = (product[0] + 1<<61) >> 62
	high, low := product[0]<<2|product[1]>>62, product[1]<<2|product[2]>>62
	sign := 1.0
	if high >= 1<<63 {
		high, low, sign = ^high, ^low, -1
	}

	zeros := bits.LeadingZeros64(high) // below 64: no float64 is nearer than that to a multiple
	high, low = high<<zeros|low>>(64-zeros), low<<zeros
	const quarterPiHigh, quarterPiLow = 0xc90fdaa22168c234, 0xc4c6628b80dc1cd1
	top, rest := bits.Mul64(high, quarterPiHigh)
	cross1, _ := bits.Mul64(high, quarterPiLow)
	cross2, _ := bits.Mul64(low, quarterPiHigh)
	scale := math.Ldexp(sign, -63-zeros)
	head := float64(top >> 11 << 11)
	remainder := float64(top&(1<<11-1)) + float64((float64(rest)+float64(cross1)+float64(cross2))*0x1p-64)
	sum := head + remainder
	return float64(sum * scale), float64((head - sum + remainder) * scale), quadrant
}
