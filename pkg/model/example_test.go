package model_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"example.org/simpack/pkg/model"
	"example.org/simpack/pkg/sim"
)

func Example() {
	m, err := model.Load("tea", model.Set("strength", 0.9))
	if err != nil {
		log.Fatal(err)
	}
	defer m.Close()
	result, err := m.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("strong tea steeps for %.1f minutes\n", result.Values["steeped"])
	// Output: strong tea steeps for 7.2 minutes
}

const decay = `
params: {half_life: 2}
vars: {x: 80}
equations: x' = -log(2)/half_life*x
run: {until: 6}
`

func ExampleRecord() {
	m, err := model.Parse("decay.yaml", []byte(decay), model.Record("x"), model.Setting("sample", 2))
	if err != nil {
		log.Fatal(err)
	}
	defer m.Close()
	result, err := m.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %.3f\n", result.Times, result.Series["x"])
	// Output: [0 2 4 6] [80.000 40.000 20.000 10.000]
}

func ExampleModel_With() {
	base, err := model.Parse("decay.yaml", []byte(decay))
	if err != nil {
		log.Fatal(err)
	}
	defer base.Close()
	for _, halfLife := range []float64{3, 6} {
		m, err := base.With(model.Set("half_life", halfLife))
		if err != nil {
			log.Fatal(err)
		}
		result, err := m.Run(context.Background())
		m.Close()
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v: %.3f\n", halfLife, result.Values["x"])
	}
	// Output:
	// 3: 20.000
	// 6: 40.000
}

func ExampleRun_Step() {
	m, err := model.Parse("desk.yaml", []byte(`
network:
  door: {type: source, every: 1, count: 2, to: desk}
  desk: {type: server, service: 1.5}
`))
	if err != nil {
		log.Fatal(err)
	}
	defer m.Close()
	run := m.Start(1)
	defer run.Close()
	for !run.Done() {
		if err := run.Step(); err != nil {
			log.Fatal(err)
		}
		inside, _ := run.Eval("desk.waiting + desk.busy")
		fmt.Printf("t=%v: %v\n", run.Time(), inside)
	}
	// Output:
	// t=0: 0
	// t=1: 1
	// t=2: 2
	// t=2.5: 1
	// t=4: 0
}

func ExampleFunc() {
	bessel := model.Func("j1", 1, func(args []float64) float64 { return math.J1(args[0]) })
	m, err := model.Parse("bessel.yaml", []byte(`
vars: {j0: 1}
equations: j0' = -j1(t)
run: {until: 5}
`), bessel)
	if err != nil {
		log.Fatal(err)
	}
	defer m.Close()
	result, err := m.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f %.6f\n", result.Values["j0"], math.J0(5))
	// Output: -0.177597 -0.177597
}

// A doser tops a level up each time that it falls too low. Any type that meets sim.Component will do;
// sim.Event is the simplest.
func ExampleComponent() {
	doser := model.Component{
		Name: "doser", Watches: []string{"x < 20"}, Reads: []string{"t"}, Writes: []string{"x"},
		New: func(ports model.Ports) sim.Component {
			return &sim.Event{Name: "dose", Trigger: sim.When(ports.Watch["x < 20"]), Do: func() {
				fmt.Printf("a dose at %.3f\n", ports.Read["t"]())
				ports.Write["x"](40)
			}}
		},
	}
	m, err := model.Parse("decay.yaml", []byte(decay), model.Add(doser), model.Setting("until", 9))
	if err != nil {
		log.Fatal(err)
	}
	defer m.Close()
	if _, err := m.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// a dose at 4.000
	// a dose at 6.000
	// a dose at 8.000
}
