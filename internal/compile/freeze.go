package compile

import (
	"math"
	"slices"
	"strings"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/hybrid"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/internal/table"
	"example.org/simpack/pkg/sim"
)

// freezer holds the state of making frozen forms.
type freezer struct {
	traits   []traits // by node ID
	origins  map[*ir.Node]origin
	frozen   map[gated]*ir.Node
	gates    map[*ir.Node]int // under how many a node has been frozen
	switches []*switchPlan    // each after those that it reads
	latches  map[*ir.Node]cell
	forgiven map[*ir.Node]*ir.Node // the arguments of forgiving roots, and what each was
	compared map[[2]*ir.Node]bool  // the two sides of each comparison, once asked for
}

// A gated is a node with the condition under which its value matters.
type gated struct{ node, gate *ir.Node }

// An origin is where a node that may become a switch was first written.
type origin struct {
	scope *scope
	text  *spec.Node
	expr  *expr.Expr
}

type switchPlan struct {
	kind            hybrid.Kind
	guard, gate     *ir.Node // frozen
	value, x, slope cell
	table           *table.Table
	origin          origin
	owners          []string
	rank            *sim.Rank // the earliest of those who watch it; nil if none does
	reads           []cell    // the cells of other switches that a clock reads, once known
	isClock         bool
	clock           int // its place among the clocks

	guardCode, gateCode *code
}

func (c *compiler) noteOrigin(n *ir.Node, at *site, e *expr.Expr) {
	if _, noted := c.origins[n]; n.Op != ir.Const && !noted {
		if c.origins == nil {
			c.origins = map[*ir.Node]origin{}
		}
		c.origins[n] = origin{at.scope, at.text, e}
	}
}

func (c *compiler) keepOrigin(from, to *ir.Node) {
	if o, ok := c.origins[from]; ok && from != to {
		c.noteOrigin(to, &site{scope: o.scope, text: o.text}, o.expr)
	}
}

func (sw *switchPlan) String() string {
	text := "a condition"
	if sw.origin.expr != nil {
		text = source.Excerpt(sw.origin.expr.Text)
	}
	switch {
	case len(sw.owners) > 0:
		return text + " (in " + strings.Join(sw.owners, ", ") + ")"
	case sw.origin.scope != nil:
		return text + inScope(sw.origin.scope)
	}
	return text
}

func (sw *switchPlan) addOwner(name string) {
	const most = 3
	if len(sw.owners) < most && name != "" && !slices.Contains(sw.owners, name) {
		sw.owners = append(sw.owners, name)
	}
}

// freeze gives the frozen form of a pure node. Its switches are watched only while the gate, itself frozen, holds.
func (c *compiler) freeze(n, gate *ir.Node) *ir.Node {
	if c.traitsOf(n)&needsFreezing == 0 {
		return n
	}
	// A term that is shared widely gets one set of switches, always watched, so that the work stays linear.
	const mostGates = 8
	if c.wide[n] || c.frozen[gated{n, gate}] == nil && c.gates[n] >= mostGates {
		gate = c.graph.Const(1)
	}
	if made := c.frozen[gated{n, gate}]; made != nil {
		return made
	}
	if c.frozen == nil {
		c.frozen, c.gates = map[gated]*ir.Node{}, map[*ir.Node]int{}
	}
	c.gates[n]++
	if tame := c.tameRoot(n); tame != n {
		c.frozen[gated{n, gate}] = c.freeze(tame, gate)
		return c.frozen[gated{n, gate}]
	}
	args := make([]*ir.Node, len(n.Args))
	for i, arg := range n.Args {
		args[i] = c.freeze(arg, c.gateOfArm(n, i, args[0], gate))
	}
	made := c.withArgs(n, args)
	if c.keepOrigin(n, made); made.Op == n.Op {
		made = c.freezeOperation(made, gate)
	}
	if c.wide[n] && c.traitsOf(made)&(readsTime|readsState|readsToken) == 0 {
		// Every copy may watch a sum over all of them, which is then added up once for each change.
		sw := c.newSwitch(hybrid.Same, n, made, gate)
		sw.isClock, made = true, c.read(sw.value)
	}
	c.frozen[gated{n, gate}] = made
	return made
}

// gateOfArm narrows the gate for an operand that matters only if the first, already frozen, is true or false.
func (c *compiler) gateOfArm(n *ir.Node, i int, first, gate *ir.Node) *ir.Node {
	switch {
	case i == 0, n.Op != ir.If && n.Op != ir.And && n.Op != ir.Or:
		return gate
	case c.traitsOf(n.Args[i])&needsFreezing == 0, c.traitsOf(first).continuous():
		return gate
	case i == 2 || n.Op == ir.Or:
		first = c.graph.Apply(ir.Not, first)
	}
	return c.graph.Apply(ir.And, gate, first)
}

