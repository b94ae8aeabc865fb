package balance

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

type flow struct {
	from, to int32
	size     float64
}

// imbalance returns the largest relative difference between the flow into and
// out of a group of states. Single states are not enough: two halves joined by
// a trickle balance state by state whatever their weights. So states are merged
// along ever smaller flows, and each group that forms on the way is checked too.
func imbalance(q *Matrix, x []float64) float64 {
	flows := make([]flow, 0, q.Entries())
	largest := 0.0
	for i := range x {
		to, rate := q.Row(i)
		for k, j := range to {
			flows = append(flows, flow{int32(i), j, x[i] * rate[k]})
			largest = max(largest, x[i]*rate[k])
		}
	}
	if math.IsNaN(largest) || floats.Min(x) < 0 {
		return math.Inf(1)
	}
	groups := newForest(len(x))
	in, out := make([]float64, len(x)), make([]float64, len(x))
	floor := max(negligible*largest, tinyPivot)
	worst := 0.0
	for threshold := largest; len(flows) > 0 && threshold > floor; {
		for _, f := range flows {
			out[f.from] += f.size
			in[f.to] += f.size
		}
		threshold /= 100
		for _, f := range flows {
			// Every group has a flow that leaves it.
			if g := f.from; max(in[g], out[g]) > floor {
				worst = max(worst, math.Abs(in[g]-out[g])/max(in[g], out[g]))
			}
			in[f.from], out[f.from] = 0, 0
			if f.size > threshold {
				groups.join(f.from, f.to)
			}
		}
		for k, f := range flows {
			flows[k].from, flows[k].to = groups.find(f.from), groups.find(f.to)
		}
		flows = slices.DeleteFunc(flows, func(f flow) bool { return f.from == f.to })
	}
	return worst
}

// forest is a union-find structure.
type forest []int32

func newForest(n int) forest {
	f := make(forest, n)
	for i := range f {
		f[i] = int32(i)
	}
	return f
}

func (f forest) find(i int32) int32 {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}

func (f forest) join(i, j int32) {
	i, j = f.find(i), f.find(j)
	f[max(i, j)] = min(i, j)
}
