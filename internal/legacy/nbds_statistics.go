package legacy

import (
	"fmt"
	"strings"

	"example.org/simpack/internal/source"
)

const histogramCells = "15"

func (n *nbds) tally(r *rule) {
	to, title, kind, histogram := r.fields[0], r.fields[1], r.fields[2], r.fields[3]
	tally := n.tallies.child(r.name, r.pos)
	tally.LineComment = n.title(title)
	n.network.child(r.node(), r.pos).setAll("do", n.observe(r, kind)...).set("to", n.destination(to))
	if histogram.blank() {
		return
	}
	if len(histogram.items) != 3 || histogram.items[0].upper() != "HIST" {
		n.expected("('HIST' low high) or a blank", histogram)
		return
	}
	low, lowOK := nialNumber(histogram.items[1].text)
	high, highOK := nialNumber(histogram.items[2].text)
	if !lowOK || !highOK || low >= high {
		n.errs.Add(histogram.pos, "a histogram takes two numbers, the lower first")
	}
	tally.add("histogram", list(histogram.pos, []string{number(low), number(high), histogramCells}))
	n.plots.Items = append(n.plots.Items, newMapping(histogram.pos).set("histogram", r.name).set("title", title.text).Node)
}

func (n *nbds) title(f field) string {
	if f.isList {
		n.expected("a title in quotes", f)
	}
	return f.text
}

// observe gives the actions that record one observation of a kind.
func (n *nbds) observe(r *rule, kind field) []string {
	e := n.scan(kind, context{global: n.global})
	var actions []string
	record := func(value string) { actions = []string{fmt.Sprintf("record(%s, %s)", r.name, value)} }
	switch word := strings.ToUpper(e.match(letters())); word {
	case "TSYS":
		record("t - token.born")
	case "INT":
		record("t - " + n.attribute(e.index(word)))
	case "ATRIB", "GVAR":
		record(e.function(word, kind.pos))
	case "BTWN":
		actions = n.recordGap(r.name, r.pos)
	}
	if !e.failed && (actions == nil || e.rest != "") {
		n.expected("what to tally: TSYS, INT(n), BTWN, ATRIB(n) or GVAR(n)", kind)
	}
	return actions
}

// recordGap gives the actions that tally the time since they last ran.
func (n *nbds) recordGap(tally string, pos source.Pos) []string {
	last := n.variable(tally+"_last", "-1", pos)
	return []string{fmt.Sprintf("if %s >= 0 then record(%s, t - %[1]s)", last, tally), last + " = t"}
}

func (n *nbds) timeStatistics(r *rule) {
	const what = "the number of the GVAR"
	name, title := n.global(n.count(n.required(r.fields[1], what), what, 1), r.pos), n.title(r.fields[0])
	if !n.first(name + "_mean") {
		return
	}
	first := len(n.measures.Entries)
	for _, statistic := range []string{"mean", "sd", "min", "max"} {
		n.measures.setAt(name+"_"+statistic, name+"."+statistic, r.pos)
	}
	n.measures.Entries[first].Key.Comment = title
}

// measureQueue adds the mean wait of those who had to wait.
func (n *nbds) measureQueue(r *rule) {
	n.measures.setAt(r.name+"_delay", fmt.Sprintf("%s.wait.mean * %[1]s.wait.count / (%[1]s.wait.count - %[1]s.immediate)", r.name), r.pos)
}

// measureService adds the figures of a SRV, whose tokens are served at node.
func (n *nbds) measureService(r *rule, node, servers string) {
	share := ""
	if servers != "1" {
		share = " / " + servers
	}
	measure := func(name, value string) { n.measures.setAt(r.name+"_"+name, value, r.pos) }
	measure("served", node+".served")
	measure("utilization", node+".busy.mean"+share)
	measure("blocked", node+".blocked.mean"+share)
	if servers != "1" {
		measure("most_idle", servers+" - "+node+".busy.min")
		measure("most_busy", node+".busy.max")
		return
	}
	since := n.variable(r.name+"_since", "0", r.pos)
	for _, spell := range []struct{ name, ends string }{{"idle", node + ".busy > 0"}, {"busy", node + ".busy < 1"}} {
		longest := n.variable(r.name+"_"+spell.name+"_spell", "0", r.pos)
		latest := fmt.Sprintf("max(%s, t - %s)", longest, since)
		n.events.Items = append(n.events.Items, newMapping(r.pos).set("when", spell.ends).set("do", longest+" = "+latest+"; "+since+" = t").Node)
		measure("longest_"+spell.name, fmt.Sprintf("if(%s, %s, %s)", spell.ends, longest, latest))
	}
}
