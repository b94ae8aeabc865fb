package compile_test

import (
	"context"
	"io/fs"
	"math"
	"regexp"
	"testing"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// A trial is a model with what must come of it.
type trial struct {
	name, model string
	files       map[string]string // that it may name
	set         map[string]string
	limits      compile.Limits
	// want holds values at the end; "t" is the time. They must be right to within, by default 1e-7.
	want   map[string]float64
	within float64
	// refused and fails are patterns for an error at load, and for one in the run.
	refused, fails string
}

func (tr trial) compile() (*compile.Program, error) {
	faults := new(source.Errors)
	root := spec.Parse("model.yaml", []byte(tr.model), spec.Limits{}, faults)
	return compile.Compile(root, compile.Options{Faults: faults, Set: tr.set, Limits: tr.limits, ReadFile: func(path string) ([]byte, error) {
		if text, ok := tr.files[path]; ok {
			return []byte(text), nil
		}
		return nil, fs.ErrNotExist
	}})
}

func valuesOf(p *compile.Program, r *compile.Run) map[string]float64 {
	values := map[string]float64{"t": r.Sim.Now()}
	for i, value := range r.Values() {
		values[p.Outputs[i].Name] = value
	}
	return values
}

// results runs a sound model to its end.
func (tr trial) results(t *testing.T) map[string]float64 {
	t.Helper()
	p, err := tr.compile()
	if err != nil {
		t.Fatal(err)
	}
	defer p.Close()
	r := p.NewRun(p.Settings.Seed, 0)
	matchError(t, r.Sim.Run(context.Background()), tr.fails)
	return valuesOf(p, r)
}

func matchError(t *testing.T, err error, pattern string) {
	t.Helper()
	switch {
	case err == nil && pattern != "":
		t.Fatalf("no error, want /%s/", pattern)
	case err != nil && (pattern == "" || !regexp.MustCompile("(?s)"+pattern).MatchString(err.Error())):
		t.Fatalf("error: %v\nwant: /%s/", err, pattern)
	}
}

func (tr trial) check(t *testing.T) {
	t.Helper()
	if tr.refused != "" {
		_, err := tr.compile()
		matchError(t, err, tr.refused)
		return
	}
	got, within := tr.results(t), tr.within
	if within == 0 {
		within = 1e-7
	}
	for name, want := range tr.want {
		value, ok := got[name]
		if !ok || !(math.Abs(value-want) <= within || value == want || math.IsNaN(value) && math.IsNaN(want)) {
			t.Errorf("%s = %.15g (reported: %v), want %.15g", name, value, ok, want)
		}
	}
}

func try(t *testing.T, trials ...trial) {
	t.Helper()
	for _, tr := range trials {
		t.Run(tr.name, tr.check)
	}
}

type values = map[string]float64
