package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/ode"
	"example.org/simpack/internal/wasm"
)

var methods = []ode.Options{{Method: ode.Auto}, {Method: ode.RK45, RTol: 1e-6}, {Method: ode.RK4, Step: 0.01}, {Method: ode.Euler, Step: 0.005, RTol: 1e-5}}

// The hosts of a trial are its delays, and then this one.
const scaledCall = 10

// A trial is one run of a kernel, which notes every result that a back end could change.
type trial struct {
	*ode.Solver
	instance    *Instance
	notes       []float64
	accelerated int
}

// Advance counts the steps of the instance's accelerator.
func (r *trial) Advance(b *ode.Batch) {
	r.instance.accelerator.Advance(b)
	r.accelerated += b.Accepted
}

func newTrial(k *Kernel, options ode.Options, seat *Seat, parameter float64) *trial {
	delays := make([]*ode.Delay, k.shape.delays)
	for i := range delays {
		delays[i] = &ode.Delay{Longest: float64(4 * (i % 2))}
		delays[i].Begin(0)
	}
	var hosts []func([]float64) float64
	for _, call := range k.Calls {
		hosts = append(hosts, func(args []float64) float64 {
			if call == scaledCall {
				return parameter * args[0]
			}
			return delays[call].At(args[0])
		})
	}
	r := &trial{instance: k.New(hosts)}
	r.instance.Seat = seat
	for i := range r.instance.In {
		r.instance.In[i] = parameter
	}
	r.instance.Load()
	system := &r.instance.System
	if system.Delays = delays; system.Accelerator != nil {
		system.Accelerator = r
	}
	for i := range k.shape.gauges {
		system.Gauges = append(system.Gauges, &ode.Gauge{Moments: i != 1, Extremes: i != 0})
	}
	r.Solver = ode.NewSolver(system, options)
	return r
}

// restart watches each guard for a change of sign.
func (r *trial) restart(t float64, y []float64) {
	r.Restart(t, y)
	g := make([]float64, len(r.Bounds))
	r.instance.System.Guard(t, y, g)
	for i := range g {
		if r.Bounds[i] = (ode.Bound{Low: 0, High: math.Inf(1)}); g[i] < 0 {
			r.Bounds[i] = ode.Bound{Low: math.Inf(-1), High: -math.SmallestNonzeroFloat64}
		}
	}
	r.Restart(t, y)
}

func (r *trial) run(until float64) *trial {
	defer r.instance.Release()
	r.restart(0, slices.Repeat([]float64{0.7}, r.instance.System.N))
	for calls := 0; r.Time() < until && calls < 500; calls++ {
		crossed, err := r.Run(until, r.Time()+until/3, 700)
		r.Commit(r.Time())
		steps := r.Steps()
		r.notes = append(r.notes, r.From(), r.Time(), float64(steps.Accepted), float64(steps.Rejected))
		r.notes = append(r.notes, r.State()...)
		for _, g := range r.instance.System.Gauges {
			r.notes = append(r.notes, g.Span(), g.Mean(), g.SD(), g.Min(), g.Max())
		}
		if err != nil {
			break
		}
		if crossed {
			r.restart(r.Time(), slices.Clone(r.State()))
		}
	}
	return r
}

func sameNotes(t *testing.T, got, want *trial) {
	t.Helper()
	for i := range min(len(got.notes), len(want.notes)) {
		if a, b := got.notes[i], want.notes[i]; math.Float64bits(a) != math.Float64bits(b) && (a == a || b == b) {
			t.Fatalf("result %d is %v, and on the interpreter %v", i, a, b)
		}
	}
	if len(got.notes) != len(want.notes) {
		t.Fatalf("%d results, and on the interpreter %d", len(got.notes), len(want.notes))
	}
}

// The features of a random system, as bits.
const (
	withGuards = 1 << iota
	withGauges
	withDelays
	ofPlainStates // gauges and delays
)

// randomSystem returns driven, damped equations that are coupled through smooth random terms.
func randomSystem(random *rand.Rand, features int) Spec {
	g := algebra{ir.NewGraph()}
	now, parameter := g.Input(0), g.Input(1)
	spec := Spec{Time: now, States: g.inputs(2, 1+random.IntN(3))}
	terms := append([]*ir.Node{g.Apply(ir.Sin, g.mul(parameter, now)), g.Call(scaledCall, false, spec.States[0])}, spec.States...)
	pick := func() *ir.Node { return terms[random.IntN(len(terms))] }
	drive := terms[0]
	if features&withDelays != 0 {
		lags := []*ir.Node{parameter, g.Const(0.3), g.add(g.Const(1.5), g.scale(0.3, g.Apply(ir.Tanh, pick())))}
		for i := range 1 + random.IntN(2) {
			signal, lag := pick(), lags[random.IntN(len(lags))]
			if features&ofPlainStates != 0 {
				signal, lag = spec.States[i%len(spec.States)], lags[i]
			}
			spec.Delayed, spec.Lags, spec.DelayCalls = append(spec.Delayed, signal), append(spec.Lags, lag), append(spec.DelayCalls, i)
			terms = append(terms, g.Call(i, false, g.sub(now, lag)))
			drive = g.add(drive, g.scale(0.3, terms[len(terms)-1]))
		}
	}
	for range 4 {
		term := g.Apply([]ir.Op{ir.Add, ir.Sub, ir.Mul}[random.IntN(3)], pick(), g.scale(random.NormFloat64(), pick()))
		term = g.Apply([]ir.Op{ir.Sin, ir.Tanh, ir.Atan}[random.IntN(3)], term)
		terms = append(terms, g.Apply(ir.If, g.less(parameter, g.Const(1.25)), term, g.Apply(ir.Cos, pick())))
	}
	for _, y := range spec.States {
		spec.Derivatives = append(spec.Derivatives, g.add(g.sub(g.Apply(ir.Tanh, pick()), y), drive))
	}
	if features&withGuards != 0 {
		spec.Guards = []*ir.Node{g.sub(spec.States[0], g.Const(0.4)), g.add(pick(), g.Const(0.9))}
	}
	if features&withGauges != 0 {
		spec.Gauges = []*ir.Node{spec.States[0], pick(), g.add(now, pick())}
		if features&ofPlainStates != 0 {
			spec.Gauges = []*ir.Node{spec.States[0], spec.States[0], spec.States[len(spec.States)-1]}
		}
	}
	return spec
}

