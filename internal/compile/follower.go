package compile

import (
	"maps"
	"slices"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/spec"
)

// A follower is the equations and the condition that a node has for each of its tokens. A token's
// attributes become cells of which each token has its own. They form one small island, which reads the
// rest of the model from the dense output, so that tokens come and go without restarting anything.
type follower struct {
	at         *site
	attributes map[int]cell
	defined    map[int]*lazy
	moved      map[int]*ir.Node // direct derivatives
	results    map[int]*code    // of the attributes that the equations change
	until      *watched

	cells []cell
	plan  plan
}

// newFollower compiles a node's equations and the condition that it waits for. Either may be nil; if
// both are, so is the result. Call it from later.
func (c *compiler) newFollower(at *site, equations, until *spec.Node) *follower {
	if equations == nil && until == nil {
		return nil
	}
	local := *at.continuous("an equation")
	local.token, local.scope = true, at.scope.annex()
	f := &follower{
		at: &local, attributes: map[int]cell{}, defined: map[int]*lazy{}, moved: map[int]*ir.Node{}, results: map[int]*code{},
	}
	var rates []func()
	for _, l := range c.parseEquations(equations) {
		rates = append(rates, c.declareTokenEquation(f, l))
	}
	for _, lower := range rates {
		lower()
	}
	for _, attribute := range slices.Sorted(maps.Keys(f.defined)) {
		f.results[attribute] = c.code(c.force(f.defined[attribute]).node)
	}
	if until != nil {
		condition := c.ownAttributes(f, c.condition(local.continuous("a watched condition"), until))
		f.until = &watched{direct: condition, owner: at.path()}
	}
	c.followers = append(c.followers, f)
	c.finish(func() { c.freezeFollower(f, until) })
	return f
}

// declareTokenEquation returns the function that lowers its right side, once all left sides are known.
func (c *compiler) declareTokenEquation(f *follower, l line) func() {
	at := f.at.in(l.text)
	left, order := splitPrimes(l.Left)
	right := func() term { return c.lower(at, l.Right) }
	isAttribute := len(left.Path) == 2 && left.Path[0].Name == "token" && left.Path[1].Index == nil
	switch {
	case !isAttribute && order == 0 && len(left.Path) == 1 && left.Path[0].Index == nil && at.scope.declaredVariable(left.Text) == nil:
		c.define(c.declareName(at.scope, left.Text, l.pos(), "a definition"), right)
		return func() {}
	case !isAttribute:
		c.errorf(l.pos(), "the equations of a node are for a token's attributes, as in token.x' = ...; one for %s belongs under equations", left.Text)
		return func() {}
	}
	chain := c.claimAttributes(f, at, l, left, order)
	if chain == nil {
		return func() {}
	}
	if order == 0 {
		f.defined[chain[0]] = &lazy{name: left.Text, pos: l.pos(), compute: func() term {
			return term{node: c.ownAttributes(f, right().node)}
		}}
		return func() {}
	}
	for i, attribute := range chain {
		x := c.attributeCell(f, attribute)
		c.cells[x].continuous, c.cells[x].name = true, at.name+": "+left.Text
		f.results[attribute], f.moved[attribute] = c.code(c.read(x)), c.graph.Const(0)
		if i > 0 {
			f.moved[chain[i-1]] = c.read(x)
		}
	}
	return func() { f.moved[chain[len(chain)-1]] = c.ownAttributes(f, right().node) }
}

// claimAttributes gives the numbers of the attribute on the left and of its derivatives below the order, or nil.
func (c *compiler) claimAttributes(f *follower, at *site, l line, left *expr.Expr, order int) []int {
	var chain []int
	name := *left
	name.Path = slices.Clone(left.Path)
	for range max(order, 1) {
		sym := c.resolve(at, &name)
		if sym == nil {
			return nil
		}
		if sym.assign == nil {
			c.errorf(l.pos(), "%s cannot be changed", left.Text)
			return nil
		}
		sym.assign(at, c.graph.Const(0)) // so that it counts as given a value
		attribute := c.hosts[sym.value(at).node.Index].attribute
		if f.defined[attribute] != nil || f.moved[attribute] != nil {
			c.errorf(l.pos(), "%s has two equations here", left.Text)
			return nil
		}
		chain = append(chain, attribute)
		name.Path[1].Name += "'"
	}
	return chain
}

func (c *compiler) attributeCell(f *follower, attribute int) cell {
	if f.attributes[attribute] == 0 {
		x := c.newCell(f.at.scope, f.at.name)
		f.attributes[attribute], c.cells[x].follower = x, f
		f.cells = append(f.cells, x)
	}
	return f.attributes[attribute]
}

// ownAttributes makes a node read the follower's cells in place of the current token.
func (c *compiler) ownAttributes(f *follower, root *ir.Node) *ir.Node {
	return c.substitute(root, func(n *ir.Node) *ir.Node {
		if n.Op != ir.Call || n.Index < 0 || c.hosts[n.Index].attribute == 0 {
			return nil
		}
		attribute := c.hosts[n.Index].attribute
		if definition := f.defined[attribute]; definition != nil {
			return c.force(definition).node
		}
		return c.read(c.attributeCell(f, attribute))
	})
}

func (c *compiler) freezeFollower(f *follower, until *spec.Node) {
	c.following = f
	gate := c.isActive(f.at.scope)
	for _, attribute := range slices.Sorted(maps.Keys(f.moved)) {
		m := motion{c.freeze(f.moved[attribute], gate), c.graph.Const(1)}
		f.plan.moved = append(f.plan.moved, movedCell{f.attributes[attribute], m})
	}
	if f.until != nil {
		frozen := c.freeze(f.until.direct, gate)
		if c.traitsOf(frozen).continuous() {
			c.refuseGliding(f.at, until.Pos, frozen)
		}
		c.settleWatched(f.until, frozen)
	}
	c.following = nil
}

// planFollower makes the island and clocks of one token. The model's own islands must be planned.
func (c *compiler) planFollower(f *follower) {
	is := &islandPlan{states: f.plan.moved}
	isShared := func(x cell) bool { return c.cells[x].follower == nil }
	for i := range is.states {
		is.states[i].rate = c.fromLeaders(is, is.states[i].rate, isShared)
	}
	for _, sw := range c.switches {
		switch {
		case c.cells[sw.value].follower != f:
		case sw.isClock:
			sw.clock, f.plan.clocks = len(f.plan.clocks), append(f.plan.clocks, sw)
		default:
			sw.guard, c.cells[sw.value].island = c.fromLeaders(is, sw.guard, isShared), 1
			is.switches = append(is.switches, sw)
		}
	}
	if len(is.states)+len(is.switches) > 0 {
		c.compileIsland(is)
		f.plan.islands = []*islandPlan{is}
	}
}
