package model_test

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"example.org/simpack/pkg/model"
	"example.org/simpack/pkg/sim"
)

func load(t *testing.T, text string, options ...model.Option) *model.Model {
	t.Helper()
	m, err := model.Parse("m.yaml", []byte(text), options...)
	if !strings.Contains(text, ":") {
		m, err = model.Load(text, options...)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(m.Close)
	return m
}

func run(t *testing.T, m *model.Model) *model.Result {
	t.Helper()
	result, err := m.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestFaults(t *testing.T) {
	nothing := func(model.Ports) sim.Component { return new(sim.Scope) }
	for want, option := range map[string]model.Option{
		`did you mean "half_life"`: model.Set("halflife", 1),
		`did you mean "until"`:     model.Setting("untl", 1),
		`unknown name "y"`:         model.Record("y"),
		`needs a name`:             model.Func("a b", 1, func([]float64) float64 { return 0 }),
		`has no New`:               model.Add(model.Component{Name: "c"}),
		`cannot be assigned`:       model.Add(model.Component{Name: "c", Writes: []string{"half_life"}, New: nothing}),
		`changes continuously`:     model.Add(model.Component{Name: "c", Watches: []string{"x"}, New: nothing}),
		`a state or part`:          model.Add(model.Component{Name: "x.c", New: nothing}),
		`a signal is needed`:       model.Add(model.Component{Name: "c", Signals: []string{"x"}, New: nothing}),
	} {
		if _, err := model.Parse("m.yaml", []byte(decay), option); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestSteppingAndRecordingChangeNothing(t *testing.T) {
	want := run(t, load(t, "cafe"))
	r := load(t, "cafe", model.Record(), model.Plot()).Start(1)
	defer r.Close()
	for !r.Done() {
		if _, err := r.Eval("T*2"); err != nil {
			t.Fatal(err)
		}
		if err := errors.Join(r.Step(), r.RunTo(t.Context(), r.Time()+0.01)); err != nil {
			t.Fatal(err)
		}
	}
	got := r.Result()
	if !maps.Equal(got.Values, want.Values) || got.Ended != "until" || !slices.IsSorted(got.Times) || len(got.Series["tap.waiting"]) != len(got.Times) {
		t.Errorf("got\n%v\nwant\n%v", got, want)
	}
}

func TestRunsShareAModel(t *testing.T) {
	m := load(t, "cafe", model.Record())
	waits := make([]float64, 8)
	var group sync.WaitGroup
	for i := range waits {
		group.Go(func() {
			r := m.Start(1 + i%4)
			defer r.Close()
			err := r.RunTo(t.Context(), math.Inf(1))
			wait, unknown := r.Eval("wait + 0*T")
			if waits[i] = wait; err != nil || unknown != nil {
				t.Error(err, unknown)
			}
		})
	}
	group.Wait()
	if !slices.Equal(waits[:4], waits[4:]) || waits[0] == waits[1] || waits[0] != run(t, m).Values["wait"] {
		t.Errorf("got %v", waits)
	}
}

func TestRunGoesOnAfterItsContextEnds(t *testing.T) {
	r := load(t, "vars: {n: 0}\nevents: [{every: 1, do: n += 1}]\nrun: {until: 1e15}").Start(1)
	defer r.Close()
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if err := r.RunTo(ctx, math.Inf(1)); !errors.Is(err, context.DeadlineExceeded) || r.Result().Ended != "interrupted" || r.Done() {
		t.Fatalf("got %v", err)
	}
	end := r.Time() + 5
	if err := r.RunTo(t.Context(), end); err != nil || r.Result().Values["n"] != end {
		t.Errorf("got %v at %v: %v", r.Result().Values, end, err)
	}
}

func TestFailureKeepsResults(t *testing.T) {
	result, err := load(t, "vars: {x: 1}\nequations: x' = x^2\nrun: {until: 2, sample: 0.5}", model.Record("x")).Run(t.Context())
	var failure *sim.Failure
	if !errors.As(err, &failure) || result.Ended != "failed" || len(result.Times) < 3 || math.Abs(result.Series["x"][1]-2) > 1e-6 {
		t.Errorf("got %v, %v, %v", err, result.Times, result.Series)
	}
	if text, err := json.Marshal(result); err != nil || !strings.Contains(string(text), `"error":"at time`) {
		t.Errorf("got %s, %v", text, err)
	}
}

func TestComponentStopsAndResumesWithItsState(t *testing.T) {
	bell := model.Component{Name: "on.bell", Signals: []string{"ring"}, New: func(p model.Ports) sim.Component {
		event := &sim.Event{Trigger: sim.Every(func() float64 { return 2 }, nil)}
		return &ringer{Event: event, signal: p.Signal["ring"]}
	}}
	result := run(t, load(t, `
signals: [ring]
vars: {rings: 0, last: 0}
events: [{on: ring, do: rings += 1; last = t}]
fsa:
  states:
    on: {transitions: [{after: 3, to: off}]}
    off: {transitions: [{after: 10, to: on, resume: true}]}
run: {until: 20}`, model.Add(bell)))
	if result.Values["rings"] != 2 || result.Values["last"] != 14 {
		t.Errorf("got %v", result.Values)
	}
}

type ringer struct {
	*sim.Event
	signal *sim.Signal
}

func (r *ringer) Init(scope *sim.Scope) {
	r.Do = func() { scope.Sim().Emit(r.signal) }
	r.Event.Init(scope)
}

func TestSavePlot(t *testing.T) {
	path := filepath.Join(t.TempDir(), "tea.svg")
	if err := run(t, load(t, "tea")).SavePlot(path); err == nil {
		t.Error("a plot was saved that was never gathered")
	}
	if err := run(t, load(t, "tea", model.Plot())).SavePlot(path); err != nil {
		t.Fatal(err)
	}
	if text, _ := os.ReadFile(path); !strings.Contains(string(text), ">steeping<") {
		t.Error("the plot has no band for steeping")
	}
}

func TestAModelDescribesItself(t *testing.T) {
	m := load(t, "params: {a: 2, b: 3*a}\nparts: {p: {params: {c: b + 1}}}\nrun: {until: 1, replications: 4}", model.Set("a", 5))
	want := map[string]float64{"a": 5, "b": 15, "p.c": 16}
	if m.Name() != "m" || m.Replications() != 4 || !maps.Equal(m.Params(), want) {
		t.Errorf("got %q, %d, %v", m.Name(), m.Replications(), m.Params())
	}
}

func TestMisuseGivesNoWrongNumber(t *testing.T) {
	m, err := model.Parse("m.yaml", []byte("vars: {x: 3}\nequations: x' = -x\nrun: {until: 1}"), model.Record(), model.Plot())
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result, err := m.Run(ctx); err == nil || result.Values["x"] != 3 {
		t.Errorf("a run that is stopped at once gives %v, %v; want the initial value", result.Values, err)
	}
	run := m.Start(1)
	if run.RunTo(ctx, 1) == nil || run.RunTo(t.Context(), math.NaN()) == nil || run.Time() != 0 {
		t.Errorf("the run has moved to %g", run.Time())
	}
	if err := run.RunTo(t.Context(), 1); err != nil {
		t.Fatal(err)
	}
	if x := run.Result().Series["x"]; x[0] != 3 || math.Abs(x[len(x)-1]-3/math.E) > 1e-7 {
		t.Errorf("it goes on as %v", x)
	}
	run.Close()
	run.Close()
	defer func() {
		if recover() == nil {
			t.Error("a closed run gives a result")
		}
	}()
	run.Result()
}
