package experiment

import (
	"math"
	"slices"

	"example.org/simpack/pkg/stats"
)

const (
	confidence   = 0.95
	mostFailures = 100 // that a summary lists
	mostWarnings = 20
	// hopeless is the number of failures, with no success, at which a scenario is given up.
	hopeless = 100
)

// Summary is the sum of the outcomes of one scenario.
type Summary struct {
	Scenario *Scenario
	// Done counts the replications that ended well, and Failed the others.
	Done, Failed int
	Failures     []Failure // the first of them

	time        stats.Tally
	values      []stats.Tally // of the replications in which each is defined
	endings     []mention
	warnings    []mention
	differences []stats.Tally // for Plan.Shown, if there is a baseline
	shown       []int
	goals       []int
	against     *Scenario

	seen, missing int  // tasks
	settled       bool // no more outcomes are needed
}

// Failure is a replication, counted from 1, that failed.
type Failure struct {
	Replication int
	Message     string
}

// A mention is a text, with the number of replications that gave it and the first of them.
type mention struct {
	text         string
	count, first int
}

func mentioned(list []mention, text string, replication int) []mention {
	if i := slices.IndexFunc(list, func(m mention) bool { return m.text == text }); i >= 0 {
		list[i].count++
	} else if len(list) < mostWarnings {
		list = append(list, mention{text, 1, replication + 1})
	}
	return list
}

// begin prepares for the first outcome, and gives the baseline from here on.
func (s *Summary) begin(plan *Plan, last *baseline) *baseline {
	s.values = make([]stats.Tally, len(s.Scenario.Outputs))
	if plan.Precision != nil {
		s.goals = s.Scenario.places(plan.Precision.names())
	}
	if s.Scenario.Baseline {
		last = &baseline{scenario: s.Scenario}
	}
	if last != nil {
		s.shown = s.Scenario.places(plan.Shown)
	}
	if last != nil && !s.Scenario.Baseline {
		s.against, s.differences = last.scenario, make([]stats.Tally, len(s.shown))
	}
	return last
}

func (s *Summary) add(replication int, o *Outcome) {
	for _, warning := range o.Warnings {
		s.warnings = mentioned(s.warnings, warning, replication)
	}
	if o.failed() {
		if s.Failed++; s.Failed <= mostFailures {
			s.Failures = append(s.Failures, Failure{replication + 1, o.Error})
		}
		return
	}
	s.Done++
	s.time.Add(o.Time)
	s.endings = mentioned(s.endings, o.Ended, replication)
	for i, v := range o.Values {
		if !math.IsNaN(v) {
			s.values[i].Add(v)
		}
	}
}

// enough reports whether the scenario can end before its last task.
func (s *Summary) enough(precision *Precision) bool {
	return s.givenUp() || precision != nil && s.precise(precision)
}

func (s *Summary) givenUp() bool { return s.Done == 0 && s.Failed >= hopeless }

// A baseline holds the shown values of each replication of a scenario, for others to be paired with.
type baseline struct {
	scenario *Scenario
	values   []float64
}

func (b *baseline) pair(s *Summary, replication int, o *Outcome) {
	if b == nil || o.failed() {
		return
	}
	at := replication * len(s.shown)
	for s.Scenario.Baseline && len(b.values) < at+len(s.shown) {
		b.values = append(b.values, math.NaN())
	}
	for i, place := range s.shown {
		switch {
		case place < 0 || at >= len(b.values):
		case s.Scenario.Baseline:
			b.values[at+i] = o.Values[place]
		case !math.IsNaN(o.Values[place] - b.values[at+i]):
			s.differences[i].Add(o.Values[place] - b.values[at+i])
		}
	}
}

// quantiles remembers Student's half-width for a standard deviation of 1, which is slow to find.
type quantiles map[int64]float64

func (q quantiles) halfwidth(t *stats.Tally) float64 {
	unit, ok := q[t.Count()]
	if !ok {
		unit = stats.Halfwidth(1, t.Count(), confidence)
		q[t.Count()] = unit
	}
	return unit * t.SD()
}
