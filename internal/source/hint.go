package source

import "strings"

// Hint gives `; did you mean "x"?` if word looks like a slip for one of known, and otherwise "".
func Hint(word string, known []string) string { return Synonyms(nil).Hint(word, known) }

// fold drops the difference of case, and that between the two forms of µ, φ and the like.
func fold(word string) []rune { return []rune(strings.ToLower(strings.ToUpper(word))) }

// Closest gives the member of known that word is probably a slip for, or "".
// Of equally near ones it takes the first in alphabetical order, so the order of known does not matter.
func Closest(word string, known []string) string {
	const longest = 100
	typed := fold(word)
	if len(typed) > longest {
		return ""
	}
	best, least := "", 0
	for _, candidate := range known {
		meant := fold(candidate)
		allowed := min(max(len(typed), len(meant))/3, 3)
		if len(typed) == 2 && len(meant) == 2 && typed[0] == meant[1] && typed[1] == meant[0] {
			allowed = 1
		}
		if candidate == word || max(len(typed)-len(meant), len(meant)-len(typed)) > allowed {
			continue
		}
		d := distance(typed, meant)
		if d <= allowed && (best == "" || d < least || d == least && candidate < best) {
			best, least = candidate, d
		}
	}
	return best
}

// distance counts the insertions, deletions, changes and swaps of neighbours that turn a into b.
func distance(a, b []rune) int {
	older, above, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range above {
		above[j] = j
	}
	for i := range a {
		row[0] = i + 1
		for j := range b {
			change := above[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, above[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		older, above, row = above, row, older
	}
	return above[len(b)]
}
