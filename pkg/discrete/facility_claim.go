package discrete

import (
	"cmp"
	"slices"
)

// A claim is one use of a facility, from asking for a server to giving it up.
type claim struct {
	facility *Facility
	owner    claimant
	state    claimState
	priority int
	ticket   int64 // orders equal priorities
	asked    float64
	place    int // in its heap
}

type claimState uint8

const (
	claimWaiting claimState = iota
	claimServed
	claimDisplaced // preempted, and in line again
)

// A claimant is told what happens to its claim.
type claimant interface {
	grant()   // it has waited, and now has a server
	suspend() // it has been preempted
	resume()  // it is preempted no longer
	String() string
}

func compareClaims(a, b *claim) int {
	if a.priority != b.priority {
		return cmp.Compare(b.priority, a.priority)
	}
	return cmp.Compare(a.ticket, b.ticket)
}

// claims is a heap with the best claim on top, or the worst if it is reversed.
type claims struct {
	list     []*claim
	reversed bool
}

func (c *claims) sorted() []*claim { return slices.SortedFunc(slices.Values(c.list), compareClaims) }

func (c *claims) Len() int { return len(c.list) }

func (c *claims) Less(i, j int) bool { return compareClaims(c.list[i], c.list[j]) < 0 != c.reversed }

func (c *claims) Swap(i, j int) {
	c.list[i], c.list[j] = c.list[j], c.list[i]
	c.list[i].place, c.list[j].place = i, j
}

func (c *claims) Push(x any) {
	added := x.(*claim)
	added.place = len(c.list)
	c.list = append(c.list, added)
}

func (c *claims) Pop() any {
	last := c.list[len(c.list)-1]
	c.list = c.list[:len(c.list)-1]
	return last
}
