package petri

import (
	"math"
	"slices"

	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
)

// A conflict chooses among the enabled members of a group, by priority and then by weight.
type conflict struct {
	group
	tree []claim // a binary heap whose second half is the members
}

// A claim is the highest priority among some transitions, and the weight and number of those that have it.
type claim struct {
	priority, weight float64
	count            int
}

func (a claim) beats(b claim) bool { return b.count == 0 || a.count > 0 && a.priority > b.priority }

func (c *conflict) ready() bool { return len(c.members) > 0 && c.tree[1].count > 0 }

func (c *conflict) update(t *Transition) {
	i, now := len(c.members)+int(t.slot), t.claim()
	if c.tree[i] == now {
		return
	}
	for c.tree[i] = now; i > 1; i /= 2 {
		switch a, b := c.tree[i&^1], c.tree[i|1]; {
		case a.beats(b):
			c.tree[i/2] = a
		case b.beats(a):
			c.tree[i/2] = b
		default:
			c.tree[i/2] = claim{a.priority, a.weight + b.weight, a.count + b.count}
		}
	}
}

func (t *Transition) claim() claim {
	if !t.enabled() || t.Duration != nil && t.busy >= t.servers() {
		return claim{}
	}
	priority, weight := valueOr(t.Priority, 0), valueOr(t.Weight, 1)
	switch {
	case math.IsNaN(priority):
		t.net.sim.Failf("%s: the priority is not a number", t)
	case !(weight >= 0 && weight <= math.MaxFloat64):
		t.net.sim.Failf("%s: the weight is %g, and must be finite and 0 or more", t, weight)
	case weight == 0:
		return claim{}
	}
	return claim{priority, weight, 1}
}

func (t *Transition) servers() float64 {
	servers := valueOr(t.Servers, 1)
	if !isCount(servers) && !math.IsInf(servers, 1) {
		t.net.sim.Failf("%s: the number of servers is %g, and must be whole, and 0 or more", t, servers)
	}
	return servers
}

// choose returns the winner, or nil. It takes no draw if there is no choice.
func (c *conflict) choose(stream *random.Stream) *Transition {
	if !c.ready() {
		return nil
	}
	i, u := 1, 0.0
	if c.tree[1].count > 1 {
		u = float64(stream.Float64() * c.tree[1].weight)
	}
	for i < len(c.members) {
		switch a, b := c.tree[2*i], c.tree[2*i+1]; {
		case b.beats(a):
			i = 2*i + 1
		case a.beats(b) || u < a.weight:
			i = 2 * i
		default:
			i, u = 2*i+1, u-a.weight
		}
	}
	return c.members[i-len(c.members)]
}

func (n *Net) initConflicts() {
	if c := &n.immediates; len(c.members) > 0 {
		c.tree = make([]claim, 2*len(c.members))
		c.watcher = n.watch("", sim.Act, sim.Formula{}, n.fireImmediate)
		c.watcher.Rank = slices.MinFunc(c.members, func(a, b *Transition) int {
			return int(a.rank(sim.RankUsual)) - int(b.rank(sim.RankUsual))
		}).rank(sim.RankUsual)
	}
	if c := &n.timed; len(c.members) > 0 {
		c.tree = make([]claim, 2*len(c.members))
		c.watcher = n.watch("", sim.Act, sim.Formula{}, n.startTimed)
		c.watcher.Rank = math.MaxInt16
	}
}

func (t *Transition) rank(usual sim.Rank) sim.Rank {
	if t.Rank != nil {
		return *t.Rank
	}
	return usual
}

// fireImmediate fires one transition a turn, so that the rest of the model can answer each.
func (n *Net) fireImmediate() {
	c := &n.immediates
	c.refresh(c.update)
	if t := c.choose(n.Stream); t != nil {
		n.sim.Turn(t)
		n.fire(t)
		c.watcher.Wake()
	}
}
