package compile

import (
	"math"
	"strconv"
	"strings"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/sim"
	"example.org/simpack/pkg/stats"
)

// A tally is a collection of observations: one of the section "tallies", or one that a component keeps.
type tally struct {
	of          func(*Run) *stats.Tally
	percentiles bool
	histogram   bool
	// count changes with each observation. It is 0 for a component's tally, which is polled where watched.
	count cell
	reads map[string]*ir.Node
}

// tallySymbol makes a symbol a tally, with its statistics.
func (c *compiler) tallySymbol(sym *symbol, of func(*Run) *stats.Tally) *tally {
	t := &tally{of: of}
	sym.kind, sym.thing = "a tally", t
	sym.members = []string{"mean", "count", "sd", "min", "max", "sum", "p50", "p90", "p95", "p99"}
	sym.member = func(name string) *symbol {
		read, isPercentile := tallyReader(name)
		if read == nil {
			return nil
		}
		return memberOf(sym, name, "a statistic", func(at *site) term {
			if isPercentile && !c.keepPercentiles(t) {
				return c.fault(at.text.PosAt(0), "percentiles of %s are not kept in this run; name one in measures", sym.name)
			}
			return term{node: c.readTally(t, name, read)}
		})
	}
	return t
}

// keepPercentiles has a tally keep its distribution, and reports whether it does.
func (c *compiler) keepPercentiles(t *tally) bool {
	if !t.percentiles && !c.sealed {
		t.percentiles = true
		c.configure(func(r *Run) { t.of(r).TrackPercentiles() })
	}
	return t.percentiles
}

func (c *compiler) readTally(t *tally, name string, read func(*stats.Tally) float64) *ir.Node {
	if t.reads[name] != nil {
		return t.reads[name]
	}
	h := readingHost(func(r *Run) func() float64 {
		observed := t.of(r)
		return func() float64 { return read(observed) }
	})
	h.average = name == "mean" || name == "sd"
	var args []*ir.Node
	if t.count != 0 {
		h.volatile, args = false, []*ir.Node{c.read(t.count)}
	}
	if t.reads == nil {
		t.reads = map[string]*ir.Node{}
	}
	t.reads[name] = c.graph.Call(c.newHost(h), false, args...)
	return t.reads[name]
}

// tallyReader gives nil for what is no statistic. Further digits of a percentile are decimals: p999 is 99.9%.
func tallyReader(name string) (read func(*stats.Tally) float64, isPercentile bool) {
	switch name {
	case "count":
		return func(t *stats.Tally) float64 { return float64(t.Count()) }, false
	case "mean":
		return (*stats.Tally).Mean, false
	case "sd":
		return (*stats.Tally).SD, false
	case "min":
		return (*stats.Tally).Min, false
	case "max":
		return (*stats.Tally).Max, false
	case "sum":
		return (*stats.Tally).Sum, false
	}
	p := percentileOf(name)
	if p < 0 {
		return nil, false
	}
	return func(t *stats.Tally) float64 { return t.Percentile(p) }, true
}

// percentileOf gives the percentage that a name such as p95 stands for, or -1.
func percentileOf(name string) float64 {
	digits, ok := strings.CutPrefix(name, "p")
	if !ok || digits == "" || strings.Trim(digits, "0123456789") != "" {
		return -1
	}
	if len(digits) > 2 && digits != "100" {
		digits = digits[:2] + "." + digits[2:]
	}
	p, _ := strconv.ParseFloat(digits, 64)
	return p
}

func (c *compiler) declareTallies(sc *scope) {
	for _, entry := range sc.node.Get("tallies").Pairs() {
		sym := c.declare(sc, entry.Key, "a tally")
		t := c.tallySymbol(sym, allocate(c, func(*Run) *stats.Tally { return new(stats.Tally) }).in)
		t.count = c.newCell(sc, sym.name+".count")
		for _, name := range []string{"count", "mean", "sd", "min", "max"} {
			c.output("tally", sym, name)
		}
		c.later(func() {
			c.compileHistogram(sc.site(sym.name+".histogram"), t, entry.Value.Get("histogram"))
			sc.add(func(r *Run, in *sim.Scope) { in.Add(&tallyKeeper{tally: t.of(r), count: r.cells[t.count]}) })
		})
	}
}

func (c *compiler) compileHistogram(at *site, t *tally, node *spec.Node) {
	if node == nil {
		return
	}
	const mostCells = 100_000
	low := c.constant(at.key("low"), node.Items[0], finite, 0)
	high := c.constant(at.key("high"), node.Items[1], domain{func(x float64) bool { return x > low && finite.holds(x-low) }, "above low, and finite"}, low+1)
	cells := c.constant(at.key("cells"), node.Items[2], domain{func(x float64) bool { return wholeFrom1.holds(x) && x <= mostCells }, "a whole number from 1 to 100000"}, 1)
	t.histogram = true
	c.configure(func(r *Run) { t.of(r).SetHistogram(low, high, int(cells)) })
}

type tallyKeeper struct {
	passive
	tally *stats.Tally
	count *sim.Var
}

func (k *tallyKeeper) ClearStats() {
	k.tally.Reset()
	k.count.Set(0)
}

func (c *compiler) lowerRecord(at *site, e *expr.Expr) action {
	t, value := argument[tally](c, at, e.Args[0], "a tally"), c.code(c.lower(at, e.Args[1]).node)
	if t == nil {
		return nil
	}
	name, where := e.Args[0].Text, at.path()
	if t.count == 0 {
		c.errorf(at.pos(e.Args[0].Offset), "%s is kept by the run; record takes a name from tallies", name)
	}
	return func(r *Run) func() {
		observed, count, eval := t.of(r), r.cells[t.count], value.in(r)
		return func() {
			x := eval()
			if math.IsNaN(x) {
				r.Sim.Failf("%s: what is recorded in %s is not a number (NaN)", where, name)
			}
			observed.Add(x)
			count.Add(1)
		}
	}
}
