package compile_test

import (
	"math"
	"testing"
)

func TestMarkov(t *testing.T) {
	try(t,
		trial{name: "steps, actions and a matrix inside a state", model: `
vars: {log: 0}
markov:
  initial: b
  states:
    a: {enter: log = 10*log + 1}
    b:
      dwell: 2.5
      to: {a: else, b: 0}
      exit: log = 10*log + 2
      markov: {states: [x, y], matrix: [[0, 1], [1, 0]]}`,
			want: values{"t": 2.5, "log": 21, "b.x.visits": 2, "b.y.time": 1}},
		trial{name: "probabilities are read when the dwell ends", model: `
markov: {states: {a: {to: {b: t > 3.5, a: else}}, b: {}}}`,
			want: values{"t": 4, "a.visits": 4}},
		trial{name: "a hazard that grows with age gives Rayleigh lives", model: `
markov:
  states:
    a: {vars: {age: 0}, equations: age' = 1, rates: {b: age}}
    b: {dwell: 0, to: {a: 1}}
run: {until: 5000}
measures: {life: t/b.visits}`,
			want: values{"life": math.Sqrt(math.Pi / 2)}, within: 0.04},
		trial{name: "a rate that steps with time", model: `
markov: {states: {a: {rates: {b: "if(t > 7, 1e9, 0)"}}, b: {}}}`,
			want: values{"t": 7}},
		trial{name: "rounding opens no way out", model: `
markov: {states: {a: {to: {a: 0.7 + 0.2 + 0.1, b: else}}, b: {}}}`,
			want: values{"t": 0}},
		trial{name: "short row", model: "markov: {states: {a: {to: {a: 0.9}}}}", refused: `1:27: .*sum to 0\.9, not 1`},
		trial{name: "negative", model: "markov: {states: [a, b], matrix: [[-1, 1], [0, 1]]}", refused: `1:36: .*from 0 to 1`},
		trial{name: "ragged matrix", model: "markov: {states: [a, b], matrix: [[1], [0, 1]]}", refused: "each of the 2 states, but has 1"},
		trial{name: "misspelt state", model: "markov: {states: {sunny: {rates: {suny: 1}}}}", refused: `did you mean "?sunny`},
		trial{name: "two elses", model: "markov: {states: {a: {to: {a: else, b: else}}, b: {}}}", refused: "only one"},
		trial{name: "may never rest", model: `
markov: {states: {a: {to: {b: 0.5, end: 0.5}}, b: {rates: {c: 1}}, c: {to: {b: 1}}, end: {}}}`, refused: "never end"},
		trial{name: "varying row", model: "markov: {states: {a: {to: {a: 1/t}}}}\nrun: {until: 5}", fails: `time 2: a: .* sum to 0\.5`},
	)
}
