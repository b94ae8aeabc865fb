package stats_test

import (
	"fmt"

	"example.org/simpack/pkg/stats"
)

// A queue is empty until time 2, has three in it until time 6, and then one.
func ExampleLevel() {
	var queue stats.Level
	queue.Set(2, 3)
	queue.Set(6, 1)
	fmt.Printf("mean %.1f, most %g\n", queue.Mean(10), queue.Max(10))
	// Output: mean 1.6, most 3
}

func ExampleTally() {
	var waits stats.Tally
	waits.TrackPercentiles()
	for _, wait := range []float64{0, 4, 1, 13, 2} {
		waits.Add(wait)
	}
	fmt.Printf("mean %.1f, median %g\n", waits.Mean(), waits.Percentile(50))
	// Output: mean 4.0, median 2
}
