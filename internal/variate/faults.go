package variate

import (
	"fmt"
	"math"
)

const (
	tolerance  = 1e-9 // of whole numbers and of sums of probabilities
	notFinite  = "the arguments must be finite"
	negativeSD = "sd must not be negative"
)

func finite(args ...float64) bool {
	for _, a := range args {
		if a-a != 0 {
			return false
		}
	}
	return true
}

func whole(x float64) bool { return math.Abs(x-math.Round(x)) <= tolerance }

func uniformFault(a []float64) string {
	switch {
	case !finite(a...):
		return notFinite
	case a[0] > a[1]:
		return "the lower bound must come first"
	}
	return ""
}

func randintFault(a []float64) string {
	const largest = min(1<<53, math.MaxInt)
	switch {
	case max(math.Abs(a[0]), math.Abs(a[1])) > largest:
		return fmt.Sprintf("the bounds must be within ±%d", largest)
	case !whole(a[0]) || !whole(a[1]):
		return "the bounds must be whole numbers; uniform(a, b) gives any number between two"
	case math.Round(a[0]) > math.Round(a[1]):
		return "the lower bound must come first"
	}
	return ""
}

// An infinite mean is allowed: it is the gap when a rate is 0.
func exponentialFault(a []float64) string {
	if a[0] < 0 {
		return "the mean must not be negative"
	}
	return ""
}

func poissonFault(a []float64) string {
	if !finite(a[0]) {
		return "the mean must be finite"
	}
	return exponentialFault(a)
}

func normalFault(a []float64) string {
	switch {
	case !finite(a[0], a[1]) || len(a) == 3 && math.IsInf(a[2], 1):
		return notFinite
	case a[1] < 0:
		return negativeSD
	case len(a) == 3 && a[1] == 0 && a[0] < a[2]:
		return "with sd 0 no draw can reach the floor"
	}
	return ""
}

func meanAndSDFault(a []float64) string {
	switch {
	case !finite(a...):
		return notFinite
	case a[0] <= 0:
		return "the mean must be positive; mean and sd are those of the variate itself"
	case a[1] < 0:
		return negativeSD
	}
	return ""
}

func erlangFault(a []float64) string {
	if why := meanAndSDFault(a); why != "" {
		return why
	}
	// An sd given to three digits passes.
	stages := square(a[0] / a[1])
	if nearest := max(math.Round(stages), 1); math.Abs(stages-nearest) > min(0.01*nearest, 0.05) {
		return fmt.Sprintf("(mean/sd)² is the number of stages and must be whole, but is %.6g; gamma(%.6g, %.6g) has this mean and sd",
			stages, stages, a[0]/stages)
	}
	return ""
}

func hyperexpFault(a []float64) string {
	why := meanAndSDFault(a)
	if why == "" && a[1] < a[0] {
		return "sd must be at least the mean; erlang, gamma and lognormal can vary less"
	}
	return why
}

func triangularFault(a []float64) string {
	switch {
	case !finite(a[1], a[2]-a[0]):
		return "the arguments and their range must be finite"
	case a[0] > a[1] || a[1] > a[2]:
		return "the arguments must be in the order low <= mode <= high"
	}
	return ""
}

func shapeAndScaleFault(a []float64) string {
	switch {
	case !finite(a...):
		return notFinite
	case a[0] <= 0:
		return "the shape must be positive"
	case a[1] <= 0:
		return "the scale must be positive"
	}
	return ""
}

func betaFault(a []float64) string {
	switch {
	case !finite(a...):
		return notFinite
	case a[0] <= 0 || a[1] <= 0:
		return "both shapes must be positive"
	}
	return ""
}

func probabilityFault(p float64) string {
	if p < -tolerance || p > 1+tolerance {
		return "a probability must be from 0 to 1, not " + number(p)
	}
	return ""
}

func binomialFault(a []float64) string {
	if a[0] < 0 || !whole(a[0]) {
		return "the number of trials must be whole and not negative"
	}
	return probabilityFault(a[1])
}

func choiceFault(a []float64) string {
	if len(a)%2 == 1 {
		return "each value must be followed by its probability"
	}
	sum := 0.0
	for i := 1; i < len(a); i += 2 {
		if why := probabilityFault(a[i]); why != "" {
			return why + "; each value is followed by its probability"
		}
		sum += a[i]
	}
	if math.Abs(sum-1) > tolerance {
		return "the probabilities must sum to 1, not " + number(sum)
	}
	return ""
}
