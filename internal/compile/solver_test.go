package compile_test

import (
	"fmt"
	"math"
	"testing"
)

func TestTanksThatShareAHosePileUp(t *testing.T) {
	for _, inflow := range []float64{1.001, 1.1, 1.5, 1.9, 1.99} {
		for _, method := range []string{"auto", "stiff", "rk4, step: 0.1"} {
			try(t, trial{name: fmt.Sprint(inflow, " ", method), fails: "Zeno", model: fmt.Sprintf(`
params: {q: %v}
vars: {a: 1, b: 1, w: 1}
equations: [a' = q*w - 1, b' = q*(1 - w) - 1]
events: [{when: b <= 0, do: w = 0}, {when: a <= 0, do: w = 1}]
run: {until: 300, method: %s}`, inflow, method)})
		}
	}
}

func TestRestWhereASignChanges(t *testing.T) {
	for _, method := range []string{"auto", "stiff"} {
		run := "\nrun: {until: 20, method: " + method + "}"
		try(t,
			trial{name: "root", model: "vars: {x: 1}\nequations: x' = -sign(x)*abs(x)^(1/3)" + run, want: values{"x": 0}},
			trial{name: "tanks", model: "vars: {a: 2, b: 0}\nequations: [q = sign(a - b)*sqrt(abs(a - b)), a' = -q, b' = q]" + run, want: values{"a": 1}},
			trial{name: "pushed off it", model: "vars: {x: 1}\nequations: x' = 0.3 - sign(x)" + run, fails: "chatter"},
		)
	}
}

func TestDelayedJumpLeavesNoSliver(t *testing.T) {
	try(t, trial{model: `
vars: {x: 0}
equations: [x' = 1, "y = delay(x, 0.1) - x"]
events: {every: 0.1, do: x = 0}
measures: {low: y.min, high: y.max}
run: {warmup: 0.15, until: 3.05}`, want: values{"low": 0, "high": 0}})
}

// byEachMethod tries a model, which lacks its run section, with each method of high order.
func byEachMethod(t *testing.T, until float64, trials ...trial) {
	t.Helper()
	for _, tr := range trials {
		for _, method := range []string{"auto", "stiff", "rk4, step: 0.01"} {
			one := tr
			one.name, one.model = tr.name+" "+method, fmt.Sprintf("%s\nrun: {until: %v, method: %s}", tr.model, until, method)
			try(t, one)
		}
	}
}

func TestABallStoppedDeadDoesNotSink(t *testing.T) {
	ball := func(event string) string { return "vars: {h: 5, g: 10}\nequations: h'' = -g\nevents: " + event }
	byEachMethod(t, 4,
		trial{name: "stopped", model: ball("{when: h <= 0, do: h' = 0}"), fails: "time 1: Zeno"},
		trial{name: "put on the floor", model: ball("{when: h <= 0, do: h' = 0; h = 0}"), fails: "time 1: Zeno"},
		trial{name: "stopped when slow", model: ball(`{when: h <= 0, do: "h' = if(h' > -3, 0, -h'/2)"}`), fails: "time 2.5: Zeno"},
		trial{name: "on a shaking floor", model: ball("{when: h <= sin(3*t)/100, do: h' = 0.045*cos(3*t) - h'/2}"), fails: "Zeno"},
		trial{name: "and no longer pulled", model: ball("{when: h <= 0, do: h' = 0; g = 0}"), want: values{"h": 0}},
		trial{name: "only slowed", model: ball("{when: h <= 0, do: h' /= 10}"), want: values{"h": -48}},
		trial{name: "by a transition", want: values{"h": -45}, model: `
vars: {h: 5}
equations: h'' = -10
fsa: {states: {above: {transitions: {when: h <= 0, to: below, do: h' = 0}}, below: {}}}`},
	)
}

