package chart

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"path/filepath"
	"strings"

	"git.sr.ht/~sbinet/gg"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Format is a kind of picture file, spelt as its extension.
type Format string

// The formats.
const (
	PNG Format = "png"
	SVG Format = "svg"
	PDF Format = "pdf"
)

const (
	dotsPerInch = 200
	mostPixels  = 16e6 // a taller figure gets fewer dots to the inch
)

// FormatOf gives the format that a file's extension asks for. Standard output, "-", is SVG.
func FormatOf(path string) (Format, error) {
	if path == "-" {
		return SVG, nil
	}
	switch format := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))); format {
	case PNG, SVG, PDF:
		return format, nil
	}
	return "", fmt.Errorf("cannot tell what kind of picture %q is; end its name with .png, .svg or .pdf", path)
}

// Write draws the figure. The warnings say what could not be shown.
func (f *Figure) Write(w io.Writer, format Format) (warnings []string, err error) {
	p := newPainter(format)
	page := p.layOut(f)
	err = writePicture(w, format, page.width, page.height, func(canvas vg.Canvas) { p.paint(canvas, page) })
	return p.warnings, err
}

func writePicture(w io.Writer, format Format, points, pointsHigh float64, paint func(vg.Canvas)) (err error) {
	width, height := vg.Length(points), vg.Length(pointsHigh)
	switch format {
	case PNG:
		canvas := newRaster(points, pointsHigh)
		paint(canvas)
		err = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, canvas.Image())
	case SVG:
		canvas := vgsvg.New(width, height)
		paint(canvas)
		err = writeSVG(w, canvas)
	case PDF:
		canvas := vgpdf.New(width, height)
		paint(canvas)
		_, err = canvas.WriteTo(w)
	default:
		err = fmt.Errorf("unknown picture format %q", format)
	}
	return err
}

// newRaster makes the image itself, since vgimg would make it and then copy it.
func newRaster(width, height float64) *vgimg.Canvas {
	dpi := max(math.Floor(min(dotsPerInch, 72*math.Sqrt(mostPixels/(width*height)))), 1)
	pixels := image.NewRGBA(image.Rect(0, 0, int(math.Ceil(width*dpi/72)), int(math.Ceil(height*dpi/72))))
	context := gg.NewContextForRGBA(pixels)
	context.SetLineCapButt()
	context.InvertY()
	return vgimg.NewWith(vgimg.UseImageWithContext(pixels, context), vgimg.UseDPI(int(dpi)))
}

// writeSVG names fonts of the same widths beside ours, which the reader may not have.
func writeSVG(w io.Writer, canvas *vgsvg.Canvas) error {
	var text bytes.Buffer
	if _, err := canvas.WriteTo(&text); err != nil {
		return err
	}
	const family = `style="font-family:Liberation Sans`
	_, err := w.Write(bytes.ReplaceAll(text.Bytes(), []byte(family), []byte(family+",Arial,Helvetica,sans-serif")))
	return err
}
