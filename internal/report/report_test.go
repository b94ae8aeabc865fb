package report

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"
)

func TestNumbers(t *testing.T) {
	for _, c := range [][2]string{
		{Format(1.0 / 3), "0.333333"}, {Format(12345678.9), "12345679"}, {Format(999999.7), "1000000"}, {Format(2e-9), "2e-09"},
		{Format(math.NaN()), "-"}, {Format(math.Inf(-1)), "-inf"}, {Format(math.Copysign(0, -1)), "0"},
		{FormatInterval(0.41234, 0.0251), "0.412 ± 0.025"}, {FormatInterval(1e9+0.5, 0.004), "1000000000.5000 ± 0.0040"},
		{FormatInterval(1234.5, 120), "1234 ± 120"}, {FormatInterval(3e-9, 2e-10), "3.00e-09 ± 2.0e-10"}, {FormatInterval(2, 0), "2"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func text(t *testing.T, r *Result) string {
	var out strings.Builder
	if err := r.WriteText(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestTables(t *testing.T) {
	got := text(t, &Result{Model: "a\x1bb", Time: 8, Ended: "until", Seed: 3, Replications: 1, Warnings: []string{"look"}, Values: []Value{
		{Name: "cost", Kind: "measure", Owner: "cost", Value: math.NaN()},
		{Name: "温度", Kind: "variable", Owner: "温度", Value: 93.25, Unit: "°C"},
		{Name: "n", Kind: "variable", Owner: "n", Value: 2},
		{Name: "n.max", Kind: "level", Owner: "n", Value: 10},
	}})
	const want = `a b ran to time 8 (seed 3)

variable   value  max
温度 (°C)  93.25
n              2   10

measure  value
cost         -

warning: look
`
	if got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestLargeModelsStayShort(t *testing.T) {
	r := new(Result)
	for i := 1; i <= 1000; i++ {
		for j := range 20 {
			owner := fmt.Sprintf("cell[%d].desk", i)
			r.Values = append(r.Values, Value{Name: fmt.Sprintf("%s.figure%d", owner, j), Kind: "server", Owner: owner})
		}
	}
	got := text(t, r)
	if strings.Count(got, "\n") > 16 || !strings.Contains(got, "cell[1000].desk") || !strings.Contains(got, "figure19") || !strings.Contains(got, "998 more") {
		t.Errorf("got\n%s", got)
	}
	for line := range strings.Lines(got) {
		if len(line) > lineWidth+1 {
			t.Errorf("too wide: %s", line)
		}
	}
}

func TestJSON(t *testing.T) {
	got, err := json.Marshal(&Result{Model: "m", Time: 1, Ended: "until", Seed: 1, Replications: 2, Values: []Value{
		{Name: "z", Value: 0.1, HasSD: true, SD: 2, HasHalfwidth: true, Halfwidth: math.NaN()}, {Name: "a", Value: math.Inf(1)},
	}})
	const want = `{"model":"m","time":1,"ended":"until","seed":1,"replications":2,"values":{"z":0.1,"a":null},"sd":{"z":2},"halfwidth":{"z":null}}`
	if err != nil || string(got) != want {
		t.Errorf("got %s, %v", got, err)
	}
}
