package petri

import (
	"math"
	"slices"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
)

// A conflict chooses among the enabled members of a group, by priority and then by weight.
type conflict struct {
	group
	// claimants is a binary tree in an array, from index 1. It holds only those that are enabled, and so is mostly tiny.
	claimants []claimant
}

type claimant struct {
	*Transition
	own, subtree claim
}

// A claim is the highest priority among some transitions, and the weight and number of those that have it.
type claim struct {
	priority, weight float64
	count            int
}

func (a claim) with(b claim) claim {
	switch {
	case b.count == 0 || a.priority > b.priority:
		return a
	case b.priority > a.priority:
		return b
	}
	return claim{a.priority, a.weight + b.weight, a.count + b.count}
}

func (c *conflict) ready() bool { return len(c.claimants) > 1 }

func (c *conflict) subtree(i int) claim {
	if i >= len(c.claimants) {
		return claim{}
	}
	return c.claimants[i].subtree
}

// sumUp recomputes the subtrees that hold index i.
func (c *conflict) sumUp(i int) {
	for ; i > 0; i /= 2 {
		if i < len(c.claimants) {
			c.claimants[i].subtree = c.claimants[i].own.with(c.subtree(2 * i)).with(c.subtree(2*i + 1))
		}
	}
}

func (c *conflict) update(t *Transition) {
	switch i, now := int(t.standing), t.claim(); {
	case now.count > 0 && i == 0:
		t.standing, c.claimants = int32(len(c.claimants)), append(c.claimants, claimant{Transition: t, own: now})
		c.sumUp(int(t.standing))
	case now.count > 0 && now != c.claimants[i].own:
		c.claimants[i].own = now
		c.sumUp(i)
	case now.count == 0 && i > 0:
		last := len(c.claimants) - 1
		c.claimants[i] = c.claimants[last]
		c.claimants[i].standing = int32(i)
		t.standing, c.claimants = 0, c.claimants[:last]
		c.sumUp(last)
		c.sumUp(i)
	}
}

// choose returns the winner, or nil. It takes no draw if there is no choice.
func (c *conflict) choose(stream *random.Stream) *Transition {
	if !c.ready() {
		return nil
	}
	best, u := c.claimants[1].subtree, 0.0
	if best.count > 1 {
		u = float64(stream.Float64() * best.weight)
	}
	for i := 1; ; {
		// If rounding takes u past them all, the last that can win does.
		next := 0
		for k, part := range [3]claim{c.claimants[i].own, c.subtree(2 * i), c.subtree(2*i + 1)} {
			if part.count > 0 && part.priority == best.priority {
				if next = k; u < part.weight {
					break
				}
				u -= part.weight
			}
		}
		if next == 0 {
			return c.claimants[i].Transition
		}
		i = 2*i + next - 1
	}
}

func (t *Transition) claim() claim {
	switch {
	case !t.enabled() || t.usual && t.busy > 0:
		return claim{}
	case t.usual:
		return claim{0, 1, 1}
	case t.timing != nil && t.busy >= t.servers():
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

func (n *Net) initConflicts() {
	if c := &n.immediates; len(c.members) > 0 {
		c.claimants = make([]claimant, 1)
		c.watcher = n.watch("", sim.Act, sim.Formula{}, n.fireImmediate)
		c.watcher.Rank = slices.MinFunc(c.members, func(a, b *Transition) int {
			return int(a.rank(sim.RankUsual)) - int(b.rank(sim.RankUsual))
		}).rank(sim.RankUsual)
	}
	if c := &n.timed; len(c.members) > 0 {
		c.claimants = make([]claimant, 1)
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
		bridge.Open(n.sim).Turn(t)
		c.fetch(int(t.slot))
		n.fire(t)
		c.watcher.Wake()
	}
}
