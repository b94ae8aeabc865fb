// Package decimal adds times that are short decimals exactly, so that events which should meet after
// different paths do: a service of 0.1 that starts at 0.2 ends at the very instant of an arrival at 0.3.
// Other numbers add as usual.
package decimal

import "math"

const (
	// A short decimal is a whole multiple of 1/scale.
	scale = 1e6
	// Adding shift, and taking it away, rounds to a whole number.
	shift = 3 << 51
)

// Add returns time + span, where the span is the likelier to be random. Telling that takes no division.
func Add(time, span float64) float64 {
	if y := float64(span * scale); math.Abs(y+shift-shift-y) > 0x1p-50*math.Abs(y) {
		return time + span
	}
	x, y := math.RoundToEven(time*scale), math.RoundToEven(span*scale)
	if x/scale == time && y/scale == span && math.Abs(x)+y < 1<<50 {
		return (x + y) / scale
	}
	return time + span
}

// AddToClock returns time + span, where the time is the likelier to be random. It is exact for a
// narrower range than Add, that of AreShort, in which a random time seldom looks short.
func AddToClock(time, span float64) float64 {
	if (float64(time*scale)+shift-shift)/scale != time {
		return time + span
	}
	return addShort(time, span)
}

func addShort(a, b float64) float64 {
	if !AreShort(a, b) {
		return a + b
	}
	return (math.RoundToEven(a*scale) + math.RoundToEven(b*scale)) / scale
}

// AreShort reports whether AddToClock adds a and b exactly.
func AreShort(a, b float64) bool {
	x, y := math.RoundToEven(a*scale), math.RoundToEven(b*scale)
	return x/scale == a && y/scale == b && math.Abs(x)+math.Abs(y) < 1<<46
}

// Nearest returns the short decimal within slack of x, or else x.
func Nearest(x, slack float64) float64 {
	if short := math.Round(x*scale) / scale; math.Abs(short-x) <= slack {
		return short
	}
	return x
}
