// Package table holds functions given by points, and reads the CSV files that people keep them in.
package table

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"example.org/simpack/internal/fmath"
)

// Table is a function of one argument, made of straight pieces. It is immutable.
type Table struct {
	xs, ys []float64
	slopes []float64 // of the piece that starts at each point
	step   bool
	repeat float64
}

// PointError is a fault of one point, so that the caller can say where that point was written.
type PointError struct {
	Index   int // from 0
	Message string
}

func (e *PointError) Error() string { return e.Message }

// New makes a table from points in order of x. Two points with equal x make a jump, and the later value holds at it.
// With step, each value holds until the next point. With a repeat of 0 the ends are held; otherwise the first
// point comes again after that period, and the last point leads to it like any other.
func New(xs, ys []float64, step bool, repeat float64) (*Table, error) {
	if len(xs) == 0 || len(xs) != len(ys) {
		return nil, errors.New("a table needs at least one point, and a y for each x")
	}
	if err := checkPoints(xs, ys); err != nil {
		return nil, err
	}
	first, last := xs[0], xs[len(xs)-1]
	rounding := 4 * (math.Nextafter(max(-first, last), math.Inf(1)) - max(-first, last))
	switch {
	case repeat < 0 || !fmath.Finite(repeat):
		return nil, fmt.Errorf("a table's repeat must be a positive number, not %g", repeat)
	case repeat > 0 && last-first > repeat+rounding:
		return nil, fmt.Errorf("the points run from %g to %g, which is longer than the repeat of %g", first, last, repeat)
	}
	t := &Table{slices.Clone(xs), slices.Clone(ys), make([]float64, len(xs)), step, repeat}
	if step {
		return t, nil
	}
	for i := range xs {
		switch {
		case i+1 < len(xs) && xs[i+1] > xs[i]:
			t.slopes[i] = (ys[i+1] - ys[i]) / (xs[i+1] - xs[i])
		case i+1 == len(xs) && repeat > last-first+rounding:
			t.slopes[i] = (ys[0] - ys[i]) / (repeat - (last - first))
		}
		if !fmath.Finite(t.slopes[i]) {
			return nil, &PointError{i, fmt.Sprintf("the table is too steep after x = %g; give two points the same x for a jump", xs[i])}
		}
	}
	return t, nil
}

func checkPoints(xs, ys []float64) *PointError {
	for i, x := range xs {
		switch {
		case !fmath.Finite(x) || !fmath.Finite(ys[i]):
			return &PointError{i, fmt.Sprintf("a table's points must be finite, but one is (%g, %g)", x, ys[i])}
		case i > 0 && x < xs[i-1]:
			return &PointError{i, fmt.Sprintf("a table's points must be in order of x, but %g comes after %g", x, xs[i-1])}
		case i > 1 && x == xs[i-2]:
			return &PointError{i, fmt.Sprintf("this is a third point at x = %g; two make a jump, and more have no meaning", x)}
		case !fmath.Finite(x - xs[0]):
			return &PointError{i, fmt.Sprintf("the points at %g and %g are too far apart", xs[0], x)}
		}
	}
	return nil
}

// Piece is one straight part of a table: on From <= x < To the table is Y + Slope*(x - X).
// From and To are infinite at the held ends; X never is.
type Piece struct{ From, To, X, Y, Slope float64 }

// At gives the value of the piece's line, inside the piece or not.
func (p Piece) At(x float64) float64 {
	if p.Slope == 0 && !math.IsNaN(x) {
		return p.Y // at an infinite x too
	}
	return p.Y + float64(p.Slope*(x-p.X))
}

// At gives the value at x, in time logarithmic in the number of points.
func (t *Table) At(x float64) float64 { return t.Piece(x).At(x) }

// Piece gives the piece that holds x. The next one is Piece(To).
func (t *Table) Piece(x float64) Piece {
	if t.repeat > 0 {
		return t.repeatedPiece(x)
	}
	if x < t.xs[0] {
		return Piece{math.Inf(-1), t.xs[0], t.xs[0], t.ys[0], 0}
	}
	return t.shiftedPiece(x, 0, math.Inf(1))
}

