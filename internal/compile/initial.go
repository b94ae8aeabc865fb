package compile

import (
	"math"
	"slices"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/sim"
)

// An initial is the value that a variable takes when its scope starts afresh.
type initial struct {
	variable *variable
	value    *code
	visiting bool
	placed   bool
}

// initialize gives a variable the initial value in a scalar; nil means 0.
func (c *compiler) initialize(v *variable, text *spec.Node) {
	c.later(func() {
		at := &site{scope: v.symbol.scope, name: v.symbol.name, initial: true}
		value := c.numberOr(at, text, 0)
		c.checkConstant(at, text, value, v.domain)
		c.initializeTo(v, value)
	})
}

func (c *compiler) initializeTo(v *variable, value *ir.Node) {
	c.initials = append(c.initials, &initial{variable: v, value: c.code(value)})
}

// orderInitials puts each initial value after those that it reads. The root sets them all, so that
// the variables of a state can be read before it is entered.
func (c *compiler) orderInitials() {
	byCell := make(map[cell]*initial, len(c.initials))
	for _, in := range c.initials {
		byCell[in.variable.cell] = in
	}
	var path []string
	var place func(*initial)
	place = func(in *initial) {
		sym := in.variable.symbol
		if in.placed {
			return
		}
		if in.visiting {
			start := len(path) - 1
			for path[start] != sym.path() {
				start--
			}
			c.errorf(sym.pos, "these initial values need each other, in a cycle: %s", cycleText(path[start:]))
			return
		}
		if in.value.node.Op != ir.Const {
			in.visiting, path = true, append(path, sym.path())
			c.walkStartingCells(in.value.node, func(x cell) {
				if byCell[x] != nil {
					place(byCell[x])
				}
			})
			in.visiting, path = false, path[:len(path)-1]
		}
		in.placed = true
		c.root.initials = append(c.root.initials, in)
		if host := sym.scope.host; host != c.root {
			host.initials = append(host.initials, in)
		}
	}
	for _, in := range c.initials {
		place(in)
	}
}

// warnOfTinyStates speaks up when the default atol, which is meant for values near 1, would swamp a state.
func (c *compiler) warnOfTinyStates() {
	if c.solver.Method.Fixed() || c.root.node.Get("run").Has("atol") {
		return
	}
	var smallest *initial
	size := func(in *initial) float64 { return math.Abs(in.value.node.Value) }
	states := slices.DeleteFunc(slices.Clone(c.initials), func(in *initial) bool {
		return !c.cells[in.variable.cell].continuous || in.value.node.Op != ir.Const
	})
	largest := 0.0
	for _, in := range states {
		largest = max(largest, size(in))
	}
	for _, in := range states {
		// What is smaller still is a rounded 0, such as sin(pi).
		if size(in) > 1e-15*largest && (smallest == nil || size(in) < size(smallest)) {
			smallest = in
		}
	}
	if smallest != nil && size(smallest) < 1e3*c.solver.ATol {
		sym := smallest.variable.symbol
		c.warnf(sym.pos, "%s starts at %g, but errors of up to atol = %g are let pass; if such small values matter, set atol to about %.0e",
			sym.path(), smallest.value.node.Value, c.solver.ATol, size(smallest)*c.solver.RTol)
	}
}

// walkStartingCells visits the cells on which a value depends at the start, through delays too.
func (c *compiler) walkStartingCells(root *ir.Node, visit func(cell)) {
	seen := map[*delay]bool{}
	for roots := []*ir.Node{root}; len(roots) > 0; {
		next := roots
		roots = nil
		walk(next, func(n *ir.Node) {
			if n.Op == ir.Input {
				visit(cell(n.Index))
			} else if d := c.delayOf(n); d != nil && !seen[d] {
				seen[d], roots = true, append(roots, d.history.node)
			}
		})
	}
}

// An initializer sets the initial values of a host, before anything else in it is reset.
type initializer struct {
	passive
	run   *Run
	host  *scope
	scope *sim.Scope
	steps []initialStep
}

type initialStep struct {
	*initial
	eval func() float64 // nil for a constant
}

func newInitializer(r *Run, host *scope) *initializer {
	z := &initializer{run: r, host: host, steps: make([]initialStep, 0, len(host.initials))}
	for _, in := range host.initials {
		switch node := in.value.node; {
		case node.Op == ir.Const:
			z.steps = append(z.steps, initialStep{in, nil})
		case !node.Impure || in.variable.symbol.scope.host == host: // a draw waits for its own state
			z.steps = append(z.steps, initialStep{in, in.value.in(r)})
		}
	}
	return z
}

func (z *initializer) Init(scope *sim.Scope) { z.scope = scope }

func (z *initializer) Reset() {
	if !z.scope.Active() {
		return
	}
	for _, step := range z.steps {
		v, value := step.variable, step.value.node.Value
		if step.eval != nil {
			value = step.eval()
		}
		if !v.domain.holds(value) {
			if v.symbol.scope.host != z.host {
				continue // it may be sound by the time that its state is entered
			}
			z.run.Sim.Failf("the initial value of %s is %g, and must be %s", v.symbol.path(), value, v.domain.what)
		}
		if island := z.run.islandOf(v.cell); island != nil {
			island.Sync()
		}
		z.run.cells[v.cell].Set(value)
	}
}
