package diagram

import (
	"slices"
	"strconv"
	"strings"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/spec"
)

func (d *Diagram) fillNetwork(sc *scope) {
	for _, entry := range sc.Node.Get("network").Pairs() {
		d.addNode(sc, entry.Key.Text, entry.Value)
	}
	for _, entry := range sc.Node.Get("resources").Pairs() {
		e := d.add(sc.frame, resourceForm, entry.Key.Text, fitLabel(keyed(entry.Value, "capacity", "serve"))...)
		e.group, e.show = d.root, d.watch(sc.qualify(entry.Key.Text)+".busy")
		sc.declare(entry.Key.Text, e)
		d.scanKeys(e, sc, entry.Value, "capacity")
	}
}

func formOfNode(kind string) form {
	forms := map[string]form{
		"source": sourceForm, "server": serverForm, "delay": delayForm, "seize": seizeForm, "release": releaseForm, "sink": sinkForm,
	}
	if f, ok := forms[kind]; ok {
		return f
	}
	return junctionForm
}

func (d *Diagram) addNode(sc *scope, name string, node *spec.Node) {
	kind, path := node.Get("type").Str(), sc.qualify(name)
	details := slices.Concat(
		lines(node.Get("service")), lines(node.Get("duration")), lines(node.Get("equations")),
		keyed(node, "every", "rate", "on", "count", "size", "copies", "timeout", "amount", "until", "servers", "room", "full", "order", "preempt", "open", "patience", "pick"),
		outwardActions(node),
	)
	e := d.add(sc.frame, formOfNode(kind), name, wrap(details, 40, 6)...)
	e.group = d.root
	switch e.form {
	case serverForm:
		e.show, e.showWaiting = d.watch(path+".busy"), d.watch(path+".waiting")
	case seizeForm:
		e.showWaiting = d.watch(path + ".waiting")
	case delayForm:
		e.show = d.watch(path + ".busy")
	case junctionForm:
		if kind != "pass" {
			e.mark = kind
		}
	}
	sc.declare(name, e)
	d.scan(e, sc, node)
	d.later(func() { d.linkNode(sc, e, node) })
}

// outwardActions gives the actions of a node that set more than its tokens, or emit a signal.
func outwardActions(node *spec.Node) (all []string) {
	for _, key := range []string{"do", "begin", "done"} {
		var kept []string
		for _, rest := range lines(node.Get(key)) {
			for rest != "" {
				action, after, _ := strings.Cut(rest, ";")
				if strings.HasPrefix(rest, "if ") || strings.HasPrefix(rest, "if(") {
					action, after = rest, "" // it takes the rest of the line
				}
				if parsed, _ := expr.ParseActions(action); slices.ContainsFunc(parsed, isOutward) {
					kept = append(kept, action)
				}
				rest = strings.TrimSpace(after)
			}
		}
		if len(kept) > 0 {
			all = append(all, key+"\u202f/ "+strings.Join(kept, "; "))
		}
	}
	return all
}

func isOutward(a expr.Action) bool {
	if a.Target != nil {
		return a.Target.Path[0].Name != "token"
	}
	return a.Kind == expr.Do && a.Value.Path[0].Name == "emit" || slices.ContainsFunc(a.Then, isOutward)
}

func (d *Diagram) linkNode(sc *scope, e *element, node *spec.Node) {
	to := node.Get("to")
	for _, entry := range to.Pairs() {
		d.link(e, sc.elementOf(entry.Key), entry.Value.Text, sc.otherCopy(entry.Key))
		d.readsText(e, sc, entry.Value)
	}
	if len(to.Pairs()) == 0 {
		for _, name := range to.List() {
			d.link(e, sc.elementOf(name), sc.otherCopy(name))
		}
	}
	for _, exit := range [][2]string{{"balk_to", "balks"}, {"renege_to", "gives up"}, {"preempt_to", "preempted"}, {"overflow", "overflow"}} {
		if name := node.Get(exit[0]); name != nil {
			d.link(e, sc.elementOf(name), exit[1], sc.otherCopy(name))
		}
	}
	for _, name := range node.Get("resource").List() {
		if e.form == seizeForm {
			d.link(sc.elementOf(name), e).coupling = true
		} else {
			d.link(e, sc.elementOf(name)).coupling = true
		}
	}
	if to == nil && e.form != sinkForm || leavesRemainder(to) {
		d.link(e, d.add(e.parent, sinkForm, ""))
	}
}

// leavesRemainder reports whether a route plainly lets some tokens leave.
func leavesRemainder(to *spec.Node) bool {
	sum := 0.0
	for _, entry := range to.Pairs() {
		p, err := strconv.ParseFloat(entry.Value.Text, 64)
		if err != nil {
			return len(to.Pairs()) == 1 && entry.Value.Text != "else"
		}
		sum += p
	}
	return len(to.Pairs()) > 0 && sum < 1-1e-9
}
