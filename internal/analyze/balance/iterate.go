package balance

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// goal is the relative change in a cycle at which iteration stops.
	goal = 2e-14
	// memory is the number of cycles in a round, all of which are combined.
	memory = 20
	// patience is how many rounds may pass without halving the imbalance.
	patience = 12
)

// iterate runs rounds of multilevel cycles, regrouping the states before each,
// and returns the best solution that it finds, good enough or not.
func iterate(ctx context.Context, out, in *Matrix) (Solution, error) {
	top := newLevel(in, slices.Repeat([]float64{1 / float64(in.Len())}, in.Len()))
	for range 5 {
		for i := range top.x {
			top.relax(i)
		}
		for i := range slices.Backward(top.x) {
			top.relax(i)
		}
		normalize(top.x)
	}
	best := Solution{Imbalance: math.Inf(1)}
	for cycles, idle := 4, 0; idle < patience; cycles = min(2*cycles, memory) {
		top.coarsen()
		change, err := top.round(ctx, cycles)
		if err != nil {
			return Solution{}, err
		}
		s := Solution{P: slices.Clone(top.x), Imbalance: imbalance(out, top.x)}
		if idle++; s.Imbalance < best.Imbalance/2 {
			idle = 0
		}
		if s.Imbalance < best.Imbalance {
			best = s
		}
		if best.Imbalance <= Tolerance/100 || best.Imbalance <= Tolerance && (idle > 0 || change <= goal) {
			break
		}
	}
	for i, p := range best.P {
		if p < negligible {
			best.P[i] = 0
		}
	}
	return best, nil
}

// round runs cycles with Anderson's acceleration, applied to the logarithms
// of the weights so that they stay positive and small ones count as much as
// large. It returns the largest relative change in the last cycle.
func (l *level) round(ctx context.Context, cycles int) (float64, error) {
	base := slices.Clone(l.x)
	y, image, step := make([]float64, len(base)), make([]float64, len(base)), make([]float64, len(base))
	var history anderson
	for cycle := 1; ; cycle++ {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		l.cycle()
		normalize(l.x)
		change := 0.0
		for i, x := range l.x {
			image[i], step[i] = math.Log(x/base[i]), 0
			if x > negligible {
				step[i] = image[i] - y[i]
				change = max(change, math.Abs(step[i]))
			}
		}
		if cycle == cycles || !(change > goal) {
			return change, nil
		}
		history.extrapolate(y, image, step)
		for i := range y {
			// Far from the solution the cycle is far from linear.
			y[i] = min(max(y[i], image[i]-1), image[i]+1)
			l.x[i] = base[i] * math.Exp(y[i])
		}
	}
}

// anderson keeps the differences between successive steps, orthonormalized,
// and the same combinations of the differences between successive images.
type anderson struct {
	steps, images       [][]float64
	lastStep, lastImage []float64
}

// extrapolate sets y to the combination of the images so far whose step is least.
func (a *anderson) extrapolate(y, image, step []float64) {
	if a.lastStep != nil {
		floats.Sub(a.lastStep, step)
		floats.Sub(a.lastImage, image)
		a.add(a.lastStep, a.lastImage)
	}
	a.lastStep, a.lastImage = slices.Clone(step), slices.Clone(image)
	copy(y, image)
	for k, direction := range a.steps {
		floats.AddScaled(y, -floats.Dot(direction, step), a.images[k])
	}
}

func (a *anderson) add(step, image []float64) {
	before := math.Sqrt(floats.Dot(step, step))
	for k, direction := range a.steps {
		overlap := floats.Dot(direction, step)
		floats.AddScaled(step, -overlap, direction)
		floats.AddScaled(image, -overlap, a.images[k])
	}
	if length := math.Sqrt(floats.Dot(step, step)); length > 1e-7*before {
		floats.Scale(1/length, step)
		floats.Scale(1/length, image)
		a.steps, a.images = append(a.steps, step), append(a.images, image)
	}
}
