package observe

import (
	"math"
	"slices"
	"strings"
	"testing"

	"example.org/simpack/internal/chart"
	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/load"
	"example.org/simpack/internal/report"
	"example.org/simpack/internal/spec"
)

func build(t *testing.T, text string) *compile.Program {
	t.Helper()
	m, err := load.Open(text, spec.Limits{})
	if strings.Contains(text, ":") {
		m, err = load.Parse("m.yaml", []byte(text), spec.Limits{})
	}
	if err != nil {
		t.Fatal(err)
	}
	p, err := m.Compile(compile.Options{Figure: true})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.Close)
	return p
}

func watch(t *testing.T, p *compile.Program, options Options) *report.Result {
	t.Helper()
	result, err := Run(t.Context(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func panels(t *testing.T, text string) []chart.Panel {
	return watch(t, build(t, text), Options{Figure: true}).Figure.Panels
}

func rowsOf(t *testing.T, text string) (rows [][]float64) {
	p := build(t, text)
	watch(t, p, Options{Table: &Table{Columns: p.Record(), Row: func(row []float64) error {
		rows = append(rows, slices.Clone(row))
		return nil
	}}})
	return rows
}

func TestWatchingChangesNothing(t *testing.T) {
	for _, text := range []string{
		"tea", "cafe",
		"vars: {x: 1}\nequations: x' = -delay(x, 1)\nrun: {stop: x < -0.4, sample: 0.1}\nmeasures: {m: x.mean}",
		"network: {a: {type: source, every: exponential(1), to: b}, b: {type: server, service: 2}}\nrun: {until: 20, drain: true, warmup: 5, sample: 3}",
		"network: {a: {type: source, count: 3, every: 1, to: b}, b: {type: server, service: 2}}\nrun: {sample: 0.3}",
	} {
		p := build(t, text)
		table := &Table{Columns: p.Record(), Row: func([]float64) error { return nil }}
		trace := func(*Event) error { return nil }
		want, _ := watch(t, p, Options{}).MarshalJSON()
		for i, options := range []Options{{Figure: true}, {Table: table}, {Trace: trace}, {Figure: true, Table: table, Trace: trace}} {
			if got, _ := watch(t, p, options).MarshalJSON(); string(got) != string(want) {
				t.Errorf("%s, watched in way %d:\n got %s\nwant %s", text, i, got, want)
			}
		}
	}
}

// The solver takes this parabola in a few long steps, so only the dense output can draw it.
func TestCurvesAreSmoothBetweenSteps(t *testing.T) {
	s := panels(t, "vars: {x: 0}\nequations: x' = 2*t\nrun: {until: 1}")[0].Series[0]
	for i := 1; i < len(s.X); i++ {
		if middle := (s.X[i-1] + s.X[i]) / 2; math.Abs((s.Y[i-1]+s.Y[i])/2-middle*middle) > 1e-4 {
			t.Fatalf("the line from %v to %v is off the parabola", s.X[i-1], s.X[i])
		}
	}
}

func TestJumpsHaveBothSides(t *testing.T) {
	const saw = "vars: {x: 0}\nequations: x' = 1\nevents: [{every: 1, do: x = 0}]\nrun: {start: 1000, until: 1003}"
	var jumps []float64
	rows := rowsOf(t, saw)
	for i := 1; i < len(rows); i++ {
		if rows[i][0] == rows[i-1][0] {
			jumps = append(jumps, rows[i][0], math.Round((rows[i-1][1]-rows[i][1])*1e6))
		}
	}
	if !slices.Equal(jumps, []float64{1001, 1e6, 1002, 1e6, 1003, 1e6}) {
		t.Errorf("the table jumps (time, millionths): %v", jumps)
	}
	s := panels(t, saw)[0].Series[0]
	for i := 1; i < len(s.X); i++ {
		if s.Y[i] < s.Y[i-1]-1e-6 && s.X[i] != s.X[i-1] {
			t.Errorf("the curve slopes down from %v to %v", s.X[i-1], s.X[i])
		}
	}
}

func TestSmoothRowsNeverRepeatATime(t *testing.T) {
	rows := rowsOf(t, "vars: {x: 0, x': 1, n: 0}\nequations: x'' = -x\nevents: [{when: x < 0, do: n += 1}]\nrun: {start: 1e6, until: 1e6 + 50}")
	for i := 1; i < len(rows); i++ {
		if rows[i][0] <= rows[i-1][0] {
			t.Fatalf("%v follows %v", rows[i], rows[i-1])
		}
	}
}

func TestGridEndsWithTheRun(t *testing.T) {
	for settings, want := range map[string][]float64{
		"until: 0.3, sample: 0.1":              {0, 0.1, 0.2, 0.3},
		"start: 1, until: 2, sample: 0.4":      {1, 1.4, 1.8, 2},
		"stop: t >= 0.5, sample: 0.2":          {0, 0.2, 0.4, 0.5},
		"until: 9, stop: t >= 0.4, sample: .2": {0, 0.2, 0.4},
	} {
		var got []float64
		for _, row := range rowsOf(t, "vars: {x: 0}\nequations: x' = 1\nrun: {"+settings+"}") {
			got = append(got, row[0])
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v", settings, got)
		}
	}
}

func TestStepsThatAreNoEventsAreSeen(t *testing.T) {
	s := panels(t, "equations: n = floor(t)\nrun: {until: 3.5}")[0].Series[0]
	if i := slices.Index(s.Y, 2); s.Style != chart.Steps || i < 0 || math.Abs(s.X[i]-2) > 0.01 {
		t.Errorf("got %v at %v", s.Y, s.X)
	}
}

func TestDefaultFigure(t *testing.T) {
	var got []string
	for _, p := range panels(t, `
vars: {T: 20, unused: 1}
equations: T' = -T
fsa: {states: {a: {transitions: [{after: 1, to: b}]}, b: {}}}
network: {door: {type: source, every: 1, to: desk}, desk: {type: server, service: 2}}
parts: {cell: {copies: 500, vars: {u: index}, equations: u' = 1}}
units: {time: s, T: K, cell.u: m}
run: {until: 20}`) {
		got = append(got, p.X.Label+"/"+p.Y.Label)
		if len(p.Series) > 12 {
			t.Errorf("%s has %d curves", p.Y.Label, len(p.Series))
		}
	}
	if want := []string{"time (s)/T (K)", "time (s)/cell.u (m)", "time (s)/desk.waiting", "time (s)/", "desk.wait (s)/count"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestPhasePlotTakesTheColoursOfItsMachine(t *testing.T) {
	s := panels(t, `
vars: {x: 0, y: 0}
fsa:
  states:
    east: {equations: x' = 1, transitions: [{after: 1, to: north}]}
    north: {equations: y' = 1}
run: {until: 2}
plots: [{x: x, y: y}]`)[0].Series[0]
	for i := 1; i < len(s.X); i++ {
		if state := s.Machine.States[s.State[i-1]]; s.Y[i] > s.Y[i-1] != (state == "north") && math.Hypot(s.X[i]-s.X[i-1], s.Y[i]-s.Y[i-1]) > 1e-9 {
			t.Fatalf("the piece from (%v, %v) is in %s", s.X[i-1], s.Y[i-1], state)
		}
	}
}

func TestUntilFindsTheCrossing(t *testing.T) {
	p := build(t, "vars: {x: 1}\nequations: x' = -x\nrun: {until: 5, rtol: 1e-12, atol: 0}")
	for text, want := range map[string]float64{
		"x <= 0.5": math.Ln2, "0.4999999 < x < 0.5": math.Ln2, "abs(x - 0.25) < 1e-8": -math.Log(0.25 + 1e-8),
		"t > 1 and mod(t, 1.7) < 1e-7": 1.7, "t == 2.5": 2.5,
	} {
		s := NewStepper(p)
		condition, _ := p.Probe("if(" + text + ", 1, 0)")
		if _, err := s.Next(t.Context()); err != nil {
			t.Fatal(err)
		}
		if err := s.Until(t.Context(), condition); err != nil || math.Abs(s.Now()-want) > 1e-10 || s.Run.Reader(condition)() != 1 {
			t.Errorf("%s: stopped at %v: %v", text, s.Now(), err)
		}
		s.Close()
	}
}
