package experiment_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"example.org/simpack/pkg/experiment"
	"example.org/simpack/pkg/model"
)

func parse(t *testing.T, text string, options ...model.Option) *model.Model {
	t.Helper()
	m, err := model.Parse("m.yaml", []byte(text), options...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(m.Close)
	return m
}

func TestScenariosOverrideTheModelsOptionsAndKeepItsFunctions(t *testing.T) {
	twice := model.Func("twice", 1, func(x []float64) float64 { return 2 * x[0] })
	m := parse(t, "params: {a: 0, b: 0, c: 0}\nvars: {x: twice(a) + b + c + random()}", twice, model.Set("a", 7), model.Set("c", 100))
	grid := experiment.Cross(experiment.Cross(nil, "a", 1, 2), "b", 0, 10)
	results, err := experiment.Sweep(t.Context(), m, grid, experiment.Options{Replications: 50})
	if err != nil || math.Abs(results[0].Values["x"].Mean-102.5) > 0.2 {
		t.Fatal(results, err)
	}
	for i, want := range []float64{10, 2, 12} {
		if got := results[i+1].Differences["x"]; math.Abs(got.Mean-want) > 1e-12 || got.SD > 1e-12 {
			t.Errorf("scenario %d differs by %v, want exactly %v", i+1, got, want)
		}
	}
}

func TestAFailureCanBeRepeated(t *testing.T) {
	m := parse(t, "vars: {x: exponential(random() - 0.1)}")
	result, err := experiment.Replicate(t.Context(), m, experiment.Options{Replications: 100})
	var failure *experiment.Failure
	if !errors.As(err, &failure) || result.Failed == 0 || result.Failed+result.Replications != 100 {
		t.Fatal(result, err)
	}
	run := m.Start(failure.Replication)
	defer run.Close()
	if err := run.RunTo(t.Context(), math.Inf(1)); err == nil || err.Error() != failure.Message {
		t.Errorf("the repeat gives %v, want %s", err, failure.Message)
	}
}

func TestWhatCannotBeDoneIsAnError(t *testing.T) {
	m := parse(t, "vars: {x: normal(0, 1)}\nmeasures: {x: x}")
	if _, err := experiment.Replicate(t.Context(), m, experiment.Options{Precision: 0.01, MaxReplications: 100}); !errors.Is(err, experiment.ErrImprecise) {
		t.Errorf("a mean of 0 gives %v", err)
	}
	if _, err := experiment.Replicate(t.Context(), m, experiment.Options{Workers: -1}); err == nil {
		t.Error("a negative number of workers is taken")
	}
	for _, scenarios := range [][]experiment.Scenario{nil, {{"y": 1}}, {{"x": math.NaN()}}} {
		if _, err := experiment.Sweep(t.Context(), m, scenarios, experiment.Options{}); err == nil {
			t.Errorf("%v is taken", scenarios)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result, err := experiment.Replicate(ctx, m, experiment.Options{}); !errors.Is(err, context.Canceled) || result.Replications != 0 {
		t.Errorf("a cancelled context gives %v, %v", result, err)
	}
}
