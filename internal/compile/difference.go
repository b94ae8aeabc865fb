package compile

import (
	"fmt"
	"slices"
	"strings"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
)

const (
	// farthestTick bounds n in x[k-n] and x[k+n].
	farthestTick = 10_000_000
	// mostKept bounds the values in all the rings of a run.
	mostKept = 10 * farthestTick
)

// A sampler is the difference equations of one scope.
type sampler struct {
	scope       *scope
	count       cell // k
	samples     []*sample
	recurrences []*recurrence
	pasts       []*past
}

// A sample is an equation for y[k].
type sample struct {
	variable *variable
	*calculation
}

// A recurrence is an equation for x[k+ahead]. The values between that and x[k] wait in a ring.
type recurrence struct {
	sample
	ahead  int
	taps   []tap
	starts map[int]*code // x[1] and so on, where given
}

// A past is the ring of an expression's values at earlier ticks.
type past struct {
	value, history *code
	timed          bool
	depth          int // of its farthest tap
	taps           []tap
}

// A tap is a cell that holds the value some ticks away.
type tap struct {
	ticks int
	cell  cell
}

// An indexed is an equation with an index on its left.
type indexed struct {
	line
	at       *site
	name     *expr.Expr // the left side, bare
	index    *expr.Expr
	variable *variable
}

func (c *compiler) declareDifferences(sc *scope, lines []line) {
	if len(lines) == 0 {
		return
	}
	s := &sampler{scope: sc, count: c.newCell(sc, "k")}
	tick := &symbol{name: "k", kind: "the number of the tick", scope: sc, value: func(*site) term {
		c.readsClock = true
		return term{node: c.read(s.count)}
	}}
	c.cells[s.count].counts = true
	all := make([]*indexed, len(lines))
	for i, l := range lines {
		name := *l.Left
		last := len(name.Path) - 1
		name.Path, name.Text = slices.Clone(name.Path), strings.TrimSpace(name.Text[:max(strings.LastIndex(name.Text, "["), 0)])
		name.Path[last].Index = nil
		at := &site{scope: sc, name: name.Text, during: sc, text: l.text, tick: tick}
		at.sampled = func(at *site, sym *symbol, index *expr.Expr) *symbol { return c.atTick(s, at, sym, index) }
		all[i] = &indexed{line: l, at: at, name: &name, index: l.Left.Path[last].Index}
		c.declareSample(all[i])
	}
	c.wire(func() { c.wireDifferences(s, all) })
	c.later(func() { c.addSampler(s, lines[0].pos()) })
}

func isTick(e *expr.Expr) bool {
	return e.Kind == expr.Name && len(e.Path) == 1 && e.Path[0].Name == "k" && e.Path[0].Index == nil
}

// declareSample declares the y of y[k] = ..., unless it is a var.
func (c *compiler) declareSample(eq *indexed) {
	sc := eq.at.scope
	if !isTick(eq.index) || len(eq.name.Path) > 1 || sc.declaredVariable(eq.name.Text) != nil {
		return
	}
	sym := c.declareName(sc, eq.name.Path[0].Name, eq.pos(), "a sampled value")
	eq.variable = c.newVariable(sym)
	eq.variable.condition = readsAsCondition(eq.Right)
	c.initialize(eq.variable, nil)
	c.outputValue("variable", sym)
}

func (c *compiler) wireDifferences(s *sampler, all []*indexed) {
	for _, eq := range all {
		if eq.variable == nil {
			eq.variable = c.governed(eq.at, eq.name)
		}
		ticks, offset, ok := c.splitIndex(eq.at, eq.index)
		switch {
		case eq.variable == nil || !ok:
			c.later(func() { c.lower(eq.at, eq.Right) })
		case ticks == 0:
			c.later(func() { c.giveStart(s, eq, offset) })
		case offset < 0:
			c.errorf(eq.pos(), "%s is past, and cannot be set; put the latest value on the left, as %s[k] or %s[k+1]", eq.Left.Text, eq.name.Text, eq.name.Text)
		default:
			c.wireDifference(s, eq, offset)
		}
	}
}

func (c *compiler) wireDifference(s *sampler, eq *indexed, ahead int) {
	v := eq.variable
	v.claim(&equation{scope: s.scope, pos: eq.pos()})
	k := &calculation{name: s.scope.qualify(eq.Left.Text), scope: s.scope, pos: eq.pos(), cell: v.cell}
	if ahead == 0 {
		s.samples = append(s.samples, &sample{v, k})
	} else {
		k.cell = c.newCell(s.scope, eq.Left.Text)
		s.recurrences = append(s.recurrences, &recurrence{sample: sample{v, k}, ahead: ahead})
		c.keep(ahead, eq.pos())
	}
	c.later(func() {
		k.value = c.code(c.lower(eq.at, eq.Right).node)
		c.calculate(k)
	})
}

// keep counts values that rings must hold.
func (c *compiler) keep(values int, pos source.Pos) {
	if c.kept <= mostKept && c.kept+values > mostKept {
		c.errorf(pos, "this takes the model past the limit of %d values kept for other ticks", mostKept)
	}
	c.kept = min(c.kept+values, mostKept+1)
}

func (s *sampler) recurrenceOf(v *variable) *recurrence {
	if i := slices.IndexFunc(s.recurrences, func(rec *recurrence) bool { return rec.variable == v }); i >= 0 {
		return s.recurrences[i]
	}
	return nil
}

