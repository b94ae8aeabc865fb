package compile_test

import (
	"context"
	"math"
	"strings"
	"testing"
)

func TestDifferenceEquations(t *testing.T) {
	try(t,
		trial{name: "compound interest", want: values{"x": 100 * math.Pow(1.05, 10)}, model: `
vars: {x: 100}
equations: x[k+1] = 1.05*x[k]
run: {until: 10}`},
		trial{name: "tribonacci from a history", want: values{"x": 274}, model: `
vars: {x: 1}
history: {x: 0}
equations: x[k+1] = x[k] + x[k-1] + x[k-2]
run: {until: 10}`},
		trial{name: "a history of t is read at the earlier ticks", want: values{"y": -1, "x": 2}, model: `
vars: {x: 7}
period: 0.5
history: {x: t}
equations: |
  x[k+1] = 2
  y[k] = x[k-3] - 2*x[k-2]
run: {start: 1, until: 1.5}`},
		trial{name: "the past defaults to the initial value", want: values{"x": 12}, model: `
vars: {x: 3}
equations: x[k+1] = x[k] + x[k-5]
run: {until: 3}`},
		trial{name: "two ticks ahead", want: values{"F": 6765, "same": 10946}, model: `
vars: {F: 0, same: 1}
equations: |
  F[k+2] = F[k+1] + F[k]
  F[1] = 1
  same[k+2] = same[k+1] + same[k]
run: {until: 20}`},
		trial{name: "a long pipeline", want: values{"y": 60, "z": 62, "back": 60}, model: `
params: {n: 40}
vars: {y: 0}
equations: |
  y[k+n] = k
  z[k] = y[k+2]
  u[k] = k
  back[k] = u[k-n]
run: {until: 100}`},
		trial{name: "k is a param outside brackets only", want: values{"x": 81}, model: `
params: {k: 3}
vars: {x: 1}
equations: x[k+1] = k*x[k]
run: {until: 4}`},
		trial{name: "samples in any order", want: values{"c": 11, "sum": 15}, model: `
equations: |
  c[k] = d + 1
  d = 2*a
  a[k] = t
  sum[k] = sum[k-1] + a[k]
run: {until: 5.5}`},
		trial{name: "a next value reads another", want: values{"kept": 1}, within: 1e-12, model: `
vars: {x: 1, v: 0}
equations: |
  x[k+1] = x[k] + 0.1*v[k+1]
  v[k+1] = v[k] - 0.1*x[k]
run: {until: 1000}
measures: {kept: x^2 + v^2 - 0.1*x*v}`},
		trial{name: "the past of a continuous value", want: values{"d": math.Exp(-2) - math.Exp(-1.5)}, model: `
vars: {x: 1}
period: 0.5
equations: |
  x' = -x
  d[k] = x[k] - x[k-1]
run: {until: 2.2}`},
		trial{name: "a tenth reaches until", want: values{"n": 30}, model: `
vars: {n: 0}
period: 0.1
equations: n[k+1] = n + 1
run: {until: 3}`},
		trial{name: "a period that varies", want: values{"last": 15}, model: `
vars: {gap: 1}
period: gap
equations: |
  gap[k+1] = 2*gap
  last[k] = t
run: {until: 30}`},
		trial{name: "the first tick comes before any condition", want: values{"n": 0, "b.visits": 0}, model: `
vars: {n: 0}
equations: u[k] = 5
events: [{when: u > 1, do: n += 1}]
fsa: {states: {a: {transitions: [{when: u < 1, to: b}]}, b: {}}}
run: {until: 2}`},
		trial{name: "the first tick sees an event at the start", want: values{"x": 40, "count": 4, "first": 1, "h": 4}, model: `
vars: {x: 1}
equations: |
  x[k+1] = 2*x[k]
  count[k] = count[k-1] + 1
  drawn[k] = sequence(1, 2, 3, 4)
  first[k] = drawn[k-3]
blocks: {h: {type: hold, in: h + 1}}
events: [{at: 0, do: x = 5}]
run: {until: 3}`},
		trial{name: "ticks are at decimal times", want: values{"u": 1}, model: `
period: 0.7
equations: u[k] = t >= 0.8
run: {start: 0.1, until: 1}`},
		trial{name: "an ODE reads a held value", want: values{"y": 15}, model: `
vars: {x: 1, y: 0}
equations: x[k+1] = x[k] + 1; y' = x[k]
run: {until: 5}`},
		trial{name: "a sampled comparison is a condition", want: values{"first": 3}, model: `
vars: {first: 0}
equations: late[k] = t > 2.5
events: [{when: late, do: first = t}]
run: {until: 5}`},
		trial{name: "a draw at each tick", want: values{"mean": 0.5}, within: 0.02, model: `
equations: u[k] = random()
run: {until: 5000}
measures: {mean: u.mean}`},
		trial{name: "overflow", fails: `at time 10: x becomes non-finite`, model: `
vars: {x: 2}
equations: x[k+1] = x[k]^2
run: {until: 20}`},
	)
}

