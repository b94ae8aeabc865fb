package markov

import (
	"math"
	"slices"

	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
)

// slack is how far from 1 probabilities may sum.
const slack = 1e-9

// A lottery picks a state by weight.
type lottery struct {
	to      []*State
	weights []sim.Formula
	sums    []float64 // cumulative
	varies  bool
	fixed   bool // sums are right for good
}

func stepLottery(steps []Step) (l lottery) {
	for _, step := range steps {
		l.add(step.To, step.Probability)
	}
	return l
}

func (l *lottery) add(to *State, weight sim.Formula) {
	l.to, l.weights, l.sums = append(l.to, to), append(l.weights, weight), append(l.sums, 0)
	l.varies = l.varies || weight.Eval != nil && !weight.IsConst()
}

func (l *lottery) reads() []*sim.Var {
	reads := []*sim.Var{}
	for _, weight := range l.weights {
		if weight.Reads == nil {
			return nil
		}
		reads = append(reads, weight.Reads...)
	}
	return reads
}

func (l *lottery) total() float64 { return l.sums[len(l.sums)-1] }

// pick takes no draw if there is no choice.
func (l *lottery) pick(stream *random.Stream) *State {
	if len(l.to) == 1 {
		return l.to[0]
	}
	i, _ := slices.BinarySearch(l.sums, max(stream.Float64()*l.total(), math.SmallestNonzeroFloat64))
	return l.to[i]
}

// weigh brings the sums up to date. A weight that is the zero Formula counts as 0, and its index is returned, or -1.
func (c *Chain) weigh(l *lottery, owner, kind string) (remainder int) {
	sum, remainder := 0.0, -1
	for i, weight := range l.weights {
		if weight.Eval == nil {
			remainder = i
		} else if w := weight.Eval(); w >= 0 && w <= math.MaxFloat64 {
			sum += w
		} else {
			c.scope.Sim().Failf("%s: the %s of %s is %g, and must be finite and 0 or more", c.scope.Qualify(owner), kind, l.to[i].Name, w)
		}
		l.sums[i] = sum
	}
	l.fixed = !l.varies
	return remainder
}

func (c *Chain) totalRate(state *State) float64 {
	if !state.next.fixed {
		c.weigh(&state.next, state.Name, "rate")
	}
	return state.next.total()
}

func (c *Chain) pickStep(l *lottery, owner string) *State {
	if !l.fixed {
		c.weighSteps(l, owner)
	}
	return l.pick(c.Stream)
}

func (c *Chain) weighSteps(l *lottery, owner string) {
	remainder := c.weigh(l, owner, "probability")
	missing := 1 - l.total()
	if missing < -slack || missing > slack && remainder < 0 {
		c.scope.Sim().Failf("%s: the probabilities sum to %.10g, not 1", c.scope.Qualify(owner), l.total())
	}
	if remainder >= 0 && missing > 0 {
		for i := remainder; i < len(l.sums); i++ {
			l.sums[i] += missing
		}
	}
}

func (c *Chain) drawDwell() float64 {
	state, s := c.current, c.scope.Sim()
	if math.IsInf(s.Until, 1) && c.trapped(state) {
		return math.Inf(1)
	}
	if state.Dwell == nil {
		return 1
	}
	dwell := state.Dwell()
	if !(dwell >= 0) {
		s.Failf("%s: the dwell is %g, and must be 0 or more", c.scope.Qualify(state.Name), dwell)
	}
	return dwell
}

// trapped reports whether every step from a state is certain to lead back to it.
func (c *Chain) trapped(state *State) bool {
	l := &state.next
	if l.varies {
		return false
	}
	if !l.fixed {
		c.weighSteps(l, state.Name)
	}
	previous := 0.0
	for i, sum := range l.sums {
		if sum > previous && l.to[i] != state {
			return false
		}
		previous = sum
	}
	return true
}
