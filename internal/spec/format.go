package spec

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.org/simpack/internal/source"
)

// lineWidth is how long a line may get before its {...} or [...] is spread over several.
const lineWidth = 110

// Format prints a mapping as YAML, with its comments. Parse reads the same tree back, and so does any other
// YAML reader: nothing relies on the joining of values cut at a comma.
func Format(root *Node) []byte {
	var p printer
	if p.comment(root.Comment, 0); root.Comment != "" {
		p.WriteString("\n")
	}
	if len(root.Entries) == 0 {
		p.WriteString("{}\n")
	}
	p.entries(root, 0, false)
	return []byte(p.String())
}

type printer struct{ strings.Builder }

func (p *printer) indent(depth int) { p.WriteString(strings.Repeat("  ", depth)) }

func (p *printer) comment(text string, depth int) {
	for line := range strings.Lines(text) {
		p.indent(depth)
		p.WriteString(strings.TrimRight("# "+oneLine(line), " ") + "\n")
	}
}

// endLine writes the comments that follow a value.
func (p *printer) endLine(comments ...string) {
	if text := strings.TrimSpace(oneLine(strings.Join(comments, " "))); text != "" {
		p.WriteString("  # " + text)
	}
	p.WriteString("\n")
}

// oneLine keeps a comment from ending early, or holding what YAML forbids.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, text)
}

// entries prints a mapping a key to a line. If begun, the first line is already indented, after a "- ".
func (p *printer) entries(n *Node, depth int, begun bool) {
	for i, entry := range n.Entries {
		if i > 0 || !begun {
			p.comment(joinComments(entry.Key.Comment, entry.Value.Comment), depth)
			p.indent(depth)
		}
		key := scalarText(entry.Key.Text, false) + ":"
		p.WriteString(key)
		p.value(entry.Value, entry.Key.LineComment, depth, lineWidth-2*depth-utf8.RuneCountInString(key))
	}
}

func (p *printer) items(n *Node, depth int) {
	for _, item := range n.Items {
		room := lineWidth - 2*depth - 1
		_, fits := flow(item, room)
		compact := item.Kind == Map && !fits && len(item.Entries) > 0 && item.LineComment == ""
		if p.comment(item.Comment, depth); compact {
			p.comment(joinComments(item.Entries[0].Key.Comment, item.Entries[0].Value.Comment), depth)
		}
		p.indent(depth)
		if compact {
			p.WriteString("- ")
			p.entries(item, depth+1, true)
		} else {
			p.WriteString("-")
			p.value(item, "", depth, room)
		}
	}
}

// value prints what follows "key:" or "-".
func (p *printer) value(n *Node, comment string, depth, room int) {
	text, fits := flow(n, room)
	// A section of named mappings reads best with a name to a line.
	section := depth == 0 && slices.ContainsFunc(n.Entries, func(e Entry) bool { return e.Value.Kind == Map })
	switch {
	case n.Kind == Null:
		p.WriteString(" null")
	case n.Kind == Scalar && isBlockText(n.Text):
		p.blockText(n, comment, depth+1)
		return
	case n.Kind == Scalar:
		p.WriteString(" " + scalarText(n.Text, false))
	case fits && !section || len(n.Items)+len(n.Entries) == 0:
		p.WriteString(" " + text)
	default:
		p.endLine(comment, n.LineComment)
		p.entries(n, depth+1, false)
		p.items(n, depth+1)
		return
	}
	p.endLine(comment, n.LineComment)
}

func (p *printer) blockText(n *Node, comment string, depth int) {
	text, ended := strings.CutSuffix(n.Text, "\n")
	if p.WriteString(" |"); !ended {
		p.WriteString("-")
	}
	p.endLine(comment, n.LineComment)
	for line := range strings.SplitSeq(text, "\n") {
		if line != "" {
			p.indent(depth)
		}
		p.WriteString(line + "\n")
	}
}

// isBlockText reports whether text has several lines, and comes through a | block unchanged.
func isBlockText(text string) bool {
	text, _ = strings.CutSuffix(text, "\n")
	return strings.Contains(text, "\n") && text == strings.TrimSpace(text) && !strings.Contains(text, " \n") &&
		!strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && !unicode.IsPrint(r) })
}

// flow gives a value on one line, and reports whether that is short, loses no comment and needs no quotes
// that a line of its own would spare.
func flow(n *Node, room int) (string, bool) {
	switch n.Kind {
	case Null:
		return "null", true
	case Scalar:
		text := scalarText(n.Text, true)
		return text, text == scalarText(n.Text, false) && !isBlockText(n.Text)
	}
	var parts []string
	add := func(prefix string, child *Node) bool {
		room -= utf8.RuneCountInString(prefix) + 2
		if room < 0 || child.Comment+child.LineComment != "" {
			return false
		}
		text, fits := flow(child, room)
		room -= utf8.RuneCountInString(text)
		parts = append(parts, prefix+text)
		return fits && room > 0
	}
	for _, item := range n.Items {
		if strings.Contains(item.Text, " = ") || !add("", item) { // actions read best one to a line
			return "", false
		}
	}
	for _, entry := range n.Entries {
		if entry.Key.Comment+entry.Key.LineComment != "" || !add(scalarText(entry.Key.Text, true)+": ", entry.Value) {
			return "", false
		}
	}
	if n.Kind == List {
		return "[" + strings.Join(parts, ", ") + "]", true
	}
	return "{" + strings.Join(parts, ", ") + "}", true
}

// scalarText quotes text only if YAML would read it otherwise. Go's escapes are all YAML's too.
func scalarText(text string, inFlow bool) string {
	special := isNullWord(text) || text == "<<" || text != strings.TrimSpace(text) ||
		strings.ContainsAny(text[:1], "?:,[]{}#&*!|>'\"%@`") || text == "-" ||
		strings.HasPrefix(text, "- ") || strings.HasPrefix(text, "---") || strings.HasPrefix(text, "...") ||
		strings.Contains(text, ": ") || strings.Contains(text, " #") || strings.HasSuffix(text, ":") ||
		inFlow && strings.ContainsAny(text, ",[]{}?:") ||
		strings.ContainsFunc(text, func(r rune) bool {
			typed, pasted := source.Typed(r)
			return !unicode.IsPrint(r) || pasted && typed == ""
		})
	if special {
		return strconv.Quote(text)
	}
	return text
}
