package chain

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/simpack/internal/analyze/balance"
)

const (
	// Work is counted in multiply-adds. Below cheapWork no short cut is sought; past mostWork it is refused.
	cheapWork = 2e8
	mostWork  = 2e10
	// mostSteps bounds the rounding errors that pile up step by step.
	mostSteps = 1e6
	// Settled is the total difference from the limit at which a distribution is taken to have reached it.
	Settled = 1e-11
)

// evolution moves a distribution through time in steps: the chain's own
// ticks, or a Poisson number of equal steps (uniformization).
type evolution struct {
	rates *balance.Matrix
	into  *balance.Matrix // the probabilities of one step, by destination
	// From states s and later, a step leads no lower than lowest[s]; from those before s, only below beyond[s].
	lowest, beyond []int
	step           float64
	discrete       bool
}

func newEvolution(rates *balance.Matrix, tick float64) *evolution {
	e := &evolution{rates: rates, step: tick, discrete: tick > 0}
	if !e.discrete {
		fastest := 0.0
		for s := range rates.Len() {
			fastest = max(fastest, leaving(rates, s))
		}
		// The margin gives each state a chance of staying, so that the steps are not periodic.
		if e.step = 1 / (1.05 * fastest); fastest == 0 {
			e.step = 1
		}
	}
	p := &balance.Matrix{}
	for s := range rates.Len() {
		to, rate := rates.Row(s)
		for k, j := range to {
			if e.discrete || int(j) != s {
				p.Add(int(j), rate[k]*e.step)
			}
		}
		if !e.discrete || len(to) == 0 {
			p.Add(s, 1-leaving(rates, s)*e.step)
		}
		p.EndRow()
	}
	e.into = p.Transposed()
	e.findReach(p)
	return e
}

func (e *evolution) findReach(p *balance.Matrix) {
	n := p.Len()
	e.lowest, e.beyond = make([]int, n+1), make([]int, n+1)
	e.lowest[n] = n
	for s := range n {
		up, _ := p.Row(s)
		down, _ := p.Row(n - 1 - s)
		e.beyond[s+1], e.lowest[n-1-s] = max(e.beyond[s], int(slices.Max(up))+1), min(e.lowest[n-s], int(slices.Min(down)))
	}
}

func (e *evolution) between(ctx context.Context, initial []float64, from, to float64) (*Window, error) {
	if e.discrete {
		return e.ticksBetween(ctx, initial, snap(from/e.step), snap(to/e.step))
	}
	p, _, err := e.advance(ctx, initial, from/e.step)
	if err != nil {
		return nil, err
	}
	p, time, err := e.advance(ctx, p, (to-from)/e.step)
	return &Window{P: p, Time: time, Exposure: time}, err
}

// ticksBetween takes its times in ticks.
func (e *evolution) ticksBetween(ctx context.Context, initial []float64, from, to float64) (*Window, error) {
	// The first move that counts is the one that ends this tick.
	first, last := max(math.Ceil(from)-1, 0), math.Floor(to)
	before, _, err := e.advance(ctx, initial, first)
	if err != nil {
		return nil, err
	}
	p, exposure, err := e.advance(ctx, before, last-first)
	if err != nil {
		return nil, err
	}
	time := slices.Clone(exposure)
	for s := range time {
		time[s] = max(0, time[s]+e.step*((to-last)*p[s]-(from-first)*before[s]))
	}
	return &Window{P: p, Time: time, Exposure: exposure}, nil
}

// snap rounds a number of ticks that is whole but for rounding.
func snap(ticks float64) float64 {
	if whole := math.Round(ticks); math.Abs(ticks-whole) <= 1e-15*whole {
		return whole
	}
	return ticks
}

// advance returns the distribution after some steps, and the time spent in each state on the way.
func (e *evolution) advance(ctx context.Context, p []float64, steps float64) (end, time []float64, err error) {
	if math.IsInf(steps, 0) {
		return nil, nil, fmt.Errorf("that time is too far off: leave it out for the long run")
	}
	n := float64(len(p))
	perStep := float64(e.into.Entries()) + 3*n
	stepping, squaring := steps*perStep, n*n*n*math.Log2(steps+2)/2
	if (squaring < stepping || steps > mostSteps) && squaring < 10*cheapWork {
		return e.square(ctx, p, steps)
	}
	var limit []float64
	if stepping > cheapWork {
		// Without a limit there is no short cut, but the steps may still be affordable.
		if l, err := longRun(ctx, e.rates, p); err == nil {
			limit = l.Pace
		}
	}
	count := e.stepCount(steps)
	count.budget = min(mostWork, max(squaring, cheapWork)) * n / perStep
	end, time, err = e.walk(ctx, p, count, limit)
	switch {
	case end != nil || err != nil:
		return end, time, err
	case squaring < 5*mostWork:
		return e.square(ctx, p, steps)
	}
	return nil, nil, fmt.Errorf("that time is %.3g steps off for these %d states, which is too much work, and they do not settle sooner; ask for an earlier time, or the long run",
		steps, len(p))
}

// A band is a distribution that is 0 outside a range of states. Markings are numbered by their
// distance from the first, so the band of a large chain is often narrow.
type band struct {
	p         []float64
	low, high int
}

func (b *band) values() []float64 { return b.p[b.low:b.high] }

func (b *band) addTo(sum []float64, weight float64) {
	if weight > 0 {
		floats.AddScaled(sum[b.low:b.high], weight, b.values())
	}
}

// walk takes steps one by one. It returns nil if the budget runs out before the end or the limit is reached.
func (e *evolution) walk(ctx context.Context, start []float64, count stepCount, limit []float64) (end, time []float64, err error) {
	n := len(start)
	now, next := &band{slices.Clone(start), 0, n}, &band{p: make([]float64, n)}
	end, time = make([]float64, n), make([]float64, n)
	left := count.mean
	for k := 0; k <= 2*mostSteps && count.budget > 0; k++ {
		exactly, more := count.chances(k)
		if k%64 == 63 {
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
			floats.Scale(1/floats.Sum(now.values()), now.values())
			// The distance to the limit never grows again.
			if limit != nil && floats.Distance(now.p, limit, 1) < Settled {
				floats.AddScaled(end, exactly+more, limit)
				floats.AddScaled(time, max(left, 0)*e.step, limit)
				return end, time, nil
			}
		}
		if now.addTo(end, exactly); more == 0 {
			return end, time, nil
		}
		now.addTo(time, more*e.step)
		e.stepOnce(next, now)
		now, next = next, now
		left, count.budget = left-more, count.budget-float64(now.high-now.low)
	}
	return nil, nil, nil
}

func (e *evolution) stepOnce(next, now *band) {
	// All that is dropped in a million steps of a million states is far below any rounding error.
	const nothing = 1e-60
	clear(next.values())
	next.low, next.high = len(next.p), 0
	for s := e.lowest[now.low]; s < e.beyond[now.high]; s++ {
		from, chance := e.into.Row(s)
		sum := 0.0
		for k, j := range from {
			sum += now.p[j] * chance[k]
		}
		if sum > nothing {
			next.p[s], next.low, next.high = sum, min(next.low, s), s+1
		}
	}
}
