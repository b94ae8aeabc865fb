package discrete

import "example.org/simpack/pkg/sim"

// A Cue is something that processes wait for, like a sync.Cond in simulated
// time. Waking a cue that nobody waits for does nothing. The zero value is ready
// to use, and must not be copied after that.
type Cue struct {
	first, last *Process
	trigger     sim.Trigger
}

// NewCue returns a cue that wakes all who wait each time the trigger fires. That
// is how a process waits for the rest of a multimodel: for a signal with sim.On,
// or for a condition with sim.When. With sim.While, a wait ends at once if the
// condition is already true. It is to be called before the run starts.
func (ps *Processes) NewCue(name string, trigger sim.Trigger) *Cue {
	if ps.begun {
		ps.fail("the cue %s is made after its scope has started", name)
	}
	c := &Cue{trigger: trigger}
	ps.scope.Add(&sim.Event{Name: name, Trigger: trigger, Do: c.WakeAll})
	return c
}

// WakeOne wakes the process that has waited longest, and reports whether there was one.
func (c *Cue) WakeOne() bool {
	if c.first == nil {
		return false
	}
	c.first.wake(Completed)
	return true
}

// WakeAll wakes those that wait. They go on in the order in which they came,
// after the caller, so each may find that another has changed things first.
func (c *Cue) WakeAll() {
	for c.WakeOne() {
	}
}

// Wait waits until the cue is woken, or for the timeout, which may be Forever.
func (p *Process) Wait(c *Cue, timeout float64) Outcome {
	timeout = p.prepare("timeout", timeout)
	if len(p.causes) > 0 {
		return p.takeInterrupt()
	}
	c.add(p)
	if c.trigger != nil && c.trigger.Take() {
		c.WakeAll()
		return p.sleep(processReady, Completed)
	}
	return p.await(timeout)
}

// Join waits until another process has ended, or for the timeout.
func (p *Process) Join(other *Process, timeout float64) Outcome {
	if other == p {
		p.set.fail("%s waits for itself to end", p)
	}
	if other.Done() {
		p.prepare("timeout", timeout)
		return Completed
	}
	return p.Wait(&other.ended, timeout)
}

func (c *Cue) add(p *Process) {
	p.cue, p.earlier = c, c.last
	if c.last == nil {
		c.first = p
	} else {
		c.last.later = p
	}
	c.last = p
}

func (c *Cue) remove(p *Process) {
	if p.earlier == nil {
		c.first = p.later
	} else {
		p.earlier.later = p.later
	}
	if p.later == nil {
		c.last = p.earlier
	} else {
		p.later.earlier = p.earlier
	}
	p.cue, p.earlier, p.later = nil, nil, nil
}
