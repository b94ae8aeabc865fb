package compile_test

import (
	"fmt"
	"math"
	"testing"
)

// tryEveryMethod needs a model whose run section is last, and lacks its closing brace.
func tryEveryMethod(t *testing.T, trials ...trial) {
	t.Helper()
	for _, tr := range trials {
		for _, method := range []string{"rk45", "stiff", "rk4, step: 0.007"} {
			one := tr
			one.name, one.model = tr.name+"/"+method, tr.model+", method: "+method+"}"
			try(t, one)
		}
	}
}

func TestBreaksInAHistory(t *testing.T) {
	tryEveryMethod(t,
		trial{name: "a narrow pulse", want: values{"x": 3}, model: `
vars: {x: 0, height: 3e4}
history: {x: "if(-0.5 < t < -0.4999, height, 0)"}
equations: x' = delay(x, 1)
events: [{at: 0.1, do: height = 0}]
run: {until: 1`},
		trial{name: "a table, under a lag that varies", want: values{"y": 2}, model: `
tables: {f: {points: [[-0.5, 0], [-0.499, 1000], [-0.498, 0]]}}
vars: {x: 0, y: 0, z: 0}
history: {x: f(t)}
equations: z' = 1; y' = delay(x, 1 + z/2)
run: {until: 3`},
		trial{name: "corners", want: values{"x": 1e-3}, model: `
vars: {x: 0}
history: {x: "max(0, 1 - 1000*abs(t + 0.5))"}
equations: x' = delay(x, 1)
run: {until: 1`},
		trial{name: "a pause", want: values{"seen": 5.75}, model: `
vars: {seen: 0}
fsa:
  states:
    on:
      vars: {u: 0}
      history: {u: -0.25 <= t < -0.2499}
      events: [{when: "delay(u, 1) > 0", do: seen = t}]
      transitions: [{after: 0.5, if: off.visits == 0, to: off}]
    off: {transitions: [{after: 5, to: on, resume: true}]}
run: {until: 9`},
	)
}

func TestCrossingAtTheLastInstant(t *testing.T) {
	for _, rate := range []float64{0.1, 0.3, 1.0 / 3, 7} {
		tryEveryMethod(t, trial{name: fmt.Sprint(rate), want: values{"n": 20, "last": 1}, model: fmt.Sprintf(`
params: {rate: %v}
vars: {x: 0, n: 0, last: 0}
equations: x' = rate + last
events:
  - {when: x >= 0.7*rate, do: x = 0; n += 1}
  - {at: 14, do: last = 1}
run: {until: 14`, rate)})
	}
}

func TestCurvedGuardAtTheLastInstant(t *testing.T) {
	tryEveryMethod(t, trial{name: "half a wave", want: values{"n": 1}, model: `
vars: {n: 0}
events: [{when: t > 0.1 and sin(t*pi/0.3) <= 0, do: n += 1}]
run: {until: 0.3`})
}

func TestCrossingThatIsFoundAgainAfterEachRestart(t *testing.T) {
	try(t,
		trial{name: "at the same time", want: values{"n": 1}, model: `
vars: {x: 0, y: 0, u: 0, n: 0}
equations: x' = 1; y' = u + 0*x
events: [{every: 0.001, do: u += 1}, {when: x > 1, do: n += 1}]
run: {until: 2, method: rk4, step: 0.3}`},
		trial{name: "in limited integrators", want: values{"c[100].y": 1 - math.Cos(7)}, model: `
blocks: {s: {type: integrator, in: cos(t)}}
parts: {c: {copies: 200, blocks: {y: {type: integrator, in: s, low: 0, high: index/200}}}}
run: {until: 7}`},
	)
}

func TestBranchThatIsUndefinedAtItsBoundary(t *testing.T) {
	tryEveryMethod(t,
		trial{name: "the sine integral", want: values{"y": 0.946083070367183}, model: `
vars: {y: 0}
equations: y' = if(t > 0, sin(t)/t, 1)
run: {until: 1`},
		trial{name: "Lane and Emden", want: values{"y": math.Sin(2) / 2}, within: 1e-5, model: `
vars: {y: 1}
equations: y'' = if(t == 0, -1/3, -2/t*y' - y)
run: {until: 2`},
		trial{name: "a pole", fails: "non-finite", model: `
vars: {y: 0}
equations: y' = if(t > 0, 1/t, 0)
run: {until: 1`},
	)
}
