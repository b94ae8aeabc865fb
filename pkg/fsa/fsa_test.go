package fsa_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"example.org/simpack/pkg/fsa"
	"example.org/simpack/pkg/sim"
)

// remainders is the automaton that reads a binary number and knows its remainder by 3.
func remainders(number int) *fsa.Machine {
	m := &fsa.Machine{Tape: strings.Split(fmt.Sprintf("%b", number), "")}
	for r := range 3 {
		m.States = append(m.States, &fsa.State{State: sim.State{Name: fmt.Sprint(r)}})
	}
	for r, state := range m.States {
		state.Transitions = []fsa.Transition{{Symbol: "0", To: m.States[2*r%3]}, {Symbol: "1", To: m.States[(2*r+1)%3]}}
	}
	return m
}

func Example() {
	s, m := sim.New(), remainders(0b10110)
	s.Root().Add(m)
	if err := s.Run(context.Background()); err != nil {
		fmt.Println(err)
	}
	fmt.Println("22 leaves", m.Current().Name, "at time", s.Now())
	// Output: 22 leaves 1 at time 6
}

func TestTape(t *testing.T) {
	for number := range 200 {
		s, m := sim.New(), remainders(number)
		s.Root().Add(m)
		if err := s.Run(context.Background()); err != nil || m.Current().Name != fmt.Sprint(number%3) {
			t.Errorf("%d ends in state %s: %v", number, m.Current().Name, err)
		}
	}
}
