package compile

import (
	"cmp"
	"slices"
	"strings"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/stats"
)

// What one figure can hold.
const (
	mostPanels = 40
	mostCurves = 24 // of one name over copies
	mostLanes  = 12
)

// Panel is the plan of one panel of the figure. It has curves, or machines, or a tally.
type Panel struct {
	Title, XLabel, YLabel string // as the model gives them
	LogX, LogY            bool

	X      *Probe // nil for time
	Y      []*Probe
	Colour *Machine

	Machines []*Machine

	Tally     string
	Histogram func(*Run) *stats.Tally

	// Guess, in a model with no plots, is the kind of thing that the panel offers to show. Such
	// panels may be dropped or merged, once it is known what they hold.
	Guess string
}

func (c *compiler) compilePlots() {
	c.compileUnits()
	c.compileRecord()
	plots := c.root.node.Get("plots").List()
	if len(plots) > mostPanels {
		c.errorf(plots[mostPanels].Pos, "a figure holds at most %d panels", mostPanels)
		return
	}
	for _, node := range plots {
		c.program.Panels = append(c.program.Panels, c.compilePanel(node))
	}
	if len(plots) == 0 && c.options.Figure {
		c.finish(c.guessFigure)
	}
}

func (c *compiler) compilePanel(node *spec.Node) *Panel {
	log := node.Get("log").Str()
	p := &Panel{
		Title: node.Get("title").Str(), XLabel: node.Get("xlabel").Str(), YLabel: node.Get("ylabel").Str(),
		LogX: strings.HasPrefix(log, "x"), LogY: log == "true" || strings.HasSuffix(log, "y"),
	}
	for _, text := range node.Get("y").List() {
		all := c.everyCopy(text)
		shown := evenly(all, mostCurves)
		if len(shown) < len(all) && c.options.Figure {
			c.warnf(text.Pos, "the plot shows %d of the %d copies of %s", len(shown), len(all), text.Text)
		}
		for _, one := range shown {
			p.Y = append(p.Y, c.probeText(one))
		}
	}
	if x := node.Get("x"); x != nil && strings.TrimSpace(x.Text) != "t" {
		p.X = c.probeText(x)
		c.finish(func() { p.Colour = cmp.Or(p.Colour, c.governor(append([]*Probe{p.X}, p.Y...))) })
	}
	if machines := c.machinesNamed(node.Get("color")); len(machines) > 0 {
		p.Colour = machines[0]
	}
	if p.Machines = c.machinesNamed(node.Get("states")); len(p.Machines) > mostLanes {
		if c.options.Figure {
			c.warnf(node.Get("states").Pos, "the plot shows the first %d of %d machines", mostLanes, len(p.Machines))
		}
		p.Machines = p.Machines[:mostLanes]
	}
	if name := node.Get("histogram"); name != nil {
		c.planHistogram(p, name)
	}
	return p
}

func (c *compiler) planHistogram(p *Panel, name *spec.Node) {
	t := reference[tally](c, c.root.site("histogram"), name, "a tally")
	if t == nil {
		return
	}
	p.Tally, p.Histogram = name.Text, t.of
	if unit := c.program.Units["time"]; t.count == 0 && c.program.Unit(p.Tally) == "" {
		c.program.Units[p.Tally] = unit // all that components tally is times
	}
	if c.options.Figure {
		c.keepPercentiles(t)
	}
}

// machinesNamed gives the machines in a scope, outer ones first. The top level goes by the model's name, or ".".
func (c *compiler) machinesNamed(name *spec.Node) (machines []*Machine) {
	if name == nil {
		return nil
	}
	var paths []string
	own := c.root.symbols[name.Text]
	if slices.Contains([]string{c.program.Name, ".", "", "fsa", "markov"}, name.Text) && (own == nil || own.inner == nil && own.copies == nil) {
		paths = append(paths, "")
	} else {
		paths = c.scopesNamed(name)
	}
	for _, path := range paths {
		for _, m := range c.program.Machines {
			if path == "" || m.Scope == path || strings.HasPrefix(m.Scope, path+".") {
				machines = append(machines, m)
			}
		}
		if len(machines) > mostLanes {
			break
		}
	}
	if len(machines) == 0 && len(paths) > 0 {
		c.errorf(name.Pos, "%s holds no fsa or markov%s", source.Excerpt(name.Text), c.hintMachine())
	}
	return machines
}

func (c *compiler) scopesNamed(name *spec.Node) (paths []string) {
	head, _, _ := strings.Cut(strings.ReplaceAll(name.Text, "[", "."), ".")
	if c.root.symbols[head] == nil {
		c.errorf(name.Pos, "there is no state or part %q%s", source.Excerpt(head), cmp.Or(c.hintName(c.root, head), c.hintMachine()))
		return nil
	}
	for _, one := range c.everyCopy(name) {
		if sym := c.named(c.root.site("states"), one, "a state or part"); sym != nil && sym.inner != nil {
			paths = append(paths, sym.inner.path)
		} else if sym != nil {
			c.errorf(name.Pos, "%s is %s, but a state or part is needed here%s", sym.name, sym.kind, c.hintMachine())
		}
	}
	return paths
}

func (c *compiler) hintMachine() string {
	if len(c.program.Machines) == 0 {
		return ""
	}
	return `; "." stands for the whole model`
}

// governor gives the machine whose states hold the most equations of what the probes read, or nil.
func (c *compiler) governor(probes []*Probe) (best *Machine) {
	var roots []*ir.Node
	for _, p := range probes {
		roots = append(roots, p.code.node)
	}
	votes := map[string]int{}
	walk(roots, func(n *ir.Node) {
		if n.Op != ir.Input {
			return
		}
		info := c.cells[n.Index]
		if sym := info.scope.symbols[info.name]; sym != nil && sym.variable != nil {
			for _, eq := range sym.variable.claims {
				if !eq.scope.always() {
					votes[eq.scope.host.parent.path]++
				}
			}
		}
	})
	most := 0
	for _, m := range c.program.Machines {
		if votes[m.Scope] > most {
			best, most = m, votes[m.Scope]
		}
	}
	return best
}

// evenly picks at most so many items, the first and last among them.
func evenly[T any](all []T, most int) []T {
	if len(all) <= most {
		return all
	}
	picked := make([]T, most)
	for i := range picked {
		picked[i] = all[i*(len(all)-1)/(most-1)]
	}
	return picked
}
