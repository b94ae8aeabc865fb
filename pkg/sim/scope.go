package sim

import "slices"

// Component is the contract that every formalism meets.
type Component interface {
	// Init is called once, when it is added to a scope. It makes its watchers and triggers here.
	Init(*Scope)
	// Reset forgets all progress, but no statistics. It is called while the component is stopped:
	// before each fresh Start, and also when a state around its own is entered afresh, in which case
	// its scope is not active. Everything in a scope is reset before anything in it starts.
	Reset()
	// Start sets it going: from the beginning after a Reset, and otherwise from where it stopped.
	Start()
	// Stop suspends it: its timers pause and its watchers stop.
	Stop()
	// ClearStats restarts its statistics at Warmup, whether or not it is running.
	ClearStats()
}

// Scope is a group of components that start and stop together. It is a component itself, so that
// scopes nest.
type Scope struct {
	Name string

	sim        *Sim
	parent     *Scope
	host       *Scope // the nearest that is a state or the root, which may be this one
	active     Var    // of a host
	contest    func() bool
	components []Component
}

// Sim returns the run that the scope is in.
func (sc *Scope) Sim() *Sim { return sc.sim }

// Add puts components in the scope, which must itself have been added to a run. They start in the
// order added, and stop in the reverse.
func (sc *Scope) Add(components ...Component) {
	for _, c := range components {
		sc.components = append(sc.components, c)
		c.Init(sc)
	}
}

// Active reports whether the state that the scope is in is active. Outside any state it is true.
func (sc *Scope) Active() bool { return sc.host.active.value != 0 }

// Qualify returns the dotted name of something in the scope.
func (sc *Scope) Qualify(name string) string {
	for ; sc != nil; sc = sc.parent {
		if name == "" {
			name = sc.Name
		} else if sc.Name != "" {
			name = sc.Name + "." + name
		}
	}
	return name
}

// Yield lets the machines around the scope take a transition that is due, outermost first, and
// reports whether one did. A machine calls it before it takes one of its own.
func (sc *Scope) Yield() bool {
	host := sc.host
	if host.parent == nil {
		return false
	}
	return host.parent.Yield() || host.contest != nil && host.contest()
}

// Init makes sc a part of parent.
func (sc *Scope) Init(parent *Scope) { sc.sim, sc.parent, sc.host = parent.sim, parent, parent.host }

// Reset resets all that is in the scope.
func (sc *Scope) Reset() {
	for _, c := range sc.components {
		c.Reset()
	}
}

// Start starts all that is in the scope.
func (sc *Scope) Start() {
	for _, c := range sc.components {
		c.Start()
	}
}

// Stop stops all that is in the scope.
func (sc *Scope) Stop() {
	for _, c := range slices.Backward(sc.components) {
		c.Stop()
	}
}

// ClearStats restarts the statistics of all that is in the scope.
func (sc *Scope) ClearStats() {
	for _, c := range sc.components {
		c.ClearStats()
	}
}
