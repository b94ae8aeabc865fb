package sim

// Defer has f called once the run has ended, however it ends. The latest is called first. It is for
// a component that holds what the garbage collector cannot free, such as a goroutine.
func (s *Sim) Defer(f func()) { s.deferred = append(s.deferred, f) }

// Close ends a run that is being given up part way, and calls what was given to Defer. It is not to
// be called from inside the run, where End serves. A run that has ended is already closed.
func (s *Sim) Close() {
	s.End(Stopped)
	for n := len(s.deferred); n > 0; n = len(s.deferred) {
		f := s.deferred[n-1]
		s.deferred = s.deferred[:n-1]
		f()
	}
}
