package ode

import (
	"math"
	"slices"
	"sort"
)

// Delay is the past of one quantity. It records nothing until Begin, and Begin, Pause and Resume
// must each be followed by the solver's Restart.
type Delay struct {
	// History gives the values before Begin. If it is nil, they are the first value recorded.
	History func(t float64) float64
	// Longest bounds the lag, and so the past that is kept. If it is 0, the past kept is 131,072
	// pieces, or four times the longest lag so far if that is more.
	Longest float64

	begun, recording bool
	origin           float64 // of Begin
	shift            float64 // the length of the pauses since
	paused           float64 // when
	initial          float64
	ring             ring
	end, now         float64 // the time up to which it has recorded, and the value from then on
	breaks           []corner

	lag, longest float64 // at the start of the step, and the longest so far
	varies       bool

	// During a step, the lagged time stays between two breaks, and At does not look across a jump.
	behind, ahead    corner
	stepping         bool
	settled, horizon float64 // the start and the end of the step
	lookedAhead      bool    // At was asked for a time within the step
}

// corner is a time at which the derivative of this order of a quantity jumps. Order 0 is the value.
type corner struct {
	time  float64
	order int
}

// lagged returns t - lag, raised by its rounding error, so that a jump at 0.2 has come through a lag of 0.1 at 0.3.
func lagged(t, lag float64) float64 { return t - lag + float64(0x1p-52*math.Abs(t)) }

// snap returns the time of a jump for a lagged time within rounding before it.
func (c corner) snap(t, lag float64) float64 {
	if c.order == 0 && t < c.time && c.time-t <= 0x1p-51*(math.Abs(t)+lag) {
		return c.time
	}
	return t
}

const piecesKept = 1 << 17

// Begin forgets the past, and records from t.
func (d *Delay) Begin(t float64) {
	*d = Delay{
		History: d.History, Longest: d.Longest, ring: ring{store: d.ring.store}, breaks: d.breaks[:0],
		begun: true, recording: true, origin: t, end: t, behind: corner{order: 1}, ahead: corner{order: 1},
	}
}

// Kept is how many values the past holds: five for each of its pieces.
func (d *Delay) Kept() int { return 5 * d.ring.count }

// Pause stops recording at t.
func (d *Delay) Pause(t float64) {
	if d.recording {
		d.endAt(t)
		d.recording, d.paused = false, t
	}
}

// Resume goes on recording at t, as if no time had passed since Pause.
func (d *Delay) Resume(t float64) {
	if !d.begun {
		d.Begin(t)
	}
	if d.recording {
		return
	}
	pause := t - d.paused
	moved := func(time float64) float64 { return t - (d.paused - time) }
	d.recording, d.shift, d.origin, d.end = true, d.shift+pause, moved(d.origin), t
	for i := range d.ring.count {
		p := d.ring.get(i)
		p.from, p.to, p.origin = moved(p.from), moved(p.to), moved(p.origin)
	}
	for i := range d.breaks {
		d.breaks[i].time = moved(d.breaks[i].time)
	}
}

// At returns the value at t. At a jump, that is the value after it.
func (d *Delay) At(t float64) float64 {
	if d.stepping {
		if t >= d.ahead.time && d.ahead.order == 0 {
			return d.before(d.ahead.time, t)
		}
		if t < d.behind.time && d.behind.order == 0 {
			t = d.behind.time
		}
		d.lookedAhead = d.lookedAhead || t > d.settled
	} else if d.recording {
		t = d.behind.snap(d.ahead.snap(t, d.lag), d.lag)
	}
	switch {
	case t < d.origin || !d.begun:
		return d.history(t)
	case t >= d.end:
		return d.forecast(t)
	case d.ring.count == 0 || t != t:
		return math.NaN()
	}
	p := d.ring.find(t)
	if t <= p.from {
		return p.first
	}
	return p.at(t)
}

func (d *Delay) history(t float64) float64 {
	if d.History == nil {
		return d.initial
	}
	return d.History(t - d.shift)
}

