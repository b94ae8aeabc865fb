package compile

import (
	"slices"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/discrete"
	"example.org/simpack/pkg/sim"
)

type resource struct {
	object[discrete.Resource]
	symbol *symbol
	seizes []*netNode
}

func (c *compiler) declareResource(sc *scope, entry spec.Entry) {
	res := &resource{symbol: c.declare(sc, entry.Key, "a resource")}
	res.object = allocate(c, func(*Run) *discrete.Resource { return new(discrete.Resource) })
	res.symbol.thing = res
	c.resourceStatistics(res)
	at, node := sc.site(res.symbol.name), entry.Value
	var serve func(*Run) discrete.Choice
	c.later(func() {
		capacity := c.varying(at.key("capacity"), node.Get("capacity"), nonNegative)
		ceiling := c.ceiling(capacity)
		sc.add(func(r *Run, in *sim.Scope) {
			x := res.in(r)
			x.Name, x.Capacity, x.Ceiling = res.symbol.name, capacity.in(r), ceiling(r)
			x.Overtake, x.Unowned = node.Get("overtake").Str() == "true", node.Get("owned").Str() == "false"
			x.WaitersTakeTurns = node.Get("turns").Str() == "waiting"
			for _, n := range res.seizes {
				x.Queues = append(x.Queues, n.in(r).(*discrete.Seize))
			}
			if serve != nil {
				x.Serve = new(serve(r))
			}
			c.network.in(r).Add(in, x)
		})
	})
	c.afterNodes(func() {
		seizes := c.orderSeizes(at.key("queues"), res, node.Get("queues"))
		if text := node.Get("serve"); text != nil && text.Text != "priority" {
			serve = c.compileChoice(at.key("serve"), text, seizes)
		}
	})
}

// orderSeizes puts the listed seize nodes of a resource ahead of the rest.
func (c *compiler) orderSeizes(at *site, res *resource, list *spec.Node) (symbols []*symbol) {
	placed := 0
	c.candidates(at, list, "a node", func(sym *symbol, pos source.Pos) {
		n := thingOf[netNode](c, sym, pos, "a node")
		switch i := slices.Index(res.seizes, n); {
		case n == nil:
		case i < 0:
			c.errorf(pos, "%s does not seize %s", sym.name, res.symbol.name)
		case i >= placed:
			copy(res.seizes[placed+1:], res.seizes[placed:i])
			res.seizes[placed] = n
			placed++
		}
	})
	for _, n := range res.seizes {
		symbols = append(symbols, n.symbol)
	}
	return symbols
}

func (c *compiler) compileSeize(n *netNode) fitting[discrete.Seize] {
	from, choice := c.seized(n)
	wanted, queue := c.checked(n.forToken("amount"), n.spec.Get("amount"), amount), c.compileQueue(n)
	var claim *code
	if weakness := c.lowestFirst(n.forToken("preempt_by"), n.spec.Get("preempt_by")); weakness != nil {
		claim = c.code(c.graph.Apply(ir.Neg, weakness))
	}
	refuge, rank := c.target(n.site.key("preempt_to"), n.spec.Get("preempt_to")), c.rank(n.site, n.spec)
	if refuge != nil && refuge.kind != "seize" {
		c.errorf(n.spec.Get("preempt_to").Pos, "%s is not a seize node, where a victim could wait for its units", refuge.symbol.name)
	}
	return func(r *Run, s *discrete.Seize, all common) {
		s.Name, s.Do, s.To, s.Rank = all.name, all.do, all.to, rank
		for _, res := range from {
			s.From = append(s.From, res.in(r))
		}
		s.Pick, s.Amount, s.Queue, s.Overtake = choice(r), wanted.in(r), queue(r), n.word("overtake") == "true"
		s.Claim, s.LongestFirst = claim.in(r), n.word("victim") == "longest"
		s.PreemptTo, _ = refuge.orNone(r).(*discrete.Seize)
	}
}

// seized finds the resources of a seize node, and its rule for picking one.
func (c *compiler) seized(n *netNode) (from []*resource, choice func(*Run) discrete.Choice) {
	var symbols []*symbol
	list, faults := n.spec.Get("resource"), c.errs.Len()
	c.candidates(n.site.key("resource"), list, "a resource", func(sym *symbol, pos source.Pos) {
		switch res := thingOf[resource](c, sym, pos, "a resource"); {
		case res == nil:
		case slices.Contains(from, res):
			c.errorf(pos, "%s is in the list twice", sym.name)
		default:
			from, symbols, res.seizes = append(from, res), append(symbols, sym), append(res.seizes, n)
		}
	})
	switch {
	case len(from) == 0 && c.errs.Len() == faults:
		c.errorf(list.Pos, "there are no resources here to pick from")
	case len(from) > 1 && !n.spec.Has("pick"):
		c.errorf(list.Pos, "a list of resources needs a pick, such as first; to take them all, use one seize node for each")
	case len(from) > 1 && n.word("pick") == "all":
		c.errorf(n.spec.Get("pick").Pos, "a seize takes one of its resources; to take them all, use one seize node for each")
	case len(from) == 1 && n.spec.Has("pick") && len(n.spec.Get("to").List()) > 1:
		return from, c.compileChoice(n.site, nil, nil) // the rule is the route's
	}
	return from, c.compileChoice(n.forToken("pick"), n.spec.Get("pick"), symbols)
}

func (c *compiler) compileRelease(n *netNode) fitting[discrete.Release] {
	res := reference[resource](c, n.site.key("resource"), n.spec.Get("resource"), "a resource")
	given := c.checked(n.forToken("amount"), n.spec.Get("amount"), amount)
	return func(r *Run, x *discrete.Release, all common) {
		x.Name, x.Do, x.To = all.name, all.do, all.to
		if x.Amount, x.Hold = given.in(r), n.word("hold") == "true"; res != nil {
			x.Resource = res.in(r)
		}
	}
}

// lowerHeld lowers held(resource), the amount that the current token holds.
func (c *compiler) lowerHeld(at *site, e *expr.Expr) term {
	res := argument[resource](c, at, e.Args[0], "a resource")
	switch {
	case res == nil:
		return c.unknown()
	case !at.token:
		return c.fault(at.pos(e.Offset), "held is what a token holds, and there is no token here; for all that is in use, write %s.busy", e.Args[0].Text)
	}
	return term{node: c.reading(func(r *Run) func() float64 {
		net, x := c.network.in(r), res.in(r)
		return func() float64 { return net.Token().Held(x) }
	})}
}
