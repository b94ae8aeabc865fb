package spec

import (
	"slices"

	"example.org/simpack/internal/source"
)

// newModel builds the tables of the whole language. They refer to each other, since scopes nest.
func newModel() *record {
	part, state, markovState := new(record), new(record), new(record)
	inner := sections(part, state, markovState)
	*part, *state, *markovState = partRecord(inner), stateRecord(inner), markovStateRecord(inner)
	model := scope("the model", inner, topLevelKeys())
	for _, k := range runRecord().keys {
		model.advice[k.name] = "it belongs under \"run\""
	}
	return &model
}

// sections gives the keys that every scope has.
func sections(part, state, markovState *record) []key {
	values := mappingOf("names to expressions", expression)
	return []key{
		{"name", text, "A short name, for reports and figures."},
		{"description", text, "What the model is about."},
		{"params", values, "Constants. They may use each other in any order, and --set overrides them."},
		{"vars", values, "Variables with their initial values."},
		{"inputs", values, "Read-only values that a parent may supply, with their defaults."},
		{"signals", several(name), "The signals that actions may emit."},
		{"tables", mappingOf("names to tables", tableRecord()), "Functions of one argument, given by points."},
		{"tallies", mappingOf("names to tallies", tallyRecord()), "Collections of observations, filled by record(tally, value)."},
		{"equations", equations(), "Differential, delay, difference and algebraic equations, one to a line."},
		{"history", values, "What variables were before the start, as expressions of t."},
		{"period", expression, "The time between ticks of difference equations; 1 by default."},
		{"events", several(eventRecord()), "Triggers with their actions."},
		{"blocks", mappingOf("names to blocks", blockTypes()), "A block diagram or logic circuit; a block's name is its output."},
		{"pulse", pulseRecord(), "A pulse process on a weighted graph."},
		{"fsa", fsaRecord(state), "A state machine whose states may hold models."},
		{"markov", markovRecord(markovState), "A Markov chain whose states may hold models."},
		{"petri", petriRecord(), "A Petri net."},
		{"network", mappingOf("names to nodes", nodeTypes()), "A queuing network."},
		{"resources", mappingOf("names to resources", resourceRecord()), "What tokens seize and release."},
		{"parts", mappingOf("names to parts", part), "Child models that run side by side."},
	}
}

// scope makes the record of a scope that has some keys of its own.
func scope(what string, sections, own []key) record {
	advice := map[string]string{
		"states": `it belongs under "fsa" or "markov"`,
		"places": `it belongs under "petri"`,
		"use":    `it belongs in one of the "parts"`,
		"copies": `it belongs in one of the "parts"`,
	}
	for _, k := range topLevelKeys() {
		advice[k.name] = "it belongs at the top level"
	}
	return record{what: what, keys: slices.Concat(own, sections), atMostOne: [][]string{{"fsa", "markov"}}, advice: advice}
}

func partRecord(sections []key) record {
	r := scope("a part", sections, []key{
		{"use", text, "The file that holds the part, relative to this one."},
		{"with", mappingOf("names to expressions", expression), "Values for the part's params and inputs."},
		{"copies", expression, "How many there are: name[1] to name[n], each knowing its index."},
	})
	r.example = "{use: tank.yaml}"
	for _, section := range sections {
		if section.shape != shape(text) {
			r.atMostOne = append(r.atMostOne, []string{"use", section.name})
		}
	}
	return r
}

func tableRecord() *record {
	point := list{item: expression, what: "a pair [x, y]", least: 2, most: 2}
	points := list{item: point, what: "a list of pairs [x, y]", least: 1}
	return &record{
		what:    "a table",
		example: "{points: [[0, 1], [5, 2]]} or {file: data.csv}",
		keys: []key{
			{"points", points, "The pairs [x, y], in order of x."},
			{"file", text, "A CSV file that holds the points, relative to this file."},
			{"x", text, "The heading of the file's column of arguments; the first column by default."},
			{"y", text, "The heading of the file's column of values; the second column by default."},
			{"between", choice{"linear", "step"}, "How values between points are found; linear by default."},
			{"repeat", expression, "The period with which the table repeats. Without it, the ends are held."},
		},
		exactlyOne: [][]string{{"points", "file"}},
		needs:      map[string]string{"x": "file", "y": "file"},
		stub:       func(pos source.Pos) *Node { return mapOf("points", points.standIn(pos)) },
	}
}

func tallyRecord() *record {
	cells := list{item: expression, what: "[low, high, cells]", least: 3, most: 3}
	return &record{what: "a tally", keys: []key{
		{"histogram", cells, "Count the observations in equal cells: [low, high, cells]."},
	}}
}

func eventRecord() *record {
	return &record{
		what: "an event",
		keys: []key{
			{"name", name, "What messages and traces call the event."},
			{"when", condition, "Fire each time this turns from false to true."},
			{"at", oneOrMore(expression), "Fire at this time, or at each of these."},
			{"every", expression, "Fire repeatedly, with this gap."},
			{"first", expression, "The time of the first firing; one gap in by default."},
			{"rate", expression, "Fire at random, with this hazard."},
			{"on", name, "Fire when this signal is emitted."},
			{"if", condition, "Skip a firing unless this holds."},
			{"do", actions(), "The actions to take."},
			rankKey(),
		},
		required:   []string{"do"},
		exactlyOne: [][]string{{"when", "at", "every", "rate", "on"}},
		needs:      map[string]string{"first": "every"},
		advice: map[string]string{
			"after": `write "at" for a time, or "every" for a gap`,
			"until": `write "if: t <= ..." to end its firings`,
		},
	}
}

func rankKey() key {
	return key{"rank", expression, "Its turn among things due at one instant; lower goes first."}
}

func mapOf(key string, value *Node) *Node {
	n := NewMap(value.Pos)
	n.Put(key, value)
	return n
}
