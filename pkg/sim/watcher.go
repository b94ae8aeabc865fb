package sim

import "example.org/simpack/internal/bridge"

// Phase says when a watcher is called, once woken. In settling, the earliest phase with work goes
// next, and within a phase watchers go by rank, then in the order made.
type Phase uint8

// The phases, in order. Signals are delivered between Prepare and Sense.
const (
	Prepare Phase = iota // right after the current action
	Sense                // to look at conditions, before anything acts on them
	Act                  // to change the model
	Rest                 // when nothing else is left to settle
)

// Two more phases serve this module alone.
const (
	leave  Phase = bridge.Leave
	atOnce Phase = bridge.AtOnce
)

// Watcher calls a function after the variables that it watches have changed.
type Watcher struct {
	// Rank orders it among the watchers of its phase. Watch makes it RankUsual.
	Rank Rank

	phase     Phase
	on, woken bool
	serial    int32
	scope     *Scope
	name      string
	changed   func()
}

// Watch returns a watcher of what f reads, not yet started. It may call changed when f's value is
// the same as before. With the zero Formula, only Wake wakes it.
func (sc *Scope) Watch(name string, phase Phase, f Formula, changed func()) *Watcher {
	s := sc.sim
	s.watchers++
	w := &Watcher{Rank: RankUsual, phase: phase, serial: s.watchers, scope: sc, name: name, changed: changed}
	for _, v := range f.Reads {
		w.Follow(v)
	}
	if f.Reads == nil && f.Eval != nil {
		s.polls = append(s.polls, poll{watcher: w, eval: f.Eval})
	}
	return w
}

// Follow adds a variable to those watched.
func (w *Watcher) Follow(v *Var) {
	a := v.join()
	a.watchers = append(a.watchers, w)
}

// Start makes changes wake the watcher.
func (w *Watcher) Start() { w.on = true }

// Stop keeps the watcher from being called, even if it has been woken.
func (w *Watcher) Stop() { w.on = false }

// Wake has a started watcher called in its phase, as if something had changed.
func (w *Watcher) Wake() {
	switch {
	case w.woken || !w.on:
	case w.phase == atOnce:
		w.changed()
	default:
		s := w.scope.sim
		w.woken = true
		s.queues[w.phase].push(w)
		s.unsettled = s.unsettled || w.phase != leave
	}
}

// String gives the watcher's dotted name.
func (w *Watcher) String() string { return w.scope.Qualify(w.name) }

func (w *Watcher) call() {
	w.woken = false
	if w.on {
		w.changed()
	}
}

func (w *Watcher) precedes(other *Watcher) bool {
	return w.Rank < other.Rank || w.Rank == other.Rank && w.serial < other.serial
}

// watcherHeap is written out because container/heap would double the cost of a wake.
type watcherHeap []*Watcher

func (q *watcherHeap) push(w *Watcher) {
	h := append(*q, w)
	i := len(h) - 1
	for ; i > 0 && w.precedes(h[(i-1)/2]); i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i], *q = w, h
}

func (q *watcherHeap) pop() *Watcher {
	h, n := *q, len(*q)-1
	first, last, i := h[0], h[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && h[child+1].precedes(h[child]) {
			child++
		}
		if !h[child].precedes(last) {
			break
		}
		h[i], i = h[child], child
	}
	h[i], *q = last, h[:n]
	return first
}
