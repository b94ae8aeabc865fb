// Package spec reads a model's YAML into a tree with positions, checks the tree against the
// language's tables of keys, and prints it again. The same tables give the JSON Schema.
//
// To add a key, add a line to the table of its area: scope.go, machines.go, network.go, blocks.go,
// petri.go or run.go. The vocabulary of those tables is in shape.go and record.go.
package spec

import (
	"sort"
	"unicode/utf8"

	"example.org/simpack/internal/source"
)

// Kind says which fields of a Node are in use.
type Kind uint8

// The kinds of node.
const (
	Null   Kind = iota
	Scalar      // Text
	List        // Items
	Map         // Entries
)

// Node is a value in a model file. Aliases and << are already expanded, and a scalar is only ever text.
// Every method but Put is safe on a nil *Node.
type Node struct {
	Kind    Kind
	Pos     source.Pos
	Text    string
	Items   []*Node
	Entries []Entry // in written order
	// Comment is the lines above a root, key or item, and LineComment what follows a value. Neither holds the "#".
	Comment, LineComment string

	marks   []mark // where the bytes of Text are in the file
	flow    bool   // a mapping in {...}, where indentation means nothing
	anchor  bool   // it has an &name
	noColon bool   // a key in {...} with no colon, often the tail of a value cut at a comma
}

// Entry is a key, always a Scalar, and its value, never nil.
type Entry struct{ Key, Value *Node }

// A mark places one byte of a scalar's text.
type mark struct{ offset, line, column int }

// NewScalar makes a scalar.
func NewScalar(text string, pos source.Pos) *Node { return &Node{Kind: Scalar, Pos: pos, Text: text} }

// NewList makes a list.
func NewList(pos source.Pos, items ...*Node) *Node { return &Node{Kind: List, Pos: pos, Items: items} }

// NewMap makes an empty mapping.
func NewMap(pos source.Pos) *Node { return &Node{Kind: Map, Pos: pos} }

// Put sets a key of a mapping, in place if it is there already. A nil value is null.
func (n *Node) Put(key string, value *Node) {
	if value == nil {
		value = &Node{Pos: n.Pos}
	}
	if entry := n.entry(key); entry != nil {
		entry.Value = value
		return
	}
	n.Entries = append(n.Entries, Entry{NewScalar(key, value.Pos), value})
}

func (n *Node) entry(key string) *Entry {
	for i, entry := range n.Pairs() {
		if entry.Key.Text == key {
			return &n.Entries[i]
		}
	}
	return nil
}

// Get gives the value of a key, or nil if it is absent or null.
func (n *Node) Get(key string) *Node {
	if entry := n.entry(key); entry != nil && entry.Value.Kind != Null {
		return entry.Value
	}
	return nil
}

// Has reports whether a key is written, even with a null value.
func (n *Node) Has(key string) bool { return n.entry(key) != nil }

// KeyPos gives the position of a key, or that of n if the key is absent.
func (n *Node) KeyPos(key string) source.Pos {
	if n == nil {
		return source.Pos{}
	}
	if entry := n.entry(key); entry != nil {
		return entry.Key.Pos
	}
	return n.Pos
}

// Pairs gives the entries of a mapping.
func (n *Node) Pairs() []Entry {
	if n == nil {
		return nil
	}
	return n.Entries
}

// List gives the items of a list. A scalar or a mapping is a list of one, and null is empty.
func (n *Node) List() []*Node {
	switch {
	case n == nil || n.Kind == Null:
		return nil
	case n.Kind == List:
		return n.Items
	}
	return []*Node{n}
}

// Str gives the text of a scalar, and "" for anything else.
func (n *Node) Str() string {
	if n == nil {
		return ""
	}
	return n.Text
}

// PosAt gives the place in the file of a byte of Text, whatever quotes, escapes or line breaks come before it.
func (n *Node) PosAt(offset int) source.Pos {
	if n == nil {
		return source.Pos{}
	}
	if len(n.marks) == 0 {
		return n.Pos // text that was made, not read
	}
	offset = min(max(offset, 0), len(n.Text))
	after := sort.Search(len(n.marks), func(i int) bool { return n.marks[i].offset > offset })
	from := n.marks[max(after-1, 0)]
	column := from.column + utf8.RuneCountInString(n.Text[min(from.offset, offset):offset])
	return source.Pos{File: n.Pos.File, Line: from.line, Column: column}
}
