package kernel

import (
	"sync"
	"sync/atomic"

	"example.org/simpack/internal/wasm"
)

// Work is counted in interpreted instructions, of one or two nanoseconds each.
const (
	// The cost of compiling a module.
	compileWork, compileWorkPerByte = 1_500_000, 100
	// reportWork is how much an instance does before it adds to the count that threads share.
	reportWork = 20_000
)

// maxKeptMachines bounds the machines of one module that instances keep between calls. Further
// instances borrow one for each call.
const maxKeptMachines = 32

// A native is machine code that is made when it has been missed enough. That takes two payments,
// since the cost of compiling is known only once the WebAssembly is written: a loop over like cells
// is short however many they are.
type native struct {
	shape *shape
	price int // of writing it
	write func() *wasm.Builder

	work              atomic.Int64
	written, compiled sync.Once
	builder           *wasm.Builder
	fullPrice         int
	module            *wasm.Module // nil if compiling failed
}

// spend counts work done without the code. It returns the code if that is now worth having.
func (n *native) spend(work int) *wasm.Module {
	c := n.shape.compiler
	missed := n.work.Add(int64(work))
	unpaid := func(price int) bool { return c.Backend == Auto && missed < int64(price) }
	if c.Backend == Interp || c.closed.Load() || unpaid(compileWork+n.price) {
		return nil
	}
	n.written.Do(func() {
		n.shape.mutex.Lock()
		defer n.shape.mutex.Unlock()
		n.builder = n.write()
		n.fullPrice = compileWork + n.price + compileWorkPerByte*n.builder.Size()
	})
	if unpaid(n.fullPrice) {
		return nil
	}
	n.compiled.Do(func() {
		// The interpreter gives the same results, so there is nothing to tell the user.
		n.module, _ = c.runtime.Compile(n.builder)
		n.builder = nil
	})
	return n.module
}

// A lease is an instance's use of a native.
type lease struct {
	native  *native
	credit  int // the work left before the next report
	granted int // what credit was after the last
	module  *wasm.Module

	machine *wasm.Machine
	keeps   bool
	version int // of the instance's parameters in the machine
}

// ready reports whether there is machine code. If not, it counts work as done by the interpreter.
func (l *lease) ready(work int) bool {
	if l.module != nil {
		return !l.native.shape.compiler.closed.Load()
	}
	l.credit -= work
	return l.credit < 0 && l.report()
}

func (l *lease) report() bool {
	if l.native != nil {
		l.module = l.native.spend(l.granted - l.credit)
	}
	l.credit, l.granted = reportWork, reportWork
	return l.module != nil
}

// take sets l.machine, and reports whether it lacks the given version of the parameters.
func (l *lease) take(version int) (stale bool) {
	if l.machine == nil {
		var busy int
		l.machine, busy = l.module.Acquire()
		l.keeps = busy <= maxKeptMachines
	}
	stale = l.machine.Owner != l || l.version != version
	l.machine.Owner, l.version = l, version
	return stale
}

// done ends the use that take began.
func (l *lease) done() {
	if !l.keeps {
		l.giveBack()
	}
}

func (l *lease) giveBack() {
	if l.machine != nil {
		l.module.Release(l.machine)
		l.machine = nil
	}
}

func (l *lease) end() {
	l.giveBack()
	if l.module == nil && l.native != nil {
		l.native.work.Add(int64(l.granted - l.credit))
		l.credit = l.granted
	}
}
