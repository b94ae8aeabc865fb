package chart

import (
	"fmt"
	"slices"
)

// A legendEntry explains a colour. The legend stands over the axes, where it hides nothing.
type legendEntry struct {
	text   string
	colour rgb
	mark   mark
}

type mark uint8

const (
	lineMark mark = iota
	dotMark
	patchMark
	noMark
)

const (
	markWidth   = 13
	entryGap    = 8
	legendLines = 4
)

func (p *painter) legendOf(fr *frame) (entries []legendEntry) {
	add := func(e legendEntry) {
		if e.text != "" && !slices.Contains(entries, e) {
			entries = append(entries, e)
		}
	}
	for i, s := range fr.Series {
		if s.Machine != nil {
			for _, state := range statesIn(s.Machine, s.State) {
				add(legendEntry{s.Machine.States[state], p.stateColour(s.Machine, state), lineMark})
			}
			if s.strays() {
				add(legendEntry{"not " + s.Machine.Name, stateOff, lineMark})
			}
		} else if len(fr.Series) > 1 && isLandmark(i, len(fr.Series)) {
			e := legendEntry{s.Name, nthColour(i, len(fr.Series)), lineMark}
			if s.Style >= Points {
				e.mark = dotMark
			}
			add(e)
		}
	}
	for _, s := range fr.Series {
		add(legendEntry{text: s.Note, mark: noMark})
	}
	for i := range fr.Lanes {
		machine := &fr.Lanes[i].Machine
		for _, state := range statesIn(machine, p.inLegend(fr, &fr.Lanes[i])) {
			add(legendEntry{machine.States[state], p.bandColour(machine, state), patchMark})
		}
	}
	if h := fr.Histogram; h != nil && len(h.Edges) > 0 {
		if h.Below > 0 {
			add(legendEntry{text: fmt.Sprintf("%.0f more below %.4g", h.Below, h.Edges[0]), mark: noMark})
		}
		if h.Above > 0 {
			add(legendEntry{text: fmt.Sprintf("%.0f more above %.4g", h.Above, h.Edges[len(h.Edges)-1]), mark: noMark})
		}
	}
	return entries
}

// isLandmark picks those of n things that a legend names: all, or five along the ramp.
func isLandmark(i, n int) bool {
	return n <= distinctColours || slices.Contains([]int{0, (n - 1) / 4, (n - 1) / 2, 3 * (n - 1) / 4, n - 1}, i)
}

// statesIn gives the states that a legend names among those seen, in order.
func statesIn(m *Machine, seen []int) (states []int) {
	present := make([]bool, len(m.States))
	for _, state := range seen {
		if state >= 0 {
			present[state] = true
		}
	}
	for state := range present {
		if present[state] {
			states = append(states, state)
		}
	}
	var named []int
	for i, state := range states {
		if isLandmark(i, len(states)) {
			named = append(named, state)
		}
	}
	return named
}

func (p *painter) entryWidth(e legendEntry) float64 {
	if e.mark == noMark {
		return p.measure(tickPen(), e.text)
	}
	return markWidth + p.measure(tickPen(), e.text)
}

func (p *painter) wrap(entries []legendEntry, width float64) (lines [][]legendEntry) {
	used := width
	for _, e := range entries {
		e.text = p.shorten(tickPen(), e.text, width-markWidth)
		if used+p.entryWidth(e) > width {
			if len(lines) == legendLines {
				p.warn("a legend of the plot is cut short; give the panel fewer curves or shorter names")
				break
			}
			lines, used = append(lines, nil), 0
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], e)
		used += p.entryWidth(e) + entryGap
	}
	return lines
}

func (p *painter) drawHeading(fr *frame) {
	y := fr.area.top - 1.5 - lineHeight*(float64(len(fr.legend))+0.5)
	p.write(headPen(), point{fr.area.left, y}, p.shorten(headPen(), fr.Title, fr.area.width()))
	for _, line := range fr.legend {
		x := fr.area.left
		y += lineHeight
		for _, e := range line {
			switch e.mark {
			case lineMark:
				p.stroke(e.colour, 1.8, point{x, y}, point{x + 10, y})
			case dotMark:
				p.dot(e.colour, point{x + 7, y}, 2.4)
			case patchMark:
				p.fillBox(e.colour, box{x, y - 4, x + 10, y + 4})
			}
			x += p.entryWidth(e)
			p.write(tickPen().ending(), point{x, y}, e.text)
			x += entryGap
		}
	}
}
