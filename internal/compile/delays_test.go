package compile_test

import "testing"

func TestDelaysInStates(t *testing.T) {
	later := func(state string) string {
		return `
vars: {x: 0, y: 0, n: 0}
equations: x' = 1
events: {at: 4, do: n = 1}
run: {until: 6}
fsa:
  states:
    a: {transitions: {after: 5, to: b}}
    b: ` + state
	}
	try(t,
		trial{name: "an outer state", model: later(`{equations: "y' = delay(x, 2)"}`), want: values{"y": 3.5}},
		trial{name: "an outer count", model: later(`{equations: "y' = delay(n, 1.25)"}`), want: values{"y": 0.75}},
		trial{name: "on entry", model: later(`{params: {k: 2}, enter: "y = delay(k*x, 2)"}`), want: values{"y": 6}},
		trial{name: "a lag that is negative before", model: later(`{equations: "y' = delay(x, t - 3)"}`), want: values{"y": 3}},
		trial{name: "two deep", model: later(`{fsa: {states: {c: {equations: "y' = delay(x, 2)"}}}}`), want: values{"y": 3.5}},
		trial{name: "its own var", model: later(`{vars: {z: 7}, equations: [z' = 1, "y' = delay(z, 2)"]}`), want: values{"y": 7}},
		trial{name: "its own history", model: later(`{history: {x: 9}, equations: "y' = delay(x, 2)"}`), want: values{"y": 9}},
		trial{name: "modes, with a rest between and no until", want: values{"x": 0.125, "seen": 1.5, "t": 3.5}, model: `
vars: {x: 1, seen: 0}
fsa:
  states:
    rise: {equations: x' = 1, transitions: {after: 2, to: rest}}
    rest: {transitions: {after: 0.5, to: fall}}
    fall: {enter: "seen = delay(x, 2)", equations: "x' = -delay(x, 1)", transitions: {after: 1, to: done}}
    done: {}`},
		trial{name: "a var that states drive", want: values{"y": 5}, model: `
vars: {u: 0, y: 0}
run: {until: 4}
fsa:
  states:
    a: {equations: u = 2*t, transitions: {after: 2, to: b}}
    b: {equations: [u = 2, "y' = delay(u, 1)"]}`},
	)
}
