package spec

import (
	"cmp"
	"errors"
	"io"
	"strings"

	"gopkg.in/yaml.v3"

	"example.org/simpack/internal/source"
)

// The limits that a zero field of Limits stands for.
const (
	DefaultFileBytes = 8 << 20
	DefaultDepth     = 200
	DefaultNodes     = 1_000_000
)

// Limits bounds what a file may cost to read.
type Limits struct {
	FileBytes int
	Depth     int // lists and mappings inside one another
	Nodes     int // keys and values, with aliases expanded
}

// Parse reads a model file into a mapping, adding its faults to errs. It gives nil if the file is unreadable.
func Parse(file string, data []byte, limits Limits, errs *source.Errors) *Node {
	limits = Limits{
		cmp.Or(limits.FileBytes, DefaultFileBytes), cmp.Or(limits.Depth, DefaultDepth), cmp.Or(limits.Nodes, DefaultNodes),
	}
	start := source.Pos{File: file, Line: 1, Column: 1}
	if len(data) > limits.FileBytes {
		errs.Add(start, "the file is larger than the limit of %d bytes", limits.FileBytes)
		return nil
	}
	text, err := source.Decode(file, data)
	if fault := (source.Error{}); errors.As(err, &fault) {
		errs.Add(fault.Pos, "%s", fault.Message)
		return nil
	}
	r := &reader{document: newDocument(file, text), limits: limits, errs: errs}
	top := r.decode()
	if top == nil || !r.withinLimits(top.Content[0]) {
		return nil
	}
	root := r.convert(top.Content[0])
	if root.Kind != Map {
		errs.Add(root.Pos, "a model is a mapping of sections, such as \"vars:\" and \"run:\", but this file holds %s", found(root))
		return nil
	}
	root.Comment = joinComments(r.comment(top.HeadComment), root.Comment)
	return root
}

// A reader turns the tree that yaml.v3 gives into ours, and refuses what that library lets pass.
type reader struct {
	*document
	limits Limits
	errs   *source.Errors
}

// decode gives the file's one document.
func (r *reader) decode() *yaml.Node {
	if i := r.unprintable(); i >= 0 {
		r.errs.Add(r.posOf(i), "found the control character U+%04X; the file must be plain text", r.text[i])
		return nil
	}
	decoder := yaml.NewDecoder(strings.NewReader(r.masked()))
	var first *yaml.Node
	for {
		next := new(yaml.Node)
		err := decoder.Decode(next)
		switch {
		case errors.Is(err, io.EOF):
			if first == nil {
				r.errs.Add(r.posOf(0), "the file is empty; a model needs sections such as \"vars:\", \"equations:\" or \"network:\"")
			}
			return first
		case err != nil:
			r.syntaxError(decoder, err)
			return nil
		case len(next.Content) == 0 || isBlank(next.Content[0]): // a stray ---
		case first != nil:
			r.errs.Add(r.pos(next), "a second YAML document starts here, but a file holds one model; remove the --- line")
			return first
		default:
			first = next
		}
	}
}

func (r *reader) pos(y *yaml.Node) source.Pos {
	return source.Pos{File: r.file, Line: y.Line, Column: y.Column}
}

// isBlank reports whether y stands for nothing written.
func isBlank(y *yaml.Node) bool { return y.Kind == yaml.ScalarNode && y.Value == "" && y.Style == 0 }

// convert copies what an alias names, so that Check may mend one use and leave the others.
func (r *reader) convert(y *yaml.Node) *Node {
	if y.Kind == yaml.AliasNode {
		return r.convert(y.Alias)
	}
	n := &Node{Pos: r.pos(y), anchor: y.Anchor != "", Comment: r.comment(y.HeadComment), LineComment: r.comment(y.LineComment)}
	start, tag := r.skipProperties(r.index(y.Line, y.Column))
	if tag >= 0 && !isBlank(y) || y.Style&yaml.TaggedStyle != 0 {
		r.errs.Add(r.posOf(max(tag, 0)), tagAdvice)
	}
	switch y.Kind {
	case yaml.SequenceNode:
		n.Kind = List
		for _, item := range y.Content {
			n.Items = append(n.Items, r.convert(item))
		}
	case yaml.MappingNode:
		n.Kind, n.flow = Map, y.Style&yaml.FlowStyle != 0
		r.entries(n, y)
	default:
		r.scalar(n, y, start)
	}
	return n
}

func (r *reader) scalar(n *Node, y *yaml.Node, start int) {
	if isBlank(y) && y.Anchor != "" {
		r.errs.Add(n.Pos, "YAML takes &%s as an anchor, and no value follows it; if it is text, put it in quotes", y.Anchor)
	}
	if y.Style == 0 && isNullWord(y.Value) {
		return
	}
	n.Kind, n.Text = Scalar, r.unmask(y.Value)
	n.marks = r.align(n.Text, start, y.Style)
}

func isNullWord(text string) bool {
	return text == "" || text == "~" || text == "null" || text == "Null" || text == "NULL"
}

// comment takes the marks off the lines of a YAML comment.
func (r *reader) comment(text string) string {
	var lines []string
	for line := range strings.Lines(r.unmask(text)) {
		if line = strings.TrimSpace(line); line != "" {
			lines = append(lines, strings.TrimPrefix(strings.TrimPrefix(line, "#"), " "))
		}
	}
	return strings.Join(lines, "\n")
}

func joinComments(a, b string) string {
	if a == "" || b == "" {
		return a + b
	}
	return a + "\n" + b
}
