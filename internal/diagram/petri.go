package diagram

import (
	"slices"

	"example.org/simpack/internal/spec"
)

func (d *Diagram) fillPetri(sc *scope) {
	net, group := sc.Node.Get("petri"), new(element)
	for _, entry := range net.Get("places").Pairs() {
		e := d.add(sc.frame, placeForm, entry.Key.Text)
		e.mark, e.group, e.show = shorten(entry.Value.Text), group, d.watch(sc.qualify(entry.Key.Text))
		if len([]rune(e.mark)) > 4 {
			e.mark, e.details = "", fit([]string{e.mark})
		}
		sc.declare(entry.Key.Text, e)
	}
	for _, entry := range net.Get("transitions").Pairs() {
		t, f := entry.Value, immediateForm
		if t.Has("rate") {
			f = stochasticForm
		} else if t.Has("duration") {
			f = timedForm
		}
		details := slices.Concat(keyed(t, "rate", "duration", "servers", "priority", "weight", "if"), acting(t, "do"))
		e := d.add(sc.frame, f, entry.Key.Text, fitLabel(details)...)
		e.group = group
		sc.declare(entry.Key.Text, e)
		d.scanKeys(e, sc, t, "rate", "duration", "servers", "priority", "weight", "if", "do")
		d.later(func() {
			eachArc(sc, t.Get("in"), func(place *element, label ...string) { d.link(place, e, label...) })
			eachArc(sc, t.Get("out"), func(place *element, label ...string) { d.link(e, place, label...) })
			eachArc(sc, t.Get("inhibit"), func(place *element, label ...string) { d.link(place, e, label...).inhibits = true })
		})
	}
}

// eachArc gives a count of 1 as no text.
func eachArc(sc *scope, arcs *spec.Node, visit func(place *element, label ...string)) {
	for _, entry := range arcs.Pairs() {
		count := entry.Value.Text
		if count == "1" {
			count = ""
		}
		visit(sc.elementOf(entry.Key), count, sc.otherCopy(entry.Key))
	}
	if len(arcs.Pairs()) == 0 {
		for _, name := range arcs.List() {
			visit(sc.elementOf(name), sc.otherCopy(name))
		}
	}
}