func TestTanksRunDry(t *testing.T) {
	byEachMethod(t, 60,
		trial{name: "one", model: "vars: {x: 1}\nequations: [q = sqrt(x), x' = -q]", want: values{"x": 0, "q": 0}},
		trial{name: "to an outlet", model: "vars: {x: 1}\nequations: x' = -0.3*(x - 0.1)^0.5", want: values{"x": 0.1}},
		trial{name: "and refilled", model: "vars: {x: 1}\nequations: x' = if(t > 5, 1, 0) - sqrt(x)", want: values{"x": 1}},
		trial{name: "into each other", want: values{"x": 0, "y": 0, "z": 1},
			model: "vars: {x: 1, y: 0, z: 0}\nequations: [x' = -sqrt(x), y' = sqrt(x) - sqrt(y)/2, z' = sqrt(y)/2]"},
		trial{name: "after each shower", want: values{"mean": 1 / 3.0}, within: 1e-5,
			model: "vars: {x: 0}\nequations: [\"x' = pi/3*max(0, sin(pi*t/3)) - q\", q = 2*sqrt(x)]\nmeasures: {mean: q.mean}"},
		trial{name: "pumped past empty", model: "vars: {x: 1}\nequations: x' = -0.1 - sqrt(x)", fails: "non-finite"},
	)
}

func TestTheCutOfAtan2IsAnEvent(t *testing.T) {
	byEachMethod(t, 20, trial{
		model: "vars: {s: 0, n: 0}\nequations: [\"a = atan2(sin(t), cos(t))\", s' = a]\nevents: {when: a < -3.14159, do: n += 1}\nmeasures: {top: a.max}",
		want:  values{"s": (20 - 6*math.Pi) * (20 - 6*math.Pi) / 2, "n": 3, "top": math.Pi},
	})
}

func TestLevelsThatMeet(t *testing.T) {
	const flow = "q = 0.3*sign(a - b)*sqrt(abs(a - b))"
	for _, method := range []string{"auto", "stiff"} {
		tanks := func(equations, run string) string {
			return "vars: {a: 2, b: 0.3, c: 1}\nequations: [" + flow + ", " + equations + "]\nrun: {" + run + ", method: " + method + "}"
		}
		try(t,
			trial{name: "three", want: values{"a": 1.075, "c": 1.075},
				model: tanks("r = sign(b - c)*(2*abs(b - c))^0.5, a' = -q, b' = q - r, c' = r/2", "until: 1e5")},
			trial{name: "with an inflow that fades", model: tanks("a' = exp(-t/10) - q, b' = q", "until: 1000"), want: values{"a": 6.15}, within: 1e-6},
			trial{name: "at a time that is watched", model: tanks("a' = -q, b' = q", "stop: a <= b"), want: values{"t": math.Sqrt(1.7) / 0.3}, within: 2e-3},
		)
	}
}

func TestAPathAlongTheCutOfAtan2(t *testing.T) {
	byEachMethod(t, 100, trial{want: values{"y": 0},
		model: "vars: {x: 10, y: 3}\nequations: [\"a = atan2(-y, -100 - x)\", x' = cos(a)/100, y' = 100*sin(a)]"})
}

func TestADecayKeepsItsSign(t *testing.T) {
	byEachMethod(t, 1000, trial{model: "vars: {x: 1, n: 0}\nequations: x' = -x\nevents: {when: x < 0, do: n += 1}", want: values{"n": 0}})
}

func TestNoAbsoluteTolerance(t *testing.T) {
	try(t, trial{model: "vars: {x: 1}\nequations: x' = -x\nrun: {until: 100, atol: 0}\nmeasures: {power: log(x)}", want: values{"power": -100}, within: 1e-5})
}

// The last bounces are lost in the rounding of the floor's height, in many different ways.
func TestNoBallWithDragFallsThroughARaisedFloor(t *testing.T) {
	for _, run := range []string{"method: stiff", "rtol: 1e-12, atol: 1e-14", "method: rk4, step: 0.01"} {
		for drop := 1.0; drop < 9; drop += 0.37 {
			for _, bounce := range []string{"when: h <= 100, do: h' *= -0.3; h = 100", "when: h < 100, do: h' *= -0.5"} {
				try(t, trial{fails: "Zeno|chatter", model: fmt.Sprintf(
					"vars: {h: %v}\nequations: h'' = -9.81 - 0.05*h'*abs(h')\nevents: {%s}\nrun: {until: 60, %s}", 100+drop, bounce, run)})
			}
		}
	}
}

func TestASpikeQuickerThanTheClockIsReset(t *testing.T) {
	try(t, trial{want: values{"n": 10, "v": math.Ln2}, within: 1e-6,
		model: "vars: {v: 0, n: 0}\nequations: v' = exp(v)\nevents: {when: v >= 30, do: v = 0; n += 1}\nrun: {until: 10.5}"})
}
