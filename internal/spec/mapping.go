package spec

import (
	"strings"

	"gopkg.in/yaml.v3"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/source"
)

// entries fills a mapping, refusing repeated keys and expanding <<.
func (r *reader) entries(n *Node, y *yaml.Node) {
	written := map[string]*Node{}
	var merge *Node
	cut := false // the entry before was a piece of a value, and is reported
	for i := 0; i+1 < len(y.Content); i += 2 {
		key := r.key(y.Content[i])
		if key == nil {
			continue
		}
		key.noColon = y.Style&yaml.FlowStyle != 0 && isBlank(y.Content[i+1]) && !r.colonAfter(key)
		if cut = key.noColon && (cut || r.refusePiece(n, key)); cut {
			continue
		}
		if first := written[key.Text]; first != nil {
			r.errs.Add(key.Pos, "duplicate key %q; it is already on line %d", source.Excerpt(key.Text), first.Pos.Line)
			continue
		}
		written[key.Text] = key
		value := r.convert(y.Content[i+1])
		if value.Kind == Null {
			value.Pos = key.Pos
		}
		if y.Content[i].Tag == "!!merge" {
			merge = key
		}
		n.Entries = append(n.Entries, Entry{key, value})
	}
	if merge != nil {
		r.expand(n, merge, written)
	}
}

// key gives a key's node, or nil if it cannot be one.
func (r *reader) key(y *yaml.Node) *Node {
	key := r.convert(y)
	switch {
	case key.Kind == Null && y.Kind == yaml.ScalarNode && y.Value != "":
		key.Kind, key.Text = Scalar, y.Value // a name such as null
	case key.Kind != Scalar:
		r.errs.Add(r.pos(y), "a key must be a name, but this is %s", found(key))
		return nil
	}
	key.retype()
	return key
}

func (n *Node) retype() {
	if typed := source.Retype(n.Text); typed != n.Text {
		n.Text, n.marks = typed, nil
	}
}

func (r *reader) colonAfter(key *Node) bool {
	end := key.PosAt(len(key.Text))
	i := r.index(end.Line, end.Column)
	for r.at(i) == ' ' || r.at(i) == '"' || r.at(i) == '\'' {
		i++
	}
	return r.at(i) == ':'
}

// refusePiece reports a key with no colon, unless it may be a bare name as in {idle, busy}.
func (r *reader) refusePiece(n, key *Node) bool {
	var last *Node
	if len(n.Entries) > 0 {
		last = n.Entries[len(n.Entries)-1].Value
	}
	before, piece := last.Str(), source.Excerpt(key.Text)
	name, rest, colon := strings.Cut(piece, ":")
	switch {
	case strings.Count(before, "(") > strings.Count(before, ")"):
		r.errs.Add(key.Pos, "a comma cuts %q short, since its ( is not closed; close it, or put the value in quotes", source.Excerpt(before))
		last.Text, last.marks = standInNumber, nil
	case expr.IsName(key.Text):
		return false
	case colon:
		r.errs.Add(key.Pos, "a space must follow the colon: %s: %s", name, rest)
	case endsInDigit(before) && key.Text != "" && endsInDigit(key.Text[:1]):
		r.errs.Add(key.Pos, "a comma cuts the number %s,%s in two; a number takes a decimal point and no commas, and a list goes in [...]", source.Excerpt(before), piece)
	case before != "":
		r.errs.Add(key.Pos, "%q has no key; inside {...} a comma ends the value, so put ; between actions and quotes around text", piece)
	default:
		r.errs.Add(key.Pos, "expected \"key: value\", but found %q", piece)
	}
	return true
}

func endsInDigit(text string) bool { return strings.TrimRight(text, "0123456789") != text }

// expand replaces the << entry by the entries that it names. Keys written out win, then the first mapping named.
func (r *reader) expand(n, merge *Node, written map[string]*Node) {
	var entries []Entry
	for _, entry := range n.Entries {
		if entry.Key != merge {
			entries = append(entries, entry)
			continue
		}
		for _, base := range entry.Value.List() {
			if base.Kind != Map {
				r.errs.Add(merge.Pos, "<< takes a mapping or a list of them, such as *name, but this is %s", found(base))
			}
			for _, inherited := range base.Entries {
				if written[inherited.Key.Text] == nil {
					written[inherited.Key.Text] = inherited.Key
					entries = append(entries, inherited)
				}
			}
		}
	}
	n.Entries = entries
}
