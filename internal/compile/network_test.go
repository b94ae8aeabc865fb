package compile_test

import "testing"

func TestSources(t *testing.T) {
	try(t,
		trial{name: "first, count and size", model: `
network:
  door: {type: source, first: 0.5, every: 2, count: 3, size: 4, do: last = token.id}
vars: {last: 0}`, want: values{"t": 4.5, "door.created": 12, "last": 12, "network.left": 12}},
		trial{name: "no trigger", model: `
network:
  door: {type: source, count: 3}`, want: values{"t": 0, "door.created": 3}},
		trial{name: "a sequence ends it", model: `
network:
  door: {type: source, every: sequence(1, 2, 4)}`, want: values{"t": 7, "door.created": 3}},
		trial{name: "on a signal", model: `
signals: [ring]
events: [{at: [1, 2, 3], do: emit(ring)}]
network:
  door: {type: source, on: ring, count: 2, to: out}
  out: {type: sink}`, want: values{"out.count": 2}},
		trial{name: "a rate that is switched off", model: `
vars: {late: 0}
network:
  door: {type: source, rate: if(t < 100, 50, 0), do: if t > 100 then late += 1}
run: {until: 200}
measures: {n: door.created/5000}`, want: values{"late": 0, "n": 1}, within: 0.06},
		trial{name: "decimal times meet exactly", model: `
network:
  door: {type: source, every: 0.1, count: 1000, to: a}
  a: {type: server, service: 0.1, room: 0, to: b}
  b: {type: server, service: 0.1, room: 0}`, want: values{"network.lost": 0, "t": 100.2}, within: 1e-300},
		trial{name: "so do minutes in hours", model: `
network:
  door: {type: source, every: 10/60, count: 1000, to: a}
  a: {type: server, service: 10/60, room: 0}`, want: values{"network.lost": 0, "t": 1001.0 / 6}, within: 1e-300},
		trial{name: "millions at one instant", model: `
network:
  door: {type: source, size: 1.2e6, to: twice}
  twice: {type: split}`, want: values{"network.left": 2.4e6}},
	)
}

// served runs four tokens, with works 4, 1, 3 and 2, through a server that is busy until they have
// all come, and gives the digits of their ids in order of service.
func served(keys string, want float64) trial {
	return trial{name: keys, want: values{"order": want}, model: `
vars: {order: 0}
network:
  door: {type: source, every: 1, count: 4, do: "token.work = sequence(4, 1, 3, 2)", to: desk}
  desk: {type: server, open: t >= 5, service: token.work, begin: order = 10*order + token.id, ` + keys + `}`}
}

func TestQueueOrders(t *testing.T) {
	try(t,
		served("order: fifo", 1234),
		served("order: lifo", 4321),
		served("order: lowest(token.work)", 2431),
		served("order: highest(token.work)", 1342),
		served("order: lifo, do: token.priority = token.id < 3", 2143),
		served("room: 2", 12),
		served("balk_if: token.work == 3", 124),
		served("patience: 4.5", 1),
		served("renege_if: t > 6 and token.work < 3", 13),
	)
}

