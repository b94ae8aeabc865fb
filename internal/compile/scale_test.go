package compile_test

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"testing"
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
