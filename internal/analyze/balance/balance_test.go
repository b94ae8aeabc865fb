package balance

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// axis is a birth-death chain. Several side by side have the product of their distributions.
type axis struct {
	size     int
	up, down func(i int) float64
}

func queue(size int, up, down float64) axis {
	return axis{size, func(int) float64 { return up }, func(int) float64 { return down }}
}

// wells drifts toward both ends, a little more strongly toward the low one.
func wells(size int, pull float64) axis {
	return axis{size,
		func(i int) float64 { return map[bool]float64{true: 1, false: pull}[i < size/2] },
		func(i int) float64 { return map[bool]float64{true: 1.02 * pull, false: 1}[i < size/2] }}
}

func (a axis) exact() []float64 {
	p := make([]float64, a.size)
	for i := 1; i < a.size; i++ {
		p[i] = p[i-1] + math.Log(a.up(i-1)/a.down(i))
	}
	floats.AddConst(-floats.LogSumExp(p), p)
	for i := range p {
		p[i] = math.Exp(p[i])
	}
	return p
}

func lattice(axes ...axis) (*Matrix, []float64) {
	n := 1
	var marginals [][]float64
	for _, a := range axes {
		n *= a.size
		marginals = append(marginals, a.exact())
	}
	q, want := &Matrix{}, slices.Repeat([]float64{1}, n)
	for s := range n {
		stride := 1
		for d, a := range axes {
			i := s / stride % a.size
			want[s] *= marginals[d][i]
			if i+1 < a.size {
				q.Add(s+stride, a.up(i))
			}
			if i > 0 {
				q.Add(s-stride, a.down(i))
			}
			stride *= a.size
		}
		q.EndRow()
	}
	return q, want
}

// ring is a closed cycle of queues, which is not reversible.
func ring(tokens int, rates ...float64) (*Matrix, []float64) {
	first := [8]int{tokens}
	states, index := [][8]int{first}, map[[8]int]int{first: 0}
	q := &Matrix{}
	var want []float64
	for k := 0; k < len(states); k++ {
		weight := 1.0
		for i, rate := range rates {
			next := states[k]
			weight *= math.Pow(rate, -float64(next[i]))
			if next[i]--; next[i] < 0 {
				continue
			}
			next[(i+1)%len(rates)]++
			if _, known := index[next]; !known {
				index[next], states = len(states), append(states, next)
			}
			q.Add(index[next], rate)
		}
		q.EndRow()
		want = append(want, weight)
	}
	normalize(want)
	return q, want
}

func switches(count int, spread float64) []axis {
	var axes []axis
	for i := range count {
		scale := math.Pow(spread, float64(i)/float64(count-1))
		axes = append(axes, queue(2, 0.3*scale, scale))
	}
	return axes
}

func agree(t testing.TB, q *Matrix, want []float64, cheap, tolerance float64) {
	t.Helper()
	s, err := solve(context.Background(), q, cheap)
	if err != nil {
		t.Fatal(err)
	}
	for i, p := range s.P {
		if math.Abs(p-want[i]) > tolerance*want[i]+1e-200 {
			t.Fatalf("state %d of %d: %g, want %g", i, len(want), p, want[i])
		}
	}
}

func TestProductForms(t *testing.T) {
	for name, axes := range map[string][]axis{
		"two states":   {queue(2, 1, 3)},
		"slow":         {queue(3000, 1, 1.0001)},
		"plane":        {queue(40, 1, 1.1), queue(40, 2, 1.9)},
		"stiff cube":   {queue(10, 1e-9, 2e-9), queue(10, 1, 1), queue(10, 3e6, 1e6)},
		"stiff bits":   switches(9, 1e15),
		"double wells": {wells(60, 8), queue(6, 1, 2), queue(5, 1, 1)},
	} {
		q, want := lattice(axes...)
		t.Run(name+" eliminated", func(t *testing.T) { agree(t, q, want, math.Inf(1), 1e-11) })
		t.Run(name+" iterated", func(t *testing.T) { agree(t, q, want, 0, 1e-8) })
	}
}

func TestIrreversibleChain(t *testing.T) {
	q, want := ring(18, 1, 1.1, 0.9, 3)
	agree(t, q, want, math.Inf(1), 1e-12)
	agree(t, q, want, 0, 1e-10)
}

