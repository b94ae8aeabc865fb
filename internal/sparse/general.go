package sparse

// A pivot off the diagonal spoils the ordering: on an arrow it fills the whole matrix. So the diagonal is kept if it is
// a fair share of its column. It is also kept if it is a fair share of the shift, that is, if nothing has cancelled:
// the column's other entries may then be large only through the units of their rows.
const (
	shareOfColumn = 1e-3
	shareOfShift  = 1e-2
	leastShare    = 1e-12 // of the column, whatever the shift
)

// columns is a triangular factor without its diagonal.
type columns[T Number] struct {
	start  []int
	rows   []int32
	values []T
}

func (c *columns[T]) column(k int) ([]int32, []T) {
	from, to := c.start[k], c.start[k+1]
	return c.rows[from:to], c.values[from:to]
}

func (c *columns[T]) add(row int32) { c.rows, c.values = append(c.rows, row), append(c.values, 0) }

// truncate keeps the first k columns.
func (c *columns[T]) truncate(k int) { c.rows, c.values = c.rows[:c.start[k]], c.values[:c.start[k]] }

// generalLU factors column by column, each a sparse triangular solve with those before it (the method of Gilbert and
// Peierls), in time proportional to the arithmetic. Pivots and patterns are kept for as long as the pivots stay fit.
// Rows keep their own numbers throughout.
type generalLU[T Number] struct {
	arithmetic[T]
	plan         *Plan
	lower, upper columns[T] // a column of upper lists its rows in an order fit for elimination
	inverses     []T        // of the pivots
	pivotRow     []int32    // by step
	stepOf       []int32    // by row; -1 until the row is a pivot
	known        int        // how many columns have a pattern and a pivot
	column       []T        // the one in hand; zero between columns
	work         []T
	search       search
}

func newGeneralLU[T Number](p *Plan, a arithmetic[T]) *generalLU[T] {
	n := len(p.order)
	f := &generalLU[T]{
		arithmetic: a, plan: p, inverses: make([]T, n), column: make([]T, n), work: make([]T, n),
		pivotRow: make([]int32, n), stepOf: make([]int32, n), search: search{seen: make([]bool, n)},
	}
	f.lower.start, f.upper.start = make([]int, n+1), make([]int, n+1)
	for i := range f.stepOf {
		f.stepOf[i] = -1
	}
	return f
}

func (f *generalLU[T]) Factor(shift T, values []float64) bool {
	for k := range f.plan.order {
		if k < f.known {
			f.eliminate(k, shift, values)
			if rows, _ := f.lower.column(k); f.fit(f.pivotRow[k], rows, shift) {
				f.store(k)
				continue
			}
			f.forget(k)
		}
		f.findPattern(k)
		f.eliminate(k, shift, values)
		if !f.choosePivot(k, shift) {
			f.forget(k)
			return false
		}
		f.store(k)
	}
	return true
}

// eliminate fills column k of the upper factor, and leaves the rest of the column in f.column.
func (f *generalLU[T]) eliminate(k int, shift T, values []float64) {
	p, j, x := f.plan, f.plan.order[k], f.column
	x[j] = shift
	for e := p.byColumn.RowStart[j]; e < p.byColumn.RowStart[j+1]; e++ {
		x[p.byColumn.Columns[e]] -= f.of(values[p.source[e]])
	}
	rows, upper := f.upper.column(k)
	for e, i := range rows {
		upper[e], x[i] = x[i], 0
		below, multipliers := f.lower.column(int(f.stepOf[i]))
		f.scatter(x, below, multipliers, upper[e])
	}
}

// largest finds the largest entry of the column in hand among rows.
func (f *generalLU[T]) largest(rows []int32) (index int, size float64) {
	for e, i := range rows {
		if s := f.size(f.column[i]); s > size {
			index, size = e, s
		}
	}
	return index, size
}

func (f *generalLU[T]) fit(pivot int32, rivals []int32, shift T) bool {
	size := f.size(f.column[pivot])
	_, largest := f.largest(rivals)
	return usable(size) && (size >= shareOfColumn*largest || size >= shareOfShift*f.size(shift) && size >= leastShare*largest)
}

// choosePivot takes one row out of column k of the lower factor, the last so far.
func (f *generalLU[T]) choosePivot(k int, shift T) bool {
	rows, _ := f.lower.column(k)
	best, size := f.largest(rows)
	if !usable(size) {
		return false
	}
	for e, i := range rows {
		if int(i) == f.plan.order[k] && f.fit(i, rows, shift) {
			best = e
		}
	}
	f.pivotRow[k], f.stepOf[rows[best]] = rows[best], int32(k)
	rows[best] = rows[len(rows)-1]
	f.lower.start[k+1]--
	f.lower.truncate(k + 1)
	f.known = k + 1
	return true
}

// store moves the column in hand into the lower factor.
func (f *generalLU[T]) store(k int) {
	x, pivot := f.column, f.pivotRow[k]
	f.inverses[k], x[pivot] = f.inverse(x[pivot]), 0
	rows, multipliers := f.lower.column(k)
	for e, i := range rows {
		multipliers[e], x[i] = x[i], 0
	}
	f.scale(multipliers, f.inverses[k])
}

// forget drops the pivots and patterns from column k on.
func (f *generalLU[T]) forget(k int) {
	for _, i := range f.pivotRow[k:f.known] {
		f.stepOf[i] = -1
	}
	f.known = k
	f.lower.truncate(k)
	f.upper.truncate(k)
	clear(f.column)
}

func (f *generalLU[T]) Solve(b []T) {
	for k, i := range f.pivotRow {
		rows, multipliers := f.lower.column(k)
		f.scatter(b, rows, multipliers, b[i])
	}
	for k := len(b) - 1; k >= 0; k-- {
		x := f.times(b[f.pivotRow[k]], f.inverses[k])
		f.work[f.plan.order[k]] = x
		rows, upper := f.upper.column(k)
		f.scatter(b, rows, upper, x)
	}
	copy(b, f.work)
}
