package sim

import "math"

// Excuse tells the run when a watcher has no use for a change, as an empty queue has none for its
// opening hours. It matters only without Until, where such changes must not keep the run going.
func (e *engine) Excuse(w *Watcher, indifferent func() bool) {
	if !math.IsInf(e.Until, 1) {
		return
	}
	if e.excuses == nil {
		e.excuses = map[*Watcher]func() bool{}
	}
	e.excuses[w] = indifferent
}

// Heeded reports whether a change of v could make anything happen. A nil v is not heeded.
func (e *engine) Heeded(v *Var) bool {
	if v == nil || v.audience == nil {
		return false
	}
	for _, w := range v.audience.watchers {
		if indifferent := e.excuses[w]; w.on && (indifferent == nil || !indifferent()) {
			return true
		}
	}
	return false
}

// Pending counts the timers on the calendar.
func (e *engine) Pending() int { return e.events.Len() - e.cancelled }
