package discrete

import (
	"slices"
	"strings"
)

// Acquire waits for a server of f. The process has one only if the outcome is
// Completed, and keeps it until it calls Release or ends.
func (p *Process) Acquire(f *Facility, priority int) Outcome {
	return p.acquire(f, priority, false, Forever)
}

// AcquireWithin is like Acquire, but leaves the line after the timeout.
func (p *Process) AcquireWithin(f *Facility, priority int, timeout float64) Outcome {
	return p.acquire(f, priority, false, timeout)
}

// Preempt is like Acquire, but if all servers are busy it takes one from a
// process of strictly lower priority: the lowest, and of those the latest started.
// That process goes back in line, ahead of its equals, and its Hold stands still
// until it has a server again.
func (p *Process) Preempt(f *Facility, priority int) Outcome {
	return p.acquire(f, priority, true, Forever)
}

func (p *Process) acquire(f *Facility, priority int, preempt bool, timeout float64) Outcome {
	ps := p.set
	timeout = p.prepare("timeout", timeout)
	if ps.owns(f); len(p.causes) > 0 {
		return p.takeInterrupt()
	}
	c := ps.spareClaims.get()
	c.process = p
	if !f.admit(&c.claim, c, priority, preempt) {
		p.wanted = c
		return p.await(timeout)
	}
	p.claims = append(p.claims, c)
	if ps.ready == 0 {
		return Completed
	}
	// Those that got their servers earlier in this instant go on first.
	p.wake(Completed)
	return p.sleep(processReady, Completed)
}

// Release gives up a server of f, or the right to one if the process has been
// preempted. It is an error if it has neither.
func (p *Process) Release(f *Facility) {
	if p.set.closing {
		return
	}
	i := slices.IndexFunc(p.claims, func(c *processClaim) bool { return c.facility == f })
	if i < 0 {
		p.set.fail("%s releases %s, which it does not hold", p, f.name)
	}
	c := p.claims[i]
	p.claims = slices.Delete(p.claims, i, i+1)
	f.release(&c.claim)
	p.set.spareClaims.put(c)
}

type processClaim struct {
	claim
	process *Process
}

func (c *processClaim) String() string { return c.process.String() }

func (c *processClaim) grant() {
	p := c.process
	p.wanted, p.claims = nil, append(p.claims, c)
	p.wake(Completed)
}

// A hold that ends in this very instant is over, and does not wait for the server.
func (c *processClaim) suspend() {
	p := c.process
	if p.displaced++; p.state == processHolding && p.alarm.due() > p.Now() {
		p.set.freeze(&p.alarm)
	}
}

func (c *processClaim) resume() {
	p := c.process
	if p.displaced--; p.state == processHolding && p.alarm.freezes > 0 {
		p.set.thaw(&p.alarm)
	}
}

// reportDeadlock names a circular wait, if there is one. It is no fault while
// anything can still happen, since an interrupt may break it.
func (ps *Processes) reportDeadlock(report func(format string, args ...any)) {
	// A facility is stuck if each of its holders waits without end for one that is.
	stuck := map[*Facility]bool{}
	for _, f := range ps.facilities {
		stuck[f] = f.Busy()
	}
	for changed := true; changed; {
		changed = false
		for _, f := range ps.facilities {
			if stuck[f] && slices.ContainsFunc(f.serving.list, func(c *claim) bool { return !stuck[claimHolder(c).blockedAt()] }) {
				stuck[f], changed = false, true
			}
		}
	}
	if i := slices.IndexFunc(ps.facilities, func(f *Facility) bool { return stuck[f] }); i >= 0 {
		report("deadlock: %s", processCycle(ps.facilities[i]))
	}
}

func claimHolder(c *claim) *Process { return c.owner.(*processClaim).process }

// blockedAt returns the facility that the process waits for with no timeout, or nil.
func (p *Process) blockedAt() *Facility {
	if p.wanted == nil || p.alarm.place != 0 {
		return nil
	}
	return p.wanted.facility
}

// processCycle follows the waits from a stuck facility until they come round.
func processCycle(f *Facility) string {
	var steps []string
	seen := map[*Facility]int{}
	for {
		if first, again := seen[f]; again {
			return strings.Join(steps[first:], "; ")
		}
		p := claimHolder(f.serving.list[0])
		seen[f], steps = len(steps), append(steps, p.String()+" holds "+f.name+" and waits for "+p.blockedAt().name)
		f = p.blockedAt()
	}
}
