package spec

import (
	"fmt"
	"slices"
	"strings"

	"example.org/simpack/internal/source"
)

// A key is one line of a record's table.
type key struct {
	name  string
	shape shape
	about string // one line, shown by editors
}

// A record is a mapping with fixed keys.
type record struct {
	what       string // "an event"
	example    string // for one who writes a bare value in its place
	keys       []key
	required   []string
	exactlyOne [][]string // of each group, one key must be there
	atMostOne  [][]string
	needs      map[string]string            // a key, and another without which it means nothing
	owners     map[string][]string          // of a typed record: the types that have each key
	advice     map[string]string            // what to say about keys that people expect here, but that are not
	rule       func(n *Node, at place) bool // any further check, which the schema goes without
	stub       func(pos source.Pos) *Node   // the stand-in, if an empty mapping will not do
}

func (r *record) String() string     { return "a mapping (" + r.what + ")" }
func (*record) takes(kind Kind) bool { return kind == Map || kind == Null }

func (r *record) standIn(pos source.Pos) *Node {
	switch {
	case r.stub != nil:
		return r.stub(pos)
	case len(r.required)+len(r.exactlyOne) > 0:
		return nil
	}
	return NewMap(pos)
}

// shapeOf gives the shape of a key, or nil if the record has none of that name.
func (r *record) shapeOf(name string) shape {
	for _, k := range r.keys {
		if k.name == name {
			return k.shape
		}
	}
	return nil
}

func (r *record) names() []string {
	var names []string
	for _, k := range r.keys {
		names = append(names, k.name)
	}
	return names
}

func (r *record) mend(n *Node, at place) bool {
	n.Kind = Map
	var kept []Entry
	var faulty []string // keys whose values are reported, and so are not reported again as missing
	stray := false      // an unknown key may be the missing one under another name
	var hollow *Node    // the last known key, if it has nothing under it
	within := &enclosure{r, at.within}
	for _, entry := range n.Entries {
		s, inner := r.shapeOf(entry.Key.Text), at.under(entry.Key)
		if inner.within = within; s == nil {
			if s = r.unknown(n, entry, hollow, at); s == nil {
				stray = true
				continue
			}
			if !s.takes(entry.Value.Kind) {
				inner = inner.muted() // the guess was wrong; one error will do
			}
		}
		if hollow = nil; entry.Value.Kind == Null && s.takes(Map) {
			hollow = entry.Key
		}
		if check(s, entry.Value, inner) {
			kept = append(kept, entry)
		} else {
			faulty = append(faulty, entry.Key.Text)
		}
	}
	n.Entries = kept
	r.dropConflicts(n, at)
	usable := true
	for _, group := range r.wanted() {
		excused := stray || slices.ContainsFunc(group, func(name string) bool { return slices.Contains(faulty, name) })
		usable = r.supply(n, group, excused, at) && usable
	}
	r.dropOrphans(n, stray || len(faulty) > 0, at)
	if stray || len(faulty) > 0 {
		at = at.muted()
	}
	return usable && (r.rule == nil || r.rule(n, at))
}

// unknown reports a key that is not in the table. If it is a slip for one that could stand in its place,
// unknown renames it and gives that key's shape.
func (r *record) unknown(n *Node, entry Entry, hollow *Node, at place) shape {
	k := entry.Key
	report := func(advice string) {
		at.errs.Add(k.Pos, "unknown key %q in %s%s", source.Excerpt(k.Text), r.what, advice)
	}
	meant, layout := otherKeys().Closest(k.Text, r.names()), r.layoutAdvice(n, entry, hollow, at)
	switch {
	case r.advice[k.Text] != "":
		report("; " + r.advice[k.Text])
	case r.owners[k.Text] != nil && meant == "":
		report("; it belongs to type " + joinWords(r.owners[k.Text], "or"))
	case k.noColon:
		report("; inside {...} a comma ends the value, so a list needs [...], and text that holds one needs quotes")
	case layout != "" && source.Closest(k.Text, r.names()) == "":
		report(layout)
	case meant == "":
		report(r.offer(n))
	default:
		report(otherKeys().Hint(k.Text, r.names()))
		if !n.Has(meant) && r.rival(n, meant) == "" {
			k.Text = meant
			return r.shapeOf(meant)
		}
	}
	return nil
}

// offer says which keys could have been meant.
func (r *record) offer(n *Node) string {
	for _, group := range r.wanted() {
		if !slices.ContainsFunc(group, n.Has) {
			return ", which needs " + quoteWords(group)
		}
	}
	return "; the keys are " + joinWords(r.names(), "and")
}

// wanted gives the groups of keys of which one must be there.
func (r *record) wanted() [][]string {
	return append(slices.Collect(slices.Chunk(r.required, 1)), r.exactlyOne...)
}

// rival gives a key of n that excludes name, or "".
func (r *record) rival(n *Node, name string) string {
	for _, group := range slices.Concat(r.exactlyOne, r.atMostOne) {
		if !slices.Contains(group, name) {
			continue
		}
		for _, other := range group {
			if other != name && n.Has(other) {
				return other
			}
		}
	}
	return ""
}

// dropConflicts keeps the first written of keys that exclude each other.
func (r *record) dropConflicts(n *Node, at place) {
	entries := n.Entries
	n.Entries = entries[:0]
	for _, entry := range entries {
		if rival := r.rival(n, entry.Key.Text); rival != "" {
			at.errs.Add(entry.Key.Pos, "%s cannot have both %q and %q", r.what, rival, entry.Key.Text)
		} else {
			n.Entries = append(n.Entries, entry)
		}
	}
}

// supply makes sure that n has a key of the group, by a stand-in if need be, and reports whether it could.
func (r *record) supply(n *Node, group []string, excused bool, at place) bool {
	if slices.ContainsFunc(group, n.Has) {
		return true
	}
	if !excused {
		at.errs.Add(at.pos, "%s needs %s", r.what, quoteWords(group))
	}
	for _, name := range group {
		if value := r.shapeOf(name).standIn(n.Pos); value != nil {
			n.Put(name, value)
			return true
		}
	}
	return false
}

// dropOrphans removes the keys that lack the key they need.
func (r *record) dropOrphans(n *Node, excused bool, at place) {
	var kept []Entry
	for _, entry := range n.Entries {
		if needed := r.needs[entry.Key.Text]; needed == "" || n.Has(needed) {
			kept = append(kept, entry)
		} else if !excused {
			at.errs.Add(entry.Key.Pos, "in %s, %q goes only with %q", r.what, entry.Key.Text, needed)
		}
	}
	n.Entries = kept
}

func quoteWords(words []string) string {
	var quoted []string
	for _, word := range words {
		quoted = append(quoted, fmt.Sprintf("%q", word))
	}
	return joinWords(quoted, "or")
}

// withArticle gives "a gain" or "an integrator".
func withArticle(noun string) string {
	if strings.ContainsRune("aeiox", rune(noun[0])) || strings.HasPrefix(noun, "unb") {
		return "an " + noun
	}
	return "a " + noun
}
