package chart

import "strconv"

func (p *painter) drawHistogram(fr *frame) {
	h := fr.Histogram
	if h == nil {
		return
	}
	for i, count := range h.Counts {
		bar := box{fr.x.placeWithin(h.Edges[i]), fr.y.placeWithin(count), fr.x.placeWithin(h.Edges[i+1]), fr.area.bottom}
		if gap := 0.3; bar.width() > 3 {
			bar.left, bar.right = bar.left+gap, bar.right-gap
		}
		if count > 0 && bar.width() > 0 {
			p.fillBox(palette(0).mix(white, 0.15), bar)
		}
	}
}

const (
	colourBarGap   = 8
	colourBarWidth = 9
	seam           = 0.3 // cells overlap by this much, or smoothing would leave lines between them
)

func (p *painter) drawHeat(fr *frame) {
	if fr.Heat == nil {
		return
	}
	for row, values := range fr.Heat.Z {
		for column, v := range values {
			x, y := float64(column), float64(row)
			p.drawCell(fr.z, v, box{fr.x.place(x - 0.5), fr.y.place(y+0.5) - seam, fr.x.place(x+0.5) + seam, fr.y.place(y - 0.5)})
		}
	}
	p.drawColourBar(fr)
}

func (p *painter) drawCell(z *scale, v float64, cell box) {
	if !z.shows(v) {
		p.fillBox(gridInk, cell)
		return
	}
	u := (z.level(v) - z.low) / (z.high - z.low)
	p.fillBox(ramp(u), cell)
	s := tickPen().centred()
	if u < 0.6 {
		s.colour = white
	}
	if cell.height() > lineHeight && cell.width() > p.measure(s, "0.00000") {
		p.write(s, point{(cell.left + cell.right) / 2, (cell.top + cell.bottom) / 2}, cellLabel(v))
	}
}

func cellLabel(v float64) string {
	if size := max(v, -v); size >= 999.5 && size < 1e6 {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 3, 64)
}

func (p *painter) drawColourBar(fr *frame) {
	const shades = 64
	a := fr.area
	left, right := a.right+colourBarGap, a.right+colourBarGap+colourBarWidth
	for i := range shades {
		bottom := a.bottom - float64(i)*a.height()/shades
		p.fillBox(ramp((float64(i)+0.5)/shades), box{left, bottom - a.height()/shades - seam, right, bottom})
	}
	fr.z.from, fr.z.to = a.bottom, a.top
	for _, t := range fr.z.ticks {
		y := fr.z.placeLevel(t.at)
		p.stroke(faintInk, axisWidth, point{right, y}, point{right + tickLength, y})
		p.write(tickPen(), point{right + tickLength + 2, y}, t.label)
	}
	p.write(labelPen().turned(), point{right + p.tickWidth(fr.z) + 14, (a.top + a.bottom) / 2}, p.shorten(labelPen(), fr.z.Label, a.height()))
}
