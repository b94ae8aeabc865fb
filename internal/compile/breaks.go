package compile

import (
	"example.org/simpack/internal/ir"
)

// A brokenHistory is a delay's history with jumps, corners or pulses. It is written into the frozen form
// of the delay, so that they are found like any others.
type brokenHistory struct {
	origin, shift cell          // see hybrid.Past
	snapshots     map[cell]cell // of what it reads, at the start
}

// findBreaks gives nil for a history that is smooth.
func (c *compiler) findBreaks(d *delay) *brokenHistory {
	hasBreak := func(n *ir.Node) bool {
		t := c.traitsOf(n)
		isPulse := n.Op == ir.Exp && c.traitsOf(n.Args[0])&curved != 0
		return t&readsTime != 0 && (t&needsFreezing != 0 || isPulse || n.Op == ir.Abs || n.Op == ir.Min || n.Op == ir.Max)
	}
	changesLater := func(n *ir.Node) bool { return n.Op == ir.Call && (c.delayOf(n) != nil || c.hosts[n.Index].volatile) }
	if !d.timed || find(d.history.node, hasBreak) == nil || find(d.history.node, changesLater) != nil {
		return nil
	}
	h := &brokenHistory{origin: c.newCell(d.scope, d.name), shift: c.newCell(d.scope, d.name), snapshots: map[cell]cell{}}
	for _, x := range cellsOf(d.history.node) {
		h.snapshots[x] = c.newCell(d.scope, d.name)
	}
	return h
}

// freezeDelay gives the frozen form of a call whose argument, the earlier time, is frozen.
func (c *compiler) freezeDelay(d *delay, call, gate *ir.Node) *ir.Node {
	switch {
	case d.stepwise:
		return c.read(d.cell)
	case d.broken == nil:
		return call
	}
	g, h, earlier := c.graph, d.broken, call.Args[0]
	history := c.substitute(d.history.node, func(n *ir.Node) *ir.Node {
		switch {
		case n == c.time():
			return g.Apply(ir.Sub, earlier, c.read(h.shift))
		case n.Op == ir.Input:
			return c.read(h.snapshots[cell(n.Index)])
		}
		return nil
	})
	beforeStart := g.Apply(ir.And, c.isActive(d.scope), g.Apply(ir.Less, earlier, c.read(h.origin)))
	beforeStart = c.freeze(beforeStart, gate)
	return g.Apply(ir.If, beforeStart, c.freeze(history, g.Apply(ir.And, gate, beforeStart)), call)
}
