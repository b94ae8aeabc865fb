package analyze

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.org/simpack/internal/analyze/chain"
	"example.org/simpack/internal/source"
)

// mostPhases bounds the states of the chain that stands for dwells of several ticks or phases.
const mostPhases = 1e6

// Chain is a Markov or semi-Markov chain.
type Chain struct {
	States  []State
	Initial []float64
}

// State is a state of a Chain. With no moves it is absorbing.
type State struct {
	Name string
	Pos  source.Pos
	// Moves have rates if Dwell is nil, and otherwise probabilities.
	Moves []Move
	Dwell *Dwell
}

// Move is a next state, with a positive rate or probability.
type Move struct {
	To     int
	Weight float64
}

// Dwell is the distribution of the time until a step.
type Dwell struct {
	Mean  float64
	Fixed bool
	// Phases is the number of equal exponential phases that it is the sum of, or 0.
	Phases int
}

func (p *Problem) solveChain(ctx context.Context, options Options) (*outlook, error) {
	o := p.newOutlook(options.At)
	s, err := p.chainSpace(options.At)
	if err != nil {
		return nil, err
	}
	f, err := s.solve(ctx, o)
	if timeless := new(chain.TimelessError); errors.As(err, &timeless) {
		return nil, fmt.Errorf("%w: steps through %s take no time, and go on without end", err, s.levels[s.only[timeless.State]])
	} else if err != nil {
		return nil, err
	}
	o.Summary = "a Markov chain of " + source.Plural(len(s.levels), "state")
	o.Sizes = map[string]int{"states": len(s.levels)}
	for i, name := range s.levels {
		visits := at(f.count, i)
		if f.fromStart {
			visits += p.Chain.Initial[i]
		}
		o.expected[Quantity{Owner: name}] = f.now[i]
		if !o.LongRun || f.absorbed || f.mean == nil {
			o.show("state", name, "probability", f.now[i])
		}
		o.showAverage(f, "state", name, "share", at(f.mean, i))
		o.show("state", name, "visits", visits)
		o.show("state", name, "time", at(f.area, i))
	}
	o.noteFates(f, "the chain is absorbed")
	return o, nil
}

// showAverage is show for an average over time, which says nothing new once all has come to rest.
func (o *outlook) showAverage(f *figures, kind, owner, stat string, value float64) {
	if o.expected[Quantity{owner, stat}] = value; !f.absorbed {
		o.show(kind, owner, stat, value)
	}
}

// noteFates warns where the long run is not what one run would show.
func (o *outlook) noteFates(f *figures, ends string) {
	switch {
	case f.limit == nil || f.mean == nil:
	case f.absorbed:
		for _, m := range o.Measures {
			if m.Value != nil && o.readsAverage(m.Value) {
				o.note("%s averages over a run that goes on long after %s; for a shorter one, give a time", m.Name, ends)
			}
		}
	case len(f.limit.Classes) > 1:
		o.note("a run ends up in one of %d closed classes and stays there; these are means over runs", len(f.limit.Classes))
	}
}

// chainSpace gives each state one state of the chain for each of its phases, the first being where it is entered.
func (p *Problem) chainSpace(at float64) (*space, error) {
	s := &space{Chain: &chain.Chain{}, countStat: "visits"}
	for _, state := range p.Chain.States {
		s.levels = append(s.levels, state.Name)
	}
	s.counters = s.levels
	hot, last := make([]float64, len(s.levels)), 0
	activate := func(level int) []float64 {
		hot[last] = 0
		hot[level], last = 1, level
		return hot
	}
	s.levelsIn = func(state int) []float64 { return activate(int(s.only[state])) }
	stop, err := p.stopFormula(s.levels)
	if err != nil {
		return nil, err
	}
	states, stopped := slices.Clone(p.Chain.States), make([]bool, len(s.levels))
	for i := range states {
		stopped[i] = stop != nil && stop(activate(i)) != 0
		if stopped[i] || states[i].rests(i, math.IsInf(at, 1)) {
			states[i].Moves, states[i].Dwell = nil, nil
		}
	}
	phases := slices.Repeat([]int{1}, len(states))
	if !math.IsInf(at, 1) {
		if s.Tick, err = countPhases(states, phases); err != nil {
			return nil, err
		}
	}
	s.addStates(states, phases)
	s.Initial, s.stopped = make([]float64, len(s.only)), make([]bool, len(s.only))
	for k, i := range s.only {
		if k == 0 || s.only[k-1] != i {
			s.Initial[k], s.stopped[k] = p.Chain.Initial[i], stopped[i]
		}
	}
	return s, nil
}

