// Package chain computes what to expect of a finite Markov chain, in the long run or at a time.
//
// Results are given as exposures. A state's exposure is the time spent in it,
// or for an instant state the number of passes through it; either way, the
// number of moves along one of its entries is the exposure times the entry.
package chain

import (
	"context"

	"example.org/simpack/internal/analyze/balance"
)

// Chain is a Markov chain some of whose states are left at once.
//
// A semi-Markov chain has the same long run as the chain whose rates are its
// probabilities divided by the mean dwells.
type Chain struct {
	// Moves holds positive rates, or for an instant state probabilities that sum to 1.
	// A move may lead back to its own state.
	Moves balance.Matrix
	// Instant marks the states in which no time passes. It may be nil.
	Instant []bool
	// Initial is the probability of starting in each state.
	Initial []float64
	// Tick, if positive, makes all moves happen at its multiples. A rate is then a probability divided by Tick.
	Tick float64
}

// TimelessError names a state from which the chain moves forever without time passing.
type TimelessError struct{ State int }

func (*TimelessError) Error() string { return "an instant never settles" }

// Class is a set of states that the chain ends up in and never leaves.
type Class struct {
	Chance float64
	States []int32
}

// Limit is the long run. Its slices are indexed by state.
type Limit struct {
	// Classes lists the closed classes that can be reached. Instant states are not in any.
	Classes []Class
	// Pace is the expected exposure per unit of time: for a state that takes time, its share.
	Pace []float64
	// Before is the expected exposure until a closed class is entered.
	Before []float64
	// Imbalance is the largest of any system of balance equations that was solved.
	Imbalance float64
}

// LongRun returns the limits of averages over time, which periodic chains have too.
func (c *Chain) LongRun(ctx context.Context) (*Limit, error) {
	timed, err := c.withoutInstants(ctx)
	if err != nil {
		return nil, err
	}
	limit, err := longRun(ctx, timed.rates, timed.initial)
	if err != nil {
		return nil, err
	}
	for _, class := range limit.Classes {
		for k, s := range class.States {
			class.States[k] = timed.original[s]
		}
	}
	if limit.Pace, err = timed.expand(ctx, limit.Pace, nil); err != nil {
		return nil, err
	}
	limit.Before, err = timed.expand(ctx, limit.Before, c.Initial)
	return limit, err
}

func longRun(ctx context.Context, rates *balance.Matrix, initial []float64) (*Limit, error) {
	parts := partition(rates)
	arrived := append([]float64(nil), initial...)
	before, err := parts.drain(ctx, arrived)
	if err != nil {
		return nil, err
	}
	limit := &Limit{Pace: make([]float64, len(initial)), Before: before}
	for k, states := range parts.members {
		chance := sumOver(states, arrived)
		if !parts.closed[k] || chance == 0 {
			continue
		}
		p, err := parts.stationary(ctx, k)
		if err != nil {
			return nil, err
		}
		for i, s := range states {
			limit.Pace[s] = chance * p[i]
		}
		limit.Classes = append(limit.Classes, Class{chance, states})
	}
	limit.Imbalance = parts.imbalance
	return limit, nil
}

// Window is what happens up to a time. Its slices are indexed by state.
type Window struct {
	// P is the distribution at the end, after any moves at that very time.
	P []float64
	// Time is the expected time in each state.
	Time []float64
	// Exposure gives the expected moves. It differs from Time at instant states, and between ticks.
	Exposure []float64
}

// Between returns what happens from one time to a later one, the chain having started at 0.
// Moves at either end count, as do those that settle the start if from is 0.
func (c *Chain) Between(ctx context.Context, from, to float64) (*Window, error) {
	timed, err := c.withoutInstants(ctx)
	if err != nil {
		return nil, err
	}
	w, err := newEvolution(timed.rates, c.Tick).between(ctx, timed.initial, from, to)
	if err != nil {
		return nil, err
	}
	var start []float64
	if from == 0 {
		start = c.Initial
	}
	w.P, w.Time = timed.scatter(w.P), timed.scatter(w.Time)
	w.Exposure, err = timed.expand(ctx, w.Exposure, start)
	return w, err
}

func sumOver(states []int32, values []float64) float64 {
	sum := 0.0
	for _, s := range states {
		sum += values[s]
	}
	return sum
}
