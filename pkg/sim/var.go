package sim

import "example.org/simpack/pkg/stats"

// Var is a number that others can watch. The zero value is 0.
type Var struct {
	value    float64
	audience *audience // nil while nobody watches or measures it
}

type audience struct {
	watchers []*Watcher
	first    [1]*Watcher // backs watchers at first, which saves a cache miss
	sim      *Sim        // set if level is kept
	level    stats.Level
}

// Get returns the value.
func (v *Var) Get() float64 { return v.value }

// Set changes the value, and wakes its watchers if it is a new one.
func (v *Var) Set(value float64) {
	if v.audience == nil {
		v.value = value
	} else {
		v.announce(value)
	}
}

// Add changes the value by delta.
func (v *Var) Add(delta float64) {
	if v.audience == nil {
		v.value += delta
	} else {
		v.announce(v.value + delta)
	}
}

// setBy gives v a new value, and wakes all its watchers but w.
func (v *Var) setBy(w *Watcher, value float64) {
	v.value = value
	a := v.audience
	if a.sim != nil {
		a.level.Set(a.sim.now, value)
	}
	for _, other := range a.watchers {
		if other != w && other.on {
			other.Wake()
		}
	}
}

// announce is too long to inline, which lets Set and Add be inlined.
func (v *Var) announce(value float64) {
	switch a := v.audience; {
	case same(value, v.value):
	case len(a.watchers) == 0 && a.sim != nil:
		v.value = value
		a.level.Set(a.sim.now, value)
	default:
		v.setBy(nil, value)
	}
}

func same(a, b float64) bool { return a == b || a != a && b != b }

func (v *Var) join() *audience {
	if v.audience == nil {
		v.audience = new(audience)
		v.audience.watchers = v.audience.first[:0]
	}
	return v.audience
}

// Track returns the statistics of v over time, which s keeps from the first call on and restarts at Warmup.
func (v *Var) Track(s *Sim) *stats.Level {
	a := v.join()
	if a.sim == nil {
		a.sim = s
		a.level.Restart(s.now, v.value)
		s.tracked = append(s.tracked, v)
	}
	return &a.level
}

func (s *Sim) restartLevels() {
	for _, v := range s.tracked {
		v.audience.level.Restart(s.now, v.value)
	}
}

// Formula is a value that may change during a run. As a condition, it is true unless it is 0.
type Formula struct {
	Eval func() float64
	// Reads lists the variables whose changes can change the value. If it is nil, the formula is
	// evaluated again after every event, which is always right but costs more.
	Reads []*Var
}

// Const returns a formula that never changes.
func Const(value float64) Formula {
	return Formula{func() float64 { return value }, []*Var{}}
}

// Condition returns a formula that is 1 while holds is true. See Formula for reads.
func Condition(holds func() bool, reads ...*Var) Formula {
	return Formula{func() float64 {
		if holds() {
			return 1
		}
		return 0
	}, reads}
}

// Formula returns the formula that is v's value.
func (v *Var) Formula() Formula { return Formula{v.Get, []*Var{v}} }

// IsConst reports whether f is known never to change.
func (f Formula) IsConst() bool { return f.Reads != nil && len(f.Reads) == 0 }
