package diagram

import (
	"fmt"
	"math"
	"strings"

	"example.org/simpack/internal/graphviz"
)

// Each frame is laid out by itself, and is then one node of the frame around it. Graphviz's own
// clusters would put the labels of arrows between frames in the wrong places.

const frameMargin = 12

// inset is where a frame's contents begin, from its corner.
func (e *element) inset() point {
	if e.hidden() {
		return point{}
	}
	return xy(frameMargin, padding+lineHeight*float64(len(e.details)+1)+4)
}

// arrange lays out what is in a frame, inner frames first.
func (d *Diagram) arrange(frame *element) (err error) {
	mayStack := false
	for _, e := range frame.children {
		if e.isFrame() {
			if err := d.arrange(e); err != nil {
				return err
			}
		}
		mayStack = mayStack || e.isFrame() || e.form == noteForm
	}
	for _, e := range frame.children {
		mayStack = mayStack && !e.hasIcon() // icons point to the right
	}
	if frame.layout, err = graphviz.Arrange(d.levelDOT(frame, "LR")); err != nil || !mayStack {
		return err
	}
	stacked, err := graphviz.Arrange(d.levelDOT(frame, "TB"))
	if err == nil && pageNeeded(stacked.Size) < pageNeeded(frame.layout.Size) {
		frame.layout = stacked
	}
	return err
}

// pageNeeded is the width of the smallest wide page that holds a size.
func pageNeeded(size point) float64 { return math.Max(size.X, 2*size.Y) }

func (d *Diagram) levelDOT(frame *element, direction string) string {
	var b strings.Builder
	fmt.Fprintf(&b, "digraph {\ngraph [rankdir=%s, nodesep=0.3, ranksep=0.35]\nnode [label=\"\", fixedsize=true]\n", direction)
	fmt.Fprintf(&b, "edge [fontname=Helvetica, fontsize=%d, arrowsize=0.7]\n", detailSize+1)
	for _, e := range frame.children {
		size, outline := d.sizeOf(e), "box"
		if e.isRound() {
			outline = "ellipse"
		}
		fmt.Fprintf(&b, "%s [shape=%s, width=%.3f, height=%.3f]\n", e.id, outline, size.X/72, size.Y/72)
	}
	for i, e := range d.edges {
		if e.from.parent == frame {
			fmt.Fprintf(&b, "%s -> %s [%s]\n", e.from.id, e.to.id, strings.Join(e.attributes(i), ", "))
		}
	}
	return b.String() + "}\n"
}

func (d *Diagram) frameSize(e *element) point {
	inset := e.inset()
	if e.hidden() {
		return e.layout.Size
	}
	return xy(max(e.layout.Size.X, d.textWidth(e))+2*inset.X, e.layout.Size.Y+inset.Y+frameMargin)
}

// flatten moves the layout of a frame to an origin, and gathers it into one with those inside it.
func flatten(frame *element, origin point, all *graphviz.Layout) {
	move := func(p point) point { return xy(p.X+origin.X, p.Y+origin.Y) }
	for _, e := range frame.children {
		b := frame.layout.Boxes[e.id]
		b = box{Min: move(b.Min), Max: move(b.Max)}
		if all.Boxes[e.id] = b; e.isFrame() {
			flatten(e, xy(b.Min.X+e.inset().X, b.Min.Y+e.inset().Y), all)
		}
	}
	for id, route := range frame.layout.Routes {
		for i, p := range route.Curve {
			route.Curve[i] = move(p)
		}
		for _, tip := range []*point{route.Head, route.Tail, &route.Label} {
			if tip != nil {
				*tip = move(*tip)
			}
		}
		all.Routes[id] = route
	}
}

// siblings gives the two children of one frame that are, or hold, a and b. Neither may hold the other.
func siblings(a, b *element) (*element, *element) {
	for !a.parent.contains(b) {
		a = a.parent
	}
	for b.parent != a.parent {
		b = b.parent
	}
	return a, b
}
