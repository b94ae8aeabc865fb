package diagram

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/spec"
)

func (d *Diagram) fillMachine(sc *scope) {
	node, f, title := sc.Node.Get("fsa"), stateForm, "state machine"
	if node == nil {
		node, f, title = sc.Node.Get("markov"), chainStateForm, "Markov chain"
	}
	if node == nil {
		return
	}
	frame := d.add(sc.frame, machineForm, title, keyed(node, "input")...)
	frame.framed = len(frame.details) > 0
	start := d.add(frame, startForm, "")
	var states []*scope
	for _, name := range stateNames(node.Get("states")) {
		outline := sc.Inner[name]
		e := d.add(frame, f, name, slices.Concat(keyed(outline.Node, "dwell"), acting(outline.Node, "enter", "exit"))...)
		e.lit = d.watch("active(" + outline.Path + ")")
		m := sc.declare(name, e)
		m.inner = newScope(outline, sc, e)
		states = append(states, m.inner)
	}
	for _, state := range states {
		d.fill(state)
		d.scanKeys(state.frame, state, state.Node, "enter", "exit", "dwell")
	}
	d.linkStart(sc, start, node.Get("initial"), states[0].frame)
	for i, state := range states {
		d.linkTransitions(sc, state)
		d.linkSteps(sc, state)
		if rows := node.Get("matrix").List(); rows != nil {
			for j, p := range rows[i].List() {
				d.linkMove(state.frame, states[j].frame, p.Text)
			}
		}
	}
}

func stateNames(states *spec.Node) (names []string) {
	for _, entry := range states.Entries {
		names = append(names, entry.Key.Text)
	}
	for _, item := range states.Items {
		names = append(names, item.Text)
	}
	return names
}

func (d *Diagram) linkStart(sc *scope, start *element, initial *spec.Node, first *element) {
	switch {
	case initial == nil:
		d.link(start, first)
	case initial.Kind == spec.Scalar:
		d.link(start, sc.elementOf(initial))
	}
	for _, entry := range initial.Pairs() {
		d.linkMove(start, sc.elementOf(entry.Key), chance(entry.Value.Text, initial))
	}
}

func (d *Diagram) linkTransitions(sc, state *scope) {
	for _, t := range state.Node.Get("transitions").List() {
		label := slices.Concat(lines(t.Get("when")), keyed(t, "on", "after", "rate"))
		if condition := t.Get("if"); condition != nil {
			label = append(label, "["+condition.Text+"]")
		}
		if label = append(label, acting(t, "do")...); t.Get("resume").Str() == "true" {
			label = append(label, "(resume)")
		}
		d.linkMove(state.frame, sc.elementOf(t.Get("to")), label...)
		d.scanKeys(state.frame, state, t, "when", "on", "after", "rate", "if", "do")
	}
}

func (d *Diagram) linkSteps(sc, state *scope) {
	for key, prefix := range [...]string{"", "rate "} {
		steps := state.Node.Get([...]string{"to", "rates"}[key])
		for _, entry := range steps.Pairs() {
			d.linkMove(state.frame, sc.elementOf(entry.Key), prefix+chance(entry.Value.Text, steps))
			d.readsText(state.frame, state, entry.Value)
		}
	}
}

// chance writes "else" as what the other probabilities leave, if they are numbers and names.
func chance(text string, all *spec.Node) string {
	if text != "else" {
		return text
	}
	rest, names := 1.0, ""
	for _, entry := range all.Pairs() {
		switch e, fault := expr.Parse(entry.Value.Text); {
		case entry.Value.Text == "else":
		case fault == nil && e.Kind == expr.Number:
			rest -= e.Value
		case fault == nil && e.Kind == expr.Name:
			names += " − " + entry.Value.Text
		default:
			return text
		}
	}
	return strconv.FormatFloat(max(math.Round(rest*1e12), 0)/1e12, 'g', -1, 64) + names
}

// linkMove leaves out a move that cannot happen.
func (d *Diagram) linkMove(from, to *element, label ...string) {
	if len(label) != 1 || strings.Trim(label[0], "0.") != "" {
		d.link(from, to, label...)
	}
}
