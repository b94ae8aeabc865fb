package compile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.org/simpack/internal/analyze"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
)

// exactNames says what the cells of a program compiled with Options.Exact stand for. There each
// statistic is a cell of its own, since no run computes it.
type exactNames struct {
	quantities    map[*symbol]analyze.Quantity
	quantityCells map[analyze.Quantity]cell
	derived       map[string]*ir.Node // the expressions whose statistics are named
}

// hasExactMembers tells the owners of statistics from a token, whose members are attributes.
func (c *compiler) hasExactMembers(owner *symbol) bool {
	return c.options.Exact && owner != c.globals["token"]
}

// exactMember gives a statistic its cell.
func (c *compiler) exactMember(owner, sym *symbol, name string) *symbol {
	q, derived := analyze.Quantity{Owner: owner.path(), Stat: name}, false
	if of, isStatistic := c.quantities[owner]; isStatistic {
		q = analyze.Quantity{Owner: of.Owner, Stat: of.Stat + "." + name}
	} else {
		derived = owner.thing == nil && owner.value != nil && owner.choices == nil
	}
	if c.quantities == nil {
		c.exactNames = exactNames{map[*symbol]analyze.Quantity{}, map[analyze.Quantity]cell{}, map[string]*ir.Node{}}
	}
	twin := *sym
	if c.quantities[&twin] = q; sym.value == nil {
		return &twin
	}
	twin.value = func(*site) term {
		if c.quantityCells[q] == 0 {
			if c.quantityCells[q] = c.newCell(owner.scope, sym.name); derived {
				c.derived[q.Owner] = owner.value(owner.scope.site(owner.name)).node
			}
		}
		return term{node: c.read(c.quantityCells[q])}
	}
	return &twin
}

// A solver turns a model into a problem with an exact answer, or collects the reasons that it has none.
type solver struct {
	*compiler
	problem  *analyze.Problem
	refusals source.Errors
	starts   map[cell]*ir.Node // the initial values of variables and places
	fixed    map[cell]bool     // the variables, which keep them
	settled  map[*ir.Node]*ir.Node
}

// Problem gives the model in the form in which it can be solved exactly. The program must have been
// compiled with Options.Exact. The error is a *source.Errors that says why the model has no such form.
func (p *Program) Problem() (*analyze.Problem, error) {
	s := p.compiler.newSolver()
	if s.checkSections(s.root); s.refusals.Len() == 0 {
		s.pose()
	}
	if err := s.refusals.Err(); err != nil {
		return nil, err
	}
	problem := s.problem
	problem.Start, problem.Warmup = p.Settings.Start, p.Settings.Warmup
	if s.stop != nil {
		problem.Stop, problem.StopPos = s.settle(s.stop.direct), p.Root.Get("run").Get("stop").Pos
	}
	for _, o := range p.Outputs {
		if o.Kind == "measure" {
			problem.Measures = append(problem.Measures, analyze.Measure{Name: o.Name, Value: s.settlePure(o.Probe.code.node)})
		}
	}
	for name, n := range s.derived {
		problem.Derived[name] = s.settle(n)
	}
	return problem, nil
}

func (c *compiler) newSolver() *solver {
	s := &solver{compiler: c, starts: map[cell]*ir.Node{}, fixed: map[cell]bool{}, settled: map[*ir.Node]*ir.Node{}}
	s.problem = &analyze.Problem{
		Inputs:  map[int]analyze.Quantity{int(timeCell): analyze.Clock},
		Hosts:   map[int]func([]float64) float64{},
		Derived: map[string]*ir.Node{},
	}
	for q, x := range c.quantityCells {
		s.problem.Inputs[int(x)] = q
		if of, name, _ := strings.Cut(q.Stat, "."); percentileOf(name) >= 0 {
			s.problem.Percentiles = append(s.problem.Percentiles, analyze.Percentile{Quantity: q, Of: of, Fraction: percentileOf(name) / 100})
		}
	}
	for _, in := range c.initials {
		s.starts[in.variable.cell], s.fixed[in.variable.cell] = in.value.node, in.variable.symbol.thing == nil
	}
	return s
}

func (s *solver) refuse(pos source.Pos, format string, args ...any) {
	s.refusals.Add(pos, "cannot solve %s", fmt.Sprintf(format, args...))
}

