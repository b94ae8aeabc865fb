package compile_test

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"example.org/simpack/internal/compile"
)

// thermostats is many small hybrid machines, which switch about 180,000 times in all whatever their number.
func thermostats(copies int) trial {
	return trial{set: map[string]string{"n": strconv.Itoa(copies)}, model: `
params: {n: 1}
parts:
  room:
    copies: n
    params: {k: 0.05 + 0.1*index/n}
    vars: {T: 18}
    fsa:
      states:
        heating: {equations: T' = k*(50 - T), transitions: {when: T >= 22, to: cooling}}
        cooling: {equations: T' = -k*T, transitions: {when: T <= 18, to: heating}}
run: {until: 3e5/n}
measures: {switches: sum(room.heating.visits + room.cooling.visits)}`}
}

func BenchmarkCopiesLoad(b *testing.B) {
	for _, copies := range []int{100, 1000, 10000} {
		b.Run(fmt.Sprint(copies), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				p, err := thermostats(copies).compile()
				if err != nil {
					b.Fatal(err)
				}
				p.NewRun(1, 0)
				p.Close()
			}
		})
	}
}

func BenchmarkCopiesRun(b *testing.B) {
	for _, copies := range []int{1, 100, 1000, 10000} {
		b.Run(fmt.Sprint(copies), func(b *testing.B) {
			p, err := thermostats(copies).compile()
			if err != nil {
				b.Fatal(err)
			}
			defer p.Close()
			switches := 0.0
			for b.Loop() {
				b.StopTimer()
				r := p.NewRun(1, 0)
				b.StartTimer()
				if err := r.Sim.Run(context.Background()); err != nil {
					b.Fatal(err)
				}
				b.StopTimer()
				switches += valuesOf(p, r)["switches"]
				b.StartTimer()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/switches, "ns/switch")
		})
	}
}

// The work of the solvers, which no clock's noise can blur, shows that copies do not disturb each other.
func TestCopiesDoNotRestartEachOther(t *testing.T) {
	perSwitch := func(copies int) float64 {
		tr := thermostats(copies)
		tr.model = strings.Replace(tr.model, "3e5/n", "100", 1)
		p, err := tr.compile()
		if err != nil {
			t.Fatal(err)
		}
		defer p.Close()
		r := p.NewRun(1, 0)
		if err := r.Sim.Run(context.Background()); err != nil {
			t.Fatal(err)
		}
		return float64(r.Work().Accepted) / valuesOf(p, r)["switches"]
	}
	if few, many := perSwitch(3), perSwitch(300); many > 1.3*few {
		t.Errorf("steps for each switch: %.1f with 3 copies, %.1f with 300", few, many)
	}
}

// Each room's temperature is a sum of exponentials, from which its one switch is known.
func TestCopiesFollowASharedState(t *testing.T) {
	const model = `
params: {n: 1}
vars: {outside: 1, other: 0}
equations: outside' = -outside; other' = outside + room[1].T
events: {at: 2, do: outside += 1}
parts:
  room:
    copies: n
    params: {low: 0.1 + 0.1*index/n}
    vars: {T: 0, warmed: 0}
    equations: T' = outside - 2*T
    events: {when: T >= low, if: warmed == 0, do: warmed = t}
run: {until: 3}
measures: {top: "room[2].T.max", last: "room[n].warmed", T: "room[n].T"}`
	want := values{
		"top": math.Max(0.25, peakAfterJump()), "last": -math.Log((1 + math.Sqrt(1-4*0.2)) / 2),
		"T": math.Exp(-3) - math.Exp(-6) + math.Exp(-1) - math.Exp(-2),
	}
	work := map[int]float64{}
	for _, copies := range []int{2, 40, 400} {
		tr := trial{model: model, set: map[string]string{"n": strconv.Itoa(copies)}, want: want}
		tr.check(t)
		p, _ := tr.compile()
		r := p.NewRun(1, 0)
		_ = r.Sim.Run(context.Background())
		work[copies] = float64(r.Work().Accepted) / float64(copies)
		p.Close()
	}
	if ratio := work[400] / work[40]; ratio < 0.8 || ratio > 1.2 || work[400] < 10 {
		t.Errorf("steps for each copy: %v; each should take its own, whatever their number", work)
	}
}

// After the jump T = a*u - b*u*u with u = exp(2 - t), whose greatest value is a*a/(4*b).
func peakAfterJump() float64 {
	a, b := 1+math.Exp(-2), 1+math.Exp(-4)
	return a * a / (4 * b)
}

func TestCopiesWatchASumOverThemAll(t *testing.T) {
	try(t,
		// Each falls one time unit after all those before it have.
		trial{name: "dominoes", model: `
parts:
  domino:
    copies: 2000
    fsa:
      states:
        up: {transitions: {when: sum(active(domino.down)) == index - 1, to: tipping}}
        tipping: {transitions: {after: 1, to: down}}
        down:`, want: values{"t": 2000, "domino[700].up.time": 699}},
		// The sum must be up to date between two starts of one event.
		trial{name: "a shared limit", model: `
parts:
  desk:
    copies: 20
    network:
      door: {type: source, first: 0, size: 3, to: till}
      till: {type: server, servers: 3, service: 1, open: sum(desk.till.busy) < 2}`, want: values{"t": 30}},
		trial{name: "each with its own meaning", model: `
parts: {p: {copies: 20, params: {k: index}, vars: {x: index}, equations: rank = sum(p.x > k)}}`,
			want: values{"p[1].rank": 19, "p[15].rank": 5}},
	)
}

func TestLimitsOnSize(t *testing.T) {
	limits := compile.Limits{Terms: 100_000, Pending: 1000}
	try(t,
		trial{name: "terms", limits: limits, model: "parts: {p: {copies: 900, vars: {x: 1}, equations: y = sum(abs(p.x - x))}}", refused: `model.yaml:1:\d+: .*limit of 100000 terms`},
		trial{name: "past steps", limits: limits, model: "vars: {x: 0}\nevents: {every: 1, do: x += 1}\nequations: y = delay(x, 1e9)\nrun: {until: 1e9}", fails: `delay\(x, 1e9\).*limit of 1000`},
		trial{name: "past curve", limits: limits, model: "vars: {x: 0}\nequations: x' = cos(t) + delay(x, 1e9)\nrun: {until: 1e9}", fails: `delay\(x, 1e9\).*limit of 1000`},
	)
}
