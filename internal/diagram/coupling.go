package diagram

import (
	"cmp"
	"slices"
	"strings"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/spec"
)

// A mention is a name that an element reads or writes.
type mention struct {
	by     *element
	scope  *scope
	path   []string
	writes bool
}

func eachName(e *expr.Expr, visit func(path []string)) {
	if e.Kind == expr.Name {
		visit(pathOf(e))
	}
	for _, arg := range e.Args {
		eachName(arg, visit)
	}
}

func (d *Diagram) reads(by *element, sc *scope, e *expr.Expr) {
	eachName(e, func(path []string) { d.mentions = append(d.mentions, mention{by, sc, path, false}) })
}

func (d *Diagram) readsText(by *element, sc *scope, node *spec.Node) {
	for _, text := range node.List() {
		if e, fault := expr.Parse(text.Text); fault == nil {
			d.reads(by, sc, e)
		}
	}
}

// scan finds the mentions in all the keys of a mapping that hold expressions or actions.
func (d *Diagram) scan(by *element, sc *scope, node *spec.Node) {
	words := []string{"type", "name", "to", "resource", "balk_to", "renege_to", "preempt_to", "overflow", "full", "preempt", "shrink", "table"}
	for _, entry := range node.Pairs() {
		if !slices.Contains(words, entry.Key.Text) {
			d.scanKeys(by, sc, node, entry.Key.Text)
		}
	}
}

func (d *Diagram) scanKeys(by *element, sc *scope, node *spec.Node, keys ...string) {
	for _, key := range keys {
		for _, text := range node.Get(key).List() {
			switch key {
			case "do", "enter", "exit", "begin", "done":
				actions, _ := expr.ParseActions(text.Text)
				d.scanActions(by, sc, actions)
			case "equations":
				equations, _ := expr.ParseEquations(text.Text)
				for _, eq := range equations {
					d.reads(by, sc, eq.Right)
				}
			default:
				d.readsText(by, sc, text)
			}
		}
	}
}

func (d *Diagram) scanActions(by *element, sc *scope, actions []expr.Action) {
	for _, a := range actions {
		written := a.Target
		if a.Kind == expr.Do && a.Value.Path[0].Name == "emit" {
			written = a.Value.Args[0]
		} else {
			d.reads(by, sc, a.Value)
		}
		if written != nil {
			d.mentions = append(d.mentions, mention{by, sc, pathOf(written), true})
		}
		d.scanActions(by, sc, a.Then)
	}
}

// unit gives what stands for an element as seen from outside: for a state or its notes, the
// outermost machine that does not hold the other end.
func unit(e, other *element) *element {
	if e.form.isIcon() || e.form == blockForm {
		return e
	}
	found := e
	for ; e != nil && !e.contains(other); e = e.parent {
		if e.form == machineForm {
			found = e
		}
	}
	return found
}

// A use is how one unit touches a var or signal.
type use struct {
	by            *element
	reads, writes bool
}

// couple draws the arcs that waited for all names, and then how the formalisms act on each other.
func (d *Diagram) couple() {
	for _, link := range d.deferred {
		link()
	}
	var loose []*meaning
	uses := map[*meaning][]*use{}
	for _, said := range d.mentions {
		switch m := said.scope.resolve(said.path); {
		case m == nil:
		case m.element != nil:
			d.connect(m.element, unit(said.by, m.element), said.writes, m.name)
		case m.shared:
			if uses[m] == nil {
				loose = append(loose, m)
			}
			uses[m] = addUse(uses[m], unit(said.by, m.scope.frame), said.writes)
		}
	}
	for _, m := range loose {
		d.share(m, uses[m])
	}
}

func addUse(uses []*use, by *element, writes bool) []*use {
	i := slices.IndexFunc(uses, func(u *use) bool { return u.by == by })
	if i < 0 {
		i, uses = len(uses), append(uses, &use{by: by})
	}
	uses[i].writes, uses[i].reads = uses[i].writes || writes, uses[i].reads || !writes
	return uses
}

// share joins the users of a var or signal: straight from its one writer, or else through an element of its own.
func (d *Diagram) share(m *meaning, uses []*use) {
	writers := slices.DeleteFunc(slices.Clone(uses), func(u *use) bool { return !u.writes })
	switch len(writers) {
	case 0:
	case 1:
		for _, u := range uses {
			d.connect(writers[0].by, u.by, false, m.name)
		}
	default:
		e := d.add(m.scope.frame, valueForm, m.name)
		for _, u := range uses {
			if u.writes {
				d.connect(e, u.by, true, "")
			}
			if u.reads {
				d.connect(e, u.by, false, "")
			}
		}
	}
}

// connect draws that a user reads or writes something of an owner's, merging it with any like arrow.
func (d *Diagram) connect(owner, user *element, writes bool, name string) {
	if owner.contains(user) || user.contains(owner) || owner.group != nil && owner.group == user.group {
		return
	}
	from, to := siblings(owner, user)
	if name = cmp.Or(name, owner.name); name == from.name {
		name = ""
	}
	if writes {
		from, to = to, from
	}
	i := slices.IndexFunc(d.edges, func(e *edge) bool {
		return e.coupling && (e.from == from && e.to == to || e.from == to && e.to == from)
	})
	if i < 0 {
		i, d.edges = len(d.edges), append(d.edges, &edge{from: from, to: to, coupling: true})
	}
	e := d.edges[i]
	if e.both = e.both || e.from == to; name != "" && !slices.Contains(e.names, name) {
		e.names = append(e.names, name)
		e.label = fitLabel([]string{strings.Join(e.names, ", ")})
	}
	if e.both && e.from.isFrame() && e.to.hasIcon() {
		e.from, e.to = e.to, e.from // so that a wide frame comes after a network, and does not stretch it
	}
	from.framed, to.framed = true, true
}
