package analyze

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.org/simpack/internal/analyze/chain"
	"example.org/simpack/internal/analyze/reach"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
)

// mostEndings is how many dead markings an answer lists.
const mostEndings = 10

// Net is a Petri net of rates and immediate transitions. Its formulas come from [Problem.OfMarking].
type Net = reach.Net

// OfMarking returns a function that compiles an expression of the given places, or reports that it reads something else.
func (p *Problem) OfMarking(places []string) func(*ir.Node) (reach.Formula, bool) {
	index := indexOf(places)
	return func(n *ir.Node) (reach.Formula, bool) {
		if n.Op == ir.Const {
			return func([]float64) float64 { return n.Value }, true
		}
		return p.formula(n, index, nil)
	}
}

func (p *Problem) solveNet(ctx context.Context, options Options) (*outlook, error) {
	net := *p.Net
	var err error
	if net.Stop, err = p.stopFormula(net.Places); err != nil {
		return nil, err
	}
	g, err := reach.Explore(ctx, &net, options.Markings)
	if err != nil {
		return nil, err
	}
	o, s := p.newOutlook(options.At), netSpace(&net, g)
	f, err := s.solve(ctx, o)
	if timeless := new(chain.TimelessError); errors.As(err, &timeless) {
		first, _ := g.Moves.Span(timeless.State)
		return nil, fmt.Errorf("%w: from the marking %s, immediate transitions such as %s fire without end",
			err, g.Describe(timeless.State), s.counters[g.Fired[first]])
	} else if err != nil {
		return nil, err
	}
	s.showPlaces(o, f, g)
	for i, name := range s.counters {
		o.show("transition", name, "fired", at(f.count, i))
		if !f.absorbed {
			o.show("transition", name, "throughput", at(f.pace, i))
		}
	}
	s.describeNet(o, f, g)
	o.noteFates(f, "the net is dead")
	return o, nil
}

func netSpace(net *Net, g *reach.Graph) *space {
	s := &space{Chain: &g.Chain, levels: net.Places, counter: g.Fired, stopped: g.Stopped, countStat: "fired"}
	for _, t := range net.Transitions {
		s.counters = append(s.counters, t.Name)
	}
	marking := make([]float64, len(net.Places))
	s.levelsIn = func(state int) []float64 {
		g.Marking(state, marking)
		return marking
	}
	return s
}

func (s *space) showPlaces(o *outlook, f *figures, g *reach.Graph) {
	var sd, least, most []float64
	if f.limit != nil && f.mean != nil {
		sd, least, most = s.spreads(f.limit)
	}
	for i, name := range s.levels {
		o.show("place", name, "", f.now[i])
		o.showAverage(f, "place", name, "mean", at(f.mean, i))
		o.showAverage(f, "place", name, "sd", at(sd, i))
		o.show("place", name, "bound", g.Most[i])
		o.expected[Quantity{name, "min"}], o.expected[Quantity{name, "max"}] = at(least, i), at(most, i)
	}
}

// spreads returns each level's long-run standard deviation, and its extremes where every run reaches the same.
func (s *space) spreads(limit *chain.Limit) (sd, least, most []float64) {
	n := len(s.levels)
	sd, least, most = make([]float64, n), slices.Repeat([]float64{math.Inf(1)}, n), make([]float64, n)
	for state, instant := range s.Instant {
		if !instant {
			for i, x := range s.levelsIn(state) {
				least[i], most[i] = min(least[i], x), max(most[i], x)
			}
		}
	}
	type spread struct {
		squares     float64
		least, most bool
	}
	mean, within := make([]float64, n), make([]spread, n)
	for _, class := range limit.Classes {
		clear(mean)
		clear(within)
		for _, state := range class.States {
			s.addLevels(mean, int(state), limit.Pace[state]/class.Chance)
		}
		for _, state := range class.States {
			for i, x := range s.levelsIn(int(state)) {
				w := &within[i]
				w.squares += limit.Pace[state] / class.Chance * (x - mean[i]) * (x - mean[i])
				w.least, w.most = w.least || x == least[i], w.most || x == most[i]
			}
		}
		for i, w := range within {
			sd[i] += class.Chance * math.Sqrt(w.squares)
			if !w.least {
				least[i] = math.NaN()
			}
			if !w.most {
				most[i] = math.NaN()
			}
		}
	}
	return sd, least, most
}

func (s *space) describeNet(o *outlook, f *figures, g *reach.Graph) {
	var dead []int
	vanishing := 0
	for state, instant := range s.Instant {
		if instant {
			vanishing++
		} else if s.isDead(state) && !s.stopped[state] {
			dead = append(dead, state)
		}
	}
	o.Summary = fmt.Sprintf("a Petri net with %s (%d vanishing, %d dead)", source.Plural(len(s.Instant), "marking"), vanishing, len(dead))
	o.Sizes = map[string]int{"markings": len(s.Instant), "vanishing": vanishing, "dead": len(dead)}
	slices.SortStableFunc(dead, func(a, b int) int { return cmp.Compare(f.p[b], f.p[a]) })
	for _, state := range dead[:min(len(dead), mostEndings)] {
		o.Dead = append(o.Dead, Ending{g.Describe(state), f.p[state]})
	}
}
