package compile

import (
	"math"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/markov"
	"example.org/simpack/pkg/sim"
)

// A markovChain is the plan of a markov section.
type markovChain struct {
	scope   *scope
	pos     source.Pos
	object  object[markov.Chain]
	states  []*state
	rows    []markovRow
	initial []markovStep
	stream  stream
}

// A markovRow is the ways out of one state.
type markovRow struct {
	dwell *code
	steps []markovStep
	jumps []markovJump
}

type markovStep struct {
	to     *state
	pos    source.Pos
	chance *code // nil for an else that is not constant
}

type markovJump struct {
	to   *state
	pos  source.Pos
	rate *hazard
}

func (c *compiler) declareMarkov(sc *scope) {
	node := sc.node.Get("markov")
	if node == nil {
		return
	}
	entries := node.Get("states").Pairs()
	if node.Has("matrix") {
		for _, name := range node.Get("states").List() {
			entries = append(entries, spec.Entry{Key: name, Value: spec.NewMap(name.Pos)})
		}
	}
	m := &markovChain{scope: sc, pos: sc.node.KeyPos("markov")}
	m.object = allocate(c, func(*Run) *markov.Chain {
		chain, states := &markov.Chain{States: make([]*markov.State, len(entries))}, make([]markov.State, len(entries))
		for i := range states {
			chain.States[i] = &states[i]
		}
		return chain
	})
	c.chains = append(c.chains, m)
	m.states = c.declareStates(sc, entries, func(r *Run, i int) *sim.State { return &m.object.in(r).States[i].State })
	c.later(func() { c.compileMarkov(m, node) })
}

func (c *compiler) compileMarkov(m *markovChain, node *spec.Node) {
	faults := c.errs.Len()
	m.stream, m.rows = c.stream(m.scope.site("markov"), ""), make([]markovRow, len(m.states))
	switch initial := node.Get("initial"); {
	case initial == nil:
	case initial.Kind == spec.Map:
		m.initial = c.compileSteps(m, m.scope.site("initial"), initial)
	default:
		m.initial = []markovStep{{c.sibling(m.scope, m.states, initial), initial.Pos, c.code(c.graph.Const(1))}}
	}
	if matrix := node.Get("matrix"); matrix != nil {
		c.compileMatrix(m, matrix)
	} else {
		for i, st := range m.states {
			m.rows[i] = c.compileRow(m, st)
		}
	}
	if c.errs.Len() == faults && m.mayNeverRest() {
		c.endless(m.scope, m.pos, "this chain")
	}
	m.scope.add(m.build)
}

func (c *compiler) compileRow(m *markovChain, from *state) (row markovRow) {
	node, at := from.scope.node, from.scope.site("dwell")
	dwell := c.number(at, node.Get("dwell"))
	c.checkConstant(at, node.Get("dwell"), dwell, nonNegative)
	if to := node.Get("to"); to != nil {
		row.dwell, row.steps = c.code(dwell), c.compileSteps(m, from.scope.site("to"), to)
	} else if dwell != nil {
		c.warnf(node.KeyPos("dwell"), `the dwell of %s is ignored, since with no "to" it is never left`, from.symbol.name)
	}
	for _, entry := range node.Get("rates").Pairs() {
		to := c.sibling(m.scope, m.states, entry.Key)
		rate := c.hazard(from.scope.site("rates."+entry.Key.Text), entry.Value)
		if !rate.rate.direct.Is(0) {
			row.jumps = append(row.jumps, markovJump{to, entry.Value.Pos, rate})
		}
	}
	return row
}

func (c *compiler) compileMatrix(m *markovChain, matrix *spec.Node) {
	if len(matrix.Items) != len(m.states) {
		c.errorf(matrix.Pos, "the matrix needs a row for each of the %d states, but has %d", len(m.states), len(matrix.Items))
		return
	}
	for i, row := range matrix.Items {
		if len(row.Items) != len(m.states) {
			c.errorf(row.Pos, "this row needs a probability for each of the %d states, but has %d", len(m.states), len(row.Items))
			continue
		}
		m.rows[i].steps = c.compileProbabilities(m.states[i].scope.site("to"), row.Pos, m.states, row.Items)
	}
}

func (c *compiler) compileSteps(m *markovChain, at *site, mapping *spec.Node) []markovStep {
	var targets []*state
	var texts []*spec.Node
	for _, entry := range mapping.Pairs() {
		if entry.Key.Text == "else" {
			c.errorf(entry.Key.Pos, "else goes in place of the probability, as in {%s: else}", source.Excerpt(entry.Value.Text))
			return nil
		}
		targets, texts = append(targets, c.sibling(m.scope, m.states, entry.Key)), append(texts, entry.Value)
	}
	return c.compileProbabilities(at, mapping.Pos, targets, texts)
}

