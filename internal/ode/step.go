package ode

import (
	"math"

	"example.org/simpack/internal/fmath"
)

// endOfTime is where a solver with no stop gives up: nothing has happened, and nothing will.
const endOfTime = 1e300

func (s *Solver) step(stop float64) *Failure {
	if failure := s.begin(); failure != nil {
		return s.stay(failure)
	}
	if n := s.counts.Accepted; n%slidingInterval == 0 && n > 0 && !s.method.Fixed() {
		if state := s.sliding(); state >= 0 {
			return s.stay(s.stateFailure(Chatter, state))
		}
		if state := s.hovering(stop); state >= 0 {
			return s.stay(s.stateFailure(StepTooSmall, state))
		}
	}
	if s.from >= endOfTime {
		copy(s.y, s.y0)
		s.t, s.took, s.span, s.denseReady, s.fresh = stop, Euler, math.Inf(1), false, true
		return nil
	}
	stop = min(stop, endOfTime)
	if s.cornered && s.system.Forced && !s.method.Fixed() {
		s.probe(stop)
	}
	s.cornered = false
	for redone := 0; ; redone++ {
		if failure := s.advance(stop); failure != nil {
			return s.stay(failure)
		}
		if s.system.Guards == 0 {
			break
		}
		corner := s.search(redone < 6)
		if corner == s.t {
			break
		}
		stop = corner
		s.counts.Rejected++
	}
	if len(s.watch.rebounds) > 0 {
		if guard := s.lostRebound(); guard >= 0 {
			return s.stay(s.guardFailure(Zeno, guard))
		}
	}
	s.counts.Accepted++
	s.plain++
	s.restarted = false
	return s.finish()
}

// begin makes the end of the last step the start of the next.
func (s *Solver) begin() *Failure {
	s.Commit(s.t)
	s.from = s.t
	s.y0, s.y = s.y, s.y0
	s.watch.crossed = s.watch.crossed[:0]
	if s.past != nil {
		if failure := s.beginDelays(); failure != nil {
			return failure
		}
	}
	if s.options.Method == Auto {
		s.changeMethod()
	}
	if s.system.Guards > 0 {
		s.beginGuards()
	}
	if !s.fresh {
		s.k[0], s.k[6] = s.k[6], s.k[0]
		return nil
	}
	s.fresh = false
	s.derive(s.from, s.y0, s.k[0])
	if i := notFinite(s.y0); i >= 0 {
		return s.stateFailure(NotFinite, i)
	}
	if i := notFinite(s.k[0]); i >= 0 {
		return s.stateFailure(NotFinite, i)
	}
	if s.h == 0 && !s.method.Fixed() {
		s.h = s.firstStep()
	}
	if s.method == Stiff {
		s.resetStepper()
	}
	return nil
}

// finish does what is due once the step's end is settled.
func (s *Solver) finish() *Failure {
	if s.method == Stiff && !s.fresh {
		s.stepper.Advance()
	}
	if s.options.Method == Auto {
		s.testStiffness()
	}
	if s.meter != nil {
		s.recordGauges()
	}
	if s.past != nil {
		s.finishDelays()
	}
	if s.system.Guards > 0 {
		return s.checkProgress()
	}
	return nil
}

// stay makes the last step one of no length, at the start of the step that was being tried.
func (s *Solver) stay(failure *Failure) *Failure {
	copy(s.y, s.y0)
	s.t = s.from
	if s.past != nil {
		s.past.abandon(s.t)
	}
	failure.Time = s.t
	return failure
}

// advance finds an acceptable step from (from, y0), and leaves its end in (t, y).
func (s *Solver) advance(stop float64) *Failure {
	if s.past != nil {
		return s.advanceDelayed(stop)
	}
	return s.advanceBy(stop, (*Solver).try)
}

// An attempt tries the step of size h to end. It tells how that went and suggests the next size.
type attempt func(s *Solver, h, end float64) (result outcome, next float64)

type outcome uint8

