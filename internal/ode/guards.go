package ode

import "math"

// watch is the state of the search for crossings.
type watch struct {
	bounds  []Bound // those in force: the caller's, with kinks turned and rounding allowed for
	crossed []int

	g0, g1 []float64        // at the ends of the step
	ga, gb []float64        // at the probes, and at the ends of a bracket
	gm     []float64        // at a trial time
	at     [nodes][]float64 // at the nodes of a panel
	noise  []float64        // the rounding error that each guard has been seen to have

	panel  float64 // the width to try first
	calm   bool    // the last step passed the screen, so the screen can be trusted with this one
	loose  bool    // bounds differ from the caller's for this step only
	doubts int     // steps redone for doubtful crossings, since the last sure one
	stalls int     // kinks in a row with next to no time between them

	slope, jump float64 // of the guard last located: its rate of change, and its change over the final bracket
	records     []record
	earlier     []record // of the guards in crossed, as they were before
	rebounds    []rebound
	jumped      bool      // the state was changed at the last crossing
	before      []float64 // what it was
	drift       []float64 // scratch for trend
}

func (w *watch) init(n int) {
	if n == 0 {
		return
	}
	store := make([]float64, (6+nodes)*n)
	carve(&store, n, &w.g0, &w.g1, &w.ga, &w.gb, &w.gm, &w.noise)
	for i := range w.at {
		carve(&store, n, &w.at[i])
	}
	w.bounds, w.records, w.panel = make([]Bound, n), make([]record, n), math.Inf(1)
}

func (w *watch) restart() {
	w.crossed = w.crossed[:0]
	w.calm = false
	clear(w.noise)
}

// beginGuards sets the guards' values and bounds for the start of a step.
func (s *Solver) beginGuards() {
	w := &s.watch
	if s.fresh {
		s.system.Guard(s.from, s.y0, w.g0)
	} else {
		w.g0, w.g1 = w.g1, w.g0
	}
	if !s.fresh && !w.loose {
		return
	}
	w.loose = false
	for i, b := range s.Bounds {
		g := w.g0[i]
		switch {
		case b.Kink && w.stalls >= 4: // rounding noise about zero must not stop the clock
			b.Low, b.High, w.loose = math.Inf(-1), math.Inf(1), true
		case b.Kink && g < 0:
			b.Low, b.High = math.Inf(-1), 0
		case b.Kink:
			b.Low, b.High = 0, math.Inf(1)
		case b.excludes(g) && max(b.Low-g, g-b.High) <= 0x1p-40*s.scale():
			// Outside by a rounding error: it crosses only if it goes farther.
			b.Low, b.High, w.loose = min(b.Low, g), max(b.High, g), true
		}
		w.bounds[i] = b
	}
	if w.stalls >= 4 {
		w.stalls = 0
	}
}

// spareRestingKinks lets a guard that rests on its kink, within the tolerance, wander across it.
func (s *Solver) spareRestingKinks() {
	w, widest, shaken := &s.watch, 0.0, false
	for i := range w.bounds {
		b := &w.bounds[i]
		if !b.Kink {
			continue
		}
		if widest == 0 {
			widest = 10 * s.tolerance(largest(s.y0))
		}
		far := max(math.Abs(w.g0[i]), math.Abs(w.g1[i]))
		if !(far <= widest) || far == 0 {
			continue
		}
		if !shaken {
			s.shakeGuards(w.gm)
			shaken = true
		}
		// A large state that the guard does not read is no reason to spare it.
		if band := min(widest, 100*math.Abs(w.gm[i]-w.g0[i])); far <= band {
			b.Low, b.High, w.loose = min(b.Low, -band), max(b.High, band), true
		}
	}
}

// shakeGuards evaluates the guards at the start of the step, with each state off by about its
// tolerance, and no two alike.
func (s *Solver) shakeGuards(g []float64) {
	for i, y := range s.y0 {
		_, share := math.Modf(0.618034 * float64(i))
		s.work[i] = y + float64((0.5+share)*s.tolerance(y))
	}
	s.system.Guard(s.from, s.work, g)
}

// scale is the size of the numbers that guards and gauges are likely to be made from.
func (s *Solver) scale() float64 { return max(1, largest(s.y0), math.Abs(s.from)) }

func (w *watch) anyOutside(g []float64) bool {
	for i, b := range w.bounds {
		if b.excludes(g[i]) {
			return true
		}
	}
	return false
}

func (s *Solver) outsideAtEnd() bool {
	s.system.Guard(s.t, s.y, s.watch.g1)
	return s.watch.anyOutside(s.watch.g1)
}

func (s *Solver) guardsAt(t float64, g []float64) {
	s.system.Guard(t, s.stateInStep(t), g)
}

// stateInStep returns the state at t in a slice that is valid until the next call.
func (s *Solver) stateInStep(t float64) []float64 {
	switch {
	case t >= s.t:
		return s.y
	case t <= s.from:
		return s.y0
	}
	s.interpolate(t, s.work)
	return s.work
}

