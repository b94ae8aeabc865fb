package compile_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// diagram is a model of blocks, one to a line, with the statistics of y over time.
func diagram(until float64, blocks ...string) string {
	return fmt.Sprintf("blocks:\n  %s\nrun: {until: %v}\nmeasures: {mean: y.mean, min: y.min, max: y.max}\n", strings.Join(blocks, "\n  "), until)
}

func TestSourceBlocks(t *testing.T) {
	try(t,
		trial{name: "constant", model: diagram(1, "y: {type: constant, value: 2^3}"), want: values{"y": 8}},
		trial{name: "step", model: diagram(4, "y: {type: step, at: 1, height: 2, offset: 1}"), want: values{"y": 3, "mean": 2.5}},
		trial{name: "step at the end", model: diagram(4, "y: {type: step, at: 4}"), want: values{"y": 1, "mean": 0, "max": 1}},
		trial{name: "ramp", model: diagram(4, "y: {type: ramp, slope: 2, at: 1}"), want: values{"y": 6, "mean": 2.25}},
		trial{name: "sine", model: diagram(5, "y: {type: sine, amplitude: 2, frequency: 3, phase: 1}"),
			want: values{"y": 2 * math.Sin(16), "max": 2, "mean": 2 * (math.Cos(1) - math.Cos(16)) / 15}},
		trial{name: "sine by period", model: diagram(1, "y: {type: sine, period: 4, offset: 1}"), want: values{"y": 2}},
		trial{name: "square", model: diagram(1000, "y: {type: square, period: 0.1, duty: 0.3, amplitude: 2, offset: -1}"),
			want: values{"y": 1, "mean": -0.4, "min": -1}, within: 1e-11},
		trial{name: "square, late", model: diagram(4, "y: {type: square, period: 2, first: 2.5}"), want: values{"y": 0, "mean": 0.25}},
		trial{name: "square, never high", model: diagram(4, "y: {type: square, duty: 0}"), want: values{"max": 0}},
		trial{name: "square, never low", model: diagram(4, "y: {type: square, duty: 1}"), want: values{"min": 1}},
		trial{name: "pulse width modulation", model: diagram(4, "y: {type: square, duty: t/4}"), want: values{"mean": 1.5 / 4}},
		trial{name: "clock", model: diagram(0.35, "y: {type: clock, period: 0.1}"), want: values{"y": 1, "mean": 0.15 / 0.35}},
	)
}

func TestStaticBlocks(t *testing.T) {
	try(t,
		trial{name: "arithmetic", want: values{"y": -9}, model: diagram(2,
			"y: {type: gain, in: q, gain: -2}", "q: {type: divide, in: [p, 4]}", "p: {type: product, in: [s, t, 3]}", "s: {type: sum, in: [t, 2, -1]}")},
		trial{name: "limit", model: diagram(4, "y: {type: limit, in: t, low: 1, high: 2}"), want: values{"mean": 6.5 / 4, "min": 1, "max": 2}},
		trial{name: "deadzone", model: diagram(5, "y: {type: deadzone, in: t - 2, high: 1}"), want: values{"y": 2, "min": -1, "mean": 0.3}},
		trial{name: "lookup", want: values{"y": 4, "mean": 3},
			model: diagram(4, "y: {type: lookup, in: t, table: f}") + "tables: {f: {points: [[0, 0], [2, 4]]}}"},
		trial{name: "relay", model: diagram(2*math.Pi, "y: {type: relay, in: sin(t), low: -0.5, high: 0.5}"), want: values{"y": 0, "mean": 0.5}},
		trial{name: "relay that starts on", model: diagram(1, "y: {type: relay, in: 0, low: -1, high: 1, initial: 1, on: 5}"), want: values{"min": 5}},
		trial{name: "relay in a loop", want: values{"y": -0.5, "max": 1, "min": -1}, model: diagram(8.5,
			"r: {type: relay, in: y, low: -1, high: 1, on: -1, off: 1}", "y: {type: integrator, in: r, initial: -1}")},
		trial{name: "relay with no hysteresis", fails: `chatter.*the relay r`, model: diagram(3,
			"r: {type: relay, in: y, on: -1, off: 1}", "y: {type: integrator, in: r, initial: -1}")},
	)
}

