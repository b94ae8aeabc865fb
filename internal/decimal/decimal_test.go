package decimal

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestSums(t *testing.T) {
	draws := rand.New(rand.NewPCG(1, 2))
	written := func(millionths int64) float64 {
		x, _ := strconv.ParseFloat(fmt.Sprint(millionths, "e-6"), 64)
		return x
	}
	for name, add := range map[string]func(a, b float64) float64{"Add": Add, "AddToClock": AddToClock} {
		for range 20_000 {
			i, j := draws.Int64N(1<<draws.IntN(45)), draws.Int64N(1<<draws.IntN(45))
			a, b, other := written(i), written(j), draws.Float64()
			if add(a, b) != written(i+j) || add(a, -b) != written(i-j) {
				t.Fatalf("%s: %v ± %v gives %v and %v", name, a, b, add(a, b), add(a, -b))
			}
			if add(a, other) != a+other || add(other, b) != other+b {
				t.Fatalf("%s rounds a sum with %v", name, other)
			}
		}
	}
}

func TestFractions(t *testing.T) {
	for _, parts := range []float64{3, 7, 24, 60, 1440, 3600} {
		var cadence Cadence
		added, clock, counted := 0.0, 0.0, 0.0
		for n := 1.0; n <= 5000; n++ {
			added, clock, counted = Add(added, 1/parts), AddToClock(clock, 1/parts), cadence.Next(counted, 1/parts)
			if want := n / parts; added != want || clock != want || counted != want {
				t.Fatalf("%v/%v comes out as %v, %v and %v", n, parts, added, clock, counted)
			}
		}
	}
}
