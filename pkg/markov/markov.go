// Package markov is the Markov chain as a component of a run: in steps, in continuous time, or with
// any dwell (a semi-Markov chain). Each state is a scope, so it can hold any other component.
//
// A move to another state starts what is inside that state afresh. A state's move to itself adds
// to its visits and disturbs nothing.
package markov

import (
	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
)

// Chain is a Markov chain. Add it to a scope, and then fill its states.
type Chain struct {
	States []*State
	// Initial gives the state of a fresh start; nil means the first.
	Initial []Step
	// Stream supplies the draws. If it is nil, the chain makes one from its scope's name.
	Stream *random.Stream

	scope   *sim.Scope
	current *State
	dwell   sim.Trigger // one for all states, so that equal dwells add up without drift
	initial lottery
}

// State is one state of a Chain. It has Steps, Jumps or neither, in which case it is absorbing.
//
// In a run with no Until, a state whose only step is to itself is absorbing too, so that the run can end.
type State struct {
	sim.State
	// Steps gives the state that follows a dwell. The probabilities are read when the dwell ends.
	Steps []Step
	// Dwell gives the time until the next step; nil means 1.
	Dwell func() float64
	// Jumps race each other.
	Jumps []Jump

	next  lottery
	clock sim.Trigger // ends a dwell, or the race of the jumps that have rates
}

// Step is a next state and its probability. The probabilities of a list must sum to 1, unless one
// is the zero Formula, which takes the remainder.
type Step struct {
	To          *State
	Probability sim.Formula
}

// Jump is a move that can happen at any moment.
type Jump struct {
	To *State
	// Rate may change at events, and may be 0.
	Rate sim.Formula
	// Trigger replaces Rate, for a hazard that varies between events.
	Trigger sim.Trigger
}

// Current returns the state that the chain is in, or was in when it was stopped; nil if it has not started.
func (c *Chain) Current() *State { return c.current }

// Init implements sim.Component.
func (c *Chain) Init(scope *sim.Scope) {
	c.scope = scope
	if c.Stream == nil {
		c.Stream = random.New(1, 1, scope.Qualify("markov"))
	}
	contest := c.moveIfDue
	alert := func() {
		if !scope.Yield() {
			c.moveIfDue()
		}
	}
	c.dwell = sim.After(c.drawDwell)
	c.dwell.Init(scope, "markov step", sim.RankUsual, alert)
	c.initial = stepLottery(c.Initial)
	for _, state := range c.States {
		state.Attach(scope, contest)
		if len(state.Steps) > 0 {
			state.next, state.clock = stepLottery(state.Steps), c.dwell
		} else {
			c.initJumps(state, alert)
		}
	}
}

func (c *Chain) initJumps(state *State, alert func()) {
	for _, jump := range state.Jumps {
		if jump.Trigger != nil {
			jump.Trigger.Init(c.scope, state.Name+" -> "+jump.To.Name, sim.RankUsual, alert)
		} else {
			state.next.add(jump.To, jump.Rate)
		}
	}
	if len(state.next.to) > 0 {
		total := sim.Formula{Eval: func() float64 { return c.totalRate(state) }, Reads: state.next.reads()}
		state.clock = sim.Rate(total, c.Stream)
		state.clock.Init(c.scope, state.Name+" jump", sim.RankUsual, alert)
	}
}

// Reset implements sim.Component.
func (c *Chain) Reset() {
	c.current = nil
	for _, state := range c.States {
		state.Forget()
	}
}

// Start implements sim.Component.
func (c *Chain) Start() {
	switch {
	case c.current != nil:
		c.enter(c.current, true)
	case len(c.Initial) > 0:
		c.enter(c.pickStep(&c.initial, "initial"), false)
	case len(c.States) > 0:
		c.enter(c.States[0], false)
	}
}

// Stop implements sim.Component.
func (c *Chain) Stop() {
	if state := c.current; state != nil {
		state.eachTrigger(sim.Trigger.Stop)
		state.Close()
	}
}

// ClearStats implements sim.Component.
func (c *Chain) ClearStats() {
	for _, state := range c.States {
		state.ClearStats()
	}
}

func (c *Chain) enter(state *State, resume bool) {
	c.current = state
	if !state.Open(resume) {
		state.eachTrigger(sim.Trigger.Reset)
	}
	state.eachTrigger(sim.Trigger.Start)
}

func (state *State) eachTrigger(do func(sim.Trigger)) {
	if state.clock != nil {
		do(state.clock)
	}
	if len(state.Jumps) > len(state.next.to) {
		for i := range state.Jumps {
			if trigger := state.Jumps[i].Trigger; trigger != nil {
				do(trigger)
			}
		}
	}
}

// moveIfDue makes the move that is due, and reports whether that left the state.
func (c *Chain) moveIfDue() bool {
	from, to := c.current, c.due()
	if to == nil {
		return false
	}
	if s := c.scope.Sim(); s.Trace != nil {
		s.Note("move from %s to %s", c.scope.Qualify(from.Name), to.Name)
	}
	if to != from {
		c.Stop()
		c.enter(to, false)
		return true
	}
	from.Visits.Add(1)
	if len(from.Steps) > 0 {
		c.dwell.Reset()
		c.dwell.Start()
	}
	return false
}

// due returns the state to move to now, if any.
func (c *Chain) due() *State {
	state := c.current
	if state.clock != nil && state.clock.Take() {
		if len(state.Steps) > 0 {
			return c.pickStep(&state.next, state.Name)
		}
		if c.totalRate(state) > 0 {
			return state.next.pick(c.Stream)
		}
	}
	for i := range state.Jumps {
		if jump := &state.Jumps[i]; jump.Trigger != nil && jump.Trigger.Take() {
			return jump.To
		}
	}
	return nil
}
