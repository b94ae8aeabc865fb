package chart

import (
	"math"
	"strconv"
	"strings"
)

// A scale maps the numbers that it has been shown onto a stretch of the page.
type scale struct {
	Axis
	low, high float64 // logarithms, if Log
	fractions bool    // some number is not whole
	dropped   bool    // some number is too small for a logarithm
	from, to  float64 // where low and high are on the page
	ticks     []tick
}

type tick struct {
	at    float64 // a logarithm, if Log
	label string  // empty for a minor tick
}

func newScale(axis Axis) *scale { return &scale{Axis: axis, low: math.Inf(1), high: math.Inf(-1)} }

func (s *scale) shows(v float64) bool { return v-v == 0 && (!s.Log || v > 0) }

// huge is the largest size told apart, so that differences and margins stay finite.
const huge = math.MaxFloat64 / 4

func (s *scale) level(v float64) float64 {
	if s.Log {
		return math.Log10(v)
	}
	return min(max(v, -huge), huge)
}

func (s *scale) include(values ...float64) {
	for _, v := range values {
		if !s.shows(v) {
			s.dropped = s.dropped || s.Log && v <= 0
			continue
		}
		s.fractions = s.fractions || v != math.Floor(v)
		s.low, s.high = min(s.low, s.level(v)), max(s.high, s.level(v))
	}
}

// settle fixes the range, with a margin at each end as a part of the whole, and picks about so many ticks.
func (s *scale) settle(margin float64, ticks int) {
	size := max(math.Abs(s.low), math.Abs(s.high))
	switch {
	case len(s.Names) > 0:
		s.low, s.high = -0.5, float64(len(s.Names))-0.5
		s.ticks = namedTicks(s.Names, 2*ticks)
		return
	case s.low > s.high:
		s.low, s.high = 0, 1
	case s.high-s.low <= max(1e-12*size, 1e-300):
		half := size / 10
		if s.Log || size < 1e-290 || !s.fractions && size < 10 {
			half = 1
		}
		s.low, s.high = s.low-half, s.high+half
	}
	extra := margin * (s.high - s.low)
	s.low, s.high = s.low-extra, s.high+extra
	if s.Log {
		s.ticks = logTicks(s.low, s.high, ticks)
	} else {
		s.ticks = evenTicks(s.low, s.high, ticks, !s.fractions)
	}
}

func (s *scale) placeLevel(level float64) float64 {
	return s.from + (level-s.low)/(s.high-s.low)*(s.to-s.from)
}

func (s *scale) place(v float64) float64 { return s.placeLevel(s.level(v)) }

// placeWithin puts what a logarithmic axis cannot show at its low end.
func (s *scale) placeWithin(v float64) float64 {
	if s.Log && v <= 0 {
		return s.from
	}
	return s.placeLevel(min(max(s.level(v), s.low), s.high))
}

func namedTicks(names []string, most int) (ticks []tick) {
	for i := 0; i < len(names); i += (len(names) + most - 1) / most {
		ticks = append(ticks, tick{float64(i), names[i]})
	}
	return ticks
}

// evenTicks steps by 1, 2 or 5 times a power of ten.
func evenTicks(low, high float64, about int, whole bool) (ticks []tick) {
	rough := (high - low) / float64(about)
	if whole {
		rough = max(rough, 1)
	}
	power := int(math.Floor(math.Log10(rough)))
	digit := 1.0
	switch lead := rough / math.Pow10(power); {
	case lead > 7.1:
		power++
	case lead > 3.2:
		digit = 5
	case lead > 1.42:
		digit = 2
	}
	step := digit * math.Pow10(power)
	for n := math.Ceil(low/step - 1e-9); n <= high/step+1e-9; n++ {
		ticks = append(ticks, tick{n * step, tickLabel(n*step, power, max(math.Abs(low), math.Abs(high)))})
	}
	return ticks
}

// tickLabel writes v down to the digit of a power of ten, in the form that suits an axis reaching size.
func tickLabel(v float64, power int, size float64) string {
	if v == 0 {
		return "0"
	}
	top := int(math.Floor(math.Log10(size)))
	text := strconv.FormatFloat(v, 'f', max(-power, 0), 64)
	if top < -3 || top > 5 && power > 2 {
		text = strconv.FormatFloat(v/math.Pow10(top), 'f', max(top-power, 0), 64) + "×" + powerOfTen(top)
	}
	return strings.Replace(text, "-", "−", 1)
}

func powerOfTen(power int) string {
	return "10" + strings.Map(func(char rune) rune {
		return []rune(raisedDigits)[strings.IndexRune("0123456789-", char)]
	}, strconv.Itoa(power))
}

func logTicks(low, high float64, about int) (ticks []tick) {
	if high-low < 1 {
		for _, t := range evenTicks(math.Pow(10, max(low, -300)), math.Pow(10, min(max(high, -299), 308)), about, false) {
			if at := math.Log10(t.at); low <= at && at <= high {
				ticks = append(ticks, tick{at, t.label})
			}
		}
		return ticks
	}
	stride := int(math.Ceil((high - low) / float64(about+2)))
	for power := int(math.Floor(low)); float64(power) <= high; power++ {
		for digit := 1; digit < 10; digit++ {
			t := tick{at: float64(power) + math.Log10(float64(digit))}
			named := digit == 1 || high-low < 2 && (digit == 2 || digit == 5)
			switch {
			case t.at < low || t.at > high || stride > 1 && (digit > 1 || power%stride != 0):
				continue
			case named && low > -4 && high < 5:
				t.label = strconv.FormatFloat(float64(digit)*math.Pow10(power), 'f', max(-power, 0), 64)
			case digit == 1:
				t.label = powerOfTen(power)
			case named:
				t.label = strconv.Itoa(digit) + "×" + powerOfTen(power)
			}
			ticks = append(ticks, t)
		}
	}
	return ticks
}