func TestProbabilitiesBeyondTheRangeOfFloats(t *testing.T) {
	for _, a := range []axis{queue(20000, 1, 2), queue(20000, 2, 1), queue(20000, 1.1, 1)} {
		q, want := lattice(a)
		agree(t, q, want, math.Inf(1), 1e-8)
	}
	q, _ := lattice(wells(2000, 8))
	if _, err := Solve(context.Background(), q); !errors.Is(err, ErrRange) {
		t.Errorf("two wells that never meet: %v", err)
	}
}

func TestCheckSeesABottleneck(t *testing.T) {
	q, want := lattice(queue(30, 1, 1), queue(2, 1e-18, 3e-18))
	if got := imbalance(q, want); got > 1e-14 {
		t.Errorf("the solution has imbalance %g", got)
	}
	if got := imbalance(q, slices.Repeat([]float64{1.0 / 60}, 60)); got < 0.5 {
		t.Errorf("even weights have imbalance %g", got)
	}
}

func TestMethodsAgreeOnRandomChains(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		n, q := 2+r.IntN(300), &Matrix{}
		for i := range n {
			q.Add((i+1)%n, math.Pow(10, -8*r.Float64()))
			for range r.IntN(3) {
				q.Add((i+1+r.IntN(n-1))%n, math.Pow(10, -8*r.Float64()))
			}
			q.EndRow()
		}
		s, err := Solve(context.Background(), q)
		if err != nil {
			t.Fatal(err)
		}
		agree(t, q, s.P, 0, 1e-9)
	}
}

func BenchmarkSolve(b *testing.B) {
	run := func(name string, build func() (*Matrix, []float64)) {
		b.Run(name, func(b *testing.B) {
			q, want := build()
			for b.Loop() {
				agree(b, q, want, cheapWork, 1e-9)
			}
		})
	}
	grid := func(name string, axes ...axis) {
		run(name, func() (*Matrix, []float64) { return lattice(axes...) })
	}
	grid("line", queue(100000, 1, 1))
	grid("plane", queue(316, 1, 1.01), queue(316, 1, 1))
	grid("cube", queue(46, 1, 1.01), queue(46, 1, 1), queue(46, 1, 1.2))
	grid("stiff cube", queue(46, 1e-6, 2e-6), queue(46, 1, 1), queue(46, 1e5, 1e6))
	grid("steep cube", queue(46, 1e-4, 1), queue(46, 1e-3, 1), queue(46, 1, 1e-3))
	grid("wells", wells(100, 3), queue(32, 1, 1), queue(32, 1, 2))
	grid("bits", switches(17, 1e12)...)
	run("ring of 4", func() (*Matrix, []float64) { return ring(82, 1, 1.02, 0.98, 1) })
	run("ring of 6", func() (*Matrix, []float64) { return ring(23, 1, 100, 0.9, 1, 2, 1e4) })
}

// stiffNet is a net whose tokens move between random places, alone or in pairs, on several time scales.
func stiffNet(r *rand.Rand, places, tokens int) *Matrix {
	type move struct {
		from, to, count int
		rate            float64
	}
	var moves []move
	for i := range 3 * places {
		m := move{i % places, (i + 1) % places, 1, math.Pow(1e-4, float64(r.IntN(4))) * (0.5 + r.Float64())}
		if i >= places {
			m.to, m.count = (m.from+1+r.IntN(places-1))%places, 1+r.IntN(2)
		}
		moves = append(moves, m)
	}
	first := [8]int{tokens}
	states, index, q := [][8]int{first}, map[[8]int]int{first: 0}, &Matrix{}
	for k := 0; k < len(states); k++ {
		for _, m := range moves {
			next := states[k]
			if next[m.from], next[m.to] = next[m.from]-m.count, next[m.to]+m.count; next[m.from] < 0 {
				continue
			}
			if _, known := index[next]; !known {
				index[next], states = len(states), append(states, next)
			}
			q.Add(index[next], m.rate)
		}
		q.EndRow()
	}
	return q
}

func TestIterationAloneSolvesStiffNets(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for i := range 10 {
		q := stiffNet(r, 5, 7)
		want, err := solve(t.Context(), q, math.Inf(1))
		if err != nil {
			t.Fatal(err)
		}
		got, _ := iterate(t.Context(), q, q.Transposed())
		if !(got.Imbalance <= Tolerance) || !floats.EqualFunc(got.P, want.P, func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*b+1e-200 }) {
			t.Errorf("net %d: imbalance %g, difference %g", i, got.Imbalance, floats.Distance(got.P, want.P, 1))
		}
	}
}
