package ir

import (
	"encoding/binary"
	"slices"
	"sync"
)

// Instruction sets register Dst from registers A, B and C, as many as Op reads. If reads all
// three, and And and Or both; a value that does not matter to them may be stale.
//
// A Call runs host number A on the C registers listed in Code.CallArgs from position B.
type Instruction struct {
	Op           Op
	Dst, A, B, C int32
}

// Code is the part of a routine that like routines share. Its registers hold the inputs, then the
// constants, then one result for each instruction that has one.
type Code struct {
	Instructions []Instruction
	CallArgs     []int32
	Outputs      []int32 // the register of each root

	NumInputs, NumConstants, NumRegisters int
	maxCallArgs                           int
}

// Routine computes some nodes of a graph. It is immutable.
type Routine struct {
	Inputs    []int // the indexes of the inputs that it reads
	Calls     []int // the indexes of the host functions that it calls
	Constants []float64
	Code      *Code
}

// Library compiles routines. Those that differ only in their inputs, constants and host functions
// get the same *Code. The zero value is ready, and it is safe for concurrent use.
type Library struct {
	mutex     sync.Mutex
	codes     map[string]*Code
	scheduler scheduler
	key       []byte
}

// Compile returns a routine for the roots, in time proportional to the nodes under them.
func (lib *Library) Compile(roots ...*Node) *Routine {
	lib.mutex.Lock()
	defer lib.mutex.Unlock()
	routine := lib.scheduler.schedule(roots)
	routine.Code = lib.intern(&lib.scheduler.code)
	return routine
}

// CompileGiven returns code for the roots that takes the nodes for which given is true as inputs,
// and does not look under them. It also returns the node that each register holds.
func (lib *Library) CompileGiven(given func(*Node) bool, roots ...*Node) (*Code, []*Node) {
	lib.mutex.Lock()
	defer lib.mutex.Unlock()
	s := &lib.scheduler
	s.given = given
	s.schedule(roots)
	s.given = nil
	nodes := make([]*Node, s.code.NumRegisters)
	for _, list := range [][]*Node{s.leaves, s.order} {
		for _, n := range list {
			nodes[s.register(n)] = n
		}
	}
	return lib.intern(&s.code), nodes
}

// Expand is the reverse of compiling pure code. From the nodes for its inputs and constants it makes
// its roots, calling build for each operation, with the position of the host if that is a Call.
func (c *Code) Expand(leaves []*Node, build func(op Op, host int, args []*Node) *Node) []*Node {
	nodes := make([]*Node, c.NumRegisters)
	copy(nodes, leaves)
	var args []*Node
	for _, in := range c.Instructions {
		if in.Op == When || in.Op == Unless {
			continue
		}
		args = args[:0]
		for _, register := range c.Operands(in) {
			args = append(args, nodes[register])
		}
		nodes[in.Dst] = build(in.Op, int(in.A), args)
	}
	roots := make([]*Node, len(c.Outputs))
	for i, register := range c.Outputs {
		roots[i] = nodes[register]
	}
	return roots
}

// Operands returns the registers that an instruction of c reads.
func (c *Code) Operands(in Instruction) []int32 {
	if in.Op == Call {
		return c.CallArgs[in.B:][:in.C]
	}
	return []int32{in.A, in.B, in.C}[:in.Op.Arity()]
}

func (lib *Library) intern(draft *Code) *Code {
	lib.key = draft.appendKey(lib.key[:0])
	if code := lib.codes[string(lib.key)]; code != nil {
		return code
	}
	code := *draft
	*draft = Code{} // its slices now belong to the library
	if lib.codes == nil {
		lib.codes = map[string]*Code{}
	}
	lib.codes[string(lib.key)] = &code
	return &code
}

func (c *Code) appendKey(key []byte) []byte {
	key = slices.Grow(key, 12*len(c.Instructions))
	put := func(values ...int32) {
		for _, v := range values {
			key = binary.AppendUvarint(key, uint64(v))
		}
	}
	put(int32(c.NumInputs), int32(c.NumConstants), int32(len(c.Outputs)), int32(len(c.CallArgs)))
	put(c.Outputs...)
	put(c.CallArgs...)
	for _, in := range c.Instructions {
		put(int32(in.Op), in.Dst, in.A, in.B, in.C)
	}
	return key
}
