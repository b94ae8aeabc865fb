package legacy

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// nbds translates the rules of an NBDS file. Rules come in any order, so it surveys them before it builds.
type nbds struct {
	*model
	rules    []*rule
	named    map[string]*rule
	declared map[string]bool // variables, measures and run settings
	assigned map[string]bool // the numbers of the attributes that some ASS sets
	stops    []string
	queueing
}

func translateNBDS(m *model, text string) {
	n := &nbds{model: m, rules: readNBDS(m, text), named: map[string]*rule{}, declared: map[string]bool{}, assigned: map[string]bool{}}
	if m.errs.Len() > 0 {
		return // each rule that is missing would bring more errors
	}
	for _, r := range n.rules {
		if first := n.named[r.name]; first != nil {
			m.errs.Add(r.pos, "%s is already on line %d", r, first.pos.Line)
		} else if r.name != "" {
			n.named[r.name] = r
		}
	}
	n.initialize()
	n.surveyAttributes()
	n.surveyQueues()
	builders := map[string]func(*rule){
		"GEN": n.generate, "TRM": n.terminate, "ACT": n.delay, "CON": n.pass, "MLT": n.multiply, "MBR": n.multiBranch, "CBR": n.branch,
		"ASS": n.assign, "TLY": n.tally, "TIMD": n.timeStatistics, "SEED": n.setting, "END": n.setting,
		"QUE": n.serviceQueue, "SRV": n.service, "QSF": n.selectForward, "CLS": n.closeOrOpen, "OPN": n.closeOrOpen,
		"RSC": n.resource, "RQU": n.resourceQueue, "FRE": n.free, "ALT": n.alter, "PMT": n.preempt,
	}
	for _, r := range n.rules {
		if build := builders[r.kind]; build != nil {
			build(r)
		}
	}
	m.run.set("stop", strings.Join(n.stops, " or "))
	if len(m.network.Entries) == 0 && m.errs.Len() == 0 {
		m.errs.Add(m.start, "the file has no rule that tokens pass through, such as 'GEN1'")
	}
}

// first reports whether a name is met for the first time.
func (n *nbds) first(name string) bool {
	known := n.declared[name]
	n.declared[name] = true
	return !known
}

// variable declares a variable unless it is there already, and gives its name.
func (n *nbds) variable(name, initial string, pos source.Pos) string {
	if n.first(name) {
		n.vars.setAt(name, initial, pos)
	}
	return name
}

func (n *nbds) global(number string, pos source.Pos) string {
	return n.variable("gvar"+number, "0", pos)
}

// attribute gives 0 for one that nothing sets, since the model language would take it for a slip.
func (n *nbds) attribute(number string) string {
	if !n.assigned[number] {
		return "0"
	}
	return "token.atrib" + number
}

// initialize turns the INITs into initial values. A value that a later INIT replaces gets a variable of its own.
func (n *nbds) initialize() {
	type step struct {
		rest   *nial
		number string
	}
	var steps []step
	last, current := map[string]int{}, map[string]string{}
	in := context{
		global:  func(number string, _ source.Pos) string { return cmp.Or(current[number], "0") },
		noToken: "INIT comes before any",
	}
	for _, r := range n.rules {
		if r.kind != "INIT" {
			continue
		}
		e := n.scan(r.fields[0], in)
		array, number := e.target()
		if array == "ATRIB" {
			e.fail(r.fields[0].pos, "INIT sets only a GVAR; an ATRIB is set by an ASS")
		}
		last[number], steps = len(steps), append(steps, step{e, number})
	}
	for i, s := range steps {
		name := "gvar" + s.number
		if last[s.number] != i {
			name += "_init" + strconv.Itoa(i+1)
		}
		current[s.number] = n.variable(name, s.rest.whole().text, s.rest.pos)
	}
}

func (n *nbds) surveyAttributes() {
	for _, r := range n.rules {
		for _, f := range r.fields[1:] {
			if r.kind != "ASS" || f.blank() {
				continue
			}
			if array, number := n.scan(f, context{global: n.global}).target(); array == "ATRIB" {
				n.assigned[number] = true
			}
		}
	}
}

