package compile

import (
	"fmt"
	"math"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/sim"
)

// A trigger makes a sim.Trigger for a run.
type trigger func(*Run) sim.Trigger

func (c *compiler) declareEvents(sc *scope) {
	for _, node := range sc.node.Get("events").List() {
		at := &site{scope: sc, name: fmt.Sprintf("event at line %d", node.Pos.Line), unnamed: true}
		if name := node.Get("name"); name != nil {
			at = sc.site(c.declare(sc, name, "an event").name)
		}
		c.later(func() { c.compileEvent(at, node) })
	}
}

func (c *compiler) compileEvent(at *site, node *spec.Node) {
	condition := c.condition(at, node.Get("if"))
	at = at.unless(condition, false)
	rank := c.rank(at, node)
	fires, do, holds := c.eventTrigger(at, node, rank), c.actions(at, node.Get("do")), c.code(condition)
	if at.dead {
		return
	}
	at.scope.add(func(r *Run, in *sim.Scope) {
		event := &sim.Event{Name: at.name, Trigger: fires(r), If: holds.test(r), Do: do.in(r), Rank: rank}
		if event.Do == nil {
			event.Do = func() {}
		}
		in.Add(event)
	})
}

func (c *compiler) eventTrigger(at *site, node *spec.Node, rank *sim.Rank) trigger {
	switch {
	case node.Get("when") != nil:
		condition := c.watchCondition(at, node.Get("when"))
		condition.rank = rank
		return func(r *Run) sim.Trigger { return sim.When(condition.in(r)) }
	case node.Get("at") != nil:
		return c.atTrigger(at, node.Get("at"))
	case node.Get("every") != nil:
		gap := c.number(at, node.Get("every"))
		c.checkConstant(at.key("every"), node.Get("every"), gap, domain{func(x float64) bool { return x > 0 }, "more than 0"})
		if !c.runsOut(gap) && !gap.Is(math.Inf(1)) && !at.dead {
			c.endless(at.scope, node.Pos, "this event")
		}
		gaps, first := c.code(gap), c.firstWait(at, node.Get("first"))
		return func(r *Run) sim.Trigger { return sim.Every(gaps.in(r), first.in(r)) }
	case node.Get("rate") != nil:
		h := c.hazard(at, node.Get("rate"))
		if h.rate.direct.Op == ir.Const && h.rate.direct.Value > 0 && !at.dead {
			c.endless(at.scope, node.Pos, "this event")
		}
		return h.trigger
	}
	return c.onTrigger(at, node.Get("on"))
}

// key gives the site of one key of what at stands for.
func (at *site) key(name string) *site {
	twin := *at
	if twin.name = at.name + "." + name; at.unnamed {
		twin.name = name
	}
	return &twin
}

func (c *compiler) onTrigger(at *site, name *spec.Node) trigger {
	g := reference[signal](c, at, name, "a signal")
	return func(r *Run) sim.Trigger {
		if g == nil { // in a dead branch
			return sim.On(new(sim.Signal))
		}
		return sim.On(g.in(r))
	}
}

func (c *compiler) atTrigger(at *site, list *spec.Node) trigger {
	var times []*code
	for _, text := range list.List() {
		time := c.number(at, text)
		c.checkConstant(at.key("at"), text, time, anyNumber)
		times = append(times, c.code(time))
	}
	return func(r *Run) sim.Trigger {
		evals := make([]func() float64, len(times))
		for i, time := range times {
			evals[i] = time.in(r)
		}
		return sim.At(func() []float64 {
			values := make([]float64, len(evals))
			for i, eval := range evals {
				values[i] = eval()
			}
			return values
		})
	}
}

// firstWait compiles a key "first" to the wait from the start of its scope. The time is on a clock
// that reads the run's start whenever the scope starts afresh. It gives nil for nil.
func (c *compiler) firstWait(at *site, text *spec.Node) *code {
	if text == nil {
		return nil
	}
	first, start := c.number(at.key("first"), text), c.startTime()
	c.checkConstant(at.key("first"), text, first, domain{func(x float64) bool { return x >= start }, fmt.Sprintf("no earlier than the start, %g", start)})
	return c.code(c.graph.Apply(ir.Sub, first, c.graph.Const(start)))
}

// rank compiles the key "rank" of a mapping, or gives nil.
func (c *compiler) rank(at *site, node *spec.Node) *sim.Rank {
	const most = 30000
	text := node.Get("rank")
	if text == nil {
		return nil
	}
	in := domain{func(x float64) bool { return whole(x) && math.Abs(x) <= most }, fmt.Sprintf("a whole number from %d to %d", -most, most)}
	return new(sim.Rank(c.constant(at.key("rank"), text, in, 0)))
}
