package petri

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"example.org/simpack/pkg/fsa"
	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
)

func fixed(x float64) func() float64 { return func() float64 { return x } }

func (n *Net) place(name string, tokens float64) *Place {
	n.Places = append(n.Places, &Place{Name: name, Initial: fixed(tokens)})
	return n.Places[len(n.Places)-1]
}

func (n *Net) transition(t Transition) *Transition {
	n.Transitions = append(n.Transitions, &t)
	return &t
}

func arcs(places ...*Place) (list []Arc) {
	for _, p := range places {
		list = append(list, Arc{Place: p})
	}
	return list
}

func times(k float64, p *Place) sim.Formula {
	return sim.Formula{Eval: func() float64 { return k * p.Tokens.Get() }, Reads: []*sim.Var{&p.Tokens}}
}

func simOf(until float64, components ...sim.Component) *sim.Sim {
	s := sim.New()
	s.Until = until
	s.Root().Add(components...)
	return s
}

func runTo(t testing.TB, s *sim.Sim, end float64) {
	t.Helper()
	if err := s.RunTo(end); err != nil {
		t.Fatal(err)
	}
}

func expect(t *testing.T, what string, got, want, margin float64) {
	t.Helper()
	if !(math.Abs(got-want) <= margin) {
		t.Errorf("%s = %g, want %g", what, got, want)
	}
}

func immigration() (*Net, *Place) {
	n := &Net{}
	p := n.place("p", 0)
	n.transition(Transition{Out: arcs(p), Rate: sim.Const(6)})
	n.transition(Transition{In: arcs(p), Rate: times(2, p)})
	return n, p
}

func TestImmigrationAndDeathIsPoisson(t *testing.T) {
	n, p := immigration()
	s := simOf(3e4, n)
	level := p.Tokens.Track(s)
	runTo(t, s, s.Until)
	expect(t, "mean", level.Mean(s.Now()), 3, 0.04)
	expect(t, "sd", level.SD(s.Now()), math.Sqrt(3), 0.03)
}

func TestPausesChangeNothing(t *testing.T) {
	var areas []float64
	for _, advance := range []func(*sim.Sim) error{
		func(s *sim.Sim) error { return s.RunTo(s.Until) },
		func(s *sim.Sim) error { return s.RunTo(s.Now() + 0.3) },
		(*sim.Sim).Step,
	} {
		n, p := immigration()
		s := simOf(100, n)
		level := p.Tokens.Track(s)
		for s.Ended() == "" && advance(s) == nil {
		}
		areas = append(areas, level.Area(100))
		expect(t, "area", areas[len(areas)-1], areas[0], 0)
	}
}

func TestPriorityThenWeight(t *testing.T) {
	n := &Net{}
	p := n.place("p", 40000)
	low := n.transition(Transition{In: arcs(p), Priority: sim.Const(-1), Weight: sim.Const(100)})
	light := n.transition(Transition{In: arcs(p)})
	timed := n.transition(Transition{In: arcs(p), Duration: fixed(1), Priority: sim.Const(9)})
	never := n.transition(Transition{In: arcs(p), Priority: sim.Const(5), Weight: sim.Const(0)})
	n.transition(Transition{In: arcs(p), Weight: sim.Const(3)})
	runTo(t, simOf(5, n), 5)
	expect(t, "light", light.Fired.Get(), 10000, 350)
	expect(t, "the others", low.Fired.Get()+timed.Fired.Get()+never.Fired.Get(), 0, 0)
}

func TestStartsWaitForAllEndsOfTheInstant(t *testing.T) {
	n := &Net{}
	a, b, tool, urgent := n.place("a", 1), n.place("b", 1), n.place("tool", 0), n.place("urgent", 0)
	n.transition(Transition{In: arcs(a), Out: arcs(tool), Duration: fixed(2), Priority: sim.Const(1)})
	n.transition(Transition{In: arcs(b), Out: arcs(urgent), Duration: fixed(2)})
	n.transition(Transition{In: arcs(tool), Duration: fixed(1)})
	first := n.transition(Transition{In: arcs(tool, urgent), Duration: fixed(4), Priority: sim.Const(1)})
	s := simOf(math.Inf(1), n)
	runTo(t, s, 100)
	if dead, since := n.Dead(); !dead || since != 6 || s.Ended() != sim.Idle || first.Fired.Get() != 1 {
		t.Errorf("dead %t since %g, ended %q, fired %g", dead, since, s.Ended(), first.Fired.Get())
	}
}

