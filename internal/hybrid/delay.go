package hybrid

import (
	"example.org/simpack/internal/decimal"
	"example.org/simpack/internal/ode"
	"example.org/simpack/pkg/sim"
)

// Past is the component that records a continuous quantity while its scope is active.
type Past struct {
	ode.Delay
	Island *Island
	// Prepare gives the history. It is called on each fresh start.
	Prepare func() func(t float64) float64
	// Origin and Shift, if set, are kept at the time up to which the history applies, and at the
	// length of the pauses, by which both have moved.
	Origin, Shift *sim.Var

	sim     *sim.Sim
	begun   bool
	stopped float64
}

// At returns the value at an earlier time.
func (p *Past) At(t float64) float64 {
	if !p.begun {
		return p.Prepare()(t)
	}
	return p.Delay.At(t)
}

// Init implements sim.Component.
func (p *Past) Init(scope *sim.Scope) { p.sim = scope.Sim() }

// Reset implements sim.Component.
func (p *Past) Reset() { p.begun = false }

// Start implements sim.Component.
func (p *Past) Start() {
	p.Island.Sync()
	if p.Origin != nil {
		p.placeHistory()
	}
	if p.begun {
		p.Resume(p.sim.Now())
	} else {
		p.History, p.begun = p.Prepare(), true
		p.Begin(p.sim.Now())
	}
	p.Island.Touch()
}

func (p *Past) placeHistory() {
	if now := p.sim.Now(); p.begun {
		p.Origin.Set(now - (p.stopped - p.Origin.Get()))
		p.Shift.Add(now - p.stopped)
	} else {
		p.Origin.Set(now)
		p.Shift.Set(0)
	}
}

// Stop implements sim.Component.
func (p *Past) Stop() {
	p.stopped = p.sim.Now()
	p.Island.Commit()
	p.Pause(p.sim.Now())
	p.Island.Touch()
}

// ClearStats implements sim.Component.
func (p *Past) ClearStats() {}

// Transport is the component that repeats a stepwise quantity a fixed time later.
type Transport struct {
	Name    string
	Signal  sim.Formula
	Lag     float64
	Initial func() float64
	Out     *sim.Var
	// Metronome makes one event of the changes that reach the ends of several paths together.
	Metronome *Metronome

	booking
	sim     *sim.Sim
	watcher *sim.Watcher
	begun   bool
	stopped float64
	last    float64 // the signal's latest value
	changes []change
	next    int // in changes
}

type change struct{ due, value float64 }

// Value is the output, also before the start.
func (d *Transport) Value() float64 {
	if !d.begun {
		return d.Initial()
	}
	return d.Out.Get()
}

// Init implements sim.Component.
func (d *Transport) Init(scope *sim.Scope) {
	d.sim, d.player = scope.Sim(), d
	d.Metronome.attach(d.sim)
	d.watcher = scope.Watch(d.Name, sim.Rest, d.Signal, d.record)
}

// Reset implements sim.Component.
func (d *Transport) Reset() { d.begun, d.changes, d.next = false, d.changes[:0], 0 }

// Start implements sim.Component.
func (d *Transport) Start() {
	if !d.begun {
		d.last = d.Initial()
		d.begun = true
		d.Out.Set(d.last)
	}
	for i := range d.changes {
		d.changes[i].due = afterPause(d.changes[i].due, d.stopped, d.sim.Now())
	}
	d.arm()
	d.watcher.Start()
	d.watcher.Wake()
}

// Stop implements sim.Component.
func (d *Transport) Stop() {
	d.stopped = d.sim.Now()
	d.watcher.Stop()
	d.Metronome.cancel(&d.booking)
}

// ClearStats implements sim.Component.
func (d *Transport) ClearStats() {}

func (d *Transport) String() string { return d.watcher.String() }

func (d *Transport) record() {
	value := d.Signal.Eval()
	if value == d.last {
		return
	}
	d.last = value
	due := decimal.Add(d.sim.Now(), d.Lag)
	if n := len(d.changes); n > d.next && d.changes[n-1].due >= due {
		d.changes[n-1].value = value
		return
	}
	checkKept(d.sim, d.Name, len(d.changes)-d.next)
	if d.changes = append(d.changes, change{due, value}); d.beat == nil {
		d.arm()
	}
}

// checkKept holds a delay's past to the limit on pending events, which is what its values are.
func checkKept(s *sim.Sim, name string, kept int) {
	if s.MaxPending > 0 && kept > s.MaxPending {
		s.Failf("%s takes the past values kept past the limit of %d", name, s.MaxPending)
	}
}

func (d *Transport) arm() {
	if d.next < len(d.changes) {
		d.Metronome.book(&d.booking, d.changes[d.next].due)
	}
}

func (d *Transport) look()         {}
func (d *Transport) commit()       { d.Out.Set(d.changes[d.next].value) }
func (d *Transport) steps() []Step { return nil }

func (d *Transport) finish() {
	if d.next++; 2*d.next >= len(d.changes) {
		d.changes, d.next = d.changes[:copy(d.changes, d.changes[d.next:])], 0
	}
	d.arm()
}
