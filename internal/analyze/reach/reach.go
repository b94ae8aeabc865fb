// Package reach lists the markings that a stochastic Petri net can reach, as a Markov chain.
package reach

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.org/simpack/internal/analyze/chain"
)

// Formula is a function of the marking.
type Formula func(marking []float64) float64

// Arc joins a transition to a place. A nil Count is 1.
type Arc struct {
	Place int
	Count Formula
}

// Transition is immediate if it has no Rate. Any of its formulas may be nil.
type Transition struct {
	Name                       string
	In, Out, Inhibit           []Arc
	If, Rate, Priority, Weight Formula
}

// Net is a net of rates and immediate transitions.
type Net struct {
	Places      []string
	Initial     []float64
	Transitions []Transition
	// Stop, if set, ends the run in any tangible marking in which it is not 0.
	Stop Formula
}

// Graph is the chain of a net's markings. The vanishing ones are its instant states.
type Graph struct {
	chain.Chain
	// Fired is the transition of each entry of Moves.
	Fired []int32
	// Stopped marks the markings that Stop has made absorbing.
	Stopped []bool
	// Least and Most are each place's bounds over all markings, vanishing ones included.
	Least, Most []float64

	net      *Net
	markings *store
}

// Marking writes the tokens of a state into marking.
func (g *Graph) Marking(state int, marking []float64) { g.markings.get(state, marking) }

// Describe names a state by its marked places.
func (g *Graph) Describe(state int) string {
	marking := make([]float64, len(g.net.Places))
	g.Marking(state, marking)
	return g.net.describe(marking)
}

// Explore finds all markings, nearest first. It fails once there are more than limit.
func Explore(ctx context.Context, net *Net, limit int) (*Graph, error) {
	g := &Graph{net: net, markings: newStore(), Least: slices.Clone(net.Initial), Most: slices.Clone(net.Initial)}
	g.markings.add(net.Initial)
	x := &explorer{Graph: g, marking: slices.Clone(net.Initial), next: slices.Clone(net.Initial), raised: make([]int, len(net.Places))}
	for state := 0; state < g.markings.len(); state++ {
		if state%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		g.Marking(state, x.marking)
		if err := x.expand(); err != nil {
			return nil, fmt.Errorf("%w, in the marking %s", err, g.Describe(state))
		}
		if g.markings.len() > limit {
			return nil, x.tooMany(fmt.Sprintf("more than %d markings, the limit that --max-markings sets", limit))
		}
		if len(g.markings.data)+16*len(g.Fired) > bytesPerMarking*max(limit, 1e6) {
			return nil, x.tooMany(fmt.Sprintf("too many markings to hold (%d fill the memory allowed)", g.markings.len()))
		}
	}
	g.Initial = make([]float64, g.markings.len())
	g.Initial[0] = 1
	return g, nil
}

// bytesPerMarking turns the limit on markings into one on memory, for nets of very many places or transitions.
const bytesPerMarking = 600

type choice struct {
	transition int
	weight     float64
}

type explorer struct {
	*Graph
	marking, next []float64
	choices       []choice
	raised        []int // how many markings there were when each place last passed its bound
}

// expand adds the row of the present marking.
func (x *explorer) expand() error {
	if err := x.immediates(); err != nil {
		return err
	}
	vanishing := len(x.choices) > 0
	stopped := !vanishing && x.value(x.net.Stop, 0) != 0
	if !vanishing && !stopped {
		if err := x.races(); err != nil {
			return err
		}
	}
	for _, c := range x.choices {
		if err := x.fire(&x.net.Transitions[c.transition]); err != nil {
			return err
		}
		x.Moves.Add(x.markings.add(x.next), c.weight)
		x.Fired = append(x.Fired, int32(c.transition))
	}
	x.Moves.EndRow()
	x.Instant, x.Stopped = append(x.Instant, vanishing), append(x.Stopped, stopped)
	return nil
}

// immediates lists the enabled immediate transitions of the highest priority, with their chances.
func (x *explorer) immediates() error {
	x.choices = x.choices[:0]
	highest, total := math.Inf(-1), 0.0
	for k := range x.net.Transitions {
		t := &x.net.Transitions[k]
		if t.Rate != nil || !x.enabled(t) {
			continue
		}
		priority, weight := x.value(t.Priority, 0), x.value(t.Weight, 1)
		if math.IsNaN(priority) {
			return fmt.Errorf("the priority of %s is not a number", t.Name)
		}
		if !(weight >= 0) || math.IsInf(weight, 0) {
			return fmt.Errorf("the weight of %s is %g", t.Name, weight)
		}
		if weight == 0 || priority < highest {
			continue
		}
		if priority > highest {
			x.choices, highest, total = x.choices[:0], priority, 0
		}
		x.choices, total = append(x.choices, choice{k, weight}), total+weight
	}
	for i := range x.choices {
		x.choices[i].weight /= total
	}
	return nil
}

func (x *explorer) races() error {
	for k := range x.net.Transitions {
		t := &x.net.Transitions[k]
		if t.Rate == nil || !x.enabled(t) {
			continue
		}
		rate := t.Rate(x.marking)
		if !(rate >= 0) || math.IsInf(rate, 0) {
			return fmt.Errorf("the rate of %s is %g", t.Name, rate)
		}
		if rate > 0 {
			x.choices = append(x.choices, choice{k, rate})
		}
	}
	return nil
}

func (x *explorer) value(f Formula, fallback float64) float64 {
	if f == nil {
		return fallback
	}
	return f(x.marking)
}

func (x *explorer) enabled(t *Transition) bool {
	for i, a := range t.In {
		needed := x.value(a.Count, 1)
		for _, earlier := range t.In[:i] {
			if earlier.Place == a.Place {
				needed += x.value(earlier.Count, 1)
			}
		}
		if x.marking[a.Place] < needed {
			return false
		}
	}
	for _, a := range t.Inhibit {
		if x.marking[a.Place] >= x.value(a.Count, 1) {
			return false
		}
	}
	return x.value(t.If, 1) != 0
}

// fire sets next. All counts are read before any token moves.
func (x *explorer) fire(t *Transition) error {
	copy(x.next, x.marking)
	for side, arcs := range [][]Arc{t.In, t.Out} {
		for _, a := range arcs {
			count := x.value(a.Count, 1)
			x.next[a.Place] += float64(2*side-1) * count
			if count < 0 || count != math.Floor(count) || x.next[a.Place] > 1<<53 {
				return fmt.Errorf("%s cannot move %g tokens of %s", t.Name, count, x.net.Places[a.Place])
			}
		}
	}
	for _, a := range t.In {
		x.Least[a.Place] = min(x.Least[a.Place], x.next[a.Place])
	}
	for _, a := range t.Out {
		if tokens := x.next[a.Place]; tokens > x.Most[a.Place] {
			x.Most[a.Place], x.raised[a.Place] = tokens, x.markings.len()
		}
	}
	return nil
}
