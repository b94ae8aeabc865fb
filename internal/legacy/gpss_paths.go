package legacy

import "slices"

// reach visits once each block that can be come to from the first ones.
func reach(first []*block, onward func(*block) []*block) {
	seen := map[*block]bool{}
	for pending := slices.Clone(first); len(pending) > 0; pending = pending[1:] {
		if b := pending[0]; b != nil && !seen[b] {
			seen[b], pending = true, append(pending, onward(b)...)
		}
	}
}

func (p *program) generators() []*block {
	return slices.DeleteFunc(slices.Clone(p.blocks), func(b *block) bool { return b.word != "GENERATE" })
}

// checkPaths refuses a program in which a token has nowhere to go, or that could give a wrong figure or never stop.
func (p *program) checkPaths() {
	counts := false
	departures := map[string][]*block{}
	reach(p.generators(), func(b *block) []*block {
		for _, exit := range b.exits() {
			if exit == nil {
				p.errs.Add(b.pos, "a token would run past the last block; end its path with TERMINATE")
			} else {
				exit.from = append(exit.from, b)
			}
		}
		switch b.word {
		case "TERMINATE":
			counts = counts || b.value > 0
		case "DEPART":
			departures[b.entity] = append(departures[b.entity], b)
		case "GENERATE":
			if b.time.text == "0" {
				p.errs.Add(b.time.pos, "GENERATE with no time between tokens would make them for ever at time 0")
			}
		}
		return b.exits()
	})
	if !counts && p.errs.Len() == 0 {
		p.errs.Add(p.total.pos, "the run would never stop: no token comes to a TERMINATE with a count, such as TERMINATE 1")
	}
	for _, blocks := range departures {
		p.checkDepartures(blocks)
	}
}

// checkDepartures goes back from the DEPARTs of one queue. Every way must meet its QUEUE, or the wait would have no start.
func (p *program) checkDepartures(departures []*block) {
	queue := departures[0].entity
	leadsTo := map[*block]*block{}
	for _, b := range departures {
		leadsTo[b] = b
	}
	reach(departures, func(b *block) (earlier []*block) {
		for _, before := range b.from {
			switch departure := leadsTo[b]; {
			case before.word == "QUEUE" && before.entity == queue:
			case before.word == "GENERATE", before.word == "DEPART" && before.entity == queue:
				p.errs.Add(departure.pos, "a token can come here from line %d without passing QUEUE %s", before.pos.Line, departure.name.text)
			case leadsTo[before] == nil:
				leadsTo[before], earlier = departure, append(earlier, before)
			}
		}
		return earlier
	})
}

// An approach is a path from a TRANSFER BOTH as far as its first SEIZE or ENTER.
type approach struct {
	start   *block
	between []*block
	gate    *block // nil if the path ends, branches or loops before any
	slow    bool   // time passes on the way
}

func approachFrom(start *block) approach {
	a := approach{start: start}
	reach([]*block{start}, func(b *block) []*block {
		if b.word == "SEIZE" || b.word == "ENTER" {
			a.gate = b
			return nil
		}
		if len(b.exits()) != 1 {
			return nil
		}
		a.between, a.slow = append(a.between, b), a.slow || b.takesTime()
		return b.exits()
	})
	return a
}

func (b *block) takesTime() bool {
	return b.word == "ADVANCE" && b.time.text != "" && b.time.text != "0"
}

// takesAhead reports whether a TRANSFER BOTH takes the unit itself. It must where tokens wait at it: only so do they
// stand in one line with those at other blocks.
func takesAhead(on, off approach) bool {
	return on.gate != nil && off.gate != nil && !on.slow && !off.slow
}

// isBalanced reports whether every token frees just the units of a resource that it has taken. They can
// then belong to their holders, which lets a deadlock be found.
func (p *program) isBalanced(resource string) bool {
	balanced, held := true, map[*block]int{}
	reach(p.generators(), func(b *block) []*block {
		units := held[b]
		switch {
		case b.word == "TERMINATE":
			balanced = balanced && units == 0
		case b.entity == resource && (b.word == "SEIZE" || b.word == "ENTER"):
			units++
		case b.entity == resource && (b.word == "RELEASE" || b.word == "LEAVE"):
			units--
		}
		for _, next := range b.exits() {
			before, known := held[next]
			balanced, held[next] = balanced && units >= 0 && (!known || before == units), units
		}
		return b.exits()
	})
	return balanced
}
