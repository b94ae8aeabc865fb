package observe

import (
	"cmp"
	"fmt"
	"math"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/decimal"
	"example.org/simpack/pkg/sim"
)

// DefaultSamples is the limit on the numbers in a table that a zero Table.Limit stands for.
const DefaultSamples = 100_000_000

// Table asks for values over time: on the grid of run.sample, or else at every event and step.
// There, a continuous value that jumps gives two rows with one time.
type Table struct {
	Columns []*compile.Probe
	// Row is given the time and then the columns. It must not keep the slice. Its error ends the run.
	Row   func(values []float64) error
	Limit int // numbers in all
}

// Header names the time and the columns.
func (t *Table) Header() []string {
	names := []string{"t"}
	for _, column := range t.Columns {
		names = append(names, column.Text)
	}
	return names
}

// Check refuses a table that is sure to pass its limit. A nil table is fine.
func (t *Table) Check(p *compile.Program) error {
	s := p.Settings
	if t == nil || s.Sample == 0 || math.IsInf(s.Until, 1) || p.Root.Get("run").Has("stop") {
		return nil
	}
	if math.Floor((s.Until-s.Start)/s.Sample)*float64(1+len(t.Columns)) > float64(t.limit()) {
		return t.tooLong()
	}
	return nil
}

func (t *Table) limit() int { return cmp.Or(t.Limit, DefaultSamples) }

func (t *Table) tooLong() error {
	return fmt.Errorf("the record passes the limit of %d numbers; use a longer sample, record less, or raise --max-samples", t.limit())
}

// rows fills a table.
type rows struct {
	table    *Table
	sim      *sim.Sim
	read     []func() float64
	glides   bool
	gap, due float64
	cadence  decimal.Cadence

	last, before, now []float64 // rows: the latest written, that on the brink of an instant, and that at its end
	hasBrink          bool
	written           int
}

func newRows(table *Table, settings compile.Settings, run *compile.Run) *rows {
	r := &rows{table: table, sim: run.Sim, gap: settings.Sample, due: settings.Start}
	for _, column := range table.Columns {
		r.read, r.glides = append(r.read, run.Reader(column)), r.glides || column.Continuous
	}
	n := 1 + len(r.read)
	r.last, r.before, r.now = make([]float64, n), make([]float64, n), make([]float64, n)
	return r
}

func (r *rows) advance() { r.due = bridge.Open(r.sim).Snap(r.cadence.Next(r.due, r.gap)) }

func (r *rows) fill(row []float64) {
	for i, read := range r.read {
		row[1+i] = read()
	}
}

func (r *rows) brink() {
	r.fill(r.before)
	r.hasBrink = true
}

func (r *rows) instant(t float64) error {
	if r.written > 0 && t == r.last[0] {
		return nil
	}
	r.fill(r.now)
	r.now[0], r.before[0] = t, t
	if r.hasBrink && r.jumps() {
		if err := r.write(r.before); err != nil {
			return err
		}
	}
	r.hasBrink = false
	return r.write(r.now)
}

func (r *rows) jumps() bool {
	for i, column := range r.table.Columns {
		if column.Continuous && isJump(r.last[1+i], r.before[1+i], r.now[1+i], r.last[0], r.now[0]) {
			return true
		}
	}
	return false
}

// isJump tells a jump at the time t from what a value gains in the last rounding error before t.
// It was last at the time from.
func isJump(last, before, after, from, t float64) bool {
	drift := float64(math.Abs(before-last) * (1e-9 + 1e-13*math.Abs(t)/(t-from)))
	return math.Abs(after-before) > drift+float64(1e-11*math.Abs(before))
}

func (r *rows) write(row []float64) error {
	if r.written += len(row); r.written > r.table.limit() {
		return r.table.tooLong()
	}
	copy(r.last, row)
	return r.table.Row(row)
}
