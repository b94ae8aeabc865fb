package chart

import (
	"slices"

	"gonum.org/v1/plot/vg"
)

// Lengths are in points.
const (
	pageWidth  = 500 // the text width of a two-column paper
	widePage   = 680 // with a second column of panels
	pageMargin = 10
	lineHeight = 13
	laneHeight = 19
	gutter     = 14
	axisHeight = 31 // the ticks and label under a panel
	stackGap   = 9
)

// A page is a figure whose parts have their places.
type page struct {
	title         string
	width, height float64
	frames        []*frame
}

// A frame is a panel with its scales and place.
type frame struct {
	*Panel
	x, y, z *scale  // z is the colour of a heat map
	area    box     // inside the axes
	edge    float64 // where the label of the vertical axis starts
	legend  [][]legendEntry
	bare    bool // the horizontal axis is labelled further down
}

// layOut stacks the panels that share an axis. The others go beside the stack if they fit, or else under it in pairs.
func (p *painter) layOut(f *Figure) *page {
	pg := &page{title: f.Title, width: pageWidth}
	stack, others := p.frames(f)
	pg.frames = slices.Concat(stack, others)
	top := float64(pageMargin)
	if f.Title != "" {
		top += 20
	}
	tall := stackHeight(stack)
	if n := float64(len(others)); n > 0 && len(stack) > 1 && tall/n > 115 {
		pg.width = widePage
		const divide = 0.6 * widePage
		bottom := p.column(stack, pageMargin, divide, top)
		each := min((bottom-top)/n, 380)
		for i, fr := range others {
			p.fit(fr, box{divide + gutter, top + float64(i)*each, widePage - pageMargin, top + float64(i+1)*each})
		}
		pg.height = bottom + pageMargin/2
		return pg
	}
	top = p.column(stack, pageMargin, pageWidth-pageMargin, top)
	for row := range slices.Chunk(others, 2) {
		height := 200.0
		if len(pg.frames) == 1 {
			height = 350
		}
		width := (pageWidth - 2*pageMargin + gutter) / float64(len(row))
		for i, fr := range row {
			left := pageMargin + float64(i)*width
			p.fit(fr, box{left, top, left + width - gutter, top + height})
		}
		top += height
	}
	pg.height = top + pageMargin/2
	return pg
}

// frames makes the scales of every panel.
func (p *painter) frames(f *Figure) (stack, others []*frame) {
	shared := map[bool]*scale{} // by whether it is logarithmic
	for i := range f.Panels {
		panel := &f.Panels[i]
		fr := &frame{Panel: panel, x: newScale(panel.X), y: newScale(panel.Y)}
		if panel.X.Shared {
			if shared[panel.X.Log] == nil {
				shared[panel.X.Log] = fr.x
			}
			fr.x = shared[panel.X.Log]
			stack = append(stack, fr)
		} else {
			others = append(others, fr)
		}
		fr.includeData()
		if fr.y.dropped || fr.x.dropped && !panel.X.Shared {
			p.warn("a logarithmic axis of the plot leaves out values that are not above 0")
		}
	}
	for _, x := range shared {
		margin := 0.0
		if slices.ContainsFunc(stack, (*frame).hasMarkers) {
			margin = 0.03
		}
		x.settle(margin, 7)
	}
	for i, fr := range stack {
		fr.bare = i+1 < len(stack) && stack[i+1].x == fr.x && stack[i+1].X.Label == fr.X.Label
		fr.settleY(4)
	}
	for _, fr := range others {
		fr.x.settle(0.03, 5)
		fr.settleY(5)
	}
	return stack, others
}

func (fr *frame) hasMarkers() bool {
	return slices.ContainsFunc(fr.Series, func(s Series) bool { return s.Style >= Points })
}

func (fr *frame) includeData() {
	for _, s := range fr.Series {
		fr.x.include(s.X...)
		fr.y.include(s.Y...)
		fr.y.include(s.Low...)
		fr.y.include(s.High...)
	}
	for _, lane := range fr.Lanes {
		for _, span := range lane.Spans {
			fr.x.include(span.From, span.To)
		}
	}
	if h := fr.Histogram; h != nil {
		fr.x.include(h.Edges...)
		fr.y.include(h.Counts...)
		fr.y.include(0)
		fr.x.dropped, fr.y.dropped = false, false // a bar reaches the axis anyway
	}
	if fr.Heat != nil {
		fr.z = newScale(Axis{Label: fr.Heat.Label})
		for _, row := range fr.Heat.Z {
			fr.z.include(row...)
		}
		fr.z.settle(0, 5)
	}
}