func TestCountsInhibitorsAndServers(t *testing.T) {
	n := &Net{}
	raw, made, shipped := n.place("raw", 13), n.place("made", 0), n.place("shipped", 0)
	n.transition(Transition{In: arcs(raw, raw), Out: []Arc{{made, sim.Const(3)}}, Duration: fixed(1), Servers: sim.Const(2),
		Inhibit: []Arc{{shipped, sim.Const(12)}}})
	n.transition(Transition{In: []Arc{{made, made.Tokens.Formula()}}, Out: []Arc{{shipped, made.Tokens.Formula()}},
		If: sim.Condition(func() bool { return made.Tokens.Get() >= 6 })})
	s := simOf(math.Inf(1), n)
	runTo(t, s, 100)
	if got := fmt.Sprint(s.Now(), raw.Tokens.Get(), made.Tokens.Get(), shipped.Tokens.Get()); got != "2 5 0 12" {
		t.Errorf("time, raw, made, shipped = %s", got)
	}
}

// shifts runs a net for 2 out of every 5 time units.
func shifts(n *Net, resume bool, until float64) *sim.Sim {
	on, off := &fsa.State{}, &fsa.State{}
	on.Transitions = []fsa.Transition{{Trigger: sim.After(fixed(2)), To: off}}
	off.Transitions = []fsa.Transition{{Trigger: sim.After(fixed(3)), To: on, Resume: resume}}
	s := simOf(until, &fsa.Machine{States: []*fsa.State{on, off}})
	on.Add(n)
	return s
}

func TestSuspension(t *testing.T) {
	for resume, want := range map[bool]float64{true: 2500, false: 2000} {
		n := &Net{}
		timed := n.transition(Transition{Duration: fixed(0.8)})
		raced := n.transition(Transition{Rate: sim.Const(5)})
		triggered := n.transition(Transition{Trigger: sim.Rate(sim.Const(5), random.New(1, 1, "x"))})
		runTo(t, shifts(n, resume, 4999), 4999)
		expect(t, "timed", timed.Fired.Get(), want, 1)
		expect(t, "raced", raced.Fired.Get(), 10000, 400)
		expect(t, "triggered", triggered.Fired.Get(), 10000, 400)
	}
}

func TestOutsideChangesAreSeen(t *testing.T) {
	n := &Net{}
	open := n.place("open", 0)
	raced := n.transition(Transition{Rate: times(10, open)})
	triggered := n.transition(Transition{In: arcs(open), Out: arcs(open), Trigger: sim.Rate(sim.Const(10), random.New(1, 1, "x"))})
	flip := &sim.Event{Trigger: sim.Every(fixed(1), nil), Do: func() { open.Tokens.Set(1 - open.Tokens.Get()) }}
	runTo(t, simOf(2000, n, flip), 2000)
	expect(t, "raced", raced.Fired.Get(), 10000, 400)
	expect(t, "triggered", triggered.Fired.Get(), 10000, 400)
}

func TestManyRatesShareTheFirings(t *testing.T) {
	n := &Net{}
	for i := range 70 {
		n.transition(Transition{Rate: sim.Const(float64(i % 3))})
	}
	runTo(t, simOf(2000, n), 2000)
	for i, each := range n.Transitions {
		want := float64(2000 * (i % 3))
		expect(t, fmt.Sprint("transition ", i), each.Fired.Get(), want, 4.5*math.Sqrt(want))
	}
}

