package experiment

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.org/simpack/internal/chart"
	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/observe"
	"example.org/simpack/internal/source"
)

// The percentiles between which a band lies.
const bandLow, bandHigh = 5, 95

// curvesOf lists what the panels show over time, in the order in which an album reads it.
func curvesOf(p *compile.Program) (probes []*compile.Probe) {
	for _, panel := range p.Panels {
		if panel.X != nil {
			probes = append(probes, panel.X)
		}
		probes = append(probes, panel.Y...)
		for _, machine := range panel.Machines {
			for _, state := range machine.States {
				probes = append(probes, state.Active)
			}
		}
	}
	return probes
}

// An album is the pictures of the replications, on one grid. It is read one column after another.
type album struct {
	pictures [][]float64
	gap      float64
	times    []float64
	column   int
}

func newAlbum(pictures [][]float64, start float64) *album {
	a, rows := &album{pictures: pictures}, 0
	for _, g := range pictures {
		a.gap = max(a.gap, grid(g).gap())
	}
	for _, g := range pictures {
		rows = max(rows, grid(g).rowsAt(a.gap))
	}
	for i := range rows {
		a.times = append(a.times, start+float64(float64(i)*a.gap))
	}
	return a
}

// next gives the mean and the band of the next column.
func (a *album) next() (mean, low, high []float64) {
	values := make([]float64, 0, len(a.pictures))
	for i := range a.times {
		values = values[:0]
		sum := 0.0
		for _, g := range a.pictures {
			if v := grid(g).at(i, a.gap)[a.column]; !math.IsNaN(v) {
				values, sum = append(values, v), sum+v
			}
		}
		slices.Sort(values)
		average := min(max(sum/float64(len(values)), percentile(values, 0)), percentile(values, 100))
		mean, low, high = append(mean, average), append(low, percentile(values, bandLow)), append(high, percentile(values, bandHigh))
	}
	a.column++
	return mean, low, high
}

func percentile(sorted []float64, p float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	whole, part := math.Modf(float64(len(sorted)-1) * p / 100)
	below := sorted[int(whole)]
	if part == 0 {
		return below
	}
	return below + float64(part*(sorted[int(whole)+1]-below))
}

// Figure draws the program's panels: each curve as its mean and a band, each machine as the share of
// the replications in each state, and each histogram for all of them together.
func (r *Results) Figure(p *compile.Program) *chart.Figure {
	a, histograms := newAlbum(r.pictures, p.Settings.Start), readHistograms(r.pictures)
	panels := make([]chart.Panel, len(p.Panels))
	for i, plan := range p.Panels {
		panels[i].Series = a.series(plan)
		for _, machine := range plan.Machines {
			panels[i].Lanes = append(panels[i].Lanes, a.lane(machine))
		}
		if plan.Histogram != nil {
			panels[i].Histogram = histograms.poolNext()
		}
	}
	figure := observe.Compose(p, panels)
	of := source.Plural(len(r.pictures), "replication")
	if len(r.pictures) < r.Summaries[0].Done {
		of = "the first " + of
	}
	figure.Title += fmt.Sprintf(": mean and %dth to %dth percentile of %s", bandLow, bandHigh, of)
	return figure
}

func (a *album) series(plan *compile.Panel) (all []chart.Series) {
	x := a.times
	if plan.X != nil {
		x, _, _ = a.next()
	}
	for _, y := range plan.Y {
		s := chart.Series{Name: y.Text, X: x}
		if s.Y, s.Low, s.High = a.next(); plan.X != nil {
			s.Low, s.High = nil, nil // the spread is along both axes
		}
		all = append(all, s)
	}
	return all
}

func (a *album) lane(m *compile.Machine) chart.Lane {
	lane := chart.Lane{Machine: chart.Machine{Name: cmp.Or(m.Scope, "state")}}
	var shares [][]float64
	for _, state := range m.States {
		share, _, _ := a.next()
		shares, lane.Machine.States = append(shares, share), append(lane.Machine.States, state.Name)
	}
	for i := 0; i+1 < len(a.times); i++ {
		for state, share := range shares {
			if share[i] > 0 {
				lane.Spans = append(lane.Spans, chart.Span{From: a.times[i], To: a.times[i+1], State: state, Share: share[i]})
			}
		}
	}
	return lane
}
