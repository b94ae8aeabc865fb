package compile_test

import (
	"regexp"
	"strings"
	"testing"
)

func TestNetworkFaults(t *testing.T) {
	refused := func(nodes, pattern string) trial {
		return trial{name: pattern, refused: pattern, model: "resources: {r: {}, s: {}}\nnetwork:\n  out: {}\n  " + nodes}
	}
	fails := func(nodes, pattern string) trial {
		tr := refused("door: {type: source, to: a}\n  "+nodes, pattern)
		tr.refused, tr.fails = "", pattern
		return tr
	}
	try(t,
		refused("a: {to: uot}", `4:11: unknown name "uot"; did you mean "out"`),
		refused("a: {to: r}", "r is a resource, but a node is needed"),
		refused("a: {type: source, to: a}", "a is a source"),
		refused("a: {to: [out, a]}", "needs a pick"),
		refused("a: {to: {out: 0.5}, pick: first}", "pick goes with a list"),
		refused("a: {to: {out: 0.5, a: 0.6}}", "add up to 1.1"),
		refused("a: {to: {out: -0.5}}", "must be a probability"),
		refused("a: {to: {out: 0.5, a: t > 1}}", "one kind or the other"),
		refused("a: {type: server, service: -1}", "a.service is -1"),
		refused("a: {type: server, service: 1, servers: 1.5}", "a.servers is 1.5"),
		refused("a: {type: server, service: 1, servers: t}", "changes continuously"),
		refused("a: {type: server, service: 1, open: token.id > 1}", "no token here"),
		refused("a: {type: server, service: token.size}", `"size"`),
		refused("a: {do: token.id = 3}", "cannot be assigned"),
		refused("a: {type: server, service: 1, order: shared, preempt: resume}", "no use for preempt"),
		refused("a: {type: seize, resource: [r, s]}", "needs a pick"),
		refused("a: {type: source, size: 1e9}", "past the limit"),
		refused("a: {type: source, every: 0}", "unless there is a count"),
		refused("a: {type: source, rate: 2}", "would never end"),
		refused("a: {type: server, service: 1, initial: 1, to: a}", "would never end"),
		fails("a: {type: delay, duration: sqrt(-token.id)}", "a: the duration is NaN"),
		fails("a: {type: server, service: 1, patience: -token.id, open: false}", "a: the patience is -1"),
		fails("a: {to: {out: token.id + 0.5}}", "a.to: the probabilities add up to 1.5"),
		fails("a: {type: split, copies: token.id/2}", "copies is 0.5"),
		fails("a: {to: b}\n  b: {to: a}", "does not settle.*[ab]; [ab]"),
		fails("a: {type: delay, duration: 0, to: a}", "does not settle.*a: token 1"),
		fails("a: {type: server, service: 1, servers: 0, room: 0, balk_to: a}", "does not settle.*a"),
		fails("a: {type: batch, size: 1, to: a}", "nested more than"),
		fails("a: {type: seize, resource: r, amount: 0.5, to: b}\n  b: {type: release, resource: r, amount: 1}", "b: token 1 releases 1 of r, but holds only 0.5"),
		fails("a: {type: seize, resource: r, to: a}", "deadlock: token 1 at a waits for r, held by token 1"),
	)
}

func TestNetworkWarnings(t *testing.T) {
	queue := func(rate string) string {
		return "network: {door: {type: source, rate: " + rate + ", to: desk}, desk: {type: server, service: exponential(1)}}\nrun: {until: 3000}"
	}
	for model, pattern := range map[string]string{
		queue("1.2"): "^the queue at desk is still growing",
		queue("0.9"): "^$",
		"network: {a: {type: source, every: 1}}\nrun: {warmup: 9, stop: a.created == 3}":      "^the run ended within the warmup",
		"network: {a: {type: source, every: 1, count: 3}}\nrun: {warmup: 9}":                  "^the run was over by the end of the warmup",
		"network: {desk: {type: server, service: 1, initial: 500}}\nrun: {until: 50}":         "^$",
		"resources: {r: {}}\nnetwork: {a: {type: seize, resource: r, initial: 2}}":            "^a token left the network from a still holding r",
		"resources: {r: {}}\nnetwork: {a: {type: seize, resource: r, amount: 2, initial: 1}}": "^at a a token asks for 2.*\n.* 1 at a$",
		"network: {a: {type: source, to: [b, c], pick: all}, b: {type: join}, c: {}}":         "^tokens wait for ever at b",
		`network:
  a: {type: server, servers: 1 + (t > 9), service: 1, initial: 1, room: 0, full: block, to: b}
  b: {type: server, service: 1, initial: 1, room: 0, full: block, to: a}
run: {until: 5}`: "^the run ends in a deadlock",
	} {
		p, err := trial{model: model}.compile()
		if err != nil {
			t.Fatal(err)
		}
		r := p.NewRun(1, 0)
		matchError(t, r.Sim.Run(t.Context()), "")
		if got := strings.Join(r.Warnings(), "\n"); !regexp.MustCompile(pattern).MatchString(got) {
			t.Errorf("%s\nwarns %q, want /%s/", model, got, pattern)
		}
	}
}

func TestNetworkStatisticsAskedForLate(t *testing.T) {
	p, err := trial{model: "network: {lap: {type: delay, duration: 2}, door: {type: source, size: 3, to: lap}}"}.compile()
	if err != nil {
		t.Fatal(err)
	}
	r := p.NewRun(1, 0)
	matchError(t, r.Sim.Run(t.Context()), "")
	probe, err := p.Probe("lap.started + lap.utilization")
	matchError(t, err, "")
	if got := r.Reader(probe)(); got != 3 {
		t.Errorf("got %g, want 3", got)
	}
	for _, text := range []string{"lap.service.mean", "lap.waiting.mean"} {
		_, err = p.Probe(text)
		matchError(t, err, "not kept")
	}
}
