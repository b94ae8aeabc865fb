package hybrid

import (
	"errors"
	"math"
	"slices"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/internal/ode"
)

// atBrink reports whether this is the run's last instant, and the island is yet to look past it.
func (is *Island) atBrink() bool {
	s := is.space.sim
	return s.Now() == s.Until && s.Drain == nil && is.moving && len(is.Switches) > 0 && !is.lookedPast
}

// lookPastEnd takes a crossing that rounding alone has put after Until. Like t > until, a
// comparison that needs its value to be passed, and not just reached, stays as it is.
func (is *Island) lookPastEnd() {
	is.lookedPast = true
	is.Sync()
	s, now := is.space.sim, is.space.sim.Now()
	from := slices.Clone(is.stateAt(now))
	slope, y, guards := make([]float64, len(from)), make([]float64, len(from)), make([]float64, is.System.Guards)
	is.System.Derive(now, from, slope)
	for gap := rounding(now) / 4; gap > 0 && bridge.Open(s).Snap(now+gap) == now; gap *= 2 {
		for i := range y {
			y[i] = from[i] + float64(gap*slope[i])
		}
		is.System.Guard(now+gap, y, guards)
		for i := range is.Switches {
			if is.Switches[i].holds.reachedEdge(guards[i]) {
				for j, v := range is.States {
					bridge.Open(s).Glide(v, y[j])
				}
				is.beyond = gap
				is.Touch()
				return
			}
		}
	}
}

// reachedEdge reports whether g has got to an end of the span that is itself outside.
func (s span) reachedEdge(g float64) bool {
	return s.lowOpen && g <= s.low || s.highOpen && g >= s.high
}

// skipBoundary restarts a moment later if the slope is NaN at the very time that t > 0 turned
// true, as that of if(t > 0, sin(t)/t, 1) is. It reports whether it did.
func (is *Island) skipBoundary() bool {
	now := is.space.sim.Now()
	var f *ode.Failure
	if !errors.As(is.failure, &f) || f.Kind != ode.NotFinite || f.Time != now || is.space.ahead <= now {
		return false
	}
	y, slope := slices.Clone(is.solver.State()), make([]float64, len(is.y))
	if is.System.Derive(now, y, slope); !slices.ContainsFunc(slope, math.IsNaN) {
		return false
	}
	const moment = 1e-50 // whose powers are neither 0 nor infinite
	is.solver.Restart(max(is.space.ahead, now+moment), y)
	return true
}
