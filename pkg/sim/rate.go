package sim

import (
	"math"

	"example.org/simpack/pkg/random"
)

// Rate returns a trigger that fires at random with the given hazard, which may change at events and may be 0.
func Rate(hazard Formula, stream *random.Stream) Trigger {
	return &rate{hazard: hazard, stream: stream}
}

// A rate fires when the integral of its hazard has used up an exponential draw, so that a change
// of hazard takes no new draw.
type rate struct {
	alarm
	hazard  Formula
	stream  *random.Stream
	watcher *Watcher

	budget, since, current float64
}

func (r *rate) Init(scope *Scope, name string, rank Rank, alert func()) {
	r.alarm.Init(scope, name, rank, alert)
	r.watcher = scope.Watch(name, Rest, r.hazard, func() {
		if r.hazard.Eval() != r.current {
			r.spend()
			r.plan()
		}
	})
}

func (r *rate) spend() {
	if elapsed := r.sim.now - r.since; elapsed > 0 {
		r.budget = max(r.budget-float64(r.current*elapsed), 0)
	}
}

func (r *rate) plan() {
	r.since, r.current = r.sim.now, r.hazard.Eval()
	if r.current > 0 {
		r.sim.Schedule(&r.timer, r.since+r.budget/r.current)
		return
	}
	r.checked("rate", r.current)
	r.sim.Schedule(&r.timer, math.Inf(1))
}

func (r *rate) Start() {
	if !r.armed {
		r.budget = r.stream.Exponential(1)
	}
	r.armed, r.due = true, false
	r.watcher.Start()
	r.plan()
}

func (r *rate) Stop() {
	r.spend()
	r.watcher.Stop()
	r.sim.Cancel(&r.timer)
}

func (r *rate) Take() bool {
	due := r.alarm.Take()
	if due {
		r.budget = r.stream.Exponential(1)
		r.plan()
	}
	return due
}
