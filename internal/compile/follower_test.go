package compile_test

import (
	"math"
	"testing"
)

func TestTokenEquations(t *testing.T) {
	const two = "vars: {seen: 0}\nnetwork:\n  in: {type: source, every: 1, count: 2, to: n}\n  n:\n    type: delay\n"
	try(t,
		trial{name: "second order, with a name of their own", model: two + `
    do: token.h = 5*token.id
    equations: [g = 10, token.h'' = -g]
    until: token.h <= 0
    done: seen += token.h'`, want: values{"t": 2 + math.Sqrt2, "seen": -10 - 10*math.Sqrt2}},
		trial{name: "defined attribute", model: two + `
    equations: [token.x' = 1, token.y = token.x^2]
    until: token.y >= 4*token.id^2
    done: seen += token.y`, want: values{"t": 6, "seen": 20}},
		trial{name: "a jump in what they read", model: `
vars: {u: 0}
equations: u' = 1
events: {at: 2, do: u = 10}
network:
  in: {type: source, first: 1, to: n}
  n: {type: delay, equations: token.x' = u, until: token.x >= 12}
run: {stop: network.left == 1}`, want: values{"t": 3}},
		trial{name: "the past of what they read", model: `
vars: {u: 0}
equations: u' = 1
network:
  in: {type: source, first: 2, to: n}
  n: {type: delay, equations: "token.x' = delay(u, 2)", until: token.x >= 8}
run: {stop: network.left == 1, method: rk4, step: 0.3}`, want: values{"t": 6}},
		trial{name: "a deadline of their own", model: two + "    until: t >= 3*token.born", want: values{"t": 6, "n.time.mean": 3}},
		trial{name: "in the order that they came", model: `
vars: {stock: 0, shared: 0, own: 0}
events: [{at: 9, do: stock = 2}, {at: 10, do: stock = 2.5}]
network:
  in: {type: source, every: 1, count: 6, to: {a: token.id <= 3, b: else}}
  a: {type: delay, until: stock >= 1 and t < 10, done: stock -= 1; shared = 10*shared + token.id}
  b: {type: delay, until: t >= 10 and stock >= token.id/6, done: stock -= 1; own = 10*own + token.id}`,
			want: values{"shared": 12, "own": 45}},
		trial{name: "not for a var", model: two + "    equations: seen' = 1\n    duration: 1", refused: `belongs under equations`},
		trial{name: "blow-up", model: two + "    equations: token.x' = 1 + token.x^2\n    duration: 9", fails: `time 2.57.*token.x`},
	)
}
