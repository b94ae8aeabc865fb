package discrete

import (
	"container/heap"
	"fmt"
	"strings"

	"example.org/simpack/pkg/sim"
	"example.org/simpack/pkg/stats"
)

// A Facility is some like servers with one line, in which higher priorities go
// first and equal ones in order of arrival. The [Scheduler] or [Processes] that
// made it asks for its servers.
type Facility struct {
	name    string
	servers int
	ledger  *ledger

	serving, line claims
	tickets       int64

	inUse, waiting   sim.Var
	busy, queue      *stats.Level
	waits            stats.Tally
	served, preempts int64
}

// NewFacility adds a facility. It panics unless there is at least one server.
func (l *ledger) NewFacility(name string, servers int) *Facility {
	if servers < 1 {
		panic(fmt.Sprintf("discrete: facility %s needs at least one server, not %d", name, servers))
	}
	f := &Facility{name: l.scope.Qualify(name), servers: servers, ledger: l}
	f.serving.reversed = true
	f.busy, f.queue = f.inUse.Track(l.sim), f.waiting.Track(l.sim)
	l.facilities = append(l.facilities, f)
	return f
}

// Busy reports whether all the servers are taken.
func (f *Facility) Busy() bool { return f.serving.Len() == f.servers }

// BusyTime is the time that the servers have been taken, added together, up to now.
func (f *Facility) BusyTime() float64 { return f.busy.Area(f.ledger.Now()) }

// InUse is the number of servers taken, to be read or watched.
func (f *Facility) InUse() *sim.Var { return &f.inUse }

// Waiting is the length of the line, the preempted included, to be read or watched.
func (f *Facility) Waiting() *sim.Var { return &f.waiting }

// Waits holds the times from asking for a server to first getting one.
func (f *Facility) Waits() *stats.Tally { return &f.waits }

// String lists who is served and who waits, in order.
func (f *Facility) String() string {
	names := func(c *claims) string {
		var list []string
		for _, one := range c.sorted() {
			list = append(list, one.owner.String())
		}
		return strings.Join(list, ", ")
	}
	return fmt.Sprintf("%s: serving [%s], waiting [%s]", f.name, names(&f.serving), names(&f.line))
}

// admit gives c a server, if one is free or may be taken from a lower priority,
// and otherwise puts it in line.
func (f *Facility) admit(c *claim, owner claimant, priority int, preempt bool) (served bool) {
	*c = claim{facility: f, owner: owner, priority: priority, asked: f.ledger.Now()}
	if preempt && f.Busy() && f.serving.list[0].priority < priority {
		f.displace()
	}
	if served = !f.Busy(); served {
		f.serve(c)
	} else {
		f.tickets++
		c.ticket = f.tickets
		heap.Push(&f.line, c)
	}
	f.publish()
	return served
}

// displace puts the lowest, latest started, back in line ahead of its equals.
func (f *Facility) displace() {
	victim := heap.Pop(&f.serving).(*claim)
	f.tickets++
	f.preempts++
	victim.state, victim.ticket = claimDisplaced, -f.tickets
	heap.Push(&f.line, victim)
	victim.owner.suspend()
}

func (f *Facility) serve(c *claim) {
	if c.state == claimWaiting {
		f.waits.Add(f.ledger.Now() - c.asked)
	}
	f.tickets++
	c.state, c.ticket = claimServed, f.tickets
	heap.Push(&f.serving, c)
}

// remove ends a claim in any state, and passes its server on.
func (f *Facility) remove(c *claim) {
	if c.state == claimServed {
		heap.Remove(&f.serving, c.place)
	} else {
		heap.Remove(&f.line, c.place)
	}
	if c.state == claimDisplaced {
		c.owner.resume()
	}
	if !f.Busy() && f.line.Len() > 0 {
		next := heap.Pop(&f.line).(*claim)
		displaced := next.state == claimDisplaced
		if f.serve(next); displaced {
			next.owner.resume()
		} else {
			next.owner.grant()
		}
	}
	f.publish()
}

func (f *Facility) release(c *claim) {
	f.served++
	f.remove(c)
}

func (f *Facility) publish() {
	f.inUse.Set(float64(f.serving.Len()))
	f.waiting.Set(float64(f.line.Len()))
}

func (f *Facility) empty() {
	f.serving.list, f.line.list = nil, nil
	f.publish()
}

func (f *Facility) clearStats() {
	f.served, f.preempts = 0, 0
	f.waits.Reset()
}
