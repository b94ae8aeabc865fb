package spec

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"example.org/simpack/internal/source"
)

// A slip is a syntax error as yaml.v3 saw it.
type slip struct {
	problem string
	at      int // where the parser stopped
	context int // the start of what it was reading
}

const tagAdvice = `YAML takes a leading ! as a tag, which a model cannot use; write "not" to negate, or put text in quotes`

var yamlMessage = source.Pattern(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)$`)

func (r *reader) syntaxError(decoder *yaml.Decoder, err error) {
	parts := yamlMessage().FindStringSubmatch(err.Error())
	line, _ := strconv.Atoi(parts[1])
	fallback := r.index(line, 1)
	s := slip{
		problem: r.unmask(parts[2]),
		at:      r.parserMark(decoder, fallback, "parser", "problem_mark"),
		context: r.parserMark(decoder, fallback, "parser", "context_mark"),
	}
	if s.is("unknown anchor") {
		s.at = r.parserMark(decoder, fallback, "event", "start_mark")
	}
	at, message := r.explain(s)
	r.errs.Add(r.posOf(at), "%s", message)
}

// parserMark reads a position that yaml.v3 keeps to itself: its messages have no column, and often give
// the line where the enclosing block began. The tests of syntax errors fail if these fields ever move.
func (d *document) parserMark(decoder *yaml.Decoder, fallback int, path ...string) int {
	field := func(v reflect.Value, name string) reflect.Value {
		if v = reflect.Indirect(v); v.Kind() != reflect.Struct {
			return reflect.Value{}
		}
		return v.FieldByName(name)
	}
	v := field(reflect.ValueOf(decoder), "parser")
	for _, name := range path {
		v = field(v, name)
	}
	line, column := field(v, "line"), field(v, "column")
	if !line.CanInt() || !column.CanInt() {
		return fallback
	}
	return d.index(int(line.Int())+1, int(column.Int())+1)
}

func (s slip) is(phrase string) bool { return strings.Contains(s.problem, phrase) }

// explain finds the likely cause of a slip, and where it is.
func (d *document) explain(s slip) (int, string) {
	if tab := d.indentingTab(s.at); tab >= 0 && (s.is("tab character") || d.at(s.at) == '\t') {
		return tab, "this line is indented with a tab, which YAML forbids; indent with spaces"
	}
	if at, message := d.explainLookalike(s); message != "" {
		return at, message
	}
	switch first := d.at(s.context); {
	case s.is("exceeded max depth"):
		return s.at, "nesting is deeper than the limit of YAML"
	case s.is("unknown anchor"):
		return s.at, s.problem + ": YAML takes a leading * as an alias of an earlier &name; if this is text, put it in quotes"
	case s.is("alphabetic or numeric"), s.is("cannot start any token") && first != '\t', s.is("directive"):
		return s.context, fmt.Sprintf("a value cannot start with %c in YAML; put it in quotes", first)
	case s.is("cannot start any token"):
		return s.at, "YAML forbids a tab here; use spaces"
	case first == '!':
		return s.context, tagAdvice
	case d.at(d.wordBefore(s.context)) == '!':
		return d.wordBefore(s.context), tagAdvice
	case s.is("comment or line break"), s.is("indentation indicator"):
		return s.context, fmt.Sprintf("%c starts a block of text, which must begin on the next line; if it is part of the value, put that in quotes", first)
	case s.is("end of stream"), s.is("document indicator"):
		return s.context, "this quotation mark is never closed"
	case s.is("escape"), s.is("hexdecimal"):
		return s.at, `inside "..." a backslash starts an escape; use '...' or /`
	case s.is("expected ':'"):
		return s.context, "expected \"key: value\" here; check for a missing colon, a missing space after it, or too little indentation"
	case s.is("expected ',' or"):
		return d.explainFlow(s)
	case s.is("mapping values"):
		return d.explainColon(s)
	case s.is("sequence entries"), s.is("node content") && d.at(s.at) == '-':
		return s.at, "YAML takes \"- \" as the start of a list item, which needs a line of its own; for a minus sign, leave out the space"
	case s.is("node content") && s.at == len(d.text):
		return d.lastVisible(s.at), "the file ends inside [...] or {...}; a closing bracket is missing"
	case s.is("node content"):
		return s.at, fmt.Sprintf("expected a value, but found %q; if it is part of one, put that in quotes", string(d.at(s.at)))
	case s.is("expected key"), s.is("'-' indicator"), s.is("document start"):
		return d.explainBlock(s)
	}
	return s.at, "this is not valid YAML: " + s.problem
}

var (
	foreignComment = source.Pattern(`^(//|%|/\*|;)`)
	falseItem      = source.Pattern(`^([−–—•] *|-)(\{|\pL+: )`)
)

