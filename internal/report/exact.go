package report

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strings"
)

// Exact is what solving a model has to show.
type Exact struct {
	Model, Summary string
	LongRun        bool
	// Time is the one asked for. In the long run it is the expected time of absorption, or +Inf.
	Time     float64
	Sizes    map[string]int
	Values   []Value
	Dead     []DeadMarking
	Warnings []string
}

// DeadMarking is a marking in which nothing can fire.
type DeadMarking struct {
	Marking     string `json:"marking"`
	Probability Number `json:"probability"`
}

func (e *Exact) headline() string {
	when := "at time " + Format(e.Time)
	if e.LongRun {
		if when = "in the long run"; !math.IsInf(e.Time, 1) {
			when = "to its end, at a mean time of " + Format(e.Time)
		}
	}
	return fmt.Sprintf("%s solved exactly %s\n%s\n", Printable(e.Model), when, e.Summary)
}

// WriteText prints tables like those of a run.
func (e *Exact) WriteText(w io.Writer) error {
	parts, measures := []string{e.headline()}, ""
	for _, g := range (&Result{Values: e.Values}).grids() {
		if g.isMeasures() {
			measures = g.String()
		} else {
			parts = append(parts, g.String())
		}
	}
	if len(e.Dead) > 0 {
		rows := [][]string{{"dead marking", "probability"}}
		for _, dead := range e.Dead {
			rows = append(rows, []string{dead.Marking, Format(float64(dead.Probability))})
		}
		table := Table{Rows: rows}.String()
		if more := e.Sizes["dead"] - len(e.Dead); more > 0 {
			table += fmt.Sprintf("and %d more, none likelier\n", more)
		}
		parts = append(parts, table)
	}
	for _, part := range []string{measures, WarningText(e.Warnings)} {
		if part != "" {
			parts = append(parts, part)
		}
	}
	_, err := io.WriteString(w, strings.Join(parts, "\n"))
	return err
}

// WriteJSON prints the form of --json.
func (e *Exact) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(struct {
		Model    string         `json:"model"`
		Time     Number         `json:"time"`
		Size     map[string]int `json:"size"`
		Values   column         `json:"values"`
		Dead     []DeadMarking  `json:"dead,omitempty"`
		Warnings []string       `json:"warnings,omitempty"`
	}{e.Model, Number(e.Time), e.Sizes, column{e.Values, func(v Value) (float64, bool) { return v.Value, true }}, e.Dead, e.Warnings})
}
