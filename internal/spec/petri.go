package spec

func petriRecord() *record {
	return &record{
		what: "a Petri net",
		keys: []key{
			{"places", mappingOf("names to numbers of tokens", expression), "The places with their initial tokens."},
			{"transitions", mappingOf("names to transitions", petriTransitionRecord()), "The transitions."},
		},
	}
}

func petriTransitionRecord() *record {
	arcs := either{several(placeName), mappingOf("places to counts", expression)}
	return &record{
		what: "a Petri transition",
		keys: []key{
			{"in", arcs, "The tokens that a firing takes."},
			{"out", arcs, "The tokens that a firing gives."},
			{"inhibit", arcs, "Places that block firing while they hold this many or more."},
			{"if", condition, "Fire only while this holds."},
			{"do", actions(), "Actions taken at each firing."},
			{"rate", expression, "Fire at random, at this whole rate."},
			{"duration", expression, "Take the inputs, and give the outputs this much later."},
			{"servers", expression, "How many timed firings may overlap; 1 by default."},
			{"priority", expression, "In a conflict, the higher goes first."},
			{"weight", expression, "Its relative chance among equal priorities; 1 by default."},
			rankKey(),
		},
		atMostOne: [][]string{{"rate", "duration"}},
		needs:     map[string]string{"servers": "duration"},
	}
}
