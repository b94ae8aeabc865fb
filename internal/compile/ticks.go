package compile

import (
	"slices"

	"example.org/simpack/internal/hybrid"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/sim"
)

// ticks holds what all the sampled parts of a model share.
type ticks struct {
	metronomes   []object[hybrid.Metronome] // one, once it is needed
	calculations []*calculation
	kept         int // values in rings
}

// A calculation is what a tick works out for one cell.
type calculation struct {
	name  string
	scope *scope
	pos   source.Pos
	value *code
	cell  cell
	// holds says that in a loop it reads the values from before the tick, and so breaks the loop.
	holds bool
	// It is worked out at the first of these turns, and published at the second.
	turn, publishTurn int

	needs      []*calculation
	entry, low int // for finding loops
	stacked    bool
}

func (c *compiler) metronome() object[hybrid.Metronome] {
	if len(c.metronomes) == 0 {
		c.metronomes = append(c.metronomes, allocate(c, func(*Run) *hybrid.Metronome { return new(hybrid.Metronome) }))
	}
	return c.metronomes[0]
}

// rhythm compiles a period; nil means that of the scope. The name is for messages.
func (c *compiler) rhythm(at *site, text *spec.Node, name string, pos source.Pos) func(*Run) hybrid.Rhythm {
	if text == nil {
		at, text = at.scope.site("period"), at.scope.node.Get("period")
	}
	if text == nil {
		c.warnOfOuterPeriod(at.scope, pos)
	}
	period := c.numberOr(at, text, 1)
	c.checkConstant(at, text, period, positive)
	c.endless(at.scope, pos, "the "+name)
	compiled, metronome := c.code(period), c.metronome()
	return func(r *Run) hybrid.Rhythm {
		return hybrid.Rhythm{Name: name, Metronome: metronome.in(r), Period: compiled.in(r)}
	}
}

func (c *compiler) warnOfOuterPeriod(sc *scope, pos source.Pos) {
	for outer := sc.outward(); outer != nil && sc.index <= 1; outer = outer.outward() {
		if text := outer.node.Get("period"); text != nil && text.Text != "1" {
			c.warnf(pos, "%s has no period of its own, so it ticks every 1; the period at line %d does not reach into it", sc.path, text.Pos.Line)
			return
		}
	}
}

// calculate has a value put in a cell at each tick. The caller gives its steps to a ticker.
func (c *compiler) calculate(k *calculation) *calculation {
	if c.calculations = append(c.calculations, k); len(c.calculations) == 1 {
		c.finish(c.orderCalculations)
	}
	return k
}

// steps binds a calculation; publish takes its value.
func (k *calculation) steps(r *Run, publish func(float64)) []hybrid.Step {
	eval := k.value.in(r)
	if k.turn == k.publishTurn {
		return []hybrid.Step{{Order: k.turn, Do: func() { publish(eval()) }, Once: k.value.node.Impure || slices.Contains(k.needs, k)}}
	}
	var value float64
	return []hybrid.Step{
		{Order: k.turn, Do: func() { value = eval() }, Once: true},
		{Order: k.publishTurn, Do: func() { publish(value) }, Once: true},
	}
}

// tickSetter returns the function that gives a variable its value at a tick.
func (r *Run) tickSetter(v *variable, in domain) func(float64) {
	set := r.setter(v.cell)
	return func(x float64) {
		if !in.holds(x) {
			r.Sim.Failf("%s becomes non-finite (%g) at this tick", v.symbol.path(), x)
		}
		set(x)
	}
}

// orderCalculations puts each after those that it reads, in any scope, since their ticks may coincide.
func (c *compiler) orderCalculations() {
	writers := map[cell][]*calculation{}
	for _, k := range c.calculations {
		writers[k.cell] = append(writers[k.cell], k)
	}
	for _, k := range c.calculations {
		for _, x := range cellsOf(k.value.node) {
			for _, writer := range writers[x] {
				if !writer.scope.excludes(k.scope) {
					k.needs = append(k.needs, writer)
				}
			}
		}
	}
	turn := 0
	next := func() int { turn++; return turn }
	var place func(group []*calculation)
	place = func(group []*calculation) {
		holds := slices.DeleteFunc(slices.Clone(group), func(k *calculation) bool { return !k.holds })
		switch k := group[0]; {
		case len(group) == 1 && (k.holds || !slices.Contains(k.needs, k)):
			k.turn = next()
			k.publishTurn = k.turn
		case len(holds) == 0:
			c.reportLoop(group)
		default:
			for _, k := range holds {
				k.turn = next()
			}
			for _, k := range holds {
				k.publishTurn = next()
			}
			eachLoop(slices.DeleteFunc(group, func(k *calculation) bool { return k.holds }), place)
		}
	}
	eachLoop(c.calculations, place)
}

// eachLoop visits the strongly connected groups among some calculations, each after those that it
// needs, by Tarjan's method. All else that they need must have been visited before.
func eachLoop(all []*calculation, visit func(group []*calculation)) {
	for _, k := range all {
		k.entry = 0
	}
	var stack []*calculation
	var groups [][]*calculation
	count := 0
	var descend func(*calculation)
	descend = func(k *calculation) {
		count++
		depth := len(stack)
		k.entry, k.low, k.stacked, stack = count, count, true, append(stack, k)
		for _, needed := range k.needs {
			if needed.entry == 0 {
				descend(needed)
			}
			if needed.stacked {
				k.low = min(k.low, needed.low)
			}
		}
		if k.low == k.entry {
			groups, stack = append(groups, slices.Clone(stack[depth:])), stack[:depth]
			for _, member := range groups[len(groups)-1] {
				member.stacked = false
			}
		}
	}
	for _, k := range all {
		if k.entry == 0 {
			descend(k)
		}
	}
	for _, group := range groups {
		visit(group)
	}
}

func (c *compiler) reportLoop(group []*calculation) {
	inGroup, places := map[*calculation]bool{}, map[*calculation]int{}
	for _, k := range group {
		inGroup[k] = true
	}
	var names []string
	k := group[0]
	for places[k] == 0 {
		names = append(names, k.name)
		places[k] = len(names)
		k = k.needs[slices.IndexFunc(k.needs, func(needed *calculation) bool { return inGroup[needed] })]
	}
	c.errorf(k.pos, "these need each other at one tick, in a cycle: %s; a value from the tick before is written x[k-1]", cycleText(names[places[k]-1:]))
}

// addTicker has each run put a ticker in the scope, once fill has given it its work.
func addTicker(sc *scope, rhythm func(*Run) hybrid.Rhythm, fill func(*Run, *hybrid.Ticker)) {
	sc.add(func(r *Run, in *sim.Scope) {
		t := &hybrid.Ticker{Rhythm: rhythm(r)}
		fill(r, t)
		slices.SortFunc(t.Steps, func(a, b hybrid.Step) int { return a.Order - b.Order })
		in.Add(t)
	})
}

// weightedSum leaves out the terms whose weight is constantly 0, and does not ask for their values.
func (c *compiler) weightedSum(weights []*ir.Node, value func(i int) *ir.Node) *ir.Node {
	var terms []*ir.Node
	for i, weight := range weights {
		if !weight.Is(0) {
			terms = append(terms, c.graph.Apply(ir.Mul, weight, value(i)))
		}
	}
	return c.combine("sum", terms)
}
