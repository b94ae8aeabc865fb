package kernel

import (
	"math"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/ode"
)

// The functions here fit a polynomial to a quantity over a step, as package ode does in one panel.

const nodes = 7

type polynomial [nodes]*ir.Node

func (w *stepWriter) span() *ir.Node { return w.sub(w.end, w.start) }

// dense returns the coefficients of the dense output of state i.
func (w *stepWriter) dense(i int) [4]*ir.Node {
	h, last, zero := w.span(), len(w.k)-1, w.Const(0)
	c := [4]*ir.Node{w.sub(w.states[last][i], w.states[0][i]), zero, zero, zero}
	if w.method != ode.Euler {
		c[1] = w.sub(w.mul(h, w.k[0][i]), c[0])
		c[2] = w.sub(w.sub(c[0], w.mul(h, w.k[last][i])), c[1])
	}
	if w.tableau.Dense != nil {
		c[3] = w.mul(h, w.weigh(w.tableau.Dense, i))
	}
	return c
}

// interpolate returns the state at a time inside the step.
func (w *stepWriter) interpolate(t *ir.Node) []*ir.Node {
	u := w.div(w.sub(t, w.start), w.span())
	v := w.sub(w.Const(1), u)
	y := make([]*ir.Node, w.shape.states)
	for i, y0 := range w.states[0] {
		c := w.dense(i)
		y[i] = w.add(y0, w.mul(u, w.add(c[0], w.mul(v, w.add(c[1], w.mul(u, w.add(c[2], w.mul(v, c[3]))))))))
	}
	return y
}

// samples are the roots of a function at the nodes of a step. The first node has none, and if the
// quantities are plain states, only the last has.
type samples struct {
	states []int
	times  [nodes]*ir.Node
	values [nodes][]*ir.Node
}

func (s *samples) last(i int) *ir.Node { return s.values[nodes-1][i] }

// sample requires that the solver would take the step as one panel. The slot holds the width that
// it would try.
func (w *stepWriter) sample(f *function, states []int, panelSlot int) *samples {
	s := &samples{states: states}
	s.times[nodes-1], s.values[nodes-1] = w.end, w.evaluate(f, w.end, w.states[len(w.k)-1])
	if states != nil {
		w.require(w.less(w.start, w.end))
		return s
	}
	for node := 1; node < nodes-1; node++ {
		s.times[node] = w.add(w.start, w.scale(ode.NodeFraction(node), w.span()))
		s.values[node] = w.evaluate(f, s.times[node], w.interpolate(s.times[node]))
		w.stage(s.values[node]...)
	}
	panel := w.Input(panelSlot)
	w.requireIfAccepted(w.and(w.lessEq(w.end, w.add(w.start, panel)), w.less(w.start, s.times[1]), w.less(s.times[nodes-2], w.end)))
	w.acceptAll(panelSlot, []*ir.Node{w.greater(panel, w.scale(8, w.span()))}, true)
	return s
}

// copyState returns the dense output of state i as a polynomial.
func (w *stepWriter) copyState(i int) polynomial {
	c, zero := w.dense(i), w.Const(0)
	line, bow, skew, quartic := w.scale(0.5, c[0]), w.scale(0.25, c[1]), w.scale(1.0/8, c[2]), w.scale(1.0/16, c[3])
	return polynomial{
		w.add(w.states[0][i], w.add(line, w.add(bow, skew, quartic))), w.add(line, skew),
		w.Apply(ir.Neg, w.add(bow, skew, w.add(quartic, quartic))), w.Apply(ir.Neg, skew), quartic, zero, zero,
	}
}

// fit returns the polynomial through the samples of quantity i, and whether it is good enough.
func (w *stepWriter) fit(first *ir.Node, s *samples, i int) (p polynomial, converged *ir.Node) {
	if s.states != nil {
		return w.copyState(s.states[i]), w.Const(1)
	}
	v := [nodes]*ir.Node{first}
	for node := 1; node < nodes; node++ {
		v[node] = s.values[node][i]
	}
	c := w.series(v)
	tail := w.add(w.abs(c[5]), w.abs(c[6]))
	swing := w.add(w.abs(c[1]), w.abs(c[2]), w.abs(c[3]), w.abs(c[4]), tail)
	tolerance := w.add(w.Input(w.slots.atol), w.mul(w.Input(w.slots.rtol), w.add(w.abs(c[0]), swing)))
	converged = w.and(w.lessEq(tail, tolerance), w.less(swing, w.Const(math.Inf(1))))
	return polynomial{
		w.add(c[0], w.sub(w.sub(c[4], c[2]), c[6])),
		w.add(w.sub(c[1], w.scale(3, c[3])), w.scale(5, c[5])),
		w.add(w.sub(w.scale(2, c[2]), w.scale(8, c[4])), w.scale(18, c[6])),
		w.sub(w.scale(4, c[3]), w.scale(20, c[5])),
		w.sub(w.scale(8, c[4]), w.scale(48, c[6])),
		w.scale(16, c[5]),
		w.scale(32, c[6]),
	}, converged
}

// series returns the coefficients of Chebyshev's polynomials.
func (w *stepWriter) series(v [nodes]*ir.Node) [nodes]*ir.Node {
	const third, sixth, halfRoot3 = 1.0 / 3, 1.0 / 6, 0.8660254037844386
	half := func(x *ir.Node) *ir.Node { return w.scale(0.5, x) }
	even := func(i int) *ir.Node { return w.add(w.sub(v[6-i], v[3]), w.sub(v[i], v[3])) }
	e0, e1, e2 := half(even(0)), even(1), even(2)
	o0, o1, o2 := half(w.sub(v[6], v[0])), w.scale(halfRoot3, w.sub(v[5], v[1])), w.sub(v[4], v[2])
	return [nodes]*ir.Node{
		w.add(v[3], w.scale(sixth, w.add(e0, e1, e2))),
		w.scale(third, w.add(o0, o1, half(o2))),
		w.scale(third, w.add(e0, half(w.sub(e1, e2)))),
		w.scale(third, w.sub(o0, o2)),
		w.scale(third, w.sub(e0, half(w.add(e1, e2)))),
		w.scale(third, w.add(w.sub(o0, o1), half(o2))),
		w.scale(sixth, w.add(w.sub(e0, e1), e2)),
	}
}