// search looks for the first crossing in the step, cuts the step there, and returns Time. But if the
// stages looked past a kink or the crossing is doubtful, and mayRedo is set, it returns the earlier
// time to redo the step to.
func (s *Solver) search(mayRedo bool) float64 {
	w := &s.watch
	s.system.Guard(s.t, s.y, w.g1)
	screened := !s.restarted && s.screen() // another event is often too near for it to be worth trying
	if screened && w.calm {
		return s.t
	}
	s.plain = -1
	s.spareRestingKinks()
	t, found, panels := s.scan()
	w.calm = screened && panels == 1 && !found
	if !found {
		if t < s.t {
			s.cut(t)
		}
		return s.t
	}
	fraction := (t - s.from) / s.span
	if mayRedo && s.took != Euler && !w.kinkOutside(w.gb) && s.span > 64*Resolution*math.Abs(s.from) {
		// The crossing may be the work of a later kink, which bends the whole of the dense output.
		if short := s.from + float64(0.99*w.shareBeforeKink()*s.span); short > t && short < s.t {
			return short
		}
	}
	if mayRedo && fraction < 1-1e-6 && s.took != Euler {
		if (w.kinkOutside(w.gb) || w.kinkOutside(w.g1)) && (fraction > 1e-6 && !w.withinRounding(largest(s.y0)) || s.leftAndReturned(t)) {
			return t
		}
		if fraction > 1e-6 && !s.method.Fixed() && s.doubtful() {
			s.h = min(s.h, 2*(t-s.from))
			return t
		}
	}
	s.cut(t)
	s.cornered = w.kinkOutside(w.gb)
	w.listCrossed()
	if w.stalls++; len(w.crossed) > 0 || fraction > 1e-3 && !s.tiny(t-s.from) {
		w.stalls = 0
	}
	return t
}

// doubtful reports whether the guards that crossed were within the tolerance of their bounds at both
// ends of the step. A decay that far gone allows steps so long that their dense output swings through
// its limit, which a shorter step does not.
func (s *Solver) doubtful() bool {
	w, band := &s.watch, 100*s.tolerance(largest(s.y0))
	for i, b := range w.bounds {
		if !b.excludes(w.gb[i]) {
			continue
		}
		if edge := b.edge(w.gb[i]); !(math.Abs(w.g0[i]-edge) <= band && math.Abs(w.g1[i]-edge) <= band) {
			w.doubts = 0
			return false
		}
	}
	w.doubts++ // a state that has come to rest at its bound must not keep the steps short for good
	return s.system.N > 0 && w.doubts < 2000
}

// tiny reports whether a stretch of time is next to nothing beside the steps of the method.
func (s *Solver) tiny(length float64) bool {
	return length < 1e-6*max(s.h, s.options.Step)
}

// withinRounding reports whether the guard that was located began only a few rounding units from its
// edge, for states of this size. A step redone to there would change nothing.
func (w *watch) withinRounding(size float64) bool {
	guard, edge := w.earliest()
	return math.Abs(w.g0[guard]-edge) <= 8*w.jump && w.jump <= 0x1p-48*size
}

// leftAndReturned reports whether the kink located at t was well clear of its edge on the way, though it
// may have begun on it. Then a whole pulse lies between, however small a part of the step that is.
func (s *Solver) leftAndReturned(t float64) bool {
	w := &s.watch
	guard, edge := w.earliest()
	s.guardsAt(s.from+(t-s.from)/2, w.gm)
	return w.bounds[guard].Kink && math.Abs(w.gm[guard]-edge) > 1024*(math.Abs(w.g0[guard]-edge)+w.jump)
}

// shareBeforeKink estimates the fraction of the step that lies before any kink that is passed at its end.
func (w *watch) shareBeforeKink() float64 {
	share := math.Inf(1)
	for i, b := range w.bounds {
		if b.Kink && b.excludes(w.g1[i]) {
			share = min(share, (b.edge(w.g1[i])-w.g0[i])/(w.g1[i]-w.g0[i]))
		}
	}
	return share
}

func (w *watch) kinkOutside(g []float64) bool {
	for i, b := range w.bounds {
		if b.Kink && b.excludes(g[i]) {
			return true
		}
	}
	return false
}

// screen is the cheap test that no guard comes near its bound, as an Accelerator makes it.
func (s *Solver) screen() bool {
	w := &s.watch
	if s.took == Stiff || s.slack || w.loose || s.fresh {
		return false
	}
	for i, b := range w.bounds { // without the bends first, which may spare two evaluations
		rise := math.Abs(w.g1[i] - w.g0[i])
		if w.g1[i]-rise < b.Low || w.g1[i]+rise > b.High {
			return false
		}
	}
	ca, cb, h := 0.5, 0.5, s.size
	if s.took == RK45 {
		ca, cb = c2, c3
	}
	s.system.Guard(s.from+float64(ca*h), s.ya, w.ga)
	s.system.Guard(s.from+float64(cb*h), s.yb, w.gb)
	for i, b := range w.bounds {
		if !b.Clear(w.g0[i], w.ga[i], w.gb[i], w.g1[i], ca, cb) {
			return false
		}
	}
	return true
}

// crossAtJump reports the guards that are outside after a jump in a delayed value at Time.
func (s *Solver) crossAtJump() {
	w := &s.watch
	s.system.Guard(s.t, s.y, w.gb)
	w.slope, w.jump, w.calm = math.Inf(1), 0, false
	w.listCrossed()
}

func (w *watch) listCrossed() {
	w.crossed = w.crossed[:0]
	for i, b := range w.bounds {
		if !b.Kink && b.excludes(w.gb[i]) {
			w.crossed = append(w.crossed, i)
		}
	}
}
