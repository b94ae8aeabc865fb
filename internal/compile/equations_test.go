package compile_test

import (
	"math"
	"testing"
)

func TestEquations(t *testing.T) {
	try(t,
		trial{name: "definitions in any order", model: "vars: {x: 1}\nequations: [x' = -flow, flow = k*x, k = 2]\nrun: {until: 1}", want: values{"x": math.Exp(-2)}},
		trial{name: "derivative read", model: `
vars: {x: 0, top: 0}
equations: x' = cos(t)
events: {when: x' < 0, do: top = t}
run: {until: 2}`, want: values{"top": math.Pi / 2}},
		trial{name: "orders mix", model: `
vars: {h: 0}
fsa:
  states:
    lift: {equations: h' = 3, transitions: {after: 2, to: fly}}
    fly: {equations: h'' = -2, transitions: {when: h' <= 0, to: held}}
    held:`, want: values{"h": 8.25, "t": 3.5}},
		trial{name: "driven, then held", model: `
vars: {y: -1, seen: 0}
fsa:
  states:
    before: {exit: seen = y, transitions: {after: 1, to: during}}
    during: {equations: y = t^2, transitions: {after: 2, to: later}}
    later: {equations: y' = 1}
run: {until: 5}`, want: values{"y": 11, "seen": -1}},
		trial{name: "states may drive each other's variables", model: `
vars: {x: 1, y: 5}
fsa: {states: {a: {equations: x = y + 1, transitions: {after: 1, to: b}}, b: {equations: y = 2*x}}}`, want: values{"x": 6, "y": 12}},
		trial{name: "not in vars", model: "equations: x' = 1\nrun: {until: 1}", refused: `1:12: x has an equation, but is not in vars`},
		trial{name: "certain clash", model: "vars: {x: 0}\nequations: x' = 1\nfsa: {states: {a: , b: {equations: x = 2}}}\nrun: {until: 1}", refused: `x has two equations`},
		trial{name: "clash in the run", model: `
vars: {x: 0}
parts:
  p: {fsa: {states: {a: {equations: x' = 1, transitions: {after: 3, to: b}}, b: }}}
  q: {fsa: {states: {a: {transitions: {after: 2, to: b}}, b: {equations: x' = 2}}}}
run: {until: 5}`, fails: `time 2: x has two active equations, in p.a and in q.b`},
		trial{name: "handed over in one instant", model: `
vars: {x: 0}
parts:
  q: {fsa: {states: {a: {transitions: {after: 2, to: b}}, b: {equations: x' = 2}}}}
  p: {fsa: {states: {a: {equations: x' = 1, transitions: {after: 2, to: b}}, b: }}}
run: {until: 5}`, want: values{"x": 8}},
	)
}

func TestSwitches(t *testing.T) {
	integral := func(name, integrand string, want float64) trial {
		return trial{name: name, want: values{"y": want}, model: `
vars: {x: 0, y: 0}
tables:
  tent: {points: [[1, 0], [1.001, 1000], [1.002, 0]]}
  shift: {points: [[0, 1], [1, 3]], between: step, repeat: 2.5}
equations: |
  x' = 1
  y' = ` + integrand + "\nrun: {until: 10}"}
	}
	try(t,
		integral("floor of time", "floor(t)", 45), integral("floor of a state", "floor(x)", 45),
		integral("ceil", "ceil(x)", 55), integral("round", "round(t - 5)", 0),
		integral("sign", "sign(x - 3)", 4), integral("mod", "mod(x, 2) + mod(t, 5)", 35),
		integral("narrow window", "if(7 < x < 7.0001, 1e4, 0)", 1),
		integral("narrow corner", "max(0, 1 - 1000*abs(x - 7))*1000", 1),
		integral("table of time", "tent(t)", 1), integral("table of a state", "tent(x)", 1),
		integral("repeating steps", "shift(t) + shift(x)", 44),
		integral("a branch not taken is not watched", "if(x > 1, floor(1/(x - 0.5)), 0)", 0.5),
		integral("fast guard", "if(sin(100*pi*t) > 0, 1, 0)", 5),
		integral("delayed step", "delay(floor(t), 1)", 36),
		integral("delayed curve", "delay(x^2, 4)", 72),
	)
}

func TestTinyStatesGetAWarning(t *testing.T) {
	for model, warned := range map[string]bool{
		"vars: {x: 1e-12}\nequations: x' = x\nrun: {until: 1}":                             true,
		"vars: {x: 1e-12}\nequations: x' = x\nrun: {until: 1, atol: 1e-20}":                false,
		"vars: {x: sin(pi), y: 1, z: 1e-12}\nequations: [x' = y, y' = x]\nrun: {until: 1}": false,
	} {
		if p, err := (trial{model: model}).compile(); err != nil || (len(p.Warnings) > 0) != warned {
			t.Errorf("%s: %v, with the warnings %q", model, err, p.Warnings)
		}
	}
}
