package balance

import (
	"math"
	"slices"
)

// leafSize is the number of states below which a piece is not split.
const leafSize = 12

// A front is a set of states that are eliminated together in a dense matrix.
type front struct {
	own      []int32
	border   []int32 // the later states that they touch, directly or through earlier ones
	children int     // how many fronts hand their remainders to this one
}

// A plan lists fronts, children before their parent. The last state of the last is the root.
type plan struct {
	fronts []front
	work   float64 // multiply-adds
	stored float64 // numbers held at once, at most
}

// dissector splits a graph at a level of a breadth-first search, again and again.
type dissector struct {
	plan
	graph   *Matrix
	removed []bool // in some front already
	done    []bool // eliminated
	seen    []int
	stamp   int
	largest float64
}

func dissect(graph *Matrix, root int) *plan {
	n := graph.Len()
	d := &dissector{graph: graph, removed: make([]bool, n), done: make([]bool, n), seen: make([]int, n)}
	// A hub puts every state a few steps from every other, which hides the separators.
	hubDegree := max(4*graph.Entries()/n, int(math.Sqrt(float64(n))))
	var last, rest []int32
	for i := range n {
		switch neighbours, _ := graph.Row(i); {
		case i == root:
		case len(neighbours) > hubDegree:
			last = append(last, int32(i))
		default:
			rest = append(rest, int32(i))
		}
	}
	d.separate(append(last, int32(root)), rest)
	d.stored += 2 * d.largest
	return &d.plan
}

// separate plans the pieces that the separator leaves of states, and then the separator. It returns the border.
func (d *dissector) separate(separator, states []int32) []int32 {
	for _, s := range separator {
		d.removed[s] = true
	}
	f := front{own: separator}
	var touched []int32
	for _, s := range states {
		if !d.removed[s] && d.work <= dearWork {
			touched = append(touched, d.split(s)...)
			f.children++
		}
	}
	for _, s := range separator {
		d.done[s] = true
		neighbours, _ := d.graph.Row(int(s))
		touched = append(touched, neighbours...)
	}
	d.stamp++
	for _, s := range touched {
		if !d.done[s] && d.seen[s] != d.stamp {
			d.seen[s] = d.stamp
			f.border = append(f.border, s)
		}
	}
	border, size := float64(len(f.border)), float64(len(f.own)+len(f.border))
	d.work += (size*size*size - border*border*border) / 3
	d.stored += (size*size - border*border) / 2
	d.largest = max(d.largest, size*size)
	d.fronts = append(d.fronts, f)
	return f.border
}

// split plans the connected piece that holds a state.
func (d *dissector) split(state int32) []int32 {
	piece, _ := d.levels(state)
	if len(piece) <= leafSize {
		return d.separate(piece, nil)
	}
	piece, starts := d.levels(piece[len(piece)-1])
	best, lowest := -1, math.Inf(1)
	for l := 1; l+2 < len(starts); l++ {
		before, after := float64(starts[l]), float64(len(piece)-starts[l+1])
		if cost := float64(starts[l+1]-starts[l]) / (before * after); cost < lowest {
			best, lowest = l, cost
		}
	}
	if best < 0 {
		return d.separate(piece, nil)
	}
	return d.separate(slices.Clone(piece[starts[best]:starts[best+1]]), piece)
}

// levels returns the states that can be reached from one, nearest first, and
// where each distance starts among them, followed by their number.
func (d *dissector) levels(from int32) (order []int32, starts []int) {
	d.stamp++
	d.seen[from] = d.stamp
	order, starts = []int32{from}, []int{0}
	for next := 0; next < len(order); {
		starts = append(starts, len(order))
		for end := len(order); next < end; next++ {
			neighbours, _ := d.graph.Row(int(order[next]))
			for _, s := range neighbours {
				if !d.removed[s] && d.seen[s] != d.stamp {
					d.seen[s] = d.stamp
					order = append(order, s)
				}
			}
		}
	}
	return order, starts
}
