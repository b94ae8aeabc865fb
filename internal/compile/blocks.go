package compile

import (
	"math"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/sim"
)

// A block is one entry of a blocks section. It becomes definitions, variables and equations.
type block struct {
	*compiler
	symbol *symbol
	node   *spec.Node
	at     *site
	inputs []term // those lowered so far have a node
}

func (c *compiler) declareBlocks(sc *scope) {
	for _, entry := range sc.node.Get("blocks").Pairs() {
		if outer := sc.declaredVariable(entry.Key.Text); outer != nil && outer.symbol.scope != sc && sc.index <= 1 {
			c.warnf(entry.Key.Pos, "this block hides the var %s; to drive the var, give the block another name and write an equation", outer.symbol.path())
		}
		sym := c.declare(sc, entry.Key, "a block")
		b := &block{compiler: c, symbol: sym, node: entry.Value, at: sc.site(sym.name).continuous("a block")}
		sym.thing = b
		b.declareType(entry.Value.Get("type").Str())
		c.outputValue("block", sym)
		c.later(b.checkInputs)
	}
}

func (b *block) declareType(kind string) {
	switch kind {
	case "square":
		b.square()
	case "clock":
		b.clock()
	case "relay":
		b.relay()
	case "integrator":
		b.integrator()
	case "transfer":
		b.output(b.transfer)
	case "statespace":
		b.stateSpace()
	case "pid":
		b.output(b.pid)
	case "delay":
		b.delayLine()
	case "hold":
		b.hold()
	case "unit_delay":
		b.unitDelay()
	case "and", "or", "nand", "nor", "xor", "not":
		b.gate(kind)
	default:
		b.definition(b.symbol, func() term { return b.memoryless(kind) })
	}
}

// output defines the block's output as a number.
func (b *block) output(value func() *ir.Node) {
	b.definition(b.symbol, func() term { return term{node: value()} })
}

func (b *block) arity() int { return len(b.node.Get("in").List()) }

// input lowers an input when it is first needed. So an output that does not need it closes no cycle.
func (b *block) input(i int) term {
	if i >= b.arity() {
		return b.unknown()
	}
	if b.inputs == nil {
		b.inputs = make([]term, b.arity())
	}
	if b.inputs[i].node == nil {
		b.inputs[i] = b.term(b.at.key("in"), b.node.Get("in").List()[i])
	}
	return b.inputs[i]
}

func (b *block) in() *ir.Node { return b.input(0).node }

func (b *block) allInputs() []*ir.Node {
	nodes := make([]*ir.Node, max(b.arity(), 1))
	for i := range nodes {
		nodes[i] = b.input(i).node
	}
	return nodes
}

// checkInputs finds the faults in inputs that nothing needs.
func (b *block) checkInputs() { b.allInputs() }

// key lowers a key that may vary.
func (b *block) key(name string, fallback float64, in domain) *ir.Node {
	at, text := b.at.key(name), b.node.Get(name)
	n := b.numberOr(at, text, fallback)
	if text != nil && !b.checkConstant(at, text, n, in) {
		return b.unknown().node
	}
	return n
}

// initialValue lowers a value that is read once, at a fresh start.
func (b *block) initialValue(text *spec.Node) *ir.Node {
	at := &site{scope: b.at.scope, name: b.symbol.name + ".initial", initial: true}
	n := b.numberOr(at, text, 0)
	b.checkConstant(at, text, n, finite)
	return n
}

// hidden makes a variable that belongs to the block.
func (b *block) hidden(name string) *variable {
	return b.newVariable(memberOf(b.symbol, name, "a state of a block", nil))
}

// bounds lowers low and high, which are infinite if absent.
func (b *block) bounds() (low, high *ir.Node) {
	return b.ordered(b.key("low", math.Inf(-1), anyNumber), b.key("high", math.Inf(1), anyNumber))
}

func (b *block) ordered(low, high *ir.Node) (_, _ *ir.Node) {
	if low.Op == ir.Const && high.Op == ir.Const && low.Value > high.Value {
		b.errorf(b.symbol.pos, "%s has its low, %g, above its high, %g", b.symbol.name, low.Value, high.Value)
	}
	return low, high
}

func (b *block) clamp(x, low, high *ir.Node) *ir.Node {
	if !low.Is(math.Inf(-1)) {
		x = b.graph.Apply(ir.Max, x, low)
	}
	if !high.Is(math.Inf(1)) {
		x = b.graph.Apply(ir.Min, x, high)
	}
	return x
}

