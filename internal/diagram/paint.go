package diagram

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/simpack/internal/graphviz"
)

const (
	nameSize   = 11
	detailSize = 10
	lineHeight = 13
	padding    = 7
	margin     = 12
)

// A painter draws a diagram where the layout has put it.
type painter struct {
	*Diagram
	*Picture
	layout *graphviz.Layout
}

func (d *Diagram) paint(layout *graphviz.Layout) *Picture {
	p := painter{d, &Picture{name: d.title, size: layout.Size}, layout}
	for _, e := range d.elements {
		if e.isFrame() && !e.hidden() {
			p.card(e, layout.Boxes[e.id])
		}
	}
	for i, e := range d.edges {
		p.edge(e, layout.Routes[fmt.Sprintf("e%d", i)])
	}
	for _, e := range d.elements {
		switch b := layout.Boxes[e.id]; {
		case e.isFrame():
		case e.hasIcon():
			p.captioned(e, centreOf(b))
		case e.form == startForm:
			p.shape(ellipse(b), ink, ink)
		default:
			p.card(e, b)
		}
	}
	return p.Picture
}

func (e *element) hasIcon() bool { return e.form.isIcon() || e.form == blockForm }

func (e *element) isRound() bool {
	return e.form == startForm || e.form == valueForm || e.form == chainStateForm && len(e.details) == 0 && !e.isFrame()
}

func (d *Diagram) textWidth(e *element) float64 {
	width := d.ruler.Width(e.name, nameSize, true)
	for _, line := range e.details {
		width = max(width, d.ruler.Width(line, detailSize, false))
	}
	return width
}

func (d *Diagram) sizeOf(e *element) point {
	width, lines := d.textWidth(e), float64(len(e.details))
	switch {
	case e.isFrame():
		return d.frameSize(e)
	case e.form == startForm:
		return xy(9, 9)
	case e.hasIcon():
		// The icon is in the middle, since edges aim there.
		icon := d.iconSize(e)
		if e.name == "" {
			return icon
		}
		return xy(max(width, icon.X), icon.Y+2*(2+lineHeight*max(lines, 1)))
	case e.form == valueForm:
		return xy(max(width+3*padding, 30), 26)
	case e.isRound():
		return xy(max(width+3*padding, 46), 46)
	}
	return xy(max(width+3*padding, 44), lineHeight*(lines+1)+2*padding)
}

// card draws a frame, or a node that holds its own text.
func (p painter) card(e *element, b box) {
	outline, fill, stroke := rounded(b, 10, 10), stateFill, stateInk
	switch e.form {
	case chainStateForm:
		fill, stroke = chainFill, chainInk
	case partForm:
		outline, fill, stroke = rectangle(b), paper, faint
	case machineForm:
		fill, stroke = none, rule
	case noteForm:
		outline, fill, stroke = rounded(b, 2, 2), noteFill, noteInk
	case valueForm:
		fill, stroke = noteFill, noteInk
	}
	if e.isRound() {
		outline = ellipse(b)
	}
	if e.isFrame() && e.lit != 0 {
		fill = frameFill
	}
	if e.stacked {
		p.shape(rectangle(shifted(b, 6)), fill, stroke)
		p.shape(rectangle(shifted(b, 3)), fill, stroke)
	}
	p.shape(outline, fill, stroke).lit = e.lit
	at, name := xy(b.Min.X+1.5*padding, b.Min.Y+padding+lineHeight/2), text{text: e.name, size: nameSize, bold: true, colour: ink}
	if e.isFrame() {
		at.Y -= 2
	}
	if name.at = at; len(e.details) == 0 && !e.isFrame() {
		name.at, name.anchor = centreOf(b), 0.5
	}
	if e.form == noteForm || e.form == machineForm {
		name.bold, name.size, name.colour = false, detailSize, faint
	}
	p.write(name)
	for i, line := range e.details {
		p.write(text{at: xy(at.X, at.Y+float64(i+1)*lineHeight), text: line, size: detailSize, colour: ink})
	}
}

