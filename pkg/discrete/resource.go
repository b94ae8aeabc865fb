package discrete

import (
	"cmp"
	"math"
	"slices"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/pkg/sim"
)

// Resource is a stock of units that tokens take at a [Seize] and give back at a [Release].
type Resource struct {
	Name string
	// Capacity is 1 if not set. It may vary, and need not be whole.
	Capacity sim.Formula
	// Ceiling, if set, gives a number that a varying Capacity will not exceed from now on. Without
	// it, a circular wait is no deadlock for as long as the capacity might change.
	Ceiling func() float64
	// Serve chooses among the Seize nodes that have a request which fits. If it is nil they form one
	// line, by priority and then arrival. It sees them in the order of Queues, then as added.
	Serve  *Choice
	Queues []*Seize
	// WaitersTakeTurns keeps a token that is served as it arrives from using up its node's turn under Cyclic.
	WaitersTakeTurns bool
	// Overtake lets a request that fits pass a larger one that does not.
	Overtake bool
	// Unowned units stay taken when their holder leaves, and any token may release them.
	Unowned bool

	Busy, Free sim.Var

	stock stock
}

// Utilization is the integral up to t of Busy, over that of the greater of Capacity and Busy.
// The time must not be past.
func (r *Resource) Utilization(t float64) float64 { return r.stock.usage.utilization(t) }

func (r *Resource) component(n *Network) sim.Component {
	s := &r.stock
	s.Resource, s.net, s.usage.sim = r, n, n.sim
	s.most = slack(0)
	s.reviewing.run, n.stocks = s.review, append(n.stocks, s)
	if r.Capacity.Eval == nil {
		r.Capacity = sim.Const(1)
	}
	return s
}

// stock is the working part of a Resource.
type stock struct {
	*Resource
	net       *Network
	scope     *sim.Scope
	running   bool
	usage     usage   // has the capacity, and what is busy
	most      float64 // the capacity, with slack
	holders   []*hold
	links     []*link
	active    []*link // those where tokens may be waiting or blocked
	chooser   chooser
	revocable bool // some seize node may take units back
	ready     bool // the links are in order

	watcher      *sim.Watcher
	reviewing    task
	warnedOfLeak bool

	// merged is all who wait, in order. It is kept while nothing but that order decides who is next,
	// so that an event costs the same however many nodes there are.
	merged   *line
	unmerged bool // for good
}

// A link joins a resource to one of its seize nodes.
type link struct {
	stock   *stock
	seizer  *seizer
	index   int
	active  bool
	holds   int
	busy    float64 // the units taken here, orphans included
	orphans float64 // those whose holder has left
}

func (s *stock) String() string { return s.scope.Qualify(s.Name) }

func (s *stock) load() float64     { return s.usage.busy }
func (s *stock) room() float64     { return s.usage.capacity - s.usage.busy }
func (s *stock) busyTime() float64 { return s.usage.busyUntil(s.net.sim.Now()) }

// slack is how far amounts may be off by rounding.
func slack(amount float64) float64 { return max(1e-9, float64(1e-12*amount)) }

// fitsBeside reports whether an amount can be had while so much else is in use.
func (s *stock) fitsBeside(amount, busy float64) bool { return busy+amount <= s.most }

func (s *stock) fits(amount float64) bool { return s.running && s.fitsBeside(amount, s.usage.busy) }

func (s *stock) setBusy(busy float64) {
	s.usage.setBusy(busy)
	s.Busy.Set(busy)
	s.showFree()
}

func (s *stock) showFree() {
	if free := s.room(); free > 1e-9 {
		s.Free.Set(free)
	} else {
		s.Free.Set(0)
	}
}

func (s *stock) readCapacity() {
	capacity := s.Capacity.Eval()
	if capacity == s.usage.capacity {
		return
	}
	if !(capacity >= -1e-9) {
		s.net.sim.Failf("%s: the capacity is %.10g, and must be 0 or more", s, capacity)
	}
	s.usage.setCapacity(max(capacity, 0))
	s.most = s.usage.capacity + slack(capacity)
	s.showFree()
	for _, l := range s.links {
		l.seizer.showCapacity()
	}
}

func (s *stock) Init(scope *sim.Scope) {
	s.scope = scope
	if varies(s.Capacity) {
		s.watcher = scope.Watch(s.Name, sim.Act, s.Capacity, func() {
			s.review()
			s.net.flush()
		})
		bridge.Open(s.net.sim).Excuse(s.watcher, s.isDeserted)
	}
}

// isDeserted reports whether nothing would come of a change in the capacity.
func (s *stock) isDeserted() bool {
	return len(s.holders) == 0 && !bridge.Open(s.net.sim).Heeded(&s.Free) &&
		!slices.ContainsFunc(s.links, func(l *link) bool { return !l.seizer.queue.isDeserted() })
}

// arrange puts the links in the order in which Serve sees them.
func (s *stock) arrange() {
	s.ready = true
	place := map[*seizer]int{}
	for i, seize := range s.Queues {
		place[&seize.seizer] = i - len(s.Queues)
	}
	slices.SortStableFunc(s.links, func(a, b *link) int { return cmp.Compare(place[a.seizer], place[b.seizer]) })
	for i, l := range s.links {
		l.index = i
		s.chooser.options = append(s.chooser.options, &l.seizer.node)
	}
	if s.Serve != nil {
		s.chooser.prepare(*s.Serve, s.net, s)
	}
	if len(s.links) > 1 && !s.unmerged && !slices.ContainsFunc(s.links, (*link).hasRules) {
		s.merged = new(line)
		for _, l := range s.active {
			for _, t := range l.seizer.queue.line.tokens() {
				s.merge(t)
			}
		}
	}
}

func (s *stock) Start() {
	if !s.ready {
		s.arrange()
	}
	s.running = true
	if s.watcher != nil {
		s.watcher.Start()
	} else {
		s.readCapacity()
	}
	s.net.soon(&s.reviewing)
}

func (s *stock) Stop() {
	s.running = false
	if s.watcher != nil {
		s.watcher.Stop()
	}
}

// Reset frees the units that nobody holds. Tokens give back theirs as they are discarded.
func (s *stock) Reset() {
	s.freeOrphans(math.Inf(1))
	s.chooser.turn = 0
}

func (s *stock) ClearStats() { s.usage.clear() }
