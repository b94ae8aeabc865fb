package source

import (
	"strings"
	"unicode"
)

// Typed gives what a character pasted from a paper or a word processor stands for on a keyboard.
// It reports false for a character that stands for itself.
func Typed(r rune) (string, bool) {
	switch r {
	case '−', '–', '‐', '‑', '‒':
		return "-", true
	case '×', '·', '⋅', '∙', '∗':
		return "*", true
	case '÷', '∕', '⁄':
		return "/", true
	case '’', '′', 'ʹ', 'ʼ', '´':
		return "'", true
	case '″':
		return "''", true
	case '‴':
		return "'''", true
	case '≤', '⩽':
		return "<=", true
	case '≥', '⩾':
		return ">=", true
	case '≠':
		return "!=", true
	case '\u200B', '\u200E', '\u200F', '\u2060', '\u00AD', '\uFEFF': // invisible
		return "", true
	}
	if '！' <= r && r <= '～' { // the full-width forms of an East Asian keyboard
		return string(r - '！' + '!'), true
	}
	if r > unicode.MaxASCII && unicode.IsSpace(r) {
		return " ", true
	}
	return "", false
}

// Retype replaces each pasted character of text as Typed says.
func Retype(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if typed, ok := Typed(r); ok {
			b.WriteString(typed)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// IsBlank reports whether r is a space or cannot be seen.
func IsBlank(r rune) bool {
	typed, pasted := Typed(r)
	return unicode.IsSpace(r) || pasted && typed == ""
}
