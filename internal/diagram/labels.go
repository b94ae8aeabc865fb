package diagram

import (
	"math"
	"slices"
)

const (
	labelGap  = 3  // from its arrow
	labelRoam = 70 // the most that a label moves
	minusSign = "−"
)

// A crowd is what a label should keep clear of.
type crowd struct {
	points []point // on other arrows
	boxes  []box
}

// label writes each arrow's label where Graphviz put it, or at the nearest place along the arrow where it can be read.
func (p painter) label(arrows []*arrow) {
	paths, placed := make([][]point, len(arrows)), make([]box, len(arrows))
	for i, a := range arrows {
		paths[i], placed[i] = append(a.line.samples(), a.head, a.tail), around(a.route.Label, p.labelSize(a.edge))
	}
	for i, a := range arrows {
		if len(a.label) == 0 {
			continue
		}
		wish, size := a.route.Label, p.labelSize(a.edge)
		if a.label[0] == minusSign {
			wish = a.line[len(a.line)-1] // it belongs to the input
		}
		var near crowd
		reach := grown(around(wish, size), labelRoam+10)
		for j, other := range arrows {
			if j == i || other.from.parent != a.from.parent {
				continue
			}
			near.points = append(near.points, slices.DeleteFunc(slices.Clone(paths[j]), func(at point) bool { return gap(at, reach) > 0 })...)
			if len(other.label) > 0 {
				near.boxes = append(near.boxes, placed[j])
			}
		}
		for _, e := range a.from.parent.children {
			if overlap(p.layout.Boxes[e.id], reach) {
				near.boxes = append(near.boxes, p.visible(e)...)
			}
		}
		placed[i] = near.bestPlace(paths[i], around(wish, size), p.inside(a.from.parent))
		p.centredLines(a.label, centreOf(placed[i]), a.colour())
	}
}

func (p painter) labelSize(e *edge) point {
	size := xy(0, lineHeight*float64(len(e.label))-2)
	for _, line := range e.label {
		size.X = max(size.X, p.ruler.Width(line, detailSize, false))
	}
	return size
}

// inside gives the room for what is in a frame.
func (p painter) inside(frame *element) box {
	b, inset := p.layout.Boxes[frame.id], frame.inset()
	if frame == p.root {
		return grown(box{Max: p.layout.Size}, margin/2)
	}
	corner := xy(b.Min.X+inset.X, b.Min.Y+inset.Y)
	return grown(box{Min: corner, Max: xy(corner.X+frame.layout.Size.X, corner.Y+frame.layout.Size.Y)}, 4)
}

// bestPlace tries a label at its wished place, and touching its path on each side.
func (c crowd) bestPlace(path []point, wish, room box) box {
	size, best, least := xy(wish.Max.X-wish.Min.X, wish.Max.Y-wish.Min.Y), wish, c.cost(wish, path, room)-5
	for i := 0; i < len(path); i += 2 {
		for _, way := range []point{xy(0, -1), xy(0, 1), xy(1, 0), xy(-1, 0), xy(1, -1), xy(-1, -1), xy(1, 1), xy(-1, 1)} {
			centre := xy(path[i].X+way.X*(size.X/2+labelGap), path[i].Y+way.Y*(size.Y/2+labelGap))
			if moved := distance(centre, centreOf(wish)); moved < min(least, labelRoam) {
				if cost := moved + c.cost(around(centre, size), path, room); cost < least {
					best, least = around(centre, size), cost
				}
			}
		}
	}
	return best
}

// cost is how far it is worth moving a label to be rid of its faults.
func (c crowd) cost(label box, path []point, room box) float64 {
	const collision = 200
	own, other := nearest(path, label), nearest(c.points, label)
	cost := 3 * max(own-3*labelGap, 0)
	if own < 1 || other < 1 {
		cost += collision
	} else if other < own+labelGap {
		cost += collision / 5 // it might be taken for the other's
	}
	if gap(label.Min, room)+gap(label.Max, room) > 0 || slices.ContainsFunc(c.boxes, func(b box) bool { return overlap(b, grown(label, 2)) }) {
		cost += 2 * collision
	}
	return cost
}

func nearest(points []point, b box) float64 {
	least := math.Inf(1)
	for _, at := range points {
		least = min(least, gap(at, b))
	}
	return least
}
