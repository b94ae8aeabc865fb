package discrete

import (
	"math"

	"example.org/simpack/internal/decimal"
	"example.org/simpack/pkg/sim"
)

// A station keeps tokens for a time. It is the working part of a Server or a Delay.
type station struct {
	node
	stats    *Stats
	serving  tokenSet
	occupied int // servers that are serving, or are kept by a token that has not got away
	limit    int // on occupied
	rank     sim.Rank
	changing bool // who may start depends on more than its own tokens
	simple   bool // a service is only a time
	service  func() float64
	until    Watch
	sharing  *sharing
	ranking  *line // those in service, weakest first; kept once there are many to preempt

	begin, done func()
	servers     sim.Formula
	ceiling     func() float64
	capacity    float64
	timeName    string
	epoch       int // counts its resets
	verdict
}

func (st *station) prepare(stats *Stats, rank *sim.Rank, timeName string) {
	st.station, st.stats, st.timeName, st.attentive = st, stats, timeName, st.do != nil
	st.rank = rankOr(rank, sim.RankDone)
	stats.usage.sim = st.sim
}

func (st *station) readCapacity() {
	capacity := st.servers.Eval()
	if capacity == st.capacity {
		return
	}
	st.capacity = st.whole("the number of servers", capacity, 0)
	st.stats.setCapacity(st.capacity)
	st.limit = int(min(st.capacity, math.MaxInt32))
	if st.sharing != nil && st.limit > 0 {
		st.limit = math.MaxInt32
	}
}

// show brings the levels up to date. It is put off where a server is freed and taken again at once.
func (st *station) show() {
	if st.sharing != nil {
		st.sharing.rebalance()
	} else if busy := float64(len(st.serving)); busy != st.stats.usage.busy {
		st.stats.usage.setBusy(busy)
		st.stats.Busy.Set(busy)
	}
}

func (st *station) start(t *Token) {
	n, now := st.net, st.sim.Now()
	t.stage, t.ticket, t.began = inService, n.ticket(), now
	st.serving.add(t)
	if st.occupied++; float64(len(st.serving)) != st.stats.usage.busy || st.sharing != nil {
		st.show()
	}
	n.current = t
	if t.victim {
		st.restart(t)
		return
	}
	st.stats.start(now - t.arrived)
	if st.simple && st.sim.Trace == nil {
		t.work, t.timer.Rank = st.duration(st.timeName, st.service()), st.rank
		st.sim.Schedule(&t.timer, decimal.AddToClock(now, t.work))
		return
	}
	if st.queue != nil {
		n.note(&st.node, t, "starts")
	}
	if st.begin != nil {
		st.begin()
	}
	t.work = st.draw()
	st.run(t, t.work)
}

func (st *station) draw() float64 {
	if st.service == nil {
		return math.Inf(1)
	}
	return st.duration(st.timeName, st.service())
}

// run sets the end of a service.
func (st *station) run(t *Token, left float64) {
	if st.sharing != nil {
		st.sharing.add(t, left)
	} else {
		t.timer.Rank = st.rank
		st.sim.Schedule(&t.timer, decimal.AddToClock(t.began, left))
	}
	if st.until != nil {
		st.net.watch(t, st.until, st.rank)
	}
}

// restart goes on with the service of a token that was interrupted.
func (st *station) restart(t *Token) {
	t.victim, t.at = false, &st.node
	st.net.note(&st.node, t, "starts again")
	switch x := t.more; x.mode {
	case Restart:
		x.left = t.work
	case Resample:
		t.work = st.draw()
		x.left = t.work
	}
	if st.running {
		st.run(t, t.more.left)
	}
}

// halt stops the clock of a token in service.
func (st *station) halt(t *Token) {
	x := t.extras()
	if !t.resumed {
		t.resumed, x.spent = true, 0
	}
	x.spent += st.sim.Now() - t.began
	x.left = st.timeLeft(t)
	st.sim.Cancel(&t.timer)
	t.unwatch()
}

