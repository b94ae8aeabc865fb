package compile

import (
	"slices"
	"sync"

	"example.org/simpack/internal/hybrid"
	"example.org/simpack/internal/ir"
	"example.org/simpack/pkg/sim"
)

// A code is an expression that is ready to be bound to a run.
type code struct {
	node    *ir.Node
	routine *ir.Routine // nil if closures are quicker than the interpreter
}

// code gives nil for nil.
func (c *compiler) code(n *ir.Node) *code {
	if n == nil {
		return nil
	}
	const mostClosures = 5
	if budget := mostClosures; isSmall(n, &budget) || c.errs.Len() > 0 {
		return &code{node: n}
	}
	routine := c.library.Compile(n)
	c.spend(routine.Code.NumRegisters / 4)
	return &code{n, routine}
}

func isSmall(n *ir.Node, budget *int) bool {
	switch n.Op {
	case ir.Const, ir.Input:
		return true
	case ir.Call:
		*budget--
		return *budget >= 0 && !slices.ContainsFunc(n.Args, func(arg *ir.Node) bool { return arg.Impure || !isSmall(arg, budget) })
	case ir.Add, ir.Sub, ir.Mul, ir.Div, ir.Less, ir.LessEq, ir.Equal, ir.And, ir.Or:
		// Two impure operands may be one draw, or have an order of their own.
		*budget--
		a, b := n.Args[0], n.Args[1]
		return *budget >= 0 && (!a.Impure || !b.Impure) && isSmall(a, budget) && isSmall(b, budget)
	}
	return false
}

// in returns the function that evaluates the code in a run, or nil for nil.
func (k *code) in(r *Run) func() float64 {
	if k == nil {
		return nil
	}
	return binder{run: r}.bind(k)
}

// test is in for a condition.
func (k *code) test(r *Run) func() bool {
	if k == nil {
		return nil
	}
	eval := k.in(r)
	return func() bool { return eval() != 0 }
}

// A binder ties code to the cells and hosts of a run.
type binder struct {
	run   *Run
	cells map[cell]*sim.Var // those that take the place of the run's
	time  *float64          // if set, it takes the place of the clock
	// settled says that the states need no syncing, as when their own island reads them.
	settled bool
	whole   *ir.Node // what is being bound
}

func (b binder) cell(x cell) *sim.Var {
	if v := b.cells[x]; v != nil {
		return v
	}
	return b.run.cells[x]
}

// moved gives the island that must be synced before a cell is read, or nil.
func (b binder) moved(x cell) *hybrid.Island {
	if b.settled || b.cells[x] != nil {
		return nil
	}
	return b.run.islandOf(x)
}

// movedByCall is moved for what a host reads.
func (b binder) movedByCall(index int) *hybrid.Island {
	if d := b.run.compiler.published()[index].delay; d != nil {
		return b.moved(d.cell)
	}
	return nil
}

func (b binder) bind(k *code) func() float64 {
	if b.whole = k.node; k.routine == nil {
		return b.closure(k.node)
	}
	var islands []*hybrid.Island
	note := func(is *hybrid.Island) {
		// Only recent ones are looked for, since a repeat is harmless and a sum may have thousands.
		if is != nil && !slices.Contains(islands[max(len(islands)-8, 0):], is) {
			islands = append(islands, is)
		}
	}
	hosts := make([]func([]float64) float64, len(k.routine.Calls))
	for i, index := range k.routine.Calls {
		hosts[i] = b.run.host(index)
		note(b.movedByCall(index))
	}
	frame, vars, timeAt := k.routine.NewFrame(hosts), make([]*sim.Var, len(k.routine.Inputs)), -1
	var now func() float64
	for i, index := range k.routine.Inputs {
		if vars[i] = b.cell(cell(index)); cell(index) == timeCell {
			timeAt, now = i, b.clock()
		}
		note(b.moved(cell(index)))
	}
	return func() float64 {
		for _, is := range islands {
			is.Sync()
		}
		in := frame.In[:len(vars)]
		for i, v := range vars {
			in[i] = v.Get()
		}
		if timeAt >= 0 {
			in[timeAt] = now()
		}
		frame.Run()
		return frame.Out(0)
	}
}

