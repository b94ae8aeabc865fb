package kernel

import (
	"slices"

	"example.org/simpack/internal/ode"
)

// Instance is a kernel with the mutable state of one run. It serves one goroutine at a time, and
// its hosts must not evaluate it.
type Instance struct {
	In     []float64  // parallel to Kernel.Inputs; call Load after changing it
	System ode.System // the caller adds Gauges and Delays
	Seat   *Seat      // if not nil, the instance is used only by that seat's work

	shape     *shape
	hosts     []func(args []float64) float64
	registers []float64
	version   int // counts the Loads

	derive, guard, gauge, delayed evaluator
	jacobian                      *evaluator
	accelerator                   accelerator
}

// New returns an instance whose inputs are all 0. hosts is parallel to k.Calls.
func (k *Kernel) New(hosts []func(args []float64) float64) *Instance {
	s := k.shape
	in := &Instance{shape: s, hosts: hosts, registers: slices.Clone(s.registers)}
	in.In = in.registers[s.firstParameter():s.code.NumInputs:s.code.NumInputs]
	copy(in.registers[s.code.NumInputs:], k.constants)
	in.derive, in.guard = in.newEvaluator(s.derive, in.registers), in.newEvaluator(s.guard, in.registers)
	in.gauge, in.delayed = in.newEvaluator(s.gauge, in.registers), in.newEvaluator(s.delayed, in.registers)
	in.System = ode.System{
		N: s.states, Derive: in.derive.evaluate, Guards: s.guards, Guard: in.guard.evaluate,
		Gauge: in.gauge.evaluate, Delayed: in.evaluateDelayed, Jacobian: in.newJacobian,
		GuardStates: s.guardStates, GaugeStates: s.gaugeStates, DelayedStates: s.delayedStates,
	}
	if s.compiler.Backend != Interp {
		in.accelerator.instance, in.System.Accelerator = in, &in.accelerator
	}
	in.Load()
	return in
}

// Load makes the values in In take effect.
func (in *Instance) Load() {
	in.version++
	code, r := in.shape.invariants, in.registers
	if len(code.Outputs) == 0 {
		return
	}
	code.Run(r, nil)
	for i, register := range code.Outputs {
		r[in.shape.firstInvariant+i] = r[register]
	}
}

// Release lets other instances have the machines that this one holds. It may still be used.
func (in *Instance) Release() {
	in.accelerator.lease.end()
	for _, e := range []*evaluator{&in.derive, &in.guard, &in.gauge, &in.delayed, in.jacobian} {
		if e != nil {
			e.lease.end()
		}
	}
}

// Call serves the calls of machine code.
func (in *Instance) Call(index, _, _ int, args []float64) float64 { return in.hosts[index](args) }

// parameters returns the slots that only Load changes.
func (in *Instance) parameters() []float64 {
	return in.registers[in.shape.firstParameter():in.shape.slots]
}

func (in *Instance) evaluateDelayed(t float64, y, values, lags []float64) {
	in.delayed.evaluateSplit(t, y, values, lags[:in.shape.delays])
}