func (st *station) timeLeft(t *Token) float64 {
	if !t.timer.Pending() {
		return math.Inf(1)
	}
	return decimal.AddToClock(t.timer.Time(), -st.sim.Now())
}

// evict takes a token out of service, for the caller to put in a line.
func (st *station) evict(t *Token, mode Preemption) {
	st.halt(t)
	t.more.mode = mode
	st.leave(t)
	st.occupied--
	st.stats.Preempted.Add(1)
	st.net.note(&st.node, t, "is preempted")
}

func (st *station) finish(t *Token) {
	n, now := st.net, st.sim.Now()
	if st.until != nil {
		t.unwatch()
	}
	st.stats.Served.Add(1)
	if st.stats.Service != nil {
		st.stats.Service.Add(st.timeServed(t))
	}
	if st.done != nil {
		n.current = t
		st.done()
	}
	to := st.onward(t)
	if st.ranking != nil || st.sharing != nil {
		st.leave(t)
	} else {
		st.serving.remove(t)
	}
	t.stage, t.resumed = moving, false
	if st.blockable {
		n.tie(t, st)
	} else {
		st.vacate(now - t.arrived)
	}
	if to == &n.exit && t.more == nil && st.sim.Trace == nil {
		n.depart(t)
	} else {
		n.send(t, to)
	}
}

func (st *station) leave(t *Token) {
	st.serving.remove(t)
	if st.sharing != nil {
		st.sharing.remove(t)
	} else if st.ranking != nil {
		t.ticket = 0
		st.ranking.dropped()
	}
}

func (st *station) timeServed(t *Token) float64 {
	switch {
	case st.sharing != nil && st.until == nil:
		return t.work
	case t.resumed:
		return t.more.spent + (st.sim.Now() - t.began)
	case st.until != nil:
		return st.sim.Now() - t.began
	}
	return t.work
}

// vacate frees the server of a token that has got away.
func (st *station) vacate(stay float64) {
	observe(st.stats.Time, stay)
	st.occupied--
	switch q := st.queue; {
	case q == nil:
		st.show()
	case !q.simple:
		(*server)(st).review()
	case q.line.count == 0:
		st.show()
	default:
		t := q.line.pop()
		q.growth.see(q.line.count, st.sim.Now())
		st.stats.Waiting.Set(float64(q.line.count))
		st.start(t)
	}
}

func (st *station) Init(scope *sim.Scope) {
	st.node.Init(scope)
	st.simple = st.service != nil && st.begin == nil && st.until == nil && st.sharing == nil
	if q := st.queue; q != nil {
		q.follow(st.servers, q.Open, q.Room)
	}
}

func (st *station) Start() {
	st.node.Start()
	if !varies(st.servers) {
		st.readCapacity()
	}
	if st.sharing != nil {
		st.sharing.resume()
	}
	for _, t := range st.serving.inOrder() {
		if st.sharing == nil {
			t.began = st.sim.Now()
			st.run(t, t.more.left)
			st.net.exposeHolds(t)
			st.net.starter.Wake()
		} else if st.until != nil {
			st.net.watch(t, st.until, st.rank)
		}
	}
	if st.queue != nil {
		// Unless it needs something that may not have started yet, initial tokens are in service before any enter action.
		if st.queue.start(); !st.changing && st.until == nil && !varies(st.queue.Room) {
			st.queue.review()
		}
	}
}

func (st *station) Stop() {
	st.node.Stop()
	if st.queue != nil {
		st.queue.stop()
	}
	if st.sharing != nil {
		st.sharing.suspend()
		return
	}
	for _, t := range st.serving {
		st.halt(t)
	}
}

func (st *station) Reset() {
	st.epoch++
	st.node.Reset()
	for _, t := range st.serving {
		st.net.discard(t)
	}
	st.serving, st.occupied, st.ranking = st.serving[:0], 0, nil
	if st.queue != nil {
		st.queue.reset()
	}
	if st.sharing != nil {
		st.sharing.reset()
	}
	st.show()
}

func (st *station) ClearStats() { st.stats.clear() }
