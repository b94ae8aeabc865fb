package wasm

import (
	"slices"

	"example.org/simpack/internal/ir"
)

// baseParam is the first parameter of every function but the elementary ones: the address that
// its slots are counted from.
const baseParam = 0

// A local holds the value of a node. A condition is kept as a mask of all ones or all zeros.
type local struct {
	index    int
	isMask   bool
	inMemory bool // index counts vectors from the base
}

// A translator writes the code for nodes, each at most once.
type translator struct {
	*assembler
	builder *Builder
	values  map[*ir.Node]local
	added   []*ir.Node // the keys of values, in order

	// stored tells whether a node other than an input is read from memory, and may be nil. load
	// pushes such a node, or an input that is not in values.
	stored func(*ir.Node) bool
	load   func(*ir.Node)

	// baseBytes is the size of the area at the base, and baseChecked tells whether wazero knows it
	// to be in bounds. It forgets where paths join.
	baseBytes   int
	baseChecked bool

	tapes tapeReader
}

func (b *Builder) newTranslator() *translator {
	return &translator{assembler: b.newAssembler(entryType, 2), builder: b, values: map[*ir.Node]local{}}
}

func (t *translator) bind(n *ir.Node, l local) {
	t.values[n] = l
	t.added = append(t.added, n)
}

// forget drops all values but the first count.
func (t *translator) forget(count int) {
	for _, n := range t.added[count:] {
		delete(t.values, n)
	}
	t.added = t.added[:count]
}

// checkBase spares the accesses that follow their own checks.
func (t *translator) checkBase() {
	if !t.baseChecked {
		t.checkBounds(baseParam, t.baseBytes)
		t.baseChecked = true
	}
}

func (t *translator) endBlock() {
	t.op(opEnd)
	t.baseChecked = false
}

func (t *translator) pushLocal(l local) {
	if !l.inMemory {
		t.get(l.index)
		return
	}
	t.checkBase()
	t.get(baseParam)
	t.vectorAccess(vLoad, 16*l.index)
}

// pushNumber pushes a node that has been computed.
func (t *translator) pushNumber(n *ir.Node) {
	l, ok := t.values[n]
	switch {
	case n.Op == ir.Const:
		t.constant(n.Value)
	case !ok:
		t.load(n)
	case l.isMask:
		t.pushLocal(l)
		t.constant(1)
		t.vector(vAnd)
	default:
		t.pushLocal(l)
	}
}

func (t *translator) pushMask(n *ir.Node) {
	if l := t.values[n]; l.isMask {
		t.pushLocal(l)
		return
	}
	t.pushNumber(n)
	t.constant(0)
	t.vector(vNotEqual)
}

// pushLanes pushes the lanes in which a block runs, as bits.
func (t *translator) pushLanes(b block) {
	t.pushMask(b.condition)
	t.vector(vBitmask)
	if b.test == ir.Unless {
		t.integer(bothLanes)
		t.op(opI32Xor)
	}
}

// A block is a When or Unless. It runs if either lane needs it.
type block struct {
	test       ir.Op
	condition  *ir.Node
	start, end int // the positions of the test and of the last instruction
}

// compute writes the code for the roots.
func (t *translator) compute(roots ...*ir.Node) {
	code, nodes := t.builder.library.CompileGiven(func(n *ir.Node) bool {
		_, done := t.values[n]
		return done || t.stored != nil && t.stored(n)
	}, roots...)
	escaping, before := escapingValues(code), len(t.added)
	locals := map[int32]int{}
	var open []block
	for pc, in := range code.Instructions {
		if in.Op == ir.When || in.Op == ir.Unless {
			// Otherwise their values from the last time round a loop would have to be kept.
			for _, register := range escaping[pc] {
				t.constant(0)
				locals[register] = t.keep()
			}
			open = append(open, block{in.Op, nodes[in.A], pc, pc + int(in.B)})
			t.pushLanes(open[len(open)-1])
			t.op(opIf, void)
			continue
		}
		n := nodes[in.Dst]
		isMask := t.operation(n, open)
		index, ok := locals[in.Dst]
		if !ok {
			index = t.newLocal(v128)
		}
		t.set(index)
		t.bind(n, local{index: index, isMask: isMask})
		for len(open) > 0 && open[len(open)-1].end == pc {
			t.endBlock()
			open = open[:len(open)-1]
		}
	}
	t.forgetConditional(roots, t.added[before:])
}

// forgetConditional drops those of the new values that the roots need on some paths only.
func (t *translator) forgetConditional(roots, fresh []*ir.Node) {
	needed := map[*ir.Node]bool{}
	for _, root := range roots {
		needed[root] = true
	}
	for _, n := range slices.Backward(fresh) {
		switch {
		case !needed[n]:
			delete(t.values, n)
		case n.Op == ir.If || n.Op == ir.And || n.Op == ir.Or:
			needed[n.Args[0]] = true
		default:
			for _, arg := range n.Args {
				needed[arg] = true
			}
		}
	}
}

// escapingValues lists, by the position of a block, the registers that are set inside it and read
// after it but not after any block around it.
func escapingValues(code *ir.Code) map[int][]int32 {
	lastRead := make([]int, code.NumRegisters)
	for pc, in := range code.Instructions {
		for _, register := range code.Operands(in) {
			lastRead[register] = pc
		}
	}
	escaping := map[int][]int32{}
	var open []block
	for pc, in := range code.Instructions {
		for len(open) > 0 && open[len(open)-1].end < pc {
			open = open[:len(open)-1]
		}
		if in.Op == ir.When || in.Op == ir.Unless {
			open = append(open, block{start: pc, end: pc + int(in.B)})
			continue
		}
		for _, b := range open {
			if b.end < lastRead[in.Dst] {
				escaping[b.start] = append(escaping[b.start], in.Dst)
				break
			}
		}
	}
	return escaping
}
