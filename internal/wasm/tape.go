package wasm

import (
	"math"

	"example.org/simpack/internal/ir"
)

// A Tape is a list of records that a loop searches and adds to. The first two fields of a record
// are the start and the end of a stretch of time, and the stretches are in order. Only a loop whose
// two lanes are twins may have tapes.
type Tape struct {
	Capacity int
	Record   []*ir.Node // what a pass adds, if Keep holds
	Keep     *ir.Node
}

// Calls with these indexes, and those below, are written out in place.
const (
	findCall  = -1
	fieldCall = -2 // of field 0
)

// Find returns the record of a tape whose stretch holds t, for use in Field. If there is none,
// the pass ends the loop.
func Find(g *ir.Graph, tape int, t *ir.Node) *ir.Node {
	return g.Call(findCall, false, t, g.Const(float64(tape)))
}

// Field returns a field of a record.
func Field(g *ir.Graph, record *ir.Node, field int) *ir.Node {
	return g.Call(fieldCall-field, false, record)
}

// The words before the records of a tape. The last two are addresses.
const (
	tapeLow = iota
	tapeHigh
	tapeCursor
	tapeEnd
	tapeHeader
)

// TapePlace is where a tape is in Machine.Memory.
type TapePlace struct{ at, width, capacity int }

func (p TapePlace) address(word int) int { return ScratchBytes + 8*(p.at+word) }

// size has room for the record that a pass writes before it knows whether to keep it.
func (p TapePlace) size() int { return tapeHeader + p.width*(p.capacity+1) }

// Room returns the memory for the records.
func (p TapePlace) Room(m *Machine) []float64 {
	return m.Memory[p.at+tapeHeader:][:p.width*p.capacity]
}

// Open starts the tape with the first count records of Room, which must not be 0. Find then looks
// only at times from low up to high.
func (p TapePlace) Open(m *Machine, count int, low, high float64) {
	header := m.Memory[p.at:]
	header[tapeLow], header[tapeHigh] = max(low, header[tapeHeader]), high
	header[tapeCursor] = math.Float64frombits(uint64(p.address(tapeHeader)))
	header[tapeEnd] = math.Float64frombits(uint64(p.address(tapeHeader + count*p.width)))
}

// A tapeReader writes the code for Find and Field.
type tapeReader struct {
	places  []TapePlace
	records map[*ir.Node]int // the local that holds the address of each
	allowed int              // a local: both lanes, until a Find fails
}

func (t *translator) tapeCall(n *ir.Node) {
	if n.Index == findCall {
		t.tapes.records[n] = t.find(t.tapes.places[int(n.Args[1].Value)], n.Args[0])
		t.constant(0)
		return
	}
	t.loadTwice(t.tapes.records[n.Args[0]], 8*(fieldCall-n.Index))
}

// find moves the tape's cursor, and returns a local that holds it.
func (t *translator) find(p TapePlace, at *ir.Node) int {
	const from, to = 0, 8
	time, record, stride := t.newLocal(f64), t.newLocal(i32), 8*p.width
	header := func(op byte, word int) {
		t.integer(0)
		t.access(op, p.address(word))
	}
	compareField := func(offset int, comparison byte) {
		t.get(record)
		t.access(opF64Load, offset)
		t.get(time)
		t.op(comparison)
	}
	scan := func(offset int, comparison, direction byte) {
		t.op(opLoop, void)
		compareField(offset, comparison)
		t.op(opIf, void)
		t.get(record)
		t.integer(stride)
		t.op(direction)
		t.set(record)
		t.op(opBr, 1, opEnd, opEnd)
	}
	failUnless := func(comparison byte) {
		t.get(time)
		t.op(comparison, opI32IsZero, opBrIf, 0)
	}
	t.pushNumber(at)
	t.lane(vExtract, 0)
	t.set(time)
	header(opI32Load, tapeCursor)
	t.set(record)
	t.op(opBlock, void, opBlock, void)
	header(opF64Load, tapeLow)
	failUnless(opF64LessEq)
	header(opF64Load, tapeHigh)
	failUnless(opF64Greater)
	header(opI32Load, tapeEnd)
	t.integer(stride)
	t.op(opI32Sub)
	t.access(opF64Load, to)
	failUnless(opF64Greater)
	scan(to, opF64LessEq, opI32Add)
	scan(from, opF64Greater, opI32Sub)
	compareField(to, opF64Greater) // not so in a gap
	t.op(opBrIf, 1, opEnd)
	t.integer(0)
	t.set(t.tapes.allowed)
	t.op(opEnd)
	t.integer(0)
	t.get(record)
	t.access(opI32Store, p.address(tapeCursor))
	t.checkBounds(record, stride)
	return record
}

// record adds to a tape. Its nodes have been computed.
func (t *translator) record(p TapePlace, tape Tape) {
	end := t.newLocal(i32)
	t.integer(0)
	t.access(opI32Load, p.address(tapeEnd))
	t.set(end)
	t.checkBounds(end, 8*p.width)
	for i, field := range tape.Record {
		t.get(end)
		t.pushNumber(field)
		t.lane(vExtract, 0)
		t.access(opF64Store, 8*i)
	}
	t.pushMask(tape.Keep)
	t.vector(vBitmask)
	t.op(opIf, void)
	t.integer(0)
	t.advance(end, 8*p.width)
	t.access(opI32Store, p.address(tapeEnd))
	t.op(opEnd)
}
