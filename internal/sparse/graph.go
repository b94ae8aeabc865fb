package sparse

import (
	"cmp"
	"slices"
)

// graph lists for each variable the others that it reads or is read by.
type graph [][]int

func newGraph(p Pattern) graph {
	transposed, _ := p.Transpose()
	g := make(graph, p.Size())
	for i := range g {
		both := slices.Concat(p.Row(i), transposed.Row(i))
		slices.Sort(both)
		g[i] = slices.DeleteFunc(slices.Compact(both), func(j int) bool { return j == i })
	}
	return g
}

// narrowOrder is the reverse Cuthill–McKee order: breadth first from a far end of each component.
func (g graph) narrowOrder() []int {
	order, seen := make([]int, 0, len(g)), make([]bool, len(g))
	for root := range g {
		if seen[root] {
			continue
		}
		// The last variable reached from anywhere, and then from there, is about as far out as any.
		for range 2 {
			reached := g.breadthFirst(root, seen, order)[len(order):]
			for _, i := range reached {
				seen[i] = false
			}
			root = reached[len(reached)-1]
		}
		order = g.breadthFirst(root, seen, order)
	}
	slices.Reverse(order)
	return order
}

// breadthFirst appends root's component to order, taking the neighbours of low degree first.
func (g graph) breadthFirst(root int, seen []bool, order []int) []int {
	seen[root] = true
	order = append(order, root)
	for next := len(order) - 1; next < len(order); next++ {
		from := len(order)
		for _, j := range g[order[next]] {
			if !seen[j] {
				seen[j] = true
				order = append(order, j)
			}
		}
		slices.SortStableFunc(order[from:], func(a, b int) int { return cmp.Compare(len(g[a]), len(g[b])) })
	}
	return order
}
