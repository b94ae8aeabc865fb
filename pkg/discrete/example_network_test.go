package discrete_test

import (
	"context"
	"fmt"
	"log"

	"example.org/simpack/pkg/discrete"
	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
	"example.org/simpack/pkg/stats"
)

// A bank with two tellers and four chairs. In theory 2.9% of the customers find no chair, and the
// others wait 0.535 on average.
func ExampleNetwork() {
	s := sim.New()
	s.Until = 1e6
	arrivals, services := random.New(1, 0, "arrivals"), random.New(1, 0, "services")

	tellers := &discrete.Server{
		Name:    "tellers",
		Servers: sim.Const(2),
		Service: func() float64 { return services.Exponential(1.25) },
		Queue:   discrete.Queue{Room: sim.Const(4)},
	}
	tellers.Stats.Wait = new(stats.Tally)
	door := &discrete.Source{Name: "door", Every: func() float64 { return arrivals.Exponential(1) }, To: tellers}

	net := discrete.NewNetwork(s)
	net.Add(s.Root(), door, tellers)
	if err := s.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("turned away: %.1f%%\n", 100*net.Lost.Get()/net.Entered.Get())
	fmt.Printf("wait: %.2f\n", tellers.Stats.Wait.Mean())
	// Output:
	// turned away: 2.9%
	// wait: 0.54
}

// Ships take a berth, unload for as long as their cargo needs, and give the berth back.
func ExampleSeize() {
	const cargo = 0 // the index of an attribute
	s := sim.New()
	net := discrete.NewNetwork(s)
	net.Attributes = 1

	berths := &discrete.Resource{Name: "berths", Capacity: sim.Const(2)}
	leave := &discrete.Release{Name: "leave", Do: func() { fmt.Println(net.Token(), "leaves at", s.Now()) }}
	unload := &discrete.Delay{Name: "unload", Duration: func() float64 { return net.Token().Attributes[cargo] / 100 }, To: leave}
	dock := &discrete.Seize{Name: "dock", From: []*discrete.Resource{berths}, To: unload}
	ships := &discrete.Source{
		Name:  "ships",
		Every: func() float64 { return 1 },
		Count: func() float64 { return 3 },
		Do:    func() { net.Token().Attributes[cargo] = 1200 / float64(net.Token().ID) },
		To:    dock,
	}
	net.Add(s.Root(), berths, ships, dock, unload, leave)
	if err := s.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// token 2 leaves at 8
	// token 3 leaves at 12
	// token 1 leaves at 13
}
