package compile

import (
	"strings"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
)

// Component is a part of a model that is written in Go. See pkg/model.
type Component struct {
	Name                            string
	Reads, Watches, Writes, Signals []string
	New                             func(Ports) sim.Component
}

// Ports is what a Component asked for, bound to a run.
type Ports struct {
	Read   map[string]func() float64
	Watch  map[string]sim.Formula
	Write  map[string]func(float64)
	Signal map[string]*sim.Signal
	Random *random.Stream
}

func (c *compiler) compileComponents() {
	for _, own := range c.options.Components {
		text := func(s string) *spec.Node { return spec.NewScalar(s, source.Pos{File: "component " + own.Name}) }
		sc, name := c.root, own.Name
		if dot := strings.LastIndex(name, "."); dot >= 0 {
			sym := c.named(c.root.site(name), text(name[:dot]), "a state or part")
			if sym != nil && sym.inner == nil {
				c.errorf(text(name).Pos, "%s is %s, but a state or part is needed here", sym.name, sym.kind)
			}
			if sym == nil || sym.inner == nil {
				continue
			}
			sc, name = sym.inner, name[dot+1:]
		}
		c.declare(sc, text(name), "a component")
		c.compileComponent(own, sc.site(name), text)
		c.canStop = true // it may call Sim.End
	}
}

func (c *compiler) compileComponent(own Component, at *site, text func(string) *spec.Node) {
	var binds []func(*Run, Ports)
	for _, s := range own.Reads {
		value := c.code(c.number(at, text(s)))
		binds = append(binds, func(r *Run, p Ports) { p.Read[s] = value.in(r) })
	}
	for _, s := range own.Watches {
		w := c.watch(at, text(s))
		binds = append(binds, func(r *Run, p Ports) { p.Watch[s] = w.in(r) })
	}
	for _, s := range own.Writes {
		write := c.compileWrite(at, text(s))
		binds = append(binds, func(r *Run, p Ports) { p.Write[s] = write(r) })
	}
	for _, s := range own.Signals {
		g := reference[signal](c, at, text(s), "a signal")
		binds = append(binds, func(r *Run, p Ports) { p.Signal[s] = g.in(r) })
	}
	draws := c.stream(at, "")
	at.scope.add(func(r *Run, in *sim.Scope) {
		ports := Ports{map[string]func() float64{}, map[string]sim.Formula{}, map[string]func(float64){}, map[string]*sim.Signal{}, draws.in(r)}
		for _, bind := range binds {
			bind(r, ports)
		}
		in.Add(own.New(ports))
	})
}

// compileWrite passes the value through a cell, so that it meets the checks of any assignment.
func (c *compiler) compileWrite(at *site, name *spec.Node) func(*Run) func(float64) {
	sym := c.named(at, name, "a variable")
	if sym == nil {
		return nil
	}
	x := c.newCell(at.scope, at.name+"."+name.Text)
	assign := c.assignment(at.in(name), expr.Action{Op: "=", Target: c.parse(name)}, sym, c.read(x))
	return func(r *Run) func(float64) {
		do := assign(r)
		return func(value float64) {
			r.cells[x].Set(value)
			do()
		}
	}
}
