package compile

import (
	"math"

	"example.org/simpack/internal/ir"
)

// bounds enclose every value that an expression can still take in a run. They may enclose others too.
type bounds struct{ low, high float64 }

func anything() bounds { return bounds{math.Inf(-1), math.Inf(1)} }

func (s bounds) with(other bounds) bounds {
	return bounds{min(s.low, other.low), max(s.high, other.high)}
}

// An outlook gives bounds from what a run holds now.
type outlook func(*Run) bounds

// ceiling compiles an upper bound on all the values that a capacity can take from now on, by which a
// circular wait can be told from one that more capacity may end. It gives nil for a constant or nil.
func (c *compiler) ceiling(w *watched) func(*Run) func() float64 {
	if w == nil || w.direct.Op == ir.Const {
		return func(*Run) func() float64 { return nil }
	}
	var bound outlook
	c.finish(func() { bound = (&foresight{compiler: c, budget: 100}).of(w.direct, false) })
	return func(r *Run) func() float64 { return func() float64 { return bound(r).high } }
}

type foresight struct {
	*compiler
	budget int // of nodes, since the bound is worked out in each search for a deadlock
}

func steady(s bounds) outlook { return func(*Run) bounds { return s } }

// of takes an assigned value to be free of the variables, as it may be read from one's own.
func (f *foresight) of(n *ir.Node, assigned bool) outlook {
	switch f.budget--; {
	case n.Op == ir.Const:
		return steady(bounds{n.Value, n.Value})
	case f.budget < 0:
		return steady(anything())
	case n.Op == ir.Input:
		return f.ofCell(cell(n.Index), assigned)
	case n.Op == ir.Call && (n.Index < 0 || f.hosts[n.Index].table == nil):
		return steady(anything())
	}
	var args [3]outlook
	for i := range args {
		if args[i] = steady(bounds{}); i < len(n.Args) {
			args[i] = f.of(n.Args[i], assigned)
		}
	}
	if n.Op == ir.Call {
		points := f.hosts[n.Index].table
		return func(r *Run) bounds {
			low, high := points.RangeFrom(args[0](r).low)
			return bounds{low, high}
		}
	}
	return func(r *Run) bounds {
		if s := applyToBounds(n.Op, args[0](r), args[1](r), args[2](r)); s.low <= s.high {
			return s
		}
		return anything() // for NaN
	}
}

func (f *foresight) ofCell(x cell, assigned bool) outlook {
	info := f.cells[x]
	switch v := info.variable; {
	case x == timeCell:
		return func(r *Run) bounds { return bounds{r.Sim.Now(), math.Inf(1)} }
	case !info.scope.always() && x == info.scope.host.active:
		return steady(bounds{0, 1})
	case assigned || v == nil || !v.declared || len(v.claims) > 0 || v.symbol.thing != nil || !info.scope.always():
		return steady(anything())
	}
	var values []outlook
	for _, value := range info.variable.assigned {
		values = append(values, f.of(value, true))
	}
	return func(r *Run) bounds {
		s := bounds{r.cells[x].Get(), r.cells[x].Get()}
		for _, value := range values {
			s = s.with(value(r))
		}
		return s
	}
}

func applyToBounds(op ir.Op, a, b, otherwise bounds) bounds {
	corner := func(x, y float64) bounds { return bounds{op.Eval(x, y), op.Eval(x, y)} }
	switch {
	case op == ir.If && a == bounds{}:
		return otherwise
	case op == ir.If && a == bounds{1, 1}:
		return b
	case op == ir.If:
		return b.with(otherwise)
	case op == ir.Mod && b.low > 0:
		return bounds{0, b.high}
	case op == ir.Sin || op == ir.Cos:
		return bounds{-1, 1}
	case op == ir.Equal || op == ir.NotEqual:
		return bounds{0, 1}
	case op == ir.And || op == ir.Or || op == ir.Not:
		if min(a.low, b.low) < 0 {
			return bounds{0, 1}
		}
	case op == ir.Div && b.low <= 0:
		return anything()
	}
	switch op {
	case ir.Add, ir.Sub, ir.Mul, ir.Div, ir.Neg, ir.Less, ir.LessEq, ir.And, ir.Or, ir.Not, ir.Min, ir.Max, ir.Floor, ir.Ceil, ir.Round:
		// Each is monotonic in one argument while the other is held, so its extremes are at corners.
		return corner(a.low, b.low).with(corner(a.low, b.high)).with(corner(a.high, b.low)).with(corner(a.high, b.high))
	}
	return anything()
}
