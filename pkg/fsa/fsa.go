// Package fsa is the finite-state automaton as a component of a run. Each state is a scope, so it can
// hold any other component, another machine included.
//
// Of several transitions that are due at once, in one machine or in machines that hold each other,
// one is taken: that of the outermost machine, and within a state the first listed.
package fsa

import (
	"example.org/simpack/internal/bridge"
	"example.org/simpack/pkg/sim"
)

// Machine is a state machine. Add it to a scope, and then fill its states.
type Machine struct {
	States []*State
	// Initial is where a fresh start begins; nil means the first state.
	Initial *State
	// Tape holds input symbols. The machine reads one after each dwell, and stops reading when the
	// dwell after the last has ended.
	Tape []string

	scope   *sim.Scope
	current *State
	read    int // symbols so far; one more than there are once the machine rests
}

// State is one state of a Machine.
type State struct {
	sim.State
	// Dwell gives the time until the next symbol of the tape is read; nil means 1.
	Dwell       func() float64
	Transitions []Transition

	dwell sim.Trigger // nil if there is no tape
}

// Transition is a way out of a state.
type Transition struct {
	// Trigger says when it is due. If it is nil, it is due when Symbol is read from the tape.
	Trigger sim.Trigger
	Symbol  string
	// If, when set, must hold too.
	If func() bool
	To *State
	// Do, if set, is called between the exits and the entries.
	Do func()
	// Resume lets To go on where it stopped, at every depth.
	Resume bool
	// Rank, when set, replaces sim.RankUsual.
	Rank *sim.Rank
}

// Current returns the state that the machine is in, or was in when it was stopped; nil if it has not started.
func (m *Machine) Current() *State { return m.current }

// Init implements sim.Component.
func (m *Machine) Init(scope *sim.Scope) {
	m.scope = scope
	contest := m.takeDue
	alert := func() {
		if !scope.Yield() {
			m.takeDue()
		}
	}
	for _, state := range m.States {
		state.Attach(scope, contest)
		dwellRank := sim.RankUsual
		for _, t := range state.Transitions {
			rank := sim.RankUsual
			if t.Rank != nil {
				rank = *t.Rank
			}
			if t.Trigger != nil {
				t.Trigger.Init(scope, state.Name+" -> "+t.To.Name, rank, alert)
			} else if t.Rank != nil {
				dwellRank = rank
			}
		}
		if m.Tape != nil {
			dwell := state.Dwell
			if dwell == nil {
				dwell = func() float64 { return 1 }
			}
			state.dwell = sim.After(dwell)
			state.dwell.Init(scope, state.Name+" dwell", dwellRank, alert)
		}
	}
}

// Reset implements sim.Component.
func (m *Machine) Reset() {
	m.current, m.read = nil, 0
	for _, state := range m.States {
		state.Forget()
	}
}

// Start implements sim.Component.
func (m *Machine) Start() {
	switch {
	case m.current != nil:
		m.enter(m.current, true)
	case m.Initial != nil:
		m.enter(m.Initial, false)
	case len(m.States) > 0:
		m.enter(m.States[0], false)
	}
}

// Stop implements sim.Component.
func (m *Machine) Stop() {
	if state := m.current; state != nil {
		state.eachTrigger(sim.Trigger.Stop)
		state.Close()
	}
}

// ClearStats implements sim.Component.
func (m *Machine) ClearStats() {
	for _, state := range m.States {
		state.ClearStats()
	}
}

func (m *Machine) enter(state *State, resume bool) {
	m.current = state
	if !state.Open(resume) {
		state.eachTrigger(sim.Trigger.Reset)
	}
	for i := range state.Transitions {
		if trigger := state.Transitions[i].Trigger; trigger != nil {
			trigger.Start()
		}
	}
	if state.dwell != nil && m.read <= len(m.Tape) {
		state.dwell.Start()
	}
}

func (state *State) eachTrigger(do func(sim.Trigger)) {
	for i := range state.Transitions {
		if trigger := state.Transitions[i].Trigger; trigger != nil {
			do(trigger)
		}
	}
	if state.dwell != nil {
		do(state.dwell)
	}
}

// takeDue takes the first transition that is due, and reports whether there was one.
func (m *Machine) takeDue() bool {
	state, hasRead := m.current, false
	for i := range state.Transitions {
		t := &state.Transitions[i]
		var due bool
		if t.Trigger != nil {
			due = t.Trigger.Take()
		} else {
			hasRead = hasRead || m.readSymbol()
			due = hasRead && m.Tape[m.read-1] == t.Symbol
		}
		if due && (t.If == nil || t.If()) {
			m.take(t)
			return true
		}
	}
	if hasRead || m.readSymbol() {
		state.dwell.Start()
	}
	return false
}

// readSymbol moves the tape on if the dwell is over, and reports whether that gave a symbol.
func (m *Machine) readSymbol() bool {
	dwell := m.current.dwell
	if dwell == nil || !dwell.Take() {
		return false
	}
	dwell.Reset()
	m.read++
	bridge.Open(m.scope.Sim()).Progress()
	return m.read <= len(m.Tape)
}

func (m *Machine) take(t *Transition) {
	if s := m.scope.Sim(); s.Trace != nil {
		s.Note("leave %s for %s", m.scope.Qualify(m.current.Name), t.To.Name)
	}
	m.Stop()
	if t.Trigger != nil {
		t.Trigger.Reset() // so that it can fire again if the state is resumed
	}
	if t.Do != nil {
		t.Do()
	}
	m.enter(t.To, t.Resume)
}
