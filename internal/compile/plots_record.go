package compile

import (
	"slices"
	"strings"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

func (c *compiler) compileRecord() {
	for _, text := range c.root.node.Get("run").Get("record").List() {
		for _, one := range c.everyCopy(text) {
			if strings.TrimSpace(one.Text) != "t" { // it is always the first column
				c.program.record = append(c.program.record, c.probeText(one))
			}
		}
	}
}

// Record gives what run.record lists. Without that, it is every variable, block and place, the
// length of every queue with the number in service, and whether each state is active.
func (p *Program) Record() []*Probe {
	if p.Root.Get("run").Get("record") != nil {
		return p.record
	}
	var probes []*Probe
	for _, o := range p.Outputs {
		if o.IsLevel() {
			probes = append(probes, o.Probe)
		} else if level, ok := strings.CutSuffix(o.Name, ".mean"); ok && slices.Contains([]string{"waiting.mean", "busy.mean", "population.mean"}, o.Statistic) {
			if probe, err := p.Probe(level); err == nil {
				probes = append(probes, probe)
			}
		}
	}
	for _, m := range p.Machines {
		for _, st := range m.States {
			probes = append(probes, st.Active)
		}
	}
	return probes
}

// IsLevel reports whether an output is the present value of a variable, block or place.
func (o Output) IsLevel() bool { return o.Statistic == "" && o.Kind != "measure" }

// everyCopy spells out a name such as cell.u for each copy. Any other text stands for itself.
func (c *compiler) everyCopy(text *spec.Node) (all []*spec.Node) {
	var descend func(sc *scope, parts []string)
	descend = func(sc *scope, parts []string) {
		var sym *symbol
		if len(parts) > 0 {
			sym = sc.symbols[parts[0]]
		}
		switch {
		case sym != nil && sym.copies != nil:
			for _, one := range sym.copies {
				descend(one, parts[1:])
			}
		case sym != nil && sym.inner != nil:
			descend(sym.inner, parts[1:])
		default:
			all = append(all, spec.NewScalar(sc.qualify(strings.Join(parts, ".")), text.Pos))
		}
	}
	if e := c.parse(text); e != nil && e.Kind == expr.Name {
		descend(c.root, strings.Split(text.Text, "."))
	}
	if len(all) == 0 || all[0].Text == text.Text {
		return []*spec.Node{text}
	}
	return all
}

func (c *compiler) compileUnits() {
	c.program.Units = map[string]string{}
	for _, entry := range c.root.node.Get("units").Pairs() {
		name := entry.Key.Text
		if name == "time" || name == "t" {
			name = "time"
		} else {
			c.named(c.root.site("units"), c.everyCopy(entry.Key)[0], "a name")
		}
		c.program.Units[name] = entry.Value.Text
	}
}

// Unit gives the unit of a dotted name, or "". Copies share that of the name without an index.
func (p *Program) Unit(name string) string {
	if unit, ok := p.Units[name]; ok || len(p.Units) == 0 {
		return unit
	}
	return p.Units[expr.WithoutIndexes(name)]
}

// madeUp is a name that the compiler looks up for itself.
func madeUp(name string) *spec.Node { return spec.NewScalar(name, source.Pos{}) }
