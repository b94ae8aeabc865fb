package chart

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
)

// A box is a rectangle of the page, in points from its top left corner.
type box struct{ left, top, right, bottom float64 }

func (b box) width() float64  { return b.right - b.left }
func (b box) height() float64 { return b.bottom - b.top }

// A point is a place on the page, in points from its top left corner.
type point struct{ x, y float64 }

// A painter holds what drawing one figure needs.
type painter struct {
	format   Format
	fonts    *fonts
	canvas   vg.Canvas
	height   float64
	machines map[string]int // where in the palette each machine's colours start
	states   int            // the number of colours given out to machines
	warnings []string
}

func newPainter(format Format) *painter {
	return &painter{format: format, fonts: newFonts(), machines: map[string]int{}}
}

func (p *painter) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(p.warnings, warning) {
		p.warnings = append(p.warnings, warning)
	}
}

func (p *painter) at(q point) vg.Point {
	return vg.Point{X: vg.Length(q.x), Y: vg.Length(p.height - q.y)}
}

func (p *painter) path(points []point) vg.Path {
	path := make(vg.Path, 0, len(points)+1)
	path.Move(p.at(points[0]))
	for _, q := range points[1:] {
		path.Line(p.at(q))
	}
	return path
}

// stroke draws a line in short overlapping pieces: rasterizing one path costs the square of its crossings.
func (p *painter) stroke(c color.Color, width float64, points ...point) {
	piece := 32
	if p.format != PNG {
		piece = 256
	}
	p.canvas.SetColor(c)
	p.canvas.SetLineWidth(vg.Length(width))
	for from := 0; from+1 < len(points); from += piece {
		p.canvas.Stroke(p.path(points[max(from-1, 0):min(from+piece+1, len(points))]))
	}
}

func (p *painter) fill(c color.Color, points ...point) {
	path := p.path(points)
	path.Close()
	p.canvas.SetColor(c)
	p.canvas.Fill(path)
}

func (p *painter) fillBox(c color.Color, b box) {
	p.fill(c, point{b.left, b.top}, point{b.right, b.top}, point{b.right, b.bottom}, point{b.left, b.bottom})
}

func (p *painter) dot(c color.Color, centre point, radius float64) {
	const wholeTurn = 6.283185307179586
	var path vg.Path
	path.Move(p.at(point{centre.x + radius, centre.y}))
	path.Arc(p.at(centre), vg.Length(radius), 0, wholeTurn)
	path.Close()
	p.canvas.SetColor(c)
	p.canvas.Fill(path)
}