const (
	accepted outcome = iota
	inaccurate
	undefined // a value was not finite
)

func (s *Solver) advanceBy(stop float64, try attempt) *Failure {
	shortest := max(Resolution*math.Abs(s.from), 1e-300)
	size := s.h
	if s.method.Fixed() {
		size = math.Inf(1)
	} else if s.options.MaxStep > 0 {
		size = min(size, s.options.MaxStep)
	}
	for {
		h, end, clipped := s.plan(max(size, shortest), stop)
		result, next := try(s, h, end)
		if result == accepted && s.restarted && h > 1e4*shortest && s.outgrown(h) {
			result, next = inaccurate, h/16
		}
		if result == accepted {
			s.allowed = size
			// A step that was shortened to fit says nothing against the longer one.
			if s.h = next; clipped && next >= h {
				s.h = max(next, size)
			}
			return nil
		}
		s.counts.Rejected++
		if result == undefined && s.method.Fixed() && s.overflowed() {
			return s.stateFailure(BlowUp, s.culprit(result))
		}
		if size <= shortest || h <= shortest || result == undefined && s.stuck(h) {
			return s.lastResort(max(h, shortest), stop, result)
		}
		size = next
	}
}

// plan returns the size and the end of a step that is about size long at most.
func (s *Solver) plan(size, stop float64) (h, end float64, clipped bool) {
	end = s.from + size
	h = end - s.from
	if s.method.Fixed() {
		index, whole := s.gridIndex(s.from)
		if point := s.gridPoint(index + 1); point <= end && point > s.from {
			end, h = point, point-s.from
			if whole {
				h = s.options.Step
			}
			if math.Abs(stop-point) <= s.rounding(point) {
				return h, stop, false
			}
		} else if math.IsInf(size, 1) { // the grid is finer than the clock
			end = s.from + ulp(s.from)
			h = end - s.from
		}
	}
	if end >= s.limit(stop) {
		return stop - s.from, stop, true
	}
	return h, end, false
}

// limit is the time from which a step's end is moved to stop.
func (s *Solver) limit(stop float64) float64 {
	if s.method.Fixed() {
		return stop - float64(2*s.rounding(stop))
	}
	return stop - float64(0x1p-51*math.Abs(stop))
}

// rounding is how far a time near t may be from a grid point and still be that point.
func (s *Solver) rounding(t float64) float64 {
	return min(0x1p-50*(math.Abs(t)+math.Abs(s.options.Origin)), s.options.Step/16)
}

func (s *Solver) gridPoint(index float64) float64 {
	return s.options.Origin + float64(index*s.options.Step)
}

// gridIndex returns the index of the last grid point not after t, and whether t is that point.
func (s *Solver) gridIndex(t float64) (index float64, whole bool) {
	index = math.RoundToEven((t - s.options.Origin) / s.options.Step)
	switch gap := t - s.gridPoint(index); {
	case math.Abs(gap) <= s.rounding(t):
		return index, true
	case gap < 0:
		index--
	}
	return index, false
}

// try is the attempt of the method in use.
func (s *Solver) try(h, end float64) (outcome, float64) {
	s.t, s.span, s.size = end, end-s.from, h
	s.took, s.denseReady, s.slack = s.method, false, false
	switch s.method {
	case Stiff:
		return s.tryStiff(end)
	case RK4:
		s.rungeKutta(h, end)
	case Euler:
		s.euler(h, end)
	default:
		e := s.dormandPrince(h, end)
		s.slack = e < Slack
		switch {
		case e <= 1:
			return accepted, h * Grow(e)
		case fmath.Finite(e):
			return inaccurate, h * Shrink(e)
		case notFinite(s.y) < 0 && notFinite(s.k[6]) < 0:
			return inaccurate, h / 5
		}
		return undefined, h / 4
	}
	if notFinite(s.y) >= 0 || notFinite(s.k[6]) >= 0 {
		return undefined, h / 2
	}
	return accepted, h
}
