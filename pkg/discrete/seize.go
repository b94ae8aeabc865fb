package discrete

import "example.org/simpack/pkg/sim"

// Seize is a node where tokens queue for units of a resource, and go on as soon as they have them.
type Seize struct {
	Name string
	Do   func()
	To   Route
	// From is the resources that will do. Pick chooses among those that have the amount free.
	From []*Resource
	Pick Choice
	// Amount is 1 if not set.
	Amount func() float64
	Queue  Queue
	// Overtake lets a request that fits pass a larger one that does not.
	Overtake bool

	// With Queue.Preempt, a token takes units from holders that are in a Delay and have a strictly
	// lower Claim (by default, Priority), if that gives it enough. The weakest lose theirs first, or
	// with LongestFirst those that have the most time left. A victim gives up all that it has of the
	// resource, waits for as much at PreemptTo (by default, where it got it), and returns to its delay.
	Claim        func() float64
	LongestFirst bool
	PreemptTo    *Seize

	// Rank, if set, replaces sim.RankTimeout for giving up.
	Rank  *sim.Rank
	Stats Stats

	seizer seizer
	queue  queue
}

func (s *Seize) base() *node         { return &s.seizer.node }
func (s *Seize) plan(from *node) way { return way{next: from.leadsTo(s.base())} }

func (s *Seize) component(n *Network) sim.Component {
	z := &s.seizer
	z.bind(n, z, s.Name, s.Do, s.To)
	z.config, z.outside, s.Stats.usage.sim = s, &s.Stats.Blocked, n.sim
	s.queue.bind(&z.node, s.Queue, &s.Stats, z)
	s.queue.rank = rankOr(s.Rank, sim.RankTimeout)
	return z
}

type seizer struct {
	node
	config       *Seize
	links        []*link
	chooser      chooser
	holds        int
	victims      []victim // scratch
	newcomer     *Token   // while it is arriving
	warnedOfSize bool
}

func (z *seizer) wire() {
	z.node.wire()
	z.queue.wire()
	if len(z.config.From) == 0 || z.queue.Order == Shared {
		z.sim.Failf("%s: a seize needs a resource, and cannot have the order Shared", z)
	}
	for _, r := range z.config.From {
		if r.stock.net != z.net {
			z.sim.Failf("%s: the resource %s has not been added to the network", z, r.Name)
		}
		l := &link{stock: &r.stock, seizer: z}
		z.links, r.stock.links = append(z.links, l), append(r.stock.links, l)
		r.stock.revocable = r.stock.revocable || z.queue.Shrink || z.queue.Preempt != NoPreemption
		z.chooser.options = append(z.chooser.options, l.stock)
		z.queue.line.sorted = z.queue.line.sorted || l.overtakes()
		if l.overtakes() && z.queue.Order != Shuffled {
			z.queue.sizes = new(sizes)
		}
	}
	z.chooser.prepare(z.config.Pick, z.net, z)
}

func (z *seizer) accept(t *Token) *node {
	q := z.queue
	t.arrived = z.sim.Now()
	q.stats.Arrived.Add(1)
	z.arrive(t)
	if z.do != nil && t.more != nil {
		t.more.askedAt = nil // the amount may have changed
	}
	if q.BalkIf != nil && q.BalkIf() {
		t.extras().askedAt = nil
		return q.balk(t)
	}
	if l := z.links[0]; len(z.links) == 1 && len(l.stock.active) == 0 && l.stock.watcher == nil && l.stock.Serve == nil {
		if l.stock.fits(z.ask(t)) && q.isOpen() {
			t.more.askedAt = nil
			z.give(t, l)
			return z.onward(t)
		}
	}
	full := !q.Block && q.full()
	z.seat(t)
	z.newcomer = t
	z.review()
	if z.newcomer = nil; t.stage != queued {
		return nil
	}
	if full {
		q.remove(t)
		q.show()
		z.review()
		return q.balk(t)
	}
	z.checkSize(t)
	q.show()
	q.wait(t)
	return nil
}

