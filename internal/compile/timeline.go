package compile

import (
	"slices"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/kernel"
)

// A timeline finds what in an island is as good as a function of time. A state is, if nothing feeds
// back to it, as with the position of a car at a set speed. Then no error shortens the steps ahead of
// a pulse.
type timeline struct {
	*compiler
	rates           map[*ir.Node]*ir.Node // by state
	timed, curvedIn map[*ir.Node]bool
}

func (c *compiler) newTimeline(spec kernel.Spec) *timeline {
	line := &timeline{compiler: c, rates: map[*ir.Node]*ir.Node{}, timed: map[*ir.Node]bool{}, curvedIn: map[*ir.Node]bool{}}
	for i, state := range spec.States {
		line.rates[state] = spec.Derivatives[i]
	}
	return line
}

// follows reports whether a frozen node reads no state that has feedback.
func (line *timeline) follows(n *ir.Node) bool { return line.followsWithin(n, 8) }

// followsWithin gives up past so many states in a row, which bounds the recursion.
func (line *timeline) followsWithin(n *ir.Node, states int) bool {
	if line.traitsOf(n)&readsState == 0 {
		return true
	}
	if timed, ok := line.timed[n]; ok {
		return timed
	}
	line.timed[n] = false // while it is being looked at, it is feedback
	if rate := line.rates[n]; rate != nil {
		line.timed[n] = states > 0 && line.followsWithin(rate, states-1)
	} else if n.Op != ir.Input && line.delayOf(n) == nil {
		line.timed[n] = !slices.ContainsFunc(n.Args, func(arg *ir.Node) bool { return !line.followsWithin(arg, states) })
	}
	return line.timed[n]
}

// curves reports whether a frozen node reads the past, or a curve in time other than a polynomial.
func (line *timeline) curves(n *ir.Node) bool {
	if line.traitsOf(n)&curved == 0 && line.traitsOf(n)&readsTime == 0 {
		return false
	}
	found, ok := line.curvedIn[n]
	if ok {
		return found
	}
	switch n.Op {
	case ir.Input, ir.Add, ir.Sub, ir.Neg, ir.Mul, ir.If, ir.Abs, ir.Min, ir.Max:
	case ir.Div:
		found = line.traitsOf(n.Args[1]).continuous() && line.follows(n.Args[1])
	default:
		found = line.delayOf(n) != nil || line.follows(n)
	}
	line.curvedIn[n] = found || slices.ContainsFunc(n.Args, line.curves)
	return line.curvedIn[n]
}