// giveStart takes x[1] = ... for a starting value of x[k+2] = ...
func (c *compiler) giveStart(s *sampler, eq *indexed, number int) {
	name, rec := eq.name.Text, s.recurrenceOf(eq.variable)
	switch {
	case number == 0:
		c.errorf(eq.pos(), "%s is the initial value of %s, and belongs in vars", eq.Left.Text, name)
	case number < 0:
		c.errorf(eq.pos(), "%s is before the start, and belongs under history", eq.Left.Text)
	case rec == nil || number >= rec.ahead:
		c.errorf(eq.pos(), "%s can be given only beside an equation for %s[k+%d] or later", eq.Left.Text, name, number+1)
	case rec.starts[number] != nil:
		c.errorf(eq.pos(), "%s is given twice", eq.Left.Text)
	default:
		if rec.starts == nil {
			rec.starts = map[int]*code{}
		}
		rec.starts[number] = c.code(c.lower(s.scope.site(eq.Left.Text).in(eq.text), eq.Right).node)
	}
}

// splitIndex reads an index as ticks*k + offset, where ticks is 0 or 1.
func (c *compiler) splitIndex(at *site, index *expr.Expr) (ticks, offset int, ok bool) {
	plain := &site{scope: at.scope, name: at.name, text: at.text, drawless: "an index"}
	var count int
	var split func(e *expr.Expr, sign int) *ir.Node
	split = func(e *expr.Expr, sign int) *ir.Node {
		switch {
		case isTick(e):
			count += sign
			return c.graph.Const(0)
		case e.Kind == expr.Binary && e.Op == "+":
			return c.graph.Apply(ir.Add, split(e.Args[0], sign), split(e.Args[1], sign))
		case e.Kind == expr.Binary && e.Op == "-":
			return c.graph.Apply(ir.Sub, split(e.Args[0], sign), split(e.Args[1], -sign))
		case mentionsTick(e):
			return c.time()
		}
		return c.lower(plain, e).node
	}
	switch n, pos := split(index, 1), at.pos(index.Offset); {
	case c.tainted(n):
	case n.Op != ir.Const || count < 0 || count > 1:
		c.errorf(pos, "the index %s must be k plus or minus a constant, as in k-1", source.Excerpt(index.Text))
	case !whole(n.Value):
		c.errorf(pos, "the index %s is %g ticks from k, which is not a whole number", source.Excerpt(index.Text), n.Value)
	case max(n.Value, -n.Value) > farthestTick:
		c.errorf(pos, "the index %s is past the limit of %d ticks", source.Excerpt(index.Text), farthestTick)
	default:
		return count, int(n.Value), true
	}
	return 0, 0, false
}

func mentionsTick(e *expr.Expr) bool { return isTick(e) || slices.ContainsFunc(e.Args, mentionsTick) }

// atTick gives the symbol for sym[index] on the right of a difference equation.
func (c *compiler) atTick(s *sampler, at *site, sym *symbol, index *expr.Expr) *symbol {
	ticks, offset, ok := c.splitIndex(at, index)
	pos := at.pos(index.Offset)
	switch {
	case !ok:
		return nil
	case ticks == 0:
		c.errorf(pos, "the index of %s must count from k, as in %s[k] or %s[k-1]", sym.name, sym.name, sym.name)
		return nil
	case offset == 0 || sym.value == nil:
		return sym
	}
	return &symbol{name: fmt.Sprintf("%s[k%+d]", sym.name, offset), kind: sym.kind, pos: sym.pos, scope: sym.scope, value: func(at *site) term {
		if offset > 0 {
			return c.readAhead(s, sym, offset, pos)
		}
		value := sym.value(at)
		value.node = c.readBack(s, value.node, -offset, pos)
		return value
	}}
}

func (c *compiler) readAhead(s *sampler, sym *symbol, ticks int, pos source.Pos) term {
	rec := s.recurrenceOf(sym.variable)
	if rec == nil || rec.ahead < ticks {
		return c.fault(pos, "%s[k+%d] is in the future, and no equation here gives it", sym.name, ticks)
	}
	x := rec.cell
	if ticks < rec.ahead {
		x = c.tap(s, &rec.taps, ticks)
	}
	return term{node: c.read(x), condition: sym.variable.condition}
}

func (c *compiler) readBack(s *sampler, value *ir.Node, ticks int, pos source.Pos) *ir.Node {
	i := slices.IndexFunc(s.pasts, func(p *past) bool { return p.value.node == value })
	if i < 0 {
		p := &past{value: c.code(value)}
		i, s.pasts = len(s.pasts), append(s.pasts, p)
		c.later(func() {
			history, timed := c.historyOf(value, s.scope)
			p.history, p.timed = c.code(history), timed
		})
	}
	p := s.pasts[i]
	c.keep(max(ticks-p.depth, 0), pos)
	p.depth = max(p.depth, ticks)
	return c.read(c.tap(s, &p.taps, ticks))
}

func (c *compiler) tap(s *sampler, taps *[]tap, ticks int) cell {
	for _, t := range *taps {
		if t.ticks == ticks {
			return t.cell
		}
	}
	x := c.newCell(s.scope, "a value at another tick")
	*taps = append(*taps, tap{ticks, x})
	return x
}
