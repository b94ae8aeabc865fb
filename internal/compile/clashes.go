package compile

import (
	"example.org/simpack/internal/bridge"
	"example.org/simpack/pkg/sim"
)

// checkClashes refuses two equations for a variable that are certain to be active together, and has
// the run look out for two that may be.
func (c *compiler) checkClashes(v *variable) {
	if len(v.claims) < 2 {
		return
	}
	byHost := map[*scope]*equation{}
	for _, eq := range v.claims {
		if other := byHost[eq.scope.host]; other != nil {
			c.reportClash(v, eq, other)
			return
		}
		byHost[eq.scope.host] = eq
	}
	machines, mayClash := map[*scope]*scope{}, false // the machine through which each host leads to an equation
	for _, eq := range v.claims {
		for host := eq.scope.host; host.parent != nil; host = host.parent.host {
			outer := host.parent.host
			if other := byHost[outer]; other != nil {
				c.reportClash(v, eq, other)
				return
			}
			mayClash = mayClash || machines[outer] != nil && machines[outer] != host.parent
			machines[outer] = host.parent
		}
	}
	if mayClash {
		c.root.add(func(r *Run, in *sim.Scope) { watchClashes(r, in, v) })
	}
}

func (c *compiler) reportClash(v *variable, eq, other *equation) {
	c.errorf(eq.pos, "%s has two equations that are active together: this one%s, and that at %s%s",
		v.symbol.path(), inScope(eq.scope), other.pos, inScope(other.scope))
}

func inScope(sc *scope) string {
	if sc.path == "" {
		return ""
	}
	return " in " + sc.path
}

func watchClashes(r *Run, in *sim.Scope, v *variable) {
	// Waiting for the instant to settle lets one machine hand the variable over to another.
	w := in.Watch(v.symbol.path(), bridge.Leave, sim.Formula{}, func() {
		var first *equation
		for _, eq := range v.claims {
			if r.cells[eq.scope.host.active].Get() == 0 {
				continue
			}
			if first != nil {
				r.Sim.Failf("%s has two active equations, in %s and in %s", v.symbol.path(), first.scope.path, eq.scope.path)
			}
			first = eq
		}
	})
	for _, eq := range v.claims {
		w.Follow(r.cells[eq.scope.host.active])
	}
	w.Start()
}

// holdOnLeaving keeps the last value that a driver gave.
func (c *compiler) holdOnLeaving(v *variable, sc *scope, value *code) {
	sc.add(func(r *Run, in *sim.Scope) { in.Add(&holder{value: value.in(r), set: r.setter(v.cell)}) })
}

type holder struct {
	passive
	value func() float64
	set   func(float64)
}

func (h *holder) Stop() { h.set(h.value()) }
