package kernel

import (
	"sync"
	"sync/atomic"

	"example.org/simpack/internal/wasm"
)

// Work is counted in interpreted instructions, of about a nanosecond each.
const (
	// compileWork is the fixed cost of compiling a module.
	compileWork = 2_000_000
	// reportWork is how much an instance does before it adds to the count that threads share.
	reportWork = 20_000
)

// maxKeptMachines bounds the machines of one module that instances keep between calls. Further
// instances borrow one for each call.
const maxKeptMachines = 32

// A native is machine code that is compiled when it has been missed enough.
type native struct {
	shape *shape
	price int // in work
	build func() *wasm.Builder

	work   atomic.Int64
	once   sync.Once
	module *wasm.Module // nil if compiling failed
}

// spend counts work done without the code. It returns the code if that is now worth having.
func (n *native) spend(work int) *wasm.Module {
	switch backend := n.shape.compiler.Backend; {
	case backend == Interp, backend == Auto && n.work.Add(int64(work)) < int64(n.price):
		return nil
	}
	n.once.Do(func() {
		n.shape.mutex.Lock()
		builder := n.build()
		n.shape.mutex.Unlock()
		// The interpreter gives the same results, so there is nothing to tell the user.
		n.module, _ = n.shape.compiler.runtime.Compile(builder)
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
		return true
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
