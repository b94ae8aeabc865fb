package model

import (
	"fmt"

	"example.org/simpack/internal/compile"
	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
)

// Component is a part of a model that is written in Go. It starts, stops and resumes with the scope
// that it is in, like any other. It lists what it needs of the model, by names as seen from that
// scope, so that they are checked when the model loads.
type Component struct {
	// Name is dotted: "brewing.stirrer" puts it in the state or part brewing.
	Name string
	// Reads lists expressions whose values it needs.
	Reads []string
	// Watches lists conditions, and values that change in steps, whose changes it acts on. A condition
	// on a continuous quantity changes at the very moment of its crossing.
	Watches []string
	// Writes lists the variables and places that it assigns.
	Writes []string
	// Signals lists those that it emits or waits for.
	Signals []string
	// New makes it, once for each run.
	New func(Ports) sim.Component
}

// Ports joins a Component to one run. The keys are the texts that the Component lists. Its functions
// may be called only from the run: not in New or Init.
type Ports struct {
	Read   map[string]func() float64
	Watch  map[string]sim.Formula
	Write  map[string]func(float64)
	Signal map[string]*sim.Signal
	// Random is the component's own stream.
	Random *random.Stream
}

// Add puts a component in the model.
func Add(component Component) Option {
	return Option{func(c *config) {
		if component.New == nil {
			c.err = fmt.Errorf("the component %q has no New", component.Name)
		}
		c.Components = append(c.Components, compile.Component{
			Name: component.Name, Reads: component.Reads, Watches: component.Watches, Writes: component.Writes, Signals: component.Signals,
			New: func(ports compile.Ports) sim.Component { return component.New(Ports(ports)) },
		})
	}}
}
