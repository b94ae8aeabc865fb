package discrete

import (
	"fmt"
	"slices"
	"strings"

	"example.org/simpack/pkg/sim"
)

// growth is what it takes to tell whether a line is still growing.
type growth struct {
	peak            int
	peakAt, emptyAt float64
}

func (g *growth) see(length int, now float64) {
	if length > g.peak {
		g.peak, g.peakAt = length, now
	}
	if length <= 1 {
		g.emptyAt = now
	}
}

// continues reports whether a line is long, near a peak that is recent, and has not been short for half the run.
func (g *growth) continues(length int, start, now float64) bool {
	span := now - start
	return length >= 10 && 5*length >= 4*g.peak && now-g.peakAt < span/5 && now-max(g.emptyAt, start) > span/2
}

// Warnings returns what a reader of the results should know of the network as it is now: queues that
// are still growing, tokens that can never move, and circular waits that only a change of capacity could end.
func (n *Network) Warnings() []string {
	var warnings []string
	const growing = "the queue at %s is still growing (%d wait at the end), so its means depend on the length of the run"
	start, now := n.sim.Start, n.sim.Now()
	for _, nd := range n.nodes {
		if q := nd.queue; q != nil && q.growth.continues(int(q.stats.Waiting.Get()), start, now) {
			warnings = append(warnings, fmt.Sprintf(growing, nd, int(q.stats.Waiting.Get())))
		} else if s, ok := nd.kind.(*source); ok && s.growth.continues(len(s.held), start, now) {
			warnings = append(warnings, fmt.Sprintf(growing, nd, len(s.held)))
		}
	}
	if n.sim.Ended() == sim.Failed {
		return warnings
	}
	if t := n.stuckAsThingsAre(); t != nil {
		return append(warnings, "the run ends in a deadlock, unless more capacity were to come: "+cycleFrom(t))
	}
	if n.sim.Ended() == sim.Idle && n.alive > 0 {
		warnings = append(warnings, "nothing more can happen, but the network is not empty: "+n.whereabouts())
	}
	return warnings
}

// whereabouts says where the tokens are.
func (n *Network) whereabouts() string {
	const most = 5
	var places []string
	for _, nd := range n.nodes {
		if count := nd.census(); count > 0 && len(places) < most {
			places = append(places, fmt.Sprintf("%d at %s", count, nd))
		} else if count > 0 {
			return "tokens remain, " + strings.Join(places, ", ") + " and more"
		}
	}
	return "tokens remain, " + strings.Join(places, ", ")
}

// Contents is the tokens at one node, by ID, or the holders of one resource.
type Contents struct {
	Name string
	// Waiting is in order of service. For a resource, Serving is its holders.
	Waiting, Serving, Blocked []int64
}

// Contents lists the nodes that have a queue or any token, and the resources.
func (n *Network) Contents() []Contents {
	var all []Contents
	for _, nd := range n.nodes {
		if nd.queue == nil && nd.census() == 0 {
			continue
		}
		c := Contents{Name: nd.String(), Blocked: sortedIDs(nd.held)}
		switch kind := nd.kind.(type) {
		case *joiner:
			c.Waiting = sortedIDs(kind.waiting)
		case *batcher:
			c.Waiting = ids(kind.waiting)
		}
		if nd.queue != nil {
			c.Waiting = ids(nd.queue.line.tokens())
		}
		if nd.station != nil {
			c.Serving = sortedIDs(nd.station.serving)
		}
		all = append(all, c)
	}
	for _, s := range n.stocks {
		c := Contents{Name: s.String()}
		for _, h := range s.holders {
			c.Serving = append(c.Serving, h.token.ID)
		}
		slices.Sort(c.Serving)
		all = append(all, c)
	}
	return all
}

func ids(tokens []*Token) []int64 {
	var list []int64
	for _, t := range tokens {
		list = append(list, t.ID)
	}
	return list
}

func sortedIDs(tokens []*Token) []int64 { return slices.Sorted(slices.Values(ids(tokens))) }
