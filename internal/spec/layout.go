package spec

import (
	"fmt"
	"slices"
	"strings"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/source"
)

// This file explains values that are sound YAML, but not laid out as their writer meant.

// An enclosure is a record that is being checked, inside those further out.
type enclosure struct {
	*record
	outer *enclosure
}

// owner finds the nearest record that has a key.
func (e *enclosure) owner(key string) *record {
	for ; e != nil; e = e.outer {
		if e.shapeOf(key) != nil {
			return e.record
		}
	}
	return nil
}

// hasKey reports whether a value of the shape is a record that may have the key.
func hasKey(s shape, key string) bool {
	switch s := s.(type) {
	case *record:
		return s.shapeOf(key) != nil
	case *typed:
		return slices.ContainsFunc(s.types, func(name string) bool { return hasKey(s.records[name], key) })
	}
	return false
}

// misplaced says what is wrong with an entry that is no name of the modeller's, but a key of ours at the
// wrong depth, or gives "". Above is the name before it.
func (m named) misplaced(entry Entry, above *Node, at place) string {
	key, value := entry.Key.Text, entry.Value
	if m.value.takes(value.Kind) && (key != "equations" || !strings.Contains(value.Text, "=")) {
		return ""
	}
	owner := at.within.owner(key)
	switch {
	case above != nil && hasKey(m.value, key):
		return fmt.Sprintf("%q lines up with %q; indent it further, so that it is part of that", key, source.Excerpt(above.Text))
	case owner != nil && owner.shapeOf(key).takes(value.Kind):
		return fmt.Sprintf("%q is indented under %s; move it out, to line up with the other keys of %s", key, at.label, owner.what)
	}
	return ""
}

// layoutAdvice says how the unknown key of an entry may have come into a record, or gives "".
// Hollow is a key above it that has nothing under it.
func (r *record) layoutAdvice(n *Node, entry Entry, hollow *Node, at place) string {
	value := entry.Value
	wraps := len(value.Entries) > 0 && !slices.ContainsFunc(value.Entries, func(e Entry) bool { return r.shapeOf(e.Key.Text) == nil })
	switch owner := at.within.owner(entry.Key.Text); {
	case value.anchor:
		return "; put the anchor where its value is first used"
	case hollow != nil && !n.flow:
		return fmt.Sprintf("; if it is part of %q, indent it further", hollow.Text)
	case owner != nil && !n.flow && value.Kind != Scalar:
		return "; move it out, to line up with the other keys of " + owner.what
	case at.listed && wraps:
		return `; write a list, with "- " before each item and no key around it`
	case at.within == nil && wraps:
		return "; the sections go at the top level, with no key around them"
	case !n.flow && (wraps || r.owners != nil && value.Has("type")):
		return "; if it is one of its own, move it out, to line up with " + at.label
	}
	return ""
}

// shapeHint says how to write a value that is of the wrong kind.
func shapeHint(s shape, n *Node) string {
	if l, ok := s.(list); ok && l.bare {
		s = l.item
	}
	r, _ := s.(*record)
	switch {
	case n.Kind == Scalar && s.takes(Map) && strings.Contains(n.Text, "="):
		return "; write \"name: value\", with a colon"
	case n.Kind == Scalar && s.takes(Map) && strings.Contains(n.Text, ":"):
		return "; a space must follow the colon"
	case r != nil && r.example != "":
		return "; write it as in " + r.example
	case n.Kind == List && s.takes(Map) && len(n.Items) > 0 && expr.IsName(n.Items[0].Text):
		return fmt.Sprintf("; put a colon after each name, as in {%s: ...}", source.Excerpt(n.Items[0].Text))
	case n.Kind == List && s.takes(Map):
		return "; write each entry as \"key: value\", with no \"- \""
	case n.Kind != Map || len(n.Entries) == 0 || !s.takes(Scalar):
		return ""
	case n.Entries[0].Key.noColon:
		return "; a list goes in [...]"
	}
	switch s {
	case expression:
		return "; write a number or a formula, such as 5 or exponential(2)"
	case nodeName:
		return "; for probabilities or conditions, write one mapping, as in {a: 0.7, b: 0.3}"
	case equation:
		return "; an equation is written with =, as in x' = -x"
	case action:
		return "; YAML takes \": \" as the end of a key, so write = for a value and \"if condition then actions\" for a choice"
	}
	return "; YAML takes \": \" as the end of a key, so text that holds one needs quotes"
}

// unlist turns a list that stands for a mapping into one, so that its names stay known.
func unlist(n *Node) {
	for _, item := range n.Items {
		entries := item.Entries
		if item.Kind == Scalar && expr.IsName(item.Text) {
			entries = []Entry{{item, &Node{Pos: item.Pos}}}
		}
		n.Entries = append(n.Entries, entries...)
	}
	n.Kind, n.Items = Map, nil
}
