package sweep

import (
	"encoding/json"
	"io"
	"math"
	"slices"

	"example.org/simpack/internal/experiment"
	"example.org/simpack/internal/record"
	"example.org/simpack/internal/report"
)

// A column of the CSV file.
type column struct {
	heading string
	of      func(Row) float64
}

func (r *Result) columns() []column {
	all := []column{{"replications", func(row Row) float64 { return float64(row.Replications) }}}
	if r.any(func(row Row) bool { return row.Failed > 0 }) {
		all = append(all, column{"failed", func(row Row) float64 { return float64(row.Failed) }})
	}
	intervals, compared := r.any(Row.hasIntervals), r.any(Row.compared)
	for i, o := range r.Shown {
		name := experiment.Heading(o.Name, slices.Concat(r.Keys, []string{"replications", "failed"}))
		add := func(wanted bool, heading string, of func(Row) float64) {
			if wanted {
				all = append(all, column{heading, of})
			}
		}
		add(true, name, func(row Row) float64 { return row.Shown[i].Value })
		add(intervals, "sd("+name+")", func(row Row) float64 { return row.Shown[i].SD })
		add(intervals, "halfwidth("+name+")", func(row Row) float64 { return row.Shown[i].Halfwidth })
		add(r.any(func(row Row) bool { return row.Shown[i].Undefined > 0 }), "undefined("+name+")",
			func(row Row) float64 { return float64(row.Shown[i].Undefined) })
		add(compared, "difference("+name+")", func(row Row) float64 { return row.difference(i).Value })
		add(compared && intervals, "halfwidth(difference("+name+"))", func(row Row) float64 { return row.difference(i).Halfwidth })
	}
	return all
}

// difference is 0 for a baseline, and NaN for a row that has not got to be compared.
func (row Row) difference(i int) report.Value {
	switch {
	case row.compared():
		return row.Differences[i]
	case row.Scenario.Baseline && !math.IsNaN(row.Shown[i].Value):
		return report.Value{}
	}
	return report.Value{Value: math.NaN(), Halfwidth: math.NaN()}
}

// WriteCSV writes a row for each scenario.
func (r *Result) WriteCSV(w io.Writer) error {
	csv, columns := record.NewCSV(w), r.columns()
	csv.Text(r.Keys...)
	for _, c := range columns {
		csv.Text(c.heading)
	}
	_ = csv.EndRow() // Flush gives the error
	for _, row := range r.Rows {
		csv.Text(row.Keys...)
		for _, c := range columns {
			csv.Numbers(c.of(row))
		}
		_ = csv.EndRow()
	}
	return csv.Flush()
}

// MarshalJSON gives the scenario and its differences, and then all that the JSON of a run has.
func (row Row) MarshalJSON() ([]byte, error) {
	type differences struct {
		Baseline  int                      `json:"baseline"` // its row, from 1
		Values    map[string]report.Number `json:"values"`
		SD        map[string]report.Number `json:"sd"`
		Halfwidth map[string]report.Number `json:"halfwidth"`
	}
	var own struct {
		Name        string         `json:"name,omitempty"`
		Set         map[string]any `json:"set"`
		Differences *differences   `json:"differences,omitempty"`
	}
	own.Name, own.Set = row.Scenario.Name, map[string]any{}
	for _, setting := range row.Scenario.Set {
		own.Set[setting.Name] = setting.Text
		if x, ok := Number(setting.Text); ok {
			own.Set[setting.Name] = report.Number(x)
		}
	}
	if row.compared() {
		type numbers = map[string]report.Number
		own.Differences = &differences{row.Baseline + 1, numbers{}, numbers{}, numbers{}}
		for _, v := range row.Differences {
			own.Differences.Values[v.Name] = report.Number(v.Value)
			if v.HasSD {
				own.Differences.SD[v.Name], own.Differences.Halfwidth[v.Name] = report.Number(v.SD), report.Number(v.Halfwidth)
			}
		}
	}
	head, err := json.Marshal(own)
	if err != nil {
		return nil, err
	}
	rest, err := row.Result.MarshalJSON()
	if err != nil {
		return nil, err
	}
	return slices.Concat(head[:len(head)-1], []byte{','}, rest[1:]), nil
}

// WriteJSON prints every value of every scenario.
func (r *Result) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(struct {
		Model     string   `json:"model"`
		Scenarios []Row    `json:"scenarios"`
		Warnings  []string `json:"warnings,omitempty"`
	}{r.Model, r.Rows, r.Warnings})
}
