package sparse

import "math"

// swapBelow is how small the diagonal must be, beside the largest entry under it, for rows to be swapped.
// Swaps widen the upper factor, so they are made only when they matter.
const swapBelow = 0.1

// elimination is what one step of Gaussian elimination leaves for Solve.
type elimination[T Number] struct {
	swap    int // the row exchanged with this one
	inverse T   // of the pivot
	below   []T // the multipliers of the following rows
	right   []T // the rest of the pivot's row, divided by the pivot
}

// bandLU eliminates inside a band, in time n·lower·upper. A dense matrix is the widest band.
type bandLU[T Number] struct {
	arithmetic[T]
	plan   *Plan
	cells  []T   // row after row, each with room for what swaps bring in
	origin []int // entry (i, j) is cells[origin[i]+j]
	last   []int // the last column in use in each row
	steps  []elimination[T]
	work   []T
}

func newBandLU[T Number](p *Plan, a arithmetic[T]) *bandLU[T] {
	n := len(p.order)
	f := &bandLU[T]{arithmetic: a, plan: p, origin: make([]int, n), last: make([]int, n), steps: make([]elimination[T], n)}
	multipliers := make([]T, n*p.lower-p.lower*(p.lower+1)/2)
	cells := 0
	for i := range n {
		first, below := max(i-p.lower, 0), min(p.lower, n-1-i)
		f.origin[i] = cells - first
		cells += min(i+p.lower+p.upper+1, n) - first
		f.steps[i].below, multipliers = multipliers[:below], multipliers[below:]
	}
	f.cells = make([]T, cells)
	if p.reordered {
		f.work = make([]T, n)
	}
	return f
}

func (f *bandLU[T]) Factor(shift T, values []float64) bool {
	f.load(shift, values)
	for k := range f.steps {
		if !f.pivot(k) {
			return false
		}
		f.eliminate(k)
	}
	return true
}

func (f *bandLU[T]) load(shift T, values []float64) {
	clear(f.cells)
	p := f.plan
	for i, row := range p.place {
		origin, last := f.origin[row], row
		f.cells[origin+row] = shift
		for k := p.pattern.RowStart[i]; k < p.pattern.RowStart[i+1]; k++ {
			column := p.place[p.pattern.Columns[k]]
			f.cells[origin+column] -= f.of(values[k])
			last = max(last, column)
		}
		f.last[row] = last
	}
}

// pivot brings a fit row to place k, and reports false if there is none.
func (f *bandLU[T]) pivot(k int) bool {
	step := &f.steps[k]
	best, largest := k, f.size(f.cells[f.origin[k]+k])/swapBelow
	for i := k + 1; i <= k+len(step.below); i++ {
		if size := f.size(f.cells[f.origin[i]+k]); size > largest {
			best, largest = i, size
		}
	}
	if step.swap = best; best != k {
		a, b := f.origin[k], f.origin[best]
		for j := k; j <= max(f.last[k], f.last[best]); j++ {
			f.cells[a+j], f.cells[b+j] = f.cells[b+j], f.cells[a+j]
		}
		f.last[k], f.last[best] = f.last[best], f.last[k]
	}
	return usable(largest)
}

// usable tells whether a pivot of this size can be divided by.
func usable(size float64) bool { return size > 0 && size <= math.MaxFloat64 }

func (f *bandLU[T]) eliminate(k int) {
	step, diagonal := &f.steps[k], f.origin[k]+k
	step.inverse = f.inverse(f.cells[diagonal])
	step.right = f.cells[diagonal+1 : f.origin[k]+f.last[k]+1]
	f.scale(step.right, step.inverse)
	for m := range step.below {
		i := k + 1 + m
		row := f.cells[f.origin[i]+k:]
		if step.below[m] = row[0]; row[0] != 0 {
			f.update(row[1:], step.right, row[0])
			f.last[i] = max(f.last[i], f.last[k])
		}
	}
	f.scale(step.below, step.inverse)
}

func (f *bandLU[T]) Solve(b []T) {
	if !f.plan.reordered {
		f.sweep(f.steps, b)
		return
	}
	for k, i := range f.plan.order {
		f.work[k] = b[i]
	}
	f.sweep(f.steps, f.work)
	for k, i := range f.plan.order {
		b[i] = f.work[k]
	}
}
