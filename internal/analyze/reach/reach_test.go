package reach

import (
	"math"
	"strings"
	"testing"
)

func constant(x float64) Formula { return func([]float64) float64 { return x } }

func move(name string, from, to int, rate Formula) Transition {
	return Transition{Name: name, In: []Arc{{Place: from}}, Out: []Arc{{Place: to}}, Rate: rate}
}

func TestPrioritiesWeightsAndInhibitors(t *testing.T) {
	net := &Net{Places: []string{"home", "fork", "left", "right"}, Initial: []float64{1, 0, 0, 0}, Transitions: []Transition{
		move("go", 0, 1, constant(1)), move("left", 1, 2, nil), move("right", 1, 3, nil), move("low", 1, 0, nil), move("blocked", 1, 0, nil),
		move("back", 2, 0, constant(1)), move("return", 3, 0, constant(1)),
	}}
	net.Transitions[1].Weight = constant(3)
	net.Transitions[3].Priority = constant(-1)
	net.Transitions[4].Inhibit = []Arc{{Place: 1}}
	g, err := Explore(t.Context(), net, 100)
	if err != nil {
		t.Fatal(err)
	}
	limit, err := g.LongRun(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	want := map[string]float64{"{home: 1}": 0.5, "{fork: 1}": 0.5, "{left: 1}": 0.375, "{right: 1}": 0.125}
	for s, pace := range limit.Pace {
		if name := g.Describe(s); math.Abs(pace-want[name]) > 1e-15 || g.Instant[s] != (name == "{fork: 1}") {
			t.Errorf("%s: pace %g, instant %t", name, pace, g.Instant[s])
		}
	}
}

func TestCountsMarkings(t *testing.T) {
	net := &Net{Places: []string{"a", "b", "c"}, Initial: []float64{200, 0, 0}, Transitions: []Transition{
		move("ab", 0, 1, constant(1)), move("bc", 1, 2, constant(1)), move("ca", 2, 0, constant(1)),
	}}
	g, err := Explore(t.Context(), net, 1e5)
	if err != nil || g.Moves.Len() != 201*202/2 || g.Most[2] != 200 || g.Least[0] != 0 {
		t.Fatalf("%v, %v", g.Moves.Len(), err)
	}
}

func TestFaults(t *testing.T) {
	for want, transition := range map[string]Transition{
		"still growing: heap (":                               {Name: "add", Out: []Arc{{Place: 1}}, Rate: constant(1)},
		"the rate of bad is -1, in the marking {stock: 5000}": move("bad", 0, 1, constant(-1)),
		"half cannot move 0.5 tokens of heap":                 {Name: "half", Out: []Arc{{1, constant(0.5)}}},
	} {
		net := &Net{Places: []string{"stock", "heap"}, Initial: []float64{5000, 0}, Transitions: []Transition{transition}}
		if _, err := Explore(t.Context(), net, 1000); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
