package diagram

import (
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
	p := painter{d, &Picture{name: d.title}, layout}
	for _, e := range d.elements {
		if e.isFrame() && !e.hidden() {
			p.card(e, layout.Boxes[e.id])
		}
	}
	arrows := p.arrows()
	for _, a := range arrows {
		p.arrow(a)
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
	p.label(arrows)
	p.crop()
	return p.Picture
}

// crop fits the picture to what is drawn, which is less than the layout.
func (p painter) crop() {
	low, high := xy(math.Inf(1), math.Inf(1)), xy(math.Inf(-1), math.Inf(-1))
	take := func(points ...point) {
		for _, at := range points {
			low, high = xy(min(low.X, at.X), min(low.Y, at.Y)), xy(max(high.X, at.X), max(high.Y, at.Y))
		}
	}
	for _, s := range p.shapes {
		take(s.curve.samples()...)
	}
	for _, t := range p.texts {
		width := p.ruler.Width(t.text, t.size, t.bold)
		take(xy(t.at.X-t.anchor*width, t.at.Y-t.size/2), xy(t.at.X+(1-t.anchor)*width, t.at.Y+t.size/2))
	}
	for _, s := range p.shapes {
		s.curve = slices.Clone(s.curve) // shapes may share one
		for i, at := range s.curve {
			s.curve[i] = xy(at.X-low.X, at.Y-low.Y)
		}
	}
	for i, t := range p.texts {
		p.texts[i].at = xy(t.at.X-low.X, t.at.Y-low.Y)
	}
	p.size = xy(high.X-low.X, high.Y-low.Y)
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
		words := strings.TrimLeft(line, "\u00a0") // some programs would drop the indent
		indent := p.ruler.Width(line, detailSize, false) - p.ruler.Width(words, detailSize, false)
		p.write(text{at: xy(at.X+indent, at.Y+float64(i+1)*lineHeight), text: words, size: detailSize, colour: ink})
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
