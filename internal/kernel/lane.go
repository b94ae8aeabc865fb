package kernel

import "example.org/simpack/internal/ir"

// stepSlots tells where the fields of an ode.Batch are in a lane, after the slots of the shape.
type stepSlots struct {
	slope, guard, low, high int // the first of each
	gauges, delays          int
	size, index, lastIndex  int // H; Index, which counts accepted steps for RK45 too; its bound
	rejected                int
	origin, limit           int
	rtol, atol, weight      int
	gaugePanel, delayPanel  int
	count                   int
}

func newStepSlots(s *shape) stepSlots {
	l := stepSlots{count: s.slots}
	take := func(count int, firsts ...*int) {
		for _, first := range firsts {
			*first, l.count = l.count, l.count+count
		}
	}
	take(s.states, &l.slope)
	take(s.guards, &l.guard, &l.low, &l.high)
	take(s.gauges*gaugeSlots, &l.gauges)
	take(s.delays*delaySlots, &l.delays)
	take(1, &l.size, &l.index, &l.lastIndex, &l.rejected, &l.origin, &l.limit, &l.rtol, &l.atol, &l.weight, &l.gaugePanel, &l.delayPanel)
	return l
}

// A lane is memory in which slot i is at 2*i.
type lane []float64

func (l lane) put(first int, values ...float64) {
	for i, value := range values {
		l[2*(first+i)] = value
	}
}

func (l lane) get(first int, values []float64) {
	for i := range values {
		values[i] = l[2*(first+i)]
	}
}

func (l lane) at(slot int) float64 { return l[2*slot] }

// load copies the batch to a lane, to go on until it has the given number of steps. Neighbouring
// slots are put in the order in which they are declared.
func (a *accelerator) load(l lane, most int) {
	b, s, slots := a.batch, a.instance.shape, &a.stepper.slots
	l.put(0, b.Y...)
	l.put(s.timeSlot(), b.T)
	l.put(s.firstParameter(), a.instance.parameters()...)
	l.put(slots.slope, b.Slope...)
	l.put(slots.guard, b.G...)
	for i, bound := range b.Bounds {
		l.put(slots.low+i, bound.Low)
		l.put(slots.high+i, bound.High)
	}
	for i := range b.Sums {
		g := &b.Sums[i]
		l.put(slots.gauges+i*gaugeSlots, b.GaugeFit.Start[i], g.Span, g.Mean, g.Spread, g.Low, g.High)
	}
	for i := range b.Windows {
		d := &b.Windows[i]
		l.put(slots.delays+i*delaySlots, b.DelayFit.Start[i], b.Lags[i], d.Longest, ir.Truth(!d.Recording), ir.Truth(d.Varies), d.Behind, d.Ahead, d.Reach)
	}
	l.put(slots.size, b.H, b.Index, b.Index+float64(most-b.Accepted), 0, b.Origin, b.Limit, b.RTol, b.ATol, b.Weight, b.GaugeFit.Panel, b.DelayFit.Panel)
}

// unload copies a lane to the batch.
func (a *accelerator) unload(l lane) {
	b, slots := a.batch, &a.stepper.slots
	l.get(0, b.Y)
	l.get(slots.slope, b.Slope)
	l.get(slots.guard, b.G)
	for i := range b.Sums {
		g, own := &b.Sums[i], l[2*(slots.gauges+i*gaugeSlots):]
		b.GaugeFit.Start[i], g.Span, g.Mean = own.at(gaugeValue), own.at(gaugeSpan), own.at(gaugeMean)
		g.Spread, g.Low, g.High = own.at(gaugeSpread), own.at(gaugeLow), own.at(gaugeHigh)
	}
	for i := range b.Windows {
		own := l[2*(slots.delays+i*delaySlots):]
		b.DelayFit.Start[i], b.Lags[i], b.Windows[i].Longest = own.at(delayValue), own.at(delayLag), own.at(delayLongest)
	}
	b.T, b.H = l.at(a.instance.shape.timeSlot()), l.at(slots.size)
	b.GaugeFit.Panel, b.DelayFit.Panel = l.at(slots.gaugePanel), l.at(slots.delayPanel)
	b.Accepted += int(l.at(slots.index) - b.Index)
	b.Rejected += int(l.at(slots.rejected))
	if b.Method.Fixed() {
		b.Index = l.at(slots.index)
	}
}
