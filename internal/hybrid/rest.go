package hybrid

import (
	"math"
	"slices"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/pkg/sim"
)

// A rester ends a run in which only switches are still to change, and nothing heeds them.
type rester struct {
	sim     *sim.Sim
	keepers []*keeper
	byTimer map[*sim.Timer]*keeper
	search  int
}

// A keeper is a clock or an island, as what keeps some switches up to date.
type keeper struct {
	timer    *sim.Timer
	switches []Switch
	busy     func() bool // it does more than that; nil means never
	seenIn   int
}

// RestWhenUnheeded lets a run with no Until end although the given clocks and islands would go on.
func (sp *Space) RestWhenUnheeded(clocks []Clock, islands []Island) {
	if !math.IsInf(sp.sim.Until, 1) {
		return
	}
	r := &rester{sim: sp.sim, byTimer: map[*sim.Timer]*keeper{}}
	mayLinger := len(clocks) > 0
	for i := range clocks {
		k := &clocks[i]
		r.add(k.watcher, &keeper{timer: &k.timer, switches: []Switch{k.Switch}})
	}
	for i := range islands {
		is := &islands[i]
		mayLinger = mayLinger || len(is.States) == 0
		r.add(is.watcher, &keeper{timer: &is.timer, switches: is.Switches, busy: func() bool {
			return is.moving && len(is.States)+len(is.System.Delays) > 0 || is.failure != nil
		}})
	}
	if mayLinger {
		w := sp.scope.Watch("", bridge.Leave, sim.Formula{Eval: sp.sim.Now}, r.check)
		w.Rank = afterAll
		w.Start()
	}
}

func (r *rester) add(w *sim.Watcher, k *keeper) {
	r.keepers, r.byTimer[k.timer] = append(r.keepers, k), k
	bridge.Open(r.sim).Excuse(w, func() bool { return !r.heeded(k) })
}

// heeded gives false for a keeper that this search has met before, since the search ends at the first true.
func (r *rester) heeded(k *keeper) bool {
	if k.seenIn == r.search {
		return false
	}
	k.seenIn = r.search
	engine := bridge.Open(r.sim)
	return k.busy != nil && k.busy() || slices.ContainsFunc(k.switches, func(sw Switch) bool {
		return engine.Heeded(sw.Value) || engine.Heeded(sw.X) || engine.Heeded(sw.Slope)
	})
}

func (r *rester) check() {
	engine := bridge.Open(r.sim)
	others := engine.Pending()
	if others > len(r.keepers) {
		return
	}
	r.search++
	if first := r.byTimer[engine.First()]; first == nil || r.heeded(first) {
		return
	}
	for _, k := range r.keepers {
		if k.timer.Pending() {
			if others--; r.heeded(k) {
				return
			}
		}
	}
	for _, k := range r.keepers {
		if others == 0 {
			r.sim.Cancel(k.timer)
		}
	}
}
