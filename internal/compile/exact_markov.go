package compile

import (
	"math"

	"example.org/simpack/internal/analyze"
)

func (s *solver) poseChain(m *markovChain) {
	chain := &analyze.Chain{Initial: make([]float64, len(m.states))}
	if m.initial == nil {
		chain.Initial[0] = 1
	}
	for _, move := range s.poseSteps(m.initial, "an initial probability") {
		chain.Initial[move.To] += move.Weight
	}
	for i, st := range m.states {
		s.problem.Inputs[int(st.scope.active)] = analyze.Quantity{Owner: st.scope.path}
		chain.States = append(chain.States, s.poseState(st, m.rows[i]))
	}
	s.problem.Chain = chain
}

func (s *solver) poseState(st *state, row markovRow) analyze.State {
	name := st.scope.path
	posed := analyze.State{Name: name, Pos: st.symbol.pos, Moves: s.poseSteps(row.steps, "a probability of "+name)}
	for _, jump := range row.jumps {
		if rate := s.fixedValue(jump.rate.rate.direct, jump.pos, "a rate of "+name, amount); rate > 0 {
			posed.Moves = append(posed.Moves, analyze.Move{To: jump.to.number, Weight: rate})
		}
	}
	switch {
	case row.dwell != nil:
		d := s.span(row.dwell.node, st.scope.node.Get("dwell").Pos, "the dwell of "+name)
		posed.Dwell = &analyze.Dwell{Mean: d.mean, Fixed: d.variance == 0, Phases: d.phases}
	case len(row.steps) > 0:
		posed.Dwell = &analyze.Dwell{Mean: 1, Fixed: true}
	}
	return posed
}

// poseSteps scales the probabilities to sum to 1, as a run does.
func (s *solver) poseSteps(steps []markovStep, what string) (moves []analyze.Move) {
	sum, rest, refusals := 0.0, -1, s.refusals.Len()
	for _, step := range steps {
		if step.chance == nil {
			rest = step.to.number
		} else if chance := s.fixedValue(step.chance.node, step.pos, what, amount); chance > 0 {
			moves, sum = append(moves, analyze.Move{To: step.to.number, Weight: chance}), sum+chance
		}
	}
	if rest >= 0 && !onlyRounding(1-sum, len(steps)) {
		moves, sum = append(moves, analyze.Move{To: rest, Weight: 1 - sum}), 1
	}
	if len(steps) > 0 && math.Abs(sum-1) > shareSlack && s.refusals.Len() == refusals {
		s.refuse(steps[0].pos, "a chain whose probabilities sum to %.10g here, not 1", sum)
	}
	for i := range moves {
		moves[i].Weight /= sum
	}
	return moves
}
