package balance

// Matrix holds the rates from each state to the others, row by row.
// The zero value has no rows. A row may name a column more than once.
type Matrix struct {
	end  []int
	to   []int32
	rate []float64
}

// Add puts an entry in the row that is being built.
func (m *Matrix) Add(to int, rate float64) {
	m.to = append(m.to, int32(to))
	m.rate = append(m.rate, rate)
}

// EndRow closes the row that is being built.
func (m *Matrix) EndRow() { m.end = append(m.end, len(m.to)) }

// Len returns the number of rows.
func (m *Matrix) Len() int { return len(m.end) }

// Entries returns the number of entries.
func (m *Matrix) Entries() int { return len(m.to) }

// Span returns the positions of row i's entries among all the entries.
func (m *Matrix) Span(i int) (from, to int) {
	if i > 0 {
		from = m.end[i-1]
	}
	return from, m.end[i]
}

// Row returns the columns and rates of row i. They are the matrix's own.
func (m *Matrix) Row(i int) ([]int32, []float64) {
	from, to := m.Span(i)
	return m.to[from:to], m.rate[from:to]
}

// Transposed returns the matrix whose row i lists the rates into i.
func (m *Matrix) Transposed() *Matrix {
	t := &Matrix{end: make([]int, m.Len()), to: make([]int32, len(m.to)), rate: make([]float64, len(m.to))}
	for _, j := range m.to {
		t.end[j]++
	}
	start := 0
	for j, count := range t.end {
		t.end[j] = start
		start += count
	}
	for i := range m.Len() {
		to, rate := m.Row(i)
		for k, j := range to {
			t.to[t.end[j]], t.rate[t.end[j]] = int32(i), rate[k]
			t.end[j]++
		}
	}
	return t
}

// Accumulator sums the entries of one row by column.
type Accumulator struct {
	slot []int32 // one more than the column's place in to
	to   []int32
	rate []float64
}

// NewAccumulator returns an empty row of the given width.
func NewAccumulator(columns int) *Accumulator {
	return &Accumulator{slot: make([]int32, columns)}
}

// Add adds to a column, and returns that entry's place in the row.
func (a *Accumulator) Add(column int32, rate float64) int {
	if a.slot[column] == 0 {
		a.to, a.rate = append(a.to, column), append(a.rate, 0)
		a.slot[column] = int32(len(a.to))
	}
	k := int(a.slot[column] - 1)
	a.rate[k] += rate
	return k
}

// Flush appends the row to m, and starts an empty one.
func (a *Accumulator) Flush(m *Matrix) {
	m.to, m.rate = append(m.to, a.to...), append(m.rate, a.rate...)
	m.EndRow()
	for _, column := range a.to {
		a.slot[column] = 0
	}
	a.to, a.rate = a.to[:0], a.rate[:0]
}

// undirected returns the matrix of x[i]·q[i][j] + x[j]·q[j][i]; a nil x counts as ones.
func undirected(out, in *Matrix, x []float64) *Matrix {
	weight := func(i int32) float64 {
		if x == nil {
			return 1
		}
		return x[i]
	}
	both := &Matrix{to: make([]int32, 0, out.Entries()), rate: make([]float64, 0, out.Entries())}
	row := NewAccumulator(out.Len())
	for i := range out.Len() {
		to, rate := out.Row(i)
		for k, j := range to {
			row.Add(j, weight(int32(i))*rate[k])
		}
		from, rate := in.Row(i)
		for k, j := range from {
			row.Add(j, weight(j)*rate[k])
		}
		row.Flush(both)
	}
	return both
}
