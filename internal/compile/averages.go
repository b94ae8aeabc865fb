package compile

import (
	"slices"

	"example.org/simpack/internal/ir"
)

// mostAverages bounds the cost of following a large model. Measures come first.
const mostAverages = 100

// Average is an output that settles as a run goes on, and so can be given an interval from one run.
type Average struct {
	Output int
	// Totals are what it divides by one another, as in balked/arrived. It settles only if they keep growing.
	Totals []*Probe
}

// CanStop reports whether a condition or an action may end a run.
func (p *Program) CanStop() bool { return p.compiler.canStop }

func (c *compiler) findAverages() {
	p := c.program
	if !p.Random || c.errs.Len() > 0 {
		return
	}
	growths := map[*ir.Node]growth{}
	for _, measures := range []bool{true, false} {
		for i, o := range p.Outputs {
			if measures != (o.Kind == "measure") || len(p.Averages) == mostAverages {
				continue
			}
			g := c.growthOf(o.Probe.node, growths)
			if !g.known || g.degree != 0 || !g.varies {
				continue
			}
			average := Average{Output: i}
			for _, total := range g.totals {
				average.Totals = append(average.Totals, &Probe{code: c.code(total)})
			}
			p.Averages = append(p.Averages, average)
		}
	}
}

// A growth says with what power of time a value grows, if all that is not a mean or a constant is a running total.
type growth struct {
	known  bool
	degree int
	varies bool // it reads more than constants and time
	totals []*ir.Node
}

func (c *compiler) growthOf(n *ir.Node, found map[*ir.Node]growth) growth {
	const mostTotals = 16
	switch {
	case n.Op == ir.Const:
		return growth{known: true}
	case n == c.time():
		return growth{known: true, degree: 1}
	case n.Op == ir.Call && n.Index >= 0 && c.hosts[n.Index].average:
		return growth{known: true, varies: true}
	case n.Op == ir.Input || n.Op == ir.Call:
		return growth{known: !n.Impure, degree: 1, varies: true, totals: []*ir.Node{n}}
	}
	if g, ok := found[n]; ok {
		return g
	}
	g := growth{known: true}
	var degrees []int
	for _, arg := range n.Args {
		of := c.growthOf(arg, found)
		g.known, g.varies = g.known && of.known, g.varies || of.varies
		for _, total := range of.totals {
			if len(g.totals) <= mostTotals && !slices.Contains(g.totals, total) {
				g.totals = append(g.totals, total)
			}
		}
		if arg.Op != ir.Const || n.Op == ir.Div {
			degrees = append(degrees, of.degree)
		}
	}
	degree, ok := combineDegrees(n.Op, degrees)
	g.degree, g.known = degree, g.known && ok && len(g.totals) <= mostTotals
	found[n] = g
	return g
}

// combineDegrees takes those of the arguments that are not constant; for a quotient, of both.
func combineDegrees(op ir.Op, degrees []int) (degree int, ok bool) {
	switch {
	case len(degrees) == 0:
		return 0, true
	case op == ir.Div:
		return degrees[0] - degrees[1], true
	case op == ir.Mul:
		for _, d := range degrees {
			degree += d
		}
		return degree, true
	case slices.Min(degrees) != slices.Max(degrees):
		return 0, false
	case slices.Contains([]ir.Op{ir.Add, ir.Sub, ir.Neg, ir.Abs, ir.Min, ir.Max}, op):
		return degrees[0], true
	}
	return 0, degrees[0] == 0 && slices.Contains([]ir.Op{ir.Pow, ir.Sqrt, ir.Exp, ir.Log, ir.Log10, ir.Hypot}, op)
}
