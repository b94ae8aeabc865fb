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
	chooseCall = -1
	findCall   = -2
	fieldCall  = -3 // of field 0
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

// Choose is ir.If with no branch: both values are computed.
func Choose(g *ir.Graph, condition, then, otherwise *ir.Node) *ir.Node {
	return g.Call(chooseCall, false, condition, then, otherwise)
}

// TapePlace is where a tape is in Machine.Memory. It starts with the address of its end. Before and
// after its records are stops: records whose times are NaN, which end any search.
type TapePlace struct{ at, width, capacity int }

func (p TapePlace) size() int { return 1 + p.width*(p.capacity+3) }

// index returns the position of a record in Machine.Memory.
func (p TapePlace) index(record int) int { return p.at + 1 + p.width*(record+1) }

func address(index int) int { return ScratchBytes + 8*index }

// Room returns the memory for the records.
func (p TapePlace) Room(m *Machine) []float64 {
	return m.Memory[p.index(0):p.index(p.capacity+1)]
}

// Open starts the tape with the first count records of Room, and returns the position of the first
// that the loop will add. Unless joined is set, Find never gets from the former to the latter.
func (p TapePlace) Open(m *Machine, count int, joined bool) (next int) {
	if next = count; !joined {
		next++
	}
	for _, stop := range [...]int{-1, count, next} {
		m.Memory[p.index(stop)], m.Memory[p.index(stop)+1] = math.NaN(), math.NaN()
	}
	m.Memory[p.at] = math.Float64frombits(uint64(address(p.index(next))))
	return next
}

// A tapeHead is a tape with the locals that hold the addresses of the record last found, and of the end.
type tapeHead struct {
	TapePlace
	cursor, end int
}

// A tapeReader writes the code for Find and Field.
type tapeReader struct {
	heads   []tapeHead
	records map[*ir.Node]int // the local that holds the address of each
	allowed int              // a local: both lanes, until a Find fails
}

func (t *translator) newTapeHead(p TapePlace) tapeHead {
	h := tapeHead{p, t.newLocal(i32), t.newLocal(i32)}
	t.integer(address(p.index(0)))
	t.set(h.cursor)
	t.integer(0)
	t.access(opI32Load, address(p.at))
	t.set(h.end)
	return h
}

func (t *translator) builtInCall(n *ir.Node) {
	switch n.Index {
	case chooseCall:
		t.choice(n.Args[0], n.Args[1], n.Args[2])
	case findCall:
		t.tapes.records[n] = t.find(t.tapes.heads[int(n.Args[1].Value)], n.Args[0])
		t.constant(0)
	default:
		t.loadTwice(t.tapes.records[n.Args[0]], 8*(fieldCall-n.Index))
	}
}

const recordFrom, recordTo = 0, 8

// find moves the tape's cursor, and returns a local that keeps its new value.
func (t *translator) find(h tapeHead, at *ir.Node) int {
	time, record := t.newLocal(f64), t.newLocal(i32)
	compare := func(offset int, comparison byte) {
		t.get(h.cursor)
		t.access(opF64Load, offset)
		t.get(time)
		t.op(comparison)
	}
	scan := func(offset int, comparison, direction byte) {
		t.op(opLoop, void)
		t.checkBounds(h.cursor, 8*h.width)
		compare(offset, comparison)
		t.op(opIf, void)
		t.get(h.cursor)
		t.integer(8 * h.width)
		t.op(direction)
		t.set(h.cursor)
		t.op(opBr, 1, opEnd, opEnd)
	}
	t.pushNumber(at)
	t.lane(vExtract, 0)
	t.set(time)
	scan(recordTo, opF64LessEq, opI32Add)
	scan(recordFrom, opF64Greater, opI32Sub)
	t.checkBounds(h.cursor, 8*h.width)
	compare(recordTo, opF64Greater) // not so at a stop, or in a gap
	t.get(t.tapes.allowed)
	t.op(opI32Mul)
	t.set(t.tapes.allowed)
	t.get(h.cursor)
	t.set(record)
	t.baseChecked = false
	return record
}

// record adds to a tape. Its nodes have been computed.
func (t *translator) record(h tapeHead, tape Tape) {
	t.pushMask(tape.Keep)
	t.vector(vBitmask)
	t.op(opIf, void)
	t.checkBounds(h.end, 8*h.width+16)
	for i, field := range tape.Record {
		t.get(h.end)
		t.pushNumber(field)
		t.lane(vExtract, 0)
		t.access(opF64Store, 8*i)
	}
	t.get(h.end)
	t.constant(math.NaN())
	t.vectorAccess(vStore, 8*h.width)
	t.advance(h.end, 8*h.width)
	t.op(opDrop)
	t.endBlock()
}