func TestIntegratorLimits(t *testing.T) {
	try(t,
		trial{name: "no windup", model: diagram(11, "y: {type: integrator, in: 'if(t < 10, 1, -1)', high: 2}"), want: values{"y": 1, "max": 2}},
		trial{name: "many cycles", model: diagram(100*math.Pi+math.Pi/2, "y: {type: integrator, in: sin(t), low: 0, high: 1}"),
			want: values{"y": 1, "min": 0, "max": 1}, within: 1e-6},
		trial{name: "leaving smoothly", model: diagram(2, "y: {type: integrator, in: (t - 1)^3, low: 0}"), want: values{"y": 0.25, "min": 0}},
		trial{name: "leaving slowly, with fixed steps", want: values{"y": 1}, model: `
blocks: {y: {type: integrator, in: sin(t)^5, low: 0, high: 1}}
run: {until: 21*pi, method: rk4, step: 0.01}`},
		trial{name: "starting outside", model: diagram(1, "y: {type: integrator, in: -1, initial: 9, high: 2}"), want: values{"y": 1}},
		trial{name: "a limit that falls", model: diagram(7, "y: {type: integrator, in: 'if(t < 6, 1, -1)', high: 'if(t < 5, 4, 2)'}"), want: values{"y": 1}},
		trial{name: "a limit that glides", model: diagram(3, "y: {type: integrator, in: 2, high: 1 + t}"), want: values{"y": 4}},
		trial{name: "and pushes", model: diagram(3, "y: {type: integrator, in: 0, low: sin(t) - 0.5}"), want: values{"y": 0.5}},
		trial{name: "and gets away", want: values{"y": 3.25}, within: 1e-6,
			model: diagram(3, "y: {type: integrator, in: 1, initial: 0.5, high: 0.5 + x}") + "vars: {x: 0}\nequations: x' = 2*t"},
		trial{name: "along a table", want: values{"y": 0.6, "max": 3}, within: 1e-6,
			model: diagram(9, "y: {type: integrator, in: 1, high: f(t)}") + "tables: {f: {points: [[0, 1], [5, 3], [10, 0]]}}"},
		trial{name: "by a delay", model: diagram(3, "y: {type: integrator, in: 2, high: 'delay(t, 1)'}"), refused: "y.high changes continuously"},
		trial{name: "and jumps", model: diagram(3, "y: {type: integrator, in: 2, high: 'if(t < 2, 1 + t, t/2)'}"), want: values{"y": 1.5}},
		trial{name: "assigned past a limit", want: values{"y": 1, "max": 2},
			model: diagram(2, "y: {type: integrator, in: -1, high: 2}") + "events: [{at: 1, do: y = 50}]"},
		trial{name: "an overshoot is never seen", want: values{"n": 0, "reached": math.Ln2},
			model: diagram(2, "y: {type: integrator, in: y, initial: 1, high: 2}") +
				"vars: {n: 0, reached: 0}\nevents: [{when: y > 2, do: n += 1}, {when: y >= 2, do: reached = t}]"},
	)
}