// freezeOperation freezes the top of a node whose arguments are frozen.
func (c *compiler) freezeOperation(n, gate *ir.Node) *ir.Node {
	if n.Op == ir.Call {
		return c.freezeCall(n, gate)
	}
	if !c.traitsOf(n).continuous() {
		return n
	}
	g, a, b := c.graph, n.Args[0], n.Args[len(n.Args)-1]
	hold := func(kind hybrid.Kind, guard *ir.Node) *ir.Node {
		return c.read(c.newSwitch(kind, n, guard, gate).value)
	}
	switch n.Op {
	case ir.Less:
		return hold(hybrid.Negative, g.Apply(ir.Sub, a, b))
	case ir.LessEq:
		return hold(hybrid.NotPositive, g.Apply(ir.Sub, a, b))
	case ir.Equal, ir.NotEqual:
		if gap := g.Apply(ir.Sub, a, b); c.isClock(gap) {
			return g.Apply(n.Op, hold(hybrid.Sign, gap), g.Const(0))
		}
	case ir.Sign:
		return hold(hybrid.Sign, a)
	case ir.Floor:
		return hold(hybrid.Floor, a)
	case ir.Ceil:
		return hold(hybrid.Ceil, a)
	case ir.Round:
		return hold(hybrid.Round, a)
	case ir.Mod:
		return g.Apply(ir.Sub, a, g.Apply(ir.Mul, b, hold(hybrid.Floor, g.Apply(ir.Div, a, b))))
	case ir.Atan2:
		return c.freezeAngle(n, gate)
	}
	return n
}

// freezeAngle keeps atan2(y, x) smooth across its cut: left of the origin, it measures from the cut,
// and a switch says on which side of that it is.
func (c *compiler) freezeAngle(n, gate *ir.Node) *ir.Node {
	g, y, x := c.graph, n.Args[0], n.Args[1]
	radius := g.Apply(ir.Add, g.Apply(ir.Hypot, x, y), g.Const(1e-300))
	// A path along an axis would chatter on the rounding of sin(pi), if the switches had no slack.
	negative := func(v, gate *ir.Node) *ir.Node {
		if !c.traitsOf(v).continuous() {
			return g.Apply(ir.Less, v, g.Const(0))
		}
		return c.read(c.newSwitch(hybrid.Side, n, g.Apply(ir.Div, v, radius), gate).value)
	}
	left := negative(x, gate)
	if left.Is(0) {
		return n
	}
	below := negative(y, g.Apply(ir.And, gate, left))
	turn := g.Apply(ir.If, left, g.Const(-1), g.Const(1))
	offset := g.Apply(ir.If, left, g.Apply(ir.If, below, g.Const(-math.Pi), g.Const(math.Pi)), g.Const(0))
	return g.Apply(ir.Add, g.Apply(ir.Atan2, g.Apply(ir.Mul, turn, y), g.Apply(ir.Mul, turn, x)), offset)
}

func (c *compiler) freezeCall(call, gate *ir.Node) *ir.Node {
	switch h := c.hosts[call.Index]; {
	case h.freeze != nil:
		return h.freeze(call, gate)
	case h.volatile:
		return c.read(c.latch(call))
	}
	return call
}

func (c *compiler) freezeTable(f *function, call, gate *ir.Node) *ir.Node {
	x, g := call.Args[0], c.graph
	if !c.traitsOf(x).continuous() {
		return call
	}
	sw := c.newPieceSwitch(f.table, call, gate)
	if f.table.Step() {
		return c.read(sw.value)
	}
	return g.Apply(ir.Add, c.read(sw.value), g.Apply(ir.Mul, c.read(sw.slope), g.Apply(ir.Sub, x, c.read(sw.x))))
}

func (c *compiler) newPieceSwitch(t *table.Table, call, gate *ir.Node) *switchPlan {
	sw := c.newSwitch(hybrid.Piece, call, call.Args[0], gate)
	sw.table, sw.x, sw.slope = t, c.switchCell(sw), c.switchCell(sw)
	return sw
}

func (c *compiler) newSwitch(kind hybrid.Kind, from, guard, gate *ir.Node) *switchPlan {
	sw := &switchPlan{kind: kind, guard: guard, gate: gate, origin: c.origins[from], isClock: c.isClock(guard)}
	sw.value = c.switchCell(sw)
	c.switches = append(c.switches, sw)
	return sw
}

func (c *compiler) switchCell(sw *switchPlan) cell {
	x := c.newCell(c.root, "a switch")
	c.cells[x].setBy = sw
	if (c.traitsOf(sw.guard)|c.traitsOf(sw.gate))&readsToken != 0 {
		c.cells[x].follower, c.following.cells = c.following, append(c.following.cells, x)
	}
	return x
}
