// Package multimodel composes components into one model, with no model file.
//
// A multimodel is a tree. [Part] and [Copies] put components side by side, and [Nest] puts them inside
// the states of a machine, where they run only while that state is active. Each of these is a component
// in turn, so they nest to any depth. The package knows components only through [sim.Component], so
// one of your own goes wherever those of packages fsa, markov, petri, continuous and discrete do.
//
// Components act on each other through the variables and signals of package sim, which also gives
// the order of things within one instant.
package multimodel

import (
	"fmt"

	"example.org/simpack/pkg/sim"
)

// New returns a run of the components, side by side. Set its Until or call its StopWhen, then run it.
func New(components ...sim.Component) *sim.Sim {
	s := sim.New()
	s.Root().Add(components...)
	return s
}

// Part returns a component that runs the others in a scope of their own. Its name goes before theirs
// in messages and traces.
func Part(name string, components ...sim.Component) sim.Component {
	return Build(func(parent *sim.Scope) {
		part := &sim.Scope{Name: name}
		parent.Add(part)
		part.Add(components...)
	})
}

// Copies returns the parts name[1] to name[count], each holding what contents returns for its index.
func Copies(name string, count int, contents func(index int) []sim.Component) sim.Component {
	return Build(func(parent *sim.Scope) {
		for index := 1; index <= count; index++ {
			parent.Add(Part(fmt.Sprintf("%s[%d]", name, index), contents(index)...))
		}
	})
}

// State is a state that can hold components, as those of packages fsa and markov can.
type State interface {
	Add(components ...sim.Component)
}

// Contents is what one state holds.
type Contents struct {
	state      State
	components []sim.Component
}

// In says that a state holds the components.
func In(state State, components ...sim.Component) Contents { return Contents{state, components} }

// Nest returns a machine with its states filled. Each state must be one of the machine's.
func Nest(machine sim.Component, contents ...Contents) sim.Component {
	return Build(func(parent *sim.Scope) {
		parent.Add(machine)
		for _, c := range contents {
			c.state.Add(c.components...)
		}
	})
}

// Build returns a component that calls fill with the scope that it is put in. It is for what adds
// itself to a scope, as the nodes of a queuing network do.
func Build(fill func(*sim.Scope)) sim.Component { return builder(fill) }

type builder func(*sim.Scope)

func (fill builder) Init(scope *sim.Scope) { fill(scope) }
func (builder) Reset()                     {}
func (builder) Start()                     {}
func (builder) Stop()                      {}
func (builder) ClearStats()                {}
