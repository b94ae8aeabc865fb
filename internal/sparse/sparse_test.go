package sparse

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// shuffled builds the pattern in which i reads those of reads(i) that exist, with the variables renumbered at random.
func shuffled(n int, reads func(i int) []int) Pattern {
	name, rows := rand.New(rand.NewPCG(1, 2)).Perm(n), make([][]int, n)
	for i := range n {
		for _, j := range reads(i) {
			if 0 <= j && j < n {
				rows[name[i]] = append(rows[name[i]], name[j])
			}
		}
	}
	p := Pattern{RowStart: []int{0}}
	for _, row := range rows {
		slices.Sort(row)
		p.Columns = append(p.Columns, slices.Compact(row)...)
		p.RowStart = append(p.RowStart, len(p.Columns))
	}
	return p
}

func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

func chain(n int) Pattern { return shuffled(n, func(i int) []int { return []int{i - 1, i, i + 1} }) }
func ring(n int) Pattern  { return shuffled(n, func(i int) []int { return []int{i, (i + 1) % n} }) }
func tree(n int) Pattern {
	return shuffled(n, func(i int) []int { return []int{(i - 1) / 2, i, 2*i + 1, 2*i + 2} })
}
func full(n int) Pattern { return shuffled(n, func(int) []int { return upTo(n) }) }

func grid(n int) Pattern {
	side := int(math.Sqrt(float64(n)))
	return shuffled(n, func(i int) []int {
		return []int{i - side, i, i + side, i - min(i%side, 1), i + min((i+1)%side, 1)}
	})
}

func arrow(n int) Pattern {
	return shuffled(n, func(i int) []int {
		if i == 0 {
			return upTo(n)
		}
		return []int{0, i - 1, i, i + 1}
	})
}

var shapes = []struct {
	name    string
	pattern func(n int) Pattern
	kind    kind
	perRow  int // the most entries in the factors
}{
	{"chain", chain, banded, 3},
	{"ring", ring, banded, 5},
	{"tree", tree, general, 3},
	{"arrow", arrow, general, 5},
	{"grid", grid, general, 45},
}

func normals(r *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = r.NormFloat64()
	}
	return v
}

// agrees checks the solution x of (shift − A)x = b, each given as real parts then imaginary parts, against gonum's.
func agrees(t *testing.T, p Pattern, values []float64, shift complex128, b, x []float64) {
	t.Helper()
	n := p.Size()
	m := mat.NewDense(2*n, 2*n, nil)
	for i := range n {
		m.Set(i, n+i, -imag(shift))
		m.Set(n+i, i, imag(shift))
		for _, at := range []int{0, n} {
			m.Set(at+i, at+i, real(shift))
			for k, j := range p.Row(i) {
				m.Set(at+i, at+j, m.At(at+i, at+j)-values[p.RowStart[i]+k])
			}
		}
	}
	var lu mat.LU
	var want mat.VecDense
	lu.Factorize(m)
	if lu.SolveVecTo(&want, false, mat.NewVecDense(2*n, b)) != nil {
		return // too near singular to judge
	}
	if miss := floats.Distance(x, want.RawVector().Data, 2) / want.Norm(2); !(miss <= 1e-12*lu.Cond()) {
		t.Errorf("size %d, shift %v: relative error %g at condition %g", n, shift, miss, lu.Cond())
	}
}

// checkPlan factors again and again in the same storage, with values that call for other pivots each time.
func checkPlan(t *testing.T, r *rand.Rand, plan *Plan) {
	t.Helper()
	p, n := plan.pattern, plan.pattern.Size()
	realLU, complexLU := plan.Real(), plan.Complex()
	for _, shift := range []complex128{10 + 3i, 0.5 - 2i, 0.1 + 0.1i, 3 + 1i} {
		values, b := normals(r, len(p.Columns)), normals(r, 2*n)
		if !realLU.Factor(real(shift), values) || !complexLU.Factor(shift, values) {
			t.Fatalf("size %d, shift %v: singular", n, shift)
		}
		x := slices.Clone(b)
		realLU.Solve(x[:n])
		realLU.Solve(x[n:])
		agrees(t, p, values, complex(real(shift), 0), b, x)
		z := make([]complex128, n)
		for i := range z {
			z[i] = complex(b[i], b[n+i])
		}
		complexLU.Solve(z)
		for i := range z {
			x[i], x[n+i] = real(z[i]), imag(z[i])
		}
		agrees(t, p, values, shift, b, x)
	}
}

