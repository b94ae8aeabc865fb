package random_test

import (
	"fmt"

	"example.org/simpack/pkg/random"
)

// A stream depends on its seed, replication and name, and not on what other streams have given.
func ExampleNew() {
	first := random.New(1, 1, "service").Exponential(2)
	random.New(1, 1, "arrivals").Exponential(5)
	fmt.Println(random.New(1, 1, "service").Exponential(2) == first)
	fmt.Println(random.New(1, 2, "service").Exponential(2) == first)
	// Output:
	// true
	// false
}
