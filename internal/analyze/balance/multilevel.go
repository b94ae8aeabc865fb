package balance

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// coarsest is the number of states that is solved by dense elimination.
	coarsest = 48
	// smallest keeps every state's weight positive.
	smallest = 1e-290
)

// A level is a chain, and the way its states are lumped into those of a smaller one.
type level struct {
	in      *Matrix // the rates into each state
	leaving []float64
	x       []float64

	group  []int32 // each state's state in coarse
	slot   []int32 // each entry's entry in coarse, or -1 inside a group
	coarse *level
}

func newLevel(in *Matrix, x []float64) *level {
	l := &level{in: in, x: x, leaving: make([]float64, len(x))}
	l.sumRates()
	return l
}

func (l *level) sumRates() {
	clear(l.leaving)
	for k, from := range l.in.to {
		l.leaving[from] += l.in.rate[k]
	}
}

// coarsen builds the levels below l from the flows at its present weights.
func (l *level) coarsen() {
	if len(l.x) <= coarsest {
		return
	}
	group, inner := l.pairs(nil)
	l.lump(group, len(inner))
	if half := l.coarse; len(half.x) > coarsest && 4*len(half.x) > len(l.x) {
		second, kept := half.pairs(inner)
		for i, g := range l.group {
			l.group[i] = second[g]
		}
		l.lump(l.group, len(kept))
	}
	l.coarse.coarsen()
}

// pairs groups each state with one that it trades much of its flow with, so
// that no group straddles a bottleneck. It returns the largest trade within each group.
//
// Those are given back as hidden when groups are paired again at once. One that hides far more than
// it trades lies behind a bottleneck, and must stay a state for a level so that it is relaxed as a whole.
func (l *level) pairs(hidden []float64) (group []int32, inner []float64) {
	trade := undirected(l.in.Transposed(), l.in, l.x)
	group = slices.Repeat([]int32{-1}, len(l.x))
	for i := range group {
		if group[i] >= 0 {
			continue
		}
		neighbours, size := trade.Row(i)
		best := floats.MaxIdx(size)
		partner, most := neighbours[best], size[best]/2
		for k, j := range neighbours {
			if group[j] < 0 && size[k] > most {
				partner, most = j, size[k]
			}
		}
		if hidden != nil && size[best] < hidden[i]/8 {
			partner = int32(i)
		}
		if group[partner] < 0 {
			group[partner], inner = int32(len(inner)), append(inner, 0)
		}
		group[i] = group[partner]
		inner[group[i]] = max(inner[group[i]], size[best])
	}
	return group, inner
}

// lump makes the coarse level for a grouping.
func (l *level) lump(group []int32, count int) {
	members := make([][]int32, count)
	for i, g := range group {
		members[g] = append(members[g], int32(i))
	}
	l.group, l.slot = group, make([]int32, l.in.Entries())
	in, row := &Matrix{}, NewAccumulator(count)
	for g, states := range members {
		for _, i := range states {
			first, end := l.in.Span(int(i))
			for k := first; k < end; k++ {
				l.slot[k] = -1
				if from := group[l.in.to[k]]; int(from) != g {
					l.slot[k] = int32(in.Entries() + row.Add(from, 0))
				}
			}
		}
		row.Flush(in)
	}
	l.coarse = newLevel(in, make([]float64, count))
	l.restrict()
	l.prolong()
}

// restrict gives the coarse level its weights and rates, and leaves in x each state's share of its group.
func (l *level) restrict() {
	c := l.coarse
	clear(c.x)
	for i, g := range l.group {
		c.x[g] += l.x[i]
	}
	for i, g := range l.group {
		l.x[i] /= c.x[g]
	}
	clear(c.in.rate)
	for k, slot := range l.slot {
		if slot >= 0 {
			c.in.rate[slot] += l.x[l.in.to[k]] * l.in.rate[k]
		}
	}
	c.sumRates()
}

func (l *level) prolong() {
	for i, g := range l.group {
		l.x[i] = max(l.x[i]*l.coarse.x[g], smallest)
	}
}

// cycle improves x: relaxation mends errors between neighbours, and the coarse level those between regions.
func (l *level) cycle() {
	if l.coarse == nil {
		l.solveDense()
		return
	}
	for i := range l.x {
		l.relax(i)
	}
	l.restrict()
	l.coarse.cycle()
	if l.coarse.coarse != nil && 2*l.coarse.in.Entries() < l.in.Entries() {
		l.coarse.cycle()
	}
	l.prolong()
	for i := len(l.x) - 1; i >= 0; i-- {
		l.relax(i)
	}
}

// relax balances one state against its neighbours.
func (l *level) relax(i int) {
	from, rate := l.in.Row(i)
	sum := 0.0
	for k, j := range from {
		sum += l.x[j] * rate[k]
	}
	if sum /= l.leaving[i]; sum < smallest {
		sum = smallest
	}
	l.x[i] = sum
}

func (l *level) solveDense() {
	n := len(l.x)
	// The likeliest state goes last, to be the root.
	root := floats.MaxIdx(l.x)
	place := func(i int) int { return (i + n - 1 - root) % n }
	s := newSquare(make([]int32, n))
	for i := range n {
		from, rate := l.in.Row(i)
		for k, j := range from {
			s.row(place(int(j)))[place(i)] += rate[k]
		}
	}
	for from := 0; from < n-1; from += panel {
		if s.reduce(from, min(from+panel, n-1)) >= 0 {
			return
		}
	}
	x := make([]float64, n)
	x[n-1] = 1
	for p := n - 2; p >= 0; p-- {
		for i := p + 1; i < n; i++ {
			x[p] += x[i] * s.row(i)[p]
		}
	}
	normalize(x)
	for i := range l.x {
		l.x[i] = max(x[place(i)], smallest)
	}
}
