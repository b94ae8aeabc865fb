package sweep

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"example.org/simpack/internal/experiment"
	"example.org/simpack/internal/report"
	"example.org/simpack/internal/source"
)

const (
	lineWidth   = 110
	mostColumns = 24
)

// WriteText prints the table, the differences from the baseline, and the warnings.
func (r *Result) WriteText(w io.Writer) error {
	parts := []string{r.Headline() + "\n"}
	columns, leftOut := r.telling(mostColumns)
	parts = append(parts, r.fold(r.table(columns, false))...)
	if leftOut > 0 {
		parts[len(parts)-1] += fmt.Sprintf("and %s more, which --csv and --json give; --show chooses\n", source.Plural(leftOut, "value"))
	}
	if r.any(Row.compared) {
		tables := r.fold(r.table(columns, true))
		tables[0] = r.Comparison() + "\n" + tables[0]
		parts = append(parts, tables...)
	}
	if len(r.Warnings) > 0 {
		parts = append(parts, report.WarningText(r.Warnings))
	}
	_, err := io.WriteString(w, strings.Join(parts, "\n"))
	return err
}

// Headline says what was run.
func (r *Result) Headline() string {
	line := report.Printable(r.Model) + " in " + source.Plural(len(r.Rows), "scenario")
	if r.any(func(row Row) bool { return !row.whole() }) {
		line += ", in part"
	}
	var notes []string
	if first := r.Rows[0]; r.any(Row.hasIntervals) && r.even() {
		notes = append(notes, fmt.Sprintf("means of %d replications ± 95%% half-widths", first.Replications))
	} else if r.any(Row.hasIntervals) {
		notes = append(notes, "means ± 95% half-widths")
	}
	if seed := r.Rows[0].Seed; !r.any(func(row Row) bool { return row.Seed != seed || row.Deterministic }) {
		notes = append(notes, fmt.Sprintf("seed %d", seed))
	}
	if notes == nil {
		return line
	}
	return line + " (" + strings.Join(notes, ", ") + ")"
}

// Comparison says what the differences are from.
func (r *Result) Comparison() string {
	text := "Differences from " + report.Printable(r.baselineLabel())
	if r.any(Row.hasIntervals) {
		text += ", paired by replication (* where the interval leaves out 0)"
	}
	return text + ":"
}

// baselineLabel names what all the baselines have in common.
func (r *Result) baselineLabel() string {
	var common []int
	for i, row := range r.Rows {
		if !row.Scenario.Baseline {
			continue
		}
		at := places(r.Axes, i)
		if common == nil {
			common = at
		}
		for axis := range at {
			if at[axis] != common[axis] {
				common[axis] = -1
			}
		}
	}
	var parts []string
	for axis, place := range common {
		if place >= 0 {
			parts = append(parts, pointLabel(r.Axes[axis], place))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "the baseline")
}

func pointLabel(axis experiment.Axis, place int) string {
	if axis.Name == "" {
		return axis.Values[place]
	}
	return axis.Name + "=" + axis.Values[place]
}

// even reports whether all scenarios have the same number of replications.
func (r *Result) even() bool {
	return !r.any(func(row Row) bool { return row.Replications != r.Rows[0].Replications })
}

// Tables gives all the shown values, and their differences from the baseline if there is one.
func (r *Result) Tables() []report.Table {
	columns, _ := r.telling(len(r.Shown))
	tables := []report.Table{r.table(columns, false)}
	if r.any(Row.compared) {
		tables = append(tables, r.table(columns, true))
	}
	return tables
}

func (r *Result) table(columns []int, differences bool) report.Table {
	counted, failures := !r.even() && !differences, !differences && r.any(func(row Row) bool { return row.Failed > 0 })
	heading := slices.Clone(r.Keys)
	for _, i := range columns {
		heading = append(heading, report.WithUnit(experiment.Heading(r.Shown[i].Name, r.Keys), r.Shown[i].Unit))
	}
	if counted {
		heading = append(heading, "replications")
	}
	if failures {
		heading = append(heading, "failed")
	}
	rows := [][]string{heading}
	for _, row := range r.Rows {
		if differences && !row.compared() || !row.whole() && row.Replications+row.Failed == 0 {
			continue
		}
		cells := slices.Clone(row.Keys)
		for _, i := range columns {
			if differences {
				cells = append(cells, formatDifference(row.Differences[i]))
			} else {
				cells = append(cells, report.FormatInterval(row.Shown[i].Value, row.Shown[i].Halfwidth))
			}
		}
		if counted {
			cells = append(cells, strconv.Itoa(row.Replications))
		}
		if failures {
			cells = append(cells, strconv.Itoa(row.Failed))
		}
		rows = append(rows, cells)
	}
	return report.Table{Rows: rows, Left: len(r.Keys) - 1}
}

func formatDifference(v report.Value) string {
	text := report.FormatInterval(v.Value, v.Halfwidth)
	if v.Value > 0 {
		text = "+" + text
	}
	switch {
	case v.Value > v.Halfwidth || v.Value < -v.Halfwidth:
		return text + " *"
	case v.HasHalfwidth:
		return text + "  "
	}
	return text
}

// fold breaks a table that is too wide into several, each with the keys.
func (r *Result) fold(t report.Table) (parts []string) {
	widths := make([]int, len(t.Rows[0]))
	for _, row := range t.Rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell)+2)
		}
	}
	keys, keysWidth := len(r.Keys), 0
	for _, width := range widths[:keys] {
		keysWidth += width
	}
	for from := keys; from < len(widths) || parts == nil; {
		to := from
		for used := keysWidth; to < len(widths) && (to == from || used+widths[to] <= lineWidth); to++ {
			used += widths[to]
		}
		part := report.Table{Left: t.Left}
		for _, row := range t.Rows {
			part.Rows = append(part.Rows, slices.Concat(row[:keys], row[from:to]))
		}
		parts, from = append(parts, part.String()), to
	}
	return parts
}
