package kernel

import "example.org/simpack/internal/ir"

// thresholdStates returns ode.System.GuardStates for these guards, or nil if none is a threshold.
func (s *shape) thresholdStates(guards []*ir.Node) []int {
	states, some := make([]int, len(guards)), false
	for i, guard := range guards {
		const depth = 8 // so that a graph with much sharing costs little
		states[i] = max(s.lineIn(guard, depth), -1)
		some = some || states[i] >= 0
	}
	if !some {
		return nil
	}
	return states
}

const (
	unmoving = -1
	noLine   = -2
)

// lineIn returns the state in which a node is a straight line between Loads, or unmoving or noLine.
func (s *shape) lineIn(n *ir.Node, depth int) int {
	switch {
	case n.Op == ir.Const, n.Op == ir.Input && n.Index >= s.firstParameter():
		return unmoving
	case n.Op == ir.Input && n.Index < s.states:
		return n.Index
	case depth == 0:
		return noLine
	}
	switch n.Op {
	case ir.Add, ir.Sub, ir.Neg, ir.Mul, ir.Div, ir.If:
	default:
		return noLine
	}
	state := unmoving
	for i, arg := range n.Args {
		switch line := s.lineIn(arg, depth-1); {
		case line == unmoving:
		case line == noLine, state != unmoving, n.Op == ir.Div && i == 1, n.Op == ir.If && i == 0:
			return noLine
		default:
			state = line
		}
	}
	return state
}
