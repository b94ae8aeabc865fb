package continuous

import (
	"fmt"

	"example.org/simpack/internal/hybrid"
	"example.org/simpack/internal/ode"
	"example.org/simpack/pkg/sim"
)

// System is a set of differential equations as a component of a simulation. It moves its variables
// while its scope is active, and they hold their values while it is not.
//
// Set its fields, call Positive and Track, and then add it to a scope. Equations that read each
// other's states belong in one System.
type System struct {
	Name string
	// States are the variables that it moves, in the order of y.
	States []*Var
	// Initial, if set, is given to the states at each fresh start of the scope.
	Initial []float64
	// Derive is as in a Problem. It may also read Inputs, Delays and the system's own conditions.
	Derive func(t float64, y, dy []float64)
	// Inputs must list every other variable that the system's functions read. A change to one
	// restarts the solver; other events cost it nothing.
	Inputs  []*sim.Var
	Delays  []*Delay
	Options Options

	scope      *sim.Scope
	space      hybrid.Space
	island     hybrid.Island
	problem    Problem // with an event for each condition
	quantities []func(t float64, y []float64) float64
	gauges     []*ode.Gauge
	y          []float64

	running, begun bool
}

// Positive returns the condition that guard is above zero, for triggers such as sim.When or for
// Derive. While the system runs, every change of it is found, and is an event of the simulation.
func (s *System) Positive(guard func(t float64, y []float64) float64) sim.Formula {
	s.mustBeNew("Positive")
	i, positive := len(s.problem.Events), new(sim.Var)
	s.problem.Events = append(s.problem.Events, Event{Guard: guard})
	present := func(t float64) float64 { return guard(t, s.present()) }
	s.island.Switches = append(s.island.Switches, hybrid.Switch{
		Kind: hybrid.Negative, Value: positive, Rank: sim.RankUsual,
		Guard: func(t float64) float64 { return -present(t) },
		Name:  func() string { return s.qualify("condition", i) },
	})
	watched := s.space.Fresh(positive.Get, []hybrid.Source{&s.island})
	return sim.Condition(func() bool {
		if s.running {
			return watched() != 0
		}
		return present(s.scope.Sim().Now()) > 0
	}, positive)
}

// Track returns the statistics of a quantity over the time that the system runs.
func (s *System) Track(quantity func(t float64, y []float64) float64) *Level {
	s.mustBeNew("Track")
	level := &Level{system: s, gauge: ode.Gauge{Moments: true, Extremes: true}}
	s.quantities, s.gauges = append(s.quantities, quantity), append(s.gauges, &level.gauge)
	return level
}

func (s *System) mustBeNew(method string) {
	if s.scope != nil {
		panic("continuous: " + method + " called after the System was added to a scope")
	}
}

func (s *System) present() []float64 {
	for i, v := range s.States {
		s.y[i] = v.Get()
	}
	return s.y
}

func (s *System) qualify(what string, i int) string {
	if name := s.scope.Qualify(s.Name); name != "" {
		return fmt.Sprintf("%s %d of %s", what, i, name)
	}
	return fmt.Sprint(what, " ", i)
}

func (s *System) stateName(i int) string {
	if name := s.States[i].Name; name != "" {
		return name
	}
	return s.qualify("state", i)
}

// Init implements sim.Component.
func (s *System) Init(scope *sim.Scope) {
	s.scope, s.y = scope, make([]float64, len(s.States))
	s.problem.Initial, s.problem.Derive, s.problem.Delays = s.y, s.Derive, s.Delays
	if s.check() != nil {
		return // Start reports it
	}
	is := &s.island
	is.System, is.Inputs, is.Load = s.system(), s.Inputs, func() {}
	is.StateName, is.DelayName = s.stateName, func(i int) string { return s.qualify("delay", i) }
	for _, v := range s.States {
		is.States = append(is.States, &v.value)
	}
	s.space.Options, s.space.Shared = s.Options.solver(scope.Sim().Start), true
	s.space.Init(scope)
	s.space.Add(is)
}

func (s *System) check() error {
	if s.Initial != nil && len(s.Initial) != len(s.States) {
		return fmt.Errorf("%d initial values for %d states", len(s.Initial), len(s.States))
	}
	if err := s.Options.check(); err != nil {
		return err
	}
	return s.problem.check()
}

func (s *System) system() *ode.System {
	system := s.problem.system()
	guards := system.Guard
	system.Guard = func(t float64, y, g []float64) {
		guards(t, y, g)
		for i := range g {
			g[i] = -g[i]
		}
	}
	system.Gauges, system.Gauge = s.gauges, func(t float64, y, values []float64) {
		for i, quantity := range s.quantities {
			values[i] = quantity(t, y)
		}
	}
	return system
}

// Reset implements sim.Component.
func (s *System) Reset() {
	if s.begun = false; s.scope.Active() && len(s.Initial) == len(s.States) {
		for i, v := range s.States {
			v.Set(s.Initial[i])
		}
	}
}

// Start implements sim.Component.
func (s *System) Start() {
	run := s.scope.Sim()
	if err := s.check(); err != nil {
		run.Failf("equations %s: %v", s.scope.Qualify(s.Name), err)
	}
	for i, v := range s.States {
		if v.mover != nil {
			run.Failf("%s has two active equations", s.stateName(i))
		}
		v.mover = &s.island
	}
	for _, d := range s.Delays {
		if s.begun {
			d.past.Resume(run.Now())
		} else {
			d.past.Begin(run.Now())
		}
	}
	s.running, s.begun = true, true
	s.island.Start()
}

// Stop implements sim.Component.
func (s *System) Stop() {
	// A restart ends the records of the delays and the levels here, and not at the end of the step.
	s.island.Touch()
	s.island.Commit()
	s.island.Stop()
	s.running = false
	for _, v := range s.States {
		v.mover = nil
	}
	for _, d := range s.Delays {
		d.past.Pause(s.scope.Sim().Now())
	}
}

// ClearStats implements sim.Component.
func (s *System) ClearStats() {
	s.commit()
	for _, gauge := range s.gauges {
		gauge.Restart()
	}
}

func (s *System) commit() {
	if s.running {
		s.island.Commit()
	}
}