// noted names a node that may become a switch after the block, for messages.
func (b *block) noted(n *ir.Node) *ir.Node {
	b.noteOrigin(n, b.at.in(b.node.Get("type")), &expr.Expr{Text: "the " + b.node.Get("type").Str() + " " + b.symbol.name})
	return n
}

func (b *block) less(x, y *ir.Node) *ir.Node   { return b.noted(b.graph.Apply(ir.Less, x, y)) }
func (b *block) atMost(x, y *ir.Node) *ir.Node { return b.noted(b.graph.Apply(ir.LessEq, x, y)) }

// plus adds the key of a name, if there is one.
func (b *block) plus(x *ir.Node, name string) *ir.Node {
	if b.node.Get(name) == nil {
		return x
	}
	return b.graph.Apply(ir.Add, x, b.key(name, 0, finite))
}

func (b *block) memoryless(kind string) term {
	g := b.graph
	switch kind {
	case "constant":
		return b.term(b.at.key("value"), b.node.Get("value"))
	case "step":
		risen := b.atMost(b.key("at", 0, anyNumber), b.time())
		height := b.key("height", 1, finite)
		return term{node: b.plus(g.Apply(ir.Mul, height, risen), "offset"), condition: height.Is(1) && !b.node.Has("offset")}
	case "ramp":
		return term{node: b.ramp()}
	case "sine":
		return term{node: b.sine()}
	case "sum":
		return term{node: b.combine("sum", b.allInputs())}
	case "product":
		return term{node: b.fold(ir.Mul, b.allInputs())}
	case "divide":
		return term{node: g.Apply(ir.Div, b.in(), b.input(1).node)}
	case "gain":
		return term{node: g.Apply(ir.Mul, b.key("gain", 1, finite), b.in())}
	case "limit":
		low, high := b.bounds()
		return term{node: b.clamp(b.in(), low, high)}
	case "deadzone":
		low, high := b.zone(func(other *ir.Node) *ir.Node { return g.Apply(ir.Neg, other) })
		return term{node: g.Apply(ir.Sub, b.in(), b.clamp(b.in(), low, high))}
	}
	return term{node: b.lookupTable()}
}

func (b *block) fold(op ir.Op, nodes []*ir.Node) *ir.Node {
	if len(nodes) == 1 {
		return nodes[0]
	}
	return b.graph.Apply(op, nodes...)
}

func (b *block) ramp() *ir.Node {
	g, elapsed := b.graph, b.time()
	if b.node.Has("at") {
		at := b.key("at", 0, anyNumber)
		elapsed = g.Apply(ir.If, b.atMost(at, elapsed), g.Apply(ir.Sub, elapsed, at), g.Const(0))
	}
	return b.plus(g.Apply(ir.Mul, b.key("slope", 1, finite), elapsed), "offset")
}

func (b *block) sine() *ir.Node {
	g, frequency := b.graph, b.key("frequency", 1, finite)
	if b.node.Has("period") {
		frequency = g.Apply(ir.Div, g.Const(2*math.Pi), b.key("period", 1, positive))
	}
	angle := b.plus(g.Apply(ir.Mul, frequency, b.time()), "phase")
	return b.plus(g.Apply(ir.Mul, b.key("amplitude", 1, finite), g.Apply(ir.Sin, angle)), "offset")
}

// zone lowers low and high. One that is absent comes from the other, and if both are, they are 0.
func (b *block) zone(from func(other *ir.Node) *ir.Node) (low, high *ir.Node) {
	low, high = b.key("low", 0, anyNumber), b.key("high", 0, anyNumber)
	switch {
	case !b.node.Has("low"):
		low = from(high)
	case !b.node.Has("high"):
		high = from(low)
	}
	return b.ordered(low, high)
}

func (b *block) lookupTable() *ir.Node {
	if text := b.node.Get("table"); text != nil {
		if name := b.parse(text); name != nil {
			if f := b.findTable(b.at.in(text), name); f != nil {
				return b.noted(b.lookUp(f, b.in()))
			}
		}
	}
	return b.unknown().node
}

// react has each run call what bind returns, at the start and whenever a watched value may have changed.
func (b *block) react(phase sim.Phase, bind func(*Run) (sim.Formula, func())) {
	b.at.scope.add(func(r *Run, in *sim.Scope) {
		formula, changed := bind(r)
		in.Add(&reaction{watcher: in.Watch(b.symbol.name, phase, formula, changed)})
	})
}

type reaction struct {
	passive
	watcher *sim.Watcher
}

func (x *reaction) Start() {
	x.watcher.Start()
	x.watcher.Wake()
}

func (x *reaction) Stop() { x.watcher.Stop() }
