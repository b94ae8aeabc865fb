package continuous_test

import (
	"errors"
	"fmt"
	"log"
	"math"

	"example.org/simpack/pkg/continuous"
)

// A harmonic oscillator, read between its steps.
func ExampleSolve() {
	spring := continuous.Problem{
		Initial: []float64{0, 1},
		Derive:  func(_ float64, y, dy []float64) { dy[0], dy[1] = y[1], -y[0] },
	}
	solution, err := continuous.Solve(spring, 10, continuous.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f\n", solution.At(math.Pi/6, nil))
	// Output: [0.500000 0.866025]
}

// Robertson's reaction is very stiff, which need not be said. Its second state is tiny, which must.
func ExampleSolve_stiff() {
	reaction := continuous.Problem{
		Initial: []float64{1, 0, 0},
		Derive: func(_ float64, y, dy []float64) {
			dy[0] = -0.04*y[0] + 1e4*y[1]*y[2]
			dy[2] = 3e7 * y[1] * y[1]
			dy[1] = -dy[0] - dy[2]
		},
	}
	solution, err := continuous.Solve(reaction, 1e11, continuous.Options{ATol: 1e-16})
	if err != nil {
		log.Fatal(err)
	}
	_, y := solution.End()
	fmt.Printf("%.5g\n", y)
	// Output: [2.0833e-08 8.3334e-14 1]
}

// A ball loses half its speed at each bounce, so the bounces pile up at a finite time.
func ExampleEvent() {
	ball := continuous.Problem{
		Initial: []float64{4.9, 0},
		Derive:  func(_ float64, y, dy []float64) { dy[0], dy[1] = y[1], -9.8 },
		Events: []continuous.Event{{
			Name:      "bounce",
			Guard:     func(_ float64, y []float64) float64 { return y[0] },
			Direction: continuous.Falling,
			Do:        func(_ float64, y []float64) { y[1] *= -0.5 },
		}},
	}
	solution, err := continuous.Solve(ball, 10, continuous.Options{})
	for _, bounce := range solution.Events[:3] {
		fmt.Printf("lands at %.3f with speed %.2f\n", bounce.Time, -bounce.State[1])
	}
	fmt.Println(errors.Is(err, continuous.ErrZeno), err)
	// Output:
	// lands at 1.000 with speed 9.80
	// lands at 2.000 with speed 4.90
	// lands at 2.500 with speed 2.45
	// true at time 3: events pile up (Zeno): event bounce
}

// A shower whose tap answers the temperature of one second ago.
func ExampleDelay() {
	felt := &continuous.Delay{Of: func(_ float64, y []float64) float64 { return y[0] }, Lag: 1}
	shower := continuous.Problem{
		Initial: []float64{28},
		Derive:  func(t float64, y, dy []float64) { dy[0] = 38 - felt.Value(t, y) },
		Delays:  []*continuous.Delay{felt},
	}
	solution, err := continuous.Solve(shower, 3, continuous.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f %.4f %.4f\n", solution.At(1, nil), solution.At(2, nil), solution.At(3, nil))
	// Output: [38.0000] [43.0000] [39.6667]
}

// A dose every 12 hours, given from outside the equations.
func ExampleIntegrator() {
	body, err := continuous.NewIntegrator(continuous.Problem{
		Initial: []float64{100},
		Derive:  func(_ float64, y, dy []float64) { dy[0] = -math.Ln2 / 12 * y[0] },
	}, continuous.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for hour := 12.0; hour <= 36; hour += 12 {
		if err := body.Advance(hour); err != nil {
			log.Fatal(err)
		}
		left := body.State()[0]
		fmt.Printf("%.2f left at %v h\n", left, hour)
		if err := body.Set([]float64{left + 100}); err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// 50.00 left at 12 h
	// 75.00 left at 24 h
	// 87.50 left at 36 h
}

// Fibonacci's numbers: x[k+1] = x[k] + x[k-1].
func ExampleRing() {
	x := continuous.NewRing(0, 1)
	for range 9 {
		x.Push(x.Back(0) + x.Back(1))
	}
	fmt.Println(x.Back(0))
	// Output: 55
}
