package wasm

import (
	"encoding/binary"
	"math"
)

// Value types.
const (
	i32  = 0x7f
	f64  = 0x7c
	v128 = 0x7b
	void = 0x40
)

const (
	opUnreachable = 0x00
	opLoop        = 0x03
	opIf          = 0x04
	opEnd         = 0x0b
	opBr          = 0x0c
	opBrIf        = 0x0d
	opReturn      = 0x0f
	opCall        = 0x10
	opDrop        = 0x1a
	opLocalGet    = 0x20
	opLocalSet    = 0x21
	opLocalTee    = 0x22
	opI32Load     = 0x28
	opF64Load     = 0x2b
	opF64Store    = 0x39
	opI32Const    = 0x41
	opI32Ne       = 0x47
	opF64Greater  = 0x64
	opF64LessEq   = 0x65
	opI32Add      = 0x6a
	opI32Sub      = 0x6b
	opI32Mul      = 0x6c
	opI32And      = 0x71
	opI32Xor      = 0x73
	opVector      = 0xfd
)

// Operations that follow opVector. Arithmetic and comparisons are on f64x2, integers are i64x2.
const (
	vLoad       = 0x00
	vStore      = 0x0b
	vConst      = 0x0c
	vExtract    = 0x21
	vReplace    = 0x22
	vEqual      = 0x47
	vNotEqual   = 0x48
	vLess       = 0x49
	vLessEq     = 0x4b
	vAnd        = 0x4e
	vAndNot     = 0x4f
	vOr         = 0x50
	vXor        = 0x51
	vLoadLow    = 0x5d
	vCeil       = 0x74
	vFloor      = 0x75
	vTrunc      = 0x7a
	vBitmask    = 0xc4
	vShiftLeft  = 0xcb
	vShiftRight = 0xcd
	vIntAdd     = 0xce
	vIntSub     = 0xd1
	vSqrt       = 0xef
	vAdd        = 0xf0
	vSub        = 0xf1
	vMul        = 0xf2
	vDiv        = 0xf3
	vPseudoMin  = 0xf6 // b < a ? b : a
	vPseudoMax  = 0xf7 // a < b ? b : a
)

const (
	bothLanes = 3 // as vBitmask gives them
	signBit   = 1 << 63
)

// An assembler writes the instructions of one function.
type assembler struct {
	index, signature, params int
	locals                   []byte // their types
	code                     []byte
}

func (a *assembler) newLocal(valueType byte) int {
	a.locals = append(a.locals, valueType)
	return a.params + len(a.locals) - 1
}

func (a *assembler) op(bytes ...byte)       { a.code = append(a.code, bytes...) }
func (a *assembler) opWith(op byte, n int)  { a.code = number(append(a.code, op), n) }
func (a *assembler) get(local int)          { a.opWith(opLocalGet, local) }
func (a *assembler) set(local int)          { a.opWith(opLocalSet, local) }
func (a *assembler) integer(n int)          { a.code = signed(append(a.code, opI32Const), n) }
func (a *assembler) constant(value float64) { a.bits(math.Float64bits(value)) }

func (a *assembler) vector(ops ...int) {
	for _, op := range ops {
		a.opWith(opVector, op)
	}
}

// bits pushes a vector with the same bits in both lanes.
func (a *assembler) bits(bits uint64) {
	a.vector(vConst)
	a.code = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(a.code, bits), bits)
}

// choose pushes yes where the mask is set, and no elsewhere. It avoids v128.bitselect, which wazero
// 1.12 gets wrong on amd64 when registers run short: it spills a temporary before changing it in
// place, and reloads the old value. v128.not has a temporary of the same kind, and is avoided too.
func (a *assembler) choose(mask, yes, no func()) {
	yes()
	mask()
	a.vector(vAnd)
	no()
	mask()
	a.vector(vAndNot, vOr)
}

// loadTwice pushes a vector with one float64 in both lanes. wazero's splats are slower: one goes
// through an integer register, and the other waits for whatever its register held before.
func (a *assembler) loadTwice(address, offset int) {
	a.get(address)
	a.vectorAccess(vLoadLow, offset)
	a.get(address)
	a.access(opF64Load, offset)
	a.lane(vReplace, 1)
}

// keep pops a vector into a new local.
func (a *assembler) keep() int {
	local := a.newLocal(v128)
	a.set(local)
	return local
}

func (a *assembler) access(op byte, offset int) { a.code = number(append(a.code, op, 0), offset) }

func (a *assembler) vectorAccess(op, offset int) {
	a.vector(op)
	a.code = number(append(a.code, 0), offset)
}

func (a *assembler) lane(op int, lane byte) {
	a.vector(op)
	a.op(lane)
}

// checkBounds reads the last word of an area. wazero then omits the checks on all later accesses
// to that area through the same value of the local.
func (a *assembler) checkBounds(base, size int) {
	a.get(base)
	a.access(opI32Load, size-4)
	a.op(opDrop)
}

// advance adds to an i32 local, and leaves the sum on the stack.
func (a *assembler) advance(local, by int) {
	a.get(local)
	a.integer(by)
	a.op(opI32Add)
	a.opWith(opLocalTee, local)
}

func (a *assembler) body() []byte {
	var runs []byte
	count := 0
	for start, end := 0, 0; start < len(a.locals); start = end {
		for end < len(a.locals) && a.locals[end] == a.locals[start] {
			end++
		}
		runs = append(number(runs, end-start), a.locals[start])
		count++
	}
	return append(append(append(number(nil, count), runs...), a.code...), opEnd)
}
