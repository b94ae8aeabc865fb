package compile

import (
	"fmt"
	"slices"
	"strings"

	"example.org/simpack/internal/ir"
	"example.org/simpack/pkg/petri"
	"example.org/simpack/pkg/sim"
)

// chainsAndNets lists the markov and petri sections of the whole model.
type chainsAndNets struct {
	chains    []*markovChain
	nets      []*petriNet
	netGroups []*netGroup
}

// A netGroup is the sections that run as one net.
type netGroup struct {
	members []*petriNet
	scope   *scope
	stream  *stream // nil if it never draws
	object  object[petri.Net]
}

func (n *petriNet) head() *petriNet {
	for n.leader != n {
		n.leader = n.leader.leader
		n = n.leader
	}
	return n
}

// assembleNets joins the nets that touch each other's places and are active together, so that
// priorities and weights decide a conflict between parts as they do within one.
func (c *compiler) assembleNets() {
	owners := map[cell]*petriNet{}
	for _, n := range c.nets {
		for _, p := range n.places {
			owners[p.variable.cell] = n
		}
	}
	for _, n := range c.nets {
		for _, x := range n.cells() {
			switch other := owners[x]; {
			case other == nil:
				n.open = true
			case other.scope.host == n.scope.host:
				n.head().leader = other.head()
			default:
				n.open, other.open = true, true
			}
		}
	}
	byHead := map[*petriNet]*netGroup{}
	for _, n := range c.nets {
		g := byHead[n.head()]
		if g == nil {
			g = &netGroup{scope: n.scope}
			byHead[n.head()], c.netGroups = g, append(c.netGroups, g)
		} else {
			g.scope = n.scope.host
		}
		g.members = append(g.members, n)
	}
	for _, g := range c.netGroups {
		if g.draws() {
			g.stream = new(c.stream(g.members[0].scope.site("petri"), ""))
		}
		g.object = allocate(c, func(*Run) *petri.Net { return new(petri.Net) })
		g.scope.add(g.build)
	}
}

// cells lists what the net's transitions read or change, but for their actions. A reading that has no cell counts as time.
func (n *petriNet) cells() (cells []cell) {
	var roots []*ir.Node
	for _, t := range n.transitions {
		roots = append(roots, t.guard.node(), t.servers.node(), t.priority.node(), t.weight.node())
		if t.rate != nil {
			roots = append(roots, t.rate.rate.direct)
		}
		for _, arc := range slices.Concat(t.in, t.out, t.inhibit) {
			cells, roots = append(cells, arc.place.variable.cell), append(roots, arc.count())
		}
	}
	walk(slices.DeleteFunc(roots, func(n *ir.Node) bool { return n == nil }), func(n *ir.Node) {
		if n.Op == ir.Input {
			cells = append(cells, cell(n.Index))
		} else if n.Op == ir.Call && len(n.Args) == 0 {
			cells = append(cells, timeCell)
		}
	})
	return cells
}

// draws reports whether the net has a race, or two transitions that could tie.
func (g *netGroup) draws() bool {
	type class struct {
		timed    bool
		priority float64
	}
	seen := map[class]bool{}
	for _, n := range g.members {
		for _, t := range n.transitions {
			k := class{timed: t.duration != nil}
			if t.priority != nil {
				k.priority = t.priority.direct.Value
			}
			if t.rate != nil || seen[k] || t.priority != nil && t.priority.direct.Op != ir.Const {
				return true
			}
			seen[k] = true
		}
	}
	return false
}

// local gives a symbol's name as seen from the group's scope.
func (g *netGroup) local(sym *symbol) string {
	if sym.scope == g.scope {
		return sym.name
	}
	return strings.TrimPrefix(sym.path()[len(g.scope.path):], ".")
}

func (g *netGroup) build(r *Run, in *sim.Scope) {
	net := g.object.in(r)
	if g.stream != nil {
		net.Stream = g.stream.in(r)
	}
	for _, n := range g.members {
		parts := n.object.in(r)
		for i, p := range n.places {
			place := &parts.places[i]
			// The initial tokens are set with the variables, which they may depend on.
			place.Name, place.Initial = g.local(p.variable.symbol), place.Tokens.Get
			net.Places = append(net.Places, place)
		}
		for i, t := range n.transitions {
			parts.transitions[i].Name = g.local(t.symbol)
			t.bind(r, &parts.transitions[i])
			net.Transitions = append(net.Transitions, &parts.transitions[i])
		}
	}
	in.Add(net)
}

func (g *netGroup) mayRevive() bool {
	return !g.scope.always() || slices.ContainsFunc(g.members, func(n *petriNet) bool { return n.open })
}

// deadNets says which nets can fire no more.
func (r *Run) deadNets() (remarks []string) {
	const mostNamed = 3
	for _, g := range r.compiler.netGroups {
		net := g.object.in(r)
		dead, since := net.Dead()
		if !dead || len(net.Transitions) == 0 || r.Sim.Ended() != sim.Idle && (r.Sim.Ended() == sim.Failed || g.mayRevive()) {
			continue
		}
		if len(remarks) == mostNamed {
			return append(remarks, "more Petri nets are dead")
		}
		remark := "the Petri net" + inScope(g.scope) + " is dead: no transition can fire"
		if since < r.Sim.Now() {
			remark += fmt.Sprintf(", and none has since time %.6g", since)
		}
		remarks = append(remarks, remark)
	}
	return remarks
}

func (t *petriTransition) bind(r *Run, to *petri.Transition) {
	to.In, to.Out, to.Inhibit = bindArcs(r, t.in), bindArcs(r, t.out), bindArcs(r, t.inhibit)
	to.If, to.Do, to.Rank = t.guard.in(r), t.do.in(r), t.rank
	to.Rate, to.Trigger = t.rate.either(r)
	to.Duration, to.Servers = t.duration.in(r), t.servers.in(r)
	to.Priority, to.Weight = bindTieBreaker(r, t.priority), bindTieBreaker(r, t.weight)
}

func bindTieBreaker(r *Run, w *tieBreaker) sim.Formula {
	switch {
	case w == nil:
		return sim.Formula{}
	case w.polled != nil:
		return w.polled.formula(r)
	}
	return w.in(r)
}

func bindArcs(r *Run, arcs []petriArc) []petri.Arc {
	bound := make([]petri.Arc, len(arcs))
	for i, arc := range arcs {
		bound[i] = petri.Arc{Place: &arc.place.net.object.in(r).places[arc.place.number], Count: arc.needed.in(r)}
		if arc.given != nil {
			bound[i].Count = arc.given.formula(r)
		}
	}
	return bound
}
