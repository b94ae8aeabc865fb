package compile

import (
	"math"
	"strings"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/discrete"
)

// An attribute is a number that each token carries.
type attribute struct {
	symbol *symbol
	node   *ir.Node // reads that of the current token
	// slot finds it in a token. It is nil for the id, which cannot change.
	slot      func(*discrete.Token) *float64
	condition bool // all that is assigned to it is
}

func (c *compiler) declareToken(pos source.Pos) {
	token := &symbol{name: "token", kind: "a token", pos: pos, scope: c.root}
	token.member = func(name string) *symbol {
		if a := c.network.attributes[name]; a != nil {
			return a.symbol
		}
		return nil
	}
	c.globals["token"], c.network.attributes = token, map[string]*attribute{}
	c.newAttribute("id", nil, func(n *discrete.Network) func() float64 {
		return func() float64 { return float64(n.Token().ID) }
	})
	c.newAttribute("born", func(t *discrete.Token) *float64 { return &t.Born }, func(n *discrete.Network) func() float64 {
		return func() float64 { return n.Token().Born }
	})
	c.newAttribute("priority", func(t *discrete.Token) *float64 { return &t.Priority }, func(n *discrete.Network) func() float64 {
		return func() float64 { return n.Token().Priority }
	})
}

// attribute returns one of the tokens' attributes, making it if it is new.
func (c *compiler) attribute(name string) (a *attribute, isNew bool) {
	if a := c.network.attributes[name]; a != nil {
		return a, false
	}
	i := c.network.slots
	c.network.slots++
	return c.newAttribute(name, func(t *discrete.Token) *float64 { return &t.Attributes[i] }, func(n *discrete.Network) func() float64 {
		return func() float64 { return n.Token().Attributes[i] }
	}), true
}

func (c *compiler) newAttribute(name string, slot func(*discrete.Token) *float64, read func(*discrete.Network) func() float64) *attribute {
	net, token := c.network, c.globals["token"]
	h := readingHost(func(r *Run) func() float64 { return read(net.in(r)) })
	h.attribute = len(net.attributes) + 1
	a := &attribute{slot: slot, node: c.graph.Call(c.newHost(h), false)}
	a.symbol = memberOf(token, name, "an attribute", func(*site) term { return term{node: a.node, condition: a.condition} })
	a.symbol.thing = a
	if slot != nil {
		a.symbol.assign = func(at *site, value *ir.Node) action { return c.assignAttribute(at, a, value) }
	}
	net.numbered = append(net.numbered, a)
	net.attributes[name], token.members = a, append(token.members, name)
	return a
}

func (c *compiler) assignAttribute(at *site, a *attribute, value *ir.Node) action {
	compiled, where := c.code(value), at.path()
	return func(r *Run) func() {
		net, eval := c.network.in(r), compiled.in(r)
		return func() {
			x := eval()
			if math.IsNaN(x) {
				r.Sim.Failf("%s: %s would become NaN, and must be a number", where, a.symbol.name)
			}
			*a.slot(net.Token()) = x
		}
	}
}

// findAttributes declares the attributes that a node assigns, so that reading any other is a fault.
func (c *compiler) findAttributes(node *spec.Node) {
	var scan func([]expr.Action)
	scan = func(actions []expr.Action) {
		for _, action := range actions {
			if scan(action.Then); action.Kind == expr.Assign {
				c.noteAssigned(action.Target, 0, action.Op == "=" && c.looksLikeCondition(spec.NewScalar(action.Value.Text, node.Pos)))
			}
		}
	}
	for _, key := range []string{"do", "begin", "done"} {
		for _, text := range node.Get(key).List() {
			scan(parseOnce(c, &c.actionLists, text, expr.ParseActions))
		}
	}
	for _, l := range c.parseEquations(node.Get("equations")) {
		left, order := splitPrimes(l.Left)
		for primes := range max(order, 1) {
			c.noteAssigned(left, primes, false)
		}
	}
}

func (c *compiler) noteAssigned(target *expr.Expr, primes int, condition bool) {
	if len(target.Path) == 2 && target.Path[0].Name == "token" {
		a, isNew := c.attribute(target.Path[1].Name + strings.Repeat("'", primes))
		a.condition = condition && (isNew || a.condition)
	}
}

// watchToken compiles a condition and equations that are followed for each token. Either may be nil.
func (c *compiler) watchToken(at *site, condition, equations *spec.Node) func(*Run) discrete.Watch {
	f := c.newFollower(at, equations, condition)
	return func(r *Run) discrete.Watch { return f.in(r, c.network.getAttribute, c.network.setAttribute) }
}

// getAttribute and setAttribute reach an attribute of any token by the number that its host has.
func (net *network) getAttribute(t *discrete.Token, number int) float64 {
	if slot := net.numbered[number-1].slot; slot != nil {
		return *slot(t)
	}
	return float64(t.ID)
}

func (net *network) setAttribute(t *discrete.Token, number int, value float64) {
	*net.numbered[number-1].slot(t) = value
}