// repeatedPiece moves the points to x, not x to the points, so that each break is one exact number.
func (t *Table) repeatedPiece(x float64) Piece {
	const tries = 3 // the quotient may round into a neighbouring period
	n := math.Floor((x - t.xs[0]) / t.repeat)
	for range tries {
		shift := float64(n * t.repeat)
		end := t.xs[0] + float64((n+1)*t.repeat)
		switch {
		case x < t.xs[0]+shift:
			n--
		case x < end:
			return t.shiftedPiece(x, shift, end)
		default:
			n++
		}
	}
	// So far out that a period is lost in rounding, or not a number at all.
	return Piece{x, math.Inf(1), 0, math.NaN(), 0}
}

// shiftedPiece finds x, which is not before the first point, among the points moved by shift and cut off at end.
func (t *Table) shiftedPiece(x, shift, end float64) Piece {
	low, high := 1, len(t.xs)
	for low < high {
		if middle := int(uint(low+high) >> 1); t.xs[middle]+shift <= x {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low < len(t.xs) {
		end = min(end, t.xs[low]+shift)
	}
	from := t.xs[low-1] + shift
	return Piece{from, end, from, t.ys[low-1], t.slopes[low-1]}
}

// Step reports whether each value holds until the next point.
func (t *Table) Step() bool { return t.step }

// RangeFrom gives the least and the greatest value from x on.
func (t *Table) RangeFrom(x float64) (low, high float64) {
	if t.repeat > 0 || !(x > t.xs[0]) {
		return slices.Min(t.ys), slices.Max(t.ys)
	}
	low, high = t.At(x), t.At(x)
	for _, y := range t.ys[sort.SearchFloat64s(t.xs, math.Nextafter(x, math.Inf(1))):] {
		low, high = min(low, y), max(high, y)
	}
	return low, high
}

// probabilitySlack is how far from 1 a cumulative distribution may end.
const probabilitySlack = 1e-9

// CheckDistribution tells why the table is not a cumulative distribution, with y the probability of x or less.
func (t *Table) CheckDistribution() error {
	const form = "a distribution's points are [value, cumulative probability], rising to 1"
	if t.repeat > 0 {
		return errors.New("a table that repeats cannot be a distribution")
	}
	for i, p := range t.ys {
		switch {
		case p < 0 || p > 1+probabilitySlack:
			return &PointError{i, fmt.Sprintf("%s, but one has the probability %g", form, p)}
		case i > 0 && p < t.ys[i-1]:
			return &PointError{i, fmt.Sprintf("%s, but %g comes after %g", form, p, t.ys[i-1])}
		case i == len(t.ys)-1 && p < 1-probabilitySlack:
			return &PointError{i, fmt.Sprintf("%s, but the last has %g", form, p)}
		}
	}
	return nil
}

// Quantile inverts a table that passed CheckDistribution: it gives the least x at which the table reaches u.
func (t *Table) Quantile(u float64) float64 {
	i := sort.SearchFloat64s(t.ys, min(u, t.ys[len(t.ys)-1]))
	if i == 0 || i == len(t.ys) || t.step {
		return t.xs[min(i, len(t.xs)-1)]
	}
	share := (u - t.ys[i-1]) / (t.ys[i] - t.ys[i-1])
	return min(t.xs[i-1]+float64(share*(t.xs[i]-t.xs[i-1])), t.xs[i])
}

// Moments gives the mean and the variance of a table that passed CheckDistribution.
func (t *Table) Moments() (mean, variance float64) {
	// Each point has the probability since the one before: all at itself, or spread evenly between them.
	each := func(visit func(p, middle, width float64)) {
		visit(t.ys[0], t.xs[0], 0)
		for i := 1; i < len(t.xs); i++ {
			width := t.xs[i] - t.xs[i-1]
			if t.step {
				width = 0
			}
			visit(t.ys[i]-t.ys[i-1], t.xs[i]-width/2, width)
		}
	}
	each(func(p, middle, _ float64) { mean += float64(p * middle) })
	each(func(p, middle, width float64) {
		variance += float64(p * (float64((middle-mean)*(middle-mean)) + width*width/12))
	})
	return mean, variance
}
