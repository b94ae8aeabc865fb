package legacy

import (
	"fmt"
	"strconv"
	"strings"

	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// A model collects the sections of a translation, and its faults.
type model struct {
	start                      source.Pos
	name, description, comment string

	vars, tallies, resources, network, run, measures mapping
	events, plots                                    *spec.Node

	errs     source.Errors
	warnings *source.Errors
}

func newModel(start source.Pos, warnings *source.Errors) *model {
	m := &model{start: start, warnings: warnings, events: spec.NewList(start), plots: spec.NewList(start)}
	for _, section := range []*mapping{&m.vars, &m.tallies, &m.resources, &m.network, &m.run, &m.measures} {
		*section = newMapping(start)
	}
	m.measures.set("clock", "t")
	return m
}

func (m *model) tree() *spec.Node {
	m.run.set("statistics", "all") // the originals print greatest and final values too
	root := newMapping(m.start)
	root.Comment = m.comment
	root.set("name", m.name).set("description", m.description)
	for _, section := range []struct {
		key   string
		value *spec.Node
	}{
		{"vars", m.vars.Node}, {"tallies", m.tallies.Node}, {"resources", m.resources.Node}, {"network", m.network.Node},
		{"events", m.events}, {"run", m.run.Node}, {"measures", m.measures.Node}, {"plots", m.plots},
	} {
		if len(section.value.Entries)+len(section.value.Items) > 0 {
			root.Put(section.key, section.value)
		}
	}
	return root.Node
}

// node adds a node to the network.
func (m *model) node(name, kind string, pos source.Pos) mapping {
	return m.network.child(name, pos).set("type", kind)
}

// A mapping builds a spec mapping. A key or a value that is empty is left out.
type mapping struct{ *spec.Node }

func newMapping(pos source.Pos) mapping { return mapping{spec.NewMap(pos)} }

// add takes constant time, where Put searches: the key must be new.
func (m mapping) add(key string, value *spec.Node) {
	m.Entries = append(m.Entries, spec.Entry{Key: spec.NewScalar(key, value.Pos), Value: value})
}

func (m mapping) set(key, text string) mapping { return m.setAt(key, text, m.Pos) }

func (m mapping) setAt(key, text string, pos source.Pos) mapping {
	if key != "" && text != "" {
		m.add(key, spec.NewScalar(text, pos))
	}
	return m
}

// setAll gives a key a list, or a bare item if there is only one.
func (m mapping) setAll(key string, texts ...string) mapping {
	if len(texts) < 2 {
		return m.set(key, strings.Join(texts, ""))
	}
	m.add(key, list(m.Pos, texts))
	return m
}

func (m mapping) child(key string, pos source.Pos) mapping {
	inner := newMapping(pos)
	m.add(key, inner.Node)
	return inner
}

func list(pos source.Pos, texts []string) *spec.Node {
	n := spec.NewList(pos)
	for _, text := range texts {
		n.Items = append(n.Items, spec.NewScalar(text, pos))
	}
	return n
}

// number prints a value so that it reads back exactly.
func number(x float64) string {
	if plain := strconv.FormatFloat(x, 'f', -1, 64); len(plain) < 20 {
		return plain
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// largestWhole keeps whole numbers, and the sum of two, exact.
const largestWhole = 1e15

// wholeBetween gives a draw of a whole number, or the number if there is no choice.
func wholeBetween(low, high float64) string {
	if low == high {
		return number(low)
	}
	return fmt.Sprintf("randint(%s, %s)", number(low), number(high))
}

// joinLines joins the texts that are not empty.
func joinLines(a, b string) string {
	if a == "" || b == "" {
		return a + b
	}
	return a + "\n" + b
}
