package chart

import (
	"math"
	"strings"
	"unicode"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// A pen is a way of writing. Text is centred across its line, and anchored along it.
type pen struct {
	size    float64
	colour  rgb
	bold    bool
	anchor  float64 // 0 is the start of the text and 1 its end
	upwards bool
}

func titlePen() pen { return pen{size: 12, colour: ink, bold: true} }
func headPen() pen  { return pen{size: 9.5, colour: ink, bold: true} }
func labelPen() pen { return pen{size: 9, colour: ink} }
func tickPen() pen  { return pen{size: 8, colour: ink} }

func (s pen) centred() pen { s.anchor = 0.5; return s }
func (s pen) ending() pen  { s.anchor = 1; return s }
func (s pen) turned() pen  { s.anchor, s.upwards = 0.5, true; return s }

const (
	raisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
	plainDigits  = "0123456789−"
)

// A run is a piece of text at one size.
type run struct {
	text       string
	size, rise float64
}

// runs sets superscripts as small raised digits, since fonts lack some, and makes control characters spaces.
func runs(text string, size float64) []run {
	var all []run
	for _, char := range text {
		next := run{string(char), size, 0}
		if i := strings.IndexRune(raisedDigits, char); i >= 0 {
			next = run{string([]rune(plainDigits)[len([]rune(raisedDigits[:i]))]), 0.72 * size, 0.38 * size}
		} else if !unicode.IsGraphic(char) {
			next.text = " "
		}
		if last := len(all) - 1; last >= 0 && all[last].rise == next.rise {
			all[last].text += next.text
		} else {
			all = append(all, next)
		}
	}
	return all
}

func (p *painter) runWidth(r run, bold bool) (width float64) {
	for _, char := range r.text {
		width += p.fonts.glyph(char, bold).advance * r.size
	}
	return width
}

func (p *painter) measure(s pen, text string) (width float64) {
	for _, r := range runs(text, s.size) {
		width += p.runWidth(r, s.bold)
	}
	return width
}

// shorten cuts text to a width, with an ellipsis.
func (p *painter) shorten(s pen, text string, width float64) string {
	const longest = 300
	chars := []rune(text)
	if len(chars) <= longest && p.measure(s, text) <= width {
		return text
	}
	chars = chars[:min(len(chars), longest)]
	for len(chars) > 0 && p.measure(s, string(chars)+"…") > width {
		chars = chars[:len(chars)-1]
	}
	return string(chars) + "…"
}

// write leaves text as text in SVG. Elsewhere it draws outlines: the PDF canvas knows only Latin letters.
func (p *painter) write(s pen, at point, text string) {
	if text == "" {
		return
	}
	p.canvas.Push()
	defer p.canvas.Pop()
	p.canvas.SetColor(s.colour)
	p.canvas.Translate(p.at(at))
	if s.upwards {
		p.canvas.Rotate(math.Pi / 2)
	}
	x := -s.anchor * p.measure(s, text)
	for _, r := range runs(text, s.size) {
		start := vg.Point{X: vg.Length(x), Y: vg.Length(r.rise - 0.34*s.size)}
		if p.format == SVG {
			p.canvas.FillString(p.face(r.size, s.bold), start, r.text)
		} else if outline := p.outline(r, s.bold, start); len(outline) > 0 {
			p.canvas.Fill(outline)
		}
		x += p.runWidth(r, s.bold)
	}
	if p.format != SVG && !p.canDraw(text, s.bold) {
		p.warn("the plot cannot show the letters of %q properly; an .svg file can", text)
	}
}

// canDraw is false if a letter is in no font, or is of a script whose letters join or run from the right.
func (p *painter) canDraw(text string, bold bool) bool {
	return !strings.ContainsFunc(text, func(char rune) bool {
		return unicode.IsGraphic(char) && !strings.ContainsRune(raisedDigits, char) &&
			(p.fonts.glyph(char, bold).missing || unicode.In(char, unicode.Arabic, unicode.Hebrew, unicode.Devanagari))
	})
}

func (p *painter) face(size float64, bold bool) font.Face {
	style := font.Font{Typeface: "Liberation", Variant: "Sans", Size: vg.Length(size)}
	if bold {
		style.Weight = xfont.WeightBold
	}
	return font.Face{Font: style, Face: p.fonts.embedded(bold)}
}

func (p *painter) outline(r run, bold bool, start vg.Point) (path vg.Path) {
	for _, char := range r.text {
		g := p.fonts.glyph(char, bold)
		var last vg.Point
		for _, segment := range g.outline {
			var to [3]vg.Point
			for i, arg := range segment.Args {
				to[i] = start.Add(vg.Point{X: vg.Length(inEms(arg.X) * r.size), Y: vg.Length(-inEms(arg.Y) * r.size)})
			}
			switch segment.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(to[0])
			case sfnt.SegmentOpLineTo:
				path.Line(to[0])
			case sfnt.SegmentOpQuadTo: // PDF has only cubic curves
				path.CubeTo(last.Add(to[0].Scale(2)).Scale(1.0/3), to[1].Add(to[0].Scale(2)).Scale(1.0/3), to[1])
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(to[0], to[1], to[2])
			}
			last = path[len(path)-1].Pos
		}
		start.X += vg.Length(g.advance * r.size)
	}
	return path
}