func TestServersWhereFeaturesMeet(t *testing.T) {
	const jobs = `
network:
  low: {type: source, first: 0, do: token.work = 10, to: cpu}
  high: {type: source, first: 2, every: 5, count: 2, do: token.work = 1; token.priority = 1, to: cpu}
`
	try(t,
		trial{name: "preempted twice, resuming", model: jobs + `
  cpu: {type: server, service: token.work, preempt: resume}
measures: {most: cpu.service.max, started: cpu.started}`,
			want: values{"t": 12, "cpu.preempted": 2, "cpu.wait.mean": 0, "most": 10, "started": 3}},
		trial{name: "preempted twice, restarting", model: jobs + `
  cpu: {type: server, service: token.work, preempt: restart}`, want: values{"t": 18, "cpu.utilization": 1}},
		trial{name: "resampling", model: jobs + `
  cpu: {type: server, service: "sequence(10, 1, 20, 1, 0.5)", preempt: resample}`, want: values{"t": 8.5}},
		trial{name: "a victim neither reneges nor needs room", model: jobs + `
  cpu: {type: server, service: token.work, preempt: resume, patience: 0.5, room: 0}`,
			want: values{"t": 12, "network.lost": 0}},
		trial{name: "the victim is the latest started", model: `
vars: {order: 0}
network:
  low: {type: source, first: 0, every: 1, count: 2, to: cpu}
  high: {type: source, first: 2, do: token.priority = 1, to: cpu}
  cpu: {type: server, servers: 2, service: 5, preempt: resume, done: order = 10*order + token.id}`,
			want: values{"order": 132, "t": 9}},
		trial{name: "victims among many servers", model: `
vars: {order: 0}
network:
  low: {type: source, first: 0, size: 40, do: "token.priority = if(token.id == 3 or token.id == 7, -2, -(token.id == 5))", to: cpu}
  high: {type: source, first: 1, every: 1, count: 3, do: token.priority = 1, to: cpu}
  cpu: {type: server, servers: 40, service: 5, preempt: resume, done: if t > 5 and token.id < 10 then order = 10*order + token.id}`,
			want: values{"order": 537, "t": 9}},
		trial{name: "a blocked token is not preempted", model: jobs + `
  cpu: {type: server, service: 1, preempt: resume, to: next}
  next: {type: server, service: 1, room: 0, full: block, open: t >= 4}`,
			want: values{"cpu.preempted": 0, "cpu.wait.max": 2, "t": 9}},
		trial{name: "capacity falls, and they finish", model: `
network:
  desk: {type: server, servers: "if(t < 1, 3, 1)", service: 2, initial: 4}`,
			want: values{"t": 4, "desk.utilization": 1}},
		trial{name: "capacity falls, and they are preempted", model: `
network:
  desk: {type: server, servers: "if(t < 1, 3, 1)", service: 2, initial: 4, shrink: preempt}`,
			want: values{"t": 6, "desk.preempted": 2, "desk.utilization": 1}},
		trial{name: "a shift ends as a service does", model: `
network:
  desk: {type: server, servers: "if(t < 2 or t >= 5, 1, 0)", service: 2, initial: 2}`, want: values{"t": 7}},
		trial{name: "open is read before each start", model: `
vars: {stock: 0}
events: [{at: 1, do: stock += 2}]
network:
  desk: {type: server, servers: inf, open: stock > 0, begin: stock -= 1, service: 1, initial: 5}`,
			want: values{"stock": 0, "desk.served": 2}},
		trial{name: "until is read again for each token", model: `
vars: {stock: 0}
events: [{at: 1, do: stock += 2}]
network:
  door: {type: source, size: 5, to: wait}
  wait: {type: delay, until: stock > 0, done: stock -= 1}`, want: values{"stock": 0, "wait.served": 2}},
		trial{name: "equations pause while a token is preempted", model: jobs + `
  cpu: {type: server, preempt: resume, equations: "token.work' = -1", until: token.work <= 0}`, want: values{"t": 12}},
		trial{name: "equations beside a service time", model: `
vars: {x: 0}
network:
  desk: {type: server, initial: 1, service: 2, equations: "token.x'' = 3", done: x = token.x}`, want: values{"x": 6}},
		trial{name: "sharing", model: `
network:
  door: {type: source, first: 0, every: 1, count: 2, to: cpu}
  cpu: {type: server, order: shared, service: 3}
measures: {least: cpu.time.min}`, want: values{"t": 6, "least": 5, "cpu.utilization": 1}},
		trial{name: "sharing with priorities", model: jobs + `
  cpu: {type: server, order: shared, service: token.work}
measures: {least: cpu.time.min}`, want: values{"t": 12, "least": 1}},
		trial{name: "rank puts an arrival before an end", model: `
network:
  door: {type: source, every: 1, count: 2, rank: -1, to: desk}
  desk: {type: server, service: 1, room: 0}`, want: values{"network.lost": 1}},
	)
}

func TestBlocking(t *testing.T) {
	const slow = "  b: {type: server, service: 3, room: 0, full: block}\n"
	try(t,
		trial{name: "through a pass", model: `
network:
  a: {type: server, service: 1, initial: 3, to: via}
  via: {to: b}
` + slow, want: values{"t": 10, "a.blocked.mean": 0.4, "a.utilization": 0.3}},
		trial{name: "a source goes on", model: `
network:
  door: {type: source, every: 1, count: 3, to: b}
` + slow, want: values{"t": 10, "door.blocked.mean": 0.6, "b.wait.max": 0}},
		trial{name: "a token may come round to its own server", model: `
network:
  a: {type: server, service: 1, initial: 2, room: 1, full: block, to: a}
run: {until: 10}`, want: values{"a.served": 10}},
		trial{name: "for whichever has room first", model: `
network:
  a: {type: server, service: 1, initial: 3, to: [b, c], pick: first}
  c: {type: server, service: 1.5, room: 0, full: block}
` + slow, want: values{"t": 5, "c.served": 2}},
		trial{name: "a release can wait for the way to clear", model: `
resources: {crane: {}}
network:
  take: {type: seize, resource: crane, initial: 2, to: lift}
  lift: {type: delay, duration: 1, to: give}
  give: {type: release, hold: true, to: b}
` + slow, want: values{"t": 7, "crane.busy.mean": 4.0 / 7}},
		trial{name: "a long line unblocks at once", model: `
parts:
  stage:
    copies: 3000
    network:
      m:
        type: server
        service: if(index == 3000, 2, 1)
        initial: 1
        room: 0
        full: block
        to: {"stage[index + 1].m": index < 3000}
run: {until: 2}
measures: {busy: sum(stage.m.busy)}`, want: values{"busy": 2999}},
	)
}

