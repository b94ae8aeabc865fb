// Package balance solves the balance equations of an irreducible Markov chain.
//
// Where it is affordable, states are eliminated without subtraction (the method
// of Grassmann, Taksar and Heyman) in a nested-dissection order, which gives
// every probability to nearly full relative precision however stiff the chain.
// Chains of many dimensions, which elimination would fill in, are solved by
// multilevel aggregation. Either answer is checked before it is returned.
package balance

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

const (
	// Tolerance is the largest relative imbalance that a solution may have.
	Tolerance = 1e-11

	// Elimination is tried first below cheapWork multiply-adds, and as a last resort below dearWork.
	cheapWork = 2e9
	dearWork  = 2e11
	// mostStored bounds the numbers that elimination may keep.
	mostStored = 2e8
	// negligible is a probability, relative to the largest, near enough to underflow not to be checked.
	negligible = 1e-250
)

// ErrRange is the error for a chain whose answer hangs on numbers that a float64 cannot hold.
var ErrRange = errors.New("some states are left so rarely that the chance is below the range of floating-point numbers")

// Solution is a stationary distribution.
type Solution struct {
	P []float64
	// Imbalance is the largest relative difference between the flows into and
	// out of a state, or a group of states behind a bottleneck.
	Imbalance float64
}

// Solve returns the stationary distribution of the chain with rates q, which
// must be irreducible, with positive entries and none on the diagonal.
func Solve(ctx context.Context, q *Matrix) (Solution, error) {
	return solve(ctx, q, cheapWork)
}

func solve(ctx context.Context, q *Matrix, cheap float64) (Solution, error) {
	if q.Len() == 1 {
		return Solution{P: []float64{1}}, nil
	}
	in := q.Transposed()
	graph := undirected(q, in, nil)
	root := wander(q, 0)
	p := dissect(graph, root)
	if p.work > cheap {
		s, err := iterate(ctx, q, in)
		if err != nil || s.Imbalance <= Tolerance {
			return s, err
		}
		if p.work > dearWork || p.stored > mostStored {
			return Solution{}, unbalanced(q, s)
		}
	}
	const attempts = 20
	for range attempts {
		x, likelier, err := p.eliminate(ctx, q, in)
		if err != nil {
			return Solution{}, err
		}
		if x != nil {
			return checked(q, x)
		}
		p = dissect(graph, wander(q, likelier))
	}
	return Solution{}, ErrRange
}

func checked(q *Matrix, x []float64) (Solution, error) {
	normalize(x)
	s := Solution{P: x, Imbalance: imbalance(q, x)}
	if !(s.Imbalance <= Tolerance) {
		return Solution{}, unbalanced(q, s)
	}
	return s, nil
}

func unbalanced(q *Matrix, s Solution) error {
	return fmt.Errorf("the balance equations of %d states could be solved only to a relative imbalance of %.1e, where %.0e is required",
		q.Len(), s.Imbalance, Tolerance)
}

func normalize(x []float64) { floats.Scale(1/floats.SumCompensated(x), x) }

// wander walks the chain from a state to find a likely one. Probabilities are
// computed relative to it, so that only those too small to matter underflow.
func wander(q *Matrix, state int) int {
	draws := rand.NewPCG(1, uint64(state))
	for budget := 4 * q.Entries(); budget > 0; {
		to, rate := q.Row(state)
		u := float64(draws.Uint64()>>11) / (1 << 53) * floats.Sum(rate)
		k := 0
		for ; k < len(to)-1 && u >= rate[k]; k++ {
			u -= rate[k]
		}
		state = int(to[k])
		budget -= len(to)
	}
	return state
}
