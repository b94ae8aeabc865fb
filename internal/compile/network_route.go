package compile

import (
	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/discrete"
)

// A route makes a node's route for a run.
type route func(*Run) discrete.Route

func wayOut(*Run) discrete.Route { return nil }

func (c *compiler) compileRoute(n *netNode) route {
	to := n.spec.Get("to")
	picks := n.spec.Has("pick") && (n.kind != "seize" || to != nil && to.Kind == spec.List && len(to.Items) > 1)
	for _, key := range []string{"skip_full", "overflow", "full", "pick"} {
		if !n.spec.Has(key) || key == "full" && n.kind != "pass" || key == "pick" && !picks {
			continue
		}
		if picks = true; to == nil || to.Kind == spec.Map {
			c.errorf(n.spec.KeyPos(key), "%s goes with a list of nodes, as in to: [a, b]", key)
		}
	}
	switch {
	case to == nil:
		n.exits = true
		return wayOut
	case to.Kind == spec.Map:
		return c.compileBranches(n, to)
	case !picks && len(to.List()) > 1:
		c.errorf(n.spec.KeyPos("to"), "a list of nodes needs a pick, such as shortest, random, cyclic, first or all")
		fallthrough
	case picks:
		return c.compilePick(n, to)
	}
	return c.compileFixedRoute(n, to.List()[0])
}

// target finds the node that a scalar names. It gives nil for nil, and after a fault.
func (c *compiler) target(at *site, text *spec.Node) *netNode {
	if text == nil {
		return nil
	}
	return c.asTarget(c.named(at, text, "a node"), text.Pos)
}

func (c *compiler) asTarget(sym *symbol, pos source.Pos) *netNode {
	n := thingOf[netNode](c, sym, pos, "a node")
	if n != nil && n.kind == "source" {
		c.errorf(pos, "%s is a source, which makes tokens and takes none", n.symbol.path())
	} else if n != nil {
		c.fed[n.spec] = true
	}
	return n
}

func (n *netNode) orNone(r *Run) discrete.Node {
	if n == nil {
		return nil
	}
	return n.in(r)
}

func nodesIn(r *Run, nodes []*netNode) []discrete.Node {
	bound := make([]discrete.Node, len(nodes))
	for i, n := range nodes {
		bound[i] = n.in(r)
	}
	return bound
}

// compileFixedRoute compiles one name, which may be that of a copy picked as the run goes.
func (c *compiler) compileFixedRoute(n *netNode, text *spec.Node) route {
	sym := c.named(n.forToken("to"), text, "a node")
	if sym == nil {
		return wayOut
	}
	place := c.flattenChoices(sym, func(one *symbol) *ir.Node {
		if target := c.asTarget(one, text.Pos); target != nil {
			n.leads = append(n.leads, target)
		}
		return c.graph.Const(float64(len(n.leads) - 1))
	})
	if sym.choices == nil {
		return func(r *Run) discrete.Route { return n.leads[0].in(r) }
	}
	index := c.code(place)
	return func(r *Run) discrete.Route {
		eval := index.in(r)
		return discrete.Branch{Among: nodesIn(r, n.leads), Choose: func() int { return int(eval()) }}
	}
}

// flattenChoices numbers the symbols that one may stand for, in a row, and gives the number of the one meant.
func (c *compiler) flattenChoices(sym *symbol, number func(*symbol) *ir.Node) *ir.Node {
	if sym.choices == nil || sym.choices.among[0].choices != nil {
		return c.choose(sym, func(one *symbol) term { return term{node: number(one)} }).node
	}
	first := number(sym.choices.among[0])
	for _, one := range sym.choices.among[1:] {
		number(one)
	}
	return c.graph.Apply(ir.Add, sym.choices.index, c.graph.Const(first.Value-1))
}

