package compile

import (
	"math"
	"slices"
	"strings"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/fsa"
	"example.org/simpack/pkg/sim"
)

// An automaton is the plan of an fsa section.
type automaton struct {
	scope   *scope
	object  object[fsa.Machine]
	states  []*state
	initial *state
	tape    []string
	dwells  []*code
	exits   [][]transition
}

type transition struct {
	fires  trigger // nil for a symbol of the tape
	symbol string
	holds  *code
	to     *state
	do     action
	resume bool
	rank   *sim.Rank
	sure   bool // it fires if nothing else does
}

func (c *compiler) declareFSA(sc *scope) {
	node := sc.node.Get("fsa")
	if node == nil {
		return
	}
	entries := node.Get("states").Pairs()
	a := &automaton{scope: sc}
	a.object = allocate(c, func(*Run) *fsa.Machine {
		m, states := &fsa.Machine{States: make([]*fsa.State, len(entries))}, make([]fsa.State, len(entries))
		for i := range states {
			m.States[i] = &states[i]
		}
		return m
	})
	a.states = c.declareStates(sc, entries, func(r *Run, i int) *sim.State { return &a.object.in(r).States[i].State })
	c.later(func() { c.compileFSA(a, node) })
}

func (c *compiler) compileFSA(a *automaton, node *spec.Node) {
	if name := node.Get("initial"); name != nil {
		a.initial = c.sibling(a.scope, a.states, name)
	}
	if node.Has("input") {
		a.tape = []string{}
		for _, symbol := range node.Get("input").List() {
			a.tape = append(a.tape, symbol.Text)
		}
	}
	for _, st := range a.states {
		at, text := st.scope.site("dwell"), st.scope.node.Get("dwell")
		if text != nil && a.tape == nil {
			c.errorf(st.scope.node.KeyPos("dwell"), `"dwell" is for a machine with an "input" tape; to leave after a time, write a transition with "after"`)
		}
		dwell := c.number(at, text)
		c.checkConstant(at, text, dwell, nonNegative)
		var exits []transition
		for _, t := range st.scope.node.Get("transitions").List() {
			exits = append(exits, c.compileTransition(a, st, t))
		}
		a.dwells, a.exits = append(a.dwells, c.code(dwell)), append(a.exits, exits)
		if slices.ContainsFunc(exits, func(t transition) bool { return t.sure }) {
			st.scope.restless = true
		}
	}
	a.scope.add(a.build)
}

func (c *compiler) compileTransition(a *automaton, from *state, node *spec.Node) transition {
	t := transition{to: c.sibling(a.scope, a.states, node.Get("to")), resume: node.Get("resume").Str() == "true"}
	at := from.scope.site("to." + node.Get("to").Str())
	condition := c.condition(at.key("if"), node.Get("if"))
	at = at.unless(condition, false)
	t.rank = c.rank(at, node)
	switch when, after, on := node.Get("when"), node.Get("after"), node.Get("on"); {
	case when != nil:
		holds := c.condition(at.continuous("a watched condition"), when)
		if condition != nil && !condition.Impure {
			holds, condition = c.graph.Apply(ir.And, condition, holds), nil
		}
		w := c.watchNode(at, when.Pos, holds)
		w.owner = from.scope.path + " -> " + node.Get("to").Str()
		w.rank = t.rank
		t.fires = func(r *Run) sim.Trigger { return sim.While(w.in(r)) }
	case after != nil:
		delay := c.code(c.number(at.key("after"), after))
		c.checkConstant(from.scope.site("after"), after, delay.node, nonNegative)
		t.fires = func(r *Run) sim.Trigger { return sim.After(delay.in(r)) }
		t.sure = condition == nil && (delay.node.Op == ir.Const && !math.IsInf(delay.node.Value, 1) || c.isPlainDraw(delay.node))
	case node.Get("rate") != nil:
		h := c.hazard(at.key("rate"), node.Get("rate"))
		t.fires, t.sure = h.trigger, condition == nil && h.rate.direct.Op == ir.Const && h.rate.direct.Value > 0
	case on != nil && a.readsFromTape(on.Text):
		t.symbol = on.Text
	default:
		t.fires = c.onTrigger(at, on)
	}
	t.holds, t.do = c.code(condition), c.actions(at.key("do"), node.Get("do"))
	if at.dead {
		t.fires, t.holds = func(*Run) sim.Trigger { return sim.On(new(sim.Signal)) }, nil
	}
	return t
}

func (c *compiler) isPlainDraw(n *ir.Node) bool {
	return n.Op == ir.Call && n.Index >= 0 && c.hosts[n.Index].draw != nil
}

// readsFromTape tells a symbol from a signal. A symbol need not be on this tape, since the machine is written for any.
func (a *automaton) readsFromTape(word string) bool {
	if a.tape == nil {
		return false
	}
	head, _, _ := strings.Cut(strings.ReplaceAll(word, "[", "."), ".")
	sym := a.scope.lookup(head)
	_, isSignal := sym.record().(*signal)
	return slices.Contains(a.tape, word) || sym == nil || !isSignal && sym.alias == nil && head == word
}

func (a *automaton) build(r *Run, in *sim.Scope) {
	m := a.object.in(r)
	m.Tape = a.tape
	if a.initial != nil {
		m.Initial = m.States[a.initial.number]
	}
	for i, st := range m.States {
		st.Dwell, st.Transitions = a.dwells[i].in(r), make([]fsa.Transition, len(a.exits[i]))
		for j, t := range a.exits[i] {
			st.Transitions[j] = fsa.Transition{
				Symbol: t.symbol, If: t.holds.test(r), To: m.States[t.to.number], Do: t.do.in(r), Resume: t.resume, Rank: t.rank,
			}
			if t.fires != nil {
				st.Transitions[j].Trigger = t.fires(r)
			}
		}
	}
	in.Add(m)
	for _, st := range a.states {
		st.build(r)
	}
}
