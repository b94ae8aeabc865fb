package compile

import (
	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/sim"
)

// A scope is the model, a part, a copy or a state.
type scope struct {
	name, path string // path is dotted, and empty at the root
	node       *spec.Node
	parent     *scope
	host       *scope // the nearest that is a state or the root, which may be this one
	active     cell   // of a state
	sealed     bool   // it is a used file, and sees no names further out
	restless   bool   // of a host: the run cannot come to rest while it is active
	isAnnex    bool
	broken     bool // its file is unreadable, so its names are not known
	index      int  // of the nearest copy; 0 outside any
	files      []string
	with       *spec.Node // what its parent gives it

	symbols         map[string]*symbol
	tables          map[string]*function
	first, builders []func(*Run, *sim.Scope)
	initials        []*initial // of a host, in the order in which they are set
}

func (sc *scope) child(name string, node *spec.Node) *scope {
	return &scope{name: name, path: sc.qualify(name), node: node, parent: sc, host: sc.host, index: sc.index, files: sc.files}
}

// annex returns a scope with names of its own that is sc in all else.
func (sc *scope) annex() *scope {
	annex := sc.child("", sc.node)
	annex.isAnnex = true
	return annex
}

// proper returns the scope that has a counterpart in a run.
func (sc *scope) proper() *scope {
	if sc.isAnnex {
		return sc.parent
	}
	return sc
}

func (sc *scope) qualify(name string) string {
	switch {
	case sc.path == "":
		return name
	case name == "":
		return sc.path
	}
	return sc.path + "." + name
}

// add has each run call build with the scope's counterpart, in the order added.
func (sc *scope) add(build func(*Run, *sim.Scope)) {
	sc = sc.proper()
	sc.builders = append(sc.builders, build)
}

// addFirst is add for what must start before anything else in the scope can change a value.
func (sc *scope) addFirst(build func(*Run, *sim.Scope)) {
	sc = sc.proper()
	sc.first = append(sc.first, build)
}

func (sc *scope) build(r *Run, in *sim.Scope) {
	if len(sc.initials) > 0 {
		in.Add(newInitializer(r, sc))
	}
	for _, build := range sc.first {
		build(r, in)
	}
	for _, build := range sc.builders {
		build(r, in)
	}
}

// always reports whether the scope is active for the whole run.
func (sc *scope) always() bool { return sc.host.parent == nil }

// within reports whether other is active whenever sc is.
func (sc *scope) within(other *scope) bool {
	for host := sc.host; ; host = host.parent.host {
		if host == other.host {
			return true
		}
		if host.parent == nil {
			return false
		}
	}
}

// excludes reports whether the two scopes lie in different states of one machine.
func (sc *scope) excludes(other *scope) bool {
	for a := sc.host; a.parent != nil; a = a.parent.host {
		for b := other.host; b.parent != nil; b = b.parent.host {
			if a.parent == b.parent {
				return a != b
			}
		}
	}
	return false
}

// isActive is the condition that the scope is active.
func (c *compiler) isActive(sc *scope) *ir.Node {
	if sc.always() {
		return c.graph.Const(1)
	}
	return c.read(sc.host.active)
}

// outward returns the next scope whose names sc sees, or nil.
func (sc *scope) outward() *scope {
	if sc.sealed {
		return nil
	}
	return sc.parent
}

func (sc *scope) lookup(name string) *symbol {
	for ; sc != nil; sc = sc.outward() {
		if sym := sc.symbols[name]; sym != nil {
			return sym
		}
	}
	return nil
}

// A symbol is what a name means. Which fields are set depends on its kind.
type symbol struct {
	name  string
	kind  string // with its article, for messages: "a param"
	pos   source.Pos
	scope *scope

	value    func(at *site) term // nil if it cannot be read
	constant bool                // value may be called before the equations are wired
	variable *variable           // if it can be assigned, and equations can drive it
	// assign, if set, compiles an assignment to what is not a variable.
	assign func(at *site, value *ir.Node) action

	inner  *scope
	copies []*scope // not nil for a part with copies
	// member finds what follows a dot, or gives nil. Whatever has a value also has .mean, .sd, .min and .max.
	member  func(name string) *symbol
	members []string // for hints

	thing   any            // the record of the section that declared it
	alias   func() *symbol // of an input bound to a signal, node or resource
	choices *choices       // of a copy picked as the run goes
}

func (s *symbol) path() string { return s.scope.qualify(s.name) }

// declare adds a name to a scope. After a fault it still returns a symbol, which no name reaches.
func (c *compiler) declare(sc *scope, key *spec.Node, kind string) *symbol {
	if !expr.IsName(key.Text) {
		c.errorf(key.Pos, "%q cannot name %s; a name is letters, digits and _, and starts with a letter", source.Excerpt(key.Text), kind)
		return &symbol{name: key.Text, kind: kind, pos: key.Pos, scope: sc}
	}
	return c.declareName(sc, key.Text, key.Pos, kind)
}

func (c *compiler) declareName(sc *scope, name string, pos source.Pos, kind string) *symbol {
	c.latest = pos
	c.spend(termsPerName)
	sym := &symbol{name: name, kind: kind, pos: pos, scope: sc}
	switch earlier := sc.symbols[name]; {
	case expr.IsReserved(name):
		c.errorf(pos, "%q is reserved, and cannot name %s", name, kind)
	case earlier != nil:
		c.errorf(pos, "%q names %s here, but already names %s at line %d", name, kind, earlier.kind, earlier.pos.Line)
	default:
		if sc.symbols == nil {
			sc.symbols = map[string]*symbol{}
		}
		sc.symbols[name] = sym
	}
	return sym
}

// memberOf makes a symbol for what follows a dot.
func memberOf(owner *symbol, name, kind string, value func(*site) term) *symbol {
	return &symbol{name: owner.name + "." + name, kind: kind, pos: owner.pos, scope: owner.scope, value: value}
}
