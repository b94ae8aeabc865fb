package wasm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync"
	"unsafe"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"golang.org/x/sys/cpu"

	"example.org/simpack/internal/ir"
)

const (
	hostModule = "go"
	entryName  = "run"
)

// Available reports whether wazero has a compiler for this platform. Its interpreter is no use,
// being far slower than that of package ir.
func Available() bool {
	switch runtime.GOOS {
	case "linux", "darwin", "freebsd", "netbsd", "windows":
		return runtime.GOARCH == "arm64" || runtime.GOARCH == "amd64" && cpu.X86.HasSSE41
	}
	return false
}

// Runtime compiles modules. The zero value is ready, and costs nothing until it is used.
type Runtime struct {
	mutex  sync.Mutex
	engine wazero.Runtime
}

// Compile turns a module into machine code.
func (r *Runtime) Compile(b *Builder) (module *Module, err error) {
	if !Available() || b.unsupported {
		return nil, errors.ErrUnsupported
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	defer func() {
		if refusal := recover(); refusal != nil { // wazero panics where memory cannot be made executable
			err = fmt.Errorf("compiling WebAssembly: %v", refusal)
		}
	}()
	if r.engine == nil {
		if r.engine, err = newEngine(); err != nil {
			return nil, err
		}
	}
	compiled, err := r.engine.CompileModule(context.Background(), b.encode())
	if err != nil {
		return nil, err
	}
	return &Module{engine: r.engine, compiled: compiled}, nil
}

// Close frees all modules, which must not be used again.
func (r *Runtime) Close() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.engine != nil {
		_ = r.engine.Close(context.Background()) // only open files could fail, and there are none
		r.engine = nil
	}
}

func newEngine() (wazero.Runtime, error) {
	ctx := context.Background()
	engine := wazero.NewRuntimeWithConfig(ctx, wazero.NewRuntimeConfigCompiler().WithDebugInfoEnabled(false))
	apply := api.GoFunc(func(ctx context.Context, stack []uint64) { ctx.(*caller).machine.apply(ir.Op(stack[0])) })
	call := api.GoFunc(func(ctx context.Context, stack []uint64) {
		arg := func(i int) int { return int(api.DecodeU32(stack[i])) }
		ctx.(*caller).machine.call(arg(0), arg(1), arg(2), arg(3))
	})
	_, err := engine.NewHostModuleBuilder(hostModule).
		NewFunctionBuilder().WithGoFunction(apply, []api.ValueType{i32}, nil).Export("apply").
		NewFunctionBuilder().WithGoFunction(call, []api.ValueType{i32, i32, i32, i32}, nil).Export("call").
		Instantiate(ctx)
	if err != nil {
		return nil, err
	}
	return engine, nil
}

// Module is compiled code, and a pool of machines that run it. It is safe for concurrent use.
type Module struct {
	engine   wazero.Runtime
	compiled wazero.CompiledModule

	mutex sync.Mutex
	idle  []*Machine
	busy  int
}

// Acquire returns a machine, and the number that are now in use.
func (m *Module) Acquire() (machine *Machine, busy int) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.busy++
	if last := len(m.idle) - 1; last >= 0 {
		machine, m.idle = m.idle[last], m.idle[:last]
		return machine, m.busy
	}
	instance, err := m.engine.InstantiateModule(context.Background(), m.compiled, wazero.NewModuleConfig().WithName(""))
	if err != nil {
		panic(fmt.Errorf("wasm: %w", err)) // only after Close
	}
	bytes, _ := instance.Memory().Read(0, instance.Memory().Size())
	words := unsafe.Slice((*float64)(unsafe.Pointer(&bytes[0])), len(bytes)/8) // the memory never grows
	machine = &Machine{Memory: words[ScratchBytes/8:], scratch: words, entry: instance.ExportedFunction(entryName)}
	machine.caller = caller{context.Background(), machine}
	return machine, m.busy
}

// Release returns a machine to the pool, with its memory as it is.
func (m *Module) Release(machine *Machine) {
	machine.Host = nil
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.busy--
	m.idle = append(m.idle, machine)
}

// A Host serves the ir.Calls of a machine.
type Host interface {
	// Call runs a host function for one lane of the slots that start at Memory[base].
	Call(index, base, lane int, args []float64) float64
}

// Machine is an instance of a module. It serves one goroutine at a time.
type Machine struct {
	Memory []float64 // after the scratch area
	Host   Host
	Twins  bool // both lanes have the same hosts, so one call serves both if their arguments agree
	Owner  any  // for the user to note whose data are in Memory

	scratch  []float64
	entry    api.Function
	stack    [2]uint64
	args     [MaxCallArgs]float64
	caller   caller
	panicked any
}

// caller is the context through which an imported function finds its machine.
type caller struct {
	context.Context
	machine *Machine
}

func (m *Machine) run(base, count int) int {
	m.stack = [2]uint64{uint64(base), uint64(count)}
	if err := m.entry.CallWithStack(&m.caller, m.stack[:]); err != nil {
		if cause := m.panicked; cause != nil {
			m.panicked = nil
			panic(cause)
		}
		panic(fmt.Errorf("wasm: %w", err))
	}
	return int(api.DecodeU32(m.stack[0]))
}

func (m *Machine) apply(op ir.Op) {
	s := m.scratch
	first := op.Eval(s[0], s[2])
	if m.lanesAgree(op.Arity()) {
		s[0], s[1] = first, first
	} else {
		s[0], s[1] = first, op.Eval(s[1], s[3])
	}
}

func (m *Machine) lanesAgree(count int) bool {
	for i := range count {
		if math.Float64bits(m.scratch[2*i]) != math.Float64bits(m.scratch[2*i+1]) {
			return false
		}
	}
	return true
}

func (m *Machine) call(index, count, lanes, base int) {
	defer m.notePanic()
	var results [2]float64
	for lane := range results {
		switch {
		case lanes>>lane&1 == 0:
		case lane == 1 && lanes == bothLanes && m.Twins && m.lanesAgree(count):
			results[1] = results[0]
		default:
			for i := range count {
				m.args[i] = m.scratch[2*i+lane]
			}
			results[lane] = m.Host.Call(index, (base-ScratchBytes)/8, lane, m.args[:count])
		}
	}
	m.scratch[0], m.scratch[1] = results[0], results[1]
}

// notePanic keeps the value of a host's panic, which wazero would turn into text.
func (m *Machine) notePanic() {
	if m.panicked = recover(); m.panicked != nil {
		panic(m.panicked)
	}
}
