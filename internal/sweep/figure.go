package sweep

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/simpack/internal/chart"
	"example.org/simpack/internal/experiment"
	"example.org/simpack/internal/report"
)

const (
	mostDrawn   = 6  // values
	mostLines   = 12 // in a panel
	fewLines    = 6  // that are drawn beside a heat map
	mostMarkers = 30 // on a line; with more, its intervals are a band
)

// Figure draws each shown value against the axis with the most points, with a line for each
// setting of the others; for two params it draws a heat map. The warnings say what is left out.
func (r *Result) Figure() (figure *chart.Figure, warnings []string) {
	figure = &chart.Figure{Title: r.Model}
	if r.any(Row.hasIntervals) {
		figure.Title += ": means with 95% intervals"
	}
	columns, leftOut := r.telling(mostDrawn)
	if leftOut > 0 {
		warnings = append(warnings, fmt.Sprintf("the plot shows %d of the %d values; --show chooses them", len(columns), len(r.Shown)))
	}
	along, others := r.layOut()
	lines := len(r.Rows) / len(r.Axes[along].Values)
	mapped := len(others) == 1 && r.Axes[along].Name != "" && r.Axes[others[0]].Name != ""
	if lines > mostLines && !mapped {
		warnings = append(warnings, fmt.Sprintf("the plot shows the first %d of %d lines", mostLines, lines))
	}
	for _, i := range columns {
		o := r.Shown[i]
		draw := func(label string, value func(Row) report.Value) {
			if mapped {
				figure.Panels = append(figure.Panels, r.heat(along, others[0], label, value))
			}
			if !mapped || lines <= fewLines {
				figure.Panels = append(figure.Panels, r.lines(along, others, label, value))
			}
		}
		draw(report.WithUnit(o.Name, o.Unit), func(row Row) report.Value { return row.Shown[i] })
		if r.any(Row.compared) {
			first := len(figure.Panels)
			draw(report.WithUnit("change in "+o.Name, o.Unit), func(row Row) report.Value { return row.difference(i) })
			figure.Panels[first].Title = "Difference from " + r.baselineLabel()
		}
	}
	if figure.Panels == nil {
		figure.Panels = []chart.Panel{{Title: "This model has nothing to plot"}}
	}
	return figure, warnings
}

// layOut chooses the horizontal axis, and lists the others that have more than one point.
func (r *Result) layOut() (along int, others []int) {
	for i, axis := range r.Axes {
		if len(axis.Values) > len(r.Axes[along].Values) {
			along = i
		}
	}
	for i, axis := range r.Axes {
		if i != along && len(axis.Values) > 1 {
			others = append(others, i)
		}
	}
	return along, others
}

// positions gives the values of an axis as numbers, or else as categories.
func positions(axis experiment.Axis) ([]float64, chart.Axis) {
	xs, drawn := make([]float64, len(axis.Values)), chart.Axis{Label: cmp.Or(axis.Name, "scenario")}
	for i, text := range axis.Values {
		x, ok := Number(text)
		if xs[i] = x; !ok || axis.Name == "" {
			drawn.Names = axis.Values
		}
	}
	if drawn.Names != nil {
		for i := range xs {
			xs[i] = float64(i)
		}
		return xs, drawn
	}
	sorted := slices.Sorted(slices.Values(xs))
	low, middle, high := sorted[0], sorted[(len(xs)-1)/2], sorted[len(xs)-1]
	drawn.Log = len(xs) > 2 && low > 0 && high >= 50*low && middle-low < (high-low)/8
	return xs, drawn
}

func (r *Result) lines(along int, others []int, label string, value func(Row) report.Value) chart.Panel {
	xs, axis := positions(r.Axes[along])
	panel := chart.Panel{X: axis, Y: chart.Axis{Label: label}}
	var names []string
	rows := map[string][]int{}
	for i := range r.Rows {
		at := places(r.Axes, i)
		var parts []string
		for _, other := range others {
			parts = append(parts, pointLabel(r.Axes[other], at[other]))
		}
		name := cmp.Or(strings.Join(parts, ", "), label)
		if rows[name] == nil {
			names = append(names, name)
		}
		rows[name] = append(rows[name], i)
	}
	x := func(row int) float64 { return xs[places(r.Axes, row)[along]] }
	for _, name := range names[:min(len(names), mostLines)] {
		s := chart.Series{Name: name, Style: chart.Joined}
		if axis.Names != nil {
			s.Style = chart.Points
		} else if len(xs) > mostMarkers {
			s.Style = chart.Line
		}
		slices.SortStableFunc(rows[name], func(a, b int) int { return cmp.Compare(x(a), x(b)) })
		for _, row := range rows[name] {
			v := value(r.Rows[row])
			if math.IsNaN(v.Halfwidth) {
				v.Halfwidth = 0
			}
			s.X, s.Y = append(s.X, x(row)), append(s.Y, v.Value)
			s.Low, s.High = append(s.Low, v.Value-v.Halfwidth), append(s.High, v.Value+v.Halfwidth)
		}
		if !r.any(Row.hasIntervals) {
			s.Low, s.High = nil, nil
		}
		panel.Series = append(panel.Series, s)
	}
	return panel
}

func (r *Result) heat(along, up int, label string, value func(Row) report.Value) chart.Panel {
	x, y := r.Axes[along], r.Axes[up]
	heat := &chart.Heat{Label: label}
	for range y.Values {
		heat.Z = append(heat.Z, make([]float64, len(x.Values)))
	}
	for i, row := range r.Rows {
		at := places(r.Axes, i)
		heat.Z[at[up]][at[along]] = value(row).Value
	}
	return chart.Panel{X: chart.Axis{Label: x.Name, Names: x.Values}, Y: chart.Axis{Label: y.Name, Names: y.Values}, Heat: heat}
}
