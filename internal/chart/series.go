package chart

import (
	"math"
	"slices"
)

// lineWidth is the usual one, unless the panel's curves are so long that they would cover much of it.
func (fr *frame) lineWidth() float64 {
	const usual, thinnest, cover = 1.3, 0.45, 0.1
	length := 0.0
	for _, s := range fr.Series {
		for i := 1; i < len(s.X); i++ {
			if fr.shows(&s, i-1) && fr.shows(&s, i) {
				length += math.Hypot(fr.x.place(s.X[i])-fr.x.place(s.X[i-1]), fr.y.place(s.Y[i])-fr.y.place(s.Y[i-1]))
			}
		}
	}
	return min(max(cover*fr.area.width()*fr.area.height()/length, thinnest), usual)
}

func (p *painter) drawSeries(fr *frame) {
	width := fr.lineWidth()
	for i := range fr.Series {
		if s := &fr.Series[i]; s.hasInterval() && s.Style < Points {
			p.drawBand(fr, s, nthColour(i, len(fr.Series)))
		}
	}
	for i := range fr.Series {
		s, colour := &fr.Series[i], nthColour(i, len(fr.Series))
		if s.Style != Points {
			p.drawCurve(fr, s, colour, width)
		}
		if s.Style >= Points {
			p.drawMarkers(fr, s, colour)
		}
	}
}

func (fr *frame) shows(s *Series, i int) bool { return fr.x.shows(s.X[i]) && fr.y.shows(s.Y[i]) }

func (s *Series) hasInterval() bool { return len(s.Low) == len(s.X) && len(s.High) == len(s.X) }

// strays reports whether some piece of a curve is in none of its machine's states.
func (s *Series) strays() bool {
	for i := 1; i < len(s.State); i++ {
		if s.State[i-1] < 0 && !math.IsNaN(s.X[i-1]+s.X[i]) {
			return true
		}
	}
	return false
}

// drawCurve draws each unbroken stretch of one colour.
func (p *painter) drawCurve(fr *frame, s *Series, colour rgb, width float64) {
	inOrder := slices.IsSorted(s.X)
	var line []point
	finish := func() {
		if inOrder {
			line = thinned(line)
		}
		if len(line) > 0 && !slices.ContainsFunc(line, func(q point) bool { return q != line[0] }) {
			p.dot(colour, line[0], width)
		} else {
			p.stroke(colour, width, line...)
		}
		line = line[:0]
	}
	for i, x := range s.X {
		if s.Style == Steps && len(line) > 0 && fr.x.shows(x) {
			line = append(line, point{fr.x.place(x), line[len(line)-1].y})
		}
		if !fr.shows(s, i) {
			finish()
			continue
		}
		here := point{fr.x.place(x), fr.y.place(s.Y[i])}
		if s.Machine != nil && (len(line) == 0 || s.State[i] != s.State[i-1] && i+1 < len(s.X)) {
			if len(line) > 0 {
				line = append(line, here)
				finish()
			}
			colour = p.stateColour(s.Machine, s.State[i])
		}
		if len(line) == 0 || here != line[len(line)-1] {
			line = append(line, here)
		}
	}
	finish()
}

// thinned keeps the first, extreme and last points in each column of pixels, in place.
func thinned(line []point) []point {
	column := func(q point) float64 { return math.Floor(q.x * dotsPerInch / 72) }
	kept := line[:0]
	for first := 0; first < len(line); {
		low, high, last := first, first, first
		for ; last+1 < len(line) && column(line[last+1]) == column(line[first]); last++ {
			if y := line[last+1].y; y < line[low].y {
				low = last + 1
			} else if y > line[high].y {
				high = last + 1
			}
		}
		for _, i := range slices.Compact([]int{first, min(low, high), max(low, high), last}) {
			kept = append(kept, line[i])
		}
		first = last + 1
	}
	return kept
}

func (p *painter) drawBand(fr *frame, s *Series, colour rgb) {
	var lower, upper []point
	finish := func() {
		if len(lower) > 1 {
			upper = thinned(upper)
			slices.Reverse(upper)
			p.fill(p.seeThrough(colour), append(thinned(lower), upper...)...)
		}
		lower, upper = nil, nil
	}
	for i, at := range s.X {
		if !fr.x.shows(at) || math.IsNaN(s.Low[i]) || math.IsNaN(s.High[i]) {
			finish()
			continue
		}
		x := fr.x.place(at)
		if n := len(lower); s.Style == Steps && n > 0 {
			lower, upper = append(lower, point{x, lower[n-1].y}), append(upper, point{x, upper[n-1].y})
		}
		lower, upper = append(lower, point{x, fr.y.placeWithin(s.Low[i])}), append(upper, point{x, fr.y.placeWithin(s.High[i])})
	}
	finish()
}

func (p *painter) drawMarkers(fr *frame, s *Series, colour rgb) {
	radius := 2.2
	if len(s.X) > 60 {
		radius = 1.2
	}
	for i, at := range s.X {
		if !fr.shows(s, i) {
			continue
		}
		x := fr.x.place(at)
		if s.hasInterval() && s.Low[i] < s.High[i] {
			low, high := fr.y.placeWithin(s.Low[i]), fr.y.placeWithin(s.High[i])
			p.stroke(colour, 0.8, point{x, low}, point{x, high})
			p.stroke(colour, 0.8, point{x - radius, low}, point{x + radius, low})
			p.stroke(colour, 0.8, point{x - radius, high}, point{x + radius, high})
		}
		p.dot(colour, point{x, fr.y.place(s.Y[i])}, radius)
	}
}
