package continuous_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"strings"
	"testing"

	"example.org/simpack/pkg/continuous"
	"example.org/simpack/pkg/fsa"
	"example.org/simpack/pkg/sim"
)

// A thermostat: each state of a machine has its own equation for the one temperature.
func ExampleSystem() {
	var temperature continuous.Var
	temperature.Set(18)
	toward := func(target float64) *continuous.System {
		return &continuous.System{
			States: []*continuous.Var{&temperature},
			Derive: func(_ float64, y, dy []float64) { dy[0] = 0.1 * (target - y[0]) },
		}
	}
	heating, cooling := toward(50), toward(0)
	warm := heating.Positive(func(_ float64, y []float64) float64 { return y[0] - 22 })
	cold := cooling.Positive(func(_ float64, y []float64) float64 { return 18 - y[0] })

	run := sim.New()
	run.Until = 5
	report := func() { fmt.Printf("%.1f degrees at %.4f\n", temperature.Get(), run.Now()) }
	on, off := new(fsa.State), new(fsa.State)
	on.Transitions = []fsa.Transition{{Trigger: sim.While(warm), To: off, Do: report}}
	off.Transitions = []fsa.Transition{{Trigger: sim.While(cold), To: on, Do: report}}
	run.Root().Add(&fsa.Machine{States: []*fsa.State{on, off}})
	on.Add(heating)
	off.Add(cooling)
	if err := run.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 22.0 degrees at 1.3353
	// 18.0 degrees at 3.3420
	// 22.0 degrees at 4.6773
}

func state(_ float64, y []float64) float64 { return y[0] }

func moving(v *continuous.Var, slope func(t, y float64) float64) *continuous.System {
	return &continuous.System{States: []*continuous.Var{v}, Derive: func(t float64, y, dy []float64) { dy[0] = slope(t, y[0]) }}
}

func every(gap float64, do func()) *sim.Event {
	return &sim.Event{Trigger: sim.Every(sim.Const(gap).Eval, nil), Do: do}
}

func at(t float64) sim.Trigger { return sim.At(func() []float64 { return []float64{t} }) }

func finish(t *testing.T, run *sim.Sim, until float64) {
	t.Helper()
	run.Until = until
	if err := run.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
}

func about(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-7) {
		t.Errorf("%s = %.12g, want %.12g", what, got, want)
	}
}

func TestEventsReadAndSetStatesAndInputs(t *testing.T) {
	var x continuous.Var
	var inflow sim.Var
	tank, run := moving(&x, func(_, y float64) float64 { return inflow.Get() - y }), sim.New()
	tank.Inputs = []*sim.Var{&inflow}
	want := 0.0
	run.Root().Add(tank, every(0.25, func() {
		want = inflow.Get() + (want-inflow.Get())*math.Exp(-0.25)
		about(t, "x", x.Get(), want)
		switch math.Mod(run.Now(), 1) {
		case 0.25:
			inflow.Add(1)
		case 0.5:
			x.Add(2)
			want += 2
		}
	}))
	finish(t, run, 5)
}

func TestOneSystemIsReadAtTheCrossingsOfAnother(t *testing.T) {
	for _, order := range [][2]int{{0, 1}, {1, 0}} {
		var wave, clock continuous.Var
		systems := [...]*continuous.System{
			moving(&wave, func(t, _ float64) float64 { return math.Cos(t) }),
			moving(&clock, func(_, _ float64) float64 { return 1 }),
		}
		run, seen := sim.New(), 0
		late := systems[1].Positive(func(_ float64, y []float64) float64 { return y[0] - 7 })
		run.Root().Add(&sim.Event{Trigger: sim.When(late), Do: func() {
			about(t, "the wave", wave.Get(), math.Sin(run.Now()))
			clock.Set(0)
			seen++
		}}, systems[order[0]], systems[order[1]])
		if finish(t, run, 30); seen != 4 {
			t.Errorf("%d events", seen)
		}
	}
}

func TestSuspendAndResume(t *testing.T) {
	for resume, want := range map[bool][2]float64{true: {-0.5, 1.0 / 12}, false: {0, 0.5}} {
		var x continuous.Var
		old := &continuous.Delay{Of: state, Lag: 1}
		system := &continuous.System{
			States: []*continuous.Var{&x}, Initial: []float64{1}, Delays: []*continuous.Delay{old},
			Derive: func(t float64, y, dy []float64) { dy[0] = -old.Value(t, y) },
		}
		level, run := system.Track(state), sim.New()
		work, rest := new(fsa.State), new(fsa.State)
		work.Transitions = []fsa.Transition{{Trigger: at(1), To: rest}}
		rest.Transitions = []fsa.Transition{{Trigger: at(10), To: work, Resume: resume}}
		run.Root().Add(&fsa.Machine{States: []*fsa.State{work, rest}})
		work.Add(system)
		finish(t, run, 11)
		about(t, "x", x.Get(), want[0])
		about(t, "its mean", level.Mean(), want[1])
	}
}

func TestLevelsCoverOnlyTheTimeAfterWarmupAndBeforeAStop(t *testing.T) {
	var x continuous.Var
	system, run := moving(&x, func(_, _ float64) float64 { return 1 }), sim.New()
	level := system.Track(state)
	work, rest := new(fsa.State), new(fsa.State)
	work.Transitions = []fsa.Transition{{Trigger: at(6), To: rest}}
	rest.Transitions = []fsa.Transition{{Trigger: at(50), To: work, Resume: true}}
	run.Warmup = 2
	run.Root().Add(&fsa.Machine{States: []*fsa.State{work, rest}})
	work.Add(system)
	finish(t, run, 52)
	for i, got := range []float64{level.Mean(), level.SD(), level.Min(), level.Max()} {
		about(t, "a statistic", got, []float64{5, math.Sqrt(3), 2, 8}[i])
	}
}

func TestSystemFailures(t *testing.T) {
	for want, build := range map[string]func(x *continuous.Var) []sim.Component{
		"x blows up": func(x *continuous.Var) []sim.Component {
			return []sim.Component{moving(x, func(_, y float64) float64 { return y * y })}
		},
		"chatter: condition 0": func(x *continuous.Var) []sim.Component {
			var above sim.Formula
			relay := moving(x, func(_, _ float64) float64 { return 1 - 2*above.Eval() })
			above = relay.Positive(state)
			return []sim.Component{relay}
		},
		"x has two active equations": func(x *continuous.Var) []sim.Component {
			return []sim.Component{moving(x, math.Max), moving(x, math.Min)}
		},
		"no Derive": func(x *continuous.Var) []sim.Component {
			return []sim.Component{&continuous.System{States: []*continuous.Var{x}}}
		},
	} {
		x, run := &continuous.Var{Name: "x"}, sim.New()
		x.Set(1)
		run.Until = 2
		run.Root().Add(build(x)...)
		if err := run.Run(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
