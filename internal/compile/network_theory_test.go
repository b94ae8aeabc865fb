package compile_test

import (
	"testing"

	"example.org/simpack/models"
)

func TestPublishedRuns(t *testing.T) {
	computer, err := models.FS.ReadFile("cpu-disk.yaml")
	if err != nil {
		t.Fatal(err)
	}
	try(t,
		trial{name: "Fishwick's CPU and disks", model: string(computer), within: 0.005,
			want: values{"t": 4772.29, "cpu.preempted": 127, "normal_tour.mean": 93.01, "urgent_tour.mean": 72.73}},
		trial{name: "Law and Kelton's single server", within: 0.0005, model: `
network:
  arrivals: {type: source, rate: 1, to: clerk}
  clerk: {type: server, service: exponential(0.5)}
run: {random: lcgrand, stop: clerk.started == 1000}`,
			want: values{"t": 1027.915, "clerk.wait.mean": 0.430, "clerk.waiting.mean": 0.418, "clerk.utilization": 0.460}},
	)
}

// Each measure is a result divided by what theory gives for it.
func TestNetworksAgainstTheory(t *testing.T) {
	ratios := func(name, model string, measures ...string) trial {
		want := values{}
		for _, measure := range measures {
			want[measure] = 1
		}
		return trial{name: name, model: model + "\nrun: {until: 4e5}", want: want, within: 0.025}
	}
	const twoClasses = `
tallies: {low: {}, high: {}}
network:
  door: {type: source, rate: 0.6, do: token.priority = bernoulli(0.5), to: desk}
  out:
    do: |
      if token.priority == 0 then record(low, t - token.born)
      if token.priority == 1 then record(high, t - token.born)
`
	try(t,
		ratios("Pollaczek-Khinchine", `
network:
  door: {type: source, rate: 0.5, to: desk}
  desk: {type: server, service: "uniform(0, 2)"}
measures: {wait: desk.wait.mean/(0.5*(4/3)/(2*0.5))}`, "wait"),
		ratios("Erlang's loss formula, by a resource", `
resources: {lines: {capacity: 3}}
network:
  door: {type: source, rate: 2, to: take}
  take: {type: seize, resource: lines, room: 0, to: talk}
  talk: {type: delay, duration: "uniform(0, 2)", to: give}
  give: {type: release}
measures: {loss: network.lost/network.entered/(4/19)}`, "loss"),
		ratios("priorities", twoClasses+`
  desk: {type: server, service: exponential(1), to: out}
measures: {a: high.mean/(1 + 0.6/0.7), b: low.mean/(1 + 0.6/0.7/0.4)}`, "a", "b"),
		ratios("preemptive priorities", twoClasses+`
  desk: {type: server, service: exponential(1), preempt: resume, to: out}
measures: {a: high.mean*0.7, b: low.mean*0.7*0.4}`, "a", "b"),
		ratios("sharing is blind to the distribution", `
network:
  door: {type: source, rate: 0.5, to: cpu}
  cpu: {type: server, order: shared, service: 1}
measures: {stay: cpu.time.mean/2, use: cpu.utilization/0.5}`, "stay", "use"),
		// The second moment of the wait is that under first come, first served, over 1 - rho/2.
		ratios("random order", `
network:
  door: {type: source, rate: 0.5, to: desk}
  desk: {type: server, order: random, service: exponential(1)}
measures: {spread: desk.wait.sd/sqrt(4/0.75 - 1)}`, "spread"),
		// With patience as long as service, every token leaves at the same rate, as from a delay.
		ratios("reneging", `
network:
  door: {type: source, rate: 1, to: desk}
  desk: {type: server, service: exponential(1), patience: exponential(1)}
measures: {n: network.population.mean, use: desk.utilization/(1 - exp(-1))}`, "n", "use"),
		ratios("two machines and a buffer of one", `
network:
  a: {type: server, service: exponential(1), initial: 9, to: b}
  b: {type: server, service: exponential(1), room: 1, full: block, to: a}
measures: {rate: b.served/t/(3/4)}`, "rate"),
	)
}