// before returns the value at t of the branch that ends at edge, which is not after t.
func (d *Delay) before(edge, t float64) float64 {
	edge = math.Nextafter(edge, math.Inf(-1))
	if edge < d.origin || d.ring.count == 0 {
		return d.history(edge)
	}
	p := d.ring.find(edge)
	return p.at(min(t, p.to+(p.to-p.from)))
}

// forecast is the first guess at a value in the step being taken.
func (d *Delay) forecast(t float64) float64 {
	if t == d.end || d.ring.count == 0 || len(d.breaks) > 0 && d.breaks[len(d.breaks)-1].time >= d.end {
		return d.now
	}
	p := d.ring.newest()
	if d.horizon-p.to <= 3*(p.to-p.from) {
		return p.at(t)
	}
	slope := p.poly.derivative() // so far out, the higher terms would only magnify their errors
	return d.now + float64(slope.at(p.x(p.to))*p.scale*(t-p.to))
}

// endAt drops what was recorded after t. If the record ends before t, its last value is held.
func (d *Delay) endAt(t float64) {
	if t > d.end {
		d.ring.push(&piece{from: d.end, to: t, first: d.now, last: d.now, poly: polynomial{d.now}})
	}
	if t < d.end {
		d.now = d.At(t)
		d.ring.dropAfter(t)
	}
	d.end = t
	for len(d.breaks) > 0 && d.breaks[len(d.breaks)-1].time > t {
		d.breaks = d.breaks[:len(d.breaks)-1]
	}
}

// addBreak notes a break at the end of the record. One within rounding of the last is merged with it.
func (d *Delay) addBreak(order int) {
	if n := len(d.breaks); n > 0 {
		last := &d.breaks[n-1]
		near := d.end-last.time <= Resolution*math.Abs(d.end)
		if near && order == 0 && last.order > 0 {
			last.time = d.end // only a jump's time must be exact
		}
		if last.time == d.end || near && order > 0 {
			last.order = min(last.order, order)
			return
		}
	}
	// Many different lags breed breaks without end. The milder ones are then left to step control.
	if order < 2 || len(d.breaks)-d.firstAfter(d.end-d.lag) < 4096>>(2*order-2) {
		d.breaks = append(d.breaks, corner{d.end, order})
	}
}

func (d *Delay) firstAfter(t float64) int {
	return sort.Search(len(d.breaks), func(i int) bool { return d.breaks[i].time > t })
}

// enter prepares for a step from t.
func (d *Delay) enter(t, lag float64) {
	d.lag, d.longest = lag, max(d.longest, lag)
	if d.Longest > 0 {
		d.ring.dropBefore(t-max(d.Longest, lag), 1)
	} else {
		d.ring.dropBefore(t-4*d.longest, piecesKept)
	}
	if n := len(d.breaks); n > 8 && d.breaks[n/2].time < d.oldest() {
		d.breaks = slices.Delete(d.breaks, 0, n/2)
	}
	d.behind, d.ahead = corner{math.Inf(-1), 1}, corner{math.Inf(1), 1}
	i := d.firstAfter(lagged(t, lag))
	if i > 0 {
		d.behind = d.breaks[i-1]
	}
	if i < len(d.breaks) {
		d.ahead = d.breaks[i]
	}
	d.stepping, d.settled = true, t
}

func (d *Delay) oldest() float64 {
	if d.ring.count == 0 {
		return d.origin
	}
	return d.ring.get(0).from
}

// forgotten reports whether the value at t has been dropped.
func (d *Delay) forgotten(t float64) bool { return t >= d.origin && t < d.oldest() }

// arrival returns the first time at which a constant lag reaches the next break.
func (d *Delay) arrival() float64 {
	t := d.ahead.time + d.lag
	for lagged(t, d.lag) < d.ahead.time {
		t = math.Nextafter(t, math.Inf(1))
	}
	return t
}
