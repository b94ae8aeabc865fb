package ode

import (
	"math"

	"example.org/simpack/internal/fmath"
)

// past is the solver's side of the delays.
type past struct {
	fitter
	delays       []*Delay
	lags, values []float64 // scratch
	ends         []float64 // the values at the end of the step
	leave        float64   // the first sample at which a lag had left its stretch between two breaks
	reached      float64   // how far the step was recorded
	stalls       int
}

func newPast(s *Solver) *past {
	n := len(s.system.Delays)
	if n == 0 {
		return nil
	}
	p := &past{fitter: fitter{states: s.system.DelayedStates}, delays: s.system.Delays}
	store := make([]float64, 3*n)
	carve(&store, n, &p.lags, &p.values, &p.ends)
	p.init(n, func(t float64, y, values []float64) {
		s.system.Delayed(t, y, values, p.lags)
		if t < p.leave && s.lagLeaves(t) {
			p.leave = t
		}
	})
	return p
}

// lagLeaves reports whether a lag, as last evaluated for t, has passed a break or is out of range.
func (s *Solver) lagLeaves(t float64) bool {
	leaves := false
	for i, d := range s.past.delays {
		if lag := s.past.lags[i]; d.recording {
			d.varies = d.varies || lag != d.lag
			leaves = leaves || lagged(t, lag) >= d.ahead.time || lagged(t, lag) < d.behind.time || s.badLag(d, t, lag)
		}
	}
	return leaves
}

func (s *Solver) badLag(d *Delay, t, lag float64) bool {
	return !fmath.Finite(lag) || lag < -100*s.options.ATol || d.forgotten(t-lag)
}

func (s *Solver) restartDelays() {
	p := s.past
	clear(p.noise)
	for i, d := range p.delays {
		if p.skip[i] = !d.recording; d.recording {
			d.endAt(s.t)
		}
	}
	s.takeValues(1)
}

// takeValues records the values from Time on, and a break of the given order, or 0 where one jumps.
func (s *Solver) takeValues(order int) {
	p := s.past
	// One delay may read another with no lag.
	for round, changed := 0, true; changed && round <= min(len(p.delays), 16); round++ {
		changed = false
		s.system.Delayed(s.t, s.y, p.start, p.lags)
		for i, d := range p.delays {
			if v := p.start[i]; d.recording {
				changed = changed || v != d.now && (s.t-p.lags[i] >= s.t || d.end == d.origin)
				if d.now = v; d.end == d.origin {
					d.initial = v
				}
			}
		}
	}
	highest := [...]int{RK45: 4, Stiff: 6, RK4: 3, Euler: 1}[s.method]
	for _, d := range p.delays {
		switch {
		case !d.recording:
		case !(math.Abs(d.now-d.before(s.t, s.t)) <= s.tolerance(d.now)):
			d.addBreak(0)
		case order <= highest:
			d.addBreak(order)
		}
	}
}

// beginDelays expects p.lags to hold the lags at the start of the step.
func (s *Solver) beginDelays() *Failure {
	p := s.past
	for i, d := range p.delays {
		switch {
		case !d.recording:
		case s.badLag(d, s.from, p.lags[i]):
			return &Failure{Kind: BadLag, State: -1, Guard: -1, Delay: i}
		case p.stalls > 1000 && d.varies:
			return &Failure{Kind: Chatter, State: -1, Guard: -1, Delay: i}
		default:
			d.enter(s.from, p.lags[i])
		}
	}
	return nil
}

// advanceDelayed is advance for a system with delays. The step ends where a lag reaches a break.
func (s *Solver) advanceDelayed(stop float64) *Failure {
	p := s.past
	arrival := math.Inf(1)
	for _, d := range p.delays {
		if d.recording && !d.varies {
			arrival = min(arrival, d.arrival())
		}
	}
	stop = min(stop, arrival)
	for redone := 0; ; redone++ {
		if failure := s.advanceBy(stop, (*Solver).tryDelayed); failure != nil {
			return failure
		}
		if s.took != s.method {
			s.recordDelays()
		}
		if p.reached < s.t {
			s.cut(p.reached)
		}
		if p.leave > s.t || p.leave == s.t && s.t >= s.limit(arrival) {
			return nil
		}
		t := s.locateLeaving()
		if fraction := (t - s.from) / s.span; redone == 6 || fraction < 1e-7 || fraction > 1-1e-9 {
			s.cut(t)
			return nil
		}
		stop = t
		s.counts.Rejected++
	}
}

