package legacy

import (
	"fmt"
	"slices"
)

// build makes a node of each block that tokens come to.
func (p *program) build() {
	if p.errs.Len() > 0 {
		return
	}
	b := builder{program: p, counter: p.fresh("terminations")}
	b.prioritized = slices.ContainsFunc(p.blocks, func(b *block) bool { return b.word == "PRIORITY" })
	p.vars.set(b.counter, "0")
	reach(p.generators(), func(at *block) []*block {
		if at.entered = true; at.both {
			if on, off := approachFrom(at.next), approachFrom(at.target); takesAhead(on, off) {
				return []*block{on.gate.next, off.gate.next}
			}
		}
		return at.exits()
	})
	// In GPSS a unit outlives its token, and any token may free it. In a large program, finding where that matters takes too long.
	const mostWork = 1e6
	for _, resource := range p.resources.Entries {
		if len(p.blocks)*len(p.resources.Entries) > mostWork || !p.isBalanced(resource.Key.Text) {
			mapping{resource.Value}.set("owned", "false")
		}
	}
	var comments string // of blocks that get no node
	for _, at := range p.blocks {
		if at.above = joinLines(comments, at.above); !at.entered {
			comments = joinLines(at.above, at.end)
			continue
		}
		comments = ""
		node := b.block(at, at.node)
		node.comment(at.statement)
		b.route(at, node)
		if len(p.network.Entries) > 2*maxStatements {
			p.errs.Add(at.pos, "the program makes more than the limit of %d nodes", 2*maxStatements)
			return
		}
	}
	p.run.Comment = joinLines(comments, p.total.above)
	p.run.setAt("stop", b.counter+" >= "+number(p.total.value), p.total.pos)
	for _, level := range p.vars.Entries[:len(p.vars.Entries)-1] {
		for _, statistic := range []string{"mean", "max"} {
			p.measures.setAt(p.fresh(level.Key.Text+"_"+statistic), level.Key.Text+"."+statistic, level.Key.Pos)
		}
	}
}

type builder struct {
	*program
	counter     string // the variable that TERMINATE adds to
	prioritized bool   // if not, all tokens are equal and need no priority
}

// block adds a node that does what a block does, with no route yet.
func (b builder) block(at *block, name string) mapping {
	switch at.word {
	case "GENERATE":
		node := b.node(name, "source", at.pos).setAt("every", at.time.text, at.time.pos)
		if b.prioritized {
			node.set("do", "token.priority = 1")
		}
		return node
	case "SEIZE", "ENTER":
		return b.node(name, "seize", at.pos).setAt("resource", at.entity, at.name.pos)
	case "RELEASE", "LEAVE":
		return b.node(name, "release", at.pos).setAt("resource", at.entity, at.name.pos).set("amount", "1")
	case "TERMINATE":
		node := b.node(name, "sink", at.pos)
		if at.value > 0 {
			node.set("do", b.counter+" += "+number(at.value))
		}
		return node
	}
	if at.takesTime() {
		return b.node(name, "delay", at.pos).setAt("duration", at.time.text, at.time.pos)
	}
	node := b.network.child(name, at.pos)
	switch at.word {
	case "PRIORITY":
		node.set("do", "token.priority = "+number(at.value))
	case "QUEUE":
		node.set("do", fmt.Sprintf("%s_queue += 1; token.%[1]s_since = t", at.entity))
	case "DEPART":
		node.set("do", fmt.Sprintf("%s_queue -= 1; record(%[1]s_wait, t - token.%[1]s_since)", at.entity))
	}
	return node
}

func (b builder) route(at *block, node mapping) {
	switch exits := at.exits(); {
	case at.both:
		b.both(at, node)
	case len(exits) == 2 && at.next != at.target:
		node.child("to", at.pos).set(at.target.node, number(at.value)).set(at.next.node, "else")
	case len(exits) > 0:
		node.set("to", exits[0].node)
	}
}

func (b builder) both(at *block, node mapping) {
	on, off := approachFrom(at.next), approachFrom(at.target)
	free := func(a approach) string { return a.gate.entity + ".free >= 1" }
	switch {
	case takesAhead(on, off) && on.gate.entity == off.gate.entity:
		node.set("type", "seize").set("resource", on.gate.entity).set("to", b.bypass(at, on))
	case takesAhead(on, off):
		// A token may hold units of the first already, so it is the change that tells which it got.
		held := "held(" + on.gate.entity + ")"
		node.set("type", "seize").setAll("resource", on.gate.entity, off.gate.entity).set("pick", "first").set("do", "token.had = "+held)
		if first, second := b.bypass(at, on), b.bypass(at, off); first == second {
			node.set("to", first)
		} else {
			node.child("to", at.pos).set(first, held+" > token.had").set(second, "else")
		}
	case on.gate == nil:
		node.set("to", at.next.node)
	case off.gate == nil:
		node.child("to", at.pos).set(at.next.node, free(on)).set(at.target.node, "else")
	default:
		// Of the tokens woken together, those that find the unit gone wait again.
		node.set("type", "delay").set("until", free(on)+" or "+free(off))
		to := node.child("to", at.pos).set(at.next.node, free(on))
		if at.target != at.next {
			to.set(at.target.node, free(off))
		}
		to.set(at.node, "else")
	}
}

// bypass copies the blocks of an approach, leaving out the SEIZE or ENTER whose unit is already taken. It gives the first node.
func (b builder) bypass(transfer *block, a approach) string {
	var names []string
	for _, at := range a.between {
		names = append(names, b.fresh(transfer.node+"_"+at.node))
	}
	names = append(names, a.gate.next.node)
	for i, at := range a.between {
		b.block(at, names[i]).set("to", names[i+1])
	}
	return names[0]
}
