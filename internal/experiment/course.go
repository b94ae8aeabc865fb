package experiment

import (
	"io"
	"math"
	"slices"
	"strconv"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/record"
	"example.org/simpack/pkg/stats"
)

// A course sums the grids of all replications, on the coarsest of them.
type course struct {
	gap    float64
	rows   [][]stats.Tally
	finals []stats.Tally // the values at the end, which runs hold from then on
	end    float64       // the length of the longest run
}

func (c *course) add(g grid) {
	if c.finals == nil {
		c.finals = make([]stats.Tally, g.columns())
	}
	for ; c.gap > 0 && c.gap < g.gap(); c.gap *= 2 {
		for i := 0; i < len(c.rows); i += 2 {
			c.rows[i/2] = c.rows[i]
		}
		c.rows = c.rows[:(len(c.rows)+1)/2]
	}
	c.gap = max(c.gap, g.gap())
	for len(c.rows) < g.rowsAt(c.gap) {
		c.rows = append(c.rows, slices.Clone(c.finals))
	}
	for i, row := range c.rows {
		addDefined(row, g.at(i, c.gap))
	}
	addDefined(c.finals, g.row(g.rows()))
}

func addDefined(tallies []stats.Tally, values []float64) {
	for i, v := range values {
		if !math.IsNaN(v) {
			tallies[i].Add(v)
		}
	}
}

// tidy takes the rounding error off a time of a grid: 3 × 0.1 is 0.3.
func tidy(t float64) float64 {
	t, _ = strconv.ParseFloat(strconv.FormatFloat(t, 'g', 15, 64), 64)
	return t
}

// WriteCourse writes CSV with a row for each time: the mean of each column of Traces, then the
// standard deviations, then the half-widths.
func (r *Results) WriteCourse(w io.Writer, program *compile.Program, columns []*compile.Probe) error {
	csv, c, start, q := record.NewCSV(w), &r.course, program.Settings.Start, quantiles{}
	csv.Text("t")
	for _, around := range [][2]string{{"", ""}, {"sd(", ")"}, {"halfwidth(", ")"}} {
		for _, column := range columns {
			csv.Text(around[0] + column.Text + around[1])
		}
	}
	_ = csv.EndRow() // Flush gives the error
	last := math.Inf(-1)
	write := func(t float64, row []stats.Tally) {
		if t = tidy(t); t <= last {
			return
		}
		last = t
		csv.Numbers(t)
		for _, figure := range []func(*stats.Tally) float64{(*stats.Tally).Mean, (*stats.Tally).SD, q.halfwidth} {
			for i := range row {
				csv.Numbers(figure(&row[i]))
			}
		}
		_ = csv.EndRow()
	}
	for i, row := range c.rows {
		write(start+float64(float64(i)*c.gap), row)
	}
	if c.rows != nil {
		write(start+c.end, c.finals)
	}
	return csv.Flush()
}
