// Package hybrid joins differential equations to the calendar.
//
// Equations that read each other form an Island. Each island has its own solver, which steps ahead of
// the clock and sets a timer for the end of its step. When something reads a state meanwhile, the
// island fills it in from the dense output. Only a change to what the island reads restarts it.
//
// A comparison on a continuous quantity is a Switch: a variable that holds still during a step, and
// whose guard ends the step where it would change. A switch on time alone is a Clock, and needs no solver.
package hybrid

import (
	"math"
	"slices"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/internal/ode"
	"example.org/simpack/pkg/sim"
)

// Space is the component that holds a run's islands and clocks. It belongs in the root scope.
type Space struct {
	Options ode.Options
	// Shared is set if the run may have other spaces, whose islands could find an event at any time.
	Shared bool

	sim     *sim.Sim
	scope   *sim.Scope
	flusher *sim.Watcher
	stepper *sim.Watcher
	islands []*Island

	stale    []member
	flushing member    // the one being refreshed
	waiting  []*Island // to step
	round    []*Island // scratch for stepQuietly
	// ahead is the time at which clocks are read if it is later than now. It lets t > 5 turn true at 5.
	ahead float64
}

// A member is an island or a clock.
type member interface{ refresh() }

// Source is an island or clock that a condition depends on.
type Source interface {
	// catchUp takes a change that is due now, ahead of its timer.
	catchUp()
}

// Init implements sim.Component.
func (sp *Space) Init(scope *sim.Scope) {
	sp.sim, sp.scope, sp.ahead = scope.Sim(), scope, math.Inf(-1)
	sp.flusher = scope.Watch("", sim.Sense, sim.Formula{}, sp.flush)
	sp.flusher.Rank = math.MinInt16
	sp.stepper = scope.Watch("", bridge.Leave, sim.Formula{}, sp.step)
	sp.flusher.Start()
	sp.stepper.Start()
}

// Reset implements sim.Component.
func (sp *Space) Reset() {}

// Start implements sim.Component.
func (sp *Space) Start() {}

// Stop implements sim.Component.
func (sp *Space) Stop() {}

// ClearStats implements sim.Component.
func (sp *Space) ClearStats() {
	for _, is := range sp.islands {
		for _, gauge := range is.System.Gauges {
			is.Commit()
			gauge.Restart()
		}
	}
}

// Ahead is the time at which clocks are read, if it is later than now.
func (sp *Space) Ahead() float64 { return sp.ahead }

// Counts returns the work that the solvers have done.
func (sp *Space) Counts() ode.Counts {
	var all ode.Counts
	for _, is := range sp.islands {
		counts := is.solver.Steps()
		all.Accepted += counts.Accepted
		all.Rejected += counts.Rejected
		all.Evaluations += counts.Evaluations
		all.Jacobians += counts.Jacobians
		all.Switches += counts.Switches
	}
	return all
}

// Fresh wraps the evaluation of something that reads switches, so that they are up to date first.
func (sp *Space) Fresh(eval func() float64, sources []Source) func() float64 {
	return func() float64 {
		for _, source := range sources {
			source.catchUp()
		}
		if len(sp.stale) > 0 {
			sp.flush()
		}
		return eval()
	}
}

func (sp *Space) markStale(m member) {
	sp.stale = append(sp.stale, m)
	sp.flusher.Wake()
}

// flush refreshes what is stale. A member that reads another's switches may go twice.
func (sp *Space) flush() {
	if sp.flushing != nil {
		return
	}
	for i := 0; i < len(sp.stale); i++ {
		sp.flushing = sp.stale[i]
		sp.flushing.refresh()
	}
	sp.stale, sp.flushing = sp.stale[:0], nil
}

// step moves the waiting islands ahead of the clock. Only the last can take many steps at once, since
// until then another may find an event at which it will be read.
func (sp *Space) step() {
	// A follower steps within the steps of its leaders, so it goes after them.
	waiting := sp.waiting
	if sp.waiting = waiting[:0]; len(waiting) > 1 {
		slices.SortStableFunc(waiting, func(a, b *Island) int { return a.depth - b.depth })
	}
	for i, is := range waiting {
		switch is.waiting = false; {
		case i < len(waiting)-1 || sp.Shared:
			is.step(sp.sim.Now())
		case len(sp.islands) > 1 && is.quiet():
			sp.stepQuietly(is)
		default:
			is.step(bridge.Open(sp.sim).Horizon())
		}
	}
}