// explainLookalike looks on the line of a slip, and on the one above, for what only looks like YAML's punctuation.
func (d *document) explainLookalike(s slip) (int, string) {
	start := d.lineStart(s.at)
	for _, line := range []int{d.lineStart(d.lastVisible(start)), start} {
		first := min(line+d.indentation(line), len(d.text))
		text := string(d.text[first:d.lineEnd(first)])
		switch wide := strings.IndexAny(text, "：，"); {
		case foreignComment().MatchString(text):
			return first, "a comment starts with #"
		case falseItem().MatchString(text):
			return first, `an item of a list starts with a plain hyphen and a space: "- "`
		case wide >= 0 && !strings.ContainsAny(text[:wide], `#"`) && (line == start || !strings.Contains(text, ": ")):
			return first + utf8.RuneCountInString(text[:wide]), `YAML needs a plain ": " or "," in place of this full-width one`
		}
	}
	return 0, ""
}

// explainFlow explains a slip inside [...] or {...}.
func (d *document) explainFlow(s slip) (int, string) {
	opener, r := d.at(s.context), d.at(s.at)
	sameLine := d.lineStart(s.at) == d.lineStart(s.context)
	switch {
	case r == '[' && !unicode.IsSpace(d.at(s.at-1)):
		return s.at, `square brackets inside {...} or [...] need quotes around the whole value, as in {y: "cell[1].u"}`
	case r == '?':
		return s.at, "inside {...} or [...], a value with ? needs quotes; a conditional value is written if(condition, a, b)"
	case r == '}' || r == ']':
		return s.at, fmt.Sprintf("this %c does not match the %c at %s", r, opener, d.where(s.context))
	case s.at == len(d.text), !sameLine && d.indentation(s.at) <= d.indentation(s.context):
		if strings.Contains(string(d.text[s.context:d.lineEnd(s.context)]), " #") {
			return s.context, fmt.Sprintf("this %c is never closed; note that # starts a comment, even inside it", opener)
		}
		return s.context, fmt.Sprintf("this %c is never closed", opener)
	case r == ':':
		return s.at, "unexpected colon; a comma is missing before this key, or a value that holds \": \" needs quotes"
	}
	return s.at, fmt.Sprintf("expected a comma or the end of the %c at %s; if this is all one value, put it in quotes", opener, d.where(s.context))
}

// explainColon explains a ": " where no key can be.
func (d *document) explainColon(s slip) (int, string) {
	start := d.lineStart(s.at)
	if strings.Contains(string(d.text[start:s.at]), ": ") {
		return s.at, "YAML takes \": \" as the end of a key; put the value in quotes, or the second key on its own line " +
			"(a conditional action is written: if condition then actions)"
	}
	if above := d.lastVisible(start); above < start && !strings.Contains(string(d.text[d.lineStart(above):above+1]), ": ") &&
		d.indentation(above) >= d.indentation(s.at) {
		return d.lineStart(above) + d.indentation(above), "expected \"key: value\" here; check for a missing colon or a missing space after it"
	}
	return start + d.indentation(s.at), "this key is indented under a line that is not a key, or that already has a value; line it up with its siblings"
}

// explainBlock explains what stands where a key or an item should.
func (d *document) explainBlock(s slip) (int, string) {
	r := d.at(s.at)
	switch {
	case r == '}' || r == ']':
		return s.at, fmt.Sprintf("this %c closes nothing", r)
	case s.at-d.lineStart(s.at) > d.indentation(s.at):
		return s.at, "unexpected text after a whole value; one that starts with a quotation mark, [, { or * must be put in quotes as a whole"
	}
	return s.at, "this line does not line up with the keys or items above it; check its indentation"
}

func (d *document) indentation(i int) int {
	start := d.lineStart(i)
	return d.skip(start, func(r rune) bool { return r == ' ' || r == '\t' }) - start
}

// indentingTab finds a tab in the indentation of the line that holds i, or gives -1.
func (d *document) indentingTab(i int) int {
	if first := d.skip(d.lineStart(i), func(r rune) bool { return r == ' ' }); d.at(first) == '\t' {
		return first
	}
	return -1
}

// lastVisible gives the last character before i that is not a space, or 0.
func (d *document) lastVisible(i int) int {
	for i--; i > 0 && unicode.IsSpace(d.text[i]); {
		i--
	}
	return max(i, 0)
}

// wordBefore gives the start of the last run of visible characters before i.
func (d *document) wordBefore(i int) int {
	for i = d.lastVisible(i); i > 0 && !unicode.IsSpace(d.text[i-1]); {
		i--
	}
	return i
}

func (d *document) where(i int) string {
	pos := d.posOf(i)
	return fmt.Sprintf("line %d, column %d", pos.Line, pos.Column)
}
