// Package decimal adds times that are short decimals exactly, so that events which should meet after
// different paths do: a service of 0.1 that starts at 0.2 ends at the very instant of an arrival at 0.3.
// So it does thirds, sevenths and the like, which minutes in hours or days in weeks are. Other numbers add as usual.
package decimal

import "math"

const (
	// A short decimal is a whole multiple of 1/scale.
	scale = 1e6
	// A short fraction is one of 1/fineScale, as every short decimal is.
	fineScale = 63 * scale
	// Adding shift, and taking it away, rounds to a whole number.
	shift = 3 << 51
)

// Add returns time + span. Telling that the span is random takes no division.
func Add(time, span float64) float64 {
	if y := float64(span * fineScale); math.Abs(y+shift-shift-y) > 0x1p-50*math.Abs(y) {
		return time + span
	}
	if x, y, ok := multiples(time, span, scale, 1<<50); ok {
		return (x + y) / scale
	}
	return addFractions(time, span)
}

// AddToClock is Add for a time that may be random too. It is exact for a narrower range, that of
// AreShort, in which a random time seldom looks short.
func AddToClock(time, span float64) float64 {
	if (float64(span*fineScale)+shift-shift)/fineScale != span {
		return time + span
	}
	return addShort(time, span)
}

func addShort(a, b float64) float64 {
	if x, y, ok := multiples(a, b, scale, 1<<46); ok {
		return (x + y) / scale
	}
	return addFractions(a, b)
}

func addFractions(a, b float64) float64 {
	if x, y, ok := multiples(a, b, fineScale, 1<<46); ok {
		return (x + y) / fineScale
	}
	return a + b
}

// multiples gives a and b in units of 1/per, and whether they are whole numbers of those, below a limit in sum.
func multiples(a, b, per, limit float64) (x, y float64, ok bool) {
	x, y = math.RoundToEven(a*per), math.RoundToEven(b*per)
	return x, y, math.Abs(x)+math.Abs(y) < limit && x/per == a && y/per == b
}

// AreShort reports whether AddToClock adds a and b exactly.
func AreShort(a, b float64) bool {
	_, _, decimals := multiples(a, b, scale, 1<<46)
	_, _, fractions := multiples(a, b, fineScale, 1<<46)
	return decimals || fractions
}

// Nearest returns the short decimal within slack of x, or else x.
func Nearest(x, slack float64) float64 {
	if short := math.Round(x*scale) / scale; math.Abs(short-x) <= slack {
		return short
	}
	return x
}
