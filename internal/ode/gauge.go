package ode

import "math"

// Gauge gathers statistics over time of one quantity, up to the solver's last Commit.
type Gauge struct {
	Moments, Extremes bool // whether Mean and SD, and whether Min and Max, are wanted

	sums    sums
	pending []piece // of the last step; those from next on are not in sums yet
	next    int
	time    float64 // of the last Commit
	current float64 // the value at the start of pending[next], or at time if there is none
}

// sums are statistics of whole pieces. The spread is summed about the mean, so that a large offset
// costs no digits.
type sums struct {
	span, mean, spread float64
	low, high          float64
}

// Restart forgets all that was committed.
func (g *Gauge) Restart() {
	g.sums = sums{}
	if g.next < len(g.pending) {
		g.pending[g.next].startAt(g.time)
		g.current = g.pending[g.next].first
	}
}

// Span is the time covered.
func (g *Gauge) Span() float64 { return g.total().span }

// Mean is the average over time. Over no time at all, it is the present value.
func (g *Gauge) Mean() float64 {
	if total := g.total(); total.span > 0 {
		return total.mean
	}
	return g.value()
}

// SD is the standard deviation over time.
func (g *Gauge) SD() float64 {
	if total := g.total(); total.span > 0 {
		return math.Sqrt(total.spread / total.span)
	}
	return 0
}

// Min is the least value. One that was held for no time counts only if it is the present value.
func (g *Gauge) Min() float64 {
	if total := g.total(); total.span > 0 {
		return min(total.low, g.value())
	}
	return g.value()
}

// Max is the greatest value, in the same sense as Min.
func (g *Gauge) Max() float64 {
	if total := g.total(); total.span > 0 {
		return max(total.high, g.value())
	}
	return g.value()
}

func (g *Gauge) partial() bool { return g.next < len(g.pending) && g.time > g.pending[g.next].from }

func (g *Gauge) value() float64 {
	if g.partial() {
		return g.pending[g.next].at(g.time)
	}
	return g.current
}

// total adds the committed part of the current piece to a copy of the sums. Keeping it out of the
// sums themselves makes them independent of when Commit is called.
func (g *Gauge) total() sums {
	total := g.sums
	if g.partial() {
		part := g.pending[g.next]
		part.endAt(g.time)
		g.add(&total, &part)
	}
	return total
}

func (g *Gauge) commit(t float64) {
	g.time = max(g.time, t)
	for ; g.next < len(g.pending) && g.pending[g.next].to <= t; g.next++ {
		g.add(&g.sums, &g.pending[g.next])
		g.current = g.pending[g.next].last
	}
}

func (g *Gauge) add(total *sums, p *piece) {
	poly := p.poly
	if !p.whole {
		poly = poly.over(p.x(p.from), p.x(p.to))
	}
	if total.span == 0 {
		total.low, total.high = p.first, p.first
	}
	width, before := p.to-p.from, total.span
	total.span += width
	if g.Moments {
		mean, variance := poly.moments()
		shift, share := mean-total.mean, width/total.span
		total.mean += float64(shift * share)
		total.spread += float64(variance*width) + float64(shift*before*shift*share)
	}
	// A sliver between two times that differ only by rounding is held for no time.
	if g.Extremes && width > 0x1p-50*math.Abs(p.to) {
		total.include(p, &poly)
	}
}

func (total *sums) include(p *piece, poly *polynomial) {
	total.low, total.high = min(total.low, p.first, p.last), max(total.high, p.first, p.last)
	swing := 0.0
	for _, c := range poly[1:] {
		swing += math.Abs(c)
	}
	if poly[0]-swing >= total.low && poly[0]+swing <= total.high {
		return
	}
	var store [nodes]float64
	slope := poly.derivative()
	for _, x := range slope.roots(store[:0]) {
		v := poly.at(x)
		total.low, total.high = min(total.low, v), max(total.high, v)
	}
}

// moments returns the mean and the variance over [-1, 1], from the terms of Legendre's series,
// which are orthogonal.
func (p *polynomial) moments() (mean, variance float64) {
	mix := func(k int, a, b, c float64) float64 { return float64(a*p[k]) + float64(b*p[k+2]) + float64(c*p[k+4]) }
	terms := [...]float64{
		mix(1, 1, 3.0/5, 3.0/7), mix(2, 2.0/3, 4.0/7, 10.0/21), mix(1, 0, 2.0/5, 4.0/9),
		mix(2, 0, 8.0/35, 24.0/77), 8.0 / 63 * p[5], 16.0 / 231 * p[6],
	}
	weights := [...]float64{1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9, 1.0 / 11, 1.0 / 13}
	for k, c := range terms {
		variance += float64(c * c * weights[k])
	}
	return p[0] + mix(2, 1.0/3, 1.0/5, 1.0/7), variance
}

func newMeter(system *System) *fitter {
	if len(system.Gauges) == 0 {
		return nil
	}
	meter := &fitter{states: system.GaugeStates}
	meter.init(len(system.Gauges), system.Gauge)
	return meter
}

// restartGauges ends the gauges' last pieces at Time, and takes the new values there.
func (s *Solver) restartGauges() {
	s.system.Gauge(s.t, s.y, s.meter.start)
	clear(s.meter.noise)
	for i, g := range s.system.Gauges {
		g.time = s.t
		g.sums = g.total()
		g.pending, g.next, g.current = g.pending[:0], 0, s.meter.start[i]
	}
}

// recordGauges fits the gauges' quantities over the step, while the system still gives them.
func (s *Solver) recordGauges() {
	m := s.meter
	if reached := m.fit(s); reached < s.t {
		s.cut(reached)
		s.watch.crossed = s.watch.crossed[:0]
	}
	s.h = min(s.h, panelsPerStep*m.widest)
	copy(m.start, m.at[0])
	for i, g := range s.system.Gauges {
		g.pending, m.pieces[i], g.next = m.pieces[i], g.pending, 0
	}
}
