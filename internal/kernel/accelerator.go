package kernel

import (
	"example.org/simpack/internal/ode"
	"example.org/simpack/internal/wasm"
)

const (
	// maxStepWork bounds a step that is written out whole. A larger system gains little from it,
	// as its derivatives are machine code already.
	maxStepWork = 8000
	// maxCallWork keeps one call into machine code, which nothing can interrupt, to about a millisecond.
	maxCallWork = 4_000_000
)

// A stepper is the loop of one method for one shape.
type stepper struct {
	slots stepSlots
	work  int // of one step

	alone, together loop
}

type loop struct {
	native
	layout wasm.Layout
}

// stepperFor returns nil if the shape is too large for the method.
func (s *shape) stepperFor(method ode.Method) *stepper {
	s.steppersMutex.Lock()
	defer s.steppersMutex.Unlock()
	if _, known := s.steppers[method]; !known {
		s.steppers[method] = s.newStepper(method)
	}
	return s.steppers[method]
}

func (s *shape) newStepper(method ode.Method) *stepper {
	stages := len(method.Tableau().C) - 1
	work := stages*(s.derive.work+(stages+2)*s.states) + 3*s.guard.work + 20*s.guards + 20
	if work > maxStepWork {
		return nil
	}
	p := &stepper{slots: newStepSlots(s), work: work}
	for _, l := range []*loop{&p.alone, &p.together} {
		l.shape, l.price = s, compileWork+5000*work
		l.build = func() (b *wasm.Builder) {
			b, l.layout = wasm.Loop(writeStep(s, p.slots, method), l == &p.together)
			return b
		}
	}
	return p
}

// An accelerator is the ode.Accelerator of an instance.
type accelerator struct {
	instance *Instance
	method   ode.Method
	stepper  *stepper
	lease    lease

	batch *ode.Batch
	most  int  // the steps that this call may take
	brief bool // the last call took few steps
}

// Advance takes no steps until the loop has been compiled.
func (a *accelerator) Advance(b *ode.Batch) {
	if b.Method != a.method {
		a.choose(b.Method)
	}
	if a.stepper == nil || !a.lease.ready(a.stepper.work) {
		return
	}
	a.batch, a.most = b, min(b.Most, maxCallWork/a.stepper.work)
	if seat := a.instance.Seat; seat != nil {
		seat.advance(a)
	} else {
		a.advanceAlone(a.most)
	}
}

func (a *accelerator) choose(method ode.Method) {
	a.lease.end()
	a.method, a.stepper = method, a.instance.shape.stepperFor(method)
	if a.stepper != nil {
		a.lease = lease{native: &a.stepper.alone.native}
	}
}

// advanceAlone goes on until the batch has the given number of steps. Both lanes do the same.
func (a *accelerator) advanceAlone(most int) {
	a.lease.take(0)
	machine := a.lease.machine
	machine.Host, machine.Twins = a.instance, true
	memory := machine.Memory[:2*a.stepper.slots.count]
	a.load(memory, most)
	for i := 0; i < len(memory); i += 2 {
		memory[i+1] = memory[i]
	}
	machine.Repeat(a.stepper.alone.layout, 2)
	a.unload(memory)
	a.lease.done()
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

// load copies the batch to a lane.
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
	// The order is that of stepSlots.
	l.put(slots.size, b.H, b.Index, b.Index+float64(most-b.Accepted), 0, b.Origin, b.Limit, b.RTol, b.ATol, b.Weight)
}

// unload copies a lane to the batch.
func (a *accelerator) unload(l lane) {
	b, slots := a.batch, &a.stepper.slots
	l.get(0, b.Y)
	l.get(slots.slope, b.Slope)
	l.get(slots.guard, b.G)
	b.T, b.H = l.at(a.instance.shape.timeSlot()), l.at(slots.size)
	b.Accepted += int(l.at(slots.index) - b.Index)
	b.Rejected += int(l.at(slots.rejected))
	if b.Method.Fixed() {
		b.Index = l.at(slots.index)
	}
}
