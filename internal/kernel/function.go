package kernel

import (
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/wasm"
)

// minNativeWork is the size below which entering machine code costs more than it saves.
const minNativeWork = 32

// A function computes some roots of a shape from its slots.
type function struct {
	roots   []*ir.Node
	routine *ir.Routine
	code    *ir.Code // placed among the registers of an instance
	work    int      // of one evaluation
	native  *native  // nil if it is never worth having
}

// newFunction also returns the registers, grown by what the function needs.
func (s *shape) newFunction(roots []*ir.Node, registers []float64) (*function, []float64) {
	f := &function{roots: roots, routine: s.compiler.library.Compile(roots...)}
	f.code, registers = f.routine.Place(registers)
	calls := 0
	for _, in := range f.code.Instructions {
		f.work++
		switch {
		case in.Op == ir.Call:
			calls++
		case in.Op == ir.Pow || in.Op >= ir.Exp && in.Op <= ir.Erf:
			f.work += 4
		}
	}
	// Leaving machine code costs about as much as entering it.
	if f.work >= minNativeWork*(1+calls) || s.compiler.Backend == Wasm && f.work >= minNativeWork {
		f.native = &native{shape: s, price: 300 * (f.work + len(roots))}
		f.native.write = func() *wasm.Builder { return wasm.Routine(s.graph, roots, s.slots) }
	}
	return f, registers
}

// An evaluator runs a function for an instance.
type evaluator struct {
	instance  *Instance
	function  *function
	registers []float64
	lease     lease
}

func (in *Instance) newEvaluator(f *function, registers []float64) evaluator {
	return evaluator{instance: in, function: f, registers: registers, lease: lease{native: f.native}}
}

func (e *evaluator) evaluate(t float64, y, out []float64) { e.evaluateSplit(t, y, out, nil) }

// evaluateSplit puts the first results in out, and the rest in more.
func (e *evaluator) evaluateSplit(t float64, y, out, more []float64) {
	f := e.function
	outputs := f.code.Outputs
	split := len(outputs) - len(more)
	if f.native != nil && e.lease.ready(f.work) {
		e.evaluateNatively(t, y, out[:split], more)
		return
	}
	r, states := e.registers, e.instance.shape.states
	if states > 8 {
		copy(r, y[:states])
	} else {
		for i, value := range y[:states] { //nolint:staticcheck // quicker than a call
			r[i] = value
		}
	}
	r[states] = t
	f.code.Run(r, e.instance.hosts)
	for i, register := range outputs[:split] {
		out[i] = r[register]
	}
	for i, register := range outputs[split:] {
		more[i] = r[register]
	}
}

func (e *evaluator) evaluateNatively(t float64, y, out, more []float64) {
	in, s := e.instance, e.instance.shape
	stale := e.lease.take(in.version)
	machine := e.lease.machine
	if stale {
		copy(machine.Memory[s.firstParameter():], in.parameters())
	}
	machine.Host, machine.Twins = in, true
	copy(machine.Memory, y[:s.states])
	machine.Memory[s.timeSlot()] = t
	machine.Evaluate()
	copy(out, machine.Memory[s.slots:])
	copy(more, machine.Memory[s.slots+len(out):])
	e.lease.done()
}
