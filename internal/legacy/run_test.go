package legacy

import (
	"math"
	"strings"
	"testing"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/spec"
)

type values map[string]float64

// run gives the means of a model's results over the replications in which they are defined.
func run(t *testing.T, text string, replications int) values {
	t.Helper()
	root, _ := translate(t, text)
	program, err := compile.Compile(root, compile.Options{Converted: true})
	if err != nil {
		t.Fatalf("%s\n%v", text, err)
	}
	defer program.Close()
	if len(program.Warnings) > 0 {
		t.Errorf("%s\n%q", text, program.Warnings)
	}
	means, defined := values{}, values{}
	for replication := range uint64(replications) {
		r := program.NewRun(program.Settings.Seed, replication)
		if err := r.Sim.Run(t.Context()); err != nil {
			t.Fatalf("%s\n%v", text, err)
		}
		for i, value := range r.Values() {
			if name := program.Outputs[i].Name; !math.IsNaN(value) {
				defined[name]++
				means[name] += (value - means[name]) / defined[name]
			}
		}
		r.Close()
	}
	return means
}

func expect(t *testing.T, got, want values, tolerance float64) {
	t.Helper()
	for name, value := range want {
		if have, ok := got[name]; !ok {
			t.Errorf("there is no result %s", name)
		} else if !(math.Abs(have-value) <= tolerance) {
			t.Errorf("%s = %.10g, want %.10g", name, have, value)
		}
	}
}

func TestGPSSDeadlockIsFound(t *testing.T) {
	root, _ := translate(t, gpss("GENERATE 5 / SEIZE a / ADVANCE 3 / SEIZE b / RELEASE a / RELEASE b / TERMINATE / "+
		"GENERATE 6 / SEIZE b / SEIZE a / RELEASE a / RELEASE b / TERMINATE", "100"))
	program, err := compile.Compile(root, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer program.Close()
	if err := program.NewRun(1, 0).Sim.Run(t.Context()); err == nil || !strings.HasPrefix(err.Error(), "at time 8: deadlock") {
		t.Error(err)
	}
}

func TestConvertedSamplesGiveTheSameResults(t *testing.T) {
	for name, text := range samples(t, "*") {
		root, _ := translate(t, text)
		converted := string(spec.Format(root))
		if Detect([]byte(converted)) != YAML {
			t.Fatalf("%s does not become YAML", name)
		}
		want, got := run(t, text, 1), run(t, converted, 1)
		if len(got) != len(want) || want["network.left"] < 20 {
			t.Errorf("%s: %d results, then %d; %g tokens left", name, len(want), len(got), want["network.left"])
		}
		for result, value := range want {
			if got[result] != value {
				t.Errorf("%s: %s is %g, but %g once converted", name, result, value, got[result])
			}
		}
	}
}