func (s *Solver) locateLeaving() float64 {
	p := s.past
	a, b := s.from, p.leave
	for m := a + (b-a)/2; a < m && m < b && b-a > 0x1p-70*s.span; m = a + (b-a)/2 {
		s.system.Delayed(m, s.stateInStep(m), p.values, p.lags)
		if s.lagLeaves(m) {
			b = m
		} else {
			a = m
		}
	}
	return b
}

// tryDelayed is try, and records the step. Where a lag is shorter than the step, the step reads its
// own record, and is repeated until the two agree.
func (s *Solver) tryDelayed(h, end float64) (outcome, float64) {
	p := s.past
	p.rewind(s.from)
	rounds, previous := 10, math.Inf(1)
	if s.method.Fixed() {
		rounds = 40
	}
	for round := range rounds {
		for _, d := range p.delays {
			d.lookedAhead, d.horizon = false, end
		}
		result, next := s.try(h, end)
		if result != accepted && (result == undefined || s.method == Stiff || round > 1 || !p.lookedAhead()) {
			return result, next
		}
		change := s.recordDelays()
		if change <= 1 {
			if round > 5 { // longer steps would cost more rounds than they save
				next = min(next, h)
			}
			return result, next
		}
		if round > 2 && !(change < previous) {
			break
		}
		previous = change
	}
	return inaccurate, h / 2
}

func (p *past) lookedAhead() bool {
	for _, d := range p.delays {
		if d.lookedAhead {
			return true
		}
	}
	return false
}

// recordDelays puts the step into the rings. It returns by how many tolerances the record differs
// from what was read of it beforehand.
func (s *Solver) recordDelays() (change float64) {
	p := s.past
	p.leave = math.Inf(1)
	p.reached = p.fit(s)
	copy(p.ends, p.at[0])
	for i, d := range p.delays {
		if !d.recording {
			continue
		}
		pieces := p.pieces[i]
		for j := 0; d.lookedAhead && j < len(pieces); j++ {
			q := &pieces[j]
			for _, t := range [...]float64{q.from + float64(0.3*(q.to-q.from)), q.from + float64(0.7*(q.to-q.from)), q.to} {
				v := q.at(t)
				if r := 4 * math.Abs(v-d.At(t)) / s.tolerance(max(math.Abs(q.first), math.Abs(q.last))); r > change {
					change = r
				}
			}
		}
		d.ring.dropAfter(s.from)
		for j := range pieces {
			d.ring.push(&pieces[j])
		}
		d.end, d.now = p.reached, p.ends[i]
	}
	return change
}

// rewind drops the record of the step that began at t.
func (p *past) rewind(t float64) {
	for i, d := range p.delays {
		if d.recording && d.end > t {
			d.ring.dropAfter(t)
			d.end, d.now = t, p.start[i]
		}
	}
}

func (p *past) abandon(t float64) {
	p.rewind(t)
	for _, d := range p.delays {
		d.stepping = false
	}
}

// finishDelays ends the records at Time. If a lag has reached a break, it passes the break on.
func (s *Solver) finishDelays() {
	p := s.past
	s.h = min(s.h, panelsPerStep*p.widest)
	if s.t < p.reached || p.leave <= s.t {
		s.system.Delayed(s.t, s.y, p.ends, p.lags)
	}
	copy(p.start, p.ends)
	order := math.MaxInt
	if s.cornered { // a kink may be the foot of a pulse, which those who read the record must not step over
		order = 1
	}
	for i, d := range p.delays {
		if !d.recording {
			continue
		}
		d.ring.dropAfter(s.t)
		d.end, d.now, d.stepping = s.t, p.ends[i], false
		if then := lagged(s.t, p.lags[i]); then >= d.ahead.time {
			order = min(order, d.ahead.order)
			for _, passed := range d.breaks[d.firstAfter(d.ahead.time):d.firstAfter(then)] {
				order = min(order, passed.order)
			}
		} else if then < d.behind.time {
			order = min(order, d.behind.order)
		}
	}
	if order == math.MaxInt {
		p.stalls = 0
		return
	}
	if p.stalls++; !s.tiny(s.t - s.from) {
		p.stalls = 0
	}
	s.takeValues(order + 1)
	s.fresh, s.cornered = true, true
	if order > 0 {
		return
	}
	if s.meter != nil {
		s.system.Gauge(s.t, s.y, s.meter.start)
	}
	if s.system.Guards > 0 {
		s.crossAtJump()
	}
}
