package sim

import (
	"fmt"
	"unsafe"

	"example.org/simpack/internal/bridge"
)

// engine is a Sim as this module's own components see it, through bridge.Open. Its methods are
// short cuts that depend on how the run loop is written, and so are not promised to users.
type engine Sim

type door = bridge.Door[Sim, engine]

// Settled reports whether no signal or watcher is waiting for the current event to end.
func (e *engine) Settled() bool { return !e.unsettled }

// Leap is for a timer's handler that has done its work and is about to schedule itself again. If
// that event would be the very next thing to happen, Leap moves the clock to it and reports true,
// and the handler goes on without a trip through the calendar. It never changes a result.
func (e *engine) Leap(at float64) bool {
	s := (*Sim)(e)
	if !(at > s.now && at < s.snapLow && at <= s.limit) || s.unsettled || s.stepping || s.Trace != nil || s.patrol != nil ||
		len(s.queues[leave]) > 0 || s.ending != "" || s.interrupted.Load() {
		return false
	}
	if s.events.Len() > 0 && s.firstTime() <= at {
		return false
	}
	s.before, s.now, s.turns = s.now, at, 0
	return true
}

// First returns the pending timer that is due first, or nil.
func (e *engine) First() *Timer {
	if entry := (*Sim)(e).first(); entry != nil {
		return entry.Item
	}
	return nil
}

// Horizon is for a watcher of the phase bridge.Leave: nothing will be read or changed before this time.
func (e *engine) Horizon() float64 { return min((*Sim)(e).firstTime(), e.limit, e.end) }

// Snap returns Until for a time within rounding of it, and any other time as it is.
func (e *engine) Snap(t float64) float64 { return (*Sim)(e).snap(t) }

// AtRest has check called if the run is about to end with nothing left to happen. It may only look, warn or fail the run.
func (e *engine) AtRest(check func()) { e.atRest = append(e.atRest, check) }

// Patrol has look called after each event. It may only look or fail the run.
func (e *engine) Patrol(look func()) { e.patrol = look }

// Scheduled counts the times that a timer has been set.
func (e *engine) Scheduled() int64 { return int64(e.scheduled) }

// Try calls f from outside the run, and returns its Failf as an error without ending the run.
func (*engine) Try(f func()) (err error) {
	defer func() {
		if failure := asFailure(recover()); failure != nil {
			err = failure
		}
	}()
	f()
	return nil
}

// SetBy is v.Set for one who watches v with w, and needs no telling. The value must be a new one.
func (*engine) SetBy(w *Watcher, v *Var, value float64) { v.setBy(w, value) }

// Glide changes v and tells nobody. It is for a quantity that moves continuously, whose owner finds
// the moments that matter.
func (*engine) Glide(v *Var, value float64) { v.value = value }

// Crowd tells the run of a number of things, such as tokens, that may all move in one instant, so
// that their moving is not taken for an instant that never settles.
func (e *engine) Crowd(size func() float64) { e.crowds = append(e.crowds, size) }

// Progress tells the run that something has happened which cannot happen without end, such as one
// of a counted number of arrivals.
func (e *engine) Progress() { e.turns = 0 }

// Turn counts one step of a loop that a component makes inside one event. Timers, watchers and
// signals count by themselves. The run fails if the instant never settles.
func (e *engine) Turn(who fmt.Stringer) { (*Sim)(e).countTurn(who) }

// Audience is the memory besides its own that setting v touches, for prefetching.
func (*engine) Audience(v *Var) unsafe.Pointer { return unsafe.Pointer(v.join()) }
