package diagram

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.org/simpack/internal/spec"
)

const (
	widestDetail = 52
	widestLabel  = 30
	mostDetails  = 10
	mostLabel    = 4
)

// lines gives the lines of a text or a list of texts, without comments.
func lines(node *spec.Node) []string {
	var all []string
	for _, item := range node.List() {
		for line := range strings.Lines(item.Text) {
			if line, _, _ = strings.Cut(line, "#"); strings.TrimSpace(line) != "" {
				all = append(all, strings.TrimSpace(line))
			}
		}
	}
	return all
}

func inline(node *spec.Node, separator string) string { return strings.Join(lines(node), separator) }

// keyed gives each of the keys that is there, with its value.
func keyed(node *spec.Node, keys ...string) []string {
	var all []string
	for _, key := range keys {
		switch text := inline(node.Get(key), ", "); {
		case text == "":
		case text == key:
			all = append(all, key)
		case slices.Contains([]string{"when", "at", "every", "rate", "on", "if", "after", "until", "use"}, key):
			all = append(all, key+" "+text)
		default:
			all = append(all, key+":\u202f"+text) // a space that does not break
		}
	}
	return all
}

// acting gives "key / actions" for each of the keys that is there, as statecharts write them.
func acting(node *spec.Node, keys ...string) []string {
	var all []string
	for _, key := range keys {
		if text := inline(node.Get(key), "; "); text != "" {
			all = append(all, strings.TrimPrefix(key+" / ", "do ")+text)
		}
	}
	return all
}

func shorten(text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, text)
	if chars := []rune(text); len(chars) > widestDetail {
		return string(chars[:widestDetail-1]) + "…"
	}
	return text
}

func fit(texts []string) []string      { return wrap(texts, widestDetail, mostDetails) }
func fitLabel(texts []string) []string { return wrap(texts, widestLabel, mostLabel) }

func wrap(texts []string, width, most int) []string {
	typeset := strings.NewReplacer("<=", "≤", ">=", "≥", "!=", "≠")
	var all []string
	for _, text := range texts {
		line := ""
		for _, word := range phrases(typeset.Replace(text), width) {
			word = strings.ReplaceAll(word, "\u202f", " ")
			switch {
			case line == "":
				line = word
			case utf8.RuneCountInString(line+word) >= width:
				all, line = append(all, shorten(line)), "\u00a0\u00a0\u00a0"+word
			default:
				line += " " + word
			}
		}
		if line != "" {
			all = append(all, shorten(line))
		}
	}
	if len(all) > most {
		return append(slices.Clip(all[:most-1]), fmt.Sprintf("and %d more lines", len(all)-most+1))
	}
	return all
}

var clauseStart = regexp.MustCompile(` (and|or|if|/) |; `)

// phrases cuts a text where a line may break: between its clauses, and between the words of one that is too long.
func phrases(text string, width int) (all []string) {
	marked := clauseStart.ReplaceAllStringFunc(text, func(joint string) string { return strings.Replace(joint, " ", "\n", 1) })
	for clause := range strings.SplitSeq(marked, "\n") {
		words := strings.FieldsFunc(clause, func(r rune) bool { return r == ' ' })
		if len(words) > 0 && utf8.RuneCountInString(clause) <= width {
			words = []string{strings.Join(words, " ")}
		}
		all = append(all, words...)
	}
	return all
}