// rests reports whether a state makes no moves. As in a run with no end, steps that never lead anywhere are dropped in the long run.
func (state *State) rests(number int, longRun bool) bool {
	if state.Dwell == nil {
		return false
	}
	return math.IsInf(state.Dwell.Mean, 1) || longRun && !slices.ContainsFunc(state.Moves, func(m Move) bool { return m.To != number })
}

func (s *space) addStates(states []State, phases []int) {
	first := make([]int, len(states)+1)
	for i, count := range phases {
		first[i+1] = first[i] + count
	}
	for i, state := range states {
		instant, speed := state.Dwell != nil && state.Dwell.Mean == 0, 1.0
		if state.Dwell != nil && !instant {
			speed = float64(phases[i]) / state.Dwell.Mean
		}
		for k := first[i]; k < first[i+1]; k++ {
			if k+1 < first[i+1] {
				s.Moves.Add(k+1, speed)
				s.counter = append(s.counter, -1)
			} else {
				for _, m := range state.Moves {
					s.Moves.Add(first[m.To], speed*m.Weight)
					s.counter = append(s.counter, int32(m.To))
				}
			}
			s.Moves.EndRow()
			s.only, s.Instant = append(s.only, int32(i)), append(s.Instant, instant)
		}
	}
}

// countPhases splits dwells so that the chain is Markov at all times: into
// exponential phases, or if they are all fixed into ticks, whose length it returns.
func countPhases(states []State, phases []int) (tick float64, err error) {
	var fixed, random *State
	total := 0
	for i := range states {
		switch state := &states[i]; {
		case len(state.Moves) == 0 || state.Dwell != nil && state.Dwell.Mean == 0:
		case state.Dwell == nil:
			random = state
		case state.Dwell.Fixed:
			if fixed == nil || state.Dwell.Mean < fixed.Dwell.Mean {
				fixed = state
			}
		case state.Dwell.Phases > 0 && total+state.Dwell.Phases <= mostPhases:
			random, phases[i], total = state, state.Dwell.Phases, total+state.Dwell.Phases
		default:
			return 0, source.Errorf(state.Pos, "cannot solve at a time: the dwell of %s is neither fixed, exponential nor Erlang; the long run can be solved", state.Name)
		}
	}
	switch {
	case fixed == nil:
		return 0, nil
	case random != nil:
		return 0, source.Errorf(fixed.Pos, "cannot solve at a time: %s has a fixed dwell and %s a random one; the long run can be solved", fixed.Name, random.Name)
	}
	for parts := 1.0; parts <= 1e4; parts++ {
		if tick = fixed.Dwell.Mean / parts; divideDwells(states, tick, phases) {
			return tick, nil
		}
	}
	return 0, source.Errorf(fixed.Pos, "cannot solve at a time: the dwells are not small multiples of one step; the long run can be solved")
}

func divideDwells(states []State, tick float64, phases []int) bool {
	total := 0.0
	for i, state := range states {
		if state.Dwell != nil && state.Dwell.Mean > 0 {
			ticks := math.Round(state.Dwell.Mean / tick)
			if total += ticks; total > mostPhases || math.Abs(state.Dwell.Mean/tick-ticks) > 1e-15*ticks {
				return false
			}
			phases[i] = int(ticks)
		}
	}
	return true
}

func (p *Problem) stopFormula(levels []string) (func([]float64) float64, error) {
	if p.Stop == nil {
		return nil, nil
	}
	stop, ok := p.formula(p.Stop, indexOf(levels), nil)
	if !ok {
		return nil, source.Errorf(p.StopPos, "cannot solve a run whose stop reads more than the present state")
	}
	return stop, nil
}
