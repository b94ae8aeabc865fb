package main

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"example.org/simpack/pkg/experiment"
	"example.org/simpack/pkg/model"
)

// Each model, at a small scale, gives what theory says or, where theory is silent, what its peer does.
func TestModels(t *testing.T) {
	known := map[string]struct{ scale, answer, margin float64 }{
		"fixed":     {0.01, 23.55, 0.01},
		"adaptive":  {0.01, 23.55, 0.01},
		"ensemble":  {0.005, 23.55, 0.02},
		"functions": {0.01, 0.1094, 0.01},
		"guards":    {0.02, 0.28, 0.15},
		"delay":     {0.01, 0.93, 0.01},
		"stiff":     {0.02, 2.106608, 1e-5},
		"hybrid":    {0.01, 2 * 1216.4 * 0.2 / math.Log(1.5), 0.002},
		"queue":     {0.01, 1 / (1 - 0.8), 0.1},
		"network":   {0.04, 17.3, 0.1},
		"crowd":     {0.01, 1e4 * 8 / 2, 0.02},
		"reactions": {0.02, 4 / 0.5 * 4 / 0.2, 0.05},
	}
	if files, _ := sources.ReadDir("models"); len(files) != len(works()) {
		t.Errorf("%d models for %d works", len(files), len(works()))
	}
	for _, w := range works() {
		t.Run(w.model, func(t *testing.T) {
			want := known[w.model]
			if got := answer(t, w.model, want.scale); !(rival{margin: want.margin}).agrees(got, want.answer) {
				t.Errorf("the answer is %v, want %v", got, want.answer)
			}
		})
	}
}

func TestAnswersMustAgree(t *testing.T) {
	for _, c := range []struct {
		ours, theirs string
		agree        bool
	}{{"100.9", "100\n", true}, {"101.1", "100", false}, {"null", "0", false}, {"1", "nan", false}, {"1", "", false}} {
		err := rival{margin: 0.01}.check([]byte(`{"values": {"answer": `+c.ours+`}}`), []byte(c.theirs))
		if (err == nil) != c.agree {
			t.Errorf("%s beside %q: %v", c.ours, c.theirs, err)
		}
	}
}

func TestAMissingPeerNamesItsPackages(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	b := &bench{dir: t.TempDir(), peers: map[string]built{}}
	for range 2 {
		if command := b.peer(t.Context(), cvode); command != nil {
			t.Errorf("built %v with no compiler", command)
		}
	}
	if len(b.faults) != 1 || !strings.Contains(b.faults[0].Error(), "apt-get install g++ libsundials-dev") {
		t.Errorf("faults: %v", b.faults)
	}
}

func TestChoose(t *testing.T) {
	for asked, want := range map[string]int{"": len(works()), "growth": len(works()), "startup": 0, "workers": 0, "growth stiff": 1} {
		if p, err := choose(strings.Fields(asked)); err != nil || len(p.works) != want {
			t.Errorf("%q: %d works, %v", asked, len(p.works), err)
		}
	}
	if _, err := choose([]string{"stif"}); err == nil {
		t.Error("a wrong name passed")
	}
}

// BenchmarkModels runs each model inside the test's process, where it can be profiled.
func BenchmarkModels(b *testing.B) {
	for _, w := range works() {
		b.Run(w.model, func(b *testing.B) {
			for b.Loop() {
				answer(b, w.model, 1)
			}
		})
	}
}

func answer(t testing.TB, name string, scale float64) float64 {
	m, err := model.Load(filepath.Join("models", name+".yaml"), model.Set("scale", scale))
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	result, err := experiment.Replicate(t.Context(), m, experiment.Options{Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	return result.Values["answer"].Mean
}
