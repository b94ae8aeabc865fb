package petri_test

import (
	"context"
	"fmt"

	"example.org/simpack/pkg/petri"
	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
)

// Four machines fail at random, and one fitter takes two hours over each.
func Example() {
	up := &petri.Place{Name: "up", Initial: func() float64 { return 4 }}
	down := &petri.Place{Name: "down"}
	fail := &petri.Transition{
		Name: "fail", In: []petri.Arc{{Place: up}}, Out: []petri.Arc{{Place: down}},
		Rate: sim.Formula{Eval: func() float64 { return 0.1 * up.Tokens.Get() }, Reads: []*sim.Var{&up.Tokens}},
	}
	mend := &petri.Transition{
		Name: "mend", In: []petri.Arc{{Place: down}}, Out: []petri.Arc{{Place: up}},
		Duration: func() float64 { return 2 },
	}

	s := sim.New()
	s.Until = 1e5
	s.Root().Add(&petri.Net{
		Places:      []*petri.Place{up, down},
		Transitions: []*petri.Transition{fail, mend},
		Stream:      random.New(7, 1, "workshop"),
	})
	working := up.Tokens.Track(s)
	if err := s.Run(context.Background()); err != nil {
		fmt.Println(err)
	}
	fmt.Printf("%.1f machines work, and %.2f are mended an hour\n", working.Mean(s.Now()), mend.Fired.Get()/s.Now())
	// Output: 3.1 machines work, and 0.31 are mended an hour
}
