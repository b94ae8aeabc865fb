package discrete

import (
	"fmt"

	"example.org/simpack/pkg/random"
)

// Rule is a way to pick one of a list of nodes or resources. Ties go to the first.
type Rule uint8

// The rules. The length of a node is its tokens waiting and in service, and that of a resource its
// units in use. The room of a node is its free places to wait, and that of a resource its free units.
const (
	First Rule = iota
	Cyclic
	AtRandom
	Shortest
	Longest
	MostRoom
	LeastRoom
	LeastBusy // by busy time so far
	MostBusy
	Lowest // by Score
)

// Choice is a rule with what it needs.
type Choice struct {
	Rule Rule
	// Score is for Lowest, and rates the candidate of that index.
	Score func(index int) float64
	// Stream is for AtRandom.
	Stream *random.Stream
}

// An option is something that a rule can pick.
type option interface {
	load() float64
	room() float64
	busyTime() float64
}

type chooser struct {
	Choice
	net      *Network
	owner    fmt.Stringer
	options  []option
	eligible []int // scratch for the caller
	turn     int   // where Cyclic looks first
}

func (c *chooser) prepare(choice Choice, n *Network, owner fmt.Stringer) {
	c.Choice, c.net, c.owner = choice, n, owner
	if c.Rule == AtRandom && c.Stream == nil {
		n.sim.Failf("%s: the rule AtRandom needs a Stream", owner)
	}
	if c.Rule == Lowest && c.Score == nil {
		n.sim.Failf("%s: the rule Lowest needs a Score", owner)
	}
}

// pick returns one of some indexes of options, given in rising order.
func (c *chooser) pick(among []int) int {
	switch c.Rule {
	case First:
		return among[0]
	case AtRandom:
		return among[c.Stream.Int(0, len(among)-1)]
	case Cyclic:
		return c.nextInTurn(among)
	}
	best, least := among[0], c.score(among[0])
	for _, i := range among[1:] {
		if score := c.score(i); score < least {
			best, least = i, score
		}
	}
	return best
}

func (c *chooser) nextInTurn(among []int) int {
	chosen := among[0]
	if len(among) == len(c.options) {
		chosen = c.turn % len(among)
	} else {
		for _, i := range among {
			if i >= c.turn {
				chosen = i
				break
			}
		}
	}
	c.turn = chosen + 1
	return chosen
}

func (c *chooser) score(i int) float64 {
	switch o := c.options[i]; c.Rule {
	case Shortest:
		return o.load()
	case Longest:
		return -o.load()
	case MostRoom:
		return -o.room()
	case LeastRoom:
		return o.room()
	case LeastBusy:
		return o.busyTime()
	case MostBusy:
		return -o.busyTime()
	}
	score := c.Score(i)
	if score != score {
		c.net.sim.Failf("%s: the value to pick by is not a number", c.owner)
	}
	return score
}
