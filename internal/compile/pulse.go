package compile

import (
	"example.org/simpack/internal/hybrid"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// A pulseNode is a node of a pulse process.
type pulseNode struct {
	value, pulse *variable
	weights      []*ir.Node
	senders      []*pulseNode
	inflow       *code
}

func (c *compiler) declarePulse(sc *scope) {
	section := sc.node.Get("pulse")
	if section == nil {
		return
	}
	var nodes []*pulseNode
	for _, entry := range section.Get("nodes").Pairs() {
		sym := c.declare(sc, entry.Key, "a pulse node")
		n := &pulseNode{value: c.newVariable(sym), pulse: c.newVariable(memberOf(sym, "pulse", "a pulse", nil))}
		n.value.domain, n.pulse.domain = finite, finite
		c.initialize(n.value, entry.Value.Get("value"))
		c.initialize(n.pulse, entry.Value.Get("pulse"))
		sym.thing = n
		addMember(sym, "pulse", n.pulse.symbol)
		c.outputValue("variable", sym)
		c.output("variable", sym, "pulse")
		nodes = append(nodes, n)
	}
	c.later(func() { c.compilePulse(sc, section, nodes) })
}

// addMember lets a symbol be reached by a dot after its owner.
func addMember(owner *symbol, name string, member *symbol) {
	others := owner.member
	owner.members = append(owner.members, name)
	owner.member = func(asked string) *symbol {
		switch {
		case asked == name:
			return member
		case others != nil:
			return others(asked)
		}
		return nil
	}
}

func (c *compiler) compilePulse(sc *scope, section *spec.Node, nodes []*pulseNode) {
	for _, arcs := range section.Get("arcs").Pairs() {
		from := c.pulseNode(sc, nodes, arcs.Key)
		for _, arc := range arcs.Value.Pairs() {
			at := &site{scope: sc, name: "the weight from " + arcs.Key.Text + " to " + arc.Key.Text, during: sc}
			to, weight := c.pulseNode(sc, nodes, arc.Key), c.number(at, arc.Value)
			if c.checkConstant(at, arc.Value, weight, finite); from != nil && to != nil {
				to.weights, to.senders = append(to.weights, weight), append(to.senders, from)
			}
		}
	}
	for _, n := range nodes {
		n.inflow = c.code(c.weightedSum(n.weights, func(i int) *ir.Node { return c.read(n.senders[i].pulse.cell) }))
	}
	rhythm := c.rhythm(sc.site("pulse.period"), section.Get("period"), "pulse process", sc.node.KeyPos("pulse"))
	addTicker(sc, rhythm, func(r *Run, t *hybrid.Ticker) { bindPulse(r, t, nodes) })
}

func (c *compiler) pulseNode(sc *scope, nodes []*pulseNode, name *spec.Node) *pulseNode {
	if n, ok := sc.symbols[name.Text].record().(*pulseNode); ok {
		return n
	}
	known := make([]string, len(nodes))
	for i, n := range nodes {
		known[i] = n.value.symbol.name
	}
	c.errorf(name.Pos, "this pulse process has no node %q%s", source.Excerpt(name.Text), source.Hint(name.Text, known))
	return nil
}

func bindPulse(r *Run, t *hybrid.Ticker, nodes []*pulseNode) {
	inflows, pulses, adders := make([]func() float64, len(nodes)), make([]float64, len(nodes)), make([]func(float64), len(nodes))
	for i, n := range nodes {
		value, pulse, set := r.cells[n.value.cell], r.cells[n.pulse.cell], r.tickSetter(n.value, finite)
		inflows[i], adders[i] = n.inflow.in(r), func(inflow float64) {
			set(value.Get() + inflow)
			pulse.Set(inflow)
		}
	}
	t.Look = func() {
		for i, inflow := range inflows {
			pulses[i] = inflow()
		}
	}
	t.Commit = func() {
		for i, add := range adders {
			add(pulses[i])
		}
	}
}
