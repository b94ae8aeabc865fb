package stiff

import (
	"math"
	"slices"

	"example.org/simpack/internal/sparse"
)

// Up to this many equations, a Jacobian with no given pattern is taken to be full.
const alwaysFull = 10

// site is where a Jacobian is wanted, and for steps of what size.
type site struct {
	t, h     float64
	y, slope []float64
}

// differences approximates the Jacobian, moving at once each group of states that no equation reads two of.
type differences struct {
	derive       func(t float64, y, dy []float64)
	atol         float64
	moved, slope []float64

	byColumn sparse.Pattern
	source   []int
	groups   [][]int

	nextSearch int // the count of evaluations at which to look for entries again
}

func newDifferences(p Problem, derive func(t float64, y, dy []float64)) *differences {
	d := &differences{derive: derive, atol: p.ATol, moved: make([]float64, p.N), slope: make([]float64, p.N)}
	if p.Jacobian != nil {
		d.nextSearch = math.MaxInt
	}
	return d
}

// move returns state j moved away from zero, by enough to stand out from rounding.
func (d *differences) move(at site, j int) float64 {
	const share = 0x1p-26
	y := at.y[j]
	by := max(float64(share*max(math.Abs(y), math.Abs(at.h*at.slope[j]))), float64(d.atol*1e-3))
	if y == 0 {
		by = max(by, share*share)
	}
	return y + math.Copysign(by, y)
}

// explore adds the entries that are not zero here to a pattern that was not given, and reports whether it grew. An entry
// can be zero at first and matter later, so the search is repeated, but never takes more than half of all evaluations.
func (d *differences) explore(at site, pattern *sparse.Pattern, evaluations int) bool {
	if evaluations < d.nextSearch {
		return false
	}
	n := len(at.y)
	if d.nextSearch = evaluations + 2*n; n <= alwaysFull {
		d.nextSearch = math.MaxInt
	}
	known, _ := pattern.Transpose()
	found := sparse.Pattern{RowStart: make([]int, n+1)}
	copy(d.moved, at.y)
	for j := range n {
		if n > alwaysFull {
			d.moved[j] = d.move(at, j)
			d.derive(at.t, d.moved, d.slope)
			d.moved[j] = at.y[j]
		}
		rows := known.Row(j)
		for i, f := range d.slope {
			old := len(rows) > 0 && rows[0] == i
			if old {
				rows = rows[1:]
			}
			if old || f != at.slope[i] || i == j || n <= alwaysFull {
				found.Columns = append(found.Columns, i)
			}
		}
		found.RowStart[j+1] = len(found.Columns)
	}
	if len(found.Columns) == len(pattern.Columns) {
		return false
	}
	*pattern, _ = found.Transpose()
	d.groups = nil
	return true
}

// group puts each column in the first group with which it shares no row.
func (d *differences) group(pattern sparse.Pattern) {
	d.byColumn, d.source = pattern.Transpose()
	n := pattern.Size()
	groupOf, barredFor := make([]int, n), slices.Repeat([]int{-1}, n+1)
	for j := range n {
		barred := 0
		for _, i := range d.byColumn.Row(j) {
			if barred == len(d.groups) {
				break
			}
			for _, k := range pattern.Row(i) {
				if k < j && barredFor[groupOf[k]] != j {
					barredFor[groupOf[k]] = j
					barred++
				}
			}
		}
		g := slices.IndexFunc(barredFor, func(column int) bool { return column != j })
		if g == len(d.groups) {
			d.groups = append(d.groups, nil)
		}
		groupOf[j], d.groups[g] = g, append(d.groups[g], j)
	}
}

func (d *differences) fill(at site, pattern sparse.Pattern, values []float64) {
	if d.groups == nil {
		d.group(pattern)
	}
	copy(d.moved, at.y)
	for _, group := range d.groups {
		for _, j := range group {
			d.moved[j] = d.move(at, j)
		}
		d.derive(at.t, d.moved, d.slope)
		for _, j := range group {
			for e := d.byColumn.RowStart[j]; e < d.byColumn.RowStart[j+1]; e++ {
				i := d.byColumn.Columns[e]
				values[d.source[e]] = (d.slope[i] - at.slope[i]) / (d.moved[j] - at.y[j])
			}
			d.moved[j] = at.y[j]
		}
	}
}
