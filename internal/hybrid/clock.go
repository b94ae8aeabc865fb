package hybrid

import (
	"math"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/pkg/sim"
)

// Clock is a switch whose guard is a straight line in time, so that its next change is known.
type Clock struct {
	Switch
	// Inputs are the variables that the gate and the guard read.
	Inputs []*sim.Var

	space   *Space
	watcher *sim.Watcher
	timer   sim.Timer
	changes float64 // the first time at which the guard is outside its span
	stale   bool
	fired   bool
	on      bool
}

// afterAll is the rank of a change such as that of t > 5, which comes just after its time.
const afterAll sim.Rank = math.MaxInt16

// AddClock puts a clock in the space, not yet started.
func (sp *Space) AddClock(k *Clock) {
	k.space, k.timer.Handler = sp, k
	k.watcher = sp.scope.Watch("", bridge.AtOnce, sim.Formula{Reads: k.Inputs}, k.touch)
}

// Start makes the clock keep its switch up to date.
func (k *Clock) Start() {
	k.on = true
	k.watcher.Start()
	k.touch()
}

// Stop undoes Start.
func (k *Clock) Stop() {
	k.on = false
	k.watcher.Stop()
	k.space.sim.Cancel(&k.timer)
}

func (k *Clock) String() string { return k.Name() }

// Fire implements sim.Handler.
func (k *Clock) Fire() {
	k.space.ahead, k.fired = max(k.space.ahead, k.changes), true
	k.touch()
}

func (k *Clock) touch() {
	if !k.stale {
		k.stale = true
		k.space.markStale(k)
	}
}

func (k *Clock) catchUp() {
	sp := k.space
	if k.timer.Pending() && (k.changes <= sp.ahead || k.timer.Rank != afterAll && k.timer.Time() <= sp.sim.Now()) {
		sp.sim.Cancel(&k.timer)
		k.Fire()
	}
}

// next is when the switch changes unless its inputs do.
func (k *Clock) next() float64 {
	if k.timer.Pending() {
		return k.timer.Time()
	}
	return math.Inf(1)
}

func (k *Clock) refresh() {
	s, fired := k.space.sim, k.fired
	k.stale, k.fired = false, false
	s.Cancel(&k.timer)
	if !k.on || !k.needed() {
		return
	}
	now := max(s.Now(), k.space.ahead)
	g := k.Guard(now)
	if k.Kind == Same {
		k.Value.Set(g)
		return
	}
	if fired && k.Kind == Sign && g*k.Value.Get() < 0 {
		// No float is the root, but an equality should still hold for its instant.
		k.Value.Set(0)
		k.plan(s.Now(), now, true)
		return
	}
	k.foresee(now, g, k.follow(g))
}

// foresee sets the timer for when the guard, which is g now, leaves its span.
func (k *Clock) foresee(now, g float64, holds span) {
	far := 0x1p60 * max(1, math.Abs(now))
	slope := (k.Guard(now+far) - g) / far
	edge, open := holds.high, holds.highOpen
	if slope < 0 {
		edge, open = holds.low, holds.lowOpen
	}
	root := now + (edge-g)/slope
	if !(math.Abs(root) < math.Inf(1)) {
		return
	}
	root = max(root+(edge-k.Guard(root))/slope, now)
	changes := firstTime(now, root, func(t float64) bool { return holds.excludes(k.Guard(t)) })
	switch before := math.Nextafter(changes, now); {
	case k.Guard(root) == edge:
		k.plan(root, max(changes, root), !open)
	case !open && k.Guard(before) == edge:
		k.plan(before, changes, true)
	default:
		k.plan(changes, changes, !open)
	}
}

func (k *Clock) plan(at, changes float64, justAfter bool) {
	s := k.space.sim
	k.timer.Rank, k.changes = k.Rank, changes
	if justAfter {
		if k.timer.Rank = afterAll; bridge.Open(s).Snap(at) == s.Until && s.Drain == nil {
			return
		}
	}
	if at <= k.space.ahead {
		at = s.Now()
	}
	s.Schedule(&k.timer, at)
}

// firstTime returns the first float after now at which done holds, searching out from a good guess.
func firstTime(now, guess float64, done func(float64) bool) float64 {
	low, high := guess, guess
	gap := max(math.Abs(guess)*0x1p-52, math.SmallestNonzeroFloat64)
	for ; low > now && done(low); gap *= 4 {
		high, low = low, max(low-gap, now)
	}
	for ; !done(high); gap *= 4 {
		if low, high = high, high+gap; math.IsInf(high, 1) {
			return high
		}
	}
	for {
		middle := low + (high-low)/2
		switch {
		case middle <= low || middle >= high:
			return high
		case done(middle):
			high = middle
		default:
			low = middle
		}
	}
}
