package chain

import (
	"context"
	"slices"

	"example.org/simpack/internal/analyze/balance"
)

// timedChain is a chain with its instant states removed.
type timedChain struct {
	rates    *balance.Matrix
	initial  []float64
	original []int32 // each state's number in whole

	whole    *Chain
	instants *classes // of the moves of instant states alone; nil if there are none
}

func (c *Chain) withoutInstants(ctx context.Context) (*timedChain, error) {
	t := &timedChain{rates: &c.Moves, initial: c.Initial, whole: c}
	number := make([]int32, c.Moves.Len())
	for s := range number {
		if c.Instant == nil || !c.Instant[s] {
			number[s], t.original = int32(len(t.original)), append(t.original, int32(s))
		}
	}
	if len(t.original) == len(number) {
		return t, nil
	}
	t.instants = partition(c.instantMoves())
	exits, err := t.exits(ctx, number)
	if err != nil {
		return nil, err
	}
	t.rates = &balance.Matrix{}
	row := balance.NewAccumulator(len(t.original))
	for _, s := range t.original {
		to, rate := c.Moves.Row(int(s))
		for e, j := range to {
			exits.spread(j, rate[e], row)
		}
		row.Flush(t.rates)
	}
	t.initial = make([]float64, len(t.original))
	for s, p := range c.Initial {
		if p > 0 {
			to, chance := exits.Row(int(exits.row[s]))
			for e, j := range to {
				t.initial[j] += p * chance[e]
			}
		}
	}
	return t, nil
}

func (c *Chain) instantMoves() *balance.Matrix {
	moves := &balance.Matrix{}
	for s, instant := range c.Instant {
		if to, chance := c.Moves.Row(s); instant {
			for e, j := range to {
				moves.Add(int(j), chance[e])
			}
		}
		moves.EndRow()
	}
	return moves
}

// exitTable gives, for a state, the distribution of the first timed state from there on.
type exitTable struct {
	balance.Matrix
	row []int32
}

func (x *exitTable) spread(state int32, weight float64, into *balance.Accumulator) {
	to, chance := x.Row(int(x.row[state]))
	for e, j := range to {
		if weight*chance[e] > 0 {
			into.Add(j, weight*chance[e])
		}
	}
}

func (t *timedChain) exits(ctx context.Context, number []int32) (*exitTable, error) {
	c, parts := t.whole, t.instants
	table := &exitTable{row: make([]int32, len(number))}
	row, mass, entered := balance.NewAccumulator(len(t.original)), make([]float64, len(number)), t.entrances()
	for k, states := range parts.members {
		if parts.closed[k] && c.Instant[states[0]] {
			return nil, &TimelessError{int(states[0])}
		}
		for _, s := range states {
			if !c.Instant[s] {
				row.Add(number[s], 1)
			} else if entered[s] {
				mass[s] = 1
				passes, err := parts.passage(ctx, k, mass)
				if mass[s] = 0; err != nil {
					return nil, err
				}
				for i, from := range states {
					to, chance := c.Moves.Row(int(from))
					for e, j := range to {
						if int(parts.of[j]) != k {
							table.spread(j, passes[i]*chance[e], row)
						}
					}
				}
			}
			table.row[s] = int32(table.Len())
			row.Flush(&table.Matrix)
		}
	}
	return table, nil
}

// entrances marks the states at which a loop of instant states can be entered.
func (t *timedChain) entrances() []bool {
	entered := make([]bool, len(t.whole.Initial))
	for s, p := range t.whole.Initial {
		entered[s] = entered[s] || p > 0
		to, _ := t.whole.Moves.Row(s)
		for _, j := range to {
			entered[j] = entered[j] || t.instants.of[j] != t.instants.of[s]
		}
	}
	return entered
}

// scatter numbers the values of timed states as in the whole chain.
func (t *timedChain) scatter(values []float64) []float64 {
	whole := make([]float64, t.whole.Moves.Len())
	for i, s := range t.original {
		whole[s] = values[i]
	}
	return whole
}

// expand adds to the exposures of timed states the passes through instant
// states that they lead to, and those of the start, which may be nil.
func (t *timedChain) expand(ctx context.Context, timed, start []float64) ([]float64, error) {
	if t.instants == nil {
		return timed, nil
	}
	mass := slices.Clone(start)
	if mass == nil {
		mass = make([]float64, t.whole.Moves.Len())
	}
	for i, s := range t.original {
		to, rate := t.whole.Moves.Row(int(s))
		for e, j := range to {
			mass[j] += timed[i] * rate[e]
		}
	}
	exposure, err := t.instants.drain(ctx, mass)
	if err != nil {
		return nil, err
	}
	for i, s := range t.original {
		exposure[s] = timed[i]
	}
	return exposure, nil
}