// bothWays returns a banded and a general plan, whichever Analyze would pick.
func bothWays(p Pattern) []*Plan {
	g := newGraph(p)
	order, _, _ := g.minimumDegreeOrder()
	return []*Plan{newPlan(p, g.narrowOrder()), newGeneralPlan(p, order)}
}

func TestAgainstGonum(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, shape := range shapes {
		checkPlan(t, r, Analyze(shape.pattern(64)))
	}
	for n := 1; n <= 30; n++ {
		checkPlan(t, r, Analyze(full(n)))
		for _, plan := range bothWays(shuffled(n, func(int) []int { return r.Perm(n)[:r.IntN(min(n, 5)+1)] })) {
			checkPlan(t, r, plan)
		}
	}
}

func TestPivotsFollowTheValues(t *testing.T) {
	r, p := rand.New(rand.NewPCG(5, 6)), grid(36)
	for _, plan := range bothWays(p) {
		lu := plan.Real()
		for round := range 20 {
			values, b := normals(r, len(p.Columns)), normals(r, 72)
			for i := range 36 {
				if r.IntN(4) < round%4 {
					values[p.RowStart[i]+slices.Index(p.Row(i), i)] = 1 // cancels the shift
				}
			}
			if round%5 == 1 && lu.Factor(0, make([]float64, len(values))) {
				t.Fatal("factored a matrix of zeros")
			}
			if !lu.Factor(1, values) {
				t.Fatalf("round %d: singular", round)
			}
			x := slices.Clone(b)
			lu.Solve(x[:36])
			lu.Solve(x[36:])
			agrees(t, p, values, 1, b, x)
		}
	}
}

func TestFactorsStaySparse(t *testing.T) {
	const n = 4900
	for _, shape := range shapes {
		p := shape.pattern(n)
		plan := Analyze(p)
		entries := plan.bandEntries()
		// Rows in wildly different units must not draw the pivots off the diagonal.
		values := diffusion(p)
		for i := range n {
			for k, j := range p.Row(i) {
				values[p.RowStart[i]+k] *= math.Pow(10, float64(len(p.Row(i))%7+i%3-len(p.Row(j))%7-j%3))
			}
		}
		if lu, ok := plan.Real().(*generalLU[float64]); ok && lu.Factor(1, values) {
			entries = n + len(lu.lower.rows) + len(lu.upper.rows)
		}
		t.Logf("%s: %.1f entries a row", shape.name, float64(entries)/n)
		if plan.kind != shape.kind || entries > shape.perRow*n {
			t.Errorf("%s: kind %d with %d entries", shape.name, plan.kind, entries)
		}
	}
	if plan := Analyze(full(50)); plan.kind != dense {
		t.Errorf("full: kind %d", plan.kind)
	}
}

func TestNoRows(t *testing.T) {
	lu := Analyze(Pattern{}).Real()
	if !lu.Factor(1, nil) {
		t.Error("singular")
	}
	lu.Solve(nil)
}

// diffusion gives values whose rows sum to zero.
func diffusion(p Pattern) []float64 {
	values := slices.Repeat([]float64{1}, len(p.Columns))
	for i := range p.Size() {
		values[p.RowStart[i]+slices.Index(p.Row(i), i)] = float64(1 - len(p.Row(i)))
	}
	return values
}

func BenchmarkComplex(b *testing.B) {
	for _, shape := range shapes {
		for _, n := range []int{2500, 25600} {
			p := shape.pattern(n)
			values, lu, x := diffusion(p), Analyze(p).Complex(), make([]complex128, n)
			lu.Factor(1+1i, values)
			for _, work := range []struct {
				name string
				do   func()
			}{
				{"analyze", func() { Analyze(p) }},
				{"factor", func() { lu.Factor(1+1i, values) }},
				{"solve", func() { lu.Solve(x) }},
			} {
				b.Run(fmt.Sprint(shape.name, "/", n, "/", work.name), func(b *testing.B) {
					for b.Loop() {
						work.do()
					}
				})
			}
		}
	}
}
