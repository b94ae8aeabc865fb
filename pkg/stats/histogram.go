package stats

import (
	"math"
	"slices"

	"example.org/simpack/internal/fmath"
)

// A Histogram counts observations in cells of equal width from Low to High. A
// cell includes its lower edge, and the last one includes High as well.
type Histogram struct {
	Low, High    float64
	Counts       []int64
	Below, Above int64 // the observations outside the cells
}

// Edge returns the lower edge of cell i; Edge(len(h.Counts)) is High.
func (h Histogram) Edge(i int) float64 {
	if i == len(h.Counts) {
		return h.High
	}
	return h.Low + (h.High-h.Low)*float64(i)/float64(len(h.Counts))
}

func (h *Histogram) add(x float64, count int64) {
	switch {
	case x < h.Low:
		h.Below += count
	case x > h.High:
		h.Above += count
	default:
		// A value within rounding of an edge, such as 0.3, is on it.
		const slack = 1e-9
		cell := int(float64((x-h.Low)/(h.High-h.Low)*float64(len(h.Counts))) + slack)
		h.Counts[min(cell, len(h.Counts)-1)] += count
	}
}

// SetHistogram makes the tally count its observations in the given cells. Call
// it before the first Add. It panics unless the range is finite, low < high and
// cells > 0.
func (t *Tally) SetHistogram(low, high float64, cells int) {
	if !(low < high && fmath.Finite(high-low) && cells > 0) {
		panic("stats: a histogram needs a finite range with low < high, and at least one cell")
	}
	if t.shape == nil {
		t.shape = &shape{}
	}
	t.shape.histogram = &Histogram{Low: low, High: high, Counts: make([]int64, cells)}
}

// Histogram returns a copy of the counts in the cells of SetHistogram. Without
// those it chooses round cells, and fills them as accurately as Percentile
// would; far outliers are then left Below and Above. With neither SetHistogram
// nor TrackPercentiles, or no finite observation to go by, it has no cells.
func (t *Tally) Histogram() Histogram {
	switch {
	case t.shape == nil:
		return Histogram{}
	case t.shape.histogram != nil:
		h := *t.shape.histogram
		h.Counts = slices.Clone(h.Counts)
		return h
	}
	return t.shape.sketch.histogram()
}

func (s *sketch) histogram() Histogram {
	bins := s.sorted()
	h := s.chooseCells(slices.DeleteFunc(slices.Clone(bins), func(b bin) bool { return !fmath.Finite(b.low) }))
	if h.Counts == nil {
		return h
	}
	for _, b := range bins {
		// A bin may straddle an edge, so it goes in a slice at a time.
		parts := min(b.count, 64)
		for i := range parts {
			fraction := float64(i) / float64(max(parts-1, 1))
			h.add(between(b.low, b.high, fraction), b.count*(i+1)/parts-b.count*i/parts)
		}
	}
	return h
}

// chooseCells returns an empty histogram that suits the sorted, finite bins.
func (s *sketch) chooseCells(bins []bin) Histogram {
	if len(bins) == 0 {
		return Histogram{}
	}
	low, high := bins[0].low, bins[len(bins)-1].high
	if from, to := s.percentile(0.5), s.percentile(99.5); from < to {
		margin := float64((to - from) / 4)
		low, high = max(low, from-margin), min(high, to+margin)
	}
	cells := min(max(2*math.Cbrt(float64(s.count)), 5), 50)
	width := roundWidth(max((high-low)/cells, 1e-12*max(-low, high), 1e-300))
	whole := !slices.ContainsFunc(bins, func(b bin) bool { return b.low != math.Floor(b.low) })
	offset := 0.0
	if (whole && high-low <= 50 || low == high) && max(-low, high) < 1e12 || whole && width < 1 {
		width, offset = 1, 0.5 // each value in the middle of a cell
	}
	first, last := math.Floor(low/width+offset), math.Floor(high/width+offset)
	h := Histogram{Low: min((first-offset)*width, low), High: max((last+1-offset)*width, high)}
	if !fmath.Finite(h.High - h.Low) {
		return Histogram{}
	}
	h.Counts = make([]int64, int(last-first)+1)
	return h
}

// roundWidth returns the first of 1, 2, 5, 10, ... times a power of ten that is
// at least width.
func roundWidth(width float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(min(width, math.MaxFloat64)))))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= width {
			return factor * power
		}
	}
	return 10 * power
}
