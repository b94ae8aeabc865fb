package compile

import (
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/spec"
)

// A history is what a name was before the start, as one scope has it.
type history struct {
	scope  *scope
	symbol *symbol
	value  *ir.Node
}

func (c *compiler) declareHistory(sc *scope) {
	for _, entry := range sc.node.Get("history").Pairs() {
		c.unreadHistory = append(c.unreadHistory, func() { c.readHistory(sc, entry) })
		c.later(func() { drainOnce(&c.unreadHistory) })
	}
}

// drainOnce is drain for a list whose work may itself ask for the list to be drained.
func drainOnce(list *[]func()) {
	work := *list
	*list = nil
	drain(&work)
}

func (c *compiler) readHistory(sc *scope, entry spec.Entry) {
	at := sc.site("history").continuous("a history")
	sym, value := c.named(at, entry.Key, "a variable"), c.number(at, entry.Value)
	if sym == nil {
		return
	}
	if sym.value == nil || sym.kind == "a param" {
		c.errorf(entry.Key.Pos, "%s is %s, which has no history", sym.name, sym.kind)
		return
	}
	if c.histories == nil {
		c.histories = map[*ir.Node][]history{}
	}
	// A driven variable reads differently inside and outside its driver's state.
	for _, n := range []*ir.Node{sym.value(at).node, sym.value(sc.site("history")).node} {
		c.histories[n] = append(c.histories[n], history{sc, sym, value})
	}
}

// ownHistory gives the history of exactly this node that is nearest to a scope, or else that beside its name.
func (c *compiler) ownHistory(n *ir.Node, from *scope) *ir.Node {
	list := c.histories[n]
	for sc := from; sc != nil && len(list) > 0; sc = sc.parent {
		for _, h := range list {
			if h.scope == sc {
				return h.value
			}
		}
	}
	for _, h := range list {
		if h.scope == h.symbol.scope {
			return h.value
		}
	}
	return nil
}

// historyOf gives what a value was before the start, to be evaluated with the cells as they are at the
// start. If timed, it is a function of t, and otherwise a value for the start time.
func (c *compiler) historyOf(value *ir.Node, from *scope) (past *ir.Node, timed bool) {
	drainOnce(&c.unreadHistory)
	if len(c.histories) == 0 {
		return value, false
	}
	past = c.substitute(value, func(n *ir.Node) *ir.Node {
		if n.Op == ir.Const && n != value {
			return nil
		}
		own := c.ownHistory(n, from)
		timed = timed || own != nil && find(own, func(n *ir.Node) bool { return n == c.time() }) != nil
		return own
	})
	return past, timed
}