// candidates resolves a list of names. One that goes through a part with no index stands for that of each copy.
func (c *compiler) candidates(at *site, list *spec.Node, kind string, each func(*symbol, source.Pos)) {
	var expand func(at *site, text *spec.Node, e *expr.Expr)
	expand = func(at *site, text *spec.Node, e *expr.Expr) {
		part := c.unindexedPart(at.in(text), e)
		if part == nil {
			each(c.named(at, text, kind), text.Pos)
			return
		}
		one := *at
		one.each = &eachCopy{part: part, outer: at.each}
		for one.each.index = range part.copies {
			expand(&one, text, e)
		}
	}
	for _, text := range list.List() {
		if e := c.parse(text); e != nil {
			expand(at, text, e)
		}
	}
}

func (c *compiler) compilePick(n *netNode, list *spec.Node) route {
	var symbols []*symbol
	faults := c.errs.Len()
	c.candidates(n.site.key("to"), list, "a node", func(sym *symbol, pos source.Pos) {
		if target := c.asTarget(sym, pos); target != nil {
			symbols, n.leads = append(symbols, sym), append(n.leads, target)
		}
	})
	if len(symbols) == 0 && c.errs.Len() == faults {
		c.errorf(list.Pos, "there are no nodes here to pick from")
	}
	among, word := n.leads, n.word("pick")
	if word == "all" {
		for _, key := range []string{"skip_full", "overflow"} {
			if n.spec.Has(key) {
				c.errorf(n.spec.KeyPos(key), "%s does not go with pick: all, which sends a copy to every node", key)
			}
		}
		return func(r *Run) discrete.Route { return discrete.All(nodesIn(r, among)) }
	}
	choice := c.compileChoice(n.forToken("pick"), n.spec.Get("pick"), symbols)
	fixed := discrete.Pick{SkipFull: word != "cyclic" && word != "random"}
	if n.spec.Has("skip_full") {
		fixed.SkipFull = n.word("skip_full") == "true"
	}
	if n.kind == "pass" {
		fixed.Block, fixed.Lose = n.word("full") == "block", n.word("full") == "balk"
	}
	overflow := c.target(n.site.key("overflow"), n.spec.Get("overflow"))
	if overflow != nil && fixed.Block {
		c.errorf(n.spec.KeyPos("overflow"), "with full: block a token waits for room, so it never overflows")
	}
	return func(r *Run) discrete.Route {
		pick := fixed
		pick.Among, pick.Choice, pick.Overflow = nodesIn(r, among), choice(r), overflow.orNone(r)
		return pick
	}
}

// compileChoice compiles a rule for picking among nodes or resources. For nil it is First.
func (c *compiler) compileChoice(at *site, text *spec.Node, among []*symbol) func(*Run) discrete.Choice {
	rule := map[string]discrete.Rule{
		"cyclic": discrete.Cyclic, "random": discrete.AtRandom, "shortest": discrete.Shortest, "longest": discrete.Longest,
		"most_room": discrete.MostRoom, "least_room": discrete.LeastRoom, "least_busy": discrete.LeastBusy, "most_busy": discrete.MostBusy,
	}[text.Str()]
	if rule == discrete.AtRandom {
		s := c.stream(at, "")
		return func(r *Run) discrete.Choice { return discrete.Choice{Rule: rule, Stream: s.in(r)} }
	}
	if !isExtreme(text) {
		return func(*Run) discrete.Choice { return discrete.Choice{Rule: rule} }
	}
	var scores []*code
	for _, sym := range among {
		inner, one := *at.scope, *at
		inner.parent, inner.sealed, inner.tables, inner.symbols = at.scope, false, nil, map[string]*symbol{"candidate": sym}
		one.scope = &inner
		scores = append(scores, c.code(c.lowestFirst(&one, text)))
	}
	return func(r *Run) discrete.Choice {
		evals := codesIn(r, scores)
		return discrete.Choice{Rule: discrete.Lowest, Score: func(i int) float64 { return evals[i]() }}
	}
}

func codesIn(r *Run, codes []*code) []func() float64 {
	evals := make([]func() float64, len(codes))
	for i, one := range codes {
		evals[i] = one.in(r)
	}
	return evals
}
