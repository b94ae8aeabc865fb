// Package wasm turns IR into WebAssembly, and runs it as machine code through wazero.
//
// Every value is a v128 of two float64 lanes, also when only one is wanted. That costs nothing, and
// wazero's vector code is better than its scalar code: constants are single loads, moves carry no
// false dependency, and selections do not branch. The same code can then serve two runs, or two
// cells of a large system, at once.
package wasm

import (
	"encoding/binary"

	"example.org/simpack/internal/ir"
)

// ScratchBytes at the start of memory carry the arguments and results of calls into Go.
const ScratchBytes = 16 * MaxCallArgs

// MaxCallArgs is the most arguments that an ir.Call may have.
const MaxCallArgs = 64

const pageBytes = 1 << 16

// The signatures of functions, by their index in the module.
const (
	entryType  = iota // (i32, i32) i32
	unaryType         // (v128) v128
	binaryType        // (v128, v128) v128
	applyType         // (op i32)
	callType          // (host, argument count, lane mask, base i32)
)

// The functions imported from Go come first in the index space.
const (
	applyImport = iota
	callImport
	numImports
)

// Builder collects the functions of a module.
type Builder struct {
	// MemoryBytes is the size of the memory, scratch included.
	MemoryBytes int

	functions   []*assembler
	entry       *assembler
	elementary  map[ir.Op]int
	data        []byte
	dataAt      int
	library     ir.Library
	unsupported bool
}

func (b *Builder) newAssembler(signature, params int) *assembler {
	a := &assembler{index: numImports + len(b.functions), signature: signature, params: params}
	b.functions = append(b.functions, a)
	return a
}

// Size is the length of the code so far, which the time to compile it follows.
func (b *Builder) Size() int {
	size := 0
	for _, f := range b.functions {
		size += len(f.code)
	}
	return size
}

// encode returns the module in the binary format.
func (b *Builder) encode() []byte {
	out := []byte("\x00asm\x01\x00\x00\x00")
	section := func(id byte, items ...[]byte) {
		body := number(nil, len(items))
		for _, item := range items {
			body = append(body, item...)
		}
		out = sized(append(out, id), body)
	}
	signature := func(params []byte, results ...byte) []byte { return sized(sized([]byte{0x60}, params), results) }
	name := func(text string, rest ...byte) []byte { return append(sized(nil, []byte(text)), rest...) }
	var signatures, bodies [][]byte
	for _, f := range b.functions {
		signatures = append(signatures, number(nil, f.signature))
		bodies = append(bodies, sized(nil, f.body()))
	}
	pages := (b.MemoryBytes + pageBytes - 1) / pageBytes

	section(1, signature([]byte{i32, i32}, i32), signature([]byte{v128}, v128), signature([]byte{v128, v128}, v128),
		signature([]byte{i32}), signature([]byte{i32, i32, i32, i32}))
	section(2, name(hostModule, name("apply", 0, applyType)...), name(hostModule, name("call", 0, callType)...))
	section(3, signatures...)
	section(5, number(number([]byte{1}, pages), pages))
	section(7, number(name(entryName, 0), b.entry.index))
	section(10, bodies...)
	section(11, sized(append(signed([]byte{0, opI32Const}, b.dataAt), opEnd), b.data))
	return out
}

func number(out []byte, n int) []byte { return binary.AppendUvarint(out, uint64(n)) }

func sized(out, content []byte) []byte { return append(number(out, len(content)), content...) }

// signed appends a number that is not negative in signed LEB128.
func signed(out []byte, n int) []byte {
	for ; n >= 0x40; n >>= 7 {
		out = append(out, byte(n)|0x80)
	}
	return append(out, byte(n))
}
