package chart

import (
	"maps"
	"slices"
)

// bandColour is light enough to write on.
func (p *painter) bandColour(m *Machine, state int) rgb {
	return p.stateColour(m, state).mix(white, 0.45)
}

// holdsLabel reports whether the name of a span's state fits inside it.
func (p *painter) holdsLabel(fr *frame, lane *Lane, span Span) bool {
	width := fr.x.placeWithin(span.To) - fr.x.placeWithin(span.From)
	return span.Share == 1 && width > 6 && width > p.measure(tickPen(), lane.Machine.States[span.State])+3
}

// inLegend gives the states of a lane, unless each has a band wide enough for its name.
func (p *painter) inLegend(fr *frame, lane *Lane) []int {
	labelled := map[int]bool{}
	for _, span := range lane.Spans {
		labelled[span.State] = labelled[span.State] || p.holdsLabel(fr, lane, span)
	}
	for _, named := range labelled {
		if !named {
			return slices.Collect(maps.Keys(labelled))
		}
	}
	return nil
}

func (p *painter) drawLanes(fr *frame) {
	for i := range fr.Lanes {
		lane := &fr.Lanes[i]
		height := fr.area.height() / float64(len(fr.Lanes))
		top := fr.area.top + float64(i)*height
		p.drawLane(fr, lane, top, top+height-2)
		p.write(tickPen().ending(), point{fr.area.left - 5, top + height/2 - 1}, p.shorten(tickPen(), lane.Machine.Name, widestTick))
	}
}

func (p *painter) drawLane(fr *frame, lane *Lane, top, bottom float64) {
	stacked := 0.0
	for i, span := range lane.Spans {
		if i == 0 || span.From != lane.Spans[i-1].From {
			stacked = 0
		}
		band := box{left: fr.x.placeWithin(span.From), right: fr.x.placeWithin(span.To), bottom: bottom - stacked*(bottom-top)}
		stacked += span.Share
		band.top = bottom - stacked*(bottom-top)
		band.right += seam
		p.fillBox(p.bandColour(&lane.Machine, span.State), band)
		if p.holdsLabel(fr, lane, span) {
			p.write(tickPen().centred(), point{(band.left + band.right) / 2, (top + bottom) / 2}, lane.Machine.States[span.State])
		}
	}
}
