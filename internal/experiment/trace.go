package experiment

import (
	"cmp"
	"fmt"
	"math"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/observe"
)

const (
	gridSteps     = 200 // of a run whose end is known
	mostGridRows  = 256 // of one whose end is not; its gap doubles when they are used up
	mostPictures  = 1000
	fewestPicture = 100
	pictureBudget = 20_000 // curves in all the pictures
)

// Traces asks for what the replications of a single scenario do over time.
type Traces struct {
	Program *compile.Program
	// Figure follows the program's panels in the first replications.
	Figure bool
	// Columns are followed in every replication, up to Limit numbers each.
	Columns []*compile.Probe
	Limit   int
}

// Check refuses columns that are sure to pass their limit.
func (t Traces) Check() error {
	if t.Columns == nil {
		return nil
	}
	return (&observe.Table{Columns: t.Columns, Limit: t.Limit}).Check(t.Program)
}

// tracing is Traces, made ready.
type tracing struct {
	Traces
	curves   []*compile.Probe
	pictures int // the number of replications that have one
}

func newTracing(traces Traces) tracing {
	t := tracing{Traces: traces}
	if t.Figure {
		t.curves = curvesOf(t.Program)
		t.pictures = min(mostPictures, max(fewestPicture, pictureBudget/max(len(t.curves), 1)))
	}
	return t
}

// metBy reports whether an outcome from a folder has all that is wanted of it.
func (t *tracing) metBy(o *Outcome, replication int) bool {
	pictured := replication >= t.pictures || grid(o.picture).has(len(t.curves))
	return o.failed() || pictured && (t.Columns == nil || grid(o.course).has(len(t.Columns)))
}

// A grid is values over time: its gap, the number of rows, the number of columns, a row for each time
// start + i*gap that the run got to, and a row for its end. The gap is 0 if no time passed.
type grid []float64

const gridHeader = 3

func (g grid) gap() float64 { return g[0] }
func (g grid) rows() int    { return int(g[1]) }
func (g grid) columns() int { return int(g[2]) }
func (g grid) size() int    { return gridHeader + (g.rows()+1)*g.columns() }

func (g grid) has(columns int) bool {
	return len(g) >= gridHeader && g.columns() == columns && g.rows() >= 0 && len(g) >= g.size()
}

// at gives row i of a grid with the given gap, which is a multiple of its own. A run that has ended holds its last values.
func (g grid) at(i int, gap float64) []float64 {
	row := g.rows()
	if g.gap() > 0 {
		row = int(min(float64(i)*(gap/g.gap()), float64(row)))
	}
	return g.row(row)
}

func (g grid) row(i int) []float64 { return g[gridHeader+i*g.columns():][:g.columns()] }

// rowsAt is the number of its rows that fall on a grid with the given gap.
func (g grid) rowsAt(gap float64) int {
	if g.gap() == 0 || g.rows() == 0 {
		return 1
	}
	return int(float64(g.rows()-1)/(gap/g.gap())) + 1
}

// A sampler fills a grid.
type sampler struct {
	grid
	read     []func() float64
	start    float64
	doubling bool
}

// newSampler is for a run that has done its first instant. A gap of 0 leaves the choice to it.
func newSampler(p *compile.Program, run *compile.Run, probes []*compile.Probe, gap float64) *sampler {
	settings := p.Settings
	s := &sampler{start: settings.Start}
	for _, probe := range probes {
		s.read = append(s.read, run.Reader(probe))
	}
	switch {
	case gap > 0:
	case !math.IsInf(settings.Until, 1) && !settings.Drain && !p.CanStop():
		gap = (settings.Until - settings.Start) / gridSteps
	default: // a power of two, so that the grids of all replications fit one another
		s.doubling = true
		if next, _ := run.Sim.Next(); next > s.start && !math.IsInf(next, 1) {
			_, exponent := math.Frexp((next - s.start) / mostGridRows)
			gap = math.Ldexp(1, exponent)
		}
	}
	s.grid = append(make(grid, 0, gridHeader+(mostGridRows+1)*len(probes)), gap, 0, float64(len(probes)))
	return s
}

func (s *sampler) due() float64 {
	if s == nil || s.gap() == 0 {
		return math.Inf(1)
	}
	return s.start + float64(float64(s.rows())*s.gap())
}

func (s *sampler) readRow() {
	for _, read := range s.read {
		s.grid = append(s.grid, read())
	}
}

func (s *sampler) take() {
	s.readRow()
	if s.grid[1]++; s.doubling && s.rows() == mostGridRows {
		for i := range mostGridRows / 2 {
			copy(s.row(i), s.row(2*i))
		}
		s.grid[0], s.grid[1] = 2*s.gap(), mostGridRows/2
		s.grid = s.grid[:s.size()-s.columns()]
	}
}

func (s *sampler) finish() []float64 {
	if s == nil {
		return nil
	}
	s.readRow()
	return s.grid
}

// follow takes a run to its end and fills in the outcome's traces, if it is to have any.
func (t *tracing) follow(run *compile.Run, replication int, runTo func(float64) error, o *Outcome) error {
	if replication >= t.pictures && t.Columns == nil {
		return nil
	}
	if err := runTo(t.Program.Settings.Start); err != nil {
		return err
	}
	var picture, course *sampler
	if replication < t.pictures {
		picture = newSampler(t.Program, run, t.curves, 0)
	}
	if t.Columns != nil {
		course = newSampler(t.Program, run, t.Columns, t.Program.Settings.Sample)
	}
	for limit := cmp.Or(t.Limit, observe.DefaultSamples); ; {
		next := picture
		if course.due() < next.due() {
			next = course
		}
		due := bridge.Open(run.Sim).Snap(next.due())
		if err := runTo(due); err != nil {
			return err
		}
		if run.Sim.Now() < due || math.IsInf(due, 1) {
			break
		}
		if next.take(); next == course && len(course.grid) > limit {
			return fmt.Errorf("the record passes the limit of %d numbers; use a longer sample, record less, or raise --max-samples", limit)
		}
	}
	if o.picture, o.course = picture.finish(), course.finish(); picture != nil {
		o.picture = appendHistograms(o.picture, t.Program, run)
	}
	return nil
}

func (r *Results) gather(t *tracing, replication int, o *Outcome) {
	if o.failed() {
		return
	}
	if replication < t.pictures {
		r.pictures = append(r.pictures, o.picture)
	}
	if t.Columns != nil {
		r.course.add(o.course)
	}
	r.course.end = max(r.course.end, o.Time-t.start())
}

func (t *tracing) start() float64 {
	if t.Program == nil {
		return 0
	}
	return t.Program.Settings.Start
}
