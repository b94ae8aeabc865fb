package compile_test

import (
	"math"
	"testing"
)

func TestExpressions(t *testing.T) {
	try(t,
		trial{name: "precedence", model: `
params: {c: b*2, b: a + 1, a: 2}
measures: {p: -a^2, q: a^b^2, r: c/b/a, s: "mod(-7, b)", u: (a < b) + (1 < a <= 2) + (1 < c < 3)}`,
			want: values{"p": -4, "q": 512, "r": 1, "s": 2, "u": 2}},
		trial{name: "if evaluates one branch", model: `
vars: {n: 0}
events: {every: 1, do: "n += if(t < 3, sequence(1, 10), 100)"}
run: {until: 4}`, want: values{"n": 211}},
		trial{name: "own names win", model: `
params: {sin: 2, gamma: 3}
tables: {exp: {points: [[0, 0], [1, 10]]}}
measures: {m: exp(0.5) + sin(0) + sin*gamma}`, want: values{"m": 11}},
		trial{name: "conditions keep their kind", model: `
params: {armed: true}
vars: {open: false, n: 0}
equations: late = t > 2
events: [{at: 1, do: open = true}, {when: armed and open and late, do: n = t}]
run: {until: 3}`, want: values{"n": 2}},
		trial{name: "a number is no condition", model: "vars: {n: 0}\nevents: {when: n, do: n = 1}", refused: `2:16: n is a number`},
		trial{name: "unknown name", model: "vars: {level: 0}\nmeasures: {m: 2*lewel}", refused: `2:17: .*"level"`},
		trial{name: "name further in", model: "parts: {a: {vars: {x: 1}}}\nmeasures: {m: x}", refused: `did you mean a\.x`},
		trial{name: "all faults at once", model: "measures: {a: p, b: sqr(2), c: 'min(1)'}", refused: `"p".*"sqrt".*two or more`},
		trial{name: "varying param", model: "params: {a: t}", refused: `must be constant`},
		trial{name: "cycle of params", model: "params: {a: b, b: c, c: a}", refused: `a -> b -> c -> a`},
		trial{name: "reserved", model: "vars: {pi: 3}", refused: `reserved`},
		trial{name: "one namespace", model: "params: {a: 1}\nvars: {a: 2}", refused: `2:8: .*already names a param`},
		trial{name: "bad draw", model: "vars: {a: 'normal(0, -1)'}", refused: `1:12: .*normal`},
		trial{name: "bad draw later", model: "vars: {s: -1, a: 'normal(0, s)'}", fails: `a: .*normal`},
	)
}

func TestVarsAndActions(t *testing.T) {
	try(t,
		trial{name: "any order", model: "vars: {a: b + 1, b: d, c: 3}\nequations: d = 2*c", want: values{"a": 7}},
		trial{name: "cycle", model: "vars: {a: b, b: a}", refused: `a -> b -> a`},
		trial{name: "in order", model: `
vars: {a: 1, b: 0}
events:
  at: 0
  do: |
    a *= 6; a -= 1; b = a
    if a > 9 then b = 0; a = 0
    a /= 2`, want: values{"a": 2.5, "b": 5}},
		trial{name: "NaN is not kept", model: "vars: {a: -1}\nevents: {name: root, at: 2, do: a = sqrt(a)}", fails: `time 2: root: a would become NaN`},
		trial{name: "params are fixed", model: "params: {a: 1}\nevents: {at: 2, do: a = 2}", refused: `a is a param`},
		trial{name: "stop", model: "vars: {n: 0}\nevents: {every: 2, do: n += 1; if n == 3 then stop()}", want: values{"t": 6}},
		trial{name: "set", model: `
params: {a: 1, b: 2*a}
vars: {x: 0}
parts: {p: {copies: 3, params: {k: 1}}}
measures: {m: b + x + sum(p.k)}`, set: map[string]string{"a": "5", "x": "100", "p.k": "2", "p[3].k": "a"}, want: values{"m": 119}},
		trial{name: "set misspelt", model: "params: {rate: 1}", set: map[string]string{"rat": "2"}, refused: `--set rat: .*"rate"`},
	)
}