func TestLinearBlocks(t *testing.T) {
	e := math.Exp(-1)
	try(t,
		trial{name: "lag", model: diagram(2, "y: {type: transfer, in: 1, num: 3, den: [2, 1]}"), want: values{"y": 3 * (1 - e)}},
		trial{name: "feedthrough", model: diagram(1, "y: {type: transfer, in: 1, num: [2, 1], den: [1, 1]}"), want: values{"y": 1 + e, "max": 2}},
		trial{name: "static, with leading zeros", model: diagram(2, "y: {type: transfer, in: t, num: [0, 0, 3], den: [0, 2]}"), want: values{"y": 3}},
		trial{name: "overshoot", model: diagram(9, "y: {type: transfer, in: 1, num: 1, den: [1, 1, 1]}"), want: values{"max": 1 + math.Exp(-math.Pi/math.Sqrt(3))}},
		trial{name: "fast poles", model: diagram(1e-4, "y: {type: transfer, in: 1, num: 1e12, den: [1, 3e4, 3e8, 1e12]}"), want: values{"y": 1 - 2.5*e}},
		trial{name: "slow poles", model: diagram(1e4, "y: {type: transfer, in: 1, num: 1, den: [1e12, 3e8, 3e4, 1]}"), want: values{"y": 1 - 2.5*e}},
		trial{name: "at rest", model: diagram(5, "y: {type: transfer, in: 2, num: [1, 2, 6], den: [2, 3, 4], initial: 3}"), want: values{"min": 3, "max": 3}},
		trial{name: "a loop", model: diagram(0.5, "y: {type: transfer, in: 1 - y, num: [0, 1], den: [1, 1]}"), want: values{"y": (1 - e) / 2}},
		trial{name: "an oscillator", want: values{"y": math.Cos(2), "y.y2": -math.Sin(2) + 6},
			model: diagram(2, "y: {type: statespace, in: [0, 3], A: [[0, 1], [-1, 0]], B: [[0, 0], [1, 0]], C: [[1, 0], [0, 1]], D: [[0, 0], [0, 2]], initial: [1, 0]}")},
		trial{name: "plain lists, in a loop", want: values{"y": 1 - math.Cos(2), "speed": math.Sin(2)},
			model: diagram(2, "y: {type: statespace, in: 1 - y, A: [[0, 1], [0, 0]], B: [0, 1], C: [1, 0], D: 0}", "speed: {type: gain, in: y.x2, gain: 1}")},
		trial{name: "scalars", model: diagram(1, "y: {type: statespace, in: 1, A: -1, B: 1, C: 2, D: 1}"), want: values{"y": 3 - 2*e}},
		trial{name: "pid", model: diagram(0.1, "y: {type: pid, in: 1, kp: 2, ki: 3, kd: 0.5, filter: 10}"), want: values{"y": 2.3 + 5*e}},
		trial{name: "integral control alone closes no cycle", model: diagram(1, "y: {type: pid, in: 1 - y, ki: 1}"), want: values{"y": 1 - e}},
		trial{name: "a limited pid does not wind up", want: values{"y": 0, "max": 2},
			model: diagram(51, "y: {type: pid, in: 'if(t < 50, 1, -1)', kp: 1, ki: 1, high: 2}")},
	)
}

func TestDelayingBlocks(t *testing.T) {
	try(t,
		trial{name: "dead time", model: diagram(4, "u: {type: step}", "y: {type: delay, in: u, lag: 1}"), want: values{"mean": 0.75}},
		trial{name: "continuous", model: diagram(3, "y: {type: delay, in: cos(t), lag: 1, initial: 2}"), want: values{"y": math.Cos(2), "mean": (2 + math.Sin(2)) / 3}},
		trial{name: "history", want: values{"y": -0.5},
			model: diagram(0.5, "x: {type: integrator, in: 1}", "y: {type: delay, in: x, lag: 1}") + "history: {x: t}"},
		trial{name: "a loop", model: diagram(3.5, "y: {type: delay, in: y + 1, lag: 1}"), want: values{"y": 3}},
		trial{name: "hold", model: diagram(2, "y: {type: hold, in: t, period: 0.5}"), want: values{"y": 2, "mean": 0.75}},
		trial{name: "unit delay", model: diagram(2, "y: {type: unit_delay, in: t, initial: 4}") + "period: 0.5", want: values{"y": 1.5, "mean": 5.5 / 4}},
		trial{name: "a counter", model: diagram(5, "y: {type: unit_delay, in: y + 1}"), want: values{"y": 5}},
		trial{name: "holds in a row", model: diagram(3, "y: {type: hold, in: h}", "h: {type: hold, in: t, period: 0.5}"), want: values{"y": 3}},
		trial{name: "holds in a loop", want: values{"y": 2, "h": 1},
			model: diagram(1, "y: {type: hold, in: h + now}", "h: {type: hold, in: y + 10}", "now: {type: hold, in: t - 9}")},
		trial{name: "a hold sees an edge at its tick", model: diagram(0.95, "y: {type: hold, in: c, period: 0.3}", "c: {type: clock, period: 0.2}"), want: values{"y": 1}},
		trial{name: "noise", model: diagram(5000, "y: {type: hold, in: 'normal(3, 1)'}"), want: values{"mean": 3}, within: 0.06},
	)
}

