package sim

import (
	"math"
	"slices"

	"example.org/simpack/internal/decimal"
)

// alarm is what the timed triggers share.
type alarm struct {
	timer Timer
	sim   *Sim
	scope *Scope
	name  string
	alert func()
	armed bool // since the last Reset
	due   bool // it has fired, and has not been taken
}

func (a *alarm) Init(scope *Scope, name string, rank Rank, alert func()) {
	a.sim, a.scope, a.name, a.alert = scope.sim, scope, name, alert
	a.timer = Timer{Handler: a, Rank: rank}
}

func (a *alarm) String() string { return a.scope.Qualify(a.name) }

func (a *alarm) Fire() {
	a.due = true
	a.alert()
}

func (a *alarm) Reset() {
	a.sim.Cancel(&a.timer)
	a.armed, a.due = false, false
}

func (a *alarm) Stop() { a.sim.Pause(&a.timer) }

// resume reports whether the alarm has run before, and if so sets it going again.
func (a *alarm) resume() bool {
	if a.due {
		a.due = false
		a.sim.Schedule(&a.timer, a.sim.now)
	} else {
		a.sim.Resume(&a.timer)
	}
	armed := a.armed
	a.armed = true
	return armed
}

func (a *alarm) Take() bool {
	if a.timer.key != 0 && a.timer.time <= a.sim.now {
		a.sim.Cancel(&a.timer)
		return true
	}
	due := a.due
	a.due = false
	return due
}

func (a *alarm) checked(what string, value float64) float64 {
	if !(value >= 0) {
		a.sim.Failf("%s: the %s is %g, and must be 0 or more", a, what, value)
	}
	return value
}

// After returns a trigger that fires once, a delay after it starts.
func After(delay func() float64) Trigger { return &after{delay: delay} }

type after struct {
	alarm
	delay   func() float64
	cadence decimal.Cadence
}

func (a *after) Start() {
	if !a.resume() {
		a.sim.Schedule(&a.timer, a.cadence.Next(a.sim.now, a.checked("delay", a.delay())))
	}
}

// Every returns a trigger that fires repeatedly, taking a new gap each time. The first firing comes
// first() after the start, or one gap after it if first is nil. A gap of +Inf ends the firings.
// In an Event, the gap is taken after Do.
func Every(gap, first func() float64) Trigger { return &every{gap: gap, first: first} }

type every struct {
	alarm
	gap, first func() float64
	cadence    decimal.Cadence
	unarmed    bool // it has been taken, and the next gap is yet to be read
}

func (e *every) Start() {
	switch {
	case e.resume():
	case e.first != nil:
		e.sim.Schedule(&e.timer, e.sim.now+e.checked("wait for the first firing", e.first()))
	default:
		e.arm()
	}
}

func (e *every) arm() { e.sim.Schedule(&e.timer, e.cadence.Next(e.sim.now, e.checked("gap", e.gap()))) }

func (e *every) Take() bool {
	due := e.alarm.Take()
	if due {
		e.arm()
	}
	return due
}

// act is Take for an Event, which reads the next gap after its actions, since they may change it.
func (e *every) act(event *Event) {
	if e.unarmed = e.alarm.Take(); e.unarmed {
		event.act()
		e.rearm()
	}
}

func (e *every) rearm() {
	if e.unarmed {
		e.unarmed = false
		e.arm()
	}
}

func (e *every) Stop() {
	e.rearm()
	e.alarm.Stop()
}

// At returns a trigger that fires at each of the times, which it asks for on a fresh start. They
// are times on the run's clock, so those that pass while it is stopped are missed.
func At(times func() []float64) Trigger { return &at{list: times} }

type at struct {
	alarm
	list  func() []float64
	times []float64 // still to come
}

func (a *at) Start() {
	if !a.armed {
		a.times = slices.Sorted(slices.Values(a.list()))
		if slices.ContainsFunc(a.times, math.IsNaN) {
			a.sim.Failf("%s: a time is not a number", a)
		}
	}
	a.armed, a.due = true, false
	for len(a.times) > 0 && a.sim.snap(a.times[0]) < a.sim.now {
		a.times = a.times[1:]
	}
	a.arm()
}

func (a *at) arm() {
	if len(a.times) > 0 {
		a.sim.Schedule(&a.timer, a.times[0])
	}
}

func (a *at) Stop() { a.sim.Cancel(&a.timer) }

func (a *at) Take() bool {
	due := a.alarm.Take()
	if due {
		a.times = a.times[1:]
		(*engine)(a.sim).Progress()
		a.arm()
	}
	return due
}
