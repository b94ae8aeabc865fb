package chart

const (
	axisWidth  = 0.6
	tickLength = 3
)

func (p *painter) drawGrid(fr *frame) {
	if fr.Heat != nil || len(fr.Lanes) > 0 {
		return
	}
	a := fr.area
	for _, t := range fr.x.ticks {
		if x := fr.x.placeLevel(t.at); t.label != "" && fr.Histogram == nil {
			p.stroke(gridInk, 0.5, point{x, a.top}, point{x, a.bottom})
		}
	}
	for _, t := range fr.y.ticks {
		if y := fr.y.placeLevel(t.at); t.label != "" {
			p.stroke(gridInk, 0.5, point{a.left, y}, point{a.right, y})
		}
	}
}

func (t tick) length() float64 {
	if t.label == "" {
		return tickLength / 2
	}
	return tickLength
}

func (p *painter) drawAxes(fr *frame) {
	p.drawBottomAxis(fr)
	if len(fr.Lanes) > 0 {
		return
	}
	a := fr.area
	p.stroke(faintInk, axisWidth, point{a.left, a.top}, point{a.left, a.bottom})
	for _, t := range fr.y.ticks {
		y := fr.y.placeLevel(t.at)
		p.stroke(faintInk, axisWidth, point{a.left - t.length(), y}, point{a.left, y})
		p.write(tickPen().ending(), point{a.left - tickLength - 2, y}, p.shorten(tickPen(), t.label, widestTick))
	}
	p.write(labelPen().turned(), point{fr.edge + 5, (a.top + a.bottom) / 2}, p.shorten(labelPen(), fr.Y.Label, a.height()+stackGap))
}

func (p *painter) drawBottomAxis(fr *frame) {
	a := fr.area
	p.stroke(faintInk, axisWidth, point{a.left, a.bottom}, point{a.right, a.bottom})
	free := 0.0 // where the last label ended
	for _, t := range fr.x.ticks {
		x := fr.x.placeLevel(t.at)
		p.stroke(faintInk, axisWidth, point{x, a.bottom}, point{x, a.bottom + t.length()})
		label := p.shorten(tickPen(), t.label, widestTick)
		if half := p.measure(tickPen(), label) / 2; !fr.bare && label != "" && x-half > free {
			p.write(tickPen().centred(), point{x, a.bottom + 9.5}, label)
			free = x + half + 4
		}
	}
	if !fr.bare {
		p.write(labelPen().centred(), point{(a.left + a.right) / 2, a.bottom + 22}, p.shorten(labelPen(), fr.X.Label, a.width()))
	}
}
