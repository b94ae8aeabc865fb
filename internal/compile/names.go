package compile

import (
	"maps"
	"slices"
	"strings"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// resolve finds what a dotted name means. It gives nil after a fault, and for a copy that does not
// exist in a dead branch.
func (c *compiler) resolve(at *site, e *expr.Expr) *symbol {
	first := e.Path[0]
	sym := c.lookup(at, first.Name)
	switch {
	case sym == nil:
		c.reportUnknown(at, first)
		return nil
	case first.Name == "token" && !at.token:
		c.errorf(at.pos(first.Offset), "there is no token here; it can be read only in the keys of a node that handle one")
		return nil
	}
	return c.follow(at, sym, e.Path)
}

func (c *compiler) lookup(at *site, name string) *symbol {
	if sym := c.globals[name]; sym != nil {
		return sym
	}
	// x' belongs to the nearest x.
	if base := strings.TrimRight(name, "'"); base != name {
		if sym := at.scope.lookup(base); sym != nil {
			return sym.scope.symbols[name]
		}
	}
	if sym := at.scope.lookup(name); sym != nil || name != "k" {
		return sym
	}
	return at.tick
}

// follow goes down a path whose first segment means sym.
func (c *compiler) follow(at *site, sym *symbol, path []expr.Segment) *symbol {
	if sym.alias != nil {
		if sym = sym.alias(); sym == nil {
			return nil
		}
	}
	switch index := path[0].Index; {
	case sym.copies != nil:
		return c.followCopy(at, sym, path)
	case index != nil && at.sampled != nil:
		if sym = at.sampled(at, sym, index); sym == nil {
			return nil
		}
	case index != nil && (!isTick(index) || sym.variable == nil): // a held x[k] is x anywhere
		c.errorf(at.pos(path[0].Offset), "%s is %s, and takes no index here; [...] is for copies, and for x[k-1] in an equation for y[k] or y[k+1]", sym.name, sym.kind)
		return nil
	}
	return c.descend(at, sym, path[1:])
}

func (c *compiler) descend(at *site, owner *symbol, path []expr.Segment) *symbol {
	if len(path) == 0 {
		return owner
	}
	sym := c.member(owner, path[0].Name)
	if sym == nil && owner.inner != nil && owner.inner.broken {
		return nil
	}
	if sym == nil {
		name, known := path[0].Name, memberNames(owner)
		hint := otherNames().Hint(name, known)
		if name == "median" && !slices.Contains(known, "p50") {
			hint = "" // and not the mean
		}
		if hint == "" && len(known) > 0 && len(known) <= 20 {
			hint = "; it has " + strings.Join(known, ", ")
		}
		if owner == c.globals["token"] {
			c.errorf(at.pos(path[0].Offset), "no action assigns the attribute %q%s", name, strings.Replace(hint, "it has", "tokens have", 1))
			return nil
		}
		c.errorf(at.pos(path[0].Offset), "%s is %s, and has no %q%s", owner.name, owner.kind, name, hint)
		return nil
	}
	return c.follow(at, sym, path)
}

func (c *compiler) member(owner *symbol, name string) *symbol {
	if owner.inner != nil && owner.inner.symbols[name] != nil {
		return owner.inner.symbols[name]
	}
	sym := c.statistic(owner, name)
	if sym != nil && sym.variable == nil && c.hasExactMembers(owner) {
		return c.exactMember(owner, sym, name)
	}
	return sym
}

func (c *compiler) statistic(owner *symbol, name string) *symbol {
	if owner.member != nil {
		if sym := owner.member(name); sym != nil {
			return sym
		}
	}
	if owner.value != nil {
		return c.levelStatistic(owner, name)
	}
	return nil
}

func memberNames(owner *symbol) []string {
	names := slices.Clone(owner.members)
	if owner.inner != nil {
		names = append(names, slices.Sorted(maps.Keys(owner.inner.symbols))...)
	}
	if owner.value != nil {
		names = append(names, "mean", "sd", "min", "max")
	}
	return names
}

func (c *compiler) reportUnknown(at *site, segment expr.Segment) {
	name, pos := segment.Name, at.pos(segment.Offset)
	base := strings.TrimRight(name, "'")
	switch {
	case name == "token" || name == "network":
		c.errorf(pos, "%s has a meaning only in a model with a network", name)
	case base != name && at.scope.lookup(base) != nil:
		c.errorf(pos, "%s has no value, since no equation gives it", name)
	case name == "t" || name == "pi" || name == "inf" || name == "index":
		c.errorf(pos, "%s is a plain number, which cannot be used in this way", name)
	case at.scope.table(name) != nil:
		c.errorf(pos, "%s is a table; call it, as in %s(t)", name, name)
	default:
		c.errorf(pos, "unknown name %q%s", base, c.hintValue(at, base))
	}
}

// named resolves a scalar that holds one dotted name.
func (c *compiler) named(at *site, text *spec.Node, kind string) *symbol {
	e := c.parse(text)
	if e == nil {
		return nil
	}
	if e.Kind != expr.Name {
		c.errorf(text.Pos, "%s is not a name; %s is needed here", source.Excerpt(text.Text), kind)
		return nil
	}
	return c.resolveAs(at.in(text), e, kind)
}

// reference finds the record of what a scalar names, which must be of the given kind: "a node".
// It gives nil for nil, and after a fault.
func reference[T any](c *compiler, at *site, text *spec.Node, kind string) *T {
	if text == nil {
		return nil
	}
	return thingOf[T](c, c.named(at, text, kind), text.Pos, kind)
}

func thingOf[T any](c *compiler, sym *symbol, pos source.Pos, kind string) *T {
	if sym == nil {
		return nil
	}
	thing, ok := sym.thing.(*T)
	switch {
	case sym.choices != nil:
		c.errorf(pos, "the index of %s must be constant here", kind)
	case !ok:
		c.errorf(pos, "%s is %s, but %s is needed here", sym.name, sym.kind, kind)
	}
	return thing
}

// argument is reference for the argument of a call.
func argument[T any](c *compiler, at *site, e *expr.Expr, kind string) *T {
	if e.Kind != expr.Name {
		c.errorf(at.pos(e.Offset), "%s is not a name; %s is needed here", source.Excerpt(e.Text), kind)
		return nil
	}
	return thingOf[T](c, c.resolveAs(at, e, kind), at.pos(e.Offset), kind)
}

func (c *compiler) lowerActive(at *site, e *expr.Expr) term {
	var sym *symbol
	if e.Kind == expr.Name {
		if sym = c.resolve(at, e); sym == nil {
			return c.unknown()
		}
	}
	return c.choose(sym, func(sym *symbol) term {
		if sym != nil {
			if st, ok := sym.thing.(*state); ok {
				return term{node: c.read(st.scope.active), condition: true}
			}
		}
		return c.fault(at.pos(e.Offset), "active takes the name of a state, which %s is not", source.Excerpt(e.Text))
	})
}

// choose reads a symbol that may stand for one of several copies.
func (c *compiler) choose(sym *symbol, read func(*symbol) term) term {
	if sym == nil || sym.choices == nil {
		return read(sym)
	}
	var pick func(low, high int) term
	pick = func(low, high int) term {
		if high-low == 1 {
			return c.choose(sym.choices.among[low], read)
		}
		middle := (low + high) / 2
		a, b := pick(low, middle), pick(middle, high)
		inFirstHalf := c.graph.Apply(ir.LessEq, sym.choices.index, c.graph.Const(float64(middle)))
		return term{node: c.graph.Apply(ir.If, inFirstHalf, a.node, b.node), condition: a.condition && b.condition}
	}
	return pick(0, len(sym.choices.among))
}
