package compile

import (
	"maps"
	"math"
	"slices"
	"strings"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// overrides keeps track of Options.Set.
type overrides struct {
	overridden map[string]bool
	settable   []*symbol
}

var copyIndex = source.Pattern(`\[\d+\]`)

// override gives the text that Options.Set has for a symbol, or nil. A name with no index sets every copy.
func (c *compiler) override(sym *symbol) *spec.Node {
	c.settable = append(c.settable, sym)
	if len(c.options.Set) == 0 {
		return nil
	}
	path := sym.path()
	var found *spec.Node
	for _, name := range []string{copyIndex().ReplaceAllString(path, ""), path} {
		if text, ok := c.options.Set[name]; ok {
			if c.overridden == nil {
				c.overridden = map[string]bool{}
			}
			c.overridden[name], found = true, spec.NewScalar(text, source.Pos{File: "--set " + name})
		}
	}
	return found
}

// Settable lists the dotted names that Options.Set may have.
func (p *Program) Settable() (names []string) {
	for _, sym := range p.compiler.settable {
		names = append(names, sym.path())
	}
	return names
}

func (c *compiler) checkOverridesUsed() {
	for _, name := range slices.Sorted(maps.Keys(c.options.Set)) {
		if !c.overridden[name] {
			c.errorf(source.Pos{File: "--set " + name}, "the model has no param %q%s", name, c.hintOverride(name))
		}
	}
}

func (c *compiler) hintOverride(name string) string {
	settable, key := c.program.Settable(), strings.TrimPrefix(name, "run.")
	head, _, _ := strings.Cut(name, ".")
	if i := slices.IndexFunc(settable, func(path string) bool { return strings.HasSuffix(path, "."+name) }); i >= 0 {
		return "; did you mean " + settable[i] + "?"
	}
	if slices.ContainsFunc(spec.RunKeys(), func(k spec.RunKey) bool { return k.Name == key }) {
		return "; for the run key, write --" + key
	}
	if sym := c.root.lookup(head); sym != nil && head != name && sym.inner == nil && sym.copies == nil {
		return "; to change a key of " + sym.kind + ", make it a param in the file"
	}
	if hint := source.Hint(name, settable); hint != "" || len(settable) == 0 || len(settable) > 12 {
		return hint
	}
	return "; it has " + strings.Join(settable, ", ")
}

// supplied gives the text of a param or input, and the scope in which it is read.
func (c *compiler) supplied(sym *symbol, own *spec.Node) (*spec.Node, *scope) {
	sc := sym.scope
	if text := c.override(sym); text != nil {
		return text, sc
	}
	if text := sc.with.Get(sym.name); text != nil {
		outside := sc.parent.annex()
		outside.index = sc.index
		return text, outside
	}
	return own, sc
}

// isTruth reports whether a default is written as true or false, which makes any value in its place a condition.
func isTruth(text *spec.Node) bool { return text.Text == "true" || text.Text == "false" }

func (c *compiler) asTruth(t term) term {
	if !t.condition {
		t = term{node: c.graph.Apply(ir.NotEqual, t.node, c.graph.Const(0)), condition: true}
	}
	return t
}

func (c *compiler) declareParams(sc *scope) {
	for _, entry := range sc.node.Get("params").Pairs() {
		sym := c.declare(sc, entry.Key, "a param")
		sym.constant = true
		text, from := c.supplied(sym, entry.Value)
		c.define(sym, func() term {
			t := c.term(&site{scope: from, name: sym.name, drawless: "a param"}, text)
			switch {
			case c.tainted(t.node):
				return c.unknown()
			case t.node.Op != ir.Const:
				return c.fault(text.Pos, "the param %s must be constant, so it can use only numbers and params; what varies goes in vars, inputs or equations", sym.name)
			case math.IsNaN(t.node.Value):
				return c.fault(text.Pos, "the param %s is not a number (NaN)", sym.name)
			case isTruth(entry.Value):
				return c.asTruth(t)
			}
			return t
		})
		c.later(func() {
			c.program.Params = append(c.program.Params, Param{sym.path(), sym.value(nil).node.Value, text.Text, entry.Key.Pos})
		})
	}
}

func (c *compiler) declareInputs(sc *scope) {
	for _, entry := range sc.node.Get("inputs").Pairs() {
		sym := c.declare(sc, entry.Key, "an input")
		if kind := entry.Value.Text; kind == "signal" || kind == "node" || kind == "resource" {
			c.bindInput(sym, "a "+kind)
			continue
		}
		sym.constant = true
		text, from := c.supplied(sym, entry.Value)
		c.define(sym, func() term {
			t := c.term(&site{scope: from, name: sym.name, drawless: "an input"}, text)
			if isTruth(entry.Value) {
				return c.asTruth(t)
			}
			return t
		})
	}
}

// bindInput makes an input another name for a signal, node or resource of the parent.
func (c *compiler) bindInput(sym *symbol, kind string) {
	sc := sym.scope
	if !sc.with.Has(sym.name) {
		if kind == "a signal" {
			c.makeSignal(sym) // nobody outside hears or emits it, and the file still runs alone
			return
		}
		pos := sym.pos
		if sc.with != nil {
			pos = sc.with.Pos
		}
		c.errorf(pos, "the input %s needs %s; give it one under with", sym.path(), kind)
		sym.alias = func() *symbol { return nil }
		return
	}
	text, from := c.supplied(sym, nil)
	var target *symbol
	once := &lazy{name: sym.path(), pos: sym.pos, compute: func() term {
		target = c.named(from.site(sym.name), text, kind)
		if _, isSignal := target.record().(*signal); target != nil && isSignal != (kind == "a signal") {
			c.errorf(text.Pos, "%s is %s, but the input %s takes %s", text.Text, target.kind, sym.name, kind)
			target = nil
		}
		return c.unknown()
	}}
	sym.alias = func() *symbol {
		c.force(once)
		return target
	}
	c.later(func() { sym.alias() })
}

func (s *symbol) record() any {
	if s == nil {
		return nil
	}
	return s.thing
}
