package compile_test

import "testing"

func TestResources(t *testing.T) {
	// Token 1 has 2 of the 3 units until time 10; tokens 2 and 3 ask for 2 and 1, at different nodes.
	contest := func(keys string, want float64) trial {
		return trial{name: keys, want: values{"order": want}, model: `
vars: {order: 0}
resources: {pool: {capacity: 3, ` + keys + `}}
network:
  door: {type: source, first: 0, every: 1, count: 3, to: {big: token.id < 3, small: else}}
  big: {type: seize, resource: pool, amount: 2, to: work}
  small: {type: seize, resource: pool, to: work}
  work: {type: delay, duration: 10, do: order = 10*order + token.id, to: give}
  give: {type: release}`}
	}
	const breakdown = `
resources: {lathe: {capacity: 2}}
network:
  jobs: {type: source, first: 0, every: 1, count: 2, do: "token.work = sequence(20, 5)", to: take}
  take: {type: seize, resource: lathe, to: work}
  work: {type: delay, duration: token.work, to: give}
  give: {type: release}
  fault: {type: source, first: 2, do: token.priority = 1; token.work = 3, to: grab}
`
	try(t,
		contest("serve: priority", 123),
		contest("overtake: true", 132),
		contest("serve: first", 132),
		trial{name: "the order of queues", want: values{"order": 21}, model: `
vars: {order: 0}
resources: {pool: {capacity: t >= 1, serve: first, queues: [b, a]}}
network:
  a: {type: seize, resource: pool, initial: 1, to: give}
  b: {type: seize, resource: pool, initial: 1, to: give}
  give: {type: release, do: order = 10*order + token.id}`},
		trial{name: "one of several", model: `
resources: {slow: {}, fast: {}}
network:
  take: {type: seize, resource: [fast, slow], pick: first, initial: 4, to: work}
  work: {type: delay, duration: "if(held(fast) > 0, 1, 5)", to: give}
  give: {type: release}`, want: values{"t": 5, "fast.utilization": 0.6}},
		trial{name: "a part is released", model: `
resources: {pool: {capacity: 5}}
network:
  take: {type: seize, resource: pool, amount: 3, initial: 1, to: some}
  some: {type: release, amount: 1, to: work}
  work: {type: delay, duration: 1, to: rest}
  rest: {type: release, resource: pool}`, want: values{"pool.busy.mean": 2}},
		trial{name: "the latest started is the victim", model: breakdown + `
  grab: {type: seize, resource: lathe, preempt: resume, to: work}`, want: values{"t": 20, "work.time.mean": 31.0 / 3}},
		trial{name: "or the one with most left", model: breakdown + `
  grab: {type: seize, resource: lathe, preempt: restart, victim: longest, to: work}`, want: values{"t": 25}},
		trial{name: "all or nothing", model: breakdown + `
  grab: {type: seize, resource: lathe, amount: 2, preempt: resume, preempt_by: lowest(abs(token.work - 3.5) > 2), room: 0, to: work}`,
			want: values{"t": 20, "grab.balked": 1}},
		trial{name: "capacity falls under holders", model: `
resources: {pool: {capacity: "if(1 <= t < 4, 0, 2)"}}
network:
  take: {type: seize, resource: pool, initial: 2, shrink: preempt, to: work}
  work: {type: delay, duration: 2, to: give}
  give: {type: release}`, want: values{"t": 5, "take.preempted": 2, "pool.utilization": 1}},
		trial{name: "unowned units", model: `
resources: {cards: {capacity: 3, owned: false}}
network:
  take: {type: seize, resource: cards, initial: 5}
  door: {type: source, first: 4, to: give}
  give: {type: release, resource: cards, amount: 7}
measures: {busy: cards.busy}`, want: values{"take.wait.mean": 1.6, "busy": 2}},
	)
}

