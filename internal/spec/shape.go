package spec

import (
	"fmt"
	"slices"
	"strings"

	"example.org/simpack/internal/source"
)

// Check holds a model against the tables of keys, adding its faults to errs. It mends the tree as it goes,
// so that the compiler can trust every shape and report the remaining faults in the same run:
//
//   - a misspelt key or word becomes the one probably meant, and any other bad key or item is removed;
//   - a faulty declaration, or a required expression that is missing, gets a stand-in, so its name stays known;
//   - no null is left: an empty section, state, part, node or tally becomes an empty mapping or list;
//   - a yes-or-no value becomes "true" or "false".
//
// Where a list may be written as one bare item, it stays bare: read it with Node.List.
// Check does not look at declared names or inside expressions.
func Check(root *Node, errs *source.Errors) {
	if root != nil {
		check(newModel(), root, place{label: "the model", pos: root.Pos, errs: errs})
	}
}

// A shape is what a value may look like.
type shape interface {
	// String completes "x must be ...".
	String() string
	// takes reports whether a node of this kind can have the shape.
	takes(Kind) bool
	// mend checks a node of a kind that it takes, and reports whether the node can be used.
	mend(n *Node, at place) bool
	// standIn gives a harmless value of the shape, or nil if there is none.
	standIn(source.Pos) *Node
	schema(definitions) object
}

// A place is how messages speak of a value.
type place struct {
	label  string
	pos    source.Pos // of its key
	errs   *source.Errors
	within *enclosure
	listed bool // the value stands for a whole list
}

func (p place) under(key *Node) place {
	return p.called(fmt.Sprintf("%q", source.Excerpt(key.Text)), key.Pos)
}

func (p place) called(label string, pos source.Pos) place {
	return place{label: label, pos: pos, errs: p.errs, within: p.within}
}

// muted is for what follows from a fault that is already reported.
func (p place) muted() place {
	p.errs = new(source.Errors)
	return p
}

func check(s shape, n *Node, at place) bool {
	switch {
	case s.takes(n.Kind):
		return s.mend(n, at)
	case n.Kind == Null:
		at.errs.Add(n.Pos, "%s has no value; it must be %s", at.label, s)
	default:
		at.errs.Add(n.Pos, "%s must be %s, but is %s%s", at.label, s, found(n), shapeHint(s, n))
	}
	if m, ok := s.(named); ok && n.Kind == List {
		unlist(n)
		return m.mend(n, at.muted())
	}
	return false
}

// found says what a node is.
func found(n *Node) string {
	switch n.Kind {
	case Scalar:
		return fmt.Sprintf("the text %q", source.Excerpt(n.Text))
	case List:
		return "a list"
	case Map:
		return "a mapping"
	}
	return "empty"
}

// A leaf is any scalar. Its value says what the scalar is for.
type leaf string

const (
	expression leaf = "an expression"
	condition  leaf = "a condition"
	action     leaf = "an action"
	equation   leaf = "an equation"
	name       leaf = "a name"
	nodeName   leaf = "a node"
	placeName  leaf = "a place"
	text       leaf = "text"

	standInNumber = "1"
)

func (l leaf) String() string     { return string(l) }
func (leaf) takes(kind Kind) bool { return kind == Scalar }

// mend retypes a name, as the key that declares it is. An expression is retyped by its parser, which keeps track of offsets.
func (l leaf) mend(n *Node, _ place) bool {
	if l == name || l == nodeName || l == placeName {
		n.retype()
	}
	return true
}

func (l leaf) standIn(pos source.Pos) *Node {
	if l == expression {
		return NewScalar(standInNumber, pos)
	}
	return nil
}

// A choice is one of some words. A word such as "lowest(e)" stands for any call of that name.
// If true and false are among them, YAML's other spellings of those are taken too.
type choice []string

func yesOrNo() choice { return choice{"true", "false"} }

func (c choice) String() string         { return joinWords(c, "or") }
func (choice) takes(kind Kind) bool     { return kind == Scalar }
func (choice) standIn(source.Pos) *Node { return nil }