func (p painter) captioned(e *element, centre point) {
	b := around(centre, p.iconSize(e))
	p.icon(e, b)
	p.write(text{at: xy(centre.X, b.Min.Y-2-lineHeight/2), anchor: 0.5, text: e.name, size: nameSize, bold: true, colour: ink})
	p.centredLines(e.details, xy(centre.X, b.Max.Y+3+lineHeight*float64(len(e.details))/2), ink)
}

func (p painter) centredLines(lines []string, centre point, colour paint) {
	for i, line := range lines {
		y := centre.Y + lineHeight*(float64(i)-float64(len(lines)-1)/2)
		p.write(text{at: xy(centre.X, y), anchor: 0.5, text: strings.TrimLeft(line, "\u00a0"), size: detailSize, colour: colour})
	}
}

func (p painter) edge(e *edge, route graphviz.Route) {
	if len(route.Curve) < 4 {
		return
	}
	colour, line := ink, curve(route.Curve)
	if e.coupling {
		colour = couplingInk
	}
	lane := p.lane(e, route)
	line, tail := p.reach(reversed(line), route.Tail, e.from, lane)
	line, head := p.reach(reversed(line), route.Head, e.to, lane)
	p.shape(line, none, colour).dashed = e.coupling
	if e.inhibits {
		p.shape(circle(between(line[len(line)-1], head, 0.5), 3.5), paper, colour)
	} else {
		p.arrowhead(line[len(line)-1], head, colour)
	}
	if e.both {
		p.arrowhead(line[0], tail, colour)
	}
	p.centredLines(e.label, route.Label, colour)
}

// lane is -1 or 1 for the upper or lower of two opposed edges, which must not meet, and otherwise 0.
func (p painter) lane(e *edge, route graphviz.Route) float64 {
	height := func(r graphviz.Route) (sum float64) {
		for _, at := range r.Curve {
			sum += at.Y / float64(len(r.Curve))
		}
		return sum
	}
	for i, other := range p.edges {
		if other != e && other.from == e.to && other.to == e.from {
			return math.Copysign(1, height(route)-height(p.layout.Routes[fmt.Sprintf("e%d", i)]))
		}
	}
	return 0
}

func reversed(c curve) curve {
	c = slices.Clone(c)
	slices.Reverse(c)
	return c
}

// reach carries the end of an edge on from a node's bounds to its icon, unless a caption is in the
// way. It returns the curve and the tip of its arrow.
func (p painter) reach(line curve, arrow *point, e *element, lane float64) (curve, point) {
	end := line[len(line)-1]
	tip := end
	if arrow != nil {
		tip = *arrow
	}
	if !e.hasIcon() {
		return line, tip
	}
	centre, size := centreOf(p.layout.Boxes[e.id]), p.iconSize(e)
	side := math.Copysign(1, tip.X-centre.X)
	if math.Abs(tip.X-centre.X) < p.sizeOf(e).X/2-2 {
		return line, tip
	}
	// It comes in from the side, and is spread along the icon as it was along the node.
	rise := (tip.Y - centre.Y) / p.sizeOf(e).Y * 2
	if lane != 0 {
		rise = max(-1, min(rise+0.6*lane, 1))
	}
	target := xy(centre.X+side*size.X/2, centre.Y+rise*size.Y*0.35)
	if e.form == placeForm || e.form == operatorForm {
		target.X = centre.X + side*size.X/2*math.Sqrt(1-0.49*min(rise*rise, 1))
	}
	stop := target
	if arrow != nil {
		stop.X += side * 7
	}
	// The last piece of the curve is bent to end there.
	n := len(line)
	pull := max(math.Abs(line[n-4].X-stop.X)/2.5, math.Abs(end.X-stop.X))
	line[n-2], line[n-1] = xy(stop.X+side*pull, stop.Y+(line[n-2].Y-stop.Y)*0.3), stop
	return line, target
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
