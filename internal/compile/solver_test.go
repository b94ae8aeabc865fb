package compile_test

import (
	"fmt"
	"testing"
)

func TestTanksThatShareAHosePileUp(t *testing.T) {
	for _, inflow := range []float64{1.001, 1.1, 1.5, 1.9, 1.99} {
		for _, method := range []string{"auto", "stiff", "rk4, step: 0.1"} {
			try(t, trial{name: fmt.Sprint(inflow, " ", method), fails: "Zeno", model: fmt.Sprintf(`
params: {q: %v}
vars: {a: 1, b: 1, w: 1}
equations: [a' = q*w - 1, b' = q*(1 - w) - 1]
events: [{when: b <= 0, do: w = 0}, {when: a <= 0, do: w = 1}]
run: {until: 300, method: %s}`, inflow, method)})
		}
	}
}

func TestRestWhereASignChanges(t *testing.T) {
	for _, method := range []string{"auto", "stiff"} {
		run := "\nrun: {until: 20, method: " + method + "}"
		try(t,
			trial{name: "root", model: "vars: {x: 1}\nequations: x' = -sign(x)*abs(x)^(1/3)" + run, want: values{"x": 0}},
			trial{name: "tanks", model: "vars: {a: 2, b: 0}\nequations: [q = sign(a - b)*sqrt(abs(a - b)), a' = -q, b' = q]" + run, want: values{"a": 1}},
			trial{name: "pushed off it", model: "vars: {x: 1}\nequations: x' = 0.3 - sign(x)" + run, fails: "chatter"},
		)
	}
}

func TestDelayedJumpLeavesNoSliver(t *testing.T) {
	try(t, trial{model: `
vars: {x: 0}
equations: [x' = 1, "y = delay(x, 0.1) - x"]
events: {every: 0.1, do: x = 0}
measures: {low: y.min, high: y.max}
run: {warmup: 0.15, until: 3.05}`, want: values{"low": 0, "high": 0}})
}
