package chain

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// stepCount is the distribution of the number of steps in a span of time.
type stepCount struct {
	mean          float64
	first         int
	exactly, more []float64 // the chances of first+i steps, and of more than that
	budget        float64   // how many states may be updated in all
}

func (c stepCount) chances(k int) (exactly, more float64) {
	if k < c.first {
		return 0, 1
	}
	return c.exactly[k-c.first], c.more[k-c.first]
}

// stepCount leaves the chances out if they lie beyond the steps that may be taken.
func (e *evolution) stepCount(mean float64) stepCount {
	if mean > 3*mostSteps {
		return stepCount{mean: mean, first: math.MaxInt, budget: math.Inf(1)}
	}
	c := stepCount{mean: mean, first: int(mean), exactly: []float64{1}, budget: math.Inf(1)}
	if !e.discrete {
		// Poisson weights, from the mode outward so that none underflows.
		const cut = 1e-40
		for w := 1.0; c.first > 0 && w > cut; c.first-- {
			w *= float64(c.first) / mean
			c.exactly = append(c.exactly, w)
		}
		slices.Reverse(c.exactly)
		for w := 1.0; w > cut; {
			w *= mean / float64(c.first+len(c.exactly))
			c.exactly = append(c.exactly, w)
		}
		floats.Scale(1/floats.Sum(c.exactly), c.exactly)
	}
	c.more = make([]float64, len(c.exactly))
	for i := len(c.more) - 2; i >= 0; i-- {
		c.more[i] = c.more[i+1] + c.exactly[i+1]
	}
	return c
}

// square advances by squaring the dense matrix of a short span. It only adds
// and multiplies positive numbers, so any number of steps keeps its precision.
func (e *evolution) square(ctx context.Context, start []float64, steps float64) (end, time []float64, err error) {
	n, spans := len(start), steps
	if !e.discrete {
		_, exponent := math.Frexp(max(steps, 0.5))
		spans = math.Ldexp(1, exponent)
	}
	short := e.stepCount(steps / max(spans, 1))
	power, spare := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	for s := range n {
		power.Set(s, s, 1)
		row, _, err := e.walk(ctx, power.RawRowView(s), short, nil)
		if err != nil {
			return nil, nil, err
		}
		power.SetRow(s, row)
	}
	_, block, err := e.walk(ctx, start, short, nil)
	end, time = slices.Clone(start), make([]float64, n)
	for ; spans > 0 && err == nil; spans, err = math.Floor(spans/2), ctx.Err() {
		for s := range n {
			floats.Scale(1/floats.Sum(power.RawRowView(s)), power.RawRowView(s))
		}
		if math.Mod(spans, 2) == 1 {
			end, time = times(end, power), times(time, power)
			floats.Add(time, block)
		}
		if spans > 1 {
			floats.Add(block, times(block, power))
			spare.Mul(power, power)
			power, spare = spare, power
		}
	}
	return end, time, err
}

func times(row []float64, m *mat.Dense) []float64 {
	var product mat.VecDense
	product.MulVec(m.T(), mat.NewVecDense(len(row), row))
	return product.RawVector().Data
}
