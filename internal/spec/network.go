package spec

import "slices"

func pickRules() choice {
	return choice{
		"first", "cyclic", "random", "shortest", "longest", "most_room", "least_room", "least_busy", "most_busy",
		"lowest(e)", "highest(e)",
	}
}

func nodeTypes() *typed {
	route := either{
		oneOrMore(nodeName),
		named{value: expression, what: "nodes to probabilities or conditions", nonEmpty: true},
	}
	t := &typed{noun: "node", fallback: "pass", stub: NewMap, common: []key{
		{"do", actions(), "Actions taken as a token arrives or is created."},
		{"to", route, "Where tokens go next. Without it they leave."},
		{"pick", append(pickRules(), "all"), "How to choose from a list. In lowest(e) and highest(e), candidate stands for each in turn."},
		{"skip_full", yesOrNo(), "Pick only among the listed nodes that have room."},
		{"overflow", name, "Where a token goes when none of the listed nodes has room."},
		rankKey(),
	}}
	t.add("source", "Creates tokens.", sourceRecord())
	t.add("server", "Serves tokens, which queue for it.", serverRecord())
	t.add("delay", "Holds any number of tokens for a time.", record{
		keys:       append([]key{{"duration", expression, "How long a token stays."}}, serviceKeys()...),
		exactlyOne: [][]string{{"duration", "until"}},
	})
	t.add("seize", "Queues tokens for a resource.", record{
		keys: append([]key{
			{"resource", oneOrMore(name), "The resource, or a list to pick from."},
			{"amount", expression, "How much a token takes; 1 by default."},
			overtakeKey(),
			{"preempt_by", choice{"lowest(e)", "highest(e)"}, "Who may take units from whom; highest(token.priority) by default."},
			{"victim", choice{"weakest", "longest"}, "Who loses units first: the weakest claim (default), or the longest time left."},
			{"preempt_to", name, "The seize node where victims wait; by default the one that gave them the units."},
		}, queueKeys()...),
		required: []string{"resource"},
		needs:    map[string]string{"preempt_by": "preempt", "victim": "preempt", "preempt_to": "preempt"},
	})
	t.add("release", "Gives back what a token holds.", record{keys: []key{
		{"resource", name, "The resource; all of them by default."},
		{"amount", expression, "How much to give back; all by default."},
		{"hold", yesOrNo(), "Keep the units for as long as the token is blocked on its way to the next queue."},
	}})
	t.add("split", "Makes copies of a token.", record{keys: []key{
		{"copies", expression, "How many tokens go on, the original included."},
	}})
	t.add("join", "Makes one token again of those that the latest split made.", record{})
	t.add("batch", "Gathers tokens into one.", record{
		keys: []key{
			{"size", expression, "How many make a batch."},
			{"timeout", expression, "How long after its first member a short batch leaves."},
		},
		required: []string{"size"},
	})
	t.add("unbatch", "Turns a batch back into its members.", record{})
	t.add("pass", "Counts tokens and sends them on at once.", record{keys: []key{
		{"full", choice{"balk", "block"}, "Whether a token is refused or waits when none of the listed nodes has room; by default as they say."},
	}})
	t.add("sink", "Counts tokens and their time since birth.", record{})
	return t.finish()
}

func sourceRecord() record {
	return record{
		keys: []key{
			{"every", expression, "The gap between arrivals."},
			{"rate", expression, "The rate of Poisson arrivals, which may vary."},
			{"on", name, "A signal that brings an arrival."},
			{"first", expression, "The time of the first arrival; one gap in by default."},
			{"count", expression, "How many arrivals there are in all."},
			{"size", expression, "Tokens in each arrival; 1 by default."},
		},
		atMostOne: [][]string{{"every", "rate", "on"}},
		advice:    map[string]string{"at": `write "first" for the time of the first arrival`},
	}
}

func serverRecord() record {
	return record{
		keys: slices.Concat([]key{
			{"servers", expression, "How many tokens it serves at once; 1 by default. It may vary."},
			{"service", expression, "How long a service takes."},
			{"begin", actions(), "Actions taken as a service starts."},
		}, serviceKeys(), queueKeys()),
		exactlyOne: [][]string{{"service", "until"}},
		advice: map[string]string{
			"capacity": `write "servers" for how many it serves at once, or "room" for how many may wait`,
			"rate":     `write "service: exponential(1/rate)"`,
			"resource": `a server has its own "servers"; to share a resource, use a seize, a delay and a release`,
		},
	}
}

// serviceKeys are shared by the nodes that keep a token for a time.
func serviceKeys() []key {
	return []key{
		{"until", condition, "A token is done when this holds."},
		{"equations", equations(), "Equations over the attributes of each token in service."},
		{"done", actions(), "Actions taken when a token is done."},
	}
}

func queueKeys() []key {
	return []key{
		{"order", choice{"fifo", "lifo", "random", "shared", "lowest(e)", "highest(e)"}, "Who is next among equal priorities; fifo by default."},
		{"room", expression, "How many tokens may wait."},
		{"full", choice{"balk", "block"}, "Whether a token that finds no room is refused, or holds up its sender."},
		{"balk_if", condition, "Refuse an arriving token if this holds."},
		{"balk_to", name, "Where refused tokens go. Without it they are lost."},
		{"patience", expression, "How long a token waits before it gives up."},
		{"renege_if", condition, "A waiting token gives up when this holds."},
		{"renege_to", name, "Where tokens that give up go. Without it they are lost."},
		{"preempt", choice{"resume", "restart", "resample"}, "Let a higher priority interrupt, and say what becomes of the victim's time."},
		{"open", condition, "No token starts while this is false."},
		{"shrink", choice{"finish", "preempt"}, "What happens to those in service when capacity falls."},
		{"initial", expression, "How many tokens are there at the start."},
	}
}

func overtakeKey() key {
	return key{"overtake", yesOrNo(), "Let a request that fits pass a larger one that does not."}
}

func resourceRecord() *record {
	return &record{what: "a resource", example: "{capacity: 2}", keys: []key{
		{"capacity", expression, "How much there is; 1 by default. It may vary."},
		{"serve", append(choice{"priority"}, pickRules()...), "How to choose among the seize nodes that wait."},
		{"queues", oneOrMore(name), "The seize nodes in the order that serve sees them; as written by default."},
		{"turns", choice{"all", "waiting"}, "With serve: cyclic, whether all tokens use up their node's turn, or only those that waited."},
		{"owned", yesOrNo(), "If false, units stay taken when their holder leaves, and any token may release them."},
		overtakeKey(),
	}}
}
