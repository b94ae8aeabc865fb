package continuous

import (
	"example.org/simpack/internal/hybrid"
	"example.org/simpack/internal/ode"
	"example.org/simpack/pkg/sim"
)

// Var is a variable of a simulation that a System may move, one system at a time. Any event may read
// or set it. The zero value is 0.
type Var struct {
	Name string // for errors

	value sim.Var
	mover *hybrid.Island
}

// Get returns the value at the simulation's present time. A system's own functions use their y instead.
func (v *Var) Get() float64 {
	if v.mover != nil {
		v.mover.Sync()
	}
	return v.value.Get()
}

// Set makes the variable jump to a new value.
func (v *Var) Set(value float64) {
	if v.mover != nil {
		v.mover.Sync()
	}
	v.value.Set(value)
}

// Add makes the variable jump by delta.
func (v *Var) Add(delta float64) { v.Set(v.Get() + delta) }

// Level holds the statistics over time of a quantity that a System tracks. They are as accurate as
// the solution, reach up to the present, and restart at the simulation's warm-up.
type Level struct {
	system *System
	gauge  ode.Gauge
}

func (l *Level) present() *ode.Gauge {
	l.system.commit()
	return &l.gauge
}

// Mean is the average over time.
func (l *Level) Mean() float64 { return l.present().Mean() }

// SD is the standard deviation over time.
func (l *Level) SD() float64 { return l.present().SD() }

// Min is the least value.
func (l *Level) Min() float64 { return l.present().Min() }

// Max is the greatest value.
func (l *Level) Max() float64 { return l.present().Max() }
