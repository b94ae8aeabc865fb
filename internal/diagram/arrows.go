package diagram

import (
	"math"
	"slices"

	"example.org/simpack/internal/graphviz"
)

// Graphviz ends an edge at the bounds of a node, which for an icon take in its captions and some
// blank space. This file carries it on to what can be seen.

const arrowLength = 7

// An arrow is an edge as it is drawn.
type arrow struct {
	*edge
	route      graphviz.Route
	line       curve
	head, tail point // the tips, which are beyond the line where it has an arrowhead
}

// An end is where an arrow meets an element.
type end struct {
	line   curve // towards the element
	tip    point
	barbed bool
}

func (p painter) arrows() []*arrow {
	var all []*arrow
	for i, e := range p.edges {
		if route := p.layout.Routes[edgeID(i)]; len(route.Curve) >= 4 {
			all = append(all, &arrow{edge: e, route: route})
		}
	}
	for _, a := range all {
		tail := p.reach(endOf(reversed(a.route.Curve), a.route.Tail), a.from, p.lane(a, a.from, all))
		head := p.reach(endOf(reversed(tail.line), a.route.Head), a.to, p.lane(a, a.to, all))
		a.line, a.head, a.tail = head.line, head.tip, tail.tip
	}
	return all
}

func endOf(line curve, tip *point) end {
	if tip == nil {
		return end{line, line[len(line)-1], false}
	}
	return end{line, *tip, true}
}

// approach gives the side of an element at which an arrow meets it (-1, 1, or 0 for above or below), and the height that it comes from.
func (p painter) approach(a *arrow, e *element) (side, height float64) {
	at := endOf(a.route.Curve, a.route.Head)
	if a.to != e {
		at = endOf(reversed(a.route.Curve), a.route.Tail)
	}
	return p.sideOf(at.tip, e), between(at.line[len(at.line)-4], at.tip, 0.5).Y
}

func (p painter) sideOf(at point, e *element) float64 {
	b := p.layout.Boxes[e.id]
	if at.X > b.Min.X+2 && at.X < b.Max.X-2 {
		return 0
	}
	return math.Copysign(1, at.X-centreOf(b).X)
}

// lane spreads the arrows at one side of an icon from -1 to 1, in the order that they come. A lone arc has the middle.
func (p painter) lane(a *arrow, e *element, all []*arrow) float64 {
	side, height := p.approach(a, e)
	var above, below, arcs float64
	for i, other := range all {
		if other == a || other.from != e && other.to != e {
			continue
		}
		otherSide, otherHeight := p.approach(other, e)
		switch {
		case otherSide != side, other.coupling && !a.coupling:
		case !other.coupling && a.coupling:
			arcs++
		case otherHeight < height, otherHeight == height && i < slices.Index(all, a):
			above++
		default:
			below++
		}
	}
	switch {
	case arcs > 0:
		return math.Copysign(1.15, height-centreOf(p.layout.Boxes[e.id]).Y)
	case side > 0 && a.from == e && !a.coupling && e.form >= sourceForm:
		return 0 // there is one output
	}
	return (above - below) / (above + below + 1) * 1.3
}

// captions gives the places of an icon's name and details.
func (p painter) captions(e *element) []box {
	c, icon := centreOf(p.layout.Boxes[e.id]), p.iconSize(e)
	all := []box{around(xy(c.X, c.Y-icon.Y/2-2-lineHeight/2), xy(p.ruler.Width(e.name, nameSize, true), lineHeight))}
	for i, line := range e.details {
		all = append(all, around(xy(c.X, c.Y+icon.Y/2+3+lineHeight*(float64(i)+0.5)), xy(p.ruler.Width(line, detailSize, false), lineHeight)))
	}
	return all
}

// visible gives what there is to see of an element.
func (p painter) visible(e *element) []box {
	b := p.layout.Boxes[e.id]
	if !e.hasIcon() {
		return []box{b}
	}
	return append(p.captions(e), around(centreOf(b), p.iconSize(e)))
}

// reach takes an end to the side of an icon, or else as near to it as the captions allow.
func (p painter) reach(from end, e *element, lane float64) end {
	if !e.hasIcon() {
		return from
	}
	if side := p.sideOf(from.tip, e); side != 0 {
		obstacles := p.captions(e)
		for _, other := range e.parent.children {
			if other != e && other.hasIcon() {
				obstacles = append(obstacles, p.visible(other)...)
			}
		}
		for _, bent := range []float64{1, 0.5, 0.25} { // the part of the last piece
			to := p.toSide(end{from.line.split(1 - bent), from.tip, from.barbed}, e, side, lane)
			if path := to.line[len(to.line)-4:].samples(); !crosses(path[min(len(path), 2):], obstacles) {
				return to
			}
		}
	}
	tip, centre, obstacles := from.tip, centreOf(p.layout.Boxes[e.id]), p.visible(e)
	for distance(tip, centre) > 1 && !slices.ContainsFunc(obstacles, func(b box) bool { return gap(tip, b) < 2 }) {
		tip = between(tip, centre, 1/distance(tip, centre))
	}
	line := slices.Clone(from.line)
	for i := len(line) - 2; i < len(line); i++ {
		line[i] = xy(line[i].X+tip.X-from.tip.X, line[i].Y+tip.Y-from.tip.Y)
	}
	return end{line, tip, from.barbed}
}

// toSide bends the last piece of a curve to meet an icon level.
func (p painter) toSide(from end, e *element, side, lane float64) end {
	centre, size := centreOf(p.layout.Boxes[e.id]), p.iconSize(e)
	rise, radius := lane*0.6, size.X/2
	switch {
	case e.form == junctionForm, side > 0 && (e.form == sourceForm || e.form == gainForm):
		radius -= radius * math.Abs(rise)
	case e.form == placeForm, e.form == operatorForm, e.form == sinkForm, e.form == delayForm, side > 0 && e.form == serverForm:
		radius -= size.Y / 2 * (1 - math.Sqrt(1-rise*rise))
	}
	tip := xy(centre.X+side*radius, centre.Y+rise*size.Y/2)
	stop, line := tip, slices.Clone(from.line)
	if from.barbed {
		stop.X += side * arrowLength
	}
	n := len(line)
	pull := max(math.Abs(line[n-4].X-stop.X)/2.5, side*(line[n-2].X-stop.X))
	line[n-2], line[n-1] = xy(stop.X+side*pull, stop.Y), stop
	return end{line, tip, from.barbed}
}

func crosses(points []point, boxes []box) bool {
	return slices.ContainsFunc(boxes, func(b box) bool {
		return slices.ContainsFunc(points, func(at point) bool { return gap(at, b) == 0 })
	})
}

func (e *edge) colour() paint {
	if e.coupling {
		return couplingInk
	}
	return ink
}

func (p painter) arrow(a *arrow) {
	last := a.line[len(a.line)-1]
	p.shape(a.line, none, a.colour()).dashed = a.coupling
	if a.inhibits {
		p.shape(circle(between(last, a.head, 0.5), 3.5), paper, a.colour())
	} else {
		p.arrowhead(last, a.head, a.colour())
	}
	if a.both {
		p.arrowhead(a.line[0], a.tail, a.colour())
	}
}

func (p painter) arrowhead(base, tip point, colour paint) {
	length := distance(base, tip)
	if length == 0 {
		return
	}
	const halfWidth = 2.8
	across := xy((tip.Y-base.Y)/length*halfWidth, (base.X-tip.X)/length*halfWidth)
	p.shape(polyline(tip, xy(base.X+across.X, base.Y+across.Y), xy(base.X-across.X, base.Y-across.Y), tip), colour, none)
}
