package spec

// topLevelKeys are the sections that only a whole model has.
func topLevelKeys() []key {
	return []key{
		{"run", runRecord(), "How to run the model."},
		{"measures", mappingOf("names to expressions", expression), "Results, evaluated when the run ends."},
		{"plots", several(panelRecord()), "The panels of the figure."},
		{"units", mappingOf("names to units", text), "Units for the labels of axes, by name; time is the time axis."},
	}
}

func runRecord() *record {
	return &record{
		what:    "the run settings",
		example: "{until: 100}",
		keys: []key{
			{"start", expression, "The time at which the run starts; 0 by default."},
			{"until", expression, "The time at which the run ends; what is due then still happens."},
			{"stop", condition, "End the run as soon as this holds."},
			{"drain", yesOrNo(), "At until, stop the sources and go on until the network is empty."},
			{"method", choice{"auto", "rk45", "stiff", "rk4", "euler"}, "How equations are integrated; auto by default."},
			{"step", expression, "The step of rk4 and euler."},
			{"rtol", expression, "The relative tolerance; 1e-8 by default."},
			{"atol", expression, "The absolute tolerance; 1e-10 by default."},
			{"sample", expression, "The time between recorded rows. Without it, each step and event is one."},
			{"record", oneOrMore(expression), "The expressions to record."},
			{"seed", expression, "Picks the random numbers; 1 by default."},
			{"replications", expression, "How many independent runs to make; 1 by default."},
			{"warmup", expression, "The time at which statistics start afresh."},
			{"statistics", choice{"main", "all"}, "How many statistics of a network are kept and reported; main by default."},
			{"random", choice{"default", "smpl", "lcgrand"}, "The generator; the last two reproduce published runs."},
			{"calendar", choice{"auto", "linked", "heap", "calendar"}, "The kind of event list; it never changes a result."},
		},
	}
}

func panelRecord() *record {
	return &record{
		what:    "a plot",
		example: "{y: x}",
		keys: []key{
			{"y", oneOrMore(expression), "What to draw as curves."},
			{"x", expression, "What goes along the bottom; time by default."},
			{"states", name, "A scope whose active states are drawn as bands."},
			{"histogram", name, "A tally to draw as a histogram."},
			{"title", text, "The panel's title."},
			{"xlabel", text, "The label of the horizontal axis."},
			{"ylabel", text, "The label of the vertical axis."},
			{"log", choice{"true", "false", "x", "y", "xy"}, "Which axes are logarithmic; true means y."},
			{"color", name, "A scope whose states colour the curve."},
		},
		exactlyOne: [][]string{{"y", "states", "histogram"}},
		needs:      map[string]string{"x": "y", "color": "y"},
	}
}
