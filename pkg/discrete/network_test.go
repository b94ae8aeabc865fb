package discrete

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
)

func constant(x float64) func() float64 { return func() float64 { return x } }

func TestNetworkAllocatesNothingInTheSteadyState(t *testing.T) {
	s, stream := sim.New(), random.New(1, 0, "")
	net := NewNetwork(s)
	net.Attributes = 2
	time := func() float64 { return stream.Exponential(0.4) }
	tool, release, unbatch := &Resource{}, &Release{}, &Unbatch{}
	shared := &Server{Service: time, Queue: Queue{Order: Shared}, To: unbatch}
	batch := &Batch{Size: constant(3), Timeout: time, To: shared}
	join := &Join{To: batch}
	work := &Delay{Duration: time, To: release}
	seize := &Seize{From: []*Resource{tool}, Queue: Queue{Preempt: Resume}, To: work}
	narrow := &Server{Service: time, Queue: Queue{Room: sim.Const(0), Block: true}, To: All{seize, join}}
	front := &Server{Service: time, Queue: Queue{Preempt: Resume, Patience: time}, To: narrow}
	door := &Source{Every: func() float64 { return stream.Exponential(1) }, To: front}
	door.Do, release.To = func() { net.Token().Priority = float64(stream.Int(0, 2)) }, join
	net.Add(s.Root(), tool, door, front, narrow, seize, work, release, join, batch, shared, unbatch)

	advance := func(span float64) {
		if err := s.RunTo(s.Now() + span); err != nil {
			t.Fatal(err)
		}
	}
	advance(1e5)
	if allocations := testing.AllocsPerRun(20, func() { advance(1000) }); allocations > 0 || net.Left.Get() < 5e4 {
		t.Errorf("%g allocations for 1,000 tokens, and %g tokens have left", allocations, net.Left.Get())
	}
}

func TestTokenLimitNamesTheCrowdedNode(t *testing.T) {
	s := sim.New()
	net := NewNetwork(s)
	net.MaxTokens = 100
	desk := &Server{Name: "desk", Service: constant(1e9)}
	net.Add(s.Root(), &Source{Name: "door", Every: constant(1), To: desk}, desk)
	if err := s.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "time 101: door takes the tokens alive past the limit of 100; 100 of them are at desk") {
		t.Error(err)
	}
}

func TestNodeThatWasNotAdded(t *testing.T) {
	for _, to := range []Route{&Sink{}, Pick{Among: []Node{&Server{}}, Choice: Choice{Rule: LeastBusy}}} {
		s := sim.New()
		NewNetwork(s).Add(s.Root(), &Source{Name: "door", To: to})
		if err := s.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "has not been added") {
			t.Error(err)
		}
	}
}

func TestLineAgreesWithSorting(t *testing.T) {
	stream := random.New(1, 0, "")
	for _, l := range []*line{{}, {sorted: true}} {
		var want []*Token
		for ticket := range int64(20000) {
			growing := math.Sin(float64(ticket)/300) > 0
			switch u := stream.Float64(); {
			case len(want) == 0 || growing && u < 0.7 || u < 0.2:
				token := &Token{ticket: ticket + 1, Priority: float64(stream.Int(0, 9) / 7)}
				l.push(entry{priority: token.Priority, ticket: token.ticket, token: token})
				want = append(want, token)
				slices.SortStableFunc(want, func(a, b *Token) int { return cmp.Compare(b.Priority, a.Priority) })
			case u > 0.85:
				i := stream.Int(0, len(want)-1)
				want[i].ticket = 0
				l.dropped()
				want = slices.Delete(want, i, i+1)
			default:
				if l.head().token != want[0] || l.pop() != want[0] {
					t.Fatalf("the wrong token is first at step %d", ticket)
				}
				want = want[1:]
			}
		}
		if !slices.Equal(l.tokens(), want) {
			t.Error("the wrong tokens remain")
		}
	}
}
