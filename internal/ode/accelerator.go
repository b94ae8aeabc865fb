package ode

import "math"

// Accelerator takes many plain steps at once, with the same bits as the solver would get.
//
// Advance repeats the following until it has accepted Most steps. To hand back is to return with
// the Batch as it was before the attempt; the solver then makes that attempt itself.
//
//  1. For a fixed method, end = Origin + (Index+1)*H and h = H. For RK45, hand back unless
//     H > Resolution*|T|; end = T + H and h = end - T. Hand back unless end < Limit.
//  2. Compute the stages as Tableau says. Hand back unless the new state and its slope are finite.
//  3. For RK45, compute the squared error E: the sum of r*r from the first state to the last,
//     times Weight, with r = (h*sum) / (ATol + (0.5*RTol)*(|y| + |new y|)), where sum adds the terms
//     Error[j]*k[j] that are not 0, from left to right. Hand back unless E is finite. If E > 1, set
//     H = h*Shrink(E), count a rejection, and start again.
//  4. If the system has guards: hand back if E < Slack, and unless each guard, evaluated at the
//     two probes and at the end, is Clear.
//  5. Accept: set T, Y, Slope and G to those of the end. Add 1 to Index, or set H = h*Grow(E).
//
// With gauges or delays, a step is plain if they are plain states, or else if one panel fits them
// to the tolerance. It must also need no search for an extreme, read only what was recorded before
// it, and take no lag past a break.
//
// The solver tests for stiffness in steps of its own, between batches.
type Accelerator interface {
	Advance(b *Batch)
}

// Batch is what an Accelerator reads and updates.
type Batch struct {
	Method             Method // RK45, RK4 or Euler
	Origin, Limit      float64
	RTol, ATol, Weight float64
	Bounds             []Bound
	Most               int

	T, H, Index        float64
	Y, Slope, G        []float64 // the state, its derivative and the guards at T
	Accepted, Rejected int       // 0 on entry

	GaugeFit, DelayFit Fit
	Sums               []Sums    // of each gauge
	Windows            []Window  // of each delay
	Lags               []float64 // at T
}

// Resolution is the shortest step that counts as progress, as a fraction of the time.
const Resolution = 0x1p-48

// Slack is the squared error below which the state no longer holds the step back, so that nothing
// suggests that the guards are smooth on that scale.
const Slack = 1.0 / 256

// Grow returns the factor from an accepted step to the next, given its squared error. Near the
// target of 0.3 it is a rational approximation of (e/0.3)^(-1/10), which is much quicker than a power.
func Grow(e float64) float64 {
	if e >= Slack {
		return (3.3 + float64(9*e)) / (2.7 + float64(11*e))
	}
	return min(5, 0.62/math.Sqrt(math.Sqrt(math.Sqrt(e))))
}

// Shrink returns the factor from a rejected step to the next attempt, given its squared error.
func Shrink(e float64) float64 {
	return max(0.2, 0.85/math.Sqrt(math.Sqrt(math.Sqrt(e))))
}

// Clear reports whether a guard is so far inside its bound, for how much it moves and bends in a
// step, that the step need not be searched. The guard is g0 and g1 at the ends, and ga and gb at
// the fractions ca and cb of the step. A guard that is off is clear; otherwise NaN is not.
func (b Bound) Clear(g0, ga, gb, g1, ca, cb float64) bool {
	rise := g1 - g0
	bend := math.Abs((ga-g0)-float64(ca*rise)) + math.Abs((gb-g0)-float64(cb*rise))
	pad := math.Abs(rise) + float64(16*bend)
	return g1-pad >= b.Low && g1+pad <= b.High || b.isOff()
}
