package load_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"regexp"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/load"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// loadAndRun takes any text as far as it goes. A long run is interrupted, and must then stop.
func loadAndRun(t *testing.T, text []byte) {
	t.Helper()
	finished := make(chan any)
	go func() {
		defer func() {
			if failure := recover(); failure != nil {
				finished <- fmt.Sprintf("%v\n%s", failure, debug.Stack())
			}
			close(finished)
		}()
		faults := new(source.Errors)
		program, err := compile.Compile(spec.Parse("model.yaml", text, spec.Limits{}, faults), compile.Options{
			Faults: faults, Limits: compile.Limits{Scopes: 500, Tokens: 20_000, Pending: 50_000},
			ReadFile: func(path string) ([]byte, error) { return load.ExampleText(strings.TrimSuffix(path, ".yaml")) },
		})
		if err != nil {
			return
		}
		defer program.Close()
		ctx, cancel := context.WithTimeout(context.Background(), 20*time.Millisecond)
		defer cancel()
		run := program.NewRun(1, 0)
		if err := run.Sim.Run(ctx); err == nil || run.Sim.Now() > program.Settings.Start {
			run.Values()
		}
	}()
	select {
	case failure := <-finished:
		if failure != nil {
			t.Fatalf("panic: %v\n%s", failure, text)
		}
	case <-time.After(time.Minute):
		t.Fatalf("it hangs:\n%s", text)
	}
}

func examples(t testing.TB) (texts [][]byte) {
	for _, name := range load.ExampleNames() {
		text, err := load.ExampleText(name)
		if err != nil {
			t.Fatal(err)
		}
		texts = append(texts, text)
	}
	return texts
}

func FuzzLoadAndRun(f *testing.F) {
	for _, text := range examples(f) {
		f.Add(text)
	}
	f.Fuzz(loadAndRun)
}

// FuzzChangedModels changes whole values of the examples, which gets further than changing bytes does.
func FuzzChangedModels(f *testing.F) {
	texts := examples(f)
	for seed := range uint64(200) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		rng := rand.New(rand.NewPCG(seed, 0))
		text := texts[rng.IntN(len(texts))]
		root := spec.Parse("model.yaml", text, spec.Limits{}, new(source.Errors))
		m := mutator{rng: rng}
		m.gather(root)
		for range 1 + rng.IntN(2) {
			m.change()
		}
		loadAndRun(t, spec.Format(root))
	})
}

type mutator struct {
	rng     *rand.Rand
	scalars []*spec.Node
	maps    []*spec.Node
	names   []string
}

var operand = regexp.MustCompile(`[\pL_][\pL\d_.]*\(?|[\d.]+`)

func (m *mutator) gather(n *spec.Node) {
	switch n.Kind {
	case spec.Scalar:
		m.scalars = append(m.scalars, n)
		for _, word := range operand.FindAllString(n.Text, -1) {
			if !strings.HasSuffix(word, "(") {
				m.names = append(m.names, word)
			}
		}
	case spec.Map:
		m.maps = append(m.maps, n)
	}
	for _, item := range n.Items {
		m.gather(item)
	}
	for _, entry := range n.Entries {
		if key := entry.Key.Text; key != "description" && key != "plots" && key != "units" && key != "type" {
			m.gather(entry.Value)
		}
	}
}

func pick[T any](rng *rand.Rand, list []T) T { return list[rng.IntN(len(list))] }

func (m *mutator) change() {
	if m.rng.IntN(5) == 0 {
		if from := pick(m.rng, m.maps); len(from.Entries) > 0 {
			if entry := pick(m.rng, from.Entries); entry.Value.Kind == spec.Scalar {
				pick(m.rng, m.maps).Put(entry.Key.Text, entry.Value)
			}
			from.Entries = from.Entries[m.rng.IntN(2):]
		}
		return
	}
	n := pick(m.rng, m.scalars)
	if places := operand.FindAllStringIndex(n.Text, -1); places != nil {
		at := pick(m.rng, places)
		n.Text = n.Text[:at[0]] + m.expression(n.Text[at[0]:at[1]]) + n.Text[at[1]:]
	}
}

func (m *mutator) expression(old string) string {
	form := pick(m.rng, []string{
		"0", "-1", "inf", "1e308", "1e-300", "1e9", "0.5", "t", "(0/0)", "%[2]s", "%[2]s", "-%[1]s", "(%[1]s*t)", "(%[1]s/%[2]s)",
		"%[2]s.mean", "%[2]s.max", "%[2]s.time", "%[2]s'", "token.id", "network.population", "active(%[2]s)", "random()", "sequence(%[1]s, 0)",
		"delay(%[1]s, 1)", "delay(%[2]s, %[1]s)", "floor(%[1]s + t)", "mod(t, %[1]s)", "sign(%[2]s)", "abs(%[1]s - t)", "sum(%[2]s)",
		"if(t > 1, %[1]s, 0)", "if(%[2]s > 1, %[1]s, -%[1]s)", "if(false, %[2]s, %[1]s)", "normal(%[1]s, %[2]s)", "(%[1]s*(%[2]s == t))",
	})
	if !strings.Contains(form, "%") {
		return form
	}
	return fmt.Sprintf(form, old, pick(m.rng, m.names))
}
