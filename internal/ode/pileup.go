package ode

import (
	"math"
	"slices"
)

// record is the history of one guard's crossings.
type record struct {
	seen      bool
	last      float64 // the time of the latest
	value     float64 // of the guard there
	tight     int     // crossings in a row whose spacing is lost in rounding
	faint     int     // crossings in a row between which the guard moved less than the tolerance
	gap       float64 // the latest spacing that was not tight
	ratio     float64 // of that spacing to the one before
	shrinking int     // how many more such spacings have shrunk than grown, of late
}

const (
	mostTight = 24
	mostFaint = 10000
)

// checkProgress is called after each step, and fails if its crossings show that time cannot go on.
func (s *Solver) checkProgress() *Failure {
	w := &s.watch
	if len(w.crossed) == 0 {
		return nil
	}
	w.rebounds, w.jumped, w.earlier = w.rebounds[:0], false, w.earlier[:0]
	for _, i := range w.crossed {
		b, g := w.bounds[i], w.gb[i]
		edge := b.edge(g)
		w.rebounds = append(w.rebounds, rebound{guard: i, edge: edge, depth: math.Abs(g - edge), up: g > b.High, strict: !b.excludes(edge) && edge == 0})
		r := &w.records[i]
		w.earlier = append(w.earlier, *r)
		if r.value = g; s.noteCrossing(r) {
			return s.guardFailure(Zeno, i)
		}
		if r.tight < mostTight && r.faint < mostFaint {
			continue
		}
		if r.shrinking >= 3 && r.tight >= mostTight && r.gap < 1e-3*(s.t-s.start) {
			return s.guardFailure(Zeno, i)
		}
		return s.guardFailure(Chatter, i)
	}
	return nil
}

// Trembles reports whether a guard's crossings have been within rounding of each other for a while,
// and g is still its value at the last of them.
func (s *Solver) Trembles(guard int, g float64) bool {
	r := &s.watch.records[guard]
	return r.tight >= mostTight/3 && g == r.value
}

// noteCrossing reports whether the spacing has shrunk by a steady ratio, so far that the next would
// be lost in rounding. From there on, crossings could be missed and the solution go on wrongly.
func (s *Solver) noteCrossing(r *record) (piledUp bool) {
	w := &s.watch
	gap, seen := s.t-r.last, r.seen
	r.last, r.seen = s.t, true
	if !seen {
		return false
	}
	// The time that it takes for the clock, or for the guard, to change at all.
	tick := max(ulp(s.t), 0x1p-70*s.span)
	if w.jump > 2*tick*w.slope && w.jump < 1e-9*s.scale() && w.slope > 0 {
		tick = w.jump / w.slope
	}
	brief := gap <= 1e-4*max(s.t-s.start, s.span)
	if r.faint++; !brief || gap*w.slope > s.options.ATol || gap > s.span/4 {
		r.faint = 0
	}
	if brief && gap <= 1024*tick {
		r.tight++
		return false
	}
	r.tight = 0
	if gap < r.gap {
		r.shrinking = min(r.shrinking+1, 8)
	} else {
		r.shrinking = max(r.shrinking-1, 0)
	}
	ratio := gap / r.gap
	steady := ratio < 1 && r.ratio < 1 && ratio < 4*r.ratio && r.ratio < 4*ratio
	r.gap, r.ratio = gap, ratio
	return steady && brief && gap*ratio <= 1024*tick && gap < 1e-6*(s.t-s.start)
}

// rebound is a crossing at which an event may send the guard back to where it came from.
type rebound struct {
	guard       int
	edge, depth float64 // the edge that was crossed, and by how much
	up          bool
	strict      bool    // the edge itself was inside
	halted      bool    // the event took away its speed
	time        float64 // of that event
}

// noteJump is called by Restart, while Time and State are still those of the last step.
func (s *Solver) noteJump(t float64, y []float64) {
	w := &s.watch
	if t < s.t && len(w.earlier) == len(w.crossed) { // these crossings never happen, and may be found again
		for j, i := range w.crossed {
			w.records[i] = w.earlier[j]
		}
	}
	if t != s.t || s.from < t && len(w.crossed) == 0 {
		w.rebounds = w.rebounds[:0]
	} else if len(w.rebounds) > 0 && !slices.Equal(y, s.y) {
		w.jumped, w.before = true, append(w.before[:0], s.y...)
	}
}

// lostRebound returns a guard that an event stopped dead, or turned back so weakly that it never made
// up the rounding error by which it had crossed, and that is now sinking away: a ball about to fall
// through its floor. Otherwise it returns -1.
func (s *Solver) lostRebound() int {
	w := &s.watch
	pending := w.rebounds
	w.rebounds = w.rebounds[:0]
	if !w.jumped {
		return -1
	}
	for _, r := range pending {
		i, outward, near := r.guard, -1.0, w.bounds[r.guard].High
		if r.up {
			outward, near = 1, w.bounds[i].Low
		}
		if math.Abs(near-r.edge) > ulp(r.edge) || math.Abs(w.g0[i]-r.edge) > 2*r.depth || slices.Contains(w.crossed, i) {
			continue
		}
		sunk := outward * (w.g1[i] - w.g0[i])
		if sunk < 0 && math.Abs(w.g1[i]-r.edge) > 2*r.depth {
			continue
		}
		speed := outward * s.trend(i, s.y0)
		if s.restarted && outward*s.trend(i, w.before) != speed && (speed <= 0 || s.fromRest(speed, sunk)) {
			r.halted, r.time = true, s.from
		}
		switch {
		case sunk <= 0:
			w.rebounds = append(w.rebounds, r)
		case speed < 0, r.halted && s.from-r.time <= 1e-4*(s.from-s.start):
			return i
		case speed == 0 && r.strict: // on the edge of a strict comparison, it would in exact arithmetic cross again at once
			return i
		}
	}
	return -1
}

// fromRest reports whether a guard that sank so far in the step had, within the tolerance, no speed to begin with.
func (s *Solver) fromRest(speed, sunk float64) bool {
	coasted := speed * (s.t - s.from)
	return coasted < sunk/16 && coasted*coasted <= 4*sunk*s.options.ATol
}

// trend is the slope that a guard would have at the start of the step, if the state were y.
func (s *Solver) trend(guard int, y []float64) float64 {
	w := &s.watch
	w.drift = append(w.drift[:0], y...)
	slope := w.drift
	s.derive(s.from, y, slope)
	along := func(dt float64) float64 {
		for i, v := range y {
			s.work[i] = v + float64(dt*slope[i])
		}
		s.system.Guard(s.from+dt, s.work, w.gm)
		return w.gm[guard]
	}
	for _, reach := range [...]float64{1e-3, 1, 1e3} {
		if rise := along(float64(reach*s.span)) - along(float64(-reach*s.span)); rise != 0 {
			return rise / (2 * reach * s.span)
		}
	}
	return 0
}
