package compile

import (
	"slices"

	"example.org/simpack/internal/ir"
)

// A partition joins the cells that must be integrated together.
//
// Cells may be set apart as leading. Others read those from the dense output and are not joined to
// them, so that many copies can feel one outdoor temperature and still restart one at a time.
type partition struct {
	*compiler
	parent  []cell
	leading []bool
	anchors []anchor // by node ID
}

// An anchor is one of the leading cells that a node reads, and one of the others; timeCell for none.
type anchor struct{ leading, other cell }

// A reader is something that an island evaluates, with the cell that stands for it.
type reader struct {
	cell  cell
	node  **ir.Node // frozen
	moves bool      // it is the cell's derivative or past, and not just an onlooker
}

// fewestFollowers is how many islands it takes to repay reading through the dense output.
const fewestFollowers = 16

func (c *compiler) partition(readers []reader) *partition {
	if !c.solver.Method.Fixed() { // a fixed method promises its own stages
		if p := c.partitionWithLeaders(readers); p != nil {
			return p
		}
	}
	p := c.newPartition(make([]bool, len(c.cells)))
	p.joinAll(readers)
	return p
}

// partitionWithLeaders lets the cells lead that are outside all copies and read nothing inside one.
// It gives nil unless that pays.
func (c *compiler) partitionWithLeaders(readers []reader) *partition {
	leading, inCopies := make([]bool, len(c.cells)), 0
	for _, r := range readers {
		if leading[r.cell] = r.moves && c.cells[r.cell].scope.index == 0; r.moves && !leading[r.cell] {
			inCopies++
		}
	}
	const mostPasses = 10
	for range mostPasses {
		if inCopies < fewestFollowers || !slices.Contains(leading, true) {
			return nil
		}
		p := c.newPartition(leading)
		if !p.joinAll(readers) {
			continue
		}
		followers := map[cell]bool{}
		for _, r := range readers {
			if p.follows(r) {
				followers[p.root(r.cell)] = true
			}
		}
		if len(followers) < fewestFollowers {
			return nil
		}
		return p
	}
	return nil
}

func (c *compiler) newPartition(leading []bool) *partition {
	p := &partition{compiler: c, parent: make([]cell, len(c.cells)), leading: leading, anchors: make([]anchor, c.graph.Len())}
	for x := range p.parent {
		p.parent[x] = cell(x)
	}
	return p
}

// joinAll reports whether the leading cells read only each other. If not, it demotes those that do not.
func (p *partition) joinAll(readers []reader) (sound bool) {
	sound = true
	for _, r := range readers {
		switch a := p.anchor(*r.node); {
		case p.leading[r.cell] && a.other != timeCell:
			p.leading[r.cell], sound = false, false
		case p.leading[r.cell], !r.moves && a.other == timeCell:
			p.join(r.cell, a.leading)
		default:
			p.join(r.cell, a.other)
		}
	}
	return sound
}

// follows reports whether a reader reads a leading cell of another island.
func (p *partition) follows(r reader) bool {
	leader := p.anchor(*r.node).leading
	return leader != timeCell && p.root(leader) != p.root(r.cell)
}

func (p *partition) root(x cell) cell {
	for p.parent[x] != x {
		p.parent[x] = p.parent[p.parent[x]]
		x = p.parent[x]
	}
	return x
}

// join takes timeCell for no cell.
func (p *partition) join(a, b cell) cell {
	if a == timeCell || b == timeCell {
		return max(a, b)
	}
	a, b = p.root(a), p.root(b)
	p.parent[max(a, b)] = min(a, b)
	return a
}

// anchor joins the continuous cells that a frozen node reads: those that lead, and the others.
func (p *partition) anchor(n *ir.Node) anchor {
	if p.traitsOf(n)&readsState == 0 {
		return anchor{}
	}
	for n.ID >= len(p.anchors) {
		p.anchors = append(p.anchors, anchor{})
	}
	a := p.anchors[n.ID]
	if a != (anchor{}) {
		return a
	}
	if x := p.stateReadBy(n); p.leading[x] {
		a.leading = x
	} else {
		a.other = x
	}
	for _, arg := range n.Args {
		inner := p.anchor(arg)
		a = anchor{p.join(a.leading, inner.leading), p.join(a.other, inner.other)}
	}
	p.anchors[n.ID] = a
	return a
}

// stateReadBy gives the continuous cell that a node reads by itself, or timeCell.
func (c *compiler) stateReadBy(n *ir.Node) cell {
	if d := c.delayOf(n); d != nil {
		return d.cell
	}
	if n.Op == ir.Input && c.cells[n.Index].continuous {
		return cell(n.Index)
	}
	return timeCell
}

// fromLeaders makes a frozen node of an island read the states that lead it as functions of time.
func (c *compiler) fromLeaders(is *islandPlan, root *ir.Node, leads func(cell) bool) *ir.Node {
	return c.substitute(root, func(n *ir.Node) *ir.Node {
		x := c.stateReadBy(n)
		if x == timeCell || !leads(x) {
			return nil
		}
		if !slices.ContainsFunc(is.leaders, func(other cell) bool { return c.cells[other].island == c.cells[x].island }) {
			is.leaders = append(is.leaders, x)
		}
		if n.Op != ir.Input {
			return nil // the past can be read as it is
		}
		if c.cells[x].dense == nil {
			c.cells[x].dense = c.graph.Call(c.newHost(&host{bind: func(r *Run) func([]float64) float64 {
				leader, state := r.islandOf(x), c.cells[x].state
				return func(args []float64) float64 { return leader.StateAt(state, args[0]) }
			}}), false, c.time())
		}
		return c.cells[x].dense
	})
}
