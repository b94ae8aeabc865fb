package diagram

import (
	"fmt"
	"html"
	"io"
	"strings"

	"example.org/simpack/internal/chart"
)

// Picture is a diagram that has been laid out.
type Picture struct {
	name   string
	size   point
	shapes []*shape
	texts  []text
}

type shape struct {
	curve        curve
	fill, stroke paint
	dashed       bool
	token        bool // it shows the initial marking
	lit          int
}

type text struct {
	at           point
	size, anchor float64
	text         string
	bold         bool
	colour       paint
	show         int
}

// A paint is a colour on white, and the name by which a page's style can replace it.
type paint uint8

const (
	none paint = iota
	paper
	ink
	faint
	rule
	frameFill
	stateFill
	stateInk
	chainFill
	chainInk
	queueFill
	queueInk
	noteFill
	noteInk
	placeFill
	couplingInk
	paints
)

func (p paint) colours() (light, dark chart.Colour) {
	both := [paints][2]chart.Colour{
		none: {chart.None, chart.None}, paper: {0xFFFFFF, 0x1B1E23}, ink: {0x222222, 0xE6E6E6}, faint: {0x666666, 0xA5ABB3},
		rule: {0xB5B5B5, 0x666C75}, frameFill: {0xF5F9FC, 0x1F2730}, stateFill: {0xDDEDF7, 0x21394B}, stateInk: {0x0072B2, 0x5DB2E6},
		chainFill: {0xF6E6EF, 0x432C3A}, chainInk: {0xA8467D, 0xDD94BC}, queueFill: {0xDDF3EC, 0x1C3D34}, queueInk: {0x007A59, 0x45C9A2},
		noteFill: {0xFEF6E0, 0x3B3320}, noteInk: {0xB98300, 0xD9AE45}, placeFill: {0xF2F2F2, 0x2A2F36}, couplingInk: {0xB84E00, 0xF29A5C},
	}[p]
	return both[0], both[1]
}

func (p paint) light() chart.Colour {
	light, _ := p.colours()
	return light
}

func css(c chart.Colour) string {
	if c == chart.None {
		return "none"
	}
	return fmt.Sprintf("#%06x", int(c))
}

// DarkStyle gives the CSS rules that suit an SVG diagram to a dark page.
func DarkStyle() string {
	var b strings.Builder
	for p := paper; p < paints; p++ {
		_, dark := p.colours()
		fmt.Fprintf(&b, ".diagram .f%d{fill:%s}.diagram .s%[1]d{stroke:%[2]s}\n", p, css(dark))
	}
	return b.String()
}

func (p *Picture) shape(c curve, fill, stroke paint) *shape {
	s := &shape{curve: c, fill: fill, stroke: stroke}
	p.shapes = append(p.shapes, s)
	return s
}

func (p *Picture) write(t text) {
	if t.text != "" || t.show != 0 {
		p.texts = append(p.texts, t)
	}
}

const lineWidth = 1.1

// SVG gives the picture as one svg element of the class "diagram", which can also stand in a page.
// Shapes of the class "token" show the initial marking.
func (p *Picture) SVG() string {
	var b strings.Builder
	width, height := p.size.X+2*margin, p.size.Y+2*margin
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" class="diagram" role="img" width="%.0fpt" height="%.0fpt" viewBox="%d %d %.0f %.0f"`,
		width, height, -margin, -margin, width, height)
	fmt.Fprintf(&b, ` font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-width="%g" stroke-linejoin="round">`+"\n", lineWidth)
	fmt.Fprintf(&b, "<title>Diagram of %s</title>\n", html.EscapeString(shorten(p.name)))
	fmt.Fprintf(&b, `<rect x="%d" y="%d" width="%.0f" height="%.0f" class="f%d" fill="#fff"/>`+"\n", -margin, -margin, width, height, paper)
	for _, s := range p.shapes {
		s.writeSVG(&b)
	}
	for _, t := range p.texts {
		t.writeSVG(&b)
	}
	return b.String() + "</svg>\n"
}

func attribute(applies bool, format string, args ...any) string {
	if !applies {
		return ""
	}
	return fmt.Sprintf(" "+format, args...)
}

func (s *shape) writeSVG(b *strings.Builder) {
	b.WriteString(`<path d="`)
	for i, at := range s.curve {
		fmt.Fprintf(b, "%c%.1f,%.1f", "MC "[min(i, 2)], at.X, at.Y)
	}
	if s.fill != none {
		b.WriteString("Z")
	}
	fmt.Fprintf(b, `" class="f%d s%d%s" fill="%s" stroke="%s"%s%s/>`+"\n", s.fill, s.stroke, attribute(s.token, "token"),
		css(s.fill.light()), css(s.stroke.light()), attribute(s.dashed, `stroke-dasharray="4 3"`), attribute(s.lit != 0, `data-lit="%d"`, s.lit-1))
}

func (t text) writeSVG(b *strings.Builder) {
	const baseline = 0.34 // below the middle, in ems
	fmt.Fprintf(b, `<text x="%.1f" y="%.1f" font-size="%g" class="f%d" fill="%s"%s%s%s>%s</text>`+"\n",
		t.at.X, t.at.Y+baseline*t.size, t.size, t.colour, css(t.colour.light()), attribute(t.anchor != 0, `text-anchor="middle"`),
		attribute(t.bold, `font-weight="bold"`), attribute(t.show != 0, `data-show="%d"`, t.show-1), html.EscapeString(t.text))
}

// Write writes the picture to a file's writer. The warnings say what could not be shown.
func (p *Picture) Write(w io.Writer, format chart.Format) (warnings []string, err error) {
	if format == chart.SVG {
		_, err := io.WriteString(w, p.SVG())
		return nil, err
	}
	sketch := chart.Sketch{Width: p.size.X + 2*margin, Height: p.size.Y + 2*margin}
	for _, s := range p.shapes {
		shape := chart.Shape{Fill: s.fill.light(), Stroke: s.stroke.light(), Width: lineWidth, Dashed: s.dashed}
		for _, at := range s.curve {
			shape.Points = append(shape.Points, [2]float64{at.X + margin, at.Y + margin})
		}
		sketch.Shapes = append(sketch.Shapes, shape)
	}
	for _, t := range p.texts {
		sketch.Texts = append(sketch.Texts, chart.Text{
			X: t.at.X + margin, Y: t.at.Y + margin, Size: t.size, Anchor: t.anchor, Text: t.text, Bold: t.bold, Colour: t.colour.light(),
		})
	}
	return sketch.Write(w, format)
}
