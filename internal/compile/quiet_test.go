package compile_test

import (
	"math"
	"testing"
)

func TestIndependentIslandsRunAhead(t *testing.T) {
	const circles = `
parts:
  c:
    copies: 3
    vars: {x: 0, v: index}
    equations: ["x' = v", "v' = -index^2*x"]
`
	t.Run("with the same bits as step by step", func(t *testing.T) {
		for _, method := range []string{"auto", "rk4, step: 0.01"} {
			model := trial{model: circles + `
events: [{every: 37, do: "c[2].v += c[1].x"}]
run: {until: 200, method: ` + method + "}"}
			p, err := model.compile()
			if err != nil {
				t.Fatal(err)
			}
			r := p.NewRun(1, 0)
			for r.Sim.Ended() == "" {
				if err := r.Sim.Step(); err != nil {
					t.Fatal(err)
				}
			}
			want := valuesOf(p, r)
			for name, got := range model.results(t) {
				if got != want[name] {
					t.Errorf("%s: %s = %v, and step by step %v", method, name, got, want[name])
				}
			}
		}
	})
	t.Run("but are read at the time of a failure", func(t *testing.T) {
		got := trial{model: circles + `
vars: {y: 0.1}
equations: y' = y^2
measures: {a: "c[1].x", b: "c[3].x"}
run: {until: 200}`, fails: "blows up"}.results(t)
		if now := got["t"]; math.Abs(now-10) > 1e-5 || math.Abs(got["a"]-math.Sin(now))+math.Abs(got["b"]-math.Sin(3*now)) > 1e-6 {
			t.Errorf("got %v", got)
		}
	})
}
