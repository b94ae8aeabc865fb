package spec

import (
	"slices"
	"sort"
	"strings"
	"unicode"

	"gopkg.in/yaml.v3"

	"example.org/simpack/internal/source"
)

// A document is a file's text, indexed by character as yaml.v3 counts columns.
type document struct {
	file  string
	text  []rune
	lines []int  // the index at which each line starts
	mask  string // stands for a comma inside a call while yaml.v3 reads; see masked
}

// newDocument makes odd spaces plain, and empties lines of nothing but spaces and tabs: YAML would trip on both.
func newDocument(file, text string) *document {
	d := &document{file: file, text: make([]rune, 0, len(text)), lines: []int{0}}
	blank := true
	for _, r := range text {
		if typed, pasted := source.Typed(r); pasted && typed == "" {
			continue
		} else if typed == " " || r == '\f' {
			r = ' '
		}
		if r == '\n' {
			if blank {
				d.text = d.text[:d.lines[len(d.lines)-1]]
			}
			d.lines = append(d.lines, len(d.text)+1)
		}
		blank = r == '\n' || blank && unicode.IsSpace(r)
		d.text = append(d.text, r)
	}
	if blank {
		d.text = d.text[:d.lines[len(d.lines)-1]]
	}
	return d
}

// at gives a character, or 0 outside the text.
func (d *document) at(i int) rune {
	if i < 0 || i >= len(d.text) {
		return 0
	}
	return d.text[i]
}

func (d *document) index(line, column int) int {
	if line > len(d.lines) {
		return len(d.text)
	}
	return min(d.lines[max(line-1, 0)]+max(column-1, 0), len(d.text))
}

func (d *document) posOf(i int) source.Pos {
	line := sort.SearchInts(d.lines, i+1)
	return source.Pos{File: d.file, Line: line, Column: i - d.lines[line-1] + 1}
}

// skip gives the first index from i on whose character fails the test, or the end of the text.
func (d *document) skip(i int, test func(rune) bool) int {
	for i < len(d.text) && test(d.text[i]) {
		i++
	}
	return i
}

func (d *document) lineStart(i int) int { return i - d.posOf(i).Column + 1 }

func (d *document) lineEnd(i int) int { return d.skip(i, func(r rune) bool { return r != '\n' }) }

// unprintable finds a character that yaml.v3 would refuse without saying where, or gives -1.
func (d *document) unprintable() int {
	return slices.IndexFunc(d.text, func(r rune) bool { return 0x80 <= r && r < 0xA0 || r == 0xFFFE || r == 0xFFFF })
}

// skipProperties steps over the anchor and tag before a value. It gives where the value starts, and the tag (or -1).
func (d *document) skipProperties(i int) (start, tag int) {
	tag = -1
	for range 2 {
		if d.at(i) != '&' && d.at(i) != '!' {
			break
		}
		if d.at(i) == '!' {
			tag = i
		}
		i = d.skip(i, func(r rune) bool { return !unicode.IsSpace(r) && !strings.ContainsRune(",]}", r) })
		for i = d.skip(i, unicode.IsSpace); d.at(i) == '#'; {
			i = d.skip(d.lineEnd(i), unicode.IsSpace)
		}
	}
	return i, tag
}

// markEvery bounds the bytes that PosAt has to count.
const markEvery = 256

// align finds where the bytes of a scalar's text are in the file. Every style of YAML keeps the
// visible characters in order and changes only the space between them, apart from escapes.
func (d *document) align(text string, i int, style yaml.Style) []mark {
	switch {
	case style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		i = d.lineEnd(i)
	case style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0:
		i++
	}
	escapes := style&yaml.DoubleQuotedStyle != 0
	var marks []mark
	expected := -1 // where the next character is if the text runs straight on
	for offset, r := range text {
		if unicode.IsSpace(r) {
			if expected++; r == '\n' {
				expected = -1
			}
			continue
		}
		i = d.nextVisible(i, escapes)
		if len(marks) == 0 || i != expected || offset-marks[len(marks)-1].offset > markEvery || d.brokenBefore(i) {
			pos := d.posOf(min(i, len(d.text)))
			marks = append(marks, mark{offset, pos.Line, pos.Column})
		}
		expected = i + 1
		switch {
		case escapes && d.at(i) == '\\':
			i += escapeLength(d.at(i + 1))
		case style&yaml.SingleQuotedStyle != 0 && r == '\'':
			i += 2
		default:
			i++
		}
	}
	return marks
}

// brokenBefore reports whether only indentation comes before i on its line.
func (d *document) brokenBefore(i int) bool {
	for d.at(i-1) == ' ' {
		i--
	}
	return d.at(i-1) == '\n'
}

// nextVisible skips spaces, and the escapes that stand for spaces.
func (d *document) nextVisible(i int, escapes bool) int {
	for {
		i = d.skip(i, unicode.IsSpace)
		if !escapes || d.at(i) != '\\' || !strings.ContainsRune("ntrvf \t\nN_LP", d.at(i+1)) {
			return i
		}
		i += 2
	}
}

func escapeLength(letter rune) int {
	switch letter {
	case 'x':
		return 4
	case 'u':
		return 6
	case 'U':
		return 10
	}
	return 2
}
