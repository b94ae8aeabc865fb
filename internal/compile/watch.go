package compile

import (
	"cmp"
	"math"
	"slices"

	"example.org/simpack/internal/hybrid"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/sim"
)

// A watched is an expression whose changes a component follows. They all come at events.
type watched struct {
	direct *ir.Node
	owner  string    // for messages about its switches
	rank   *sim.Rank // of its crossings; nil is the usual

	frozen   *code
	reads    []cell
	switches []*switchPlan // that it depends on, through clocks too
}

// watchCondition compiles a condition to be watched while its scope is active. It gives nil for nil.
func (c *compiler) watchCondition(at *site, text *spec.Node) *watched {
	if text == nil {
		return nil
	}
	return c.watchNode(at, text.Pos, c.condition(at.continuous("a watched condition"), text))
}

// watch is watchCondition for a number, such as a capacity. It may jump, but not glide.
func (c *compiler) watch(at *site, text *spec.Node) *watched {
	if text == nil {
		return nil
	}
	return c.watchNode(at, text.Pos, c.number(at.continuous("a value that is watched"), text))
}

func (c *compiler) watchNode(at *site, pos source.Pos, direct *ir.Node) *watched {
	w := &watched{direct: direct, owner: at.path()}
	c.finish(func() {
		frozen := c.freeze(direct, c.isActive(at.scope))
		if c.traitsOf(frozen).continuous() {
			c.refuseGliding(at, pos, frozen)
		}
		c.settleWatched(w, frozen)
	})
	return w
}

func (c *compiler) refuseGliding(at *site, pos source.Pos, frozen *ir.Node) {
	equality := find(frozen, func(n *ir.Node) bool {
		return (n.Op == ir.Equal || n.Op == ir.NotEqual) && c.traitsOf(n).continuous()
	})
	if o, ok := c.origins[equality]; ok {
		c.errorf(o.text.PosAt(o.expr.Offset), "%s is watched, but a continuous quantity passes through a value too briefly to be seen; use >= or <=",
			source.Excerpt(o.expr.Text))
		return
	}
	c.errorf(pos, "%s changes continuously, but can change only in steps; use floor, round, a comparison or a table with steps", at.name)
}

func (c *compiler) settleWatched(w *watched, frozen *ir.Node) {
	w.frozen, w.reads = c.code(frozen), cellsOf(frozen)
	w.switches = c.switchesBehind(w.reads)
	for _, sw := range w.switches {
		sw.addOwner(w.owner)
		if rank := cmp.Or(w.rank, new(sim.RankUsual)); sw.rank == nil || *rank < *sw.rank {
			sw.rank = rank
		}
	}
}

// cellsOf lists the cells that the roots read, but for time.
func cellsOf(roots ...*ir.Node) []cell {
	var cells []cell
	walk(roots, func(n *ir.Node) {
		if n.Op == ir.Input && cell(n.Index) != timeCell {
			cells = append(cells, cell(n.Index))
		}
	})
	return cells
}

// switchesBehind lists the switches that set some cells, and those that the clocks among them read.
func (c *compiler) switchesBehind(cells []cell) []*switchPlan {
	var found []*switchPlan
	var seen map[*switchPlan]bool
	for cells = slices.Clip(cells); len(cells) > 0; cells = cells[1:] {
		sw := c.cells[cells[0]].setBy
		if sw == nil || seen[sw] {
			continue
		}
		if seen == nil {
			seen = map[*switchPlan]bool{}
		}
		if seen[sw], found = true, append(found, sw); sw.isClock {
			if sw.reads == nil {
				sw.reads = slices.DeleteFunc(append(cellsOf(sw.guard, sw.gate), sw.value), func(x cell) bool { return c.cells[x].setBy == nil })
			}
			cells = append(cells, sw.reads...)
		}
	}
	return found
}

// in returns the formula for a run; for nil, the zero Formula.
func (w *watched) in(r *Run) sim.Formula {
	if w == nil {
		return sim.Formula{}
	}
	return w.bind(&r.layer)
}

func (w *watched) bind(l *layer) sim.Formula {
	f := sim.Formula{Eval: l.bind(w.frozen), Reads: l.vars(w.reads)}
	if len(w.switches) > 0 {
		sources := make([]hybrid.Source, len(w.switches))
		for i, sw := range w.switches {
			sources[i] = l.source(sw)
		}
		f.Eval = l.run.space.Fresh(f.Eval, sources)
	}
	return f
}

// latch gives a cell that follows a node which says nothing of when it changes.
func (c *compiler) latch(volatile *ir.Node) cell {
	if x, ok := c.latches[volatile]; ok {
		return x
	}
	value := c.code(volatile)
	x := c.mirror("a statistic", func(r *Run) sim.Formula { return sim.Formula{Eval: value.in(r)} })
	if c.latches == nil {
		c.latches = map[*ir.Node]cell{}
	}
	c.latches[volatile] = x
	return x
}

// mirror gives a cell that follows a formula for the whole run.
func (c *compiler) mirror(name string, formula func(*Run) sim.Formula) cell {
	x := c.newCell(c.root, name)
	c.root.add(func(r *Run, in *sim.Scope) {
		f, v := formula(r), r.cells[x]
		w := in.Watch(name, sim.Prepare, f, func() { v.Set(f.Eval()) })
		w.Rank = math.MinInt16
		w.Start()
		w.Wake()
	})
	return x
}
