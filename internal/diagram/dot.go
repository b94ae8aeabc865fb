package diagram

import (
	"fmt"
	"slices"
	"strings"
)

// DOT gives the diagram in the language of Graphviz, with its nearest shapes for our icons.
func (d *Diagram) DOT() string {
	var b strings.Builder
	fmt.Fprintf(&b, "digraph %s {\n", quote(shorten(d.title)))
	fmt.Fprintf(&b, "  graph [rankdir=LR, compound=true, nodesep=0.25, ranksep=0.35, fontname=Helvetica, fontsize=%d, labeljust=l]\n", nameSize)
	fmt.Fprintf(&b, "  node [fontname=Helvetica, fontsize=%d]\n  edge [fontname=Helvetica, fontsize=%d, arrowsize=0.7]\n", nameSize, detailSize)
	for _, e := range d.root.children {
		writeElement(&b, e, "  ")
	}
	for i, e := range d.edges {
		writeEdge(&b, i, e)
	}
	return b.String() + "}\n"
}

func quote(texts ...string) string {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	var escaped []string
	for _, text := range texts {
		escaped = append(escaped, escape.Replace(text))
	}
	return `"` + strings.Join(escaped, `\n`) + `"`
}

func (e *element) isFrame() bool { return len(e.children) > 0 }

// hidden reports whether an element is a frame that is not drawn.
func (e *element) hidden() bool { return e.form == machineForm && !e.framed }

func (e *element) boxName() string {
	if e.isFrame() {
		return "cluster_" + e.id
	}
	return e.id
}

func writeElement(b *strings.Builder, e *element, indent string) {
	texts := slices.DeleteFunc(slices.Concat([]string{e.name, e.mark, e.below}, e.details), func(s string) bool { return s == "" })
	if !e.isFrame() {
		fmt.Fprintf(b, "%s%s [%s]\n", indent, e.id, e.dotLook(quote(texts...)))
		return
	}
	look := `label=` + quote(texts...) + `, style=rounded, margin=10`
	switch {
	case e.hidden():
		look = `label="", style=invis, margin=0`
	case e.form == partForm:
		look = `label=` + quote(texts...) + `, style=solid, margin=10`
	}
	fmt.Fprintf(b, "%ssubgraph %s {\n%s  graph [%s]\n", indent, e.boxName(), indent, look)
	for _, child := range e.children {
		writeElement(b, child, indent+"  ")
	}
	fmt.Fprintf(b, "%s}\n", indent)
}

func (e *element) dotLook(label string) string {
	const bar = `shape=box, width=0.1, height=0.5, label="", xlabel=`
	switch e.form {
	case startForm:
		return `shape=point, width=0.12`
	case immediateForm:
		return `style=filled, fillcolor=black, ` + bar + label
	case timedForm:
		return `style=filled, fillcolor=gray, ` + bar + label
	case stochasticForm:
		return bar + label
	case stateForm:
		return `shape=box, style=rounded, label=` + label
	}
	shape, special := map[form]string{
		chainStateForm: "ellipse", valueForm: "ellipse", placeForm: "circle", operatorForm: "circle", noteForm: "note", sourceForm: "cds",
		sinkForm: "doublecircle", resourceForm: "cylinder", junctionForm: "diamond", delayForm: "ellipse",
	}[e.form]
	if !special {
		shape = "box"
	}
	return "shape=" + shape + ", label=" + label
}

// node gives a node at which an edge can be tied to an element: in a frame, its first or its last.
func (e *element) node(last bool) *element {
	for e.isFrame() {
		if last {
			e = e.children[len(e.children)-1]
		} else {
			e = e.children[0]
		}
	}
	return e
}

func edgeID(i int) string { return fmt.Sprintf("e%d", i) }

func (e *edge) attributes(id int) []string {
	all := []string{"id=" + edgeID(id)}
	add := func(applies bool, attribute string) {
		if applies {
			all = append(all, attribute)
		}
	}
	var padded []string
	for _, line := range e.label {
		padded = append(padded, " "+line+" ")
	}
	add(len(padded) > 0, "label="+quote(padded...))
	add(e.coupling, "style=dashed")
	add(!e.coupling, "weight=4")
	add(e.both, "dir=both")
	add(e.inhibits, "arrowhead=odot")
	return all
}

func writeEdge(b *strings.Builder, id int, e *edge) {
	look := e.attributes(id)
	if e.from.isFrame() && e.from != e.to {
		look = append(look, "ltail="+e.from.boxName())
	}
	if e.to.isFrame() && e.from != e.to {
		look = append(look, "lhead="+e.to.boxName())
	}
	fmt.Fprintf(b, "  %s -> %s [%s]\n", e.from.node(true).id, e.to.node(false).id, strings.Join(look, ", "))
}
