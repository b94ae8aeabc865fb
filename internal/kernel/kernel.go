// Package kernel turns the expressions of a set of coupled equations into an ode.System.
//
// Kernels that differ only in their constants, inputs and host functions have one shape, and all
// code belongs to the shape. It starts on the interpreter, and moves to machine code when the work
// done by all instances would have paid for compiling it. The two give the same bits.
package kernel

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/wasm"
)

// Backend is the way in which equations are evaluated. It never changes a result.
type Backend uint8

// Wasm falls back on the interpreter where the platform has no compiler.
const (
	Auto Backend = iota
	Interp
	Wasm
)

// Spec is a system of equations. Its nodes are from one graph, and are pure.
type Spec struct {
	Time   *ir.Node   // an Input
	States []*ir.Node // distinct Inputs

	Derivatives   []*ir.Node // parallel to States
	Guards        []*ir.Node
	Gauges        []*ir.Node
	Delayed, Lags []*ir.Node // what each delay records, and its lag

	// DelayCalls is parallel to Delayed: the index of the Call that reads each delay, whose host does
	// only what ode.Delay.At does. Without it, steps with delays are not taken in machine code.
	DelayCalls []int
}

// Compiler makes the kernels of one program. The zero value is ready, and it is safe for
// concurrent use.
type Compiler struct {
	Backend Backend

	library ir.Library
	runtime wasm.Runtime
	closed  atomic.Bool
	mutex   sync.Mutex
	shapes  map[shapeKey]*shape
}

// Kernel is a compiled Spec. It is immutable.
type Kernel struct {
	Inputs []int // the indexes of the Inputs that it reads, other than the time and the states
	Calls  []int // the indexes of the host functions that it calls

	shape     *shape
	constants []float64
}

// Compile takes time in proportion to the nodes under spec, and keeps none of them.
func (c *Compiler) Compile(spec Spec) *Kernel {
	// As the first roots, the states and the time get the first registers.
	routine := c.library.Compile(slices.Concat(spec.States, []*ir.Node{spec.Time},
		spec.Derivatives, spec.Guards, spec.Gauges, spec.Delayed, spec.Lags)...)
	position := func(value float64) int {
		return slices.IndexFunc(routine.Constants, func(x float64) bool { return math.Float64bits(x) == math.Float64bits(value) })
	}
	key := shapeKey{
		code: routine.Code, zeroAt: position(0), oneAt: position(1),
		states: len(spec.States), guards: len(spec.Guards), gauges: len(spec.Gauges), delays: len(spec.Delayed),
	}
	if len(spec.DelayCalls) > 0 {
		key.readers = encodeReaders(spec.DelayCalls, routine.Calls)
	}
	return &Kernel{Inputs: routine.Inputs[key.states+1:], Calls: routine.Calls, shape: c.shapeOf(key), constants: routine.Constants}
}

func (c *Compiler) shapeOf(key shapeKey) *shape {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.shapes == nil {
		c.shapes = map[shapeKey]*shape{}
	}
	if c.shapes[key] == nil {
		c.shapes[key] = newShape(c, key)
	}
	return c.shapes[key]
}

// Close frees the machine code. No instance may be running; one that is used later is interpreted.
func (c *Compiler) Close() {
	c.closed.Store(true)
	c.runtime.Close()
}
