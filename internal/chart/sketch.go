package chart

import (
	"io"

	"gonum.org/v1/plot/vg"
)

// Sketch is a free drawing, in points from its top left corner. Texts lie over shapes.
type Sketch struct {
	Width, Height float64
	Shapes        []Shape
	Texts         []Text
}

// Colour is 0xRRGGBB, or None.
type Colour int32

// None is no colour at all.
const None Colour = -1

// Shape is a curve: a start, and three more points for each cubic piece.
type Shape struct {
	Points       [][2]float64
	Fill, Stroke Colour
	Width        float64
	Dashed       bool
}

// Text is a line of text, centred on Y.
type Text struct {
	X, Y, Size float64
	Anchor     float64 // 0 puts its start at X, and 1 its end
	Text       string
	Bold       bool
	Colour     Colour
}

// Ruler measures text as a sketch draws it. It serves one goroutine.
type Ruler struct{ painter *painter }

// NewRuler returns a ruler.
func NewRuler() Ruler { return Ruler{newPainter(PNG)} }

// Width is the width of a line of text.
func (r Ruler) Width(text string, size float64, bold bool) float64 {
	return r.painter.measure(pen{size: size, bold: bold}, text)
}

// Write draws the sketch. The warnings say what could not be shown.
func (s *Sketch) Write(w io.Writer, format Format) (warnings []string, err error) {
	p := newPainter(format)
	err = writePicture(w, format, s.Width, s.Height, func(canvas vg.Canvas) {
		p.canvas, p.height = canvas, s.Height
		for _, shape := range s.Shapes {
			p.shape(shape)
		}
		for _, t := range s.Texts {
			p.write(pen{size: t.Size, colour: rgb(t.Colour), bold: t.Bold, anchor: t.Anchor}, point{t.X, t.Y}, t.Text)
		}
	})
	return p.warnings, err
}

func (p *painter) shape(s Shape) {
	at := func(i int) vg.Point { return p.at(point{s.Points[i][0], s.Points[i][1]}) }
	var path vg.Path
	path.Move(at(0))
	for i := 1; i+2 < len(s.Points); i += 3 {
		path.CubeTo(at(i), at(i+1), at(i+2))
	}
	if s.Fill != None {
		path.Close()
		p.canvas.SetColor(rgb(s.Fill))
		p.canvas.Fill(path)
	}
	if s.Stroke != None {
		var dashes []vg.Length
		if s.Dashed {
			dashes = []vg.Length{4, 3}
		}
		p.canvas.SetLineDash(dashes, 0)
		p.canvas.SetLineWidth(vg.Length(s.Width))
		p.canvas.SetColor(rgb(s.Stroke))
		p.canvas.Stroke(path)
	}
}
