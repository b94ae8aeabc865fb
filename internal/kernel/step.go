package kernel

import (
	"math"
	"slices"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/ode"
	"example.org/simpack/internal/wasm"
)

// A stepWriter writes one attempt at a step as a graph. It follows the rules of ode.Accelerator
// operation for operation, since any other order would round differently.
type stepWriter struct {
	algebra
	shape   *shape
	method  ode.Method
	slots   stepSlots
	tableau ode.Tableau
	body    wasm.Body

	start, h, end *ir.Node
	times         []*ir.Node
	states, k     [][]*ir.Node // by stage
	accepted      *ir.Node
}

func writeStep(s *shape, slots stepSlots, key stepperKey) wasm.Body {
	g, method := ir.NewGraph(), key.method
	w := &stepWriter{algebra: algebra{g}, shape: s, method: method, slots: slots, tableau: method.Tableau(), accepted: g.Const(1)}
	w.body = wasm.Body{Graph: g, Slots: slots.count, Proceed: g.Const(1)}
	w.chooseEnd()
	w.computeStages()
	if !method.Fixed() {
		w.controlStep()
	}
	w.screenGuards()
	if s.gauges > 0 {
		w.sumGauges(key.wants)
	}
	if s.delays > 0 {
		w.recordDelays()
	}
	last := len(w.k) - 1
	w.acceptAll(0, w.states[last], false)
	w.acceptAll(slots.slope, w.k[last], false)
	w.acceptAll(s.timeSlot(), []*ir.Node{w.end}, method.Fixed())
	w.update(slots.index, w.add(w.Input(slots.index), w.accepted), true)
	return w.body
}

// require hands the attempt back unless the condition holds.
func (w *stepWriter) require(condition *ir.Node) {
	w.body.Proceed = w.and(w.body.Proceed, condition)
}

// requireIfAccepted lets a rejected step pass.
func (w *stepWriter) requireIfAccepted(condition *ir.Node) {
	w.require(w.or(condition, w.Apply(ir.Not, w.accepted)))
}

// and and or compute all their conditions, which is cheaper than branching.
func (w *stepWriter) and(conditions ...*ir.Node) *ir.Node { return w.join(ir.And, conditions) }
func (w *stepWriter) or(conditions ...*ir.Node) *ir.Node  { return w.join(ir.Or, conditions) }

func (w *stepWriter) join(op ir.Op, conditions []*ir.Node) *ir.Node {
	all := w.Apply(op, conditions...)
	w.stage(conditions...)
	w.stage(all)
	return all
}

// evaluate makes the roots of a function anew, for the given time and state.
func (w *stepWriter) evaluate(f *function, t *ir.Node, y []*ir.Node) []*ir.Node {
	var leaves []*ir.Node
	for _, slot := range f.routine.Inputs {
		switch {
		case slot < len(y):
			leaves = append(leaves, y[slot])
		case slot == len(y):
			leaves = append(leaves, t)
		default:
			leaves = append(leaves, w.Input(slot))
		}
	}
	for _, value := range f.routine.Constants {
		leaves = append(leaves, w.Const(value))
	}
	return f.routine.Code.Expand(leaves, func(op ir.Op, host int, args []*ir.Node) *ir.Node {
		if op != ir.Call {
			return w.Apply(op, args...)
		}
		if delay := w.shape.delayReadBy(f.routine.Calls[host]); delay >= 0 {
			return w.readDelay(delay, args[0])
		}
		return w.Call(f.routine.Calls[host], false, args...)
	})
}

func (w *stepWriter) stage(nodes ...*ir.Node) { w.body.Stages = append(w.body.Stages, nodes) }

func (w *stepWriter) update(slot int, value *ir.Node, idle bool) {
	w.body.Updates = append(w.body.Updates, wasm.Update{Slot: slot, Value: value, Idle: idle})
}

// acceptAll sets slots from first on, if the step is accepted.
func (w *stepWriter) acceptAll(first int, values []*ir.Node, idle bool) {
	w.stage(values...)
	for i, value := range values {
		w.update(first+i, w.Apply(ir.If, w.accepted, value, w.Input(first+i)), idle)
	}
}

func (w *stepWriter) chooseEnd() {
	size, index := w.Input(w.slots.size), w.Input(w.slots.index)
	w.start = w.Input(w.shape.timeSlot())
	w.require(w.less(index, w.Input(w.slots.lastIndex)))
	if w.method.Fixed() {
		w.h, w.end = size, w.add(w.Input(w.slots.origin), w.mul(w.add(index, w.Const(1)), size))
	} else {
		w.require(w.less(w.scale(ode.Resolution, w.abs(w.start)), size))
		w.end = w.add(w.start, size)
		w.h = w.sub(w.end, w.start)
	}
	w.require(w.less(w.end, w.Input(w.slots.limit)))
}

