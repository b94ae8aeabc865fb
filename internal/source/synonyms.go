package source

import (
	"fmt"
	"slices"
	"strings"
)

// Synonyms maps our words to those that people bring from other tools, in lower case with spaces between.
type Synonyms [][2]string

// Closest gives the first of our words in known that word stands for, or else the one that it is a slip for, or "".
func (s Synonyms) Closest(word string, known []string) string {
	typed := strings.ToLower(word)
	for _, pair := range s {
		if slices.Contains(strings.Fields(pair[1]), typed) && slices.Contains(known, pair[0]) {
			return pair[0]
		}
	}
	return Closest(word, known)
}

// Hint gives `; did you mean "x"?` for what Closest finds, or "".
func (s Synonyms) Hint(word string, known []string) string {
	switch best := s.Closest(word, known); {
	case best == "":
		return ""
	case strings.EqualFold(best, word) && strings.ToLower(best) != strings.ToLower(word): //nolint:staticcheck // µ and μ differ by more than case
		return fmt.Sprintf("; did you mean %q, whose letters only look the same?", best)
	default:
		return fmt.Sprintf("; did you mean %q?", best)
	}
}
