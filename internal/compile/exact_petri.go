package compile

import (
	"example.org/simpack/internal/analyze"
	"example.org/simpack/internal/analyze/reach"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
)

// A netPoser joins all petri sections into one net.
type netPoser struct {
	*solver
	numbers   map[*petriPlace]int
	ofMarking func(*ir.Node) (reach.Formula, bool)
}

// poseNet fills in the problem's net. If untimed, every transition has a rate in place of its timing.
func (s *solver) poseNet(untimed bool) {
	net, p := &analyze.Net{}, &netPoser{solver: s, numbers: map[*petriPlace]int{}}
	for _, n := range s.nets {
		for _, place := range n.places {
			sym, x := place.variable.symbol, place.variable.cell
			p.numbers[place], s.problem.Inputs[int(x)] = len(net.Places), analyze.Quantity{Owner: sym.path()}
			start := s.startOf(x)
			if start == nil {
				start = s.read(x)
			}
			net.Initial = append(net.Initial, s.fixedValue(start, sym.pos, "the initial marking of "+sym.path(), wholeCount))
			net.Places = append(net.Places, sym.path())
		}
	}
	p.ofMarking = s.problem.OfMarking(net.Places)
	for _, n := range s.nets {
		for _, t := range n.transitions {
			net.Transitions = append(net.Transitions, p.transition(t, untimed))
		}
	}
	s.problem.Net = net
}

func (p *netPoser) transition(t *petriTransition, untimed bool) reach.Transition {
	name := t.symbol.path()
	key := func(key string, n *ir.Node) reach.Formula { return p.formula(n, t.node.KeyPos(key), key+" of "+name) }
	posed := reach.Transition{
		Name: name, In: p.arcs(t.in, name), Out: p.arcs(t.out, name), Inhibit: p.arcs(t.inhibit, name),
		If: key("if", t.guard.node()), Priority: key("priority", t.priority.node()), Weight: key("weight", t.weight.node()),
	}
	switch {
	case t.rate != nil:
		posed.Rate = key("rate", t.rate.rate.direct)
	case untimed:
		posed.Rate = key("rate", p.graph.Const(1))
	case t.duration != nil:
		p.refuse(t.node.KeyPos("duration"), "a net with a duration, as %s has; only rates and immediate transitions", name)
	}
	if t.do != nil {
		p.refuse(t.node.KeyPos("do"), "a net with actions, such as this do of %s", name)
	}
	return posed
}

func (p *netPoser) arcs(arcs []petriArc, owner string) (posed []reach.Arc) {
	for _, arc := range arcs {
		posed = append(posed, reach.Arc{Place: p.numbers[arc.place], Count: p.formula(arc.count(), arc.pos, "count of "+owner)})
	}
	return posed
}

func (p *netPoser) formula(n *ir.Node, pos source.Pos, what string) reach.Formula {
	if n == nil {
		return nil
	}
	f, ok := p.ofMarking(p.settle(n))
	if !ok {
		p.refuse(pos, "a net in which the %s depends on more than the marking and constants", what)
	}
	return f
}
