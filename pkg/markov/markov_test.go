package markov

import (
	"math"
	"strings"
	"testing"

	"example.org/simpack/pkg/fsa"
	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
)

func fixed(x float64) func() float64 { return func() float64 { return x } }

func pair() (a, b *State, c *Chain) {
	a, b = &State{State: sim.State{Name: "a"}}, &State{State: sim.State{Name: "b"}}
	return a, b, &Chain{States: []*State{a, b}}
}

func simOf(until float64, components ...sim.Component) *sim.Sim {
	s := sim.New()
	s.Until = until
	s.Root().Add(components...)
	return s
}

func run(t *testing.T, s *sim.Sim) {
	t.Helper()
	if err := s.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
}

func expect(t *testing.T, what string, got, want, margin float64) {
	t.Helper()
	if !(math.Abs(got-want) <= margin) {
		t.Errorf("%s = %g, want %g", what, got, want)
	}
}

func TestRatesTriggersAndDwellsMix(t *testing.T) {
	a, b, c := pair()
	stream := random.New(1, 1, "test")
	a.Jumps = []Jump{{To: b, Rate: sim.Const(1)}, {To: a, Rate: sim.Const(4)}, {To: b, Trigger: sim.Rate(sim.Const(3), stream)}}
	b.Steps, b.Dwell = []Step{{To: a}}, func() float64 { return stream.Uniform(0, 1.5) }
	run(t, simOf(3e4, c))
	expect(t, "share of a", a.Share(), 0.25, 0.006)
	expect(t, "visits to a for each to b", a.Visits.Get()/b.Visits.Get(), 2, 0.04)
}

func TestStepToItselfStaysInside(t *testing.T) {
	a, _, c := pair()
	entries, ticks := 0.0, 0.0
	a.Steps, a.Dwell, a.Enter = []Step{{To: a}}, fixed(0.1), func() { entries++ }
	s := simOf(3, c)
	a.Add(&sim.Event{Trigger: sim.Every(fixed(1), nil), Do: func() { ticks++ }})
	run(t, s)
	expect(t, "visits", a.Visits.Get(), 31, 0)
	expect(t, "entries", entries, 1, 0)
	expect(t, "ticks", ticks, 3, 0)
}

func TestAbsorptionEndsAnOpenRun(t *testing.T) {
	a, b, c := pair()
	a.Steps, a.Dwell = []Step{{To: b}}, fixed(4)
	b.Steps = []Step{{To: a, Probability: sim.Const(0)}, {To: b, Probability: sim.Const(1)}}
	s := simOf(math.Inf(1), c)
	run(t, s)
	if s.Now() != 4 || c.Current() != b {
		t.Errorf("ended at %g in %s", s.Now(), c.Current().Name)
	}
}

func TestRateFollowsAVariable(t *testing.T) {
	a, b, c := pair()
	var rate sim.Var
	a.Jumps = []Jump{{To: b, Rate: rate.Formula()}}
	s := simOf(math.Inf(1), c, &sim.Event{Trigger: sim.After(fixed(50)), Do: func() { rate.Set(1e6) }})
	run(t, s)
	expect(t, "time in a", a.Time(), 50, 1e-4)
}

func TestInsideAState(t *testing.T) {
	// The outer state lasts 2 at a time, and wins the tie with a step.
	for _, test := range []struct {
		resume        bool
		dwell, visits float64
	}{{true, 3, 1}, {false, 3, 0}, {false, 2, 0}, {false, 1, 2}} {
		a, b, c := pair()
		a.Steps, a.Dwell = []Step{{To: b}}, fixed(test.dwell)
		on, off := &fsa.State{}, &fsa.State{}
		on.Transitions = []fsa.Transition{{Trigger: sim.After(fixed(2)), To: off}}
		off.Transitions = []fsa.Transition{{Trigger: sim.After(fixed(3)), To: on, Resume: test.resume}}
		s := simOf(9, &fsa.Machine{States: []*fsa.State{on, off}})
		on.Add(c)
		run(t, s)
		expect(t, "visits", b.Visits.Get(), test.visits, 0)
		expect(t, "time", b.Time(), test.visits, 0)
	}
}

func TestInitialDistribution(t *testing.T) {
	starts := 0.0
	for i := range uint64(4000) {
		a, b, c := pair()
		c.Initial, c.Stream = []Step{{To: a}, {To: b, Probability: sim.Const(0.25)}}, random.New(1, i, "")
		run(t, simOf(1, c))
		starts += b.Visits.Get()
	}
	expect(t, "starts in b", starts, 1000, 110)
}

func TestFailures(t *testing.T) {
	for want, spoil := range map[string]func(a, b *State){
		"a: the probabilities sum to 0.5": func(a, b *State) { a.Steps = []Step{{b, sim.Const(0.5)}} },
		"a: the probabilities sum to 2":   func(a, b *State) { a.Steps = []Step{{b, sim.Const(2)}, {To: a}} },
		"a: the rate of b is NaN":         func(a, b *State) { a.Jumps = []Jump{{To: b, Rate: sim.Const(math.NaN())}} },
		"a: the dwell is -1":              func(a, b *State) { a.Steps, a.Dwell = []Step{{To: b}}, fixed(-1) },
		"does not settle":                 func(a, _ *State) { a.Steps, a.Dwell = []Step{{To: a}}, fixed(0) },
	} {
		a, b, c := pair()
		spoil(a, b)
		if err := simOf(5, c).Run(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
