package compile

import (
	"fmt"
	"slices"
	"strings"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
)

// choices holds what a name means in each copy, when the index is known only as the run goes.
type choices struct {
	index *ir.Node // from 1, and checked
	among []*symbol
}

// eachCopy says which copy a name with no index stands for, inside sum and the like.
type eachCopy struct {
	part  *symbol
	index int // from 0
	outer *eachCopy
}

func copySymbol(part *symbol, i int) *symbol {
	sc := part.copies[i]
	return &symbol{name: sc.name, kind: "a part", pos: part.pos, scope: part.scope, inner: sc}
}

func (c *compiler) followCopy(at *site, part *symbol, path []expr.Segment) *symbol {
	pos, count := at.pos(path[0].Offset), len(part.copies)
	if path[0].Index == nil {
		if i, ok := at.each.find(part); ok {
			return c.descend(at, copySymbol(part, i), path[1:])
		}
		c.errorf(pos, "%s has copies; pick one, as in %s[1], or take sum, mean, min or max over them", part.name, part.name)
		return nil
	}
	index := c.lower(at, path[0].Index).node
	switch {
	case at.dead:
		if count > 0 {
			c.descend(at, copySymbol(part, 0), path[1:]) // the rest must still be spelt right
		}
		return nil
	case c.tainted(index):
		return nil
	case index.Op != ir.Const && count > 0:
		return c.followAnyCopy(at, part, index, path[1:])
	case index.Op != ir.Const || !whole(index.Value) || index.Value < 1 || index.Value > float64(count):
		c.errorf(pos, "there is no %s[%g]; the copies go from 1 to %d", part.name, index.Value, count)
		return nil
	}
	return c.descend(at, copySymbol(part, int(index.Value)-1), path[1:])
}

func (c *compiler) followAnyCopy(at *site, part *symbol, index *ir.Node, rest []expr.Segment) *symbol {
	count, where := len(part.copies), at.path()
	check := c.newHost(&host{bind: func(r *Run) func([]float64) float64 {
		return func(args []float64) float64 {
			if i := args[0]; !whole(i) || i < 1 || i > float64(count) {
				r.Sim.Failf("%s: there is no %s[%g]; the copies go from 1 to %d", where, part.name, i, count)
			}
			return args[0]
		}
	}})
	c.spend(4 * count)
	all := &choices{index: c.graph.Call(check, false, index)}
	for i := range count {
		sym := c.descend(at, copySymbol(part, i), rest)
		if sym == nil {
			return nil
		}
		all.among = append(all.among, sym)
	}
	first := all.among[0]
	sym := &symbol{name: first.name, kind: first.kind, pos: first.pos, scope: first.scope, choices: all}
	if first.value != nil {
		sym.value = func(at *site) term { return c.choose(sym, func(one *symbol) term { return one.value(at) }) }
	}
	return sym
}

func (e *eachCopy) find(part *symbol) (int, bool) {
	for ; e != nil; e = e.outer {
		if e.part == part {
			return e.index, true
		}
	}
	return 0, false
}

// aggregateKey names a sum that every copy may ask for.
type aggregateKey struct {
	part *symbol
	text string // with what its names mean
}

// lowerAggregate lowers sum, mean, min or max. An argument that names a part with no index counts once for each copy.
func (c *compiler) lowerAggregate(at *site, e *expr.Expr, name string) term {
	var key aggregateKey
	if len(e.Args) == 1 {
		if at.each != nil && c.unindexedPart(at, e.Args[0]) == nil { // as in mean((cell.u - mean(cell.u))^2)
			afresh := *at
			afresh.each = nil
			at = &afresh
		}
		key = aggregateKey{c.unindexedPart(at, e.Args[0]), e.Text}
		if key.part == nil {
			faults := c.errs.Len()
			if c.lower(at, e.Args[0]); c.errs.Len() > faults || at.dead {
				return c.unknown()
			}
			return c.fault(at.pos(e.Offset), "%s takes two or more values, or one that each copy of a part has, as in %s(cell.u)%s",
				name, name, adviseOverTime(name, e.Args[0]))
		}
	}
	meanings, reusable := meaningsIn(at, e)
	key.text += meanings
	reusable = reusable && key.part != nil && !at.dead && !at.initial && at.each == nil && at.sampled == nil && c.wired
	if reusable && c.aggregates[key] != nil {
		return term{node: c.aggregates[key]}
	}
	if reusable {
		anywhere := *at
		anywhere.during = nil
		at = &anywhere
	}
	var values []*ir.Node
	for _, arg := range e.Args {
		values = c.appendOverCopies(values, at, arg)
	}
	result := c.combine(name, values)
	if result == nil {
		return c.fault(at.pos(e.Offset), "%s has no values to take", source.Excerpt(e.Text))
	}
	if c.aggregates == nil {
		c.aggregates, c.wide = map[aggregateKey]*ir.Node{}, map[*ir.Node]bool{}
	}
	const many = 16
	if len(values) >= many && len(result.Args) > 0 {
		c.wide[result] = true
	}
	if reusable && !result.Impure {
		c.aggregates[key] = result
	}
	return term{node: result}
}

