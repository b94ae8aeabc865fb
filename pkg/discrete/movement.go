package discrete

import (
	"example.org/simpack/internal/bridge"
	"example.org/simpack/pkg/sim"
)

// agenda is what an event has set going and not yet finished. One token moves at a time and all
// else waits here, so that no chain of consequences deepens the stack.
type agenda struct {
	jobs    []job
	done    int
	starter *sim.Watcher // does the jobs that arise as scopes start and stop
}

// A job is a task, or a token to send: to a node, or if there is none, along its own node's route.
type job struct {
	task  *task
	token *Token
	to    *node
}

// A task is on the agenda at most once.
type task struct {
	run    func()
	listed bool
}

func (n *Network) later(t *task) {
	if !t.listed {
		t.listed = true
		n.jobs = append(n.jobs, job{task: t})
	}
}

// finish runs a task, unless that has been done since it was listed.
func (t *task) finish() {
	if t.listed {
		t.listed = false
		t.run()
	}
}

// soon is later for callers outside an event of the network.
func (n *Network) soon(t *task) {
	n.later(t)
	n.starter.Wake()
}

func (n *Network) sendLater(t *Token, to *node) {
	t.stage = moving
	n.jobs = append(n.jobs, job{token: t, to: to})
}

// flush ends each event of the network.
func (n *Network) flush() {
	if len(n.jobs)+len(n.suspects) > 0 {
		n.work()
	}
}

func (n *Network) work() {
	for n.done < len(n.jobs) {
		j := n.jobs[n.done]
		if n.done++; n.done > 1024 && n.done > len(n.jobs)/2 {
			n.jobs, n.done = n.jobs[:copy(n.jobs, n.jobs[n.done:])], 0
		}
		if j.task != nil {
			j.task.finish()
			continue
		}
		bridge.Open(n.sim).Turn(j.token.at)
		if j.to == nil {
			j.to = j.token.at.onward(j.token)
		}
		n.send(j.token, j.to)
	}
	n.jobs, n.done = n.jobs[:0], 0
	n.seekDeadlock()
}

// send moves a token from node to node until it comes to rest or is gone.
func (n *Network) send(t *Token, to *node) {
	const longChain = 64
	for hops := 0; to != nil; hops++ {
		if (t.tied || to.blocks || !to.running) && !n.approach(t, to) {
			return
		}
		if hops > longChain {
			bridge.Open(n.sim).Turn(to)
		}
		to = to.kind.accept(t)
	}
}

// approach reports whether a token may enter a node, and otherwise leaves it blocked.
func (n *Network) approach(t *Token, to *node) bool {
	switch {
	case to.net != n:
		n.sim.Failf("%s sends %s to a node that has not been added to the network", t.at, t)
	case !to.running:
		n.sim.Failf("%s sends %s to %s, which is in a state that is not active", t.at, t, to)
	case to.blocks && (to.queue == nil || !to.queue.admits(t)):
		n.block(t, to)
		return false
	}
	if t.tied && !to.through {
		n.untie(t)
	}
	return true
}

func (n *Network) note(at *node, t *Token, what string) {
	if n.sim.Trace != nil {
		n.trace(at, t, what)
	}
}

func (n *Network) trace(at *node, t *Token, what string) { n.sim.Note("%s: %s %s", at, t, what) }
