package discrete

import (
	"fmt"
	"iter"
	"runtime/debug"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/pkg/sim"
)

// Processes runs functions as coroutines in simulated time, one at a time, so
// they share variables without locks.
//
// When the run ends, or its scope starts afresh, the processes that are left are
// ended where they wait, and their deferred calls are made. A run that is given
// up part way needs [sim.Sim.Close] for that.
//
// A misuse, such as a negative duration, ends the run with a *sim.Failure.
type Processes struct {
	ledger
	live    []*Process
	started int64
	ready   int  // how many are in the state processReady
	closing bool // processes are being killed, and can change nothing

	idle        []*coroutine
	spareClaims recycler[processClaim]
}

// AddProcesses returns an empty set of processes that runs while scope does.
func AddProcesses(scope *sim.Scope) *Processes {
	ps := new(Processes)
	ps.attach(scope, ps.killAll)
	bridge.Open(ps.sim).Crowd(func() float64 { return float64(len(ps.live)) })
	bridge.Open(ps.sim).AtRest(func() { ps.reportDeadlock(ps.sim.Failf) })
	ps.sim.Defer(func() {
		if ps.sim.Ended() != sim.Failed {
			ps.reportDeadlock(ps.sim.Warnf)
		}
		ps.killAll()
	})
	return ps
}

// Go starts a process in this instant, after its caller next waits. A process
// given before the scope first starts begins anew each time that it starts afresh.
func (ps *Processes) Go(name string, body func(*Process)) *Process {
	ps.started++
	p := &Process{set: ps, name: name, id: ps.started, body: body}
	switch {
	case !ps.begun:
		p.state = processReady
		ps.opening = append(ps.opening, func() {
			*p = Process{set: ps, name: name, id: p.id, body: body, ended: p.ended}
			ps.launch(p)
		})
	case !ps.closing:
		ps.launch(p)
	}
	return p
}

func (ps *Processes) launch(p *Process) {
	p.alarm.Handler, p.place = (*processHandler)(p), len(ps.live)
	p.claims = p.firstClaim[:0]
	ps.live = append(ps.live, p)
	p.wake(Completed)
}

// run lets a process go on until it waits or ends.
func (ps *Processes) run(p *Process) {
	if p.coroutine == nil {
		p.coroutine = ps.takeCoroutine()
		p.coroutine.process = p
	}
	p.coroutine.next()
	if p.coroutine.process == nil {
		ps.retire(p)
	}
}

func (ps *Processes) retire(p *Process) {
	ps.idle = append(ps.idle, p.coroutine)
	p.state, p.coroutine, p.causes = processEnded, nil, nil
	last := ps.live[len(ps.live)-1]
	ps.live[p.place], last.place = last, p.place
	ps.live = ps.live[:len(ps.live)-1]
	for len(p.claims) > 0 {
		p.Release(p.claims[0].facility)
	}
	p.ended.WakeAll()
}

func (ps *Processes) killAll() {
	ps.closing = true
	for _, p := range ps.live {
		if p.cue != nil {
			p.cue.remove(p)
		}
		p.state, p.claims, p.wanted = processEnded, nil, nil
	}
	for _, p := range ps.live {
		if p.coroutine != nil {
			p.coroutine.stop()
		}
		if ps.sim.Ended() == "" {
			p.ended.WakeAll() // those in other scopes
		}
	}
	for _, c := range ps.idle {
		c.stop()
	}
	ps.live, ps.idle, ps.ready, ps.closing = nil, nil, 0, ps.sim.Ended() != ""
}

// A coroutine runs one process after another, since making one costs far more
// than switching to it.
type coroutine struct {
	process *Process // nil between processes
	next    func() (struct{}, bool)
	stop    func()
	yield   func(struct{}) bool
}

// killed is the panic that unwinds a process which is ended where it waits.
type killed struct{}

func (ps *Processes) takeCoroutine() *coroutine {
	if n := len(ps.idle) - 1; n >= 0 {
		c := ps.idle[n]
		ps.idle = ps.idle[:n]
		return c
	}
	c := new(coroutine)
	c.next, c.stop = iter.Pull(c.loop)
	return c
}

func (c *coroutine) loop(yield func(struct{}) bool) {
	defer func() { passOnPanic(recover(), c.process) }()
	c.yield = yield
	for more := true; more; more = yield(struct{}{}) {
		c.process.body(c.process)
		c.process = nil
	}
}

// passOnPanic ends the unwinding of a killed process, and sends any other panic
// on to the run. A bug takes its stack along, which iter.Pull would lose.
func passOnPanic(recovered any, p *Process) {
	switch recovered.(type) {
	case nil, killed:
	case *sim.Failure:
		if !p.set.closing {
			panic(recovered)
		}
	default:
		panic(fmt.Sprintf("%v\n\nin process %s:\n%s", recovered, p, debug.Stack()))
	}
}
