package compile_test

import (
	"regexp"
	"strings"
	"testing"

	"example.org/simpack/internal/compile"
)

func TestDoubts(t *testing.T) {
	const desk = "network:\n  door: {type: source, to: desk, every: "
	for model, want := range map[string]string{
		"vars: {x: 1}\nequations: dxdt = -x":                                                    `2:12: dxdt is only a name.* x' = `,
		"vars: {x: 1}\nequations: ẋ = -x":                                                       `nothing changes x`,
		"vars: {x: 1}\nequations: dx = -x; x' = dx":                                             ``,
		"vars: {x: 1}\nequations: dx = -x\nevents: {at: 1, do: x += dx}":                        ``,
		"events: {at: t == 1, do: stop()}":                                                      `1:14: at takes a time.*"when"`,
		"fsa: {states: {a: {transitions: {after: t > 5, to: a}}}}":                              `after takes a time`,
		"fsa: {input: 101, states: {a: {transitions: {on: 1, to: a}}}}":                         `one symbol`,
		"fsa: {input: go, states: {a: {transitions: {on: go, to: a}}}}":                         ``,
		desk + "exp(1/2)}\n  desk: {}":                                                          `2:41: exp\(1/2\) is a power of e`,
		desk + "exp(normal(0, 1))}\n  desk: {}":                                                 ``,
		desk + "poisson(2)}\n  desk: {}":                                                        `Poisson process`,
		desk + "1}\n  desk: {}\n  exit: {type: sink}":                                           `4:3: no token can reach exit`,
		desk + "1}\n  desk: {type: server, service: 1, balk_to: a}\n  a: {}":                    ``,
		desk + "1, do: token.priorty = 1}\n  desk: {}":                                          `did you mean "priority"`,
		"parts: {p: {copies: 3, markov: {states: {a: {dwell: 2}}}}}":                            `dwell of a is ignored`,
		"parts: {lane: {copies: 3, network: {a: {}}}}":                                          `no token can reach a`,
		"parts: {p: {copies: 3, network: {a: {}}}}\nnetwork: {s: {type: source, to: 'p[1].a'}}": ``,
	} {
		program, err := trial{model: model + "\nrun: {until: 1}"}.compile()
		if err != nil {
			t.Errorf("%q: %v", model, err)
			continue
		}
		if got := program.Warnings; len(got) != min(len(want), 1) || !regexp.MustCompile(want).MatchString(strings.Join(got, "")) {
			t.Errorf("%q warns %q, want %s", model, got, want)
		}
		program.Close()
	}
}

func TestHints(t *testing.T) {
	const sir = "params: {b: 1, µ: 1}\nvars: {S: 1, I: 1}\ntallies: {w: {}}\nmeasures:\n  m: "
	try(t,
		trial{name: "product", model: sir + "bSI", refused: `write b\*S\*I`},
		trial{name: "product and bracket", model: sir + "bS(1 - I)", refused: `write b\*S\*\(`},
		trial{name: "pi", model: sir + "PI", refused: `"pi"`},
		trial{name: "truth", model: sir + "True", refused: `"true"`},
		trial{name: "micro and mu", model: sir + "μ", refused: `only look the same`},
		trial{name: "uncalled", model: sir + "random", refused: `write random\(`},
		trial{name: "function", model: sir + "expo(1)", refused: `"exponential"`},
		trial{name: "statistic", model: sir + "w.median", refused: `"p50"`},
		trial{name: "no median of a level", model: sir + "S.median", refused: `it has mean`},
		trial{name: "called statistic", model: sir + "S.mean()", refused: `no brackets`},
		trial{name: "signal", model: "events: {on: go, do: stop()}", refused: `under "signals"`},
		trial{name: "attribute", model: "network: {a: {type: source, do: size = 2}}", refused: `"vars".*token\.size`},
		trial{name: "tick", model: "vars: {x: 0}\nequations: x[n+1] = x[n]", refused: `the tick is k`},
		trial{name: "two elses", model: "network: {a: {to: {b: else, c: else}}, b: , c: }", refused: `only one else`},
		trial{name: "once for all copies", model: "parts: {p: {copies: 3}}\nmeasures: {m: sum(p.x)}", refused: `^[^\n]*has no "x"$`},
		trial{name: "a faulty index", model: "parts: {p: {copies: 3, signals: s}}\nevents: {on: 'p[j].s', do: stop()}", refused: `^[^\n]*"j"$`},
		trial{name: "until", model: "run: {until: t > 5}", refused: `write stop`},
		trial{name: "stop", model: "run: {stop: 10}", refused: `t >= 10`},
		trial{name: "set a run key", model: "params: {a: 1}", set: map[string]string{"run.drain": "true"}, refused: `write --drain`},
		trial{name: "set a node's key", model: "network: {a: {type: source}}", set: map[string]string{"a.size": "2"}, refused: `make it a param`},
	)
}

func TestTooManyTermsAreForeseen(t *testing.T) {
	model := "parts: {a: {copies: 100, vars: {x: 1}}}"
	try(t,
		trial{name: "far past", model: model, limits: compile.Limits{Terms: 1000}, refused: `1:21: .*limit of 1000 terms`},
		trial{name: "within", model: model, limits: compile.Limits{Terms: 3000}, want: values{"a[100].x": 1}},
	)
}
