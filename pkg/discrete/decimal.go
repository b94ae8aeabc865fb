package discrete

import "math"

// Times that are whole multiples of 1/decimalScale are added exactly.
const decimalScale = 1e6

// addTime returns time + span. If both are short decimals, so is the sum, correctly rounded: a
// service of 0.1 that starts at 0.2 ends at the very instant of an arrival at 0.3.
func addTime(time, span float64) float64 {
	const shift = 3 << 51 // adding it rounds to a whole number
	if (float64(time*decimalScale)+shift-shift)/decimalScale != time {
		return time + span
	}
	return addDecimals(time, span)
}

func addDecimals(a, b float64) float64 {
	if !areShortDecimals(a, b) {
		return a + b
	}
	return (math.RoundToEven(a*decimalScale) + math.RoundToEven(b*decimalScale)) / decimalScale
}

func areShortDecimals(a, b float64) bool {
	x, y := math.RoundToEven(a*decimalScale), math.RoundToEven(b*decimalScale)
	return x/decimalScale == a && y/decimalScale == b && math.Abs(x)+math.Abs(y) < 1<<46
}
