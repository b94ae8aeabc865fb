package compile_test

import "testing"

func TestPetri(t *testing.T) {
	try(t,
		trial{name: "counts, servers and actions", model: `
vars: {last: 0}
petri:
  places: {raw: 9, made: 0}
  transitions:
    make: {in: {raw: 2}, out: {made: 3}, duration: 2, servers: 3, do: last = made}`,
			want: values{"t": 4, "raw": 1, "last": 12, "make.fired": 4, "made.mean": 4.5, "raw.max": 3}},
		trial{name: "a guard on a continuous variable", model: `
vars: {x: 0}
equations: x' = 1 + done
petri:
  places: {ready: 1, done: 0}
  transitions:
    go: {in: ready, out: done, if: x >= 1.5}
run: {until: 2}`,
			want: values{"x": 2.5}},
		trial{name: "a hazard in time runs only while enabled", model: `
petri:
  places: {open: 1}
  transitions:
    arrive: {in: open, out: open, rate: 2*t}
events: [{at: 100, do: open = 0}]
run: {until: 200}
measures: {ratio: arrive.fired/10000}`,
			want: values{"ratio": 1}, within: 0.04},
		trial{name: "a priority that glides, and a count that is drawn", model: `
petri:
  places: {p: 0, q: 0}
  transitions:
    feed: {out: {p: "sequence(1, 2, 3, 4, 5)"}, duration: 1}
    early: {in: p, priority: 2.5}
    late: {in: p, out: q, priority: t}
run: {until: 4}`,
			want: values{"early.fired": 3, "q": 7}},
		trial{name: "priorities reach across parts", model: `
petri: {places: {prize: 1}}
parts:
  rival:
    copies: 3
    petri:
      places: {won: 0}
      transitions: {grab: {in: prize, out: won, priority: -abs(index - 2)}}`,
			want: values{"rival[2].won": 1, "prize": 0}},
		trial{name: "a fresh start restores the marking", model: `
fsa:
  states:
    on:
      petri: {places: {p: 3}, transitions: {eat: {in: p, duration: 1}}}
      transitions: [{after: 2.5, to: on}]
run: {until: 4}`,
			want: values{"on.eat.fired": 3, "on.p": 1}},
		trial{name: "set", model: "petri: {places: {p: 1}}", set: map[string]string{"p": "4"}, want: values{"p": 4}},
		trial{name: "starts without end", model: "petri: {transitions: {a: {duration: 1, servers: inf}}}", refused: "1:49: a takes no tokens"},
		trial{name: "half a token", model: "petri: {places: {p: 0.5}}", refused: "1:21: .*whole"},
		trial{name: "misspelt place", model: "petri: {places: {queue: 0}, transitions: {a: {in: qeue}}}", refused: `did you mean "?queue`},
		trial{name: "arc to a var", model: "vars: {x: 1}\npetri: {transitions: {a: {in: x}}}", refused: "a place is needed"},
		trial{name: "equation on a place", model: "petri: {places: {p: 0}}\nequations: p' = 1\nrun: {until: 1}", refused: "2:12: p is a place"},
		trial{name: "overdrawn", model: "petri: {places: {p: 0}}\nevents: [{at: 1, do: p -= 1}]", fails: "p would become -1"},
		trial{name: "endless loop", model: "petri: {places: {p: 1}, transitions: {spin: {in: p, out: p}}}\nrun: {until: 1}", fails: "settle.*spin"},
	)
}