func adviseOverTime(name string, arg *expr.Expr) string {
	if name == "sum" || arg.Kind != expr.Name {
		return ""
	}
	return "; over time, write " + arg.Text + "." + name
}

// meaningsIn spells out what the names in an expression mean at a site, and reports whether those settle its value.
func meaningsIn(at *site, e *expr.Expr) (meanings string, settled bool) {
	inner := slices.Clone(e.Args)
	for i, segment := range e.Path {
		switch {
		case i > 0:
		case segment.Name == "index" || segment.Name == "token" || segment.Name == "delay":
			return "", false
		default:
			meanings += fmt.Sprintf(" %p %p", at.scope.lookup(strings.TrimRight(segment.Name, "'")), at.scope.table(segment.Name))
		}
		if segment.Index != nil {
			inner = append(inner, segment.Index)
		}
	}
	for _, arg := range inner {
		more, settled := meaningsIn(at, arg)
		if !settled {
			return "", false
		}
		meanings += more
	}
	return meanings, true
}

func (c *compiler) combine(name string, values []*ir.Node) *ir.Node {
	switch {
	case len(values) == 0 && name == "sum":
		return c.graph.Const(0)
	case len(values) == 0:
		return nil
	case len(values) == 1:
		return values[0]
	case name == "min":
		return c.graph.Apply(ir.Min, values...)
	case name == "max":
		return c.graph.Apply(ir.Max, values...)
	case name == "sum":
		return c.graph.Apply(ir.Add, values...)
	}
	return c.graph.Apply(ir.Div, c.graph.Apply(ir.Add, values...), c.graph.Const(float64(len(values))))
}

func (c *compiler) appendOverCopies(values []*ir.Node, at *site, e *expr.Expr) []*ir.Node {
	part := c.unindexedPart(at, e)
	if part == nil {
		return append(values, c.lower(at, e).node)
	}
	one := *at
	one.each = &eachCopy{part: part, outer: at.each}
	for one.each.index = range part.copies {
		values = c.appendOverCopies(values, &one, e)
	}
	return values
}

// unindexedPart finds a part with copies that e names with no index, outside any aggregate of its own.
func (c *compiler) unindexedPart(at *site, e *expr.Expr) *symbol {
	if e.Kind == expr.Name {
		return c.unindexedPartInPath(at, e.Path)
	}
	if e.Kind == expr.Call && len(e.Args) == 1 && isAggregate(e.Path[0].Name) {
		return nil
	}
	for _, arg := range e.Args {
		if part := c.unindexedPart(at, arg); part != nil {
			return part
		}
	}
	return nil
}

func (c *compiler) unindexedPartInPath(at *site, path []expr.Segment) *symbol {
	sym := at.scope.lookup(path[0].Name)
	for ; sym != nil && len(path) > 1; path = path[1:] {
		inner := sym.inner
		if sym.copies != nil {
			i, bound := at.each.find(sym)
			if index := path[0].Index; index != nil {
				n := c.lower(at, index).node
				if i = int(n.Value) - 1; n.Op != ir.Const || i < 0 || i >= len(sym.copies) {
					return nil
				}
			} else if !bound {
				return sym
			}
			inner = sym.copies[i]
		}
		if inner == nil {
			return nil
		}
		sym = inner.symbols[path[1].Name]
	}
	return nil
}

func isAggregate(name string) bool {
	return name == "sum" || name == "mean" || name == "min" || name == "max"
}
