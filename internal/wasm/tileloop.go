package wasm

import (
	"encoding/binary"
	"slices"
)

// A column is the slots that like tiles use in the same role.
type column []int

// columns returns a column for each leaf of a group, and one for the result.
func (t *tiling) columns(group []tile) []column {
	columns := make([]column, len(group[0].leaves)+1)
	for k := range columns {
		columns[k] = make(column, len(group))
		for i, piece := range group {
			columns[k][i] = t.slot(piece, k)
		}
	}
	return columns
}

func (t *tiling) slot(piece tile, role int) int {
	if role == len(piece.leaves) {
		return piece.result
	}
	return t.slots[piece.leaves[role].ID]
}

// parallel reports whether two columns are a constant distance apart.
func (c column) parallel(other column) bool {
	for i := range c {
		if c[i]-other[i] != c[0]-other[0] {
			return false
		}
	}
	return true
}

// pairUp puts tiles in pairs that are all the same strides apart, as neighbours in a row of cells
// are. It takes the strides from the middle of the group. A tile may be in two pairs.
func (t *tiling) pairUp(group []tile) (paired, rest []tile) {
	middle := group[len(group)/2-1:]
	inStride := func(i int) bool {
		if i < 0 || i+1 >= len(group) {
			return false
		}
		for k := range len(group[i].leaves) + 1 {
			if t.slot(group[i+1], k)-t.slot(group[i], k) != t.slot(middle[1], k)-t.slot(middle[0], k) {
				return false
			}
		}
		return true
	}
	paired = make([]tile, 0, len(group)+1)
	for i := 0; i < len(group); i++ {
		switch {
		case inStride(i):
			paired = append(paired, group[i], group[i+1])
			i++
		case inStride(i - 1):
			paired = append(paired, group[i-1], group[i])
		default:
			rest = append(rest, group[i])
		}
	}
	return paired, rest
}

// tileLoops writes loops for a group, and returns the tiles that they leave out.
func (t *translator) tileLoops(tiles *tiling, group []tile) []tile {
	if paired, rest := tiles.pairUp(group); len(paired) > len(rest) {
		t.tileLoop(tiles, paired)
		if group = rest; len(group) < minLoopTiles {
			return group
		}
	}
	if len(group)%2 == 1 {
		group = append(group, group[len(group)-1])
	}
	t.tileLoop(tiles, group)
	return nil
}

// A cursor steps through a bundle of parallel columns in one lane, or in both if the lanes are
// parallel too. It has one entry in each row of the loop's table of addresses, and one bounds check.
type cursor struct {
	lowest column
	span   int // in slots
	local  int
}

// An access is a column of one lane, as a place in a bundle.
type access struct {
	*cursor
	first int
}

func (a access) offset() int { return 8 * (a.first - a.lowest[0]) }

type cursors []*cursor

// add finds the bundle for a column of one lane.
func (all *cursors) add(slots column, a *assembler) access {
	at := slices.IndexFunc(*all, func(c *cursor) bool { return c.lowest.parallel(slots) })
	if at < 0 {
		at = len(*all)
		*all = append(*all, &cursor{lowest: slots, span: 1, local: a.newLocal(i32)})
	}
	c := (*all)[at]
	if above := slots[0] - c.lowest[0]; above < 0 {
		c.lowest, c.span = slots, c.span-above
	} else {
		c.span = max(c.span, above+1)
	}
	return access{c, slots[0]}
}

func (c column) lane(lane int) column {
	slots := make(column, len(c)/2)
	for i := range slots {
		slots[i] = c[2*i+lane]
	}
	return slots
}

// tileLoop runs an even number of like tiles, two at a time.
func (t *translator) tileLoop(tiles *tiling, group []tile) {
	model, columns := group[0], tiles.columns(group)
	var all cursors
	accesses := make([][2]access, len(columns))
	for k, slots := range columns {
		if k < len(model.leaves) && slices.Min(slots) == slices.Max(slots) {
			t.load(model.leaves[k])
			t.bind(model.leaves[k], local{index: t.keep()})
		} else {
			accesses[k] = [2]access{all.add(slots.lane(0), t.assembler), all.add(slots.lane(1), t.assembler)}
		}
	}
	start, end := t.builder.addTable(all)

	row := t.newLocal(i32)
	t.integer(start)
	t.set(row)
	t.op(opLoop, void)
	t.checkBounds(row, 4*len(all))
	for i, c := range all {
		t.get(row)
		t.access(opI32Load, 4*i)
		t.set(c.local)
		t.checkBounds(c.local, 8*c.span)
	}
	for k, leaf := range model.leaves {
		if accesses[k][0].cursor != nil {
			t.gather(accesses[k])
			t.bind(leaf, local{index: t.keep()})
		}
	}
	t.computeTile(model)
	t.pushNumber(model.root)
	t.scatter(t.keep(), accesses[len(model.leaves)])
	t.advance(row, 4*len(all))
	t.integer(end)
	t.op(opI32Ne, opBrIf, 0)
	t.endBlock()
	t.forget(0)
}

func adjoin(lanes [2]access) bool {
	return lanes[0].cursor == lanes[1].cursor && lanes[1].first == lanes[0].first+1
}

func (a *assembler) gather(lanes [2]access) {
	a.get(lanes[0].local)
	if adjoin(lanes) {
		a.vectorAccess(vLoad, lanes[0].offset())
		return
	}
	a.vectorAccess(vLoadLow, lanes[0].offset())
	a.get(lanes[1].local)
	a.access(opF64Load, lanes[1].offset())
	a.lane(vReplace, 1)
}

func (a *assembler) scatter(value int, lanes [2]access) {
	for lane, to := range lanes {
		a.get(to.local)
		a.get(value)
		if adjoin(lanes) {
			a.vectorAccess(vStore, to.offset())
			return
		}
		a.lane(vExtract, byte(lane))
		a.access(opF64Store, to.offset())
	}
}

// addTable stores, for each pair of tiles, the address of each cursor.
func (b *Builder) addTable(all cursors) (start, end int) {
	start = b.dataAt + len(b.data)
	b.data = slices.Grow(b.data, 4*len(all)*len(all[0].lowest))
	for i := range all[0].lowest {
		for _, c := range all {
			b.data = binary.LittleEndian.AppendUint32(b.data, uint32(ScratchBytes+8*c.lowest[i]))
		}
	}
	return start, b.dataAt + len(b.data)
}
