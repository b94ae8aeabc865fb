package compile_test

import "testing"

func TestMachines(t *testing.T) {
	try(t,
		trial{name: "order of actions", model: `
vars: {n: 0}
fsa:
  states:
    a:
      exit: n = 10*n + 2
      transitions: {after: 1, to: b, do: n = 10*n + 3}
      fsa: {states: {inner: {exit: n = 10*n + 1}}}
    b:
      enter: n = 10*n + 4
      fsa: {states: {inner: {enter: n = 10*n + 5}}}`, want: values{"n": 12345}},
		trial{name: "outer goes first, whatever the triggers", model: `
fsa:
  states:
    a:
      transitions: {when: t >= 5, to: b}
      fsa: {states: {x: {transitions: {after: 5, to: y, rank: 0}}, y: }}
    b:`, want: values{"a.y.visits": 0, "b.visits": 1}},
		trial{name: "the first written wins", model: `
signals: [go]
events: {at: 2, rank: 0, do: emit(go)}
fsa: {states: {a: {transitions: [{after: 2, to: b}, {on: go, to: c}]}, b: , c: }}`, want: values{"b.visits": 1, "c.visits": 0}},
		trial{name: "a loser is due again on resuming", model: `
fsa:
  states:
    a:
      transitions: {after: 5, to: b}
      fsa: {states: {x: {transitions: {after: 5, to: y, rank: 0}}, y: }}
    b: {transitions: {after: 1, to: a, resume: true}}
run: {until: 8}`, want: values{"a.y.time": 2}},
		trial{name: "a signal is heard once", model: `
signals: [flip]
events: {at: [1, 4], do: emit(flip)}
fsa: {states: {a: {transitions: {on: flip, to: b}}, b: {transitions: {on: flip, to: a}}}}`, want: values{"b.time": 3, "a.visits": 2}},
		trial{name: "when and if", model: `
vars: {n: 0}
events: {at: 3, do: n = 1}
fsa: {states: {a: {transitions: {when: t >= 1, if: n > 0, to: b}}, b: }}`, want: values{"a.time": 3}},
		trial{name: "to itself, afresh", model: `
fsa: {states: {a: {vars: {x: "sequence(1, 2, 3)"}, equations: x' = 1, transitions: {after: 2, to: a}}}}
run: {until: 5}`, want: values{"a.x": 4, "a.visits": 3}},
		trial{name: "tape", model: `
fsa:
  input: [x, y, y, x]
  states:
    even: {dwell: 2, transitions: {on: x, to: odd}}
    odd: {dwell: 3, transitions: {on: x, to: even}}`, want: values{"t": 13, "odd.time": 9}},
		trial{name: "no such state", model: "fsa: {states: {heating: {transitions: {after: 1, to: heatign}}}}", refused: `1:54: .*"heating"`},
		trial{name: "restless", model: "fsa: {states: {a: {transitions: {after: 1, to: a}}}}", refused: `never end`},
		trial{name: "ends when its equations do", model: `
vars: {x: 0}
fsa: {states: {a: {equations: x' = 2, transitions: {when: x >= 3, to: b}}, b: }}
measures: {top: x.max}`, want: values{"t": 1.5, "top": 3}},
	)
}

func TestParts(t *testing.T) {
	files := map[string]string{
		"lib/counter.yaml": "params: {step: 1}\ninputs: {tick: signal, bonus: 0}\nvars: {n: 0}\nevents: {on: tick, do: n += step + bonus}\nrun: {until: 1}",
		"lib/pair.yaml":    "signals: [s]\nevents: {at: 1, do: emit(s)}\nparts: {c: {use: counter.yaml, with: {tick: s}}}",
		"lib/nosy.yaml":    "vars: {y: x}",
	}
	try(t,
		trial{name: "use", files: files, model: `
signals: [go]
events: {every: 1, do: emit(go)}
parts:
  a: {use: lib/counter.yaml, copies: 2, with: {tick: go, step: 10*index, bonus: t}}
  b: {use: lib/pair.yaml}
run: {until: 3}`, want: values{"a[1].n": 36, "a[2].n": 66, "b.c.n": 1}},
		trial{name: "a delay on the way in", model: `
parts: {p: {inputs: {u: 0}, with: {u: "delay(t, 1)"}, vars: {x: 0}, equations: x' = u}}
run: {until: 3}`, want: values{"p.x": 2}},
		trial{name: "a used file is sealed", files: files, model: "vars: {x: 1}\nparts: {a: {use: lib/nosy.yaml}}", refused: `lib/nosy.yaml:1:11: .*sees none`},
		trial{name: "missing file", model: "parts: {a: {use: none.yaml}}\nmeasures: {m: a.x}", refused: `^model.yaml:1:18: cannot read none.yaml[^\n]*$`},
		trial{name: "with misspelt", files: files, model: "parts: {a: {use: lib/counter.yaml, with: {stpe: 2}}}", refused: `"step"`},
		trial{name: "over copies", model: `
parts:
  row: {copies: 2, params: {r: index}, parts: {cell: {copies: 3, vars: {u: 10*r + index}}}}
measures:
  all: sum(row.cell.u)
  one: mean(row[2].cell.u)
  big: sum(row.cell.u > 12)
  top: max(row.cell.u - 10*row.r)`, want: values{"all": 102, "one": 22, "big": 4, "top": 3}},
		trial{name: "an index that varies", model: `
vars: {i: 0, got: 0}
parts: {bin: {copies: 3, vars: {n: index}}}
events: {every: 1, do: "i += 1; bin[i].n *= 10; got += bin[i].n"}
run: {until: 9}`, fails: `time 4: .*no bin\[4\]`, want: values{"got": 60}},
		trial{name: "dead branches", model: `
parts:
  c:
    copies: 3
    vars: {n: index}
    events: {at: 4 - index, if: index > 1, do: "c[index - 1].n += n"}`, want: values{"c[1].n": 6}},
		trial{name: "no such copy", model: "parts: {c: {copies: 2, vars: {u: 'c[index + 1].u'}}}", refused: `no c\[3\]`},
		trial{name: "half a copy", model: "parts: {c: {copies: 2.5}}", refused: `whole`},
		trial{name: "too many", model: "parts: {c: {copies: 1e12}}", refused: `limit`},
	)
}
