package model

import (
	"errors"
	"os"
	"strings"

	"example.org/simpack/internal/chart"
	"example.org/simpack/internal/report"
	"example.org/simpack/internal/safefile"
)

// Result is what a run has to show.
type Result struct {
	Time float64
	// Ended is "until", "stop", "idle", "drained", "failed" or "interrupted", or empty while the run goes on.
	Ended string
	// Values holds every variable, block, place and measure, and the statistics of the report, by dotted
	// name. What is undefined is NaN.
	Values map[string]float64
	// Halfwidths holds the 95% half-widths, by batch means, of the averages for which a random run was long enough.
	Halfwidths map[string]float64
	Warnings   []string

	// Series holds a value at each of Times for each expression that Record keeps. Without run.sample,
	// a time comes twice where a continuous value jumps.
	Times  []float64
	Series map[string][]float64

	report report.Result
}

func newResult(r *report.Result) *Result {
	result := &Result{Time: r.Time, Ended: r.Ended, Values: make(map[string]float64, len(r.Values)), Warnings: r.Warnings, report: *r}
	result.Halfwidths = map[string]float64{}
	for _, v := range r.Values {
		if result.Values[v.Name] = v.Value; v.HasHalfwidth {
			result.Halfwidths[v.Name] = v.Halfwidth
		}
	}
	return result
}

// String gives the report that "simpack run" prints.
func (r *Result) String() string {
	var text strings.Builder
	_ = r.report.WriteText(&text) // a Builder never fails
	return text.String()
}

// MarshalJSON gives what "simpack run --json" prints.
func (r *Result) MarshalJSON() ([]byte, error) { return r.report.MarshalJSON() }

// SavePlot draws the model's figure in a .png, .svg or .pdf file, and adds to Warnings what it could not
// show. The model must have the option Plot.
func (r *Result) SavePlot(path string) error {
	if r.report.Figure == nil {
		return errors.New("there is no figure to save; load the model with the option Plot")
	}
	format, err := chart.FormatOf(path)
	if err != nil {
		return err
	}
	file, err := safefile.Create(path, os.Stdout)
	if err != nil {
		return err
	}
	defer file.Discard()
	warnings, err := r.report.Figure.Write(file, format)
	if err != nil {
		return err
	}
	r.Warnings = append(r.Warnings, warnings...)
	return file.Commit()
}
