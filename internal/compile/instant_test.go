package compile_test

import "testing"

func TestActionsAgreeWithAStrictComparisonOfTime(t *testing.T) {
	try(t, trial{within: 1e-300, want: values{"n": 11, "paid": 5, "when": 2}, model: `
vars: {n: 0, paid: 0, when: 0}
equations: price = if(t > 2, 5, 1)
events:
  - {when: t > 1, if: t > 1, do: n += 1}
  - {when: price > 3, do: paid = price; when = t; if t > 2 then n += 10}
run: {until: 9}`})
}

func TestRanksOfCrossingsAndSignals(t *testing.T) {
	events := func(list string) string {
		return "signals: [s]\nvars: {log: 0, x: 0}\nequations: x' = 1\nrun: {until: 2, method: euler, step: 0.25}\nevents: " + list
	}
	const one, two = "do: log = 10*log + 1", "do: log = 10*log + 2"
	first := values{"log": 12}
	try(t,
		trial{name: "an early time", want: first, model: events("[{at: 1, " + two + "}, {when: t >= 1, rank: 0, " + one + "}]")},
		trial{name: "a late time", want: first, model: events("[{when: t >= 1, rank: 5, " + two + "}, {every: 0.5, if: t == 1, " + one + "}]")},
		trial{name: "an early state", want: first, model: events("[{at: 1, " + two + "}, {when: x >= 1, rank: 0, " + one + "}]")},
		trial{name: "a signal", want: first, model: events("[{at: 1, do: emit(s)}, {on: s, " + two + "}, {on: s, rank: 0, " + one + "}]")},
	)
}

func TestRunsThatCannotEnd(t *testing.T) {
	const resting = "no longer gets anywhere"
	try(t,
		trial{name: "equations in every state", refused: "never end", model: `
vars: {T: 0}
fsa:
  states:
    up: {equations: T' = 1, transitions: {when: T > 1, to: down}}
    down: {equations: T' = -1, transitions: {when: T < 0, to: up}}`},
		trial{name: "a last state that ticks", refused: "never end",
			model: "vars: {n: 0}\nfsa: {states: {a: {transitions: {after: 1, to: b}}, b: {events: {every: 1, do: n += 1}}}}"},
		trial{name: "ticks at rest", fails: resting, model: "vars: {x: 1}\nequations: x[k+1] = x[k]/2\nrun: {stop: x > 2}"},
		trial{name: "fixed steps at rest", fails: resting, model: "vars: {x: 1}\nequations: x' = 1.5 - x\nrun: {stop: x > 2, method: rk4, step: 0.1}"},
		trial{name: "but not before a far event", want: values{"t": 2e6},
			model: "vars: {x: 1, y: 0}\nequations: x[k+1] = x[k]/2\nevents: {at: 2e6, do: y = 1}\nrun: {stop: y > 0}"},
		trial{name: "nor before a long lag", want: values{"t": 12000}, within: 0.1,
			model: "vars: {x: 0}\nequations: [x' = 1 - x, y = delay(x, 12000)]\nrun: {stop: y > 1e-9, method: euler, step: 0.01}"},
		trial{name: "nor if it reads the clock", want: values{"t": 2e6}, model: "equations: y[k] = k >= 2e6\nrun: {stop: y > 0}"},
	)
}

func TestAggregatesNest(t *testing.T) {
	try(t, trial{want: values{"variance": 2},
		model: "parts: {c: {copies: 5, vars: {u: index}}}\nmeasures: {variance: mean((c.u - mean(c.u))^2)}"})
}
