package wasm

import (
	"example.org/simpack/internal/ir"
)

// MaxLanes is the most lanes that a loop made with side by side code may run.
const MaxLanes = 8

// Body is one pass of a loop. Input(i) is slot i of a lane.
type Body struct {
	Graph *ir.Graph
	Slots int

	// Stages are computed in order, before all else. They only guide the order of the code, which
	// decides how many values wait in registers.
	Stages [][]*ir.Node
	// A pass takes effect if Proceed holds, and otherwise ends the loop. It must end it in time.
	Proceed *ir.Node
	Updates []Update
	Tapes   []Tape
}

// Update gives a slot its value for the next pass.
type Update struct {
	Slot  int
	Value *ir.Node
	// Idle values stay in memory. That suits those for which little else waits, such as counts.
	Idle bool
}

// Layout tells where a loop keeps its slots. The same slot of two lanes makes one vector.
type Layout struct {
	Tapes []TapePlace
	slots int
}

// Index returns the position in Machine.Memory of a lane's first slot. Slot i is 2*i further on.
func (l Layout) Index(lane int) int { return 2*l.slots*(lane/2) + lane%2 }

// Lane is the inverse of Index.
func (l Layout) Lane(index int) int { return 2*(index/(2*l.slots)) + index%2 }

// A loopWriter writes the code for a Body.
type loopWriter struct {
	*translator
	Body
}

// Loop returns a module that repeats a body for one pair of lanes, with its state in registers.
// If sideBySide, it is for up to MaxLanes lanes. Pairs then take turns, with their state in memory,
// and the processor overlaps their passes.
func Loop(body Body, sideBySide bool) (*Builder, Layout) {
	b := &Builder{}
	w := loopWriter{translator: b.newTranslator(), Body: body}
	b.entry = w.assembler
	w.load = func(n *ir.Node) { w.pushLocal(local{index: n.Index, inMemory: true}) }
	invariants := w.invariants()
	layout := Layout{slots: body.Slots + len(invariants)}
	w.baseBytes = 16 * layout.slots
	if sideBySide {
		b.MemoryBytes = ScratchBytes + w.baseBytes*MaxLanes/2
		w.takeTurns(invariants)
	} else {
		b.MemoryBytes = ScratchBytes + w.baseBytes
		layout.Tapes = w.placeTapes()
		w.repeat(invariants)
	}
	return b, layout
}

// placeTapes puts the tapes at the end of memory.
func (w *loopWriter) placeTapes() (places []TapePlace) {
	for _, tape := range w.Tapes {
		p := TapePlace{at: (w.builder.MemoryBytes - ScratchBytes) / 8, width: len(tape.Record), capacity: tape.Capacity}
		w.builder.MemoryBytes += 8 * p.size()
		places, w.tapes.heads = append(places, p), append(w.tapes.heads, w.newTapeHead(p))
	}
	return places
}

// results returns what a pass writes.
func (b *Body) results() (nodes []*ir.Node) {
	for _, u := range b.Updates {
		nodes = append(nodes, u.Value)
	}
	for _, tape := range b.Tapes {
		nodes = append(append(nodes, tape.Keep), tape.Record...)
	}
	return nodes
}

// Repeat runs a module made by Loop on an even number of lanes, until Proceed fails for one or
// both of a pair. It returns those as bits. The other lanes are between passes, and may go on later.
func (m *Machine) Repeat(layout *Layout, lanes int) (ended uint) {
	result := m.run(ScratchBytes, ScratchBytes+8*layout.slots*lanes)
	pair := (result - ScratchBytes) / (16 * layout.slots)
	return uint(^result&bothLanes) << (2 * pair)
}

// invariants returns the operations that no pass changes, and that others read which do change.
func (w *loopWriter) invariants() []*ir.Node {
	updated := make([]bool, w.Slots)
	for _, u := range w.Updates {
		updated[u.Slot] = true
	}
	varies, listed := make([]bool, w.Graph.Len()), make([]bool, w.Graph.Len())
	var found []*ir.Node
	for _, n := range w.Graph.Sorted(append(w.results(), w.Proceed)) {
		varies[n.ID] = n.Op == ir.Call || n.Op == ir.Input && updated[n.Index]
		for _, arg := range n.Args {
			varies[n.ID] = varies[n.ID] || varies[arg.ID]
		}
		for _, arg := range n.Args {
			if varies[n.ID] && !varies[arg.ID] && len(arg.Args) > 0 && !listed[arg.ID] {
				listed[arg.ID], found = true, append(found, arg)
			}
		}
	}
	return found
}

