package experiment

import (
	"example.org/simpack/internal/experiment"
	"example.org/simpack/internal/report"
)

// Result is what the replications of one scenario have found.
type Result struct {
	// Replications counts those that ended well. Failed counts the others, which are in no mean.
	Replications, Failed int
	// Values holds each value that a single run has, by its dotted name.
	Values map[string]Estimate
	// Differences holds the excess of each measure over the baseline's, paired by replication; of each value,
	// if the model has no measures. It is nil but in the later scenarios of a sweep.
	Differences map[string]Estimate
	Warnings    []string
}

// Estimate is the mean of a value over the replications in which it is defined. What cannot be known is NaN.
type Estimate struct {
	Mean, SD  float64
	Halfwidth float64 // of Student's 95% interval for the mean
	Undefined int     // the number of replications that are left out
}

// String gives "mean ± halfwidth", down to the second digit of the half-width.
func (e Estimate) String() string { return report.FormatInterval(e.Mean, e.Halfwidth) }

func newResult(found *experiment.Results, summary *experiment.Summary) Result {
	r := found.Report(summary)
	result := Result{Replications: r.Replications, Failed: r.Failed, Values: estimates(r.Values), Warnings: r.Warnings}
	if baseline, differences := found.Differences(summary); baseline != nil {
		result.Differences = estimates(differences)
	}
	return result
}

func estimates(values []report.Value) map[string]Estimate {
	all := make(map[string]Estimate, len(values))
	for _, v := range values {
		all[v.Name] = Estimate{Mean: v.Value, SD: v.SD, Halfwidth: v.Halfwidth, Undefined: v.Undefined}
	}
	return all
}
