package reach

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// tooMany names the places that were still passing their bounds in the later half of the search.
func (x *explorer) tooMany(what string) error {
	var growing []int
	for p, when := range x.raised {
		if when > x.markings.len()/2 {
			growing = append(growing, p)
		}
	}
	wider := func(p, q int) int { return cmp.Compare(x.Most[q]-x.Least[q], x.Most[p]-x.Least[p]) }
	if len(growing) == 0 {
		widest := 0
		for p := range x.raised {
			if wider(p, widest) < 0 {
				widest = p
			}
		}
		return fmt.Errorf("the net has %s; no place is still growing, but %s ranges from %.0f to %.0f tokens",
			what, x.net.Places[widest], x.Least[widest], x.Most[widest])
	}
	slices.SortStableFunc(growing, wider)
	var names []string
	for _, p := range growing[:min(len(growing), 3)] {
		names = append(names, fmt.Sprintf("%s (%.0f tokens so far)", x.net.Places[p], x.Most[p]))
	}
	return fmt.Errorf("the net has %s; still growing: %s", what, strings.Join(names, ", "))
}

func (n *Net) describe(marking []float64) string {
	const mostShown = 12
	var marked []string
	for p, tokens := range marking {
		if tokens > 0 {
			marked = append(marked, fmt.Sprintf("%s: %.0f", n.Places[p], tokens))
		}
	}
	if len(marked) > mostShown {
		marked = append(marked[:mostShown], "...")
	}
	return "{" + strings.Join(marked, ", ") + "}"
}