// picked sends six tokens at once to servers that start with 2, 0 and 1, and gives the digits of where each goes.
func picked(keys string, want float64) trial {
	return trial{name: keys, want: values{"got": want}, model: `
network:
  door: {type: source, first: 1, size: 6, to: [a, b, c], ` + keys + `}
  a: {type: server, service: 9, do: if t > 0 then got = 10*got + 1, initial: 2, room: 2}
  b: {type: server, service: 9, do: if t > 0 then got = 10*got + 2, room: 1}
  c: {type: server, service: 9, do: if t > 0 then got = 10*got + 3, initial: 1, room: 5}
vars: {got: 0}`}
}

func TestRoutes(t *testing.T) {
	try(t,
		picked("pick: first", 122333),
		picked("pick: cyclic", 123123),
		picked("pick: cyclic, skip_full: true", 123233),
		picked("pick: shortest", 223133),
		picked("pick: longest", 133333),
		picked("pick: most_room", 333312),
		picked("pick: least_room", 122333),
		picked("pick: least_busy", 221333),
		picked("pick: most_busy, skip_full: false", 111111),
		picked("pick: lowest(candidate.waiting)", 223133),
		trial{name: "overflow", model: `
network:
  door: {type: source, size: 5, to: lane.till, pick: shortest, overflow: home}
  home: {type: sink}
parts:
  lane: {copies: 3, network: {till: {type: server, service: 1, room: 0}}}`, want: values{"home.count": 2}},
		trial{name: "probabilities", model: `
vars: {p: 0.2}
network:
  door: {type: source, size: 40000, to: {a: p, b: else, c: 0.5}}
  a: {}
  b: {}
  c: {to: {a: 0.2}}
measures: {inA: a.count/40000, inB: b.count/40000}`, want: values{"inA": 0.3, "inB": 0.3}, within: 0.01},
		trial{name: "conditions", model: `
network:
  door: {type: source, size: 10, do: token.odd = mod(token.id, 2) == 1, to: {c: else, a: token.id < 4, b: token.odd}}
  a: {}
  b: {}
  c: {}`, want: values{"a.count": 3, "b.count": 3, "c.count": 4}},
		trial{name: "a copy picked by the token", model: `
network:
  door: {type: source, size: 5, to: "bin[min(token.id, 3)].out"}
parts:
  bin: {copies: 3, network: {out: {type: sink}}}`, want: values{"bin[1].out.count": 1, "bin[3].out.count": 3}},
	)
}

func TestSplitsAndBatches(t *testing.T) {
	try(t,
		trial{name: "nested splits", model: `
network:
  door: {type: source, every: 1, count: 2, to: outer}
  outer: {type: split, copies: 2, to: inner}
  inner: {type: split, copies: 3, to: work}
  work: {type: server, service: 1, order: lifo, to: small}
  small: {type: join, to: large}
  large: {type: join}`,
			want: values{"small.count": 4, "network.left": 2, "network.copied": 10, "network.merged": 10, "network.time.max": 12}},
		trial{name: "a batch counts as its members", model: `
network:
  door: {type: source, every: 1, count: 7, to: pack}
  pack: {type: batch, size: 3, to: twice}
  twice: {type: split, copies: 2}`,
			want: values{"network.left": 12, "network.copied": 6, "network.population": 1, "network.time.mean": 1}},
		trial{name: "a join takes over what the copies hold", model: `
resources: {tool: {capacity: 2}}
network:
  door: {type: source, to: [take, take], pick: all}
  take: {type: seize, resource: tool, to: meet}
  meet: {type: join, to: work}
  work: {type: delay, duration: held(tool), to: give}
  give: {type: release}`, want: values{"t": 2, "tool.utilization": 1}},
	)
}

