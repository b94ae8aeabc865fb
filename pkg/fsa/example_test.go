package fsa_test

import (
	"context"
	"fmt"
	"log"

	"example.org/simpack/pkg/fsa"
	"example.org/simpack/pkg/sim"
)

// A traffic light is green for 40 seconds and red for 20.
func ExampleMachine() {
	after := func(seconds float64) sim.Trigger { return sim.After(func() float64 { return seconds }) }
	green, red := &fsa.State{State: sim.State{Name: "green"}}, &fsa.State{State: sim.State{Name: "red"}}
	green.Transitions = []fsa.Transition{{Trigger: after(40), To: red}}
	red.Transitions = []fsa.Transition{{Trigger: after(20), To: green}}
	light := &fsa.Machine{States: []*fsa.State{green, red}}

	run := sim.New()
	run.Until = 110
	run.Root().Add(light)
	if err := run.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s now, after %g seconds of green\n", light.Current().Name, green.Time())
	// Output: red now, after 80 seconds of green
}
