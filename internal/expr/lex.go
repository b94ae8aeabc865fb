package expr

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"example.org/simpack/internal/source"
)

type tokenKind uint8

const (
	endToken tokenKind = iota // the end of a line, or of the text
	numberToken
	nameToken
	symbolToken // an operator, a bracket, a keyword, or a character that means nothing
)

type token struct {
	kind  tokenKind
	text  string
	start int // in the retyped text
}

func (t token) end() int { return t.start + len(t.text) }

func (t token) is(symbols ...string) bool {
	for _, symbol := range symbols {
		if t.kind == symbolToken && t.text == symbol {
			return true
		}
	}
	return false
}

func (t token) assigns() bool { return t.is("=", "+=", "-=", "*=", "/=") }

func (t token) compares() bool { return t.is("<", "<=", ">", ">=", "==", "!=") }

func (t token) operates() bool {
	return t.compares() || t.assigns() || t.is("+", "-", "*", "/", "^", "**", "and", "or", "not")
}

// input is a text with its pasted characters retyped.
type input struct {
	text    string
	origins []int // for each byte of text and its end, the offset in the original; nil if they agree
}

func retype(original string) input {
	if source.Retype(original) == original {
		return input{text: original}
	}
	var b strings.Builder
	var origins []int
	for i, r := range original {
		typed, ok := source.Typed(r)
		if !ok {
			typed = string(r)
		}
		b.WriteString(typed)
		for range len(typed) {
			origins = append(origins, i)
		}
	}
	return input{b.String(), append(origins, len(original))}
}

func (in input) origin(offset int) int {
	if in.origins == nil {
		return offset
	}
	return in.origins[offset]
}

// lex cuts text into tokens, a slice for each line that has any. Comments are dropped.
func lex(text string) [][]token {
	var lines [][]token
	start := 0
	for line := range strings.Lines(text) {
		code, _, _ := strings.Cut(line, "#")
		if tokens := lexLine(code, start); len(tokens) > 0 {
			lines = append(lines, tokens)
		}
		start += len(line)
	}
	return lines
}

func lexLine(line string, start int) []token {
	var tokens []token
	var last token
	for i := 0; i < len(line); {
		if r, size := utf8.DecodeRuneInString(line[i:]); unicode.IsSpace(r) {
			i += size
			continue
		}
		kind, size := scan(line[i:], last)
		last = token{kind, line[i : i+size], start + i}
		tokens = append(tokens, last)
		i += size
	}
	return tokens
}

// scan measures the token that rest starts with.
func scan(rest string, last token) (tokenKind, int) {
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case isDigit(rest, 0), r == '.' && isDigit(rest, 1):
		return numberToken, numberLength(rest)
	case r == '.' && last.kind != nameToken && !last.is("]") && strings.EqualFold(rest[1:1+nameLength(rest[1:])], "inf"):
		return nameToken, len(".inf") // as YAML spells it
	case startsName(r):
		size = nameLength(rest)
		if isKeyword(rest[:size]) && !last.is(".") {
			return symbolToken, size
		}
		return nameToken, len(rest) - len(strings.TrimLeft(rest[size:], "'"))
	case len(rest) >= 2:
		switch rest[:2] {
		case "<=", ">=", "==", "!=", "+=", "-=", "*=", "/=", "**", "&&", "||", "<>", "=<", "=>", ":=", "~=", "^=", "//":
			return symbolToken, 2
		}
	}
	return symbolToken, size
}

func nameLength(text string) int { return len(text) - len(strings.TrimLeftFunc(text, continuesName)) }

func isDigit(text string, i int) bool { return i < len(text) && '0' <= text[i] && text[i] <= '9' }

func numberLength(text string) int {
	digitsFrom := func(i int) int {
		for isDigit(text, i) {
			i++
		}
		return i
	}
	n := digitsFrom(0)
	if strings.HasPrefix(text[n:], ".") {
		n = digitsFrom(n + 1)
	}
	if n+1 < len(text) && (text[n] == 'e' || text[n] == 'E') {
		exponent := n + 1
		if text[exponent] == '+' || text[exponent] == '-' {
			exponent++
		}
		if isDigit(text, exponent) {
			n = digitsFrom(exponent)
		}
	}
	return n
}

// joinLines joins a line to the next while a bracket is open or it ends in an operator. A line that
// assigns is never joined to the one before, so that one missing bracket gives one error.
func joinLines(lines [][]token) [][]token {
	var joined [][]token
	open, continues := 0, false
	for _, line := range lines {
		if last := len(joined) - 1; continues && !startsStatement(line) {
			joined[last] = append(joined[last], line...)
		} else {
			joined, open = append(joined, line), 0
		}
		for _, t := range line {
			if t.is("(", "[") {
				open++
			} else if t.is(")", "]") {
				open--
			}
		}
		continues = open > 0 || line[len(line)-1].operates()
	}
	return joined
}

func startsStatement(line []token) bool {
	for _, t := range line {
		if t.is("then") {
			return line[0].is("if")
		}
		if t.assigns() {
			return true
		}
	}
	return false
}