// bindAt binds code to be evaluated at any time, with the cells as they are.
func (b binder) bindAt(k *code) func(t float64) float64 {
	time := new(float64)
	b.time, b.settled = time, true
	eval := b.bind(k)
	return func(t float64) float64 {
		*time = t
		return eval()
	}
}

func (b binder) clock() func() float64 {
	if time := b.time; time != nil {
		return func() float64 { return *time }
	}
	r, whole := b.run, b.whole
	jumps := sync.OnceValue(func() bool { return whole != nil && jumpsInTime(whole) })
	// Once t > 5 has turned true, at 5, the actions that follow must find it true as well.
	return func() float64 {
		now := r.Sim.Now()
		if ahead := r.space.Ahead(); ahead > now && !r.reading && jumps() {
			return ahead
		}
		return now
	}
}

// jumpsInTime reports whether a node compares or rounds something that reads the time.
func jumpsInTime(root *ir.Node) (jumps bool) {
	timed := map[*ir.Node]bool{}
	walk([]*ir.Node{root}, func(n *ir.Node) {
		timed[n] = n.Op == ir.Input && cell(n.Index) == timeCell || slices.ContainsFunc(n.Args, func(arg *ir.Node) bool { return timed[arg] })
		jumps = jumps || timed[n] && slices.Contains([]ir.Op{ir.Less, ir.LessEq, ir.NotEqual, ir.Sign, ir.Floor, ir.Ceil, ir.Round}, n.Op)
	})
	return jumps
}

func (b binder) closure(n *ir.Node) func() float64 {
	switch n.Op {
	case ir.Const:
		value := n.Value
		return func() float64 { return value }
	case ir.Input:
		return b.input(cell(n.Index))
	case ir.Call:
		return b.call(n)
	}
	if quick := b.withConstant(n); quick != nil {
		return quick
	}
	return operate(n.Op, b.closure(n.Args[0]), b.closure(n.Args[1]))
}

func (b binder) call(n *ir.Node) func() float64 {
	if values, ok := constants(n.Args); ok {
		if fixed := b.run.compiler.published()[n.Index].fixed; fixed != nil {
			return fixed(b.run, values)
		}
	}
	call, island := b.run.host(n.Index), b.movedByCall(n.Index)
	args, values := make([]func() float64, len(n.Args)), make([]float64, len(n.Args))
	for i, arg := range n.Args {
		args[i] = b.closure(arg)
	}
	return func() float64 {
		if island != nil {
			island.Sync()
		}
		for i, arg := range args {
			values[i] = arg()
		}
		return call(values)
	}
}

func (b binder) input(x cell) func() float64 {
	if x == timeCell {
		return b.clock()
	}
	v, island := b.cell(x), b.moved(x)
	if island == nil {
		return func() float64 { return v.Get() }
	}
	return func() float64 {
		island.Sync()
		return v.Get()
	}
}

// withConstant covers the commonest expressions, such as 0.2*rna and n + 1, in one call.
func (b binder) withConstant(n *ir.Node) func() float64 {
	x, k := n.Args[0], n.Args[1]
	if x.Op == ir.Const && n.Op != ir.Sub {
		x, k = k, x
	}
	if k.Op != ir.Const || x.Op != ir.Input || cell(x.Index) == timeCell || b.moved(cell(x.Index)) != nil {
		return nil
	}
	v, constant := b.cell(cell(x.Index)), k.Value
	switch n.Op {
	case ir.Add:
		return func() float64 { return v.Get() + constant }
	case ir.Sub:
		return func() float64 { return v.Get() - constant }
	case ir.Mul:
		return func() float64 { return v.Get() * constant }
	}
	return nil
}

func operate(op ir.Op, a, b func() float64) func() float64 {
	switch op {
	case ir.Add:
		return func() float64 { return a() + b() }
	case ir.Sub:
		return func() float64 { return a() - b() }
	case ir.Mul:
		return func() float64 { return a() * b() }
	case ir.And:
		return func() float64 { return ir.Truth(a() != 0 && b() != 0) }
	case ir.Or:
		return func() float64 { return ir.Truth(a() != 0 || b() != 0) }
	}
	return func() float64 { return op.Eval(a(), b()) }
}
