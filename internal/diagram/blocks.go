package diagram

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/spec"
)

func (d *Diagram) fillBlocks(sc *scope) {
	group := new(element)
	for _, entry := range sc.Node.Get("blocks").Pairs() {
		e := d.addBlock(sc.frame, entry.Key.Text, entry.Value)
		e.group = group
		sc.declare(entry.Key.Text, e)
		d.scan(e, sc, entry.Value)
		d.later(func() {
			for _, input := range entry.Value.Get("in").List() {
				d.wire(sc, e, input.Text)
			}
		})
	}
}

func (d *Diagram) addBlock(frame *element, name string, node *spec.Node) *element {
	f, mark, below, shown := blockForm, node.Get("type").Str(), "", []string{"type", "in"}
	switch mark {
	case "sum", "product", "divide":
		f, mark = operatorForm, map[string]string{"sum": "Σ", "product": "×", "divide": "÷"}[mark]
	case "gain":
		f, mark, shown = gainForm, node.Get("gain").Str(), append(shown, "gain")
	case "constant":
		mark, shown = node.Get("value").Str(), append(shown, "value")
	case "integrator":
		mark, below = "1", "s"
	case "transfer":
		mark, below, shown = polynomial(node.Get("num")), polynomial(node.Get("den")), append(shown, "num", "den")
	case "unit_delay":
		mark, below = "1", "z"
	case "pid":
		mark = "PID"
	case "statespace":
		mark, shown = "x' = Ax + Bu", append(shown, "A", "B", "C", "D")
	case "and", "or", "nand", "nor", "xor", "not":
		f = gateForm
	}
	var settings []string
	for _, entry := range node.Entries {
		if !slices.Contains(shown, entry.Key.Text) {
			settings = append(settings, keyed(node, entry.Key.Text)...)
		}
	}
	e := d.add(frame, f, name, wrap([]string{strings.Join(settings, ", ")}, widestLabel, 3)...)
	e.mark, e.below = shorten(mark), shorten(below)
	return e
}

func polynomial(coefficients *spec.Node) string {
	var terms []string
	for i, c := range coefficients.List() {
		text, power := c.Text, ""
		switch n := len(coefficients.List()) - 1 - i; {
		case n > 3:
			power = fmt.Sprintf("s^%d", n)
		case n > 0:
			power = [...]string{1: "s", "s²", "s³"}[n]
		}
		_, err := strconv.ParseFloat(text, 64)
		switch {
		case text == "0":
			continue
		case power == "" || err == nil && text != "1":
		case text == "1":
			text = ""
		case expr.IsName(text):
			text += "·"
		default:
			text = "(" + text + ")"
		}
		terms = append(terms, text+power)
	}
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "− ")
}

// wire draws an input of a block from the blocks that it names, and says what more there is to it.
func (d *Diagram) wire(sc *scope, block *element, input string) {
	e, fault := expr.Parse(input)
	if fault != nil {
		return
	}
	label := input
	if e.Kind == expr.Name {
		label = ""
	} else if e.Kind == expr.Unary && e.Op == "-" && e.Args[0].Kind == expr.Name {
		label = minusSign
	}
	var sources []*element
	eachName(e, func(path []string) {
		if m := sc.resolve(path); m != nil && m.element != nil && m.element.group == block.group && !slices.Contains(sources, m.element) {
			sources = append(sources, m.element)
		}
	})
	if len(sources) == 1 {
		d.link(sources[0], block, label)
		return
	}
	for _, source := range sources {
		d.link(source, block)
	}
	block.details = append(block.details, fitLabel([]string{"in " + input})...)
}

func (d *Diagram) fillPulse(sc *scope) {
	pulse := sc.Node.Get("pulse")
	for _, entry := range pulse.Get("nodes").Pairs() {
		sc.declare(entry.Key.Text, d.add(sc.frame, chainStateForm, entry.Key.Text, keyed(entry.Value, "value", "pulse")...))
	}
	for _, from := range pulse.Get("arcs").Pairs() {
		for _, to := range from.Value.Pairs() {
			weight := to.Value.Text
			if n, err := strconv.ParseFloat(weight, 64); err == nil && n > 0 && weight[0] != '+' {
				weight = "+" + weight
			}
			d.link(sc.elementOf(from.Key), sc.elementOf(to.Key), weight)
		}
	}
}
