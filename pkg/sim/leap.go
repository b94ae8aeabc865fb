package sim

// Settled reports whether no signal or watcher is waiting for the current event to end.
func (s *Sim) Settled() bool { return !s.unsettled }

// Leap is for a timer's handler that has done its work and is about to schedule itself again. If
// that event would be the very next thing to happen, Leap moves the clock to it and reports true,
// and the handler goes on without a trip through the calendar. It never changes a result.
func (s *Sim) Leap(at float64) bool {
	if !(at > s.now && at < s.snapLow && at <= s.limit) || s.unsettled || s.stepping || s.Trace != nil ||
		len(s.queues[Leave]) > 0 || s.ending != "" || s.interrupted.Load() {
		return false
	}
	if s.events.Len() > 0 && s.firstTime() <= at {
		return false
	}
	s.before, s.now, s.turns = s.now, at, 0
	return true
}
