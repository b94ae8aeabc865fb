package compile

import (
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/sim"
)

// Machine describes a state machine or Markov chain, for those who show its states.
type Machine struct {
	Scope  string // the dotted name of the scope that holds it; empty at the top level
	States []MachineState
}

// MachineState is one state of a Machine.
type MachineState struct {
	Name, Path string
	Active     *Probe
}

// A state is what the states of all kinds of machine have in common.
type state struct {
	symbol *symbol
	scope  *scope
	number int // in its machine
	visits cell
	of     func(*Run) *sim.State
}

// declareStates declares a machine's states and all that is inside them. The function of finds state
// number i in the machine's object, which must already be reserved.
func (c *compiler) declareStates(sc *scope, entries []spec.Entry, of func(r *Run, i int) *sim.State) []*state {
	machine := &Machine{Scope: sc.path}
	c.program.Machines = append(c.program.Machines, machine)
	states := make([]*state, len(entries))
	for i, entry := range entries {
		st := c.declareState(sc, entry, func(r *Run) *sim.State { return of(r, i) })
		st.number, states[i] = i, st
		active := &Probe{Text: "active(" + st.scope.path + ")", code: c.code(c.read(st.scope.active))}
		machine.States = append(machine.States, MachineState{st.scope.name, st.scope.path, active})
	}
	c.machines = append(c.machines, states)
	for _, st := range states {
		for _, name := range st.symbol.members {
			c.output("state", st.symbol, name)
		}
		if c.admit(st.scope) {
			c.declareScope(st.scope)
		}
	}
	return states
}

func (c *compiler) declareState(sc *scope, entry spec.Entry, of func(*Run) *sim.State) *state {
	sym := c.declare(sc, entry.Key, "a state")
	inner := sc.child(sym.name, entry.Value)
	inner.host, inner.active = inner, c.newCell(inner, "active")
	st := &state{symbol: sym, scope: inner, visits: c.newCell(inner, "visits"), of: of}
	sym.inner, sym.thing, sym.members = inner, st, []string{"visits", "time", "share"}
	sym.member = func(name string) *symbol { return c.stateStatistic(st, name) }
	c.allocators = append(c.allocators, func(r *Run) {
		s := of(r)
		s.Name, r.cells[inner.active], r.cells[st.visits] = sym.name, s.Active(), &s.Visits
	})
	c.later(func() {
		enter, exit := c.actions(inner.site("enter"), inner.node.Get("enter")), c.actions(inner.site("exit"), inner.node.Get("exit"))
		if enter != nil || exit != nil {
			c.configure(func(r *Run) { of(r).Enter, of(r).Exit = enter.in(r), exit.in(r) })
		}
	})
	return st
}

// build fills the state. Call it once its machine has been added to a scope.
func (st *state) build(r *Run) { st.scope.build(r, st.of(r).Scope()) }

func (c *compiler) stateStatistic(st *state, name string) *symbol {
	timeAt := func(r *Run) func(float64) float64 {
		s := st.of(r)
		return func(t float64) float64 { return s.Time() + float64(s.Active().Get()*(t-r.Sim.Now())) }
	}
	switch name {
	case "visits":
		return c.cellSymbol(st.symbol, name, st.visits)
	case "time":
		return c.timeStatistic(st.symbol, name, &host{affine: true}, timeAt, st.scope.active)
	case "share":
		return c.timeStatistic(st.symbol, name, &host{average: true}, func(r *Run) func(float64) float64 {
			time := timeAt(r)
			return func(t float64) float64 {
				if t <= r.Sim.StatsSince() {
					return st.of(r).Share()
				}
				return time(t) / (t - r.Sim.StatsSince())
			}
		}, st.scope.active)
	}
	return nil
}

// sibling finds the state of a machine that a scalar names, or gives nil.
func (c *compiler) sibling(sc *scope, states []*state, name *spec.Node) *state {
	if st, ok := sc.symbols[name.Text].record().(*state); ok {
		return st
	}
	c.reportNoState(sc, states, name)
	return nil
}

func (c *compiler) reportNoState(sc *scope, states []*state, name *spec.Node) {
	var known []string
	for _, st := range states {
		known = append(known, st.symbol.name)
	}
	hint := source.Hint(name.Text, known)
	if _, isState := sc.lookup(name.Text).record().(*state); isState {
		hint = "; to leave for an outer state, put the transition on the state around this machine"
	}
	c.errorf(name.Pos, "this machine has no state %q%s", source.Excerpt(name.Text), hint)
}