func TestTruthTables(t *testing.T) {
	for bits := range 8 {
		ones := bits&1 + bits>>1&1 + bits>>2
		want := values{}
		var gates []string
		for kind, holds := range map[string]bool{"and": ones == 3, "or": ones > 0, "nand": ones < 3, "nor": ones == 0, "xor": ones%2 == 1} {
			gates = append(gates, fmt.Sprintf("%s3: {type: %s, in: [%d, %d, %d == 1]}", kind, kind, bits&1, bits>>1&1, bits>>2))
			if want[kind+"3"] = 0; holds {
				want[kind+"3"] = 1
			}
		}
		want["y"] = 1 - want["or3"]
		try(t, trial{name: fmt.Sprint(bits), model: diagram(1, append(gates, "y: {type: not, in: or3}")...), want: want})
	}
}

func TestCircuits(t *testing.T) {
	const countEdges = "vars: {n: 0}\nevents: [{when: y, do: n += 1}]"
	try(t,
		trial{name: "a ring oscillator", want: values{"n": 100, "mean": 0.5}, model: diagram(60,
			"a: {type: not, in: y, lag: 0.1}", "b: {type: not, in: a, lag: 0.1, initial: 1}", "y: {type: not, in: b, lag: 0.1}") + countEdges},
		trial{name: "a latch", want: values{"y": 0, "mean": (6.1 - 2.2) / 10}, model: diagram(10,
			"y: {type: nor, in: [6 <= t < 7, other], lag: 0.1}", "other: {type: nor, in: [2 <= t < 3, y], lag: 0.1, initial: 1}")},
		trial{name: "a pulse shorter than the lag", model: diagram(10, "y: {type: and, in: [t >= 1, t < 1.01], lag: 5}"), want: values{"mean": 0.001}},
		trial{name: "a gate on a continuous signal", model: diagram(2*math.Pi, "y: {type: or, in: 'max(sin(t), 0)', lag: 1}"), want: values{"mean": 0.5}},
		trial{name: "a lag that varies", want: values{"mean": 0.45, "n": 4}, model: diagram(40,
			"c: {type: clock, period: 10}", "y: {type: or, in: c, lag: 2 + 0*t}") + countEdges},
		trial{name: "a shift register", want: values{"n": 4}, model: diagram(10,
			"c: {type: clock, period: 2}", "q: {type: unit_delay, in: c}", "y: {type: delay, in: q, lag: 0.5}") + countEdges},
		trial{name: "clocks that change together", want: values{"n": 0}, model: diagram(50,
			"a: {type: clock, period: 0.2}", "b: {type: clock, period: 0.2}", "y: {type: xor, in: [a, b]}") + countEdges},
		trial{name: "paths of equal length", want: values{"n": 0}, model: diagram(50, "c: {type: clock, period: 2/3}",
			"a: {type: or, in: c, lag: 0.1}", "b: {type: or, in: a, lag: 0.2}", "d: {type: or, in: c, lag: 0.3}", "y: {type: xor, in: [b, d]}") + countEdges},
	)
}

