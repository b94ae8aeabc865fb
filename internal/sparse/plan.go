// Package sparse solves (shift·I − A)x = b for a real square A and a real or complex shift,
// the systems that implicit integrators meet. Analyze reads A's pattern once and picks dense, banded or
// general sparse elimination; the plan then serves any number of factorings.
//
// No multiply is fused with an add, so results are the same on every machine.
package sparse

import "slices"

// Pattern says where a square matrix has entries: row i has them in the columns
// Columns[RowStart[i]:RowStart[i+1]], in any order. Values are given in a slice parallel to Columns.
type Pattern struct {
	RowStart, Columns []int
}

// Size is the number of rows.
func (p Pattern) Size() int { return max(len(p.RowStart)-1, 0) }

// Row returns the columns of row i.
func (p Pattern) Row(i int) []int { return p.Columns[p.RowStart[i]:p.RowStart[i+1]] }

// Transpose returns the pattern by columns, and for each of its entries the index of that entry in p.
func (p Pattern) Transpose() (transposed Pattern, source []int) {
	n := p.Size()
	start := make([]int, n+1)
	for _, j := range p.Columns {
		start[j+1]++
	}
	for j := range n {
		start[j+1] += start[j]
	}
	next := slices.Clone(start)
	rows, source := make([]int, len(p.Columns)), make([]int, len(p.Columns))
	for i := range n {
		for k, j := range p.Row(i) {
			rows[next[j]], source[next[j]] = i, p.RowStart[i]+k
			next[j]++
		}
	}
	return Pattern{start, rows}, source
}

// LU is a factoring of shift·I − A. It is not safe for concurrent use.
type LU[T Number] interface {
	// Factor reports false if the matrix is singular; Solve must not be called then.
	Factor(shift T, values []float64) bool
	// Solve replaces b with the solution.
	Solve(b []T)
}

type kind uint8

const (
	dense kind = iota
	banded
	general
)

const (
	alwaysDense = 4   // rows up to which no ordering pays
	tightBand   = 3   // a band with at most this many places per entry is taken without looking further
	indexCost   = 1.5 // what an entry of a general factor costs, in entries of a band
)

// Plan is an order of elimination and a form of storage for one pattern. It is immutable.
type Plan struct {
	pattern      Pattern
	kind         kind
	order, place []int // order[k] is eliminated k-th; place is its inverse
	reordered    bool
	lower, upper int     // the widths of the band, in that order
	byColumn     Pattern // with source, the transposed pattern of a general plan
	source       []int
	factorCost   float64
}

// Analyze makes the plan for a pattern, which it keeps and does not change.
func Analyze(pattern Pattern) *Plan {
	n := pattern.Size()
	natural := make([]int, n)
	for i := range natural {
		natural[i] = i
	}
	best := newPlan(pattern, natural)
	if n > alwaysDense && best.bandEntries() > n+len(pattern.Columns) {
		best = best.improved()
	}
	if best.kind == banded && best.lower == n-1 && best.upper == n-1 {
		best.kind = dense
	}
	return best
}

// improved returns the cheapest of p, a narrowed band, and a general factoring.
func (p *Plan) improved() *Plan {
	g := newGraph(p.pattern)
	if narrowed := newPlan(p.pattern, g.narrowOrder()); narrowed.bandEntries() < p.bandEntries() {
		p = narrowed
	}
	if p.bandEntries() <= tightBand*(len(g)+len(p.pattern.Columns)) {
		return p
	}
	order, entries, products := g.minimumDegreeOrder()
	if float64(p.bandEntries()) <= indexCost*float64(entries) {
		return p
	}
	p = newGeneralPlan(p.pattern, order)
	p.factorCost = 1 + products/float64(entries)
	return p
}

func newGeneralPlan(pattern Pattern, order []int) *Plan {
	p := newPlan(pattern, order)
	p.kind = general
	p.byColumn, p.source = pattern.Transpose()
	return p
}

func newPlan(pattern Pattern, order []int) *Plan {
	p := &Plan{pattern: pattern, kind: banded, order: order, place: make([]int, len(order))}
	for k, i := range order {
		p.place[i] = k
		p.reordered = p.reordered || i != k
	}
	for i, row := range p.place {
		for _, j := range pattern.Row(i) {
			p.lower, p.upper = max(p.lower, row-p.place[j]), max(p.upper, p.place[j]-row)
		}
	}
	p.factorCost = 1 + float64(p.lower)*float64(p.upper)/float64(p.lower+p.upper+1)
	return p
}

// bandEntries counts the places of the matrix that lie inside the band.
func (p *Plan) bandEntries() int {
	return len(p.order)*(p.lower+p.upper+1) - (p.lower*(p.lower+1)+p.upper*(p.upper+1))/2
}

// FactorCost is about how many times Solve's work Factor does.
func (p *Plan) FactorCost() float64 { return p.factorCost }

// Real returns storage for factoring with real shifts.
func (p *Plan) Real() LU[float64] { return newLU(p, realArithmetic()) }

// Complex returns storage for factoring with complex shifts.
func (p *Plan) Complex() LU[complex128] { return newLU(p, complexArithmetic()) }

func newLU[T Number](p *Plan, a arithmetic[T]) LU[T] {
	if p.kind == general {
		return newGeneralLU(p, a)
	}
	return newBandLU(p, a)
}