// compileProbabilities leaves out the steps that are never taken.
func (c *compiler) compileProbabilities(at *site, pos source.Pos, targets []*state, texts []*spec.Node) (steps []markovStep) {
	sum, constant, rest := 0.0, true, -1
	for i, text := range texts {
		if text.Text == "else" {
			if rest >= 0 {
				c.errorf(text.Pos, "only one probability may be else")
			}
			rest, steps = len(steps), append(steps, markovStep{to: targets[i], pos: text.Pos})
			continue
		}
		chance := c.number(at, text)
		if !c.checkConstant(at.scope.site("a probability"), text, chance, domain{func(x float64) bool { return x >= 0 && x <= 1+shareSlack }, "from 0 to 1"}) {
			return nil
		}
		if sum, constant = sum+chance.Value, constant && chance.Op == ir.Const; !chance.Is(0) {
			steps = append(steps, markovStep{targets[i], text.Pos, c.code(chance)})
		}
	}
	switch {
	case sum > 1+shareSlack:
		c.errorf(pos, "these probabilities sum to %.10g, which is more than 1", sum)
	case !constant:
	case rest < 0 && sum < 1-shareSlack:
		c.errorf(pos, "these probabilities sum to %.10g, not 1; one of them may be else, which takes the remainder", sum)
	case rest >= 0 && onlyRounding(1-sum, len(texts)):
		return append(steps[:rest], steps[rest+1:]...)
	case rest >= 0:
		steps[rest].chance = c.code(c.graph.Const(1 - sum))
	}
	return steps
}

// onlyRounding reports whether what some probabilities leave of 1 is only rounding, which must not open a way out.
func onlyRounding(left float64, terms int) bool { return left <= float64(terms)*0x1p-53 }

// mayNeverRest reports whether the chain can plainly get to states from which it can never come to rest.
func (m *markovChain) mayNeverRest() bool {
	sure, into := make([][]int, len(m.states)), make([][]int, len(m.states))
	var resting, starts []int
	for i, row := range m.rows {
		leaves := false
		row.eachMove(func(to *state, constant bool) {
			if into[to.number] = append(into[to.number], i); constant {
				sure[i] = append(sure[i], to.number)
			}
			leaves = leaves || constant && to.number != i || !constant && len(row.steps) > 0 || constant && len(row.jumps) > 0
		})
		if !leaves || row.dwell != nil && row.dwell.node.Is(math.Inf(1)) {
			resting, sure[i] = append(resting, i), nil
		}
	}
	markovRow{steps: m.initial}.eachMove(func(to *state, constant bool) {
		if constant {
			starts = append(starts, to.number)
		}
	})
	if m.initial == nil && len(m.states) > 0 {
		starts = []int{0}
	}
	canRest := reachable(into, resting)
	for i, reached := range reachable(sure, starts) {
		if reached && !canRest[i] {
			return true
		}
	}
	return false
}

func (row markovRow) eachMove(visit func(to *state, constant bool)) {
	for _, step := range row.steps {
		visit(step.to, step.chance != nil && step.chance.node.Op == ir.Const)
	}
	for _, jump := range row.jumps {
		visit(jump.to, jump.rate.rate.direct.Op == ir.Const)
	}
}

func reachable(next [][]int, from []int) []bool {
	reached := make([]bool, len(next))
	for ; len(from) > 0; from = from[1:] {
		if !reached[from[0]] {
			reached[from[0]], from = true, append(from, next[from[0]]...)
		}
	}
	return reached
}

// formula binds code that is read only when needed, and so is never watched. For nil it is the zero Formula.
func (k *code) formula(r *Run) sim.Formula {
	if k != nil && k.node.Op == ir.Const {
		return sim.Const(k.node.Value)
	}
	return sim.Formula{Eval: k.in(r)}
}

func (m *markovChain) build(r *Run, in *sim.Scope) {
	chain := m.object.in(r)
	bind := func(steps []markovStep) (bound []markov.Step) {
		for _, step := range steps {
			bound = append(bound, markov.Step{To: chain.States[step.to.number], Probability: step.chance.formula(r)})
		}
		return bound
	}
	chain.Stream, chain.Initial = m.stream.in(r), bind(m.initial)
	for i, row := range m.rows {
		st := chain.States[i]
		st.Dwell, st.Steps = row.dwell.in(r), bind(row.steps)
		for _, jump := range row.jumps {
			bound := markov.Jump{To: chain.States[jump.to.number]}
			bound.Rate, bound.Trigger = jump.rate.either(r)
			st.Jumps = append(st.Jumps, bound)
		}
	}
	in.Add(chain)
	for _, st := range m.states {
		st.build(r)
	}
}

// either gives a hazard as a rate if it changes only at events, and otherwise as a trigger. For nil it gives neither.
func (h *hazard) either(r *Run) (sim.Formula, sim.Trigger) {
	switch {
	case h == nil:
		return sim.Formula{}, nil
	case h.glides:
		return sim.Formula{}, h.trigger(r)
	}
	return h.rate.in(r), nil
}