func needsCompiler(t testing.TB) {
	if !wasm.Available() {
		t.Skip("wazero has no compiler here")
	}
}

func TestBackEndsTakeTheSameSteps(t *testing.T) {
	needsCompiler(t)
	all := withGuards | withGauges | withDelays
	for _, features := range []int{0, withGuards, withGauges, withDelays, all, withGauges | ofPlainStates, withDelays | ofPlainStates, all | ofPlainStates} {
		for i, options := range methods {
			t.Run(fmt.Sprintf("%v features %04b", options.Method, features), func(t *testing.T) {
				steps, accelerated := 0, 0
				for seed := range seeds {
					spec := randomSystem(rand.New(rand.NewPCG(uint64(seed), uint64(4*features+i))), features)
					parameter := 1 + float64(seed%2)/2
					want := newTrial(newCompiler(t, Interp).Compile(spec), options, nil, parameter).run(30)
					got := newTrial(newCompiler(t, Wasm).Compile(spec), options, nil, parameter).run(30)
					sameNotes(t, got, want)
					steps, accelerated = steps+int(got.Steps().Accepted), accelerated+got.accelerated
				}
				if t.Logf("%d of %d steps in machine code", accelerated, steps); accelerated == 0 {
					t.Fail()
				}
			})
		}
	}
}

const seeds = 2

func TestPlainStatesNeedNoFitting(t *testing.T) {
	spec := randomSystem(rand.New(rand.NewPCG(9, 10)), withGuards|withGauges|withDelays|ofPlainStates)
	k := newCompiler(t, Interp).Compile(spec)
	for _, options := range methods {
		copied, fitted := newTrial(k, options, nil, 1), newTrial(k, options, nil, 1)
		system := &fitted.instance.System
		if system.GaugeStates == nil || system.DelayedStates == nil {
			t.Fatal("the states are not seen to be plain")
		}
		system.GaugeStates, system.DelayedStates = nil, nil
		got, want := copied.run(20).notes, fitted.run(20).notes
		for i := 1; i <= system.N+5*len(system.Gauges); i++ { // the last state and statistics
			if a, b := got[len(got)-i], want[len(want)-i]; !(math.Abs(a-b) < 1e-7) {
				t.Errorf("%v: result %d from the end is %v, and by fitting %v", options.Method, i, a, b)
			}
		}
	}
}

func TestFailuresAreTheSame(t *testing.T) {
	needsCompiler(t)
	g := algebra{ir.NewGraph()}
	y := g.Input(1)
	for _, slope := range []*ir.Node{g.mul(y, y), g.Apply(ir.Sqrt, g.sub(g.Const(2), g.Input(0))), g.scale(300, y)} {
		spec := Spec{Time: g.Input(0), States: []*ir.Node{y}, Derivatives: []*ir.Node{slope}}
		for _, options := range methods {
			want := newTrial(newCompiler(t, Interp).Compile(spec), options, nil, 1).run(5)
			sameNotes(t, newTrial(newCompiler(t, Wasm).Compile(spec), options, nil, 1).run(5), want)
			if want.Time() == 5 {
				t.Errorf("%v does not fail", options.Method)
			}
		}
	}
}

func TestRunsSideBySideAreTheSame(t *testing.T) {
	needsCompiler(t)
	random := rand.New(rand.NewPCG(7, 8))
	specs := []Spec{randomSystem(random, 0), randomSystem(random, withGuards|withGauges), randomSystem(random, withDelays)}
	for _, options := range methods[1:3] {
		interpreter, compiler := newCompiler(t, Interp), newCompiler(t, Wasm)
		run := func(c *Compiler, seat *Seat, i int) *trial {
			return newTrial(c.Compile(specs[i/2%len(specs)]), options, seat, 1+float64(i)/50).run(float64(10 + i%7))
		}
		var trials [27]*trial
		next := 0
		SideBySide(func(seat *Seat) {
			for i := next; i < len(trials); i = next {
				next++
				trials[i] = run(compiler, seat, i)
			}
		})
		for i, got := range trials {
			sameNotes(t, got, run(interpreter, nil, i))
		}
		if trials[0].instance.accelerator.stepper.together.module == nil {
			t.Error("nothing ran side by side")
		}
	}
}

func TestAPanicUnwindsAllSeats(t *testing.T) {
	needsCompiler(t)
	k := newCompiler(t, Wasm).Compile(lorenz())
	started, unwound := 0, 0
	defer func() {
		if cause := recover(); cause != "third" || unwound != 3 {
			t.Errorf("recovered %v, with %d seats unwound", cause, unwound)
		}
	}()
	SideBySide(func(seat *Seat) {
		defer func() { unwound++ }()
		if started++; started == 3 {
			panic("third")
		}
		newTrial(k, methods[2], seat, 1).run(100)
	})
}
