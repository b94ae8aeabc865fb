package queueing

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"example.org/simpack/internal/analyze/reach"
)

var inf = math.Inf(1)

func server(name string, servers, mean float64, to ...Route) Station {
	return Station{Name: name, Servers: servers, Room: inf, Mean: mean, Variance: mean * mean, Exponential: true, To: to}
}

func (s Station) with(change func(*Station)) Station {
	change(&s)
	return s
}

func fed(rate float64) func(*Station) { return func(s *Station) { s.Arrivals = rate } }

func steady(s *Station) { s.Exponential, s.Variance = false, 0 }

func solved(t *testing.T, stations ...Station) *Solution {
	t.Helper()
	sol, err := Solve(t.Context(), stations)
	if err != nil {
		t.Fatal(err)
	}
	return sol
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-10*math.Abs(want)+1e-15) {
		t.Errorf("%s = %.15g, want %.15g", what, got, want)
	}
}

func TestSingleStations(t *testing.T) {
	f := solved(t, server("", 1, 0.8).with(fed(1))).Stations[0]
	near(t, "M/M/1 time", f.Time, 4)
	near(t, "M/M/1 sd", f.WaitingSD, math.Sqrt(0.64*(1+0.8-0.64))/0.2)
	near(t, "M/M/2 waiting", solved(t, server("", 2, 1).with(fed(1))).Stations[0].Waiting, 1.0/3)
	near(t, "M/D/1 wait", solved(t, server("", 1, 0.8).with(fed(1)).with(steady)).Stations[0].Wait, 1.6)

	sol := solved(t, server("", 1, 2).with(fed(1)).with(func(s *Station) { s.Room = 2 }))
	near(t, "M/M/1/3 lost", sol.Lost, 8.0/15)
	near(t, "M/M/1/3 time", sol.Time, (2+8+24)/7.0)

	blocked := 1.0
	for n := 1.0; n <= 5000; n++ {
		blocked = 4900 * blocked / (n + 4900*blocked)
	}
	near(t, "Erlang B", solved(t, server("", 5000, 1).with(fed(4900)).with(steady).with(func(s *Station) { s.Room = 0 })).Stations[0].Balked, blocked)
}

func TestFeedbackAndAges(t *testing.T) {
	sol := solved(t,
		server("a", 1, 0.25, Route{0, 0.5}, Route{1, 0.25}, Route{2, 0.25}).with(fed(1)),
		server("slow", inf, 10).with(steady), server("quick", inf, 0))
	near(t, "rate", sol.Stations[0].Arrived, 2)
	near(t, "slow", sol.Stations[1].Age, 11)
	near(t, "quick", sol.Stations[2].Age, 1)
	near(t, "time", sol.Time, 6)
}

func TestClosedNetworksAgreeWithTheirChains(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 25 {
		n := 2 + r.IntN(3)
		stations := make([]Station, n)
		net := &reach.Net{Places: make([]string, n), Initial: make([]float64, n)}
		for i := range stations {
			chance := r.Float64()
			s := server("", []float64{1, 2, 5, inf}[r.IntN(4)], 0.1+r.Float64(), Route{(i + 1) % n, chance}, Route{r.IntN(n), 1 - chance})
			s.Initial = float64(1 + r.IntN(4))
			stations[i], net.Initial[i] = s, s.Initial
			for _, route := range s.To {
				net.Transitions = append(net.Transitions, reach.Transition{In: []reach.Arc{{Place: i}}, Out: []reach.Arc{{Place: route.To}},
					Rate: func(m []float64) float64 { return min(m[i], s.Servers) * route.Chance / s.Mean }})
			}
		}
		g, _ := reach.Explore(t.Context(), net, 1e5)
		limit, _ := g.LongRun(t.Context())
		marking := make([]float64, n)
		for i, f := range solved(t, stations...).Stations {
			busy, waiting := 0.0, 0.0
			for state, p := range limit.Pace {
				g.Marking(state, marking)
				busy, waiting = busy+p*min(marking[i], stations[i].Servers), waiting+p*max(marking[i]-stations[i].Servers, 0)
			}
			near(t, "busy", f.Busy, busy)
			near(t, "waiting", f.Waiting, waiting)
		}
	}
}

func TestManyServersStayAccurate(t *testing.T) {
	const machines, fitters = 3000, 100
	sol := solved(t, server("up", inf, 28, Route{1, 1}).with(func(s *Station) { s.Initial = machines }), server("shop", fitters, 1, Route{0, 1}))
	weight, total, waiting := 1.0, 0.0, 0.0
	for down := 0.0; down <= machines; down++ {
		total, waiting = total+weight, waiting+weight*max(down-fitters, 0)
		weight *= (machines - down) / 28 / min(down+1, fitters)
	}
	near(t, "waiting", sol.Stations[1].Waiting, waiting/total)
}

func TestRefusals(t *testing.T) {
	one := func(s *Station) { s.Initial = 2 }
	for want, stations := range map[string][]Station{
		"b is unstable":        {server("a", 1, 0.1, Route{1, 1}).with(fed(1)), server("b", 1, 0.9, Route{0, 0.1})},
		"never leave":          {server("a", 1, 0.1, Route{0, 1}).with(fed(1))},
		"M/G/c":                {server("a", 2, 1).with(fed(1)).with(steady)},
		"to b are not a Poiss": {server("a", 1, 0.5, Route{1, 1}).with(fed(1)).with(steady), server("b", 1, 0.5)},
		"circle through b":     {server("a", 1, 0.5).with(fed(1)), server("b", 1, 1, Route{1, 1}).with(one)},
		"one loop":             {server("a", 1, 1).with(one)},
		"not exponential":      {server("a", 1, 1, Route{0, 1}).with(one).with(steady)},
	} {
		if _, err := Solve(t.Context(), stations); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
