package ode

import (
	"math"
	"sort"

	"example.org/simpack/internal/fmath"
)

// warmUp is the number of plain steps after which a batch is likely to repay the cost of the call.
const warmUp = 2

// Fit is what the fitting of gauges or delays carries from step to step.
type Fit struct {
	Panel float64   // the width to try first
	Start []float64 // the values at T
}

// Sums are the statistics of a gauge up to T.
type Sums struct {
	Moments, Extremes  bool
	Span, Mean, Spread float64
	Low, High          float64
}

// Window is a delay as an Accelerator sees it.
type Window struct {
	Recording     bool
	Varies        bool    // if not, a step is plain only if the lag stays as it is
	Behind, Ahead float64 // the lagged time must be from the one up to the other
	Reach         float64 // the longest lag that is sure to be kept
	Longest       float64 // of the lags at the starts of steps

	delay *Delay
}

// The fields of a piece of a delay's past. Its polynomial is in x = (t - origin)*scale - 1.
const (
	PieceFrom = iota
	PieceTo
	PieceOrigin
	PieceScale
	PieceFirst
	PieceLast
	PiecePolynomial
	PieceWidth = PiecePolynomial + nodes
)

// Read fills records with pieces from between the breaks, starting a little before the lagged time.
// It returns how many, and whether those of the coming steps go on from them with no break.
func (w *Window) Read(lagged float64, records []float64) (count int, joined bool) {
	r := &w.delay.ring
	first := sort.Search(r.count, func(i int) bool { return lagged < r.get(i).to })
	if first > 0 && r.get(first-1).from >= w.Behind {
		first--
	}
	for ; first+count < r.count && len(records) >= PieceWidth; count, records = count+1, records[PieceWidth:] {
		p, record := r.get(first+count), (*[PieceWidth]float64)(records)
		if p.from < w.Behind || p.to > w.Ahead {
			break
		}
		record[PieceFrom], record[PieceTo], record[PieceOrigin] = p.from, p.to, p.origin
		record[PieceScale], record[PieceFirst], record[PieceLast] = p.scale, p.first, p.last
		*(*polynomial)(record[PiecePolynomial:]) = p.poly
	}
	return count, first+count == r.count && math.IsInf(w.Ahead, 1)
}

// Write adds the pieces of the steps that were taken.
func (w *Window) Write(records []float64) {
	for ; len(records) > 0; records = records[PieceWidth:] {
		p, record := w.delay.ring.extend(), (*[PieceWidth]float64)(records)
		p.from, p.to, p.origin = record[PieceFrom], record[PieceTo], record[PieceOrigin]
		p.scale, p.first, p.last = record[PieceScale], record[PieceFirst], record[PieceLast]
		p.poly, p.whole = *(*polynomial)(record[PiecePolynomial:]), true
	}
}

func (s *Solver) canAccelerate() bool {
	return s.system.Accelerator != nil && s.method != Stiff && s.failure == nil && !s.fresh && s.options.MaxStep == 0
}

// accelerate takes up to most plain steps, and returns how many. A step must follow.
func (s *Solver) accelerate(stop, pause float64, most int) int {
	if s.batch == nil {
		o := s.options
		s.batch = &Batch{
			Origin: o.Origin, RTol: o.RTol, ATol: o.ATol, Weight: s.weight,
			Sums: make([]Sums, len(s.system.Gauges)), Windows: make([]Window, len(s.system.Delays)),
		}
	}
	b := s.batch
	b.Method, b.T, b.H, b.Limit = s.method, s.t, s.h, min(s.limit(min(stop, endOfTime)), pause)
	b.Y, b.Slope, b.G, b.Bounds = s.y, s.k[6], s.watch.g1, s.watch.bounds
	b.Most, b.Accepted, b.Rejected = min(most, s.stepsBeforeTest()), 0, 0
	if s.method.Fixed() {
		var whole bool
		if b.Index, whole = s.gridIndex(s.t); !whole {
			return 0
		}
		b.H = s.options.Step
	}
	if b.Most <= 0 || s.meter != nil && !s.lendGauges(b) || s.past != nil && !s.lendDelays(b) {
		return 0
	}
	s.system.Accelerator.Advance(b)
	s.from, s.t = b.T, b.T
	if !s.method.Fixed() {
		s.h = b.H
	}
	if s.meter != nil && b.Accepted > 0 {
		s.takeBackGauges(b)
	}
	if s.past != nil && b.Accepted > 0 {
		s.takeBackDelays(b)
	}
	s.counts.Accepted += int64(b.Accepted)
	s.counts.Rejected += int64(b.Rejected)
	if s.system.N > 0 {
		s.counts.Evaluations += int64(b.Accepted+b.Rejected) * [...]int64{RK45: 6, RK4: 4, Euler: 1}[s.method]
	}
	return b.Accepted
}

// lendGauges reports whether a batch can go on from the gauges as they are.
func (s *Solver) lendGauges(b *Batch) bool {
	s.Commit(s.t)
	b.GaugeFit = Fit{s.meter.panel, s.meter.start}
	for i, g := range s.system.Gauges {
		if g.sums.span == 0 {
			return false
		}
		b.Sums[i] = Sums{g.Moments, g.Extremes, g.sums.span, g.sums.mean, g.sums.spread, g.sums.low, g.sums.high}
	}
	return true
}

func (s *Solver) takeBackGauges(b *Batch) {
	s.meter.panel = b.GaugeFit.Panel
	for i, g := range s.system.Gauges {
		total := &b.Sums[i]
		g.sums = sums{span: total.Span, mean: total.Mean, spread: total.Spread, low: total.Low, high: total.High}
		g.time, g.current = s.t, s.meter.start[i]
	}
}

// lendDelays reports whether a batch can go on from the delays as they are.
func (s *Solver) lendDelays(b *Batch) bool {
	p := s.past
	b.DelayFit, b.Lags = Fit{p.panel, p.start}, p.lags
	for i, d := range p.delays {
		b.Windows[i] = Window{delay: d}
		if !d.recording {
			continue
		}
		if p.stalls > 0 || s.badLag(d, s.t, p.lags[i]) || s.t-p.lags[i] < d.origin {
			return false
		}
		d.enter(s.t, p.lags[i])
		w := Window{Recording: true, Varies: d.varies, Behind: d.behind.time, Ahead: d.ahead.time, Reach: d.Longest, Longest: d.longest, delay: d}
		if w.Reach == 0 {
			w.Reach = min(4*d.longest, math.MaxFloat64)
		}
		if b.Windows[i] = w; !d.varies && fmath.Finite(d.ahead.time) {
			b.Limit = min(b.Limit, s.limit(d.arrival()))
		}
	}
	return true
}

func (s *Solver) takeBackDelays(b *Batch) {
	p := s.past
	p.panel, p.reached = b.DelayFit.Panel, s.t
	for i, d := range p.delays {
		if d.recording {
			d.end, d.now, d.longest = s.t, p.start[i], b.Windows[i].Longest
		}
	}
}