func (n *nbds) generate(r *rule) {
	to, gap, first, most := r.fields[0], r.fields[1], r.fields[2], r.fields[3]
	every, count := "0", n.count(most, "the most tokens to make", 0)
	if !gap.blank() {
		every = n.scan(gap, context{n.global, "the gap of a GEN comes before it"}).whole().text
	}
	switch {
	case every == "0" && most.blank():
		n.errs.Add(gap.pos, "%s has no gap and no limit, so it would make tokens for ever at one time", r)
	case every == "0" && count == "1":
		every = ""
	}
	n.node(r.name, "source", r.pos).setAt("every", every, gap.pos).
		setAt("first", cmp.Or(n.quantity(first, "the time of the first token"), "0"), first.pos).
		setAt("count", count, most.pos).setAt("to", n.destination(to), to.pos)
}

func (n *nbds) terminate(r *rule) {
	n.node(r.name, "sink", r.pos)
	if count := n.count(r.fields[0], "the count that stops the run", 1); count != "" {
		n.stops = append(n.stops, r.name+".count >= "+count)
	}
}

func (n *nbds) delay(r *rule) {
	to, time := r.fields[0], r.fields[1]
	n.flag(r.fields[2], "N/S")
	n.node(r.name, "delay", r.pos).setAt("duration", n.expression(time).text, time.pos).setAt("to", n.destination(to), to.pos)
}

func (n *nbds) pass(r *rule) { n.network.child(r.name, r.pos).set("to", n.activity(r.fields[0])) }

func (n *nbds) multiply(r *rule) {
	const what = "the number of copies"
	n.node(r.name, "split", r.pos).set("copies", n.count(n.required(r.fields[0], what), what, 1)).set("to", n.destination(r.fields[1]))
}

func (n *nbds) multiBranch(r *rule) {
	var to []string
	for _, f := range n.required(r.fields[0], "a list of destinations").all() {
		to = append(to, n.destination(n.required(f, "a destination")))
	}
	if node := n.network.child(r.name, r.pos).setAll("to", to...); len(to) > 1 {
		node.set("pick", "all")
	}
}

func (n *nbds) branch(r *rule) {
	node, to := n.network.child(r.name, r.pos), newMapping(r.pos)
	used := map[string]bool{}
	for len(r.fields) > 1 && r.fields[len(r.fields)-1].blank() {
		r.fields = r.fields[:len(r.fields)-1]
	}
	for i, f := range r.fields {
		if len(f.items) != 2 {
			n.expected("a branch: ('condition' 'destination')", f)
			return
		}
		test, target := f.items[0], n.destination(f.items[1])
		condition := n.expression(test).condition().text
		if i == len(r.fields)-1 {
			condition = "else"
		} else {
			n.required(test, "a condition (only the last may be blank)")
		}
		if target == "" || used[target] { // a mapping names each node once
			detour := fmt.Sprintf("%s_branch%d", r.name, i+1)
			n.network.child(detour, f.pos).set("to", target)
			target = detour
		}
		used[target] = true
		to.setAt(target, condition, test.pos)
	}
	if len(to.Entries) == 1 {
		node.add("to", to.Entries[0].Key)
	} else {
		node.add("to", to.Node)
	}
}

func (n *nbds) assign(r *rule) {
	node, actions := n.network.child(r.name, r.pos), spec.NewList(r.pos)
	for _, f := range r.fields[1:] {
		if f.blank() {
			continue
		}
		e := n.scan(f, context{global: n.global})
		array, number := e.target()
		name := n.attribute(number)
		if array == "GVAR" {
			name = n.global(number, f.pos)
		}
		actions.Items = append(actions.Items, spec.NewScalar(name+" = "+e.whole().text, f.pos))
	}
	if len(actions.Items) == 1 {
		node.add("do", actions.Items[0])
	} else if len(actions.Items) > 1 {
		node.add("do", actions)
	}
	node.set("to", n.destination(r.fields[0]))
}

func (n *nbds) setting(r *rule) {
	f := r.fields[0]
	switch {
	case !n.first(r.kind):
		n.errs.Add(r.pos, "there is a second '%s'", r.kind)
	case r.kind == "SEED":
		n.run.setAt("seed", n.count(f, "the seed", 1), f.pos)
	default:
		n.run.setAt("until", n.quantity(f, "the time to stop"), f.pos)
	}
}
