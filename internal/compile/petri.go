package compile

import (
	"math"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/petri"
	"example.org/simpack/pkg/sim"
)

// A petriNet is the plan of a petri section.
type petriNet struct {
	scope       *scope
	pos         source.Pos
	places      []*petriPlace
	transitions []*petriTransition
	object      object[petriParts]
	open        bool      // something besides the nets that it runs with may enable its transitions
	leader      *petriNet // one that it runs as one with, or itself
}

// petriParts is what a run holds of a petri section.
type petriParts struct {
	places      []petri.Place
	transitions []petri.Transition
}

type petriPlace struct {
	net      *petriNet
	number   int
	variable *variable
}

type petriTransition struct {
	symbol *symbol
	node   *spec.Node
	fired  cell

	in, out, inhibit []petriArc
	guard, servers   *watched
	priority, weight *tieBreaker
	rate             *hazard
	duration         *code
	do               action
	rank             *sim.Rank
}

// A petriArc has a count of 1 if it has neither kind.
type petriArc struct {
	place  *petriPlace
	pos    source.Pos
	needed *watched // of an input or inhibitor
	given  *code    // of an output
}

func (a petriArc) count() *ir.Node {
	if a.given != nil {
		return a.given.node
	}
	return a.needed.node()
}

// node gives the direct form, or nil for nil.
func (w *watched) node() *ir.Node {
	if w == nil {
		return nil
	}
	return w.direct
}

func (c *compiler) declarePetri(sc *scope) {
	node := sc.node.Get("petri")
	if node == nil {
		return
	}
	n := &petriNet{scope: sc, pos: sc.node.KeyPos("petri")}
	if n.leader, c.nets = n, append(c.nets, n); len(c.nets) == 1 {
		c.finish(c.assembleNets)
	}
	for _, entry := range node.Get("places").Pairs() {
		c.declarePlace(n, entry)
	}
	for _, entry := range node.Get("transitions").Pairs() {
		c.declarePetriTransition(n, entry)
	}
	n.object = allocate(c, func(r *Run) *petriParts {
		parts := &petriParts{make([]petri.Place, len(n.places)), make([]petri.Transition, len(n.transitions))}
		for i, p := range n.places {
			r.cells[p.variable.cell] = &parts.places[i].Tokens
		}
		for i, t := range n.transitions {
			r.cells[t.fired] = &parts.transitions[i].Fired
		}
		return parts
	})
}

func (c *compiler) declarePlace(n *petriNet, entry spec.Entry) {
	sym := c.declare(n.scope, entry.Key, "a place")
	p := &petriPlace{net: n, number: len(n.places), variable: c.newVariable(sym)}
	p.variable.declared, p.variable.domain = true, wholeCount
	sym.thing, n.places = p, append(n.places, p)
	text := entry.Value
	if set := c.override(sym); set != nil {
		text = set
	}
	c.initialize(p.variable, text)
	for _, statistic := range []string{"", "mean", "sd", "min", "max"} {
		c.output("place", sym, statistic)
	}
	c.later(func() {
		for _, eq := range p.variable.claims {
			c.errorf(eq.pos, "%s is a place, so no equation can govern it; transitions and actions move its tokens", sym.name)
		}
	})
}

func (c *compiler) declarePetriTransition(n *petriNet, entry spec.Entry) {
	sym := c.declare(n.scope, entry.Key, "a transition")
	t := &petriTransition{symbol: sym, node: entry.Value, fired: c.newCell(n.scope, sym.name+".fired")}
	sym.thing, sym.members, n.transitions = t, []string{"fired"}, append(n.transitions, t)
	sym.member = func(name string) *symbol {
		if name != "fired" {
			return nil
		}
		return c.cellSymbol(sym, name, t.fired)
	}
	c.output("transition", sym, "fired")
	c.later(func() { c.compilePetriTransition(n.scope.site(sym.name), t) })
}

func (c *compiler) compilePetriTransition(at *site, t *petriTransition) {
	node := t.node
	t.guard = c.watchCondition(at.key("if"), node.Get("if"))
	at = at.unless(t.guard.node(), false)
	t.in, t.inhibit, t.out = c.compileArcs(at, node, "in"), c.compileArcs(at, node, "inhibit"), c.compileArcs(at, node, "out")
	if text := node.Get("rate"); text != nil {
		t.rate = c.hazard(at.key("rate"), text)
		for _, key := range []string{"priority", "weight"} {
			if node.Has(key) {
				c.warnf(node.KeyPos(key), "the %s of %s is ignored: rates race, and are never in conflict", key, at.name)
			}
		}
	} else {
		t.priority = c.tieBreaker(at.key("priority"), node.Get("priority"), anyNumber)
		t.weight = c.tieBreaker(at.key("weight"), node.Get("weight"), domain{func(x float64) bool { return x == 0 || positive.holds(x) }, "0 or more, and finite"})
	}
	duration := c.number(at.key("duration"), node.Get("duration"))
	c.checkConstant(at.key("duration"), node.Get("duration"), duration, nonNegative)
	t.duration, t.servers = c.code(duration), c.watch(at.key("servers"), node.Get("servers"))
	c.checkConstant(at.key("servers"), node.Get("servers"), t.servers.node(),
		domain{func(x float64) bool { return wholeCount.holds(x) || math.IsInf(x, 1) }, "a whole number, 0 or more, or inf"})
	if servers := t.servers.node(); servers != nil && servers.Is(math.Inf(1)) && !node.Has("in") && !at.dead {
		c.errorf(node.Get("servers").Pos, "%s takes no tokens and has no limit of servers, so it would start firings without end", at.name)
	}
	t.do, t.rank = c.actions(at.key("do"), node.Get("do")), c.rank(at, node)
	if at.dead {
		*t = petriTransition{symbol: t.symbol, node: node, fired: t.fired, guard: t.guard}
	}
}

// A tieBreaker is a priority or a weight. One that glides is polled, since it matters only at events.
type tieBreaker struct {
	watched
	polled *code
}

func (b *tieBreaker) node() *ir.Node {
	if b == nil {
		return nil
	}
	return b.direct
}

func (c *compiler) tieBreaker(at *site, text *spec.Node, in domain) *tieBreaker {
	if text == nil {
		return nil
	}
	w := &tieBreaker{watched: watched{direct: c.number(at.continuous("a priority or weight"), text), owner: at.path()}}
	c.checkConstant(at, text, w.direct, in)
	c.finish(func() {
		if c.glides(w.direct) {
			w.polled = c.code(w.direct)
		} else {
			c.settleWatched(&w.watched, c.freeze(w.direct, c.isActive(at.scope)))
		}
	})
	return w
}

func (c *compiler) compileArcs(at *site, transition *spec.Node, key string) (arcs []petriArc) {
	list := transition.Get(key)
	entries := list.Pairs()
	if list != nil && list.Kind != spec.Map {
		for _, name := range list.List() {
			entries = append(entries, spec.Entry{Key: name})
		}
	}
	for _, entry := range entries {
		arc, counted := petriArc{pos: entry.Key.Pos}, at.key(key+"."+entry.Key.Text)
		if key == "out" {
			arc.given = c.code(c.number(counted, entry.Value))
		} else {
			arc.needed = c.watch(counted, entry.Value)
		}
		c.checkConstant(counted, entry.Value, arc.count(), wholeCount)
		if arc.place = reference[petriPlace](c, at, entry.Key, "a place"); arc.place != nil {
			arcs = append(arcs, arc)
		}
	}
	return arcs
}
