package kernel

import (
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/ode"
	"example.org/simpack/internal/wasm"
)

const (
	// maxStepWork bounds a step that is written out whole. A larger system gains little from it,
	// as its derivatives are machine code already.
	maxStepWork = 4000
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

type stepperKey struct {
	method ode.Method
	wants  string // a byte for each gauge
}

// stepperFor returns nil if the steps cannot be written out.
func (s *shape) stepperFor(key stepperKey) *stepper {
	s.steppersMutex.Lock()
	defer s.steppersMutex.Unlock()
	p, known := s.steppers[key]
	if !known {
		p = s.newStepper(key)
		s.steppers[key] = p
	}
	return p
}

// stepWork estimates the operations in a step.
func (s *shape) stepWork(method ode.Method) int {
	stages := len(method.Tableau().C) - 1
	work := stages*(s.derive.work+(stages+2)*s.states) + 3*s.guard.work + 20*s.guards + 20
	work += 60*s.gauges + (30+30*stages)*s.delays
	if s.gaugeStates == nil {
		work += (nodes-1)*s.gauge.work + 120*s.gauges
	}
	if s.delayedStates == nil {
		work += (nodes-1)*s.delayed.work + 120*s.delays
	}
	return work
}

func (s *shape) newStepper(key stepperKey) *stepper {
	work := s.stepWork(key.method)
	if work > maxStepWork || s.delays > 0 && s.readers == "" {
		return nil
	}
	p := &stepper{slots: newStepSlots(s), work: work}
	for _, l := range []*loop{&p.alone, &p.together} {
		l.shape, l.price = s, 1000*work
		l.write = func() (b *wasm.Builder) {
			b, l.layout = wasm.Loop(writeStep(s, p.slots, key), l == &p.together)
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

	batch  *ode.Batch
	most   int   // the steps that this call may take
	taken  int   // by the last call
	copied []int // the pieces that each tape started with

	// After calls that took no step, ever more calls are not even tried.
	failures, skips int
}

// Advance takes no steps until the loop has been compiled.
func (a *accelerator) Advance(b *ode.Batch) {
	if a.skips > 0 {
		a.skips--
		return
	}
	if b.Method != a.method {
		a.choose(b)
	}
	if a.stepper == nil || !a.lease.ready(a.stepper.work) {
		return
	}
	a.batch, a.most = b, min(b.Most, maxCallWork/a.stepper.work)
	if seat := a.instance.Seat; seat != nil && len(b.Windows) == 0 {
		seat.advance(a)
	} else {
		a.advanceAlone(a.most)
	}
	if a.taken = b.Accepted; a.taken > 0 {
		a.failures = 0
	} else {
		a.failures = min(a.failures+1, 8)
		a.skips = 1 << a.failures >> 3
	}
}

func (a *accelerator) choose(b *ode.Batch) {
	wants := make([]byte, len(b.Sums))
	for i, sums := range b.Sums {
		wants[i] = byte(wantsMoments*ir.Truth(sums.Moments) + wantsExtremes*ir.Truth(sums.Extremes))
	}
	a.lease.end()
	a.method, a.stepper = b.Method, a.instance.shape.stepperFor(stepperKey{b.Method, string(wants)})
	a.copied, a.taken = make([]int, len(b.Windows)), fewSteps
	if a.stepper != nil {
		a.lease = lease{native: &a.stepper.alone.native}
	}
}

// advanceAlone goes on until the batch has the given number of steps. Both lanes do the same.
func (a *accelerator) advanceAlone(most int) {
	a.lease.take(0)
	machine := a.lease.machine
	machine.Host, machine.Twins = a.instance, true
	if len(a.copied) > 0 {
		most = min(most, a.openTapes(machine))
	}
	memory := machine.Memory[:2*a.stepper.slots.count]
	a.load(memory, most)
	for i := 0; i < len(memory); i += 2 {
		memory[i+1] = memory[i]
	}
	machine.Repeat(&a.stepper.alone.layout, 2)
	a.unload(memory)
	a.closeTapes(machine)
	a.lease.done()
}