func (c choice) mend(n *Node, at place) bool {
	if slices.Contains(c, "true") {
		switch strings.ToLower(n.Text) {
		case "true", "yes", "on":
			n.Text = "true"
		case "false", "no", "off":
			n.Text = "false"
		}
	}
	word := strings.TrimSpace(source.Retype(n.Text))
	if function, _, isCall := strings.Cut(word, "("); isCall && slices.Contains(c, strings.TrimSpace(function)+"(e)") {
		return true
	}
	if !slices.Contains(c, word) {
		meant := otherWords().Closest(word, c)
		at.errs.Add(n.Pos, "%s must be %s, not %q%s", at.label, c, source.Excerpt(word), otherWords().Hint(word, c))
		if meant == "" || strings.Contains(meant, "(") {
			return false
		}
		word = meant
	}
	n.Text = word
	return true
}

// A list holds items of one shape.
type list struct {
	item        shape
	what        string // completes "x must be ..."
	bare        bool   // one item may stand without the brackets
	least, most int    // a most of 0 is no limit
}

// oneOrMore is an item, or a list of them that is not empty.
func oneOrMore(item shape) list {
	return list{item: item, what: item.String() + " or a list of them", bare: true, least: 1}
}

// several is an item, a list of them, or nothing.
func several(item shape) list {
	return list{item: item, what: item.String() + " or a list of them", bare: true}
}

func actions() list   { return several(action) }
func equations() list { return several(equation) }

func (l list) String() string { return l.what }

func (l list) takes(kind Kind) bool {
	if kind == Null {
		return l.least == 0
	}
	return kind == List || l.bare && l.item.takes(kind)
}

func (l list) standIn(pos source.Pos) *Node {
	n := NewList(pos)
	for range l.least {
		item := l.item.standIn(pos)
		if item == nil {
			return nil
		}
		n.Items = append(n.Items, item)
	}
	return n
}

func (l list) mend(n *Node, at place) bool {
	if n.Kind == Null {
		n.Kind = List
	}
	if count := len(n.List()); count < l.least || l.most > 0 && count > l.most {
		at.errs.Add(n.Pos, "%s must be %s, but has %s", at.label, l, source.Plural(count, "item"))
		return false
	}
	if n.Kind != List {
		at.listed = true
		return l.item.mend(n, at)
	}
	label, count := "an item of "+strings.TrimPrefix(at.label, "an item of "), len(n.Items)
	n.Items = slices.DeleteFunc(n.Items, func(item *Node) bool {
		if item.Kind == Null {
			at.errs.Add(item.Pos, "%s is empty", label)
			return true
		}
		return !check(l.item, item, at.called(label, item.Pos))
	})
	// Where the count matters, a shorter list would only lead to more errors.
	return len(n.Items) == count || l.least == 0
}

// A named maps names of the modeller's choosing to values of one shape.
type named struct {
	value    shape
	what     string // completes "a mapping of ..."
	nonEmpty bool
}

func mappingOf(what string, value shape) named { return named{value: value, what: what} }

func (m named) String() string       { return "a mapping of " + m.what }
func (m named) takes(kind Kind) bool { return kind == Map || kind == Null && !m.nonEmpty }

func (m named) standIn(pos source.Pos) *Node {
	if m.nonEmpty {
		return nil
	}
	return NewMap(pos)
}

func (m named) mend(n *Node, at place) bool {
	n.Kind = Map
	if m.nonEmpty && len(n.Entries) == 0 {
		at.errs.Add(n.Pos, "%s is empty; it must be %s", at.label, m)
	}
	kept := n.Entries[:0]
	var above *Node
	for _, entry := range n.Entries {
		if fault := m.misplaced(entry, above, at); fault != "" && !n.flow {
			at.errs.Add(entry.Key.Pos, "%s", fault)
			continue
		}
		above = entry.Key
		if !check(m.value, entry.Value, at.under(entry.Key)) {
			entry.Value = m.value.standIn(entry.Value.Pos)
		}
		if entry.Value != nil {
			kept = append(kept, entry)
		}
	}
	n.Entries = kept
	return len(kept) > 0 || !m.nonEmpty
}

// An either is the first of its shapes that takes the node's kind.
type either []shape

func (e either) String() string {
	var forms []string
	for _, s := range e {
		forms = append(forms, s.String())
	}
	return strings.Join(forms, ", or ")
}

func (e either) pick(kind Kind) int {
	return slices.IndexFunc(e, func(s shape) bool { return s.takes(kind) })
}

func (e either) takes(kind Kind) bool         { return e.pick(kind) >= 0 }
func (e either) mend(n *Node, at place) bool  { return e[e.pick(n.Kind)].mend(n, at) }
func (e either) standIn(pos source.Pos) *Node { return e[0].standIn(pos) }

// joinWords gives "a, b or c".
func joinWords(words []string, conjunction string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}