func TestEvents(t *testing.T) {
	try(t,
		trial{name: "a gap that the action changes", want: values{"last": 15}, model: `
vars: {gap: 1, last: 0}
events: {every: gap, do: gap *= 2; last = t}
run: {until: 20}`},
		trial{name: "not true at the start", model: `
vars: {x: 1, n: 0}
events: [{when: x > 0, do: n += 1}, {at: 1, do: x = 0}, {at: 2, do: x = 1}]`, want: values{"n": 1}},
		trial{name: "one event does not hide an edge from another", model: `
vars: {x: 0, n: 0}
events: [{at: 1, do: x = 1}, {when: x > 0, do: x = 0}, {when: x > 0, do: n += 1}]`, want: values{"n": 1}},
		trial{name: "gaps meet", model: `
vars: {a: 0, b: 0, apart: 0}
events:
  - {every: 0.1, do: a = t}
  - {every: 0.3, rank: 3, do: if a != t then apart += 1}
run: {until: 300}`, want: values{"apart": 0, "a": 300}},
		trial{name: "first", model: "vars: {n: 0}\nevents: {every: 2, first: 11, do: n += t}\nrun: {start: 10, until: 15}", want: values{"n": 39}},
		trial{name: "signals in order", model: `
signals: [a, b]
vars: {n: 0}
events: [{on: a, do: n = 10*n + 1}, {on: b, do: n = 10*n + 2}, {at: 0, do: emit(b); emit(a); emit(b)}]`, want: values{"n": 212}},
		trial{name: "strict and not", model: `
vars: {a: -1, b: -1, c: -1, d: -1}
events:
  - {when: t > 2, do: a = t}
  - {when: t >= 3, do: b = t}
  - {when: t > 3, do: c = t}
  - {when: 3*t == 1, do: d = 3*t}
run: {until: 3}`, want: values{"a": 2, "b": 3, "c": -1, "d": 1}, within: 1e-15},
		trial{name: "shifts by mod", model: `
vars: {n: 0}
equations: on = mod(t, 0.7) < 0.2
events: {when: on, do: n += 1}
run: {until: 70}
measures: {duty: on.mean}`, want: values{"n": 100, "duty": 2.0 / 7}, within: 1e-12},
		trial{name: "watched equality", model: "vars: {x: 0}\nequations: x' = 1\nevents: {when: x == 1, do: x = 0}\nrun: {until: 2}", refused: `3:16: x == 1 is watched`},
		trial{name: "rate that steps", model: `
vars: {n: 0}
events: {rate: "if(mod(t, 2) < 1, 0, 4)", do: n += 1}
run: {until: 10000}`, want: values{"n": 20000}, within: 4 * math.Sqrt(20000)},
		trial{name: "rate that glides", model: `
vars: {n: 0}
events: {rate: 2*t, do: n += 1}
run: {until: 100}`, want: values{"n": 10000}, within: 400},
		trial{name: "rate below zero", model: "vars: {n: 0}\nevents: {name: e, rate: 1 - t, do: n += 1}\nrun: {until: 2}", fails: `time 1.*e: the rate becomes negative`},
		trial{name: "never settles", model: "signals: [s]\nevents: [{at: 1, do: emit(s)}, {on: s, do: emit(s)}]", fails: `time 1: .*settle.*signal s`},
		trial{name: "gaps that shrink", model: "vars: {g: 1}\nevents: {name: half, every: g, do: g /= 2}\nrun: {until: 9}", fails: `time 2: .*Zeno.*half`},
		trial{name: "endless", model: "vars: {n: 0}\nevents: {every: 1, do: n += 1}", refused: `never end.*until`},
	)
}

func TestStatistics(t *testing.T) {
	try(t,
		trial{name: "steps", model: `
vars: {x: 2}
events: [{at: 1, do: x = 100; x = 6}]
run: {until: 4}
measures: {a: x.mean, b: x.sd, c: x.max}`, want: values{"a": 5, "b": math.Sqrt(3), "c": 6}},
		trial{name: "curves", model: `
vars: {x: 0, x': 1}
equations: [x'' = -x, power = x^2]
run: {until: 2*pi}
measures: {a: x.max, b: x.sd, c: power.mean}`, want: values{"a": 1, "b": math.Sqrt(0.5), "c": 0.5}},
		trial{name: "of time alone", model: "equations: y = sin(t)\nrun: {until: pi}\nmeasures: {a: y.mean, b: y.max}", want: values{"a": 2 / math.Pi, "b": 1}},
		trial{name: "warmup", model: `
vars: {x: 0}
equations: x' = 1
tallies: {seen: {}}
events: {every: 1, do: "record(seen, t)"}
fsa: {states: {a: {transitions: {after: 7, to: b}}, b: }}
run: {until: 10, warmup: 6}
measures: {m: x.mean, low: x.min, p: seen.p50}`,
			want: values{"m": 8, "low": 6, "seen.count": 5, "p": 8, "a.share": 0.25, "a.visits": 0}},
		trial{name: "watched", model: `
vars: {x: 0, worn: 0, high: 0}
fsa: {states: {on: {enter: x = 1, transitions: {after: 2, to: off}}, off: {enter: x = 0, transitions: {after: 3, to: on}}}}
events: [{when: on.time >= 5, do: worn = t}, {when: x.mean < 0.5, if: high == 0, do: high = t}]
run: {until: 20}`, want: values{"worn": 11, "high": 4}},
		trial{name: "a gauge is not watched", model: "vars: {x: 0}\nequations: x' = 1\nrun: {stop: x.mean > 1}", refused: `cannot be watched`},
	)
}

func TestStreamsAreApart(t *testing.T) {
	const alone = "vars: {x: random(), n: 0}\nevents:\n  - {every: exponential(1), do: n += 1}\nrun: {until: 50}"
	const more = "vars: {y: random(), x: random(), n: 0}\nevents:\n  - {every: 1, do: y = random()}\n  - {every: exponential(1), do: n += 1}\nrun: {until: 50}"
	a, b := trial{model: alone}.results(t), trial{model: more}.results(t)
	if a["x"] != b["x"] || a["n"] != b["n"] || b["x"] == b["y"] {
		t.Errorf("adding draws changed the others: %v, then %v", a, b)
	}
}
