package kernel

import (
	"encoding/binary"
	"slices"
	"sync"

	"example.org/simpack/internal/ir"
)

type shapeKey struct {
	code                           *ir.Code
	states, guards, gauges, delays int
	zeroAt, oneAt                  int    // among the constants, or -1; these two are worth folding
	readers                        string // see encodeReaders
}

// encodeReaders returns, for each host, four bytes with the delay that it reads, counted from 1.
func encodeReaders(delayCalls, calls []int) string {
	delayOf := make(map[int]uint32, len(delayCalls))
	for i, call := range delayCalls {
		delayOf[call] = uint32(i + 1)
	}
	readers := []byte{0, 0, 0, 0} // so that it is not empty
	for _, call := range calls {
		readers = binary.LittleEndian.AppendUint32(readers, delayOf[call])
	}
	return string(readers)
}

// delayReadBy returns the delay that a host reads, or -1.
func (k *shapeKey) delayReadBy(host int) int {
	if k.readers == "" {
		return -1
	}
	return int(binary.LittleEndian.Uint32([]byte(k.readers[4*host+4:][:4]))) - 1
}

// A shape is the code of like kernels. Its graph reads slots: the states, the time, the kernel's
// inputs and its constants, and then the invariants, terms that stay the same until the next Load.
type shape struct {
	shapeKey
	compiler *Compiler

	mutex sync.Mutex // for graph, which grows when more code is wanted
	graph *ir.Graph

	slots, firstInvariant int
	registers             []float64 // what an instance starts with: the slots, then each function's own
	invariants            *ir.Code

	derive, guard, gauge, delayed           *function
	guardStates, gaugeStates, delayedStates []int // as in ode.System

	jacobianOnce sync.Once
	jacobian     *jacobian

	steppersMutex sync.Mutex
	steppers      map[stepperKey]*stepper
}

func newShape(c *Compiler, key shapeKey) *shape {
	s := &shape{shapeKey: key, compiler: c, graph: ir.NewGraph(), firstInvariant: key.code.NumInputs + key.code.NumConstants}
	s.steppers = map[stepperKey]*stepper{}
	leaves := make([]*ir.Node, s.firstInvariant)
	for i := range leaves {
		leaves[i] = s.graph.Input(i)
	}
	for value, at := range []int{key.zeroAt, key.oneAt} {
		if at >= 0 {
			leaves[key.code.NumInputs+at] = s.graph.Const(float64(value))
		}
	}
	h := hoister{shape: s, slotOf: map[*ir.Node]*ir.Node{}}
	roots := key.code.Expand(leaves, h.build)[key.states+1:]
	s.slots = s.firstInvariant + len(h.hoisted)
	s.invariants, s.registers = c.library.Compile(h.hoisted...).Place(make([]float64, s.slots))
	next := func(count int) (f *function) {
		f, s.registers = s.newFunction(roots[:count], s.registers)
		roots = roots[count:]
		return f
	}
	s.derive, s.guard, s.gauge, s.delayed = next(key.states), next(key.guards), next(key.gauges), next(2*key.delays)
	s.guardStates = s.thresholdStates(s.guard.roots)
	s.gaugeStates = s.plainStates(s.gauge.roots)
	if !slices.ContainsFunc(s.delayed.roots[key.delays:], func(lag *ir.Node) bool { return !h.isFixed(lag) }) {
		s.delayedStates = s.plainStates(s.delayed.roots[:key.delays])
	}
	return s
}

// plainStates returns the state that each node is, or nil if one is anything else.
func (s *shape) plainStates(nodes []*ir.Node) (states []int) {
	for _, n := range nodes {
		if n.Op != ir.Input || n.Index >= s.states {
			return nil
		}
		states = append(states, n.Index)
	}
	return states
}

func (s *shape) timeSlot() int       { return s.states }
func (s *shape) firstParameter() int { return s.states + 1 }

// A hoister builds the graph of a shape, with a slot in place of each invariant term.
type hoister struct {
	shape   *shape
	fixed   []bool // by node ID: whether an operation is invariant
	hoisted []*ir.Node
	slotOf  map[*ir.Node]*ir.Node
}

func (h *hoister) build(op ir.Op, host int, args []*ir.Node) *ir.Node {
	g := h.shape.graph
	fixed := op != ir.Call // a delay's value changes although its arguments do not
	for _, arg := range args {
		fixed = fixed && h.isFixed(arg)
	}
	if fixed {
		n := g.Apply(op, args...)
		h.fixed = append(h.fixed, make([]bool, g.Len()-len(h.fixed))...)
		h.fixed[n.ID] = true
		return n
	}
	for i, arg := range args {
		if len(arg.Args) > 0 && h.isFixed(arg) {
			args[i] = h.slot(arg)
		}
	}
	if op == ir.Call {
		return g.Call(host, false, args...)
	}
	return g.Apply(op, args...)
}

func (h *hoister) isFixed(n *ir.Node) bool {
	if n.Op == ir.Input {
		return n.Index >= h.shape.firstParameter() && n.Index < h.shape.firstInvariant
	}
	return n.Op == ir.Const || n.ID < len(h.fixed) && h.fixed[n.ID]
}

func (h *hoister) slot(n *ir.Node) *ir.Node {
	if h.slotOf[n] == nil {
		h.slotOf[n] = h.shape.graph.Input(h.shape.firstInvariant + len(h.hoisted))
		h.hoisted = append(h.hoisted, n)
	}
	return h.slotOf[n]
}
