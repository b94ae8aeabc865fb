package hybrid

import (
	"math"
	"slices"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/internal/decimal"
	"example.org/simpack/pkg/sim"
)

// Rhythm is what tickers and waves share: a period, whose clock stops with their scope.
type Rhythm struct {
	Name      string
	Metronome *Metronome
	// Period is read at the start of each cycle.
	Period func() float64

	booking
	scope        *sim.Scope
	cadence      decimal.Cadence
	begun        bool
	due, stopped float64
}

func (r *Rhythm) init(scope *sim.Scope, p player) {
	r.scope, r.player = scope, p
	r.Metronome.attach(scope.Sim())
}

func (r *Rhythm) String() string { return r.scope.Qualify(r.Name) }

// Stop implements sim.Component.
func (r *Rhythm) Stop() {
	r.stopped = r.scope.Sim().Now()
	r.Metronome.cancel(&r.booking)
}

// ClearStats implements sim.Component.
func (r *Rhythm) ClearStats() {}

func (r *Rhythm) open() {
	r.due = r.scope.Sim().Now()
	r.Metronome.open(&r.booking)
}

func (r *Rhythm) await(at float64) {
	r.due = at
	r.Metronome.book(&r.booking, at)
}

// resumed moves a time on by the length of the pause that is just over.
func (r *Rhythm) resumed(t float64) float64 { return afterPause(t, r.stopped, r.scope.Sim().Now()) }

func afterPause(t, stopped, now float64) float64 { return decimal.Add(now, decimal.Add(t, -stopped)) }

// cycle gives the period that begins now, and the time at which it ends.
func (r *Rhythm) cycle() (period, end float64) {
	period = r.Period()
	if !(period > 0) || math.IsInf(period, 1) {
		r.scope.Sim().Failf("%s: the period is %g, and must be more than 0, and finite", r, period)
	}
	if end = r.cadence.Next(r.due, period); end-r.due <= 2*rounding(end) {
		r.scope.Sim().Failf("%s: the period is %g, which is lost in rounding at this time", r, period)
	}
	return period, end
}

// Ticker is the component that runs sampled equations. Any of its functions may be nil.
type Ticker struct {
	Rhythm
	// Begin is called before the first tick changes anything, and Look before each later one does.
	Begin, Look func()
	// Commit publishes, at each tick after the first, what was worked out before it.
	Commit func()
	Steps  []Step
	// Record is called when all the values of a tick are known.
	Record func()

	looks int // at the first tick, which may be drafted before it is played
}

// Init implements sim.Component.
func (t *Ticker) Init(scope *sim.Scope) { t.init(scope, t) }

// Reset implements sim.Component.
func (t *Ticker) Reset() { t.begun, t.looks = false, 0 }

// Start implements sim.Component.
func (t *Ticker) Start() {
	if t.begun {
		t.await(t.resumed(t.due))
	} else {
		t.open()
	}
}

func call(f func()) {
	if f != nil {
		f()
	}
}

func (t *Ticker) look() {
	if t.begun {
		call(t.Look)
	} else if t.looks++; t.looks == 1 {
		call(t.Begin)
	}
}

func (t *Ticker) commit() {
	if t.begun {
		call(t.Commit)
	}
}

func (t *Ticker) steps() []Step {
	if t.begun || t.looks == 1 {
		return t.Steps
	}
	return slices.DeleteFunc(slices.Clone(t.Steps), func(step Step) bool { return step.Once })
}

func (t *Ticker) finish() { t.await(t.close()) }

// close ends a tick, and gives the time of the next.
func (t *Ticker) close() float64 {
	call(t.Record)
	_, end := t.cycle()
	t.begun = true
	return end
}

// playAlone does a tick, and as many more as come before anything else in the run.
func (t *Ticker) playAlone() {
	for engine := bridge.Open(t.scope.Sim()); ; {
		t.look()
		t.commit()
		for _, step := range t.steps() {
			step.Do()
		}
		if t.due = t.close(); t.Metronome.dueBy(t.due) || !engine.Leap(t.due) {
			t.await(t.due)
			return
		}
	}
}

// Wave is the component that sets a variable to Lead for the first part of each period, and to
// 1 - Lead for the rest.
type Wave struct {
	Rhythm
	Level *sim.Var
	Lead  float64
	// Duty is the share of the first part. It is read at the start of each cycle.
	Duty func() float64
	// Wait, if set, gives the time from the start to the first cycle.
	Wait func() float64

	midway bool // the next edge is the one inside the cycle
	end    float64
}

// Init implements sim.Component.
func (w *Wave) Init(scope *sim.Scope) { w.init(scope, w) }

// Reset implements sim.Component.
func (w *Wave) Reset() { w.begun, w.midway = false, false }

// Start implements sim.Component.
func (w *Wave) Start() {
	if w.begun {
		w.end = w.resumed(w.end)
		w.await(w.resumed(w.due))
		return
	}
	s, wait := w.scope.Sim(), 0.0
	if w.Wait != nil {
		wait = w.Wait()
	}
	switch {
	case wait == 0:
		w.open()
	case wait > 0:
		w.begun = true
		w.await(decimal.Add(s.Now(), wait))
	default:
		s.Failf("%s: the wait for the first cycle is %g, and must be 0 or more", w, wait)
	}
}

func (w *Wave) look()         {}
func (w *Wave) steps() []Step { return nil }

func (w *Wave) commit() {
	if w.midway {
		w.Level.Set(1 - w.Lead)
	} else {
		w.Level.Set(w.Lead)
	}
}

func (w *Wave) finish() {
	if w.begun = true; w.midway {
		w.midway = false
		w.await(w.end)
		return
	}
	period, end := w.cycle()
	duty := w.Duty()
	lead := float64(duty * period)
	middle := decimal.Add(w.due, decimal.Nearest(lead, rounding(lead)))
	switch w.end = end; {
	case math.IsNaN(duty):
		w.scope.Sim().Failf("%s: the duty is not a number (NaN)", w)
	case middle <= w.due:
		w.Level.Set(1 - w.Lead)
	case duty < 1 && middle < end:
		w.midway, end = true, middle
	}
	w.await(end)
}
