package compile_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"example.org/simpack/pkg/stats"
)

func oneOf(r *rand.Rand, choices ...string) string { return choices[r.IntN(len(choices))] }

// agreesWithRuns compares every exact value that a run reports too with its mean over replications.
// The slack is for the bias of a finite run, and for events too rare to be seen.
func agreesWithRuns(t *testing.T, model string, exact values, replications uint64, slack float64) {
	t.Helper()
	p, err := trial{model: model}.compile()
	if err != nil {
		t.Fatalf("%v\n%s", err, model)
	}
	defer p.Close()
	tallies := make([]stats.Tally, len(p.Outputs))
	for i := range replications {
		r := p.NewRun(1, i)
		if err := r.Sim.Run(t.Context()); err != nil {
			t.Fatalf("%v\n%s", err, model)
		}
		for k, value := range r.Values() {
			tallies[k].Add(value)
		}
	}
	compared := 0
	for k, o := range p.Outputs {
		want, known := exact[o.Name]
		if got := &tallies[k]; known && !math.IsNaN(want) {
			compared++
			if !(math.Abs(got.Mean()-want) <= 5*got.SD()/math.Sqrt(float64(replications))+slack*max(1, want)) {
				t.Fatalf("%s: simulated %g (sd %g), exact %g\n%s", o.Name, got.Mean(), got.SD(), want, model)
			}
		}
	}
	if compared == 0 {
		t.Fatalf("nothing to compare in\n%s", model)
	}
}

func randomChain(r *rand.Rand, dwells ...string) string {
	n := 2 + r.IntN(4)
	model := "markov:\n  initial: {s0: 0.7, s1: else}\n  states:\n"
	for i := range n {
		next, dwell := r.Perm(n), oneOf(r, dwells...)
		switch {
		case dwell == "rates":
			model += fmt.Sprintf("    s%d: {rates: {s%d: %.2f, s%d: %.2f}}\n", i, next[0], 2*r.Float64(), next[1], r.Float64())
		case r.IntN(10) == 0:
			model += fmt.Sprintf("    s%d: {}\n", i)
		default:
			model += fmt.Sprintf("    s%d: {dwell: '%s', to: {s%d: %.2f, s%d: else}}\n", i, dwell, next[0], r.Float64(), next[1])
		}
	}
	return model + "measures: {first: active(s0)}\n"
}

func TestChainsAgreeWithSimulation(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for i := range 24 {
		dwells := [][]string{{"1", "0.5", "1.5", "1"}, {"rates", "exponential(0.7)", "gamma(3, 0.3)"}}[i%2]
		model := randomChain(r, dwells...) + fmt.Sprintf("run: {until: 4.5, warmup: %s}", oneOf(r, "0", "1", "1.2"))
		exact, err := solve(t, model, 4.5)
		if err != nil {
			t.Fatal(err)
		}
		agreesWithRuns(t, model, exact, 1000, 0.005)
	}
	for range 8 {
		model := randomChain(r, "rates", "uniform(0, 2)", "0.3 + lognormal(1, 1)", "choice(0, 0.5, 2, 0.5)")
		exact, err := solve(t, model, longRun)
		if err != nil {
			t.Fatal(err)
		}
		agreesWithRuns(t, model+"run: {until: 1000}", exact, 80, 0.03)
	}
}

func randomNet(r *rand.Rand) string {
	model := "petri:\n  places: {a: 2, b: 1, c: 1, d: 0}\n  transitions:\n"
	for i := range 4 + r.IntN(4) {
		order := r.Perm(4)
		p, q, other := 'a'+order[0], 'a'+order[1], 'a'+order[2]
		keys := []string{oneOf(r,
			fmt.Sprintf("in: %c, out: %c", p, q), fmt.Sprintf("in: %c, out: %c", p, q),
			fmt.Sprintf("in: [%c, %[1]c], out: [%c, %c]", p, q, other), fmt.Sprintf("in: [%c, %c], out: {%c: 2}", p, q, q),
			fmt.Sprintf("in: {%c: %[1]c}, out: {%c: %[1]c}, if: %[1]c > 1", p, q))}
		if r.IntN(3) == 0 {
			keys = append(keys, fmt.Sprintf("inhibit: {%c: %d}", other, 1+r.IntN(2)))
		}
		keys = append(keys, oneOf(r, "rate: 1.3", fmt.Sprintf("rate: 0.6*%c", p), fmt.Sprintf("rate: %c^2/2", other),
			fmt.Sprintf("weight: %c", other), "weight: 2, priority: "+oneOf(r, "0", "1", string(rune(q)))))
		model += fmt.Sprintf("    t%d: {%s}\n", i, strings.Join(keys, ", "))
	}
	return model + "measures: {joint: a*b}\n"
}

func TestNetsAgreeWithSimulation(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for solved := 0; solved < 40; {
		model := randomNet(r) + fmt.Sprintf("run: {until: 3, %s}", oneOf(r, "warmup: 0", "warmup: 1", "stop: d >= 2"))
		exact, err := solve(t, model, 3)
		if err != nil {
			matchError(t, err, "never settles")
			continue
		}
		solved++
		agreesWithRuns(t, model, exact, 600, 0.015)
	}
}

func TestNetworksAgreeWithSimulation(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	station := func() string {
		return oneOf(r, "type: server, service: exponential(0.3)", "type: server, service: exponential(0.8), servers: 3, order: lifo",
			"type: server, service: 0.6, order: shared, servers: 2", "type: delay, duration: 'uniform(0, 2)'")
	}
	for i := range 12 {
		last := oneOf(r, "service: 'uniform(0, 1.6)'", "service: exponential(3), servers: 2, room: 2", "service: 2, room: 0, balk_to: out")
		model := fmt.Sprintf(`
network:
  in: {type: source, rate: 1, to: [a, b], pick: random}
  a: {%s, to: {b: 0.5, c: else}}
  b: {%s, to: {a: 0.3, c: 0.3}}
  c: {type: server, %s, to: out}
  out: {type: sink}`, station(), station(), last)
		if i%3 == 0 {
			model = fmt.Sprintf(`
network:
  in: {type: source, count: 6, to: a}
  a: {%s, to: {b: 0.6, c: else}}
  b: {%s, to: c}
  c: {%s, to: a}`, station(), station(), station())
		}
		model += "\nrun: {until: 1200, warmup: 50, statistics: all}\nmeasures: {atOnce: c.immediate/c.arrived, sd: c.busy.sd, spread: a.time.sd, median: b.time.p50, pace: b.served/(t - 50)}"
		exact, err := solve(t, model, longRun)
		if err != nil {
			t.Fatal(err)
		}
		agreesWithRuns(t, model, exact, 20, 0.005)
	}
}
