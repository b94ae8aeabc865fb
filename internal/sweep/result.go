package sweep

import (
	"fmt"
	"math"
	"slices"

	"example.org/simpack/internal/experiment"
	"example.org/simpack/internal/report"
)

const mostWarnings = 12

// Result is what a sweep has found: plain data, from which each of its outputs is made.
type Result struct {
	Model      string
	Axes       []experiment.Axis
	Keys       []string            // the headings of the columns that tell scenarios apart
	Shown      []experiment.Output // the values for the table, the CSV file and the figure
	Rows       []Row               // in the order of the grid
	Warnings   []string
	Shortfalls int // values that missed their precision
}

// Row is the result of one scenario.
type Row struct {
	Scenario *experiment.Scenario
	Keys     []string
	*report.Result
	// Shown and Differences are parallel to Result.Shown of the sweep. What a scenario lacks is NaN.
	Shown, Differences []report.Value
	// Baseline is the row, from 0, that the differences are from. Without one it is -1, and they are nil.
	Baseline int
}

// NewResult arranges the results of an experiment whose scenarios lie on the axes.
func NewResult(results *experiment.Results, axes []experiment.Axis) *Result {
	plan := results.Plan
	headings, cells := plan.Keys()
	r := &Result{Model: plan.Model, Axes: axes, Keys: headings, Rows: make([]Row, len(plan.Scenarios)), Shown: make([]experiment.Output, len(plan.Shown))}
	place := map[string]int{}
	for i, name := range plan.Shown {
		place[name] = i
	}
	for _, o := range plan.Outputs() {
		if i, ok := place[o.Name]; ok {
			r.Shown[i] = o
		}
	}
	for _, summary := range results.Summaries {
		row := Row{Scenario: summary.Scenario, Keys: cells(summary.Scenario), Result: results.Report(summary), Baseline: -1}
		row.Shown = r.pick(row.Values, place)
		if baseline, differences := results.Differences(summary); baseline != nil {
			row.Baseline, row.Differences = baseline.Row, r.pick(differences, place)
		}
		shortfalls := results.Shortfalls(summary)
		r.Shortfalls, row.Warnings = r.Shortfalls+len(shortfalls), append(row.Warnings, shortfalls...)
		r.Rows[summary.Scenario.Row] = row
	}
	r.gatherWarnings()
	return r
}

func (r *Result) pick(values []report.Value, place map[string]int) []report.Value {
	picked := make([]report.Value, len(r.Shown))
	for i, o := range r.Shown {
		picked[i] = report.Value{Name: o.Name, Value: math.NaN(), SD: math.NaN(), Halfwidth: math.NaN()}
	}
	for _, v := range values {
		if i, ok := place[v.Name]; ok {
			picked[i] = v
		}
	}
	return picked
}

// gatherWarnings says each thing once, with the scenarios that it holds for.
func (r *Result) gatherWarnings() {
	var texts []string
	rows := map[string][]int{}
	for i, row := range r.Rows {
		for _, text := range row.Warnings {
			if rows[text] == nil {
				texts = append(texts, text)
			}
			rows[text] = append(rows[text], i)
		}
	}
	for i, text := range texts {
		switch n, first := len(rows[text]), r.Rows[rows[text][0]].Scenario.Label(); {
		case i == mostWarnings:
			r.Warnings = append(r.Warnings, fmt.Sprintf("and %d more, which --json gives", len(texts)-i))
		case i > mostWarnings:
		case n == len(r.Rows):
			r.Warnings = append(r.Warnings, text)
		case n == 1:
			r.Warnings = append(r.Warnings, fmt.Sprintf("with %s: %s", first, text))
		default:
			r.Warnings = append(r.Warnings, fmt.Sprintf("with %s and %d more: %s", first, n-1, text))
		}
	}
	if r.any(func(row Row) bool { return row.Scenario.Random && row.Replications == 1 && !row.hasIntervals() }) {
		r.Warnings = append(r.Warnings, "the model is random and each scenario ran once, so the differences may be chance; add --replications or --precision")
	}
}

func (r *Result) any(holds func(Row) bool) bool { return slices.ContainsFunc(r.Rows, holds) }

func (row Row) hasIntervals() bool { return row.Replications > 1 || row.Scenario.Replications > 1 }

func (row Row) compared() bool { return row.Differences != nil }

func (row Row) whole() bool {
	return row.Ended != report.Interrupted && row.Ended != experiment.Incomplete
}

// telling lists the shown values that are worth the room, and at most some of them. Of a model
// with no measures, those are the ones that differ from one scenario to another.
func (r *Result) telling(most int) (columns []int, leftOut int) {
	everything := len(r.Shown) >= len(r.Rows[0].Values)
	for i, o := range r.Shown {
		first := r.Rows[0].Shown[i].Value
		differs := func(row Row) bool { v := row.Shown[i].Value; return v != first && !math.IsNaN(v) }
		if !everything || o.Kind == "measure" || len(r.Shown) <= most || r.any(differs) {
			columns = append(columns, i)
		}
	}
	if columns == nil {
		for i := range r.Shown {
			columns = append(columns, i)
		}
	}
	columns = columns[:min(len(columns), most)]
	return columns, len(r.Shown) - len(columns)
}