// checkSections refuses all that could act during a run, but for chains, nets and networks.
func (s *solver) checkSections(sc *scope) {
	for _, section := range [][2]string{
		{"events", "events"}, {"fsa", "a state machine"}, {"blocks", "blocks"}, {"pulse", "a pulse process"}, {"resources", "resources"},
	} {
		if n := sc.node.Get(section[0]); n != nil && len(n.Items)+len(n.Entries) > 0 {
			s.refuse(sc.node.KeyPos(section[0]), "a model with %s; only a Markov chain, a Petri net or a queuing network on its own", section[1])
		}
	}
	for _, f := range sc.tables {
		s.problem.Hosts[f.host] = func(args []float64) float64 { return f.table.At(args[0]) }
	}
	for _, name := range slices.Sorted(maps.Keys(sc.symbols)) {
		sym := sc.symbols[name]
		if v := sym.variable; v != nil && len(v.claims) > len(v.drivers) {
			s.refuse(v.claims[0].pos, "a model with a differential or difference equation")
		}
		if _, isState := sym.thing.(*state); isState {
			s.checkState(sym)
		} else if sym.inner != nil {
			s.checkSections(sym.inner)
		}
		for _, one := range sym.copies {
			s.checkSections(one)
		}
	}
}

func (s *solver) checkState(sym *symbol) {
	if sym.scope.node.Get("fsa") != nil {
		return
	}
	for _, entry := range sym.inner.node.Pairs() {
		switch key := entry.Key.Text; key {
		case "to", "dwell", "rates", "params", "name", "description":
		case "enter", "exit":
			s.refuse(entry.Key.Pos, "a chain with actions, such as this %s of %s", key, sym.path())
		default:
			s.refuse(entry.Key.Pos, "a chain whose states hold models, as %s holds %s", sym.path(), key)
		}
	}
}

// pose fills in the one kind of thing that the model has.
func (s *solver) pose() {
	var found []source.Pos
	for _, m := range s.chains {
		found = append(found, m.pos)
	}
	if len(s.nets) > 0 {
		found = append(found, s.nets[0].pos)
	}
	if s.network != nil {
		found = append(found, s.network.symbol.pos)
	}
	switch {
	case len(found) == 0:
		s.refuse(s.root.node.Pos, "a model with no Markov chain, Petri net or queuing network")
	case len(found) > 1:
		s.refuse(found[1], "a model with more than one chain, or with two of a chain, a net and a network")
	case len(s.chains) > 0:
		s.poseChain(s.chains[0])
	case len(s.nets) > 0:
		s.poseNet(false)
	default:
		s.poseNetwork()
	}
}

// settle writes in the values of variables, which nothing changes in a model that can be solved. It gives nil for nil.
func (s *solver) settle(n *ir.Node) *ir.Node {
	if n == nil || s.settled[n] != nil {
		return s.settled[n]
	}
	var made *ir.Node
	args := make([]*ir.Node, len(n.Args))
	for i, arg := range n.Args {
		args[i] = s.settle(arg)
	}
	values, constant := constants(args)
	switch {
	case n.Op == ir.Input && s.fixed[cell(n.Index)]:
		made = cmp.Or(s.startOf(cell(n.Index)), n)
	case n.Op == ir.Call && constant && s.problem.Hosts[n.Index] != nil:
		made = s.graph.Const(s.problem.Hosts[n.Index](values))
	case n.Op == ir.Call && n.Impure:
		made = s.graph.Call(n.Index, true, args...)
	default:
		made = s.withArgs(n, args)
	}
	s.settled[n] = made
	return made
}

func (s *solver) settlePure(n *ir.Node) *ir.Node {
	if n.Impure {
		return nil
	}
	return s.settle(n)
}

// startOf gives the initial value of a variable or place, or nil if it is not a constant.
func (s *solver) startOf(x cell) *ir.Node {
	start := s.starts[x]
	if start == nil || start.Op == ir.Const {
		return start
	}
	if s.starts[x] = nil; start.Impure {
		return nil
	}
	start = s.settle(s.substitute(start, func(n *ir.Node) *ir.Node {
		if n.Op == ir.Input {
			return s.startOf(cell(n.Index))
		}
		return nil
	}))
	if start.Op == ir.Const {
		s.starts[x] = start
	}
	return s.starts[x]
}

// fixedValue gives the value of what must not vary, or refuses it.
func (s *solver) fixedValue(n *ir.Node, pos source.Pos, what string, in domain) float64 {
	if n = s.settle(n); n.Op != ir.Const {
		s.refuse(pos, "a model in which %s is not constant", what)
	} else if !in.holds(n.Value) {
		s.refuse(pos, "a model in which %s is %g; it must be %s", what, n.Value, in.what)
	}
	return n.Value
}
