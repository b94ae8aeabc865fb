package discrete

import (
	"fmt"
	"io"
	"math"
	"strings"

	"example.org/simpack/pkg/sim"
	"example.org/simpack/pkg/stats"
)

// A ledger is what a Scheduler and Processes have in common: pending events,
// facilities and counts.
type ledger struct {
	sim   *sim.Sim
	scope *sim.Scope
	alarmSet

	facilities            []*Facility
	arrivals, completions int64
	population            stats.Level

	begun    bool
	opening  []func() // what was asked for before the run, to be done at each fresh start
	forget   func()   // drops the owner's tokens or processes
	trace    io.Writer
	detached bool // the program drives the run, so a fault cannot unwind to it
	err      error
}

func (l *ledger) attach(scope *sim.Scope, forget func()) {
	l.sim, l.scope, l.forget = scope.Sim(), scope, forget
	l.clock = l.sim
	scope.Add(ledgerComponent{l})
}

// ledgerComponent keeps the methods of sim.Component out of the package's API.
type ledgerComponent struct{ *ledger }

func (l ledgerComponent) Init(*sim.Scope) {}
func (l ledgerComponent) Start()          { l.startAlarms() }
func (l ledgerComponent) Stop()           { l.stopAlarms() }

func (l ledgerComponent) Reset() {
	if !l.begun {
		l.begun = true
		l.population.Restart(l.sim.StatsSince(), 0)
	}
	l.forget()
	l.clearAlarms()
	for _, f := range l.facilities {
		f.empty()
	}
	l.population.Set(l.Now(), 0)
	for _, again := range l.opening {
		again()
	}
}

func (l ledgerComponent) ClearStats() {
	l.arrivals, l.completions = 0, 0
	l.population.Restart(l.Now(), l.population.Value())
	for _, f := range l.facilities {
		f.clearStats()
	}
}

// fail ends the run. It returns only if the ledger is detached.
func (l *ledger) fail(format string, args ...any) {
	if !l.detached {
		l.sim.Failf(format, args...)
	}
	if l.err == nil {
		l.err = &sim.Failure{Time: l.Now(), Message: fmt.Sprintf(format, args...)}
	}
}

func (l *ledger) owns(f *Facility) bool {
	if f.ledger != l {
		l.fail("%s belongs to another scheduler or set of processes", f.name)
	}
	return f.ledger == l
}

// Now is the simulated time.
func (l *ledger) Now() float64 { return l.sim.Now() }

// Arrive counts a token into the system, for the report.
func (l *ledger) Arrive() {
	if !l.begun {
		l.opening = append(l.opening, l.Arrive)
		return
	}
	l.arrivals++
	l.population.Set(l.Now(), l.population.Value()+1)
}

// Complete counts a token out of the system, for the report.
func (l *ledger) Complete() {
	l.completions++
	l.population.Set(l.Now(), l.population.Value()-1)
}

// Pending is the number of events to come, suspended ones included.
func (l *ledger) Pending() int { return len(l.alarms) }

// Trace has each event written to w just before it happens, with a Snapshot.
// Nil turns that off.
func (l *ledger) Trace(w io.Writer) { l.trace = w }

func (l *ledger) traceEvent(event fmt.Stringer) {
	if _, err := fmt.Fprintf(l.trace, "time %.10g: %s\n%s", l.Now(), event, l.Snapshot()); err != nil {
		l.fail("writing the trace: %v", err)
	}
}

// Snapshot describes the events to come, in order, and then the facilities,
// one to a line.
func (l *ledger) Snapshot() string {
	var text strings.Builder
	for _, a := range l.sortedAlarms() {
		if a.Pending() || math.IsInf(a.left, 1) {
			fmt.Fprintf(&text, "  at %.10g: %s\n", a.due(), a.Handler)
		} else {
			fmt.Fprintf(&text, "  suspended with %.10g to go: %s\n", a.left, a.Handler)
		}
	}
	for _, f := range l.facilities {
		fmt.Fprintf(&text, "  %s\n", f)
	}
	return text.String()
}

// A recycler keeps objects for use again, so that a steady run allocates nothing.
type recycler[T any] []*T

func (r *recycler[T]) get() *T {
	n := len(*r) - 1
	if n < 0 {
		return new(T)
	}
	x := (*r)[n]
	*r = (*r)[:n]
	return x
}

func (r *recycler[T]) put(x *T) { *r = append(*r, x) }
