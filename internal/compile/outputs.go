package compile

import (
	"math"
	"slices"
	"strings"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// Output is one of the values that a run reports.
type Output struct {
	Name string // dotted: Owner, then Statistic if there is one
	// Kind is what the owner is: "variable", "measure", "state", "tally", or a word of another section.
	Kind             string
	Owner, Statistic string
	Probe            *Probe
	Hidden           bool // the report's tables leave it out
}

// Probe is an expression that can be read from outside a run.
type Probe struct {
	Text string
	// Continuous reports whether it can glide. Restless reports whether it can change between events
	// at all: so can a comparison or floor of what glides, whose steps are no events unless it is watched.
	Continuous, Restless bool

	node *ir.Node
	code *code
}

// probe wraps a node that has no draws.
func (c *compiler) probe(text string, n *ir.Node) *Probe {
	p := &Probe{Text: text, node: n, code: c.code(n)}
	classify := func() { p.Continuous, p.Restless = c.glides(n), c.traitsOf(n).continuous() }
	switch {
	case c.sealed && c.errs.Len() == 0:
		classify()
	case n.Op == ir.Input && n != c.time():
		p.Continuous = c.cells[n.Index].continuous
		p.Restless = p.Continuous
	default:
		c.finish(classify)
	}
	return p
}

// outputValue reports a symbol's own value.
func (c *compiler) outputValue(kind string, sym *symbol) { c.output(kind, sym, "") }

// output reports a statistic of a symbol, which may be dotted. A modeller's own name takes its place.
func (c *compiler) output(kind string, owner *symbol, statistic string) {
	c.later(func() {
		sym, name := owner, owner.path()
		if statistic != "" {
			name += "." + statistic
			for part := range strings.SplitSeq(statistic, ".") {
				if sym.inner != nil && sym.inner.symbols[part] != nil {
					return
				}
				sym = c.member(sym, part)
			}
		}
		probe := c.probe(name, sym.value(owner.scope.site(name)).node)
		c.program.Outputs = append(c.program.Outputs, Output{Name: name, Kind: kind, Owner: owner.path(), Statistic: statistic, Probe: probe})
	})
}

func (c *compiler) dropRepeatedOutputs() {
	seen := make(map[string]bool, len(c.program.Outputs))
	c.program.Outputs = slices.DeleteFunc(c.program.Outputs, func(o Output) bool {
		repeated := seen[o.Name]
		seen[o.Name] = true
		return repeated
	})
}

func (c *compiler) declareMeasures() {
	for _, entry := range c.root.node.Get("measures").Pairs() {
		if own := c.root.symbols[entry.Key.Text]; own != nil && own.value != nil && entry.Value.Text == own.name {
			c.measureItself(own)
			continue
		}
		sym := c.declare(c.root, entry.Key, "a measure")
		c.define(sym, func() term {
			t := c.term(c.root.site(sym.name), entry.Value)
			if t.node.Impure {
				t.node = c.drawnOnce(c.code(t.node))
			}
			return t
		})
		c.outputValue("measure", sym)
	}
}

// measureItself lets "x: x" list a value among the measures.
func (c *compiler) measureItself(sym *symbol) {
	c.later(func() {
		c.program.Outputs = slices.DeleteFunc(c.program.Outputs, func(o Output) bool { return o.Name == sym.name })
	})
	c.outputValue("measure", sym)
}

// drawnOnce makes a measure with draws the same for all that read it.
func (c *compiler) drawnOnce(value *code) *ir.Node {
	h := c.newHost(&host{volatile: true, bind: func(r *Run) func([]float64) float64 {
		eval, drawn, last := value.in(r), false, 0.0
		return func([]float64) float64 {
			if r.Sim.Ended() == "" {
				return math.NaN()
			}
			if !drawn {
				drawn, last = true, eval()
			}
			return last
		}
	}})
	return c.graph.Call(h, false)
}

func (c *compiler) compileWatched() {
	for _, text := range c.options.Watch {
		c.program.Watched = append(c.program.Watched, c.probeText(spec.NewScalar(text, source.Pos{File: text})))
	}
}

// probeText compiles an expression at the top level, for reading from outside.
func (c *compiler) probeText(text *spec.Node) *Probe {
	at := &site{scope: c.root, name: text.Text, drawless: "what is only looked at"}
	return c.probe(text.Text, c.number(at, text))
}

// Probe compiles one more expression. It can use the statistics over time that the model names, but no others.
// It is safe to call while runs go on.
func (p *Program) Probe(text string) (*Probe, error) {
	c := p.compiler
	c.late.Lock()
	defer c.late.Unlock()
	defer c.publish()
	c.errs = new(source.Errors)
	probe := c.probeText(spec.NewScalar(text, source.Pos{}))
	if err := c.errs.Err(); err != nil {
		return nil, err
	}
	return probe, nil
}
