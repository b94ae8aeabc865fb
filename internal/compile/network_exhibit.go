package compile

import (
	"slices"

	"example.org/simpack/pkg/sim"
	"example.org/simpack/pkg/stats"
)

// A figure is one statistic of a T. One of its functions is set.
type figure[T any] struct {
	name         string
	count, level func(*T) *sim.Var
	tally        func(*T) **stats.Tally
	ratio        func(of *T, t float64) float64 // it depends on the levels busy, free and capacity
}

// An exhibit is the statistics of one node, resource or network. Each is made when it is first
// named, so that one which nothing names costs nothing.
type exhibit[T any] struct {
	c       *compiler // not embedded: each instance would get wrappers for all its methods, which triples the build time
	owner   *symbol
	in      func(*Run) *T
	figures []figure[T]
	made    []*symbol
	cellOf  []cell
}

// expose gives a symbol its statistics, and reports the main ones, or all if the run asks for that.
func expose[T any](c *compiler, owner *symbol, kind string, in func(*Run) *T, figures []figure[T], main func() []string) {
	e := &exhibit[T]{c, owner, in, figures, make([]*symbol, len(figures)), make([]cell, len(figures))}
	owner.members = make([]string, len(figures))
	for i, f := range figures {
		owner.members[i] = f.name
	}
	owner.member = e.find
	c.wire(func() {
		names := main()
		if c.root.node.Get("run").Get("statistics").Str() == "all" {
			names = allStatistics(figures)
		}
		for _, name := range names {
			c.output(kind, owner, name)
		}
	})
}

func (e *exhibit[T]) find(name string) *symbol {
	i := slices.Index(e.owner.members, name)
	if i < 0 {
		return nil
	}
	if e.made[i] == nil {
		switch f := &e.figures[i]; {
		case f.tally != nil:
			e.made[i] = e.keep(f)
		case f.ratio != nil:
			e.made[i] = e.ratio(f)
		case f.count != nil:
			e.made[i] = e.variable(i, f.count)
		default:
			e.made[i] = e.variable(i, f.level)
		}
	}
	return e.made[i]
}

func (e *exhibit[T]) variable(i int, of func(*T) *sim.Var) *symbol {
	name := e.figures[i].name
	if e.c.sealed { // too late for a cell
		value := term{node: e.c.reading(func(r *Run) func() float64 { return of(e.in(r)).Get })}
		return memberOf(e.owner, name, "a statistic", func(*site) term { return value })
	}
	x := e.c.newCell(e.owner.scope, e.owner.name+"."+name)
	e.cellOf[i], e.c.allocators = x, append(e.c.allocators, func(r *Run) { r.cells[x] = of(e.in(r)) })
	return e.c.cellSymbol(e.owner, name, x)
}

func (e *exhibit[T]) ratio(f *figure[T]) *symbol {
	var load []cell
	for i, name := range e.owner.members {
		if !e.c.sealed && (name == "busy" || name == "free" || name == "capacity") {
			e.find(name)
			load = append(load, e.cellOf[i])
		}
	}
	return e.c.timeStatistic(e.owner, f.name, &host{average: true}, func(r *Run) func(float64) float64 {
		of := e.in(r)
		return func(t float64) float64 { return f.ratio(of, t) }
	}, load...)
}

func (e *exhibit[T]) keep(f *figure[T]) *symbol {
	c, owner, in := e.c, e.owner, e.in
	sym := memberOf(owner, f.name, "a tally", nil)
	if c.sealed {
		sym.member = func(name string) *symbol {
			return memberOf(sym, name, "a statistic", func(at *site) term {
				return c.fault(at.text.PosAt(0), "%s is not kept in this run; name it in measures, or give --statistics all", sym.name)
			})
		}
		return sym
	}
	c.configure(func(r *Run) { *f.tally(in(r)) = new(stats.Tally) })
	c.tallySymbol(sym, func(r *Run) *stats.Tally { return *f.tally(in(r)) })
	return sym
}

func allStatistics[T any](figures []figure[T]) (names []string) {
	for _, f := range figures {
		if f.tally == nil {
			names = append(names, f.name)
		} else {
			names = append(names, f.name+".count")
		}
		if f.tally != nil || f.level != nil {
			names = append(names, f.name+".mean", f.name+".sd", f.name+".min", f.name+".max")
		}
	}
	return names
}

func only(names ...string) func() []string { return func() []string { return names } }
