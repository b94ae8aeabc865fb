package compile_test

import "testing"

// A timetable that nobody waits on must not keep a run with no until going.
func TestTimetablesDoNotKeepARunGoing(t *testing.T) {
	desk := func(keys, more string) string {
		return `
tables:
  rota: {points: [[0, 1], [50, 2]], between: step, repeat: 100}
  ramp: {points: [[0, 1], [5, 2]], repeat: 10}
network:
  door: {type: source, every: 1, count: 3, to: desk}
  desk: {` + keys + "}\n" + more
	}
	const server = "type: server, service: 2, "
	try(t,
		trial{name: "opening hours", model: desk(server+"open: mod(t, 10) < 4", ""), want: values{"t": 12}},
		trial{name: "curved hours", model: desk(server+"open: sin(t) > 0", ""), want: values{"t": 8.283185307}},
		trial{name: "shifts", model: desk(server+"servers: rota(t)", ""), want: values{"t": 7, "desk.utilization": 6.0 / 7}},
		trial{name: "a bus", model: desk("type: delay, until: mod(t, 10) >= 9", ""), want: values{"t": 9}},
		trial{name: "a resource", model: desk("type: seize, resource: r", "resources: {r: {capacity: rota(t)}}"), want: values{"t": 3}},
		trial{name: "a rate", model: desk("", "  side: {type: source, rate: ramp(t), count: 9}"), want: values{"network.left": 12}},
		trial{name: "a stop on time", model: desk(server+"servers: rota(t)", "run: {stop: t >= 30}"), want: values{"t": 30}},
		trial{name: "a stop on the shifts", model: desk(server+"servers: rota(t)", "run: {stop: desk.capacity > 1}"), want: values{"t": 50}},
		trial{name: "a guard", want: values{"t": 1, "b": 1}, model: `
petri:
  places: {a: 1, b: 0}
  transitions: {go: {in: a, out: b, if: "mod(t, 2) >= 1"}}`},
	)
}
