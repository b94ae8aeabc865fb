package diagram

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/simpack/internal/graphviz"
)

// Each frame is laid out by itself, and is then one node of the frame around it. Graphviz's own
// clusters would put the labels of arrows between frames in the wrong places.

const (
	frameMargin  = 12
	mostDetour   = 40  // that a smaller layout may add
	mostPolished = 150 // edges in a diagram that is worth the search for a better layout
)

// inset is where a frame's contents begin, from its corner.
func (e *element) inset() point {
	if e.hidden() {
		return point{}
	}
	return xy(frameMargin, padding+lineHeight*float64(len(e.details)+1)+4)
}

// A plan is one way to lay out a frame.
type plan struct {
	direction string
	flat      bool             // a coupling may join two nodes of one rank
	draft     *graphviz.Layout // if there is one, the arcs that go forward in it are tied to the sides of icons
}

// arrange lays out what is in a frame, inner frames first.
func (d *Diagram) arrange(frame *element) (err error) {
	var hasBoxes, hasIcons bool
	for _, e := range frame.children {
		if e.isFrame() {
			if err := d.arrange(e); err != nil {
				return err
			}
		}
		hasBoxes, hasIcons = hasBoxes || e.isFrame() || e.form == noteForm, hasIcons || e.hasIcon()
	}
	best := plan{direction: "LR"}
	if frame.layout, err = graphviz.Arrange(d.levelDOT(frame, best)); err != nil {
		return err
	}
	if !hasIcons {
		if hasBoxes {
			d.try(frame, plan{direction: "TB"}, func(l *graphviz.Layout) bool { return pageNeeded(l.Size) < pageNeeded(frame.layout.Size) })
		}
		return nil
	}
	if len(d.edges) > mostPolished {
		return nil
	}
	best.flat = hasBoxes && d.try(frame, plan{direction: "LR", flat: true}, func(l *graphviz.Layout) bool {
		return pageNeeded(l.Size) < 0.92*pageNeeded(frame.layout.Size) && detours(l) <= detours(frame.layout)+mostDetour
	})
	best.draft = frame.layout
	d.try(frame, best, func(*graphviz.Layout) bool { return true })
	return nil
}

// try takes another layout of a frame if it is better, and Graphviz has routed all its edges.
func (d *Diagram) try(frame *element, how plan, isBetter func(*graphviz.Layout) bool) bool {
	layout, err := graphviz.Arrange(d.levelDOT(frame, how))
	if err != nil {
		return false
	}
	for id := range frame.layout.Routes {
		if len(layout.Routes[id].Curve) < 4 {
			return false
		}
	}
	if !isBetter(layout) {
		return false
	}
	frame.layout = layout
	return true
}

// detours is how much longer the edges are than straight lines, in whole points so that their order does not matter.
func detours(layout *graphviz.Layout) (sum int) {
	for _, route := range layout.Routes {
		if c := curve(route.Curve); len(c) >= 4 {
			sum += int(c.length() - distance(c[0], c[len(c)-1]))
		}
	}
	return sum
}

// shortenExits pulls in each way out whose straight arrow has been stretched by something wide above or below it.
func (d *Diagram) shortenExits(layout *graphviz.Layout) {
	const length = 30
	for i, e := range d.edges {
		route, b := layout.Routes[edgeID(i)], layout.Boxes[e.to.id]
		if e.to.form != sinkForm || e.to.name != "" || len(route.Curve) < 4 || route.Head == nil {
			continue
		}
		if slices.ContainsFunc(d.edges, func(other *edge) bool { return other != e && other.from == e.from && !other.coupling }) {
			continue // it would crowd the other branches
		}
		start := route.Curve[0]
		if b.Min.X-start.X > length && !slices.ContainsFunc(route.Curve, func(p point) bool { return math.Abs(p.Y-route.Head.Y) > 1 }) {
			tip := xy(start.X+length, start.Y)
			layout.Routes[edgeID(i)] = graphviz.Route{Curve: polyline(start, xy(tip.X-arrowLength, tip.Y)), Head: &tip}
			layout.Boxes[e.to.id] = box{Min: xy(tip.X, b.Min.Y), Max: xy(tip.X+b.Max.X-b.Min.X, b.Max.Y)}
		}
	}
}

// pageNeeded is the width of the smallest wide page that holds a size.
func pageNeeded(size point) float64 { return math.Max(size.X, 2*size.Y) }

func (d *Diagram) levelDOT(frame *element, how plan) string {
	var b strings.Builder
	rankGap := 0.35
	if slices.ContainsFunc(frame.children, func(e *element) bool { return e.form == gateForm }) {
		rankGap = 0.7 // wires cross between gates
	}
	fmt.Fprintf(&b, "digraph {\ngraph [rankdir=%s, nodesep=0.3, ranksep=%g]\nnode [label=\"\", fixedsize=true]\n", how.direction, rankGap)
	if len(d.edges) > mostPolished {
		b.WriteString("graph [nslimit=1, mclimit=0.25]\n") // bounds on the search, which could take a minute
	}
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
			b.WriteString(how.edgeDOT(e, i))
		}
	}
	return b.String() + "}\n"
}

func (how plan) edgeDOT(e *edge, id int) string {
	from, to, attributes := e.from.id, e.to.id, e.attributes(id)
	if e.coupling && how.flat {
		attributes = append(attributes, "minlen=0")
	}
	if !e.coupling && how.draft != nil && how.draft.Boxes[from].Max.X < how.draft.Boxes[to].Min.X {
		if e.from.hasIcon() {
			from += ":e"
		}
		if e.to.hasIcon() {
			to += ":w"
		}
	}
	return fmt.Sprintf("%s -> %s [%s]\n", from, to, strings.Join(attributes, ", "))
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
