package compile_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// A kind is a model of one formalism, whose value "out" is a known function of how long it has run.
type kind struct {
	name, model, out string
	after            func(time float64) float64
}

func kinds() []kind {
	return []kind{
		{"equations", "vars: {x: 1}\nequations: x' = -0.3*x", "x", func(t float64) float64 { return math.Exp(-0.3 * t) }},
		{"delay", "vars: {x: 1}\nequations: x' = delay(x, 1.5)/4", "x", methodOfSteps},
		{"stepwise delay", "vars: {n: 0}\nevents: {every: 1, do: n += 1}\nequations: late = delay(n, 1.4)", "late",
			func(t float64) float64 { return math.Floor(t - 1.4) }},
		{"difference", "vars: {x: 1}\nperiod: 0.8\nequations: x[k+1] = x[k] + x[k-1]", "x", func(t float64) float64 {
			return []float64{1, 2, 3, 5, 8, 13, 21, 34, 55, 89}[int(t/0.8)]
		}},
		{"blocks", "blocks: {one: {type: constant, value: 1}, y: {type: transfer, in: one, num: [1], den: [2, 1]}}", "y",
			func(t float64) float64 { return 1 - math.Exp(-t/2) }},
		{"pulse", "pulse: {nodes: {a: {value: 0, pulse: 1}}, arcs: {a: {a: 2}}}", "a",
			func(t float64) float64 { return math.Pow(2, math.Floor(t)+1) - 2 }},
		{"fsa", "fsa: {states: {a: {transitions: {after: 1.5, to: b}}, b: {transitions: {after: 2.5, to: c}}, c: {vars: {x: 0}, equations: x' = 1}}}", "c.x",
			func(t float64) float64 { return t - 4 }},
		{"markov", "vars: {n: 0}\nmarkov: {states: {a: {dwell: 0.7, to: {b: 1}}, b: {dwell: 1.3, to: {a: 1}, vars: {x: 0}, equations: x' = 1; n' = 1}}}", "n",
			func(t float64) float64 { return 1.3*math.Floor(t/2) + math.Max(math.Mod(t, 2)-0.7, 0) }},
		{"petri", "petri: {places: {raw: 100, made: 0}, transitions: {work: {in: raw, out: made, duration: 1.2, servers: 2}}}", "made",
			func(t float64) float64 { return 2 * math.Floor(t/1.2) }},
		{"network", "vars: {n: 0}\nnetwork: {door: {type: source, every: 0.5, to: desk}, desk: {type: server, service: 1.15, done: n += token.x + 1, do: token.x = 0}}", "n",
			func(t float64) float64 { return math.Floor((t - 0.5) / 1.15) }},
		{"token equations", "vars: {n: 0}\nnetwork: {door: {type: source, first: 0, size: 9, to: oven}, oven: {type: server, equations: token.x' = 2, until: token.x >= 2.4, done: n += token.x}}", "n",
			func(t float64) float64 { return 2.4 * math.Floor(t/1.2) }},
	}
}

// methodOfSteps solves x' = x(t - 1.5)/4 with x = 1 before the start.
func methodOfSteps(t float64) float64 {
	sum, factorial := 1.0, 1.0
	for n := 1.0; t > (n-1)*1.5; n++ {
		factorial *= n
		sum += math.Pow((t-(n-1)*1.5)/4, n) / factorial
	}
	return sum
}

func indent(text string, depth int) string {
	pad := strings.Repeat("  ", depth)
	return pad + strings.ReplaceAll(text, "\n", "\n"+pad)
}

// A host wraps a model, and gives the prefix of its names.
type host struct {
	name, prefix string
	wrap         func(model string) string
}

func hosts() []host {
	return []host{
		{"alone", "", func(m string) string { return m }},
		{"fsa state", "h.", func(m string) string { return "fsa:\n  states:\n    h:\n" + indent(m, 3) }},
		{"markov state", "h.", func(m string) string { return "markov:\n  states:\n    h:\n      to: {h: 1}\n" + indent(m, 3) }},
		{"part", "h.", func(m string) string { return "parts:\n  h:\n" + indent(m, 2) }},
		{"copies", "h[2].", func(m string) string { return "parts:\n  h:\n    copies: 3\n" + indent(m, 2) }},
		{"used file", "h.", func(string) string { return "parts: {h: {use: kind.yaml}}" }},
	}
}

// interrupted runs a model for 2.25, leaves it for 1.75, and comes back.
func interrupted(model string, resume bool) string {
	return fmt.Sprintf(`vars: {left: false}
fsa:
  states:
    work:
      transitions: {after: 2.25, if: not left, to: away, do: left = true}
%s
    away:
      transitions: {after: 1.75, to: work, resume: %v}`, indent(model, 3), resume)
}

func TestEveryKindInEveryHost(t *testing.T) {
	for _, k := range kinds() {
		run := func(t *testing.T, model, prefix string, until, ran float64) float64 {
			t.Helper()
			got := trial{
				model: fmt.Sprintf("%s\nrun: {until: %g}\nmeasures:\n  out: %s%s", model, until, prefix, k.out),
				files: map[string]string{"kind.yaml": k.model},
			}.results(t)["out"]
			if want := k.after(ran); math.Abs(got-want) > 2e-7 {
				t.Errorf("out = %.12g, want %.12g", got, want)
			}
			return got
		}
		for _, h := range hosts() {
			t.Run(k.name+"/"+h.name, func(t *testing.T) {
				model := h.wrap(k.model)
				if alone, wrapped := run(t, k.model, "", 5.25, 5.25), run(t, model, h.prefix, 5.25, 5.25); wrapped != alone {
					t.Errorf("wrapping changed the result from %.17g to %.17g", alone, wrapped)
				}
			})
			t.Run(k.name+"/"+h.name+"/fresh", func(t *testing.T) {
				run(t, interrupted(h.wrap(k.model), false), "work."+h.prefix, 9.25, 5.25)
			})
			t.Run(k.name+"/"+h.name+"/resumed", func(t *testing.T) {
				run(t, interrupted(h.wrap(k.model), true), "work."+h.prefix, 9.25, 7.5)
			})
		}
		t.Run(k.name+"/markov state, entered again", func(t *testing.T) {
			model := "markov:\n  states:\n    h:\n      dwell: sequence(2.25, 99)\n      to: {away: 1}\n" + indent(k.model, 3) + "\n    away: {dwell: 1.75, to: {h: 1}}"
			run(t, model, "h.", 9.25, 5.25)
		})
	}
}
