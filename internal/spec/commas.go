package spec

import (
	"slices"
	"strings"
	"unicode"
)

// masked gives the text for yaml.v3, with each comma inside (...) replaced by a character that the file
// does not use. YAML would cut {a: max(1, 2)} at the comma; this way it never sees one, and no column moves.
// Masking a comma in quotes, a block or a comment does no harm, since unmask puts it back.
func (d *document) masked() string {
	mask := d.unusedRune()
	d.mask = string(mask)
	text := slices.Clone(d.text)
	type bracket struct {
		opener rune
		commas int // how many were pending before it
	}
	var open []bracket
	var pending []int
	for i, r := range text {
		top := len(open) - 1
		switch {
		case r == '(', r == '[' && top >= 0:
			open = append(open, bracket{r, len(pending)})
		case top < 0:
		case r == ',' && open[top].opener == '(':
			pending = append(pending, i)
		case r == ')' && open[top].opener == '(', r == ']' && open[top].opener == '[':
			for _, comma := range pending[open[top].commas:] {
				text[comma] = mask
			}
			open, pending = open[:top], pending[:open[top].commas]
		case d.endsValue(i):
			open, pending = open[:0], pending[:0]
		}
	}
	return string(text)
}

// endsValue reports whether the character at i is YAML's own, so that no call can run across it.
func (d *document) endsValue(i int) bool {
	switch before := d.at(i - 1); d.at(i) {
	case '{', '}', ']', ')', '"':
		return true
	case ':':
		return unicode.IsSpace(d.at(i + 1))
	case '#':
		return unicode.IsSpace(before)
	case '\'': // a quote, unless it is a prime
		return unicode.IsSpace(before) || before == ',' || before == '['
	}
	return false
}

// unusedRune picks a private-use character that is not in the text.
func (d *document) unusedRune() rune {
	const first = 0xF0000
	used := map[rune]bool{}
	for _, r := range d.text {
		if r >= first {
			used[r] = true
		}
	}
	mask := rune(first)
	for used[mask] && mask < unicode.MaxRune {
		mask++
	}
	return mask
}

func (d *document) unmask(text string) string { return strings.ReplaceAll(text, d.mask, ",") }
