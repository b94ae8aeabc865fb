package wasm

import (
	"slices"

	"example.org/simpack/internal/ir"
)

const (
	// maxUntiledNodes is the size up to which a routine is one function, with its branches whole.
	maxUntiledNodes = 400
	// minLoopTiles is the least number of like tiles that a loop is written for.
	minLoopTiles = 6
	// maxChunkBytes ends a function of unlike tiles, since wazero is slow on long functions.
	maxChunkBytes = 8000
)

// Routine returns a module that computes pure roots from g. Before Machine.Evaluate, Input(i) must
// be in Memory[i], where i < inputs. After it, root i is in Memory[inputs+i].
//
// A large routine is cut into tiles, and like tiles become a loop. A term that several tiles share
// is then computed even if they need it only in branches that are not taken.
func Routine(g *ir.Graph, roots []*ir.Node, inputs int) *Builder {
	b := &Builder{}
	if g.Len() > maxUntiledNodes && len(g.Sorted(roots)) > maxUntiledNodes {
		b.writeTiles(newTiling(&b.library, g, roots, inputs))
		return b
	}
	b.MemoryBytes = ScratchBytes + 8*(inputs+len(roots))
	t := b.newSlotReader(func(n *ir.Node) int { return n.Index }, inputs+len(roots))
	t.compute(roots...)
	for i, root := range roots {
		t.storeSlot(inputs+i, root)
	}
	t.integer(0)
	b.entry = t.assembler
	return b
}

// Evaluate runs a module made by Routine.
func (m *Machine) Evaluate() { m.run(ScratchBytes, 0) }

// newSlotReader starts a function whose leaves are single float64s.
func (b *Builder) newSlotReader(slot func(*ir.Node) int, slots int) *translator {
	t := b.newTranslator()
	t.baseBytes = 8 * max(slots, 1)
	t.load = func(n *ir.Node) {
		t.checkBase()
		t.loadTwice(baseParam, 8*slot(n))
	}
	return t
}

func (t *translator) storeSlot(slot int, n *ir.Node) {
	t.checkBase()
	t.get(baseParam)
	t.pushNumber(n)
	t.lane(vExtract, 0)
	t.access(opF64Store, 8*slot)
}

func (b *Builder) writeTiles(tiles *tiling) {
	b.dataAt = ScratchBytes + 8*tiles.numSlots
	b.entry = b.newAssembler(entryType, 2)
	var current *translator
	next := func() {
		current = b.newSlotReader(func(n *ir.Node) int { return tiles.slots[n.ID] }, tiles.numSlots)
		current.integer(0) // the result, which waits on the stack
		b.entry.get(baseParam)
		b.entry.integer(0)
		b.entry.opWith(opCall, current.index)
		b.entry.op(opDrop)
	}
	for _, group := range tiles.groups {
		if len(group) >= minLoopTiles {
			next()
			group = current.tileLoops(tiles, group)
		}
		for _, piece := range group {
			if current == nil || len(current.code) > maxChunkBytes {
				next()
			}
			current.computeTile(piece)
			current.storeSlot(piece.result, piece.root)
			current.forget(0)
		}
	}
	b.entry.integer(0)
	b.MemoryBytes = b.dataAt + len(b.data)
}

func (t *translator) computeTile(piece tile) {
	t.stored = func(n *ir.Node) bool { return slices.Contains(piece.leaves, n) }
	t.compute(piece.root)
}