func TestBlocksInScopes(t *testing.T) {
	const model = `
fsa:
  states:
    on:
      blocks:
        c: {type: clock, period: 2}
        late: {type: or, in: c, lag: 0.25}
        area: {type: integrator, in: late, high: 100}
        y: {type: transfer, in: 1, num: 1, den: [1, 1]}
      transitions: [{after: 1.125, if: off.visits == 0, to: off}]
    off: {transitions: [{after: 5, to: on, resume: RESUME}]}
run: {until: 8}`
	try(t,
		trial{name: "resumed", model: strings.ReplaceAll(model, "RESUME", "true"), want: values{"on.area": 1, "on.y": 1 - math.Exp(-3), "on.c": 1}},
		trial{name: "afresh", model: strings.ReplaceAll(model, "RESUME", "false"), want: values{"on.area": 0.625, "on.y": 1 - math.Exp(-1.875)}},
		trial{name: "copies", want: values{"stage[3].y": 1 - 2.5*math.Exp(-1)}, model: `
parts:
  stage:
    copies: 3
    blocks:
      y: {type: transfer, in: "if(index > 1, stage[index-1].y, 1)", num: 1, den: [1, 1]}
run: {until: 1}`},
	)
}

func TestFaultyBlocks(t *testing.T) {
	for block, pattern := range map[string]string{
		"{type: gain, in: z, gain: 2}\n  z: {type: sum, in: [1, -y]}": `2:3: .*cycle: y -> z -> y`,
		"{type: transfer, in: y, num: [1, 1], den: [1, 2]}":           `cycle: y -> y`,
		"{type: nor, in: y}":                                                   `cycle: y -> y`,
		"{type: transfer, in: 1, num: [1, 0], den: 1}":                         `improper`,
		"{type: transfer, in: 1, num: 1, den: [0, 0]}":                         `denominator of y is 0`,
		"{type: transfer, in: 1, num: [1, 0], den: [1, 1], initial: 1}":        `no state of rest`,
		"{type: transfer, in: nothing, num: 0, den: 1}":                        `unknown name "nothing"`,
		"{type: statespace, in: 1, A: [[1, 2]], B: 1, C: 1}":                   `A of y must be 1 by 1`,
		"{type: statespace, in: [1, 2], A: 1, B: 1, C: 1}":                     `B of y must be 1 by 2`,
		"{type: statespace, in: 1, A: [[1, 0], [0, 1]], B: [1, 1], C: 1}":      `C of y must have rows of 2`,
		"{type: statespace, in: 1, A: 1, B: 1, C: 1, D: [1, 2]}":               `D of y must be 1 by 1`,
		"{type: statespace, in: 1, A: 1, B: 1, C: 1, initial: [1, 2]}":         `a value for each`,
		"{type: statespace, in: 1}":                                            `"A"`,
		"{type: divide, in: 1}":                                                `dividend`,
		"{type: limit, in: t, low: 2, high: 1}":                                `its low, 2, above its high, 1`,
		"{type: integrator, in: random()}":                                     `cannot be in a block`,
		"{type: square, duty: 50}":                                             `a share from 0 to 1`,
		"{type: clock, period: -1}":                                            `y.period is -1`,
		"{type: not, in: 1, lag: -1}":                                          `y.lag is -1`,
		"{type: not, in: 1, initial: 2}":                                       `0 or 1`,
		"{type: lookup, in: 1, table: f}":                                      `unknown table "f"`,
		"{type: sum}":                                                          `"in"`,
		"{type: gain, in: 1, gain: 1}\nevents: [{at: 1, do: y = 2}]\nname: it": `cannot be assigned`,
	} {
		try(t, trial{name: block, refused: pattern, model: diagram(1, "y: "+block)})
	}
}
