package compile_test

import (
	"math"
	"testing"

	"example.org/simpack/internal/analyze"
	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

func solve(t *testing.T, model string, at float64) (values, error) {
	t.Helper()
	faults := new(source.Errors)
	p, err := compile.Compile(spec.Parse("model.yaml", []byte(model), spec.Limits{}, faults), compile.Options{Faults: faults, Exact: true})
	if err != nil {
		t.Fatalf("%v\n%s", err, model)
	}
	defer p.Close()
	problem, err := p.Problem()
	if err != nil {
		return nil, err
	}
	answer, err := problem.Solve(t.Context(), analyze.Options{At: at, Markings: 5000})
	if err != nil {
		return nil, err
	}
	got := values{}
	for _, v := range answer.Values {
		got[v.String()] = v.Value
	}
	return got, nil
}

var longRun, none = math.Inf(1), math.NaN()

const lamp = "markov: {states: {up: {rates: {down: 1}}, down: {rates: {up: 3}}}}\n"

func TestExactAnswers(t *testing.T) {
	for _, test := range []struct {
		name  string
		at    float64
		model string
		want  values
	}{
		{"functions of limits", longRun, lamp + `
equations: cost = 8*active(down)
measures: {pace: down.visits/t, spell: up.time/up.visits, odds: up.share/down.share, bill: cost.mean, risk: cost.sd,
  total: up.visits, likely: up.share > 0.5, edge: up.share > 0.75, luck: random()}`,
			values{"pace": 0.75, "spell": 1, "odds": 3, "bill": 2, "risk": math.Sqrt(12), "total": math.Inf(1), "likely": 1, "edge": none, "luck": none}},
		{"at a time only what is linear", 0.5, lamp + "measures: {now: active(down)^2*t, sum: 2*up.share + down.share, odds: up.share/down.share}",
			values{"now": (1 - math.Exp(-2)) / 8, "sum": 1.75 + (1-math.Exp(-2))/8, "odds": none}},
		{"dwells count by their means", longRun, `
vars: {k: 2}
markov: {states: {a: {dwell: "1 + k*uniform(0, 2)", to: {b: 1}}, b: {dwell: 0, to: {c: 1}}, c: {rates: {a: 1}}}}`,
			values{"a.share": 0.75, "b.share": 0}},
		{"empirical times", longRun, `
tables: {even: {points: [[1, 0], [3, 1]]}, coin: {points: [[1, 0.5], [3, 1]], between: step}}
network:
  door: {type: source, rate: 0.5, to: {a: 0.5, b: 0.5}}
  a: {type: server, service: empirical(even)}
  b: {type: server, service: empirical(coin)}`,
			values{"a.wait.mean": (4 + 1.0/3) / 4, "b.wait.mean": 5.0 / 4}},
		{"an Erlang dwell at a time", 3, "markov: {states: {a: {dwell: 'erlang(2, sqrt(2))', to: {b: 1}}, b: {}}}",
			values{"a.probability": 4 * math.Exp(-3), "b.visits": 1 - 4*math.Exp(-3)}},
		{"unequal fixed dwells, after a start", 11.4, "markov: {states: {a: {dwell: 0.4, to: {b: 1}}, b: {dwell: 0.6, to: {a: 1}}}}\nrun: {start: 10}",
			values{"b.probability": 1, "a.time": 0.8, "b.visits": 2}},
		{"each closed class has its own limits", longRun, `
petri:
  places: {coin: 1, a: 0, b: 0}
  transitions:
    heads: {in: coin, out: {a: 4}}
    tails: {in: coin, out: b, weight: 3}
    hum: {in: b, out: b, rate: 2}
measures: {spread: a.sd, square: a.mean^2, tosses: heads.fired, top: a.max}`,
			values{"a.mean": 1, "spread": 0, "square": 4, "tosses": 0.25, "top": none, "hum.throughput": 1.5, "a.bound": 4}},
		{"a stop gives the time to failure", longRun, `
petri:
  places: {up: 2}
  transitions: {fail: {in: up, rate: up}, mend: {out: up, inhibit: {up: 2}, rate: 5}}
run: {stop: up == 0}
measures: {life: t, level: up.mean}`,
			values{"life": 4, "level": none, "mend.fired": 5}},
		{"rates from a table", longRun, `
tables: {speed: {points: [[1, 1], [2, 4]]}}
petri: {places: {n: 0}, transitions: {a: {out: n, rate: 1, if: n < 2}, b: {in: n, rate: speed(n)}}}
measures: {n: n, top: n.max}`,
			values{"n": 1.5 / 2.25, "top": 2}},
		{"overflow", longRun, `
network:
  calls: {type: source, every: exponential(1), to: lines}
  lines: {type: server, servers: 2, room: 0, service: 2, balk_to: voicemail}
  voicemail: {type: delay, duration: 1}
measures: {blocked: lines.balked/lines.arrived, tail: lines.time.p90}`,
			values{"blocked": 0.4, "network.time.mean": 1.6, "lines.utilization": 0.6, "tail": none}},
		{"the tails of M/M/1", longRun, `
network:
  door: {type: source, rate: 0.8, to: desk}
  desk: {type: server, service: exponential(1)}
measures: {stay: desk.time.p95, wait: desk.wait.p90, short: desk.wait.p10, spread: desk.time.sd}`,
			values{"stay": 5 * math.Log(20), "wait": 5 * math.Log(8), "short": 0, "spread": 5}},
		{"a closed network", longRun, `
network:
  crew: {type: source, count: 2, to: think}
  think: {type: delay, duration: 1, to: cpu}
  cpu: {type: server, service: exponential(1), to: think}`,
			values{"cpu.utilization": 0.8, "cpu.time.mean": 1.5, "network.population.mean": 2}},
	} {
		t.Run(test.name, func(t *testing.T) {
			got, err := solve(t, test.model, test.at)
			if err != nil {
				t.Fatal(err)
			}
			for name, want := range test.want {
				if value, ok := got[name]; !ok || !(math.Abs(value-want) < 1e-12 || value == want || math.IsNaN(value) && math.IsNaN(want)) {
					t.Errorf("%s = %.15g (given: %t), want %.15g", name, value, ok, want)
				}
			}
		})
	}
}

func TestExactRefusals(t *testing.T) {
	queue := func(keys string) string {
		return "network: {in: {type: source, rate: 1, to: desk}, desk: {type: server, " + keys + "}}"
	}
	net := func(keys string) string { return "petri: {places: {p: 1}, transitions: {go: {in: p, " + keys + "}}}" }
	for pattern, model := range map[string]string{
		"no Markov chain":                   "vars: {x: 1}",
		"2:1: .*with events":                lamp + "events: [{at: 1, do: stop()}]",
		"differential":                      lamp + "vars: {x: 1}\nequations: x' = 1",
		"or difference":                     lamp + "vars: {x: 1}\nequations: x[k+1] = x[k]",
		"more than one":                     lamp + "petri: {places: {p: 1}}",
		"stop reads":                        lamp + "run: {stop: up.visits > 3}",
		"actions":                           "vars: {n: 0}\nmarkov: {states: {a: {enter: n += 1}}}",
		"a holds vars":                      "markov: {states: {a: {vars: {n: 0}}}}",
		"a rate of a is not constant":       "markov: {states: {a: {rates: {b: t}}, b: {}}}",
		"a rate of b is not constant":       "vars: {r: random()}\nmarkov: {states: {b: {rates: {b: r}}}}",
		"dwell of a is not a constant":      "markov: {states: {a: {dwell: random()^2, to: {a: 1}}}}",
		"dwell of a can be negative":        "markov: {states: {a: {dwell: 'normal(1, 1)', to: {a: 1}}}}",
		"never settles: steps through":      "markov: {states: {a: {dwell: 0, to: {b: 1}}, b: {dwell: 0, to: {a: 1}}}}",
		"a duration":                        net("duration: 1"),
		"rate of go depends":                net("rate: 1 + go.fired"),
		"count of go depends":               net("out: {p: poisson(1)}"),
		"if of go depends":                  net("if: t > 1"),
		"initial marking of q":              "petri: {places: {q: poisson(2)}}",
		"such as go fire without end":       net("out: p"),
		"5000 markings.*; still growing: p": net("out: {p: 2}, rate: 1"),
		"the key patience":                  queue("service: exponential(0.5), patience: 1"),
		"full: block":                       queue("service: exponential(0.5), room: 1, full: block"),
		"desk.servers is not constant":      queue("service: exponential(0.5), servers: 1 + (t > 5)"),
		"desk.service is not a constant":    queue("service: 1/(2 + desk.waiting)"),
		"route of desk is not constant":     queue("service: exponential(0.5), to: {desk: desk.waiting == 0}"),
		"1:50: .*M/G/c":                     queue("service: 1, servers: 2"),
		"desk is unstable":                  queue("service: 1"),
		"not Poisson":                       "network: {in: {type: source, every: 1}}",
	} {
		t.Run(pattern, func(t *testing.T) {
			_, err := solve(t, model, longRun)
			matchError(t, err, pattern)
		})
	}
}

func TestNetsThatNeverEndNeedAnUntil(t *testing.T) {
	const loop = "petri: {places: {a: 2, b: 0}, transitions: {ab: {in: a, out: b, duration: 1}, ba: {in: b, out: a, rate: 2}"
	try(t,
		trial{name: "loop", model: loop + "}}", refused: "never end, since this net"},
		trial{name: "leak", model: loop + ", leak: {in: b, rate: 1}}}", want: values{"leak.fired": 2}},
		trial{name: "tap", model: "petri: {places: {a: 0}, transitions: {tap: {out: a, rate: 1}}}", refused: "the transition tap"},
	)
}