func (w *stepWriter) computeStages() {
	w.times = []*ir.Node{w.start}
	w.states = [][]*ir.Node{w.inputs(0, w.shape.states)}
	w.k = [][]*ir.Node{w.inputs(w.slots.slope, w.shape.states)}
	for i := 1; i < len(w.tableau.C); i++ {
		t, y := w.timeAt(w.tableau.C[i]), w.combine(w.tableau.A[i])
		k := w.evaluate(w.shape.derive, t, y)
		w.times, w.states, w.k = append(w.times, t), append(w.states, y), append(w.k, k)
		w.stage(k...)
	}
	last := len(w.k) - 1
	w.require(w.allFinite(slices.Concat(w.states[last], w.k[last])))
}

func (w *stepWriter) timeAt(fraction float64) *ir.Node {
	if fraction == 1 {
		return w.end
	}
	return w.add(w.start, w.scale(fraction, w.h))
}

// combine returns the state that a row of the tableau gives.
func (w *stepWriter) combine(row []float64) []*ir.Node {
	y := slices.Clone(w.states[0])
	for i := range y {
		var terms []*ir.Node
		for j, a := range row {
			if a != 0 {
				terms = append(terms, w.mul(w.scale(a, w.h), w.k[j][i]))
			}
		}
		last := len(terms) - 1
		if last > 0 {
			y[i] = w.add(y[i], w.add(terms[:last]...))
		}
		y[i] = w.add(y[i], terms[last])
	}
	return y
}

// weigh returns a weighted sum of the slopes of state i.
func (w *stepWriter) weigh(weights []float64, i int) *ir.Node {
	var terms []*ir.Node
	for j, weight := range weights {
		if weight != 0 {
			terms = append(terms, w.scale(weight, w.k[j][i]))
		}
	}
	return w.add(terms...)
}

func (w *stepWriter) squaredError() *ir.Node {
	var squares []*ir.Node
	for i, y := range w.states[0] {
		size := w.add(w.abs(y), w.abs(w.states[len(w.k)-1][i]))
		tolerance := w.add(w.Input(w.slots.atol), w.mul(w.scale(0.5, w.Input(w.slots.rtol)), size))
		r := w.div(w.mul(w.h, w.weigh(w.tableau.Error, i)), tolerance)
		squares = append(squares, w.mul(r, r))
	}
	return w.mul(w.add(squares...), w.Input(w.slots.weight))
}

func (w *stepWriter) controlStep() {
	e := w.squaredError()
	w.require(w.less(e, w.Const(math.Inf(1))))
	if w.shape.guards > 0 {
		w.require(w.lessEq(w.Const(ode.Slack), e))
	}
	w.accepted = w.lessEq(e, w.Const(1))
	near := w.div(w.add(w.Const(3.3), w.scale(9, e)), w.add(w.Const(2.7), w.scale(11, e)))
	w.stage(w.accepted, near)
	root := w.Apply(ir.Sqrt, w.Apply(ir.Sqrt, w.Apply(ir.Sqrt, e)))
	far := w.Apply(ir.If, w.accepted,
		w.Apply(ir.Min, w.Const(5), w.div(w.Const(0.62), root)), w.Apply(ir.Max, w.Const(0.2), w.div(w.Const(0.85), root)))
	factor := w.Apply(ir.If, w.Apply(ir.And, w.accepted, w.lessEq(w.Const(ode.Slack), e)), near, far)
	w.update(w.slots.size, w.mul(w.h, factor), false)
	w.update(w.slots.rejected, w.add(w.Input(w.slots.rejected), w.Apply(ir.Not, w.accepted)), true)
}

// probe returns the guards at probe i, and its fraction of the step.
func (w *stepWriter) probe(i int) ([]*ir.Node, float64) {
	if w.tableau.Probes == nil {
		return w.evaluate(w.shape.guard, w.timeAt(0.5), w.combine([]float64{0.5})), 0.5
	}
	stage := w.tableau.Probes[i]
	return w.evaluate(w.shape.guard, w.times[stage], w.states[stage]), w.tableau.C[stage]
}

func (w *stepWriter) screenGuards() {
	ga, ca := w.probe(0)
	gb, cb := w.probe(1)
	g1 := w.evaluate(w.shape.guard, w.end, w.states[len(w.k)-1])
	for i, g0 := range w.inputs(w.slots.guard, w.shape.guards) {
		low, high := w.Input(w.slots.low+i), w.Input(w.slots.high+i)
		rise := w.sub(g1[i], g0)
		bend := w.add(w.abs(w.sub(w.sub(ga[i], g0), w.scale(ca, rise))), w.abs(w.sub(w.sub(gb[i], g0), w.scale(cb, rise))))
		pad := w.add(w.abs(rise), w.scale(16, bend))
		above, below := w.lessEq(low, w.sub(g1[i], pad)), w.lessEq(w.add(g1[i], pad), high)
		off := w.Apply(ir.And, w.less(low, w.Const(-math.MaxFloat64)), w.less(w.Const(math.MaxFloat64), high))
		w.requireIfAccepted(w.or(w.and(above, below), off))
	}
	w.acceptAll(w.slots.guard, g1, true)
}
