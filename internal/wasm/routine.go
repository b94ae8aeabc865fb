package wasm

import (
	"encoding/binary"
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
	t.checkBounds(baseParam, 8*max(slots, 1))
	t.load = func(n *ir.Node) {
		t.get(baseParam)
		t.loadTwice(8 * slot(n))
	}
	return t
}

func (t *translator) storeSlot(slot int, n *ir.Node) {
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
			current.tileLoop(tiles, group)
			continue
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

// A column is the slots that like tiles use in the same role.
type column []int

// parallel reports whether two columns are a constant distance apart.
func (c column) parallel(other column) bool {
	for i := range c {
		if c[i]-other[i] != c[0]-other[0] {
			return false
		}
	}
	return true
}

// A cursor steps through a bundle of parallel columns. They share one entry in the loop's table of
// addresses, and one bounds check.
type cursor struct {
	lowest column
	span   int    // in slots
	lanes  [2]int // the locals that hold the address for each lane
}

// tileLoop runs a group of tiles two at a time.
func (t *translator) tileLoop(tiles *tiling, group []tile) {
	if len(group)%2 == 1 {
		group = append(group, group[len(group)-1])
	}
	model := group[0]
	columns := make([]column, len(model.leaves)+1) // the last is for the result
	for _, piece := range group {
		for k, leaf := range piece.leaves {
			columns[k] = append(columns[k], tiles.slots[leaf.ID])
		}
		columns[len(model.leaves)] = append(columns[len(model.leaves)], piece.result)
	}
	cursors, cursorOf := t.bundle(columns)
	start, end := t.builder.addTable(cursors, len(group))

	row := t.newLocal(i32)
	t.integer(start)
	t.set(row)
	t.op(opLoop, void)
	t.checkBounds(row, 8*len(cursors))
	for i, c := range cursors {
		for lane, address := range c.lanes {
			t.get(row)
			t.access(opI32Load, 8*i+4*lane)
			t.set(address)
			t.checkBounds(address, 8*c.span)
		}
	}
	offset := func(k int) int { return 8 * (columns[k][0] - cursorOf[k].lowest[0]) }
	for k, leaf := range model.leaves {
		if c := cursorOf[k]; c != nil {
			t.get(c.lanes[0])
			t.vectorAccess(vLoadLow, offset(k))
			t.get(c.lanes[1])
			t.access(opF64Load, offset(k))
			t.lane(vReplace, 1)
			t.bind(leaf, local{index: t.keep()})
		}
	}
	t.computeTile(model)
	for lane, address := range cursorOf[len(model.leaves)].lanes {
		t.get(address)
		t.pushNumber(model.root)
		t.lane(vExtract, byte(lane))
		t.access(opF64Store, offset(len(model.leaves)))
	}
	t.advance(row, 8*len(cursors))
	t.integer(end)
	t.op(opI32Ne, opBrIf, 0, opEnd)
	t.forget(0)
}

// bundle finds a cursor for each column, or nil if it names one slot throughout.
func (t *translator) bundle(columns []column) (cursors, cursorOf []*cursor) {
	cursorOf = make([]*cursor, len(columns))
	for k, slots := range columns {
		if slices.Min(slots) == slices.Max(slots) {
			continue
		}
		at := slices.IndexFunc(cursors, func(c *cursor) bool { return c.lowest.parallel(slots) })
		if at < 0 {
			at = len(cursors)
			cursors = append(cursors, &cursor{lowest: slots, span: 1, lanes: [2]int{t.newLocal(i32), t.newLocal(i32)}})
		}
		c := cursors[at]
		if above := slots[0] - c.lowest[0]; above < 0 {
			c.lowest, c.span = slots, c.span-above
		} else {
			c.span = max(c.span, above+1)
		}
		cursorOf[k] = c
	}
	return cursors, cursorOf
}

// addTable stores, for each pair of tiles, the two addresses of each cursor.
func (b *Builder) addTable(cursors []*cursor, count int) (start, end int) {
	start = b.dataAt + len(b.data)
	for i := 0; i < count; i += 2 {
		for _, c := range cursors {
			for _, slot := range c.lowest[i : i+2] {
				b.data = binary.LittleEndian.AppendUint32(b.data, uint32(ScratchBytes+8*slot))
			}
		}
	}
	return start, b.dataAt + len(b.data)
}
