package sim

// State is a scope that runs while a machine is in it. The machine calls Attach, Open, Close, Forget
// and ClearStats; whoever builds the model calls Add once the machine is in a scope.
type State struct {
	Name string
	// Enter and Exit, if set, are called on the way in, outer states first, and out, inner states first.
	Enter, Exit func()
	// Visits counts the entries.
	Visits Var

	scope       Scope
	begun       bool // it has been entered since it was last reset
	time, since float64
}

// Attach puts the state in its machine's scope. If contest is not nil, it takes a transition out of
// the state if one is due, and reports whether it did; see Scope.Yield.
func (st *State) Attach(machine *Scope, contest func() bool) {
	sc := &st.scope
	sc.Name, sc.sim, sc.parent, sc.host, sc.contest = st.Name, machine.sim, machine, sc, contest
}

// Scope returns the scope inside the state.
func (st *State) Scope() *Scope { return &st.scope }

// Add puts components in the state.
func (st *State) Add(components ...Component) { st.scope.Add(components...) }

// Active returns the variable that is 1 while the state is active. It is only to be read.
func (st *State) Active() *Var { return &st.scope.active }

// Open enters the state. With resume, what is inside goes on where it stopped, if it ever ran; Open
// reports whether it does.
func (st *State) Open(resume bool) (resumed bool) {
	resumed = resume && st.begun
	st.begun, st.since = true, st.scope.sim.now
	st.scope.active.Set(1)
	st.Visits.Add(1)
	if !resumed {
		st.scope.Reset()
	}
	if st.Enter != nil {
		st.Enter()
	}
	st.scope.Start()
	return resumed
}

// Close leaves the state, suspending what is inside.
func (st *State) Close() {
	st.scope.Stop()
	if st.Exit != nil {
		st.Exit()
	}
	st.time += st.scope.sim.now - st.since
	st.scope.active.Set(0)
}

// Forget resets what a closed state has kept, so that there is nothing to resume.
func (st *State) Forget() {
	if st.begun {
		st.begun = false
		st.scope.Reset()
	}
}

// ClearStats restarts the statistics of the state and of all that is inside it.
func (st *State) ClearStats() {
	st.time, st.since = 0, st.scope.sim.now
	st.Visits.Set(0)
	st.scope.ClearStats()
}

// Time is how long the state has been active in all.
func (st *State) Time() float64 {
	if st.scope.active.value == 0 {
		return st.time
	}
	return st.time + (st.scope.sim.now - st.since)
}

// Share is Time as a fraction of the run so far. Before any time has passed, it is 1 if the state is active.
func (st *State) Share() float64 {
	s := st.scope.sim
	if s.now == s.statsSince {
		return st.scope.active.value
	}
	return st.Time() / (s.now - s.statsSince)
}
