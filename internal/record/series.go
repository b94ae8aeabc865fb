// Package record keeps what a run does over time: thinned to a bounded size for pictures,
// however long the run turns out to be, or streamed whole as CSV.
package record

import (
	"math"
	"slices"
)

const (
	seriesColumns = 2048 // thinning leaves between half this many columns and all of them
	seriesPoints  = 8 * seriesColumns
)

// Series collects a value over time. It keeps every point until there are too many, and from then
// on the first, lowest, highest and last in each narrow column, which draw the same picture.
// The zero value is empty.
type Series struct {
	LogTime bool // columns are even in the logarithm of time
	Held    bool // each value lasts until the next, and does not slope to it
	T, V    []float64

	area []float64 // under the whole series up to each point, whatever has been dropped
}

// Add takes points in order of time. A jump is two points at one time.
func (s *Series) Add(t, v float64) {
	n := len(s.T)
	area := 0.0
	if n > 0 && s.Held {
		area = s.area[n-1] + s.V[n-1]*(t-s.T[n-1])
	} else if n > 0 {
		area = s.area[n-1] + (s.V[n-1]+v)/2*(t-s.T[n-1])
	}
	if n > 1 && v == s.V[n-1] && v == s.V[n-2] {
		s.T[n-1], s.area[n-1] = t, area
		return
	}
	if n > 0 && t == s.T[n-1] && v == s.V[n-1] {
		return
	}
	if n == seriesPoints {
		s.thin()
	}
	s.T, s.V, s.area = append(s.T, t), append(s.V, v), append(s.area, area)
}

// thin uses columns whose width is a power of two, so that each is a union of those it used before.
func (s *Series) thin() {
	first, origin := 0, s.T[0]
	position := func(i int) float64 { return s.T[i] - origin }
	if s.LogTime {
		first = max(slices.IndexFunc(s.T, func(t float64) bool { return t > 0 }), 0)
		origin = s.T[first]
		position = func(i int) float64 { return math.Log2(s.T[i] / origin) }
	}
	_, exponent := math.Frexp(position(len(s.T)-1) / seriesColumns)
	perUnit := math.Ldexp(1, -exponent)
	kept := 0
	for from := first; from < len(s.T); {
		to, end := from+1, math.Floor(position(from)*perUnit)+1
		for to < len(s.T) && !(position(to)*perUnit >= end) {
			to++
		}
		picks, n := landmarks(s.V[from:to])
		for _, i := range picks[:n] {
			s.T[kept], s.V[kept], s.area[kept] = s.T[from+i], s.V[from+i], s.area[from+i]
			kept++
		}
		from = to
	}
	s.T, s.V, s.area = s.T[:kept], s.V[:kept], s.area[:kept]
}

// landmarks gives, in order, where the first, lowest, highest and last values are, and one that breaks the curve.
func landmarks(values []float64) (picks [5]int, n int) {
	var low, high, gap int
	least, most := math.Inf(1), math.Inf(-1)
	for i, v := range values {
		if v-v != 0 {
			gap = i
			continue
		}
		if v < least {
			low, least = i, v
		}
		if v > most {
			high, most = i, v
		}
	}
	picks = [5]int{0, low, high, gap, len(values) - 1}
	slices.Sort(picks[:])
	return picks, len(slices.Compact(picks[:]))
}
