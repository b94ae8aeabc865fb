package compile

import (
	"strings"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/discrete"
)

func (c *compiler) compileQueue(n *netNode) func(*Run) discrete.Queue {
	at, node := n.site, n.spec
	fixed := discrete.Queue{
		Order:   map[string]discrete.Order{"lifo": discrete.LIFO, "random": discrete.Shuffled, "shared": discrete.Shared}[n.word("order")],
		Preempt: map[string]discrete.Preemption{"resume": discrete.Resume, "restart": discrete.Restart, "resample": discrete.Resample}[n.word("preempt")],
		Block:   n.word("full") == "block",
		Shrink:  n.word("shrink") == "preempt",
	}
	c.checkQueue(n)
	var shuffles stream
	if fixed.Order == discrete.Shuffled {
		shuffles = c.stream(at.key("order"), "")
	}
	open := c.watchCondition(at.key("open"), node.Get("open"))
	key, room := c.code(c.lowestFirst(n.forToken("order"), node.Get("order"))), c.varying(at.key("room"), node.Get("room"), wholeOrInf)
	balks, balkTo := c.code(c.condition(n.forToken("balk_if"), node.Get("balk_if"))), c.target(at.key("balk_to"), node.Get("balk_to"))
	patience := c.checked(n.forToken("patience"), node.Get("patience"), nonNegative)
	reneges, renegeTo := c.watchToken(n.forToken("renege_if"), node.Get("renege_if"), nil), c.target(at.key("renege_to"), node.Get("renege_to"))
	initial := c.checked(at.key("initial"), node.Get("initial"), nearlyWhole)
	c.checkCrowd(n, "initial", initial)
	return func(r *Run) discrete.Queue {
		q := fixed
		if q.Order == discrete.Shuffled {
			q.Stream = shuffles.in(r)
		}
		q.Key, q.Room, q.Open, q.Initial = key.in(r), room.in(r), open.in(r), initial.in(r)
		q.BalkIf, q.BalkTo = balks.test(r), balkTo.orNone(r)
		q.Patience, q.RenegeIf, q.RenegeTo = patience.in(r), reneges(r), renegeTo.orNone(r)
		return q
	}
}

// checkQueue refuses keys that contradict each other, and warns of those that do nothing.
func (c *compiler) checkQueue(n *netNode) {
	node := n.spec
	if n.word("order") == "shared" {
		switch pos := node.Get("order").Pos; {
		case n.kind == "seize":
			c.errorf(pos, "only a server can be shared; a seize gives each token its whole amount")
		case node.Has("preempt"):
			c.errorf(node.KeyPos("preempt"), "a shared server has no use for preempt: a higher priority already takes the servers that it needs")
		case node.Has("until"):
			c.errorf(pos, "a shared server needs a service time to share out, not until")
		}
	}
	if node.Has("full") && !node.Has("room") {
		c.warnf(node.KeyPos("full"), "%s has no limit of room, so it is never full", n.site.name)
	}
	if node.Has("renege_to") && !node.Has("patience") && !node.Has("renege_if") {
		c.warnf(node.KeyPos("renege_to"), "%s has no patience or renege_if, so nobody gives up", n.site.name)
	}
}

// varying compiles a number that is watched. It gives nil for nil.
func (c *compiler) varying(at *site, text *spec.Node, in domain) *watched {
	w := c.watch(at, text)
	if w != nil {
		c.checkConstant(at, text, w.direct, in)
	}
	return w
}

// isExtreme reports whether a rule is lowest(e) or highest(e).
func isExtreme(text *spec.Node) bool { return strings.Contains(text.Str(), "(") }

// lowestFirst lowers lowest(e) or highest(e) to a value that is lowest for the one to go first. It gives nil for any other rule.
func (c *compiler) lowestFirst(at *site, text *spec.Node) *ir.Node {
	if !isExtreme(text) {
		return nil
	}
	e := c.parse(text)
	switch {
	case e == nil:
		return c.unknown().node
	case e.Kind != expr.Call:
		return c.fault(text.Pos, "%s must be one call of lowest or highest, with the whole expression inside it", at.name).node
	case !c.takes(at.in(text), e, 1, 1):
		return c.unknown().node
	}
	value := c.lower(at.in(text), e.Args[0]).node
	if e.Path[0].Name == "highest" {
		return c.graph.Apply(ir.Neg, value)
	}
	return value
}
