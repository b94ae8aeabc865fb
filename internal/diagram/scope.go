package diagram

import (
	"fmt"
	"slices"
	"strings"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/spec"
)

// A scope is one of the model's, with the element that holds what is in it.
type scope struct {
	*compile.Outline
	parent *scope
	frame  *element
	names  map[string]*meaning
}

// A meaning is what a name stands for in the picture.
type meaning struct {
	name    string
	scope   *scope
	element *element // nil for a var or signal that has none of its own
	inner   *scope
	shared  bool // it is a var or a signal, which others may write
	isVar   bool
}

func newScope(outline *compile.Outline, parent *scope, frame *element) *scope {
	return &scope{outline, parent, frame, map[string]*meaning{}}
}

func (sc *scope) declare(name string, e *element) *meaning {
	m := &meaning{name: name, scope: sc, element: e}
	sc.names[name] = m
	return m
}

func (sc *scope) qualify(name string) string { return strings.TrimPrefix(sc.Path+"."+name, ".") }

// resolve follows a dotted name as far as it leads to scopes, or gives nil.
func (sc *scope) resolve(path []string) *meaning {
	for sc.names[path[0]] == nil {
		if sc.Used || sc.parent == nil {
			return nil
		}
		sc = sc.parent
	}
	if bound := sc.With.Get(path[0]); bound != nil && isAlias(sc.Node.Get("inputs").Get(path[0])) {
		return sc.parent.find(bound)
	}
	m := sc.names[path[0]]
	if len(path) > 1 && m.inner != nil && m.inner.names[path[1]] != nil {
		return m.inner.resolve(path[1:])
	}
	return m
}

func isAlias(input *spec.Node) bool {
	return slices.Contains([]string{"signal", "node", "resource"}, input.Str())
}

// find resolves a scalar that holds a name.
func (sc *scope) find(name *spec.Node) *meaning {
	e, fault := expr.Parse(name.Str())
	if fault != nil || e.Kind != expr.Name {
		return nil
	}
	return sc.resolve(pathOf(e))
}

func (sc *scope) elementOf(name *spec.Node) *element {
	if m := sc.find(name); m != nil {
		return m.element
	}
	return nil
}

// otherCopy gives the copy that a name picks, if that is drawn in the same frame as this scope.
func (sc *scope) otherCopy(name *spec.Node) string {
	last, e := strings.LastIndex(name.Str(), "]"), sc.elementOf(name)
	for frame := sc.frame; last >= 0 && frame != nil; frame = frame.parent {
		if frame.stacked && frame.contains(e) {
			return name.Str()[:last+1]
		}
	}
	return ""
}

func pathOf(e *expr.Expr) []string {
	var path []string
	for _, segment := range e.Path {
		path = append(path, strings.TrimRight(segment.Name, "'"))
	}
	return path
}

// isPlain reports whether all that is in a scope can be written in its box.
func isPlain(node *spec.Node) bool {
	return !slices.ContainsFunc([]string{"fsa", "markov", "petri", "network", "resources", "blocks", "pulse", "parts"}, func(key string) bool {
		return len(node.Get(key).Pairs()) > 0
	})
}

// fill adds the elements of a scope. Arcs wait until all names are known.
func (d *Diagram) fill(sc *scope) {
	for _, section := range []string{"params", "inputs", "tallies", "vars"} {
		for _, entry := range sc.Node.Get(section).Pairs() {
			m := sc.declare(entry.Key.Text, nil)
			m.isVar = section == "vars"
			m.shared = m.isVar
		}
	}
	for _, name := range sc.Node.Get("signals").List() {
		sc.declare(name.Text, nil).shared = true
	}
	d.fillEvents(sc)
	d.fillEquations(sc)
	d.fillBlocks(sc)
	d.fillPulse(sc)
	d.fillPetri(sc)
	d.fillNetwork(sc)
	d.fillParts(sc)
	d.fillMachine(sc)
	if sc.parent != nil && len(sc.frame.children) == 0 {
		for _, m := range sc.names {
			if m.shared {
				m.element = sc.frame
			}
		}
	}
}

// note writes lines in the scope's own box if it is plain, and otherwise in one of their own.
func (d *Diagram) note(sc *scope, heading string, texts []string) *element {
	if sc.parent != nil && isPlain(sc.Node) {
		sc.frame.details = append(sc.frame.details, fit(texts)...)
		return sc.frame
	}
	return d.add(sc.frame, noteForm, heading, texts...)
}

func (d *Diagram) fillEquations(sc *scope) {
	node := sc.Node.Get("equations")
	if len(lines(node)) == 0 {
		return
	}
	box := d.note(sc, "equations", lines(node))
	for _, text := range node.List() {
		equations, _ := expr.ParseEquations(text.Text)
		for _, eq := range equations {
			left := pathOf(eq.Left)
			switch m := sc.resolve(left[:1]); {
			case len(left) == 1 && (m == nil || !m.isVar):
				sc.declare(left[0], box)
			case len(left) == 1 && m.scope == sc:
				m.element = box
			default:
				d.mentions = append(d.mentions, mention{box, sc, left, true})
			}
			d.reads(box, sc, eq.Right)
		}
	}
}

func (d *Diagram) fillEvents(sc *scope) {
	events := sc.Node.Get("events").List()
	if len(events) == 0 {
		return
	}
	var texts []string
	for _, event := range events {
		text := strings.Join(slices.Concat(keyed(event, "when", "at", "every", "rate", "on", "if"), acting(event, "do")), " ")
		if name := event.Get("name"); name != nil {
			text = name.Text + ": " + text
		}
		texts = append(texts, text)
	}
	box := d.note(sc, "events", texts)
	for _, event := range events {
		d.scan(box, sc, event)
	}
}

func (d *Diagram) fillParts(sc *scope) {
	for _, entry := range sc.Node.Get("parts").Pairs() {
		outline := sc.Inner[entry.Key.Text]
		if outline == nil {
			continue
		}
		title := outline.Name
		if outline.Copies > 0 {
			title += fmt.Sprintf(" × %d", outline.Copies)
		}
		e := d.add(sc.frame, partForm, title, keyed(entry.Value, "use")...)
		e.stacked = outline.Copies > 1
		m := sc.declare(outline.Name, e)
		m.inner = newScope(outline, sc, e)
		d.fill(m.inner)
		for _, given := range outline.With.Pairs() {
			if !isAlias(outline.Node.Get("inputs").Get(given.Key.Text)) {
				d.readsText(e, sc, given.Value)
			}
		}
	}
}