func (fr *frame) settleY(ticks int) {
	if len(fr.Lanes) > 0 {
		return
	}
	fr.y.settle(0.05, ticks)
	if fr.Histogram != nil && !fr.Y.Log {
		fr.y.low = 0
		fr.y.ticks = evenTicks(0, fr.y.high, ticks, !fr.y.fractions)
	}
}

// stackedHeight is the height inside the axes of one panel of a stack.
func stackedHeight(fr *frame, stack []*frame) float64 {
	if len(fr.Lanes) > 0 {
		return laneHeight * float64(len(fr.Lanes))
	}
	curves := 0
	for _, other := range stack {
		if len(other.Lanes) == 0 {
			curves++
		}
	}
	return max(240/float64(curves), 88)
}

func stackHeight(stack []*frame) (height float64) {
	for _, fr := range stack {
		height += stackedHeight(fr, stack)
	}
	return height
}

// column stacks frames with their axes in line, and gives where they end.
func (p *painter) column(stack []*frame, left, right, top float64) float64 {
	inset := 0.0
	for _, fr := range stack {
		inset = max(inset, p.leftInset(fr))
	}
	for _, fr := range stack {
		fr.edge = left
		fr.area = box{left: left + inset, right: right - p.rightInset(fr)}
		fr.area.top = top + p.heading(fr)
		fr.area.bottom = fr.area.top + stackedHeight(fr, stack)
		top = fr.area.bottom + stackGap
		if !fr.bare {
			top += axisHeight - stackGap + 3
		}
	}
	for _, fr := range stack {
		fr.area.right = min(fr.area.right, stack[len(stack)-1].area.right)
	}
	return top
}

// fit puts a frame, with all its labels, inside a box.
func (p *painter) fit(fr *frame, outer box) {
	fr.edge = outer.left
	fr.area = box{left: outer.left + p.leftInset(fr), right: outer.right - p.rightInset(fr), bottom: outer.bottom - axisHeight - 3}
	fr.area.top = min(outer.top+p.heading(fr), fr.area.bottom-20)
}

const widestTick = 110

func (p *painter) tickWidth(s *scale) (width float64) {
	for _, t := range s.ticks {
		width = max(width, p.measure(tickPen(), t.label))
	}
	return min(width, widestTick)
}

func (p *painter) leftInset(fr *frame) float64 {
	if len(fr.Lanes) == 0 {
		return p.tickWidth(fr.y) + lineHeight + 9
	}
	width := 0.0
	for _, lane := range fr.Lanes {
		width = max(width, p.measure(tickPen(), lane.Machine.Name))
	}
	return min(width, widestTick) + 6
}

func (p *painter) rightInset(fr *frame) float64 {
	if fr.Heat != nil {
		return colourBarGap + colourBarWidth + p.tickWidth(fr.z) + lineHeight + 8
	}
	return max(p.tickWidth(fr.x)/2-pageMargin/2, 2)
}

// heading breaks the legend into lines, and gives the height of all that stands over the axes.
func (p *painter) heading(fr *frame) float64 {
	fr.x.from, fr.x.to = fr.area.left, fr.area.right
	fr.legend = p.wrap(p.legendOf(fr), fr.area.width())
	lines := len(fr.legend)
	if fr.Title != "" {
		lines++
	}
	return float64(lines)*lineHeight + 2
}

func (p *painter) paint(canvas vg.Canvas, pg *page) {
	p.canvas, p.height = canvas, pg.height
	if p.format != PNG {
		p.fillBox(white, box{0, 0, pg.width, pg.height})
	}
	p.write(titlePen(), point{pageMargin, pageMargin + 6}, p.shorten(titlePen(), pg.title, pg.width-2*pageMargin))
	for _, fr := range pg.frames {
		fr.x.from, fr.x.to = fr.area.left, fr.area.right
		fr.y.from, fr.y.to = fr.area.bottom, fr.area.top
		p.drawGrid(fr)
		p.drawHistogram(fr)
		p.drawHeat(fr)
		p.drawLanes(fr)
		p.drawSeries(fr)
		p.drawAxes(fr)
		p.drawHeading(fr)
	}
}
