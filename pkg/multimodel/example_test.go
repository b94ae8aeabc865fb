package multimodel_test

import (
	"context"
	"fmt"

	"example.org/simpack/pkg/continuous"
	"example.org/simpack/pkg/fsa"
	"example.org/simpack/pkg/multimodel"
	"example.org/simpack/pkg/petri"
	"example.org/simpack/pkg/sim"
)

// A tank is filled by an equation in one state of a machine, and bottled by a Petri net in the other.
// It takes 10·ln 2 to fill to 50 litres, and then 5 to bottle.
func Example() {
	litres := &continuous.Var{Name: "litres"}
	inflow := &continuous.System{
		States: []*continuous.Var{litres},
		Derive: func(_ float64, y, dy []float64) { dy[0] = 0.1 * (100 - y[0]) },
	}
	full := inflow.Positive(func(_ float64, y []float64) float64 { return y[0] - 50 })

	empty, filled := &petri.Place{Name: "empty", Initial: func() float64 { return 10 }}, &petri.Place{Name: "filled"}
	line := &petri.Net{Places: []*petri.Place{empty, filled}, Transitions: []*petri.Transition{{
		Name: "bottle", In: []petri.Arc{{Place: empty}}, Out: []petri.Arc{{Place: filled}},
		Duration: func() float64 { return 0.5 }, Do: func() { litres.Add(-5) },
	}}}
	bottled := sim.Condition(func() bool { return filled.Tokens.Get() == 10 }, &filled.Tokens)

	filling, bottling := new(fsa.State), new(fsa.State)
	filling.Name, filling.Transitions = "filling", []fsa.Transition{{Trigger: sim.While(full), To: bottling}}
	bottling.Name, bottling.Transitions = "bottling", []fsa.Transition{{Trigger: sim.While(bottled), To: filling}}

	s := multimodel.New(multimodel.Nest(
		&fsa.Machine{States: []*fsa.State{filling, bottling}},
		multimodel.In(filling, inflow),
		multimodel.In(bottling, line),
	))
	s.StopWhen(sim.Condition(func() bool { return filling.Visits.Get() == 4 }, &filling.Visits))
	if err := s.Run(context.Background()); err != nil {
		fmt.Println(err)
	}
	fmt.Printf("%.0f bottles by time %.5f\n", line.Transitions[0].Fired.Get(), s.Now())
	// Output: 30 bottles by time 35.79442
}

// A metronome is a component of one's own: all that it needs is the five methods.
type metronome struct {
	gap   float64
	sim   *sim.Sim
	timer *sim.Timer
}

func (m *metronome) Init(scope *sim.Scope) {
	m.sim = scope.Sim()
	m.timer = sim.NewTimer(scope.Qualify("beat"), func() {
		fmt.Println(m.sim.Now(), m.timer.Handler)
		m.sim.Schedule(m.timer, m.sim.Now()+m.gap)
	})
}

func (m *metronome) Start() {
	if !m.sim.Resume(m.timer) {
		m.sim.Schedule(m.timer, m.sim.Now()+m.gap)
	}
}

func (m *metronome) Reset()      { m.sim.Cancel(m.timer) }
func (m *metronome) Stop()       { m.sim.Pause(m.timer) }
func (m *metronome) ClearStats() {}

// Two metronomes are paused from time 3 to time 13, and go on with the time that they had left.
func ExampleCopies() {
	after := func(time float64) sim.Trigger { return sim.After(func() float64 { return time }) }
	playing, paused := new(fsa.State), new(fsa.State)
	playing.Name, playing.Transitions = "playing", []fsa.Transition{{Trigger: after(3), To: paused}}
	paused.Name, paused.Transitions = "paused", []fsa.Transition{{Trigger: after(10), To: playing, Resume: true}}

	s := multimodel.New(multimodel.Nest(
		&fsa.Machine{States: []*fsa.State{playing, paused}},
		multimodel.In(playing, multimodel.Copies("metronome", 2, func(index int) []sim.Component {
			return []sim.Component{&metronome{gap: 1.5 + float64(index)}}
		})),
	))
	s.Until = 15
	if err := s.Run(context.Background()); err != nil {
		fmt.Println(err)
	}
	// Output:
	// 2.5 playing.metronome[1].beat
	// 13.5 playing.metronome[2].beat
	// 15 playing.metronome[1].beat
}
