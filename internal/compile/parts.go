package compile

import (
	"fmt"
	"slices"
	"strings"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/sim"
)

// partsState holds what copies share, and counts them.
type partsState struct {
	scopes     int
	used       map[string]*spec.Node // by path; nil if unreadable
	columns    map[*spec.Node][2][]float64
	wide       map[*ir.Node]bool // the aggregates of many values
	aggregates map[aggregateKey]*ir.Node
}

func (c *compiler) declareParts(sc *scope) {
	for _, entry := range sc.node.Get("parts").Pairs() {
		sym, node := c.declare(sc, entry.Key, "a part"), entry.Value
		if node.Get("copies") == nil {
			sym.inner = sc.child(sym.name, node)
			c.declarePart(sym.inner)
			continue
		}
		sym.copies = []*scope{}
		count := c.constant(sc.site(sym.name+".copies"), node.Get("copies"), wholeCount, 1)
		if !c.roomFor(count, node.Get("copies").Pos) {
			count = 1
		}
		for i, before, spent := 1, c.scopes, c.spent; i <= int(count) && c.scopes <= c.options.Limits.Scopes; i++ {
			// Copies may differ in size, but if the first two promise twice the limit, refuse now and not gigabytes later.
			if i == 3 {
				if !c.roomFor(float64(c.scopes-before)/2*(count-2)/2, node.Get("copies").Pos) {
					break
				}
				c.foresee(float64(c.spent-spent)/2*(count-2)/2, node.Get("copies").Pos)
			}
			one := sc.child(fmt.Sprintf("%s[%d]", sym.name, i), node)
			one.index = i
			sym.copies = append(sym.copies, one)
			c.declarePart(one)
		}
	}
}

// roomFor reports whether the model may have so many more scopes.
func (c *compiler) roomFor(count float64, pos source.Pos) bool {
	limit := c.options.Limits.Scopes
	if float64(c.scopes)+count <= float64(limit) {
		return true
	}
	if c.scopes <= limit {
		c.errorf(pos, "this takes the model past the limit of %d parts, copies and states", limit)
	}
	return false
}

// admit counts a scope, and reports whether it is within the limit.
func (c *compiler) admit(sc *scope) bool {
	ok := c.roomFor(1, sc.node.Pos)
	c.scopes++
	return ok
}

func (c *compiler) declarePart(sc *scope) {
	if !c.admit(sc) {
		return
	}
	sc.with = sc.node.Get("with")
	if file := sc.node.Get("use"); file != nil {
		if sc.node = c.use(sc, file); sc.node == nil {
			sc.node, sc.broken = spec.NewMap(file.Pos), true
			return
		}
		sc.sealed, sc.files = true, append(slices.Clip(sc.files), beside(file))
	}
	c.checkWith(sc)
	c.declareScope(sc)
	c.later(func() {
		sc.parent.add(func(r *Run, in *sim.Scope) {
			if len(sc.first)+len(sc.builders) > 0 {
				part := &sim.Scope{Name: sc.name}
				in.Add(part)
				sc.build(r, part)
			}
		})
	})
}

// use reads a file that holds a part, or gives nil.
func (c *compiler) use(sc *scope, file *spec.Node) *spec.Node {
	const deepest = 100 // links can make one file go by endless names
	path := beside(file)
	if i := slices.Index(sc.files, path); i >= 0 || len(sc.files) > deepest {
		c.errorf(file.Pos, "a file cannot use itself; the cycle is %s", cycleText(sc.files[max(i, 0):]))
		return nil
	}
	root, known := c.used[path]
	if known {
		return root
	}
	if _, data, ok := c.readFile(file); ok {
		root = spec.Parse(path, data, c.options.Limits.Limits, c.errs)
		spec.Check(root, c.errs)
	}
	if c.used == nil {
		c.used = map[string]*spec.Node{}
	}
	c.used[path] = root
	return root
}

func (c *compiler) checkWith(sc *scope) {
	params, inputs := sc.node.Get("params"), sc.node.Get("inputs")
	for _, entry := range sc.with.Pairs() {
		name := entry.Key.Text
		if params.Has(name) || inputs.Has(name) {
			continue
		}
		var known []string
		for _, declared := range slices.Concat(params.Pairs(), inputs.Pairs()) {
			known = append(known, declared.Key.Text)
		}
		hint := source.Hint(name, known)
		if sc.node.Get("vars").Has(name) {
			hint = "; it is a var, so give it a param as its initial value"
		} else if hint == "" && len(known) > 0 {
			hint = "; it has " + source.Excerpt(strings.Join(known, ", "))
		}
		c.errorf(entry.Key.Pos, "the part has no param or input %q%s", name, hint)
	}
}
