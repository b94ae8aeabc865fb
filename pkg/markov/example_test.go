package markov_test

import (
	"context"
	"fmt"

	"example.org/simpack/pkg/markov"
	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
)

// A dry day turns wet one time in ten, and a wet day turns dry four times in ten.
func Example() {
	dry := &markov.State{State: sim.State{Name: "dry"}}
	wet := &markov.State{State: sim.State{Name: "wet"}}
	dry.Steps = []markov.Step{{To: wet, Probability: sim.Const(0.1)}, {To: dry}}
	wet.Steps = []markov.Step{{To: dry, Probability: sim.Const(0.4)}, {To: wet}}

	s := sim.New()
	s.Until = 2e5
	s.Root().Add(&markov.Chain{States: []*markov.State{dry, wet}, Stream: random.New(7, 1, "weather")})
	if err := s.Run(context.Background()); err != nil {
		fmt.Println(err)
	}
	fmt.Printf("%.0f%% of days are wet\n", 100*wet.Share())
	// Output: 20% of days are wet
}
