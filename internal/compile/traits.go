package compile

import "example.org/simpack/internal/ir"

// traits says what a node depends on. They can be asked for only when all is lowered.
type traits uint8

const (
	known         traits = 1 << iota
	readsTime            // itself, not through a state
	readsState           // a cell that an equation moves, or the past of one
	curved               // it is no straight line in time
	needsFreezing        // its frozen form differs
	glides               // its frozen form can change between events
	readsToken
	mayKink // it has a corner, or a curve that could be a pulse
)

func (t traits) continuous() bool { return t&(readsTime|readsState) != 0 }

// glides reports whether a direct form can change between events.
func (c *compiler) glides(n *ir.Node) bool { return c.traitsOf(n)&glides != 0 }

// isClock reports whether a frozen form is a straight line in time.
func (c *compiler) isClock(n *ir.Node) bool {
	return c.traitsOf(n)&(readsTime|readsState|curved) == readsTime
}

func (c *compiler) traitsOf(n *ir.Node) traits {
	if n.ID >= len(c.traits) {
		c.traits = append(c.traits, make([]traits, c.graph.Len()-len(c.traits))...)
	}
	if c.traits[n.ID] == 0 {
		found := c.findTraits(n) | known
		if c.wide[n] || c.forgiven[n] != nil {
			found |= needsFreezing
		}
		c.traits[n.ID] = found
	}
	return c.traits[n.ID]
}

func (c *compiler) findTraits(n *ir.Node) traits {
	var all traits
	timed := 0
	for _, arg := range n.Args {
		t := c.traitsOf(arg)
		if all |= t; t.continuous() {
			timed++
		}
	}
	switch n.Op {
	case ir.Input:
		return c.cellTraits(cell(n.Index))
	case ir.Call:
		return c.callTraits(c.hosts[n.Index], all)
	case ir.Add, ir.Sub, ir.Neg:
		return all
	case ir.Mul:
		if timed < 2 {
			return all
		}
	case ir.Div:
		if !c.traitsOf(n.Args[1]).continuous() {
			return all
		}
	case ir.If:
		if !c.traitsOf(n.Args[0]).continuous() {
			return all
		}
	}
	if timed == 0 {
		return all
	}
	switch n.Op {
	case ir.Less, ir.LessEq, ir.Sign, ir.Floor, ir.Ceil, ir.Round:
		all = all&^glides | needsFreezing
	case ir.Mod, ir.Equal, ir.NotEqual, ir.Atan2:
		all |= needsFreezing
	}
	if n.Op == ir.Abs || n.Op == ir.Min || n.Op == ir.Max || n.Op == ir.Exp || n.Op == ir.Pow && n.Args[0].Op == ir.Const || all&readsState == 0 {
		all |= mayKink
	}
	return all | curved
}

func (c *compiler) cellTraits(x cell) (t traits) {
	if c.cells[x].follower != nil {
		t = readsToken
	}
	switch {
	case x == timeCell:
		return readsTime | glides
	case c.cells[x].continuous:
		return t | readsState | glides
	}
	return t
}

func (c *compiler) callTraits(h *host, args traits) traits {
	if args.continuous() && !h.affine {
		args |= curved
	}
	if h.freeze != nil || h.volatile {
		args |= needsFreezing
	}
	if h.attribute != 0 {
		args |= readsToken
	}
	switch {
	case h.stepwise, h.delay != nil && h.delay.stepwise:
		return args &^ glides
	case h.delay != nil:
		return args | readsState
	}
	return args
}