// ask returns the amount that a token wants, which is worked out only once.
func (z *seizer) ask(t *Token) float64 {
	x := t.extras()
	if x.askedAt != z.config {
		x.askedAt, x.amount = z.config, 1
		if z.config.Amount != nil {
			z.net.current = t
			if x.amount = z.config.Amount(); !(x.amount >= 0) || x.amount-x.amount != 0 {
				z.refuse("the amount", x.amount, "finite, and 0 or more")
			}
		}
	}
	return x.amount
}

func (z *seizer) seat(t *Token) {
	z.ask(t)
	t.more.askedAt = nil
	z.queue.insert(t)
	z.register()
	if s := z.links[0].stock; s.merged != nil {
		s.merge(t)
	}
}

// unmerge is for when the node's tokens may no longer simply take their turn.
func (z *seizer) unmerge() { z.links[0].stock.merged, z.links[0].stock.unmerged = nil, true }

// register tells the resources that tokens wait here.
func (z *seizer) register() {
	for _, l := range z.links {
		if !l.active {
			l.active, l.stock.active = true, append(l.stock.active, l)
		}
	}
}

func (z *seizer) checkSize(t *Token) {
	for _, l := range z.links {
		if z.warnedOfSize || l.stock.watcher != nil || !l.stock.running || l.stock.fitsBeside(t.more.amount, 0) {
			return
		}
	}
	z.warnedOfSize = true
	z.sim.Warnf("at %s a token asks for %.10g, which is more than the whole capacity of %s", z, t.more.amount, z.links[0].stock)
}

func (z *seizer) review() {
	for _, l := range z.links {
		l.stock.review()
	}
	z.queue.offerRoom()
}

func (z *seizer) wouldStart(t *Token) bool {
	q := z.queue
	if !q.isOpen() {
		return false
	}
	amount := z.ask(t)
	for _, l := range z.links {
		barrier := l.stock.barrier()
		if !l.overtakes() && q.line.count > 0 && q.line.head().priority >= t.Priority || barrier != nil && barrier.priority >= t.Priority {
			continue
		}
		if l.stock.fits(amount) || q.Preempt != NoPreemption && z.findVictims(t, l.stock) {
			return true
		}
	}
	return false
}

// give hands a token the units that it asked for.
func (z *seizer) give(t *Token, from *link) {
	from.take(t)
	if z.sim.Trace != nil {
		z.sim.Note("%s: %s takes %.10g of %s", z, t, t.more.amount, from.stock)
	}
	if !t.victim {
		stats, wait := z.queue.stats, z.sim.Now()-t.arrived
		stats.start(wait)
		stats.Served.Add(1)
		observe(stats.Time, wait)
	}
}

func (z *seizer) showBusy() {
	busy := 0.0
	for _, l := range z.links {
		busy += l.busy
	}
	z.queue.stats.usage.setBusy(busy)
	z.queue.stats.Busy.Set(busy)
}

func (z *seizer) showCapacity() {
	capacity := 0.0
	for _, l := range z.links {
		capacity += l.stock.usage.capacity
	}
	z.queue.stats.setCapacity(capacity)
}

func (z *seizer) Init(scope *sim.Scope) {
	z.node.Init(scope)
	z.queue.follow(z.queue.Open, z.queue.Room)
}

func (z *seizer) Start() {
	z.node.Start()
	if z.queue.start(); z.queue.line.count > 0 {
		z.checkSize(z.queue.line.head().token)
	}
}

func (z *seizer) Stop() {
	z.node.Stop()
	z.queue.stop()
	z.unmerge()
	for _, l := range z.links {
		z.net.soon(&l.stock.reviewing) // its tokens no longer stand in the way of others
	}
}

func (z *seizer) Reset() {
	z.node.Reset()
	z.queue.reset()
	z.chooser.turn = 0
}

func (z *seizer) ClearStats() { z.queue.stats.clear() }
