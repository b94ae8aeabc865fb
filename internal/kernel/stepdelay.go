package kernel

import (
	"math"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/ode"
	"example.org/simpack/internal/wasm"
)

// tapePieces is how many pieces of each delay's past a machine has room for.
const tapePieces = 1024

// The slots of one delay.
const (
	delayValue = iota
	delayLag
	delayLongest
	delayIdle
	delayVaries
	delayBehind
	delayAhead
	delayReach
	delaySlots
)

// readDelay is ode.Delay.At for a time that is on the tape.
func (w *stepWriter) readDelay(delay int, t *ir.Node) *ir.Node {
	piece := wasm.Find(w.Graph, delay, t)
	field := func(i int) *ir.Node { return wasm.Field(w.Graph, piece, i) }
	p := func(k int) *ir.Node { return field(ode.PiecePolynomial + k) }
	x := w.sub(w.mul(w.sub(t, field(ode.PieceOrigin)), field(ode.PieceScale)), w.Const(1))
	square := w.mul(x, x)
	high := w.add(p(4), w.mul(p(5), x), w.mul(p(6), square))
	middle := w.add(p(2), w.mul(p(3), x), w.mul(high, square))
	inside := w.add(p(0), w.add(w.mul(p(1), x), w.mul(middle, square)))
	return wasm.Choose(w.Graph, w.lessEq(t, field(ode.PieceFrom)), field(ode.PieceFirst), inside)
}

// recordDelays adds a piece to each tape.
func (w *stepWriter) recordDelays() {
	count := w.shape.delays
	samples := w.sample(w.shape.delayed, w.shape.delayedStates, w.slots.delayPanel)
	scale := w.lesser(w.div(w.Const(2), w.span()), w.Const(math.MaxFloat64))
	for i := range count {
		base := w.slots.delays + i*delaySlots
		old := w.inputs(base, delaySlots)
		p, plain := w.fit(old[delayValue], samples, i)
		last, lag := samples.last(i), samples.last(count+i)
		for node, values := range samples.values {
			// A lag that is the same at every node is farthest at the last.
			if node == nodes-1 || values != nil && values[count+i] != lag {
				plain = w.and(plain, w.lagStays(old, samples.times[node], values[count+i]))
			}
		}
		w.requireIfAccepted(w.or(plain, old[delayIdle]))
		w.acceptAll(base+delayValue, []*ir.Node{last, lag, w.greater(old[delayLongest], old[delayLag])}, true)
		record := [ode.PieceWidth]*ir.Node{
			ode.PieceFrom: w.start, ode.PieceTo: w.end, ode.PieceOrigin: w.start, ode.PieceScale: scale,
			ode.PieceFirst: old[delayValue], ode.PieceLast: last,
		}
		copy(record[ode.PiecePolynomial:], p[:])
		w.body.Tapes = append(w.body.Tapes, wasm.Tape{Capacity: tapePieces, Record: record[:], Keep: w.accepted})
	}
}

// lagStays holds if a lag at time t is in range, and has passed no break.
func (w *stepWriter) lagStays(old []*ir.Node, t, lag *ir.Node) *ir.Node {
	lagged := w.sub(t, lag)
	return w.and(w.lessEq(old[delayBehind], lagged), w.less(lagged, old[delayAhead]),
		w.lessEq(w.Const(0), lag), w.lessEq(lag, old[delayReach]),
		w.or(w.Apply(ir.Equal, lag, old[delayLag]), old[delayVaries]))
}

// openTapes copies to the machine the pieces that the batch is likely to read, and returns how many
// steps there is then room for.
func (a *accelerator) openTapes(m *wasm.Machine) (room int) {
	b := a.batch
	room = tapePieces
	for i, tape := range a.stepper.alone.layout.Tapes {
		window, records := &b.Windows[i], tape.Room(m)
		count, joined := 0, false
		if window.Recording {
			count, joined = window.Read(b.T-b.Lags[i], records[:ode.PieceWidth*min(2*a.taken+16, tapePieces/2)])
		}
		a.copied[i] = tape.Open(m, count, joined)
		room = min(room, tapePieces-a.copied[i])
	}
	return room
}

// closeTapes hands the new pieces to the delays.
func (a *accelerator) closeTapes(m *wasm.Machine) {
	for i, tape := range a.stepper.alone.layout.Tapes {
		if window := &a.batch.Windows[i]; window.Recording {
			window.Write(tape.Room(m)[ode.PieceWidth*a.copied[i]:][:ode.PieceWidth*a.batch.Accepted])
		}
	}
}
