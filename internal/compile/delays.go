package compile

import (
	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/hybrid"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/pkg/sim"
)

// A delay is the past of a value, recorded while its scope is active.
type delay struct {
	scope       *scope
	reader      *scope // where it is written: scope, or a state further in
	name        string
	pos         source.Pos
	signal, lag *ir.Node // direct; frozen once the delay is settled
	history     *code
	// fallback is the history if the value needs its own past to begin with; nil if there is none.
	fallback *ir.Node
	timed    bool // the history varies with time
	broken   *brokenHistory
	// stepwise says that it changes only at events, and is kept as a queue of them.
	stepwise bool
	cell     cell // the value if stepwise, and otherwise one that stands for it in its island
	host     int
	visiting bool
	visited  bool

	past      object[hybrid.Past]
	transport object[hybrid.Transport]
}

// A delayKey finds a delay that is written twice, so that its past is kept once.
type delayKey struct {
	scope *scope
	text  string
	lag   *ir.Node
}

func (c *compiler) delayOf(n *ir.Node) *delay {
	if n.Op != ir.Call {
		return nil
	}
	return c.hosts[n.Index].delay
}

func (c *compiler) lowerDelay(at *site, e *expr.Expr) term {
	inner := *at.continuous("a delay")
	inner.token, inner.initial, inner.sampled, inner.tick, inner.each = false, false, nil, nil, at.each.snapshot()
	lag, arg := c.lower(&inner, e.Args[1]).node, e.Args[0]
	switch {
	case lag.Is(0) || at.dead:
		return c.lower(at, arg)
	case lag.Op == ir.Const && !positive.holds(lag.Value):
		return c.fault(at.pos(e.Args[1].Offset), "the lag is %g, and must be 0 or more, and finite", lag.Value)
	case c.sealed || !c.wired:
		return c.fault(at.pos(e.Offset), "delay cannot be used here")
	}
	key := delayKey{at.scope, e.Text, lag}
	if known, ok := c.delayTerms[key]; ok && at.each == nil {
		return known
	}
	inner.during = recorderOf(at.scope, arg)
	if inner.during != at.scope && lag.Op != ir.Const {
		lag = c.graph.Apply(ir.If, c.isActive(at.scope), lag, c.graph.Const(0)) // it need make no sense elsewhere
	}
	d, n := c.newDelay(inner.during, source.Excerpt(e.Text), at.pos(e.Offset), lag)
	d.reader = at.scope
	c.later(func() {
		signal := c.lower(&inner, arg).node
		if arg.Kind == expr.Name && len(arg.Path) == 1 {
			if v := at.scope.declaredVariable(arg.Text); v != nil {
				d.fallback = c.read(v.cell)
			}
		}
		c.setDelayed(d, signal, nil)
	})
	isComparison := arg.Kind == expr.Chain || arg.Kind == expr.Binary && !isArithmetic(arg.Op) || arg.Op == "not"
	made := term{node: n}
	if isComparison {
		made = c.delayedTruth(n)
	}
	if at.each == nil {
		c.delayTerms[key] = made
	}
	return made
}

// recorderOf gives the scope that keeps the past of a value delayed in sc. What lives outside a state
// has a past from before the state was entered, unless the state gives a history of its own.
func recorderOf(sc *scope, value *expr.Expr) *scope {
	homes := map[*scope]bool{}
	var visit func(e *expr.Expr)
	visit = func(e *expr.Expr) {
		if e.Kind == expr.Name {
			if sym := sc.lookup(e.Path[0].Name); sym != nil && !sym.constant {
				homes[sym.scope.host] = true
			}
		}
		for _, arg := range e.Args {
			visit(arg)
		}
	}
	visit(value)
	recorder := sc
	for around := sc; len(homes) > 0 && !around.always() && !homes[around.host]; around = around.parent {
		if around.node.Has("history") || around.isAnnex {
			break
		}
		if around == around.host {
			recorder = around.parent
		}
	}
	return recorder
}

// delayedTruth makes the past of a condition one that can be watched, however that past is kept.
func (c *compiler) delayedTruth(past *ir.Node) term {
	return term{node: c.graph.Apply(ir.Less, c.graph.Const(0.5), past), condition: true}
}

func isArithmetic(op string) bool {
	_, ok := arithmetic(op)
	return ok
}

func (e *eachCopy) snapshot() *eachCopy {
	if e == nil {
		return nil
	}
	return &eachCopy{e.part, e.index, e.outer.snapshot()}
}