// prepare computes the invariants into the slots after the body's own.
func (w *loopWriter) prepare(invariants []*ir.Node) {
	w.baseChecked = false
	w.compute(invariants...)
	stored := make([]local, len(invariants))
	for i, n := range invariants {
		stored[i] = local{index: w.Slots + i, isMask: w.values[n].isMask, inMemory: true}
		w.storeLocal(stored[i].index, w.values[n])
	}
	w.forget(0)
	for i, n := range invariants {
		w.bind(n, stored[i])
	}
}

func (w *loopWriter) storeLocal(slot int, l local) {
	w.checkBase()
	w.get(baseParam)
	w.pushLocal(l)
	w.vectorAccess(vStore, 16*slot)
}

// pass writes the code up to the test of Proceed. It calls leave to write what comes before returning.
func (w *loopWriter) pass(leave func()) {
	w.baseChecked = false
	w.tapes.records, w.tapes.allowed = map[*ir.Node]int{}, w.newLocal(i32)
	w.integer(bothLanes)
	w.set(w.tapes.allowed)
	for _, stage := range w.Stages {
		w.compute(stage...)
	}
	if len(w.Tapes) > 0 {
		w.compute(w.results()...) // they may fail to find a record
	}
	w.compute(w.Proceed)
	lanes := w.newLocal(i32)
	w.pushMask(w.Proceed)
	w.vector(vBitmask)
	if len(w.Tapes) > 0 {
		w.get(w.tapes.allowed)
		w.op(opI32And)
	}
	w.opWith(opLocalTee, lanes)
	w.integer(bothLanes)
	w.op(opI32Ne, opIf, void)
	leave()
	w.get(baseParam)
	w.get(lanes)
	w.op(opI32Add, opReturn)
	w.endBlock()
}

// update writes the rest of a pass. Slots that are not among the carried are in memory.
func (w *loopWriter) update(carried map[int]local) {
	w.compute(w.results()...)
	for i, tape := range w.Tapes {
		w.record(w.tapes.heads[i], tape)
	}
	next := make([]local, len(w.Updates))
	for i, u := range w.Updates { // all are read before any is written
		w.pushNumber(u.Value)
		next[i] = local{index: w.keep()}
	}
	for i, u := range w.Updates {
		if l, ok := carried[u.Slot]; ok {
			w.pushLocal(next[i])
			w.set(l.index)
		} else {
			w.storeLocal(u.Slot, next[i])
		}
	}
}

func (w *loopWriter) repeat(invariants []*ir.Node) {
	w.prepare(invariants)
	carried := map[int]local{}
	for _, u := range w.Updates {
		if n := w.Graph.Input(u.Slot); !u.Idle {
			w.load(n)
			carried[u.Slot] = local{index: w.keep()}
			w.bind(n, carried[u.Slot])
		}
	}
	w.op(opLoop, void)
	w.pass(func() {
		for _, u := range w.Updates {
			if !u.Idle {
				w.storeLocal(u.Slot, carried[u.Slot])
			}
		}
	})
	w.update(carried)
	w.op(opBr, 0, opEnd, opUnreachable)
}

func (w *loopWriter) takeTurns(invariants []*ir.Node) {
	const endParam = 1
	eachPair := func(write func()) {
		w.integer(ScratchBytes)
		w.set(baseParam)
		w.op(opLoop, void)
		write()
		w.advance(baseParam, w.baseBytes)
		w.get(endParam)
		w.op(opI32Ne, opBrIf, 0, opEnd)
	}
	eachPair(func() { w.prepare(invariants) })
	w.op(opLoop, void)
	eachPair(func() {
		w.pass(func() {})
		w.update(nil)
	})
	w.op(opBr, 0, opEnd, opUnreachable)
}
