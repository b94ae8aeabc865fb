package chain

import (
	"context"
	"math"
	"slices"

	"example.org/simpack/internal/analyze/balance"
)

// classes is a chain's states, grouped into sets that can all reach each other.
type classes struct {
	rates     *balance.Matrix
	members   [][]int32 // moves lead only to the same class or an earlier one
	closed    []bool
	of, place []int32 // each state's class, and its index there
	imbalance float64
}

// partition is Tarjan's algorithm, without recursion since paths can be a million long.
func partition(rates *balance.Matrix) *classes {
	n := rates.Len()
	c := &classes{rates: rates, of: slices.Repeat([]int32{-1}, n), place: make([]int32, n)}
	type visit struct {
		state, low, next int32
	}
	depth := make([]int32, n) // one more than the position in open; 0 if not yet seen
	var open []int32
	var path []visit
	enter := func(s int32) {
		open = append(open, s)
		depth[s] = int32(len(open))
		path = append(path, visit{state: s, low: depth[s]})
	}
	for start := range n {
		if depth[start] == 0 {
			enter(int32(start))
		}
		for len(path) > 0 {
			v := &path[len(path)-1]
			if to, _ := rates.Row(int(v.state)); int(v.next) < len(to) {
				s := to[v.next]
				if v.next++; depth[s] == 0 {
					enter(s)
				} else if c.of[s] < 0 {
					v.low = min(v.low, depth[s])
				}
				continue
			}
			if path = path[:len(path)-1]; v.low < depth[v.state] {
				path[len(path)-1].low = min(path[len(path)-1].low, v.low)
				continue
			}
			c.add(slices.Clone(open[v.low-1:]))
			open = open[:v.low-1]
		}
	}
	return c
}

func (c *classes) add(states []int32) {
	// The order of discovery keeps neighbours close in memory, and helps relaxation.
	slices.Sort(states)
	k := int32(len(c.members))
	for i, s := range states {
		c.of[s], c.place[s] = k, int32(i)
	}
	closed := true
	for _, s := range states {
		to, _ := c.rates.Row(int(s))
		closed = closed && !slices.ContainsFunc(to, func(j int32) bool { return c.of[j] != k })
	}
	c.members, c.closed = append(c.members, states), append(c.closed, closed)
}

// inside returns the rates within class k. Moves that leave it lead to one more state, which has no row yet.
func (c *classes) inside(k int) *balance.Matrix {
	q := &balance.Matrix{}
	for _, s := range c.members[k] {
		to, rate := c.rates.Row(int(s))
		for e, j := range to {
			if int(c.of[j]) != k {
				q.Add(len(c.members[k]), rate[e])
			} else if j != s {
				q.Add(int(c.place[j]), rate[e])
			}
		}
		q.EndRow()
	}
	return q
}

func (c *classes) solve(ctx context.Context, q *balance.Matrix) ([]float64, error) {
	s, err := balance.Solve(ctx, q)
	c.imbalance = max(c.imbalance, s.Imbalance)
	return s.P, err
}

func (c *classes) stationary(ctx context.Context, k int) ([]float64, error) {
	return c.solve(ctx, c.inside(k))
}

// passage returns the exposure of each state of an open class, given the mass
// that enters at each. It closes the class with a state that sends whatever
// leaves back in, so that the same subtraction-free solver serves.
func (c *classes) passage(ctx context.Context, k int, mass []float64) ([]float64, error) {
	states := c.members[k]
	total := sumOver(states, mass)
	if len(states) == 1 {
		return []float64{total / leaving(c.rates, int(states[0]))}, nil
	}
	q := c.inside(k)
	for i, s := range states {
		if mass[s] > 0 {
			q.Add(i, mass[s]/total)
		}
	}
	q.EndRow()
	p, err := c.solve(ctx, q)
	if err != nil {
		return nil, err
	}
	outside := p[len(states)]
	if outside < 1e-240 {
		return nil, balance.ErrRange
	}
	for i := range states {
		p[i] *= total / outside
	}
	return p[:len(states)], nil
}

// drain moves mass on until it is all in closed classes, and returns the exposures on the way.
// Afterwards mass holds what entered each state from outside its class.
func (c *classes) drain(ctx context.Context, mass []float64) ([]float64, error) {
	exposure := make([]float64, len(mass))
	for k, states := range slices.Backward(c.members) {
		if c.closed[k] || sumOver(states, mass) == 0 {
			continue
		}
		spent, err := c.passage(ctx, k, mass)
		if err != nil {
			return nil, err
		}
		for i, s := range states {
			if exposure[s] = spent[i]; math.IsInf(spent[i], 0) {
				return nil, balance.ErrRange
			}
			to, rate := c.rates.Row(int(s))
			for e, j := range to {
				if int(c.of[j]) != k {
					mass[j] += spent[i] * rate[e]
				}
			}
		}
	}
	return exposure, nil
}

// leaving returns the total rate from a state to the others.
func leaving(rates *balance.Matrix, state int) float64 {
	to, rate := rates.Row(state)
	sum := 0.0
	for e, j := range to {
		if int(j) != state {
			sum += rate[e]
		}
	}
	return sum
}
