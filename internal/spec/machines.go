package spec

import "slices"

func fsaRecord(state *record) *record {
	return &record{
		what: "a state machine",
		keys: []key{
			{"initial", name, "The state to start in; the first by default."},
			{"input", several(leaf("a symbol")), "A tape of symbols, one read after each dwell."},
			{"states", named{value: state, what: "names to states", nonEmpty: true}, "The states. Each is a model that runs while it is active."},
		},
		required: []string{"states"},
		advice:   map[string]string{"transitions": "they belong in the state that they leave"},
	}
}

func entryAndExitKeys() []key {
	return []key{
		{"enter", actions(), "Actions taken on entering the state."},
		{"exit", actions(), "Actions taken on leaving the state."},
	}
}

func stateRecord(sections []key) record {
	r := scope("a state", sections, append(entryAndExitKeys(),
		key{"dwell", expression, "With a tape, how long to stay before reading a symbol."},
		key{"transitions", several(transitionRecord()), "The ways out; the first written wins."},
	))
	for _, name := range []string{"to", "when", "after", "on"} {
		r.advice[name] = `it belongs in one of the state's "transitions"`
	}
	return r
}

func transitionRecord() *record {
	return &record{
		what: "a transition",
		keys: []key{
			{"when", condition, "Fire whenever this is true, on entry too."},
			{"on", name, "Fire on this signal or tape symbol."},
			{"after", expression, "Fire after this long in the state."},
			{"rate", expression, "Fire at random, with this hazard."},
			{"if", condition, "Fire only if this holds."},
			{"to", name, "The state to enter."},
			{"do", actions(), "Actions taken between exit and enter."},
			{"resume", yesOrNo(), "Let the state entered go on where it stopped."},
			rankKey(),
		},
		required:   []string{"to"},
		exactlyOne: [][]string{{"when", "on", "after", "rate"}},
		advice: map[string]string{
			"at":   `write "after" for a time in the state, or "when: t >= ..."`,
			"from": "a transition is written in the state that it leaves",
		},
	}
}

func markovRecord(state *record) *record {
	states := either{
		named{value: state, what: "names to states", nonEmpty: true},
		list{item: name, what: "a list of names", least: 1},
	}
	row := list{item: expression, what: "a list of probabilities", least: 1}
	return &record{
		what: "a Markov chain",
		keys: []key{
			{"initial", either{name, probabilities()}, "The state to start in, or a probability for each; the first by default."},
			{"states", states, "The states, or only their names if there is a matrix."},
			{"matrix", list{item: row, what: "a list of rows", least: 1}, "For each listed state, the probabilities of the next."},
		},
		required: []string{"states"},
		rule:     matrixGoesWithList,
	}
}

func probabilities() named {
	return named{value: expression, what: "states to probabilities", nonEmpty: true}
}

func matrixGoesWithList(n *Node, at place) bool {
	states := n.Get("states")
	switch listed := states.Kind == List; {
	case listed && !n.Has("matrix"):
		at.errs.Add(n.KeyPos("states"), `a list of states needs a "matrix"`)
		states.Kind = Map
		for _, state := range states.Items {
			states.Entries = append(states.Entries, Entry{state, NewMap(state.Pos)})
		}
		states.Items = nil
	case !listed && n.Has("matrix"):
		at.errs.Add(n.KeyPos("matrix"), `"matrix" goes with a list of states, as in "states: [a, b]"; states in a mapping take "to"`)
		n.Entries = slices.DeleteFunc(n.Entries, func(e Entry) bool { return e.Key.Text == "matrix" })
	}
	return true
}

func markovStateRecord(sections []key) record {
	r := scope("a Markov state", sections, append(entryAndExitKeys(),
		key{"to", probabilities(), "The probability of each next state; one may be else."},
		key{"dwell", expression, "How long a step takes; 1 by default."},
		key{"rates", mappingOf("states to rates", expression), "The rate of moving to each other state."},
	))
	r.atMostOne = append(r.atMostOne, []string{"to", "rates"}, []string{"dwell", "rates"})
	r.advice["transitions"] = `a Markov state takes "to" or "rates"`
	return r
}
