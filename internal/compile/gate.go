package compile

import (
	"example.org/simpack/internal/bridge"
	"example.org/simpack/pkg/discrete"
	"example.org/simpack/pkg/sim"
)

// A gate stands in for a crew when the condition is the same for all tokens, so that a change costs
// the same however many wait. It lets them go one at a time, in the order in which they came.
type gate struct {
	condition sim.Formula
	watcher   *sim.Watcher
	line      waiter // the head of a ring
	idle      []*waiter
}

type waiter struct {
	before, after *waiter
	fire, leave   func()
}

func newGate(scope *sim.Scope, name string, condition sim.Formula) discrete.Watch {
	g := &gate{condition: condition}
	g.line.before, g.line.after = &g.line, &g.line
	g.watcher = scope.Watch(name, sim.Act, condition, g.releaseNext)
	g.watcher.Rank = sim.RankDone
	g.watcher.Start()
	bridge.Open(scope.Sim()).Excuse(g.watcher, func() bool { return g.line.after == &g.line })
	return g.join
}

func (g *gate) join(_ *discrete.Token, fire func()) (leave func()) {
	if len(g.idle) == 0 {
		w := new(waiter)
		w.leave = func() {
			w.before.after, w.after.before = w.after, w.before
			g.idle = append(g.idle, w)
		}
		g.idle = append(g.idle, w)
	}
	w := g.idle[len(g.idle)-1]
	g.idle = g.idle[:len(g.idle)-1]
	w.fire, w.before, w.after = fire, g.line.before, &g.line
	w.before.after, w.after.before = w, w
	g.watcher.Wake()
	return w.leave
}

func (g *gate) releaseNext() {
	if first := g.line.after; first != &g.line && g.condition.Eval() != 0 {
		g.watcher.Wake()
		first.fire()
	}
}
