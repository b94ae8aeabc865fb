package spec

import (
	"fmt"
	"slices"

	"example.org/simpack/internal/source"
)

// A typed is a mapping whose "type" picks the record for its other keys.
type typed struct {
	noun     string // "node"
	fallback string // the type if none is given; "" if one must be
	common   []key
	stub     func(pos source.Pos) *Node
	types    []string
	records  map[string]*record
}

// add defines a type. The record's name, its "type" key and the common keys are filled in.
func (t *typed) add(name, about string, r record) {
	r.what = withArticle(name + " " + t.noun)
	r.keys = slices.Concat([]key{{"type", choice{name}, about}}, r.keys, t.common)
	if t.records == nil {
		t.records = map[string]*record{}
	}
	t.types, t.records[name] = append(t.types, name), &r
}

// finish lets each type say which other types have a key that it lacks.
func (t *typed) finish() *typed {
	owners := map[string][]string{}
	for _, name := range t.types {
		for _, k := range t.records[name].keys {
			owners[k.name] = append(owners[k.name], name)
		}
	}
	for _, r := range t.records {
		r.owners = owners
	}
	return t
}

func (t *typed) String() string               { return fmt.Sprintf("a mapping (a %s)", t.noun) }
func (*typed) takes(kind Kind) bool           { return kind == Map || kind == Null }
func (t *typed) standIn(pos source.Pos) *Node { return t.stub(pos) }

func (t *typed) mend(n *Node, at place) bool {
	n.Kind = Map
	t.respellType(n, at)
	if entry := n.entry("type"); entry != nil {
		label := fmt.Sprintf("the type of %s", at.label)
		return check(choice(t.types), entry.Value, at.called(label, entry.Key.Pos)) &&
			t.records[entry.Value.Text].mend(n, at)
	}
	guess := t.guess(n)
	switch {
	case t.fallback == "":
		at.errs.Add(at.pos, "the %s %s needs a \"type\": %s", t.noun, at.label, choice(t.types))
		return false
	case guess != t.fallback:
		at.errs.Add(at.pos, "the %s %s has no \"type\"; its keys suggest \"type: %s\"", t.noun, at.label, guess)
		n.Put("type", NewScalar(guess, n.Pos))
		at = at.muted()
	}
	return t.records[guess].mend(n, at)
}

// respellType mends a misspelt "type", since every other key would be judged wrongly without it.
func (t *typed) respellType(n *Node, at place) {
	for _, entry := range n.Entries {
		word := entry.Key.Text
		if (word == "kind" || source.Closest(word, []string{"type"}) != "") && !n.Has("type") {
			at.errs.Add(entry.Key.Pos, "unknown key %q in a %s; did you mean \"type\"?", word, t.noun)
			entry.Key.Text = "type"
		}
	}
}

// guess gives the type that has most of n's keys.
func (t *typed) guess(n *Node) string {
	best, most := t.fallback, 0
	for _, name := range append([]string{t.fallback}, t.types...) {
		count := 0
		for _, entry := range n.Entries {
			if r := t.records[name]; r != nil && r.shapeOf(entry.Key.Text) != nil {
				count++
			}
		}
		if count > most {
			best, most = name, count
		}
	}
	return best
}
