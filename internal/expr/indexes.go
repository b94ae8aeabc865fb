package expr

import "strings"

// WithoutIndexes turns cell[3].u into cell.u.
func WithoutIndexes(name string) string {
	for {
		before, rest, found := strings.Cut(name, "[")
		_, after, closed := strings.Cut(rest, "]")
		if !found || !closed {
			return name
		}
		name = before + after
	}
}