func TestSampledControlIsExact(t *testing.T) {
	// A held input gives the plant an exact map from one tick to the next.
	y, u, a := 0.0, 0.0, math.Exp(-0.1)
	for n := range 50 {
		if n%3 == 0 {
			u = 2 * (1 - y)
		}
		y = a*y + (1-a)*u
	}
	try(t, trial{name: "two periods", want: values{"y": y, "sensor.seen": y}, model: `
vars: {y: 0}
equations: y' = control.u - y
parts:
  control: {period: 0.3, equations: "u[k] = 2*(1 - sensor.seen)"}
  sensor: {period: 0.1, equations: "seen[k] = y"}
run: {until: 5}`})
}

func TestTicksThatCoincide(t *testing.T) {
	try(t,
		trial{name: "copies move in step", want: values{"cell[1].u": 0, "cell[3].u": 1, "cell[4].u": 0, "total": 1}, model: `
parts:
  cell:
    copies: 5
    vars: {u: index == 1}
    equations: u[k+1] = cell[mod(index - 2, 5) + 1].u[k]
run: {until: 7}
measures: {total: sum(cell.u)}`},
		trial{name: "periods that meet only within rounding", want: values{"lag": 0}, within: 1e-12, model: `
parts:
  slow: {period: 0.7, equations: "behind[k] = t - fast.stamp"}
  fast: {period: 0.7/3, equations: "stamp[k] = t"}
run: {until: 700}
measures: {lag: slow.behind.max}`},
		trial{name: "a cycle across scopes", refused: `cycle: a.x\[k\] -> b.y\[k\] -> a.x\[k\]`, model: `
parts:
  a: {equations: "x[k] = b.y"}
  b: {equations: "y[k] = a.x"}
run: {until: 1}`},
		trial{name: "no cycle across states", want: values{"x": 1, "y": 2}, model: `
vars: {x: 0, y: 0}
fsa:
  states:
    a: {equations: "x[k] = y + 1", transitions: [{after: 1.5, to: b}]}
    b: {equations: "y[k] = x + 1"}
run: {until: 3}`},
	)
}

func TestTicksInStates(t *testing.T) {
	const model = `
vars: {stamp: 0}
fsa:
  states:
    on:
      vars: {x: 1}
      history: {x: 0}
      equations: |
        x[k+1] = x[k] + x[k-1]
        stamp[k] = t
      transitions: [{after: 5.5, if: off.visits == 0, to: off}]
    off: {transitions: [{after: 2.25, to: on, resume: RESUME}]}
run: {until: 11}`
	try(t,
		trial{name: "resumed", model: strings.ReplaceAll(model, "RESUME", "true"), want: values{"on.x": 34, "stamp": 10.25}},
		trial{name: "afresh", model: strings.ReplaceAll(model, "RESUME", "false"), want: values{"on.x": 3, "stamp": 10.75}},
		trial{name: "taking turns with an ODE", want: values{"x": 16}, model: `
vars: {x: 0}
fsa:
  states:
    a: {equations: x' = 1, transitions: [{after: 2, to: b}]}
    b: {equations: "x[k+1] = 2*x[k]"}
run: {until: 5}`},
	)
}

