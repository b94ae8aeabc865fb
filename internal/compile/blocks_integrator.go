package compile

import (
	"math"

	"example.org/simpack/internal/ir"
	"example.org/simpack/pkg/sim"
)

func (b *block) integrator() {
	v := b.newVariable(b.symbol)
	if !b.node.Has("low") && !b.node.Has("high") {
		b.moves(v, b.in)
		b.later(func() { b.initializeTo(v, b.initialValue(b.node.Get("initial"))) })
		return
	}
	b.moves(v, func() *ir.Node { return b.limitedRate(v) })
}

// limitedRate stops an integrator at a limit for as long as its input pushes against it.
func (b *block) limitedRate(v *variable) *ir.Node {
	g, x, zero := b.graph, b.read(v.cell), b.graph.Const(0)
	low, high := b.bounds()
	b.initializeTo(v, b.clamp(b.initialValue(b.node.Get("initial")), low, high))
	rate, target := b.in(), b.clamp(x, low, high)
	var edges []*watched
	// Each comparison is watched only while those before it hold. So an input that hovers about 0 far
	// from the limit makes no events, and nor does the solver's error in leaving the limit slowly.
	limit := func(key string, bound *ir.Node, outward float64) {
		within := func(inner, outer *ir.Node) (_, _ *ir.Node) {
			if outward < 0 {
				return outer, inner
			}
			return inner, outer
		}
		margin := g.Apply(ir.Mul, g.Const(outward*1e-6), g.Apply(ir.Min, g.Apply(ir.Add, g.Apply(ir.Abs, bound), g.Const(1)), g.Const(math.MaxFloat64)))
		speed := b.speedOf(bound, func(call *ir.Node) { edges = append(edges, b.watchNode(b.at.key(key), b.node.KeyPos(key), call)) })
		held := g.Apply(ir.And, b.atMost(within(g.Apply(ir.Sub, bound, margin), x)), b.less(within(speed, b.in())))
		if speed == zero {
			held = g.Apply(ir.And, held, b.atMost(within(bound, x)))
			edges = append(edges, b.watchNode(b.at.key(key), b.node.KeyPos(key), bound))
		} else {
			// It keeps pace with a moving limit only within the solver's error, so being near must do.
			target = g.Apply(ir.If, held, bound, target)
			edges = append(edges, b.watchNode(b.at, b.symbol.pos, b.less(within(g.Apply(ir.Add, bound, margin), x))))
		}
		rate, edges = g.Apply(ir.If, held, speed, rate), append(edges, b.watchNode(b.at, b.symbol.pos, held))
	}
	if !low.Is(math.Inf(-1)) {
		limit("low", low, -1)
	}
	if !high.Is(math.Inf(1)) {
		limit("high", high, 1)
	}
	b.keepWithin(v, b.code(target), edges)
	return rate
}

// keepWithin puts a variable back on a limit that a crossing, an action or the limit itself has taken it past.
func (b *block) keepWithin(v *variable, clamped *code, edges []*watched) {
	b.react(sim.Prepare, func(r *Run) (sim.Formula, func()) {
		reads := []*sim.Var{r.cells[v.cell]}
		for _, edge := range edges {
			reads = append(reads, r.vars(edge.reads)...)
		}
		value, set := clamped.in(r), r.setter(v.cell)
		return sim.Formula{Reads: reads}, func() { set(value()) }
	})
}

// speedOf gives the rate at which a value changes between events. The calls in it whose rate is not
// known are taken to hold still, and passed to unknown.
func (c *compiler) speedOf(value *ir.Node, unknown func(call *ir.Node)) *ir.Node {
	g, cells := c.graph, len(c.cells)
	if find(value, func(n *ir.Node) bool { return n == c.time() || n.Op == ir.Input && c.cells[n.Index].continuous }) == nil {
		return g.Const(0)
	}
	var calls []*ir.Node // each is an input beyond the cells, for Gradients would difference it
	plain := c.substitute(value, func(n *ir.Node) *ir.Node {
		if n.Op != ir.Call {
			return nil
		}
		calls = append(calls, n)
		return g.Input(cells + len(calls) - 1)
	})
	speed := g.Const(0)
	for _, partial := range g.Gradients([]*ir.Node{plain}, cells+len(calls), math.MaxInt)[0] {
		rate := g.Const(0)
		switch x := partial.Variable; {
		case x >= cells:
			rate = c.speedOfCall(calls[x-cells], unknown)
		case cell(x) == timeCell:
			rate = g.Const(1)
		case c.cells[x].continuous && c.cells[x].variable != nil:
			rate = c.derivative(c.cells[x].variable).rate
		}
		if rate.Is(0) {
			continue
		}
		slope := c.substitute(partial.Slope, func(n *ir.Node) *ir.Node {
			if n.Op != ir.Input || n.Index < cells {
				return nil
			}
			return calls[n.Index-cells]
		})
		speed = g.Apply(ir.Add, speed, g.Apply(ir.Mul, slope, rate))
	}
	return speed
}

func (c *compiler) speedOfCall(call *ir.Node, unknown func(call *ir.Node)) *ir.Node {
	if call.Index >= 0 { // not the stand-in for a fault
		if t := c.hosts[call.Index].table; t != nil && !t.Step() {
			if speed := c.speedOf(call.Args[0], unknown); !speed.Is(0) {
				return c.graph.Apply(ir.Mul, c.tableSlope(t, call.Args[0]), speed)
			}
		}
	}
	unknown(call)
	return c.graph.Const(0)
}
