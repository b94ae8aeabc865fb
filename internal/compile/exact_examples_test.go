package compile_test

import (
	"strings"
	"testing"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/load"
	"example.org/simpack/internal/spec"
)

func TestEveryExampleIsPosedOrRefused(t *testing.T) {
	for _, name := range load.ExampleNames() {
		model, err := load.Open(name, spec.Limits{})
		if err != nil {
			t.Fatal(err)
		}
		p, err := model.Compile(compile.Options{Exact: true})
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		if _, err := p.Problem(); err != nil && !strings.Contains(err.Error(), "cannot solve") {
			t.Errorf("%s: %v", name, err)
		}
		p.Close()
	}
}
