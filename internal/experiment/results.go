package experiment

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.org/simpack/internal/report"
	"example.org/simpack/internal/source"
	"example.org/simpack/pkg/sim"
	"example.org/simpack/pkg/stats"
)

// Incomplete is the ending of a merge that lacks some of the work.
const Incomplete = "incomplete"

// Results is what an experiment has found.
type Results struct {
	Plan        *Plan
	Summaries   []*Summary // one for each scenario of the plan
	Interrupted bool
	Missing     Missing

	pictures  [][]float64
	course    course
	quantiles quantiles
}

// Missing is the work that a folder lacks.
type Missing struct {
	Tasks  int
	shares map[Shard]bool
}

func (m *Missing) add(task int, shareCounts []int) {
	if m.Tasks++; m.shares == nil {
		m.shares = map[Shard]bool{}
	}
	for _, n := range shareCounts {
		m.shares[Shard{task%n + 1, n}] = true
	}
}

// Shares lists those of n shares that are not whole.
func (m *Missing) Shares(n int) (indexes []int) {
	for shard := range m.shares {
		if shard.Count == n {
			indexes = append(indexes, shard.Index)
		}
	}
	slices.Sort(indexes)
	return indexes
}

// Ranges writes rising numbers as 1-3,7.
func Ranges(numbers []int) string {
	var parts []string
	for len(numbers) > 0 {
		n, text := 1, strconv.Itoa(numbers[0])
		for n < len(numbers) && numbers[n] == numbers[0]+n {
			n++
		}
		if n > 1 {
			text += "-" + strconv.Itoa(numbers[n-1])
		}
		parts, numbers = append(parts, text), numbers[n:]
	}
	return strings.Join(parts, ",")
}

// Report gives the results of a scenario.
func (r *Results) Report(s *Summary) *report.Result {
	result := &report.Result{
		Model: r.Plan.Model, Time: s.time.Mean(), Ended: s.ending(r.Plan), Seed: s.Scenario.Seed, Replications: s.Done,
		Values: make([]report.Value, len(s.Scenario.Outputs)), Failed: s.Failed, Deterministic: !s.Scenario.Random,
	}
	for i, o := range s.Scenario.Outputs {
		t := new(stats.Tally)
		if s.values != nil {
			t = &s.values[i]
		}
		result.Values[i] = r.estimate(o, t, s)
	}
	for _, f := range s.Failures {
		result.Failures = append(result.Failures, report.Failure{Replication: f.Replication, Error: f.Message})
	}
	result.Error = s.failureText()
	result.Warnings = slices.Concat(s.Scenario.Warnings, s.runWarnings(), undefinedWarnings(result))
	if s.Failed > 0 && s.Done > 0 {
		result.Warnings = append(result.Warnings, fmt.Sprintf("the means leave out %s that failed, and so may be biased", source.Plural(s.Failed, "replication")))
	}
	return result
}

// Differences gives, for each shown value, the mean of its excess over the baseline's in the same
// replication. It is nil for a scenario that is compared with none.
func (r *Results) Differences(s *Summary) (baseline *Scenario, values []report.Value) {
	for i := range s.differences {
		if place := s.shown[i]; place >= 0 {
			values = append(values, r.estimate(s.Scenario.Outputs[place], &s.differences[i], s))
		}
	}
	return s.against, values
}

// Shortfalls says which values of a scenario have missed their precision.
func (r *Results) Shortfalls(s *Summary) []string {
	if !s.settled && s.seen-s.missing < r.Plan.tasks(s.Scenario) {
		return nil
	}
	return s.shortfalls(r.Plan.Precision)
}

func (r *Results) estimate(o Output, t *stats.Tally, s *Summary) report.Value {
	if r.quantiles == nil {
		r.quantiles = quantiles{}
	}
	several := s.Done > 1 || s.Scenario.Replications > 1
	v := report.Value{
		Name: o.Name, Kind: o.Kind, Owner: o.Owner, Unit: o.Unit, Hidden: o.Hidden, Value: t.Mean(),
		HasSD: several, HasHalfwidth: several, SD: t.SD(), Halfwidth: r.quantiles.halfwidth(t),
	}
	if several {
		v.Undefined = s.Done - int(t.Count())
	}
	return v
}

// ending is the commonest, unless the results are not whole.
func (s *Summary) ending(plan *Plan) string {
	switch {
	case !s.settled && s.seen < plan.tasks(s.Scenario):
		return report.Interrupted
	case s.missing > 0:
		return Incomplete
	case s.Failed > 0:
		return string(sim.Failed)
	}
	return slices.MaxFunc(s.endings, func(a, b mention) int { return cmp.Compare(a.count, b.count) }).text
}

func (s *Summary) failureText() string {
	switch {
	case s.Failed == 0:
		return ""
	case s.givenUp() && s.settled && s.Failed < s.Scenario.Replications:
		return fmt.Sprintf("the first %d replications all failed, so no more were tried", s.Failed)
	case s.Failed+s.Done == 1:
		return "the run failed"
	}
	return fmt.Sprintf("%d of %d replications failed", s.Failed, s.Failed+s.Done)
}

func (s *Summary) runWarnings() (texts []string) {
	for _, m := range s.warnings {
		switch all := s.Done + s.Failed; m.count {
		case all:
			texts = append(texts, m.text)
		case 1:
			texts = append(texts, fmt.Sprintf("in replication %d: %s", m.first, m.text))
		default:
			texts = append(texts, fmt.Sprintf("in %d of %d replications, first in number %d: %s", m.count, all, m.first, m.text))
		}
	}
	if len(s.endings) > 1 {
		var parts []string
		for _, m := range s.endings {
			parts = append(parts, fmt.Sprintf("%d by %s", m.count, m.text))
		}
		texts = append(texts, "the replications ended in different ways: "+strings.Join(parts, ", "))
	}
	return texts
}

// undefinedWarnings names the means that only some of the replications are in, measures first.
func undefinedWarnings(r *report.Result) (texts []string) {
	const mostNames, mostLines = 3, 5
	var counts []int
	names := map[int][]string{}
	for _, measures := range []bool{true, false} {
		for _, v := range r.Values {
			if v.Undefined > 0 && !(v.Undefined == r.Replications && math.IsNaN(v.Value)) && measures == (v.Kind == "measure") {
				if names[v.Undefined] == nil {
					counts = append(counts, v.Undefined)
				}
				names[v.Undefined] = append(names[v.Undefined], v.Name)
			}
		}
	}
	for i, count := range counts {
		if i == mostLines {
			return append(texts, "more values are undefined in some replications; --json counts them all")
		}
		list := strings.Join(names[count][:min(len(names[count]), mostNames)], ", ")
		if more := len(names[count]) - mostNames; more > 0 {
			list += fmt.Sprintf(" and %d more", more)
		}
		texts = append(texts, fmt.Sprintf("%s: undefined in %d of %d replications, so the mean is that of the other %d",
			list, count, r.Replications, r.Replications-count))
	}
	return texts
}
