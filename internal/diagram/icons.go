package diagram

import "strconv"

const (
	queueLength = 40
	station     = 28 // the width of a server's circle
)

func (d *Diagram) iconSize(e *element) point {
	width := max(d.ruler.Width(e.mark, nameSize, false), d.ruler.Width(e.below, nameSize, false))
	switch e.form {
	case placeForm:
		return xy(34, 34)
	case immediateForm:
		return xy(4, 32)
	case timedForm, stochasticForm:
		return xy(11, 32)
	case serverForm:
		return xy(queueLength+4+station, station)
	case seizeForm:
		return xy(queueLength+16, station)
	case delayForm:
		return xy(52, station)
	case sinkForm:
		return xy(16, 16)
	case junctionForm:
		return xy(max(1.5*width+12, 22), 22+min(width, 8))
	case gainForm:
		return xy(max(1.7*width+14, 36), 34)
	case gateForm:
		return xy(46, 30)
	case blockForm:
		return xy(max(width+2*padding, 40), 36)
	}
	return xy(station, station)
}

func (p painter) icon(e *element, b box) {
	c, topRight, bottomLeft := centreOf(b), xy(b.Max.X, b.Min.Y), xy(b.Min.X, b.Max.Y)
	pointing := polyline(b.Min, xy(b.Max.X, c.Y), bottomLeft, b.Min)
	switch e.form {
	case placeForm:
		p.place(e, b)
		return
	case immediateForm:
		p.shape(rectangle(b), ink, ink)
	case timedForm:
		p.shape(rectangle(b), rule, ink)
	case stochasticForm:
		p.shape(rectangle(b), paper, ink)
	case sourceForm:
		p.shape(pointing, queueFill, queueInk)
	case serverForm, seizeForm:
		c = p.queue(e, b)
	case delayForm:
		p.shape(rounded(b, station/2, station/2), queueFill, queueInk)
	case releaseForm:
		p.shape(polyline(xy(b.Min.X, c.Y), topRight, b.Max, xy(b.Min.X, c.Y)), paper, queueInk)
	case resourceForm:
		p.shape(rounded(b, station/2, 5), noteFill, noteInk)
		p.shape(ellipse(box{Min: b.Min, Max: xy(b.Max.X, b.Min.Y+10)}), noteFill, noteInk)
		c.Y += 5
	case sinkForm:
		p.shape(ellipse(b), paper, queueInk)
		p.shape(circle(c, 4.5), queueInk, none)
	case junctionForm:
		p.shape(polyline(xy(b.Min.X, c.Y), xy(c.X, b.Min.Y), xy(b.Max.X, c.Y), xy(c.X, b.Max.Y), xy(b.Min.X, c.Y)), queueFill, queueInk)
	case operatorForm:
		p.shape(ellipse(b), paper, ink)
	case gainForm:
		p.shape(pointing, paper, ink)
		c.X = between(b.Min, b.Max, 0.34).X
	case gateForm:
		p.gate(e.mark, b)
		return
	default:
		p.shape(rectangle(b), paper, ink)
	}
	p.inscribe(e, c, b)
}

func (p painter) inscribe(e *element, c point, b box) {
	mark := text{at: c, anchor: 0.5, text: e.mark, size: nameSize, colour: ink, show: e.show}
	if e.below != "" {
		p.shape(polyline(xy(b.Min.X+padding, c.Y), xy(b.Max.X-padding, c.Y)), none, ink)
		p.write(text{at: xy(c.X, c.Y+8), anchor: 0.5, text: e.below, size: nameSize, colour: ink})
		mark.at.Y -= 8
	}
	p.write(mark)
}

// place draws a few tokens as dots, and more as a number.
func (p painter) place(e *element, b box) {
	p.shape(ellipse(b), placeFill, ink)
	c, mark := centreOf(b), e.mark
	dots := [][]point{{}, {xy(0, 0)}, {xy(-5, 0), xy(5, 0)}, {xy(0, -5), xy(-5, 4), xy(5, 4)}}
	if n, err := strconv.Atoi(mark); err == nil && n >= 0 && n < len(dots) {
		mark = ""
		for _, dot := range dots[n] {
			p.shape(circle(xy(c.X+dot.X, c.Y+dot.Y), 3.5), ink, none).token = true
		}
	}
	p.write(text{at: c, anchor: 0.5, text: mark, size: nameSize, colour: ink, show: e.show})
}

// queue draws a waiting line and what it waits for, and gives the centre of the latter.
func (p painter) queue(e *element, b box) point {
	c := centreOf(b)
	left, right, top, bottom := b.Min.X, b.Min.X+queueLength, c.Y-10, c.Y+10
	walls := polyline(xy(left, top), xy(right, top), xy(right, bottom), xy(left, bottom))
	p.shape(walls, queueFill, none)
	p.shape(walls, none, queueInk)
	for slot := 1.0; slot <= 3; slot++ {
		p.shape(polyline(xy(right-6*slot, top), xy(right-6*slot, bottom)), none, queueInk)
	}
	p.write(text{at: xy(left+11, c.Y), anchor: 0.5, size: nameSize, colour: ink, show: e.showWaiting})
	if e.form == seizeForm {
		p.shape(polyline(xy(right+2, top), xy(b.Max.X, c.Y), xy(right+2, bottom), xy(right+2, top)), paper, queueInk)
		return c
	}
	c.X = b.Max.X - station/2
	p.shape(polyline(xy(right, c.Y), c), none, queueInk)
	p.shape(circle(c, station/2), queueFill, queueInk)
	return c
}

// gate draws the distinctive shapes of logic diagrams.
func (p painter) gate(kind string, b box) {
	left, top, bottom, middle, nose := b.Min.X, b.Min.Y, b.Max.Y, centreOf(b).Y, b.Max.X
	if kind == "nand" || kind == "nor" || kind == "not" {
		nose -= 7
		p.shape(circle(xy(nose+3.5, middle), 3.5), paper, ink)
	}
	back := func(x float64) curve { return curve{xy(x, bottom), xy(x+7, middle+7), xy(x+7, middle-7), xy(x, top)} }
	switch kind {
	case "not":
		p.shape(polyline(xy(left, top), xy(nose, middle), xy(left, bottom), xy(left, top)), paper, ink)
	case "and", "nand":
		p.shape(polyline(xy(left, top), xy(nose-15, top)).turnTo(xy(nose, top), xy(nose, middle)).
			turnTo(xy(nose, bottom), xy(nose-15, bottom)).lineTo(xy(left, bottom), xy(left, top)), paper, ink)
	default:
		if left -= 4; kind == "xor" {
			p.shape(back(left), none, ink)
			left += 5
		}
		p.shape(append(back(left), xy(nose-18, top), xy(nose-7, top+3), xy(nose, middle), xy(nose-7, bottom-3), xy(nose-18, bottom), xy(left, bottom)), paper, ink)
	}
}
