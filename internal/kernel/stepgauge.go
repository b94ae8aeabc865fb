package kernel

import (
	"example.org/simpack/internal/ir"
)

// What is wanted of a gauge, as bits.
const (
	wantsMoments = 1 << iota
	wantsExtremes
)

// The slots of one gauge.
const (
	gaugeValue = iota
	gaugeSpan
	gaugeMean
	gaugeSpread
	gaugeLow
	gaugeHigh
	gaugeSlots
)

// sumGauges adds the step to the statistics. wants has a byte for each gauge.
func (w *stepWriter) sumGauges(wants string) {
	samples := w.sample(w.shape.gauge, w.shape.gaugeStates, w.slots.gaugePanel)
	for i, last := range samples.values[nodes-1] {
		base := w.slots.gauges + i*gaugeSlots
		old := w.inputs(base, gaugeSlots)
		p, converged := w.fit(old[gaugeValue], samples, i)
		w.requireIfAccepted(converged)
		span := w.add(old[gaugeSpan], w.span())
		w.acceptAll(base+gaugeValue, []*ir.Node{last, span}, true)
		if wants[i]&wantsMoments != 0 {
			mean, variance := w.moments(p)
			shift, share := w.sub(mean, old[gaugeMean]), w.div(w.span(), span)
			spread := w.add(w.mul(variance, w.span()), w.Apply(ir.Mul, shift, old[gaugeSpan], shift, share))
			w.acceptAll(base+gaugeMean, []*ir.Node{w.add(old[gaugeMean], w.mul(shift, share)), w.add(old[gaugeSpread], spread)}, true)
		}
		if wants[i]&wantsExtremes != 0 {
			low, high := w.Apply(ir.Min, old[gaugeLow], old[gaugeValue], last), w.Apply(ir.Max, old[gaugeHigh], old[gaugeValue], last)
			w.requireIfAccepted(w.hasNoExtreme(p, low, high))
			w.acceptAll(base+gaugeLow, []*ir.Node{low, high}, true)
		}
	}
}

func (w *stepWriter) moments(p polynomial) (mean, variance *ir.Node) {
	mix := func(k int, a, b, c float64) *ir.Node {
		return w.add(w.scale(a, p[k]), w.scale(b, p[k+2]), w.scale(c, p[k+4]))
	}
	terms := []*ir.Node{
		mix(1, 1, 3.0/5, 3.0/7), mix(2, 2.0/3, 4.0/7, 10.0/21), mix(1, 0, 2.0/5, 4.0/9),
		mix(2, 0, 8.0/35, 24.0/77), w.scale(8.0/63, p[5]), w.scale(16.0/231, p[6]),
	}
	for k, c := range terms {
		terms[k] = w.scale(1/float64(2*k+3), w.mul(c, c))
	}
	return w.add(p[0], mix(2, 1.0/3, 1.0/5, 1.0/7)), w.add(terms...)
}

// hasNoExtreme holds if the polynomial plainly stays from low to high, or is plainly monotone.
func (w *stepWriter) hasNoExtreme(p polynomial, low, high *ir.Node) *ir.Node {
	var sizes, slopes []*ir.Node
	for k := 1; k < nodes; k++ {
		sizes, slopes = append(sizes, w.abs(p[k])), append(slopes, w.abs(w.scale(float64(k), p[k])))
	}
	swing := w.add(sizes...)
	within := w.and(w.lessEq(low, w.sub(p[0], swing)), w.lessEq(w.add(p[0], swing), high))
	return w.or(within, w.lessEq(w.add(slopes[1:]...), slopes[0]))
}