func TestNetworksInStates(t *testing.T) {
	shop := func(resume string) string {
		return `
resources: {clerk: {}}
fsa:
  states:
    day:
      transitions: [{after: 3, to: night}]
      network:
        take: {type: seize, resource: clerk, initial: 2, patience: 3.5, to: work}
        work: {type: delay, duration: 4, to: give}
        give: {type: release}
    night:
      transitions: [{after: 10, to: day, resume: ` + resume + `}]
run: {until: 15}
measures: {gone: day.take.reneged, busy: clerk.busy}`
	}
	try(t,
		trial{name: "resumed", model: shop("true"), want: values{"network.left": 1, "network.time.max": 14, "gone": 1, "busy": 0}},
		trial{name: "afresh", model: shop("false"), want: values{"network.discarded": 2, "network.entered": 4, "gone": 0, "busy": 1}},
		trial{name: "unowned units start afresh", model: `
fsa:
  states:
    day:
      transitions: [{after: 2, to: day}]
      resources: {cards: {capacity: 9, owned: false}}
      network:
        take: {type: seize, resource: cards, initial: 2, to: work}
        work: {type: server, service: 1.5}
run: {until: 5}`, want: values{"day.cards.busy.max": 2}},
		trial{name: "a cycle starts afresh", model: `
fsa:
  states:
    day:
      transitions: [{after: 1, to: day}]
      network: {door: {type: source, to: [a, b], pick: cyclic}, a: {}, b: {}}
run: {until: 2.5}`, want: values{"day.a.count": 3}},
		trial{name: "into an inactive state", fails: `at time 1: door sends token 1 to b\.desk, .* not active`, model: `
network:
  door: {type: source, first: 1, to: b.desk}
fsa:
  states:
    a: {}
    b: {network: {desk: {type: sink}}}`},
		trial{name: "to whichever state is active", model: `
network:
  door: {type: source, every: 1, count: 5, to: [a.desk, b.desk], pick: first}
fsa:
  states:
    a: {network: {desk: {type: sink}}, transitions: [{after: 2.5, to: b}]}
    b: {network: {desk: {type: sink}}}`, want: values{"a.desk.count": 2, "b.desk.count": 3}},
	)
}

func TestNetworkRuns(t *testing.T) {
	const line = `
network:
  door: {type: source, every: 1, to: desk}
  desk: {type: server, service: 2}
`
	try(t,
		trial{name: "drain", model: line + "events: [{every: 1, do: ''}]\nrun: {until: 5, drain: true}", want: values{"t": 11, "network.left": 5}},
		trial{name: "drain with a short batch", model: `
events: [{every: 1, do: ''}]
network:
  door: {type: source, every: 1, to: pack}
  pack: {type: batch, size: 3}
run: {until: 5, drain: true}`, want: values{"t": 5, "network.population": 2}},
		trial{name: "never drained", fails: "does not drain.* 1 at lap", model: `
network:
  door: {type: source, to: lap}
  lap: {type: delay, duration: 1, to: lap}
run: {until: 5, drain: true}`},
		trial{name: "tokens are conserved across a warm-up", model: line + `
run: {warmup: 4.5, until: 10}
measures: {gap: network.entered - network.left - network.population}`, want: values{"gap": 0, "network.left": 3, "desk.arrived": 6}},
		trial{name: "a warm-up does not change a pick", model: `
network:
  door: {type: source, first: 5, to: [a, b], pick: least_busy}
  a: {type: server, service: 1, initial: 1}
  b: {type: server, service: 1}
run: {warmup: 3, until: 9}`, want: values{"b.served": 1}},
		trial{name: "initial tokens come before enter", model: `
vars: {seen: 0}
network:
  desk: {type: server, service: 1 + seen, initial: 3}
fsa:
  states:
    only: {enter: seen = 10*desk.busy + desk.waiting}`, want: values{"seen": 12, "t": 27}},
		trial{name: "all statistics", model: line + "run: {until: 10, statistics: all}",
			want: values{"desk.immediate": 1, "desk.service.sd": 0, "desk.busy.min": 0, "desk.waiting": 5, "network.time.count": 4}},
		trial{name: "utilization is watched between events", model: `
network:
  desk: {type: server, service: 1, initial: 1}
run: {stop: t > 0 and desk.utilization <= 0.25, until: 100}`, want: values{"t": 4}},
	)
}