func TestDeadlocks(t *testing.T) {
	crossed := func(resource, seize string) string {
		return `
resources: {fork: {}, knife: {` + resource + `}}
network:
  a1: {type: seize, resource: fork, initial: 1, to: a2}
  a2: {type: delay, duration: 1, to: a3}
  a3: {type: seize, resource: knife, to: give, ` + seize + `}
  b1: {type: seize, resource: knife, initial: 1, to: b2}
  b2: {type: delay, duration: 2, to: b3}
  b3: {type: seize, resource: fork, to: give}
  give: {type: release}
  noise: {type: source, every: 1}
run: {until: 20}`
	}
	try(t,
		trial{name: "two resources", model: crossed("", ""), fails: `at time 2: deadlock: .*b3 waits for fork, held by token 1; .*a3 waits for knife`},
		trial{name: "patience ends the wait", model: crossed("", "patience: 5"), want: values{"give.count": 1}},
		trial{name: "capacity ends the wait", model: crossed("capacity: 1 + (t > 9)", ""), want: values{"give.count": 2}},
		trial{name: "shifts that never give enough", model: crossed("capacity: mod(t, 10) < 5", ""), fails: "at time 2: deadlock"},
		trial{name: "shifts that will", model: crossed("capacity: if(mod(t, 10) < 5, 1, 2)", ""), want: values{"give.count": 2}},
		trial{name: "a larger shift that is over", model: crossed("capacity: if(t < 0.5, 2, 1)", ""), fails: "at time 2: deadlock"},
		trial{name: "a table with no rise left", fails: "at time 2: deadlock",
			model: crossed("capacity: rota(t)", "") + "\ntables: {rota: {points: [[0, 3], [0.5, 1], [9, 0]], between: step}}"},
		trial{name: "a table with one", want: values{"give.count": 2},
			model: crossed("capacity: rota(t)", "") + "\ntables: {rota: {points: [[0, 1], [4, 0], [9, 2]], between: step}}"},
		trial{name: "breakdowns", fails: "at time 2: deadlock",
			model: crossed("capacity: up", "") + "\nvars: {up: 1}\nevents: [{at: 5, do: up = 0}, {at: 6, do: up = 1}]"},
		trial{name: "a capacity that an action raises", want: values{"give.count": 2},
			model: crossed("capacity: up", "") + "\nvars: {up: 1}\nevents: [{at: 5, do: up += 1}]"},
		trial{name: "a state that gives no more", fails: "at time 2: deadlock",
			model: crossed("capacity: active(day)", "") + "\nfsa: {states: {day: {transitions: [{after: 8, to: night}]}, night: {}}}"},
		trial{name: "a capacity that never changes after all", fails: "deadlock: .*at a waits for room at b", model: `
vars: {n: 1}
network:
  a: {type: server, servers: n, service: 1, initial: 1, room: 0, full: block, to: b}
  b: {type: server, servers: n, service: 1, initial: 1, room: 0, full: block, to: a}`},
		trial{name: "room and a resource", fails: `at time 2: deadlock: .*waits for room at oven`, model: `
resources: {tray: {}}
network:
  take: {type: seize, resource: tray, initial: 1, room: 0, full: block, to: carry}
  carry: {type: delay, duration: 2, to: oven}
  oven: {type: server, service: 1, initial: 1, room: 0, full: block, to: take}
run: {until: 9}`},
		trial{name: "a ring with a way out", model: `
network:
  a: {type: server, servers: 2, service: token.id^2, initial: 2, room: 0, full: block, to: {b: token.id == 1 and t < 2}}
  b: {type: server, service: 1, initial: 1, room: 0, full: block, to: {a: t < 2}}`, want: values{"network.left": 3}},
	)
}

// One unit is out for good, so those who want all 100 wait for ever, and all others pass them in turn.
func TestOvertakingALongLine(t *testing.T) {
	for name, amount := range map[string]string{"few amounts": "50 + mod(token.id, 7)", "many": "50 + token.id/1000"} {
		try(t, trial{name: name, want: values{"take.served": 300, "last": 601, "misplaced": 0, "t": 300}, model: `
vars: {last: 1, misplaced: 0}
resources: {r: {capacity: 100, overtake: true}}
network:
  keep: {type: seize, resource: r, initial: 1, to: stay}
  stay: {type: delay, duration: inf}
  door: {type: source, size: 600, to: take}
  take: {type: seize, resource: r, amount: "if(mod(token.id, 2) == 0, 100, ` + amount + `)", to: work}
  work: {type: delay, duration: 1, do: misplaced += token.id != last + 2; last = token.id, to: give}
  give: {type: release}`})
	}
}
