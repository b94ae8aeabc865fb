package balance

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// panel is how many pivot rows are applied together, to stay in the cache.
	panel = 32
	// tinyPivot and hugeRatio show a state that is far likelier than the root.
	tinyPivot = 1e-280
	hugeRatio = 1e200
)

// square is a dense matrix of rates among some states. Its diagonal means nothing.
type square struct {
	states []int32
	rate   []float64
}

func newSquare(states []int32) square {
	return square{states, make([]float64, len(states)*len(states))}
}

func (s square) row(i int) []float64 { return s.rate[i*len(s.states) : (i+1)*len(s.states)] }

// reduce eliminates states from ≤ p < to, whose forerunners are gone already. Afterwards
// x[p] is the sum over later i of x[i]·row(i)[p]. It returns a state that has no way out, or -1.
func (s square) reduce(from, to int) int {
	var leaving [panel]float64
	for i := from; i < len(s.states); i++ {
		row := s.row(i)
		for p := from; p < min(i, to); p++ {
			if row[p] != 0 {
				row[p] /= leaving[p-from]
				floats.AddScaled(row[p+1:], row[p], s.row(p)[p+1:])
			}
		}
		if i < to {
			if leaving[i-from] = floats.Sum(row[i+1:]); !(leaving[i-from] > tinyPivot) {
				return i
			}
		}
	}
	return -1
}

// columns returns the multipliers of the first count states, last state first.
func (s square) columns(count int) []float64 {
	n := len(s.states)
	packed := make([]float64, 0, count*(2*n-count-1)/2)
	for p := count - 1; p >= 0; p-- {
		for i := p + 1; i < n; i++ {
			packed = append(packed, s.rate[i*n+p])
		}
	}
	return packed
}

// remainder returns the rates among the states from the given one on.
func (s square) remainder(from int) square {
	r := newSquare(s.states[from:])
	for i := range r.states {
		copy(r.row(i), s.row(from + i)[from:])
	}
	return r
}

// eliminate returns the probabilities relative to the root's. If they are out
// of range it returns nil, and a state that would make a better root.
func (p *plan) eliminate(ctx context.Context, out, in *Matrix) (x []float64, likelier int, err error) {
	place := make([]int32, out.Len())
	multipliers := make([][]float64, len(p.fronts))
	var pending []square
	for k, f := range p.fronts {
		first := len(pending) - f.children
		s := assemble(f, pending[first:], out, in, place)
		pending = slices.Delete(pending, first, len(pending))
		count := p.pivots(k)
		for from := 0; from < count; from += panel {
			if err := ctx.Err(); err != nil {
				return nil, 0, err
			}
			if trap := s.reduce(from, min(from+panel, count)); trap >= 0 {
				return nil, int(s.states[trap]), nil
			}
		}
		multipliers[k] = s.columns(count)
		pending = append(pending, s.remainder(count))
	}
	x, likelier = p.substitute(out.Len(), multipliers)
	return x, likelier, nil
}

// pivots returns how many states front k eliminates: all its own but the root.
func (p *plan) pivots(k int) int {
	if k == len(p.fronts)-1 {
		return len(p.fronts[k].own) - 1
	}
	return len(p.fronts[k].own)
}

// assemble gathers a front's rates. Outside it, place is all zeros.
func assemble(f front, children []square, out, in *Matrix, place []int32) square {
	s := newSquare(slices.Concat(f.own, f.border))
	for i, state := range s.states {
		place[state] = int32(i + 1)
	}
	for i, state := range f.own {
		to, rate := out.Row(int(state))
		for k, j := range to {
			if place[j] > 0 {
				s.row(i)[place[j]-1] += rate[k]
			}
		}
		from, rate := in.Row(int(state))
		for k, j := range from {
			if int(place[j]) > len(f.own) {
				s.row(int(place[j] - 1))[i] += rate[k]
			}
		}
	}
	for _, child := range children {
		for i, state := range child.states {
			row := s.row(int(place[state] - 1))
			for j, rate := range child.row(i) {
				row[place[child.states[j]]-1] += rate
			}
		}
	}
	for _, state := range s.states {
		place[state] = 0
	}
	return s
}

func (p *plan) substitute(n int, multipliers [][]float64) (x []float64, likelier int) {
	x = make([]float64, n)
	top := p.fronts[len(p.fronts)-1].own
	x[top[len(top)-1]] = 1
	for k, f := range slices.Backward(p.fronts) {
		states, column := slices.Concat(f.own, f.border), multipliers[k]
		for i := p.pivots(k) - 1; i >= 0; i-- {
			later, sum := states[i+1:], 0.0
			for j, state := range later {
				sum += x[state] * column[j]
			}
			if !(sum < hugeRatio) {
				return nil, int(states[i])
			}
			x[states[i]], column = sum, column[len(later):]
		}
	}
	return x, 0
}