func TestFaultyDifferenceEquations(t *testing.T) {
	for equations, pattern := range map[string]string{
		"x[k+1] = 1; x' = 1":       `x has two equations`,
		"x[k+1] = 1; x[k] = 1":     `x has two equations`,
		"z[k+1] = 1":               `z has an equation, but is not in vars`,
		"x[k] = x + 1":             `cycle: x\[k\] -> x\[k\]`,
		"x[k+1] = x[k+2]":          `2:.*in the future`,
		"x[k+1] = x[2*k]":          `k plus or minus a constant`,
		"x[k+1] = x[k-x]":          `k plus or minus a constant`,
		"x[k+1] = x[k-0.5]":        `not a whole number`,
		"x[k+1] = x[k-1e9]":        `past the limit`,
		"x[k+1] = x[0]":            `must count from k`,
		"x[k-1] = 1":               `is past`,
		"x[k+1] = 1; x[0] = 2":     `belongs in vars`,
		"x[k+1] = 1; x[1] = 2":     `only beside an equation for x\[k\+2\]`,
		"x[n+1] = x[n]":            `unknown name "n"`,
		"x' = x[k-1]":              `takes no index`,
		"x[k+1] = x[k] + nothing ": `unknown name "nothing"`,
	} {
		try(t, trial{name: equations, refused: pattern, model: "vars: {x: 1}\nequations: \"" + equations + "\"\nrun: {until: 1}"})
	}
	try(t,
		trial{name: "no end", refused: `never end`, model: `equations: y[k] = 1`},
		trial{name: "too much past", refused: `limit of 100000000 values`, model: `
parts: {c: {copies: 11, equations: "y[k] = y[k-1e7]"}}
run: {until: 1}`},
		trial{name: "no period", refused: `period is 0`, model: "equations: y[k] = 1\nperiod: 0\nrun: {until: 1}"},
	)
}

func TestOverwrittenAssignmentIsReported(t *testing.T) {
	p, err := trial{model: `
vars: {x: 1}
equations: x[k+1] = x[k]
events: [{at: 0.5, do: x = 2}]
run: {until: 1}`}.compile()
	if err != nil {
		t.Fatal(err)
	}
	r := p.NewRun(1, 0)
	matchError(t, r.Sim.Run(context.Background()), "")
	if warnings := r.Sim.Warnings(); len(warnings) != 1 || valuesOf(p, r)["x"] != 1 {
		t.Errorf("x = %g, with the warnings %q", valuesOf(p, r)["x"], warnings)
	}
}

func TestPulseProcesses(t *testing.T) {
	try(t,
		trial{name: "a geometric series", want: values{"a": 2 - math.Pow(0.5, 5), "a.pulse": math.Pow(0.5, 5), "b": 3 * (2 - math.Pow(0.5, 4))}, model: `
pulse:
  nodes: {a: {value: 1, pulse: 1}, b: {}}
  arcs: {a: {a: 0.5, b: 3}}
  period: 2
run: {until: 10}`},
		trial{name: "a pulse from outside", want: values{"a": 1, "b": 1, "a.pulse": 0}, model: `
pulse:
  nodes: {a: {}, b: {}}
  arcs: {a: {b: 1}}
events: [{at: 2.5, do: a.pulse += 1; a += 1}]
run: {until: 5}`},
		trial{name: "suspended", want: values{"on.a": 4}, model: `
fsa:
  states:
    on:
      pulse: {nodes: {a: {pulse: 1}}, arcs: {a: {a: 1}}}
      transitions: [{after: 2.5, to: off}]
    off: {transitions: [{after: 10, to: on, resume: true}]}
run: {until: 14}`},
		trial{name: "an unknown node", refused: `4:.*no node "pric"; did you mean "price"`, model: `
pulse:
  nodes: {price: {}}
  arcs: {price: {pric: 1}}
run: {until: 1}`},
	)
}
