package wasm

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"example.org/simpack/internal/ir"
)

// maxTileNodes bounds a tile, so that a long chain such as a sum is cut into like pieces.
const maxTileNodes = 128

// A tile is a piece of a graph with one result. It reads slots of memory and writes one.
type tile struct {
	root   *ir.Node
	leaves []*ir.Node // in the order of its code's inputs
	result int        // a slot
}

// A tiling cuts a graph into tiles and finds those that are alike. The copies of a part, which
// the graph holds unrolled, thus come together again whatever connects them.
type tiling struct {
	slots    []int // by node ID; -1 for a node inside a tile
	numSlots int
	groups   [][]tile // like tiles that do not read each other, in an order in which they can run
}

type groupKey struct {
	level     int
	code      *ir.Code
	constants string
}

// newTiling puts Input(i) in slot i, and root i in slot inputs+i.
func newTiling(library *ir.Library, g *ir.Graph, roots []*ir.Node, inputs int) *tiling {
	order := g.Sorted(roots)
	t := &tiling{slots: slices.Repeat([]int{-1}, g.Len()), numSlots: inputs + len(roots)}
	var copies []tile // for roots that are leaves, or repeated
	for i, root := range roots {
		if root.Op == ir.Const || root.Op == ir.Input || t.slots[root.ID] >= 0 {
			copies = append(copies, tile{root: root, result: inputs + i})
		} else {
			t.slots[root.ID] = inputs + i
		}
	}
	t.cut(order)

	levels := make([]int, g.Len())
	groups := map[groupKey][]tile{}
	var keys []groupKey
	add := func(piece tile, isCopy bool) int {
		code, nodes := library.CompileGiven(func(n *ir.Node) bool {
			return t.slots[n.ID] >= 0 && (isCopy || n != piece.root)
		}, piece.root)
		piece.leaves = nodes[:code.NumInputs]
		key := groupKey{code: code, constants: shapeData(nodes[code.NumInputs:])}
		for _, leaf := range piece.leaves {
			key.level = max(key.level, levels[leaf.ID]+1)
		}
		if groups[key] == nil {
			keys = append(keys, key)
		}
		groups[key] = append(groups[key], piece)
		return key.level
	}
	for _, n := range order {
		if n.Op != ir.Input && t.slots[n.ID] >= 0 {
			levels[n.ID] = add(tile{root: n, result: t.slots[n.ID]}, false)
		}
	}
	for _, piece := range copies {
		add(piece, true)
	}
	slices.SortStableFunc(keys, func(a, b groupKey) int { return cmp.Compare(a.level, b.level) })
	for _, key := range keys {
		t.groups = append(t.groups, groups[key])
	}
	return t
}

// cut gives a slot to each node that more than one tile reads, or that its tile has no room for.
func (t *tiling) cut(order []*ir.Node) {
	const unread, shared = 0, -1
	readers := make([]int, len(t.slots)) // by node ID: the one tile that reads it, from 1
	sizes, firstCut := []int{0}, t.numSlots
	for _, n := range slices.Backward(order) {
		home := readers[n.ID]
		switch {
		case n.Op == ir.Const:
			continue
		case n.Op == ir.Input:
			t.slots[n.ID] = n.Index
			continue
		case t.slots[n.ID] >= 0, home == shared, sizes[home] >= maxTileNodes:
			if t.slots[n.ID] < 0 {
				t.slots[n.ID] = t.numSlots
				t.numSlots++
			}
			home, sizes = len(sizes), append(sizes, 0)
		}
		sizes[home]++
		for _, arg := range n.Args {
			if reader := &readers[arg.ID]; *reader == unread {
				*reader = home
			} else if *reader != home {
				*reader = shared
			}
		}
	}
	for id, slot := range t.slots { // in the order of the cells, so that neighbours fill a vector
		if slot >= firstCut {
			t.slots[id] = firstCut + t.numSlots - 1 - slot
		}
	}
}

// shapeData encodes what like code leaves open but a loop cannot vary: constants and hosts.
func shapeData(nodes []*ir.Node) string {
	var data []byte
	for _, n := range nodes {
		switch n.Op {
		case ir.Const:
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(n.Value))
		case ir.Call:
			data = number(data, n.Index)
		}
	}
	return string(data)
}
