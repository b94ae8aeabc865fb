package analyze

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/simpack/internal/analyze/chain"
	"example.org/simpack/internal/ir"
)

// A space is a chain whose states have levels and whose moves are counted: the tokens and firings of
// a net, or the activity and visits of a Markov chain's states.
type space struct {
	*chain.Chain
	levels, counters []string
	index            map[string]int // of the levels
	countStat        string
	// levelsIn returns the levels in a state, which are good until the next call.
	levelsIn func(state int) []float64
	// only is, for each state, the one level that is not 0 but 1; nil for a net.
	only []int32
	// counter is the counter of each move, or -1.
	counter []int32
	// stopped marks the states in which the run's stop condition holds. It may be nil.
	stopped []bool
}

// figures are expectations, by level and by counter. A nil slice has none.
type figures struct {
	p, shares       []float64 // by state: at the end, and of the time
	now, mean, area []float64
	count, pace     []float64
	limit           *chain.Limit // in the long run
	fromStart       bool         // statistics count from the start
	absorbed        bool         // in the long run all moves end
}

// addLevels adds a state's levels, weighted, to a sum.
func (s *space) addLevels(sum []float64, state int, weight float64) {
	switch {
	case weight == 0 || s.Instant[state]:
	case s.only != nil:
		sum[s.only[state]] += weight
	default:
		floats.AddScaled(sum, weight, s.levelsIn(state))
	}
}

func (s *space) sumLevels(weights []float64) []float64 {
	sum := make([]float64, len(s.levels))
	for state, weight := range weights {
		s.addLevels(sum, state, weight)
	}
	return sum
}

func (s *space) addCounts(sum []float64, state int, exposure float64) {
	first, _ := s.Moves.Span(state)
	_, rates := s.Moves.Row(state)
	for k, rate := range rates {
		if c := s.counter[first+k]; c >= 0 {
			sum[c] += exposure * rate
		}
	}
}

func (s *space) sumCounts(exposures []float64) []float64 {
	sum := make([]float64, len(s.counters))
	for state, exposure := range exposures {
		s.addCounts(sum, state, exposure)
	}
	return sum
}

// timeIn sums over the states in which time passes.
func (s *space) timeIn(exposures []float64) (sum float64) {
	for state, exposure := range exposures {
		if !s.Instant[state] {
			sum += exposure
		}
	}
	return sum
}

func (s *space) isDead(state int) bool {
	from, to := s.Moves.Span(state)
	return from == to
}

// stops reports whether the run may have been stopped, given the distribution at its end.
func (s *space) stops(p []float64) bool {
	for state, stopped := range s.stopped {
		if stopped && p[state] > 0 {
			return true
		}
	}
	return false
}

// solve finds the figures, and tells the outlook all that is the same for chains and nets.
func (s *space) solve(ctx context.Context, o *outlook) (f *figures, err error) {
	if s.index = indexOf(s.levels); o.LongRun {
		f, err = s.longRun(ctx, o)
	} else {
		f, err = s.until(ctx, o)
	}
	if err != nil {
		return nil, err
	}
	f.now = s.sumLevels(f.p)
	if f.shares != nil {
		f.mean = s.sumLevels(f.shares)
	}
	s.averageDerived(o, f.shares)
	o.ofLevels = func(n *ir.Node) (sum float64, ok bool) {
		formula, ok := o.formula(n, s.index, o.certain)
		for state, p := range f.p {
			if ok && p > 0 && !s.Instant[state] {
				sum += p * formula(s.levelsIn(state))
			}
		}
		return sum, ok
	}
	return f, nil
}

func (s *space) until(ctx context.Context, o *outlook) (*figures, error) {
	from, to := 0.0, o.Time-o.Start
	if o.Warmup > o.Start && o.Warmup <= o.Time {
		from = o.Warmup - o.Start
	}
	w, err := s.Between(ctx, from, to)
	if err != nil {
		return nil, err
	}
	f := &figures{p: w.P, fromStart: from == 0}
	if s.stops(w.P) {
		// A run that stops early averages over a random time, and never reaches its warmup.
		if from > 0 {
			return f, nil
		}
		for state, stopped := range s.stopped {
			if stopped {
				w.Time[state] = 0
			}
		}
		o.expected[Clock] = o.Start + s.timeIn(w.Time)
	} else if o.certain[Clock], f.shares = o.Time, w.P; to > from {
		f.shares = floats.ScaleTo(make([]float64, len(w.Time)), 1/(to-from), w.Time)
	}
	f.area, f.count = s.sumLevels(w.Time), s.sumCounts(w.Exposure)
	return f, nil
}

func (s *space) longRun(ctx context.Context, o *outlook) (*figures, error) {
	limit, err := s.LongRun(ctx)
	if err != nil {
		return nil, err
	}
	f := &figures{p: limit.Pace, limit: limit, fromStart: !(o.Warmup > o.Start), pace: s.sumCounts(limit.Pace)}
	f.absorbed = !slices.ContainsFunc(limit.Classes, func(c chain.Class) bool { return !s.isDead(int(c.States[0])) })
	o.expected[Clock] = math.Inf(1)
	if f.absorbed {
		o.Time = o.Start + s.timeIn(limit.Before)
		o.expected[Clock] = o.Time
	}
	if !s.stops(f.p) {
		f.shares, o.fates = f.p, s.fates(o, limit)
	}
	f.area, f.count = s.sumLevels(limit.Before), s.sumCounts(limit.Before)
	forever := slices.Clone(f.p)
	for state, stopped := range s.stopped {
		if stopped {
			forever[state] = 0
		}
	}
	endless(f.area, s.sumLevels(forever), f.fromStart)
	endless(f.count, f.pace, f.fromStart)
	return f, nil
}

// endless makes infinite the totals that go on growing. The others are unknown if a warmup cuts them.
func endless(totals, pace []float64, fromStart bool) {
	for i := range totals {
		if pace[i] > 0 {
			totals[i] = math.Inf(1)
		} else if !fromStart {
			totals[i] = math.NaN()
		}
	}
}

// at returns an entry of a slice that may be nil.
func at(values []float64, i int) float64 {
	if values == nil {
		return math.NaN()
	}
	return values[i]
}