// newDelay returns a delay and the node that reads it. Give it its value with setDelayed, from later,
// so that the value may depend on the delay.
func (c *compiler) newDelay(sc *scope, name string, pos source.Pos, lag *ir.Node) (*delay, *ir.Node) {
	d := &delay{scope: sc, reader: sc, name: name, pos: pos, lag: lag, cell: c.newCell(sc, name)}
	d.host = c.newHost(&host{delay: d, bind: d.bind, freeze: func(call, gate *ir.Node) *ir.Node { return c.freezeDelay(d, call, gate) }})
	c.delays = append(c.delays, d)
	return d, c.graph.Call(d.host, false, c.graph.Apply(ir.Sub, c.time(), lag))
}

// setDelayed gives a delay its value, and what that was before the start; nil leaves that to the history sections.
func (c *compiler) setDelayed(d *delay, signal, history *ir.Node) {
	if d.signal = signal; history == nil {
		history, d.timed = c.historyOf(signal, d.scope)
	}
	d.history = c.code(history)
}

// classifyDelays finds the stepwise delays. All that could be are assumed to be, until one is seen to
// repeat something that glides; so a loop of gates is stepwise.
func (c *compiler) classifyDelays() {
	for _, d := range c.delays {
		c.breakHistoryCycle(d)
		d.stepwise = d.lag.Op == ir.Const && !d.timed
	}
	for changed := len(c.delays) > 0; changed; {
		changed, c.traits = false, nil
		for _, d := range c.delays {
			if d.stepwise && c.glides(d.signal) {
				d.stepwise, changed = false, true
			}
		}
	}
	for _, d := range c.delays {
		d.broken = c.findBreaks(d)
		c.finish(func() { c.settleDelay(d) })
	}
}

func (c *compiler) breakHistoryCycle(d *delay) {
	if d.visiting {
		if d.fallback == nil {
			c.errorf(d.pos, "%s needs its own past to begin with; say what that was under history", d.name)
			d.fallback = c.graph.Const(0)
		}
		d.history, d.timed = c.code(d.fallback), false
	}
	if d.visited {
		return
	}
	d.visiting, d.visited = true, true
	walk([]*ir.Node{d.history.node}, func(n *ir.Node) {
		if inner := c.delayOf(n); inner != nil {
			c.breakHistoryCycle(inner)
		}
	})
	d.visiting = false
}

func (c *compiler) settleDelay(d *delay) {
	gate := c.isActive(d.scope)
	d.signal, d.lag = c.freeze(d.signal, gate), c.freeze(d.lag, gate)
	if !d.stepwise {
		c.cells[d.cell].continuous = true
		d.past = allocate(c, func(*Run) *hybrid.Past { return new(hybrid.Past) })
		c.addPast(d)
		return
	}
	signal := &watched{owner: d.scope.path}
	c.settleWatched(signal, d.signal)
	metronome := c.metronome()
	d.transport = allocate(c, func(r *Run) *hybrid.Transport {
		return &hybrid.Transport{Name: d.name, Lag: d.lag.Value, Metronome: metronome.in(r)}
	})
	d.scope.addFirst(func(r *Run, in *sim.Scope) {
		t := d.transport.in(r)
		t.Signal, t.Initial, t.Out = signal.in(r), d.history.in(r), r.cells[d.cell]
		in.Add(t)
	})
}

func (c *compiler) addPast(d *delay) {
	reads := cellsOf(d.history.node)
	d.scope.addFirst(func(r *Run, in *sim.Scope) {
		p := d.past.in(r)
		if p.Island = r.islandOf(d.cell); d.lag.Op == ir.Const {
			p.Longest = d.lag.Value
		}
		if d.broken != nil {
			p.Origin, p.Shift = r.cells[d.broken.origin], r.cells[d.broken.shift]
		}
		p.Prepare = d.prepareHistory(r, reads)
		in.Add(p)
	})
}

// prepareHistory returns the function that fixes the history from the values at a fresh start.
func (d *delay) prepareHistory(r *Run, reads []cell) func() func(float64) float64 {
	if !d.timed {
		eval := d.history.in(r)
		return func() func(float64) float64 {
			value := eval()
			return func(float64) float64 { return value }
		}
	}
	then := binder{run: r, cells: map[cell]*sim.Var{}}
	for _, x := range reads {
		if then.cells[x] = new(sim.Var); d.broken != nil {
			then.cells[x] = r.cells[d.broken.snapshots[x]]
		}
	}
	history := then.bindAt(d.history)
	return func() func(float64) float64 {
		for _, x := range reads {
			then.cells[x].Set(r.input(x)())
		}
		return history
	}
}

func (d *delay) bind(r *Run) func([]float64) float64 {
	if d.stepwise {
		t := d.transport.in(r)
		return func([]float64) float64 { return t.Value() }
	}
	p := d.past.in(r)
	return func(args []float64) float64 {
		if d.reader != d.scope {
			p.Island.Sync() // it may have been idle until the reader was entered
		}
		return p.At(args[0])
	}
}