func TestFailures(t *testing.T) {
	for want, build := range map[string]func(p *Place) Transition{
		"bad: the rate is -1":      func(*Place) Transition { return Transition{Rate: sim.Const(-1)} },
		"bad: the duration is NaN": func(*Place) Transition { return Transition{Duration: fixed(math.NaN())} },
		"bad: the weight is -2":    func(*Place) Transition { return Transition{Weight: sim.Const(-2)} },
		"servers is 1.5":           func(*Place) Transition { return Transition{Duration: fixed(1), Servers: sim.Const(1.5)} },
		"bad cannot move 0.5":      func(p *Place) Transition { return Transition{Out: []Arc{{p, sim.Const(0.5)}}} },
		"p cannot hold -1":         func(p *Place) Transition { return Transition{Do: func() { p.Tokens.Add(-2) }} },
		"without end: bad":         func(p *Place) Transition { return Transition{Out: arcs(p)} },
	} {
		n := &Net{}
		bad := build(n.place("p", 1))
		bad.Name = "bad"
		n.transition(bad)
		if err := simOf(1, n).RunTo(1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// BenchmarkFiring passes tokens round a ring of places.
func BenchmarkFiring(b *testing.B) {
	for _, size := range []int{10, 10000} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			n := &Net{}
			for range size {
				n.place("", 5)
			}
			for i, p := range n.Places {
				n.transition(Transition{In: arcs(p), Out: arcs(n.Places[(i+1)%size]), Rate: times(1, p)})
			}
			s := simOf(float64(b.N)/float64(5*size), n)
			runTo(b, s, 0)
			b.ResetTimer()
			runTo(b, s, s.Until)
		})
	}
}

func TestManyRivalsShareTheTokens(t *testing.T) {
	n := &Net{}
	prize := n.place("prize", 0)
	n.transition(Transition{Out: arcs(prize), Duration: fixed(1)})
	for i := range 30 {
		n.transition(Transition{In: arcs(prize), Priority: sim.Const(float64(i % 2)), Weight: sim.Const(float64(i))})
	}
	runTo(t, simOf(22500, n), 22500)
	for i, each := range n.Transitions[1:] {
		want := float64(100 * i * (i % 2))
		expect(t, fmt.Sprint("rival ", i), each.Fired.Get(), want, 4.5*math.Sqrt(want))
	}
}

func TestLargeNetKeepsItsTokens(t *testing.T) {
	n := &Net{}
	for range 3 * largeNet {
		n.place("", 1)
	}
	for i, p := range n.Places {
		step := []Transition{{Rate: times(1, p)}, {}, {Duration: fixed(0)}}[i%3]
		step.In, step.Out = arcs(p), arcs(n.Places[(i+1)%len(n.Places)])
		n.transition(step)
	}
	runTo(t, simOf(5, n), 5)
	tokens, fired := 0.0, 0.0
	for i, p := range n.Places {
		if i%3 == 0 {
			tokens, fired = tokens+p.Tokens.Get(), fired+n.Transitions[i].Fired.Get()
		}
	}
	expect(t, "tokens", tokens, 3*largeNet, 0)
	expect(t, "firings", fired, 15*largeNet, 400)
}

// Switches that go off at a rate of their own and on at 1 are off for the share rate/(rate+1). One is
// so fast that the likely winner of a lot is often not the true one.
func TestLargeRaceIsFair(t *testing.T) {
	for _, switches := range []int{largeNet/2 + 1, 2100} {
		n := &Net{}
		rateOf := func(i int) float64 { return []float64{0, 0.25, 1, 4}[i%4] }
		for i := range switches {
			on, off := n.place("", 1), n.place("", 0)
			down, up := rateOf(i), 1.0
			if i == switches-1 {
				down, up = 300, 900
			}
			n.transition(Transition{In: arcs(on), Out: arcs(off), Rate: times(down, on)})
			n.transition(Transition{In: arcs(off), Out: arcs(on), Rate: times(up, off)})
		}
		const until = 100
		runTo(t, simOf(until, n), until)
		var got, want [4]float64
		for i := range switches - 1 {
			rate := rateOf(i)
			share := rate / (rate + 1)
			got[i%4] += n.Transitions[2*i].Fired.Get()
			want[i%4] += share*until + share*share // the second term is the gain from starting on
		}
		for kind := range got {
			expect(t, fmt.Sprint(switches, " switches, of kind ", kind), got[kind], want[kind], 4*math.Sqrt(want[kind]))
		}
		expect(t, "the fast switch", n.Transitions[2*switches-2].Fired.Get(), 225*until, 4*math.Sqrt(225*until))
	}
}
