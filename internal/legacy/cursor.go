package legacy

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.org/simpack/internal/source"
)

// A cursor reads a text from left to right, and knows where in the file it is.
type cursor struct {
	rest string
	pos  source.Pos
}

// lines gives a cursor at the first visible character of each line that has one.
func lines(file, text string) []cursor {
	var all []cursor
	number := 0
	for line := range strings.Lines(text) {
		number++
		c := cursor{strings.TrimRightFunc(line, source.IsBlank), source.Pos{File: file, Line: number, Column: 1}}
		if c.skipSpaces(); c.rest != "" {
			all = append(all, c)
		}
	}
	return all
}

func plainSpace(r rune) rune {
	if unicode.IsSpace(r) {
		return ' '
	}
	return r
}

// take passes over some bytes of the line.
func (c *cursor) take(length int) string {
	taken := c.rest[:length]
	c.rest = c.rest[length:]
	c.pos.Column += utf8.RuneCountInString(taken)
	return taken
}

func (c *cursor) takeWhile(test func(rune) bool) string {
	return c.take(len(c.rest) - len(strings.TrimLeftFunc(c.rest, test)))
}

func (c *cursor) skipSpaces() { c.takeWhile(source.IsBlank) }

// word takes all up to the next space.
func (c *cursor) word() string { return c.takeWhile(func(r rune) bool { return !source.IsBlank(r) }) }

// match takes what a pattern that starts with ^ finds next.
func (c *cursor) match(pattern *regexp.Regexp) string { return c.take(len(pattern.FindString(c.rest))) }

// accept takes a symbol and the spaces around it, if it comes next.
func (c *cursor) accept(symbol string) bool {
	ahead := *c
	if ahead.skipSpaces(); !strings.HasPrefix(ahead.rest, symbol) {
		return false
	}
	ahead.take(len(symbol))
	ahead.skipSpaces()
	*c = ahead
	return true
}

// found says what comes next, for a message.
func (c cursor) found() string {
	if c.skipSpaces(); c.rest == "" {
		return "nothing"
	}
	return `"` + source.Excerpt(c.word()) + `"`
}

var (
	unsigned = source.Pattern(`^(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`)
	letters  = source.Pattern(`^\pL+`)
)
