package spec

import "example.org/simpack/internal/source"

func blockTypes() *typed {
	t := &typed{noun: "block", stub: func(pos source.Pos) *Node {
		n := mapOf("type", NewScalar("constant", pos))
		n.Put("value", expression.standIn(pos))
		return n
	}}
	addSourceBlocks(t)
	addStaticBlocks(t)
	addDynamicBlocks(t)
	addLogicBlocks(t)
	return t.finish()
}

// block makes the record of a block from its keys, of which "in" and those named are required.
func block(keys []key, required ...string) record {
	if keys[0].name == "in" {
		required = append([]string{"in"}, required...)
	}
	return record{keys: keys, required: required}
}

func oneInput() key {
	return key{"in", list{item: expression, what: "one expression", bare: true, least: 1, most: 1}, "The input."}
}

func manyInputs() key { return key{"in", oneOrMore(expression), "The inputs."} }

func addSourceBlocks(t *typed) {
	offset := key{"offset", expression, "What is added to the output; 0 by default."}
	t.add("constant", "A fixed value.", block([]key{
		{"value", expression, "The output."},
	}, "value"))
	t.add("step", "0, then a fixed height.", block([]key{
		{"at", expression, "The time of the step; 0 by default."},
		{"height", expression, "The size of the step; 1 by default."},
		offset,
	}))
	t.add("ramp", "A steady rise.", block([]key{
		{"slope", expression, "The rise in a unit of time; 1 by default."},
		{"at", expression, "The time at which it starts to rise."},
		offset,
	}))
	sine := block([]key{
		{"amplitude", expression, "The height of a peak; 1 by default."},
		{"frequency", expression, "Radians in a unit of time; 1 by default."},
		{"period", expression, "The length of a cycle, in place of the frequency."},
		{"phase", expression, "The angle at time 0, in radians."},
		offset,
	})
	sine.atMostOne = [][]string{{"frequency", "period"}}
	t.add("sine", "A sine wave.", sine)
	t.add("square", "A wave that is high for the first part of each cycle, and 0 for the rest.", block([]key{
		{"period", expression, "The length of a cycle."},
		{"duty", expression, "The share of each cycle that is high; 0.5 by default."},
		{"amplitude", expression, "The height of a pulse; 1 by default."},
		{"first", expression, "The time at which the first cycle begins."},
		offset,
	}))
}

func addStaticBlocks(t *typed) {
	pair := list{item: expression, what: "[dividend, divisor]", least: 2, most: 2}
	t.add("sum", "The sum of the inputs.", block([]key{manyInputs()}))
	t.add("product", "The product of the inputs.", block([]key{manyInputs()}))
	t.add("divide", "The first input over the second.", block([]key{{"in", pair, "The dividend and the divisor."}}))
	t.add("gain", "The input times a factor.", block([]key{oneInput(),
		{"gain", expression, "The factor."},
	}, "gain"))
	t.add("limit", "The input, kept within bounds.", block([]key{oneInput(),
		{"low", expression, "The least output."},
		{"high", expression, "The greatest output."},
	}))
	t.add("deadzone", "How far the input is outside a zone.", block([]key{oneInput(),
		{"low", expression, "Where the zone starts; -high by default."},
		{"high", expression, "Where the zone ends; -low by default."},
	}))
	t.add("relay", "A switch with hysteresis.", block([]key{oneInput(),
		{"low", expression, "The input at which it turns off."},
		{"high", expression, "The input at which it turns on."},
		{"on", expression, "The output while it is on; 1 by default."},
		{"off", expression, "The output while it is off; 0 by default."},
		{"initial", expression, "1 if it is on when the input starts between low and high; 0 by default."},
	}))
	t.add("lookup", "A table's value at the input.", block([]key{oneInput(),
		{"table", name, "The table."},
	}, "table"))
}

func addDynamicBlocks(t *typed) {
	matrix := list{item: oneOrMore(expression), what: "a list of rows", bare: true, least: 1}
	t.add("integrator", "The integral of the input.", block([]key{oneInput(),
		{"initial", expression, "The output at the start; 0 by default."},
		{"low", expression, "The least output."},
		{"high", expression, "The greatest output."},
	}))
	t.add("transfer", "A transfer function in s.", block([]key{oneInput(),
		{"num", oneOrMore(expression), "The numerator's coefficients, highest power first."},
		{"den", oneOrMore(expression), "The denominator's coefficients, highest power first."},
		{"initial", expression, "The output at which it starts, at rest; 0 by default."},
	}, "num", "den"))
	t.add("statespace", "A linear system: x' = Ax + Bu, with output Cx + Du.", block([]key{manyInputs(),
		{"A", matrix, "How the state drives itself."},
		{"B", matrix, "How the inputs drive the state."},
		{"C", matrix, "How the state gives the output."},
		{"D", matrix, "How the inputs reach the output directly."},
		{"initial", oneOrMore(expression), "The states at the start; 0 by default."},
	}, "A", "B", "C"))
	t.add("pid", "A PID controller.", block([]key{oneInput(),
		{"kp", expression, "The proportional gain."},
		{"ki", expression, "The integral gain."},
		{"kd", expression, "The derivative gain."},
		{"filter", expression, "The bandwidth of the derivative's filter; 100 by default."},
		{"initial", expression, "The integral term at the start; 0 by default."},
		{"low", expression, "The least output."},
		{"high", expression, "The greatest output."},
		{"tracking", expression, "How fast the integral term unwinds while the output is limited; ki/kp by default."},
	}))
	t.add("delay", "The input as it was some time ago.", block([]key{oneInput(),
		{"lag", expression, "How long ago."},
		{"initial", expression, "The output until the first lag has passed; by default the input's history, or 0."},
	}, "lag"))
	period := key{"period", expression, "The time between samples; by default the period of the scope."}
	t.add("hold", "The input, sampled and held.", block([]key{oneInput(), period}))
	t.add("unit_delay", "The input at the sample before.", block([]key{oneInput(), period,
		{"initial", expression, "The output until the second sample; 0 by default."},
	}))
}

func addLogicBlocks(t *typed) {
	gate := func(in key) record {
		return block([]key{in,
			{"lag", expression, "The gate's transport delay."},
			{"initial", expression, "The output until the first lag has passed; 0 by default."},
		})
	}
	t.add("and", "1 if every input is.", gate(manyInputs()))
	t.add("or", "1 if any input is.", gate(manyInputs()))
	t.add("nand", "0 if every input is 1.", gate(manyInputs()))
	t.add("nor", "0 if any input is 1.", gate(manyInputs()))
	t.add("xor", "1 if an odd number of inputs are.", gate(manyInputs()))
	t.add("not", "1 if the input is 0.", gate(oneInput()))
	t.add("clock", "0 for half a period, then 1.", block([]key{
		{"period", expression, "The length of a cycle."},
	}, "period"))
}

func pulseRecord() *record {
	node := &record{what: "a pulse node", keys: []key{
		{"value", expression, "The value at the start; 0 by default."},
		{"pulse", expression, "The pulse at the start; 0 by default."},
	}}
	weights := mappingOf("nodes to weights", expression)
	return &record{
		what: "a pulse process",
		keys: []key{
			{"nodes", mappingOf("names to nodes", node), "The nodes."},
			{"arcs", mappingOf("nodes to their arcs", weights), "For each node, the weight of its arc to each other."},
			{"period", expression, "The time between ticks; by default the period of the scope."},
		},
		required: []string{"nodes"},
	}
}
