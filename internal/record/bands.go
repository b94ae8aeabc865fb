package record

import (
	"maps"
	"math"
	"slices"

	"example.org/simpack/internal/chart"
)

const (
	mostSpans   = 1024
	bandColumns = 256
)

// Bands collects which state of a machine is active. It keeps every stay until there are too many,
// and from then on each state's share of the time in each narrow column. The zero value is empty.
type Bands struct {
	spans   []chart.Span
	started bool
	state   int
	since   float64

	origin, width float64           // of the columns; width is 0 while stays are kept
	columns       []map[int]float64 // time spent in each state
}

// Set says that state is active from t on. A negative state is none.
func (b *Bands) Set(t float64, state int) {
	if !b.started {
		b.started, b.state, b.since, b.origin = true, state, t, t
	}
	if state != b.state {
		b.close(t)
		b.state = state
	}
}

// close accounts for the time up to t.
func (b *Bands) close(t float64) {
	span := chart.Span{From: b.since, To: t, State: b.state, Share: 1}
	b.since = t
	n := len(b.spans)
	switch {
	case span.State < 0 || !(span.From < span.To):
	case b.width > 0:
		b.spread(span)
	case n > 0 && b.spans[n-1].State == span.State && b.spans[n-1].To == span.From:
		b.spans[n-1].To = t
	case n < mostSpans:
		b.spans = append(b.spans, span)
	default:
		b.width = max((t-b.origin)/bandColumns, math.SmallestNonzeroFloat64)
		for _, span := range append(b.spans, span) {
			b.spread(span)
		}
		b.spans = nil
	}
}

func (b *Bands) edge(column int) float64 { return b.origin + float64(column)*b.width }

func (b *Bands) spread(span chart.Span) {
	for span.To > b.edge(bandColumns) {
		b.widen()
	}
	for i := int((span.From - b.origin) / b.width); i < bandColumns && b.edge(i) < span.To; i++ {
		for len(b.columns) <= i {
			b.columns = append(b.columns, map[int]float64{})
		}
		if time := min(span.To, b.edge(i+1)) - max(span.From, b.edge(i)); time > 0 {
			b.columns[i][span.State] += time
		}
	}
}

// widen merges the columns in pairs.
func (b *Bands) widen() {
	for i, column := range b.columns {
		if i%2 == 0 {
			b.columns[i/2] = column
			continue
		}
		for state, time := range column {
			b.columns[i/2][state] += time
		}
	}
	b.columns = b.columns[:(len(b.columns)+1)/2]
	b.width *= 2
}

// Spans gives the bands up to the time end.
func (b *Bands) Spans(end float64) []chart.Span {
	if !b.started {
		return nil
	}
	b.close(end)
	spans := slices.Clone(b.spans)
	for i, column := range b.columns {
		from, to := b.edge(i), min(b.edge(i+1), end)
		for _, state := range slices.Sorted(maps.Keys(column)) {
			span := chart.Span{From: from, To: to, State: state, Share: column[state] / (to - from)}
			if span.Share > 1-1e-9 {
				span.Share = 1
			}
			if n := len(spans) - 1; n >= 0 && span.Share == 1 && spans[n].Share == 1 && spans[n].State == state && spans[n].To == from {
				spans[n].To = to
			} else {
				spans = append(spans, span)
			}
		}
	}
	return spans
}
