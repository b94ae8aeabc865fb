package compile

import (
	"context"
	"math"
	"slices"

	"example.org/simpack/internal/analyze/reach"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
)

// endings gathers what tells whether a run can end.
type endings struct {
	stop       *watched
	readsClock bool // some expression names t or k
	canStop    bool
	endlessPos source.Pos
	endlessOne string
	machines   [][]*state // the states of each, outer machines first
}

// endless notes something that never comes to rest while its scope is active.
func (c *compiler) endless(sc *scope, pos source.Pos, what string) {
	if sc.host.restless = true; sc.always() && c.endlessOne == "" {
		c.endlessPos, c.endlessOne = pos, what
	}
}

func (c *compiler) checkEnds() {
	if !math.IsInf(c.program.Settings.Until, 1) || c.canStop || c.options.Exact {
		return
	}
	for _, states := range slices.Backward(c.machines) {
		if len(states) > 0 && !slices.ContainsFunc(states, func(st *state) bool { return !st.scope.restless }) {
			c.endless(states[0].symbol.scope, states[0].symbol.pos, "this machine")
		}
	}
	if c.checkNetsEnd(); c.endlessOne != "" {
		c.errorf(c.endlessPos, "the run would never end, since %s goes on for ever; add run: {until: ...}, or a stop condition", c.endlessOne)
	}
}

// checkNetsEnd notes a net that is on its own and plainly never goes dead.
func (c *compiler) checkNetsEnd() {
	const mostMarkings = 2000
	timed, plain, size := false, true, 0
	for _, n := range c.nets {
		for _, t := range n.transitions {
			if t.isTap() {
				c.endless(n.scope, t.symbol.pos, "the transition "+t.symbol.path())
			}
			timed, plain, size = timed || t.duration != nil, plain && t.isPlain(), size+1
		}
	}
	// With durations, tokens are away for a time, which only what tests for their absence can tell.
	if size == 0 || size > mostMarkings || len(c.chains) > 0 || c.network != nil || timed && !plain {
		return
	}
	s := c.newSolver()
	if s.checkSections(c.root); s.refusals.Len() > 0 {
		return
	}
	if s.poseNet(timed); s.refusals.Len() > 0 {
		return
	}
	g, err := reach.Explore(context.Background(), s.problem.Net, min(mostMarkings, 1e6/size))
	if err != nil || !timed && !slices.Contains(g.Instant, false) {
		return
	}
	for state := range g.Moves.Len() {
		if next, _ := g.Moves.Row(state); len(next) == 0 {
			return
		}
	}
	c.endless(c.root, c.nets[0].pos, "this net")
}

// isPlain reports whether more tokens can only enable the transition, and it always ends what it starts.
func (t *petriTransition) isPlain() bool {
	sure := func(n *ir.Node) bool { return n == nil || n.Op == ir.Const && n.Value > 0 }
	for _, arc := range slices.Concat(t.in, t.out) {
		if !sure(arc.count()) {
			return false
		}
	}
	return t.inhibit == nil && t.guard == nil && sure(t.servers.node()) && sure(t.weight.node()) &&
		(t.rate == nil || sure(t.rate.rate.direct)) && (t.duration == nil || !t.duration.node.Is(math.Inf(1)))
}

// isTap reports whether the transition fires for ever, whatever else happens.
func (t *petriTransition) isTap() bool {
	return t.in == nil && t.isPlain() && (t.rate != nil || t.duration != nil)
}
