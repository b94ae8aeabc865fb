package discrete

import (
	"fmt"
	"math"

	"example.org/simpack/pkg/sim"
)

// An Outcome says how a wait ended.
type Outcome uint8

// The outcomes of a wait.
const (
	Completed   Outcome = iota // what was waited for has happened
	TimedOut                   // the timeout came first
	Interrupted                // see [Process.Interrupt]
)

// String names the outcome.
func (o Outcome) String() string { return [...]string{"completed", "timed out", "interrupted"}[o] }

// Forever is the timeout of a wait that has none.
const Forever = math.MaxFloat64

// A Process is a function that runs in simulated time. The methods that wait,
// which are those that return an [Outcome], are for that function alone to call.
type Process struct {
	alarm alarm
	set   *Processes
	name  string
	id    int64
	body  func(*Process)

	coroutine *coroutine
	place     int // in set.live
	state     processState
	outcome   Outcome // of the wait that is ending

	claims         []*processClaim
	firstClaim     [1]*processClaim // room for the usual one
	displaced      int              // how many of the claims are
	wanted         *processClaim    // while it waits in line
	cue            *Cue             // while it waits for one
	earlier, later *Process         // at the cue
	ended          Cue

	causes    []any // of the interrupts still to be delivered
	cause     any
	remaining float64
}

type processState uint8

const (
	processEnded processState = iota
	processReady              // it will go on in this instant
	processRunning
	processHolding
	processWaiting
)

// String gives the process's name and its number, which counts from 1.
func (p *Process) String() string { return fmt.Sprintf("%s#%d", p.set.scope.Qualify(p.name), p.id) }

// Now is the simulated time.
func (p *Process) Now() float64 { return p.set.Now() }

// Done reports whether the process has ended.
func (p *Process) Done() bool { return p.state == processEnded }

// Hold lets a duration pass. Time does not count while the process is preempted
// from any facility. With a duration of 0, what is ready goes first.
func (p *Process) Hold(duration float64) Outcome {
	duration = p.prepare("duration", duration)
	if len(p.causes) > 0 {
		p.remaining = duration
		return p.takeInterrupt()
	}
	p.set.setAlarm(&p.alarm, duration, sim.RankDone, p.displaced)
	p.remaining = 0
	return p.sleep(processHolding, Completed)
}

// Remaining is how much of the latest Hold was left when it was interrupted, or 0.
func (p *Process) Remaining() float64 { return p.remaining }

// Interrupt cuts short the process's wait, which returns Interrupted. If it is
// not waiting, or that wait is over, its next one returns so at once. Interrupts
// are delivered one by one, in order; one to an ended process is dropped. The
// caller goes on first.
func (p *Process) Interrupt(cause any) {
	if p.Done() || p.set.closing {
		return
	}
	p.causes = append(p.causes, cause)
	switch {
	case p.state == processWaiting:
		p.wake(Interrupted)
	case p.state == processHolding && p.alarm.due() > p.Now():
		p.set.clearAlarm(&p.alarm)
		p.remaining = p.alarm.left
		p.wake(Interrupted)
	}
}

// Cause returns what was given to the Interrupt that was delivered last.
func (p *Process) Cause() any { return p.cause }

func (p *Process) takeInterrupt() Outcome {
	p.cause, p.causes = p.causes[0], p.causes[1:]
	return Interrupted
}

// prepare checks that the process may wait for the given time, and returns it with Forever as +Inf.
func (p *Process) prepare(what string, time float64) float64 {
	switch {
	case p.set.closing:
		panic(killed{})
	case p.state != processRunning:
		p.set.fail("%s is made to wait by another; a process can only wait itself", p)
	case !(time >= 0):
		p.set.fail("%s: the %s is %g, and must be 0 or more", p, what, time)
	case time == Forever:
		return math.Inf(1)
	}
	return time
}

// await waits to be woken. What happens at the very time of the timeout, at a
// lower rank, is in time.
func (p *Process) await(timeout float64) Outcome {
	if !math.IsInf(timeout, 1) {
		p.set.setAlarm(&p.alarm, timeout, sim.RankTimeout, 0)
	}
	return p.sleep(processWaiting, TimedOut)
}

// sleep gives way to the run. The outcome stands unless wake gives another.
func (p *Process) sleep(state processState, outcome Outcome) Outcome {
	p.state, p.outcome = state, outcome
	if !p.coroutine.yield(struct{}{}) {
		panic(killed{})
	}
	if p.outcome == Interrupted {
		return p.takeInterrupt()
	}
	return p.outcome
}

// wake has the process go on in this instant.
func (p *Process) wake(outcome Outcome) {
	p.stopWaiting()
	p.state, p.outcome = processReady, outcome
	p.set.ready++
	p.set.setAlarm(&p.alarm, 0, sim.RankDone, 0)
}

func (p *Process) stopWaiting() {
	if p.cue != nil {
		p.cue.remove(p)
	}
	if c := p.wanted; c != nil {
		p.wanted = nil
		c.facility.remove(&c.claim)
		p.set.spareClaims.put(c)
	}
}

// processHandler keeps Fire out of the API.
type processHandler Process

func (h *processHandler) String() string { return (*Process)(h).String() }

func (h *processHandler) Fire() {
	p := (*Process)(h)
	ps := p.set
	ps.clearAlarm(&p.alarm)
	if ps.trace != nil {
		ps.traceEvent(p)
	}
	if p.state == processReady {
		ps.ready--
	}
	p.stopWaiting()
	p.state = processRunning
	ps.run(p)
}
