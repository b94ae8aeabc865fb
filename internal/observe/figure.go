package observe

import (
	"cmp"
	"slices"
	"strings"

	"example.org/simpack/internal/chart"
	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/report"
	"example.org/simpack/pkg/stats"
)

// figure gives what has been gathered up to the time end.
func (s *sketch) figure(end float64) *chart.Figure {
	panels := make([]chart.Panel, len(s.program.Panels))
	for i, plan := range s.program.Panels {
		panel := &panels[i]
		for _, y := range plan.Y {
			panel.Series = append(panel.Series, s.series(plan, y, end))
		}
		for _, machine := range plan.Machines {
			panel.Lanes = append(panel.Lanes, chart.Lane{Machine: *s.machine(machine), Spans: s.lanes[machine].bands.Spans(end)})
		}
		if plan.Histogram != nil {
			panel.Histogram = Bars(plan.Histogram(s.run).Histogram())
		}
	}
	return Compose(s.program, panels)
}

func (s *sketch) series(plan *compile.Panel, y *compile.Probe, end float64) chart.Series {
	c := s.curves[y]
	if c.x != nil {
		series := chart.Series{Name: y.Text, X: slices.Clone(c.path.X), Y: slices.Clone(c.path.Y)}
		if plan.Colour != nil && len(plan.Y) == 1 {
			series.Machine, series.State = s.machine(plan.Colour), slices.Clone(c.path.State)
		}
		return series
	}
	if n := len(c.series.V); !c.smooth && n > 0 {
		c.series.Add(end, c.series.V[n-1])
	}
	if sum := c.series.Summary(); sum != nil {
		note := "local mean and range"
		return chart.Series{Name: y.Text, Note: note, X: sum.T, Y: sum.Mean, Low: sum.Low, High: sum.High}
	}
	series := chart.Series{Name: y.Text, X: slices.Clone(c.series.T), Y: slices.Clone(c.series.V)}
	if !c.smooth {
		series.Style = chart.Steps
	}
	return series
}

func (s *sketch) machine(m *compile.Machine) *chart.Machine {
	named := &chart.Machine{Name: m.Scope}
	if m.Scope == "" {
		named.Name = "state"
	}
	for _, st := range m.States {
		named.States = append(named.States, st.Name)
	}
	return named
}

// Bars turns the counts of a tally into a chart's.
func Bars(h stats.Histogram) *chart.Histogram {
	bars := &chart.Histogram{Below: float64(h.Below), Above: float64(h.Above)}
	for i, count := range h.Counts {
		bars.Edges, bars.Counts = append(bars.Edges, h.Edge(i)), append(bars.Counts, float64(count))
	}
	if len(h.Counts) > 0 {
		bars.Edges = append(bars.Edges, h.High)
	}
	return bars
}

// Compose makes a figure of the data for each of a program's panels: it gives them titles and axes,
// and in a model with no plots chooses among them.
func Compose(p *compile.Program, data []chart.Panel) *chart.Figure {
	drafts := make([]draft, len(data))
	for i, panel := range data {
		drafts[i] = draft{panel, p.Panels[i]}
	}
	if len(drafts) > 0 && p.Panels[0].Guess != "" {
		drafts = choose(p, drafts)
	}
	figure := &chart.Figure{Title: p.Name}
	for _, d := range drafts {
		figure.Panels = append(figure.Panels, d.labelled(p))
	}
	if len(figure.Panels) == 0 {
		figure.Panels = []chart.Panel{{Title: "This model has nothing to plot"}}
	}
	return figure
}

// A draft is a panel's data with its plan.
type draft struct {
	chart.Panel
	plan *compile.Panel
}

func (d draft) labelled(p *compile.Program) chart.Panel {
	panel, plan := d.Panel, d.plan
	x, y := report.WithUnit("time", p.Unit("time")), d.curvesLabel(p)
	switch {
	case plan.X != nil:
		x = report.WithUnit(plan.X.Text, p.Unit(plan.X.Text))
	case plan.Tally != "":
		x, y = report.WithUnit(plan.Tally, p.Unit(plan.Tally)), "count"
	default:
		panel.X.Shared = true
	}
	panel.Title = cmp.Or(plan.Title, panel.Title)
	panel.X.Label, panel.X.Log = cmp.Or(plan.XLabel, x), plan.LogX || panel.X.Log
	panel.Y.Label, panel.Y.Log = cmp.Or(plan.YLabel, y), plan.LogY
	return panel
}

// curvesLabel says what the curves of a panel have in common. The legend says the rest.
func (d draft) curvesLabel(p *compile.Program) string {
	var names, endings, units []string
	for _, s := range d.Series {
		name := s.Name
		if len(d.Series) > 1 {
			name = expr.WithoutIndexes(name)
		}
		names, endings, units = append(names, name), append(endings, name[strings.LastIndex(name, ".")+1:]), append(units, p.Unit(s.Name))
	}
	names, endings, units = slices.Compact(names), slices.Compact(endings), slices.Compact(units)
	label := strings.Join(names, ", ")
	switch {
	case len(names) > 1 && len(endings) == 1:
		label = endings[0]
	case len(names) > 1 && len(label) > 20:
		label = "value"
		if d.plan.Guess == "place" {
			label = "tokens"
		}
	}
	if len(units) == 1 {
		return report.WithUnit(label, units[0])
	}
	return label
}
