package petri

import (
	"slices"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/pkg/sim"
)

// A group is the transitions of one kind, and which of them must be looked at again.
type group struct {
	members    []*Transition
	stale      []*Transition
	watcher    *sim.Watcher // woken when one turns stale
	footprints []footprint  // of the members; nil in a small net
	awake      bool         // it is at work, so there is no need to wake it
}

func (g *group) add(t *Transition) {
	t.group, t.slot = g, int32(len(g.members))
	g.members = append(g.members, t)
}

func (t *Transition) markStale() {
	if !t.enlist() {
		t.group.watcher.Wake()
	}
}

// enlist puts the transition among the stale, and reports whether its group is awake.
func (t *Transition) enlist() bool {
	g := t.group
	if !t.stale {
		t.stale = true
		g.stale = append(g.stale, t)
	}
	return g.awake
}

// refresh calls update on each stale member.
func (g *group) refresh(update func(*Transition)) {
	for i := 0; i < len(g.stale); i++ {
		g.stale[i].stale = false
		update(g.stale[i])
	}
	g.stale = g.stale[:0]
}

func (n *Net) watch(name string, phase sim.Phase, f sim.Formula, changed func()) *sim.Watcher {
	w := n.scope.Watch(name, phase, f, changed)
	n.watchers = append(n.watchers, w)
	return w
}

// An input is a variable, and the transitions that read it.
type input struct {
	v       *sim.Var
	watcher *sim.Watcher
	// The first eager readers use it in formulas. The rest only compare it with counts, none above plenty.
	readers []*Transition
	eager   int
	plenty  float64
	room    [1]*Transition

	net   *Net
	place *Place // if it is one of the net's own
	last  float64
}

func (in *input) changed() {
	if in.place != nil {
		in.net.checkTokens(in.place)
	}
	for _, t := range in.affected(in.last, in.v.Get()) {
		t.markStale()
	}
}

// affected notes a change, and returns the readers to which it may matter.
func (in *input) affected(before, now float64) []*Transition {
	if in.last = now; before >= in.plenty && now >= in.plenty {
		return in.readers[:in.eager]
	}
	return in.readers
}

func (in *input) addReader(t *Transition) {
	if len(in.readers) == 0 || in.readers[len(in.readers)-1] != t {
		in.readers = append(in.readers, t)
	}
}

type inputs struct {
	net   *Net
	byVar map[*sim.Var]*input
}

func (all *inputs) of(v *sim.Var) *input {
	in := all.byVar[v]
	if in == nil {
		in = &input{v: v, net: all.net}
		in.readers, in.watcher = in.room[:0], all.net.watch("petri", bridge.AtOnce, sim.Formula{}, in.changed)
		in.watcher.Follow(v)
		all.byVar[v], all.net.inputs = in, append(all.net.inputs, in)
	}
	return in
}

// watchInputs has each change of a variable mark the transitions that read it.
func (n *Net) watchInputs() *inputs {
	all := &inputs{n, make(map[*sim.Var]*input, len(n.Places))}
	for _, p := range n.Places {
		all.of(&p.Tokens).place = p
	}
	for _, t := range n.Transitions {
		for _, f := range t.formulas() {
			if f.Reads == nil && f.Eval != nil {
				n.watch(t.Name, bridge.AtOnce, f, t.markStale)
			}
			for _, v := range f.Reads {
				in := all.of(v)
				in.addReader(t)
				in.eager = len(in.readers)
			}
		}
	}
	for _, t := range n.Transitions {
		if t.plain {
			all.watchArcs(t)
		}
	}
	for _, in := range n.inputs {
		if in.place == nil {
			bridge.Open(n.sim).Excuse(in.watcher, in.isUnused)
		}
	}
	return all
}

// isUnused reports whether the marking keeps all who read the input from firing.
func (in *input) isUnused() bool { return !slices.ContainsFunc(in.readers, (*Transition).gatesOpen) }

func (all *inputs) watchArcs(t *Transition) {
	// The sum covers a place that is named twice.
	arcs, most := slices.Concat(t.In, t.Inhibit), 0.0
	for _, arc := range arcs {
		most += valueOr(arc.Count, 1)
	}
	for _, arc := range arcs {
		in := all.of(&arc.Place.Tokens)
		in.addReader(t)
		in.plenty = max(in.plenty, most)
	}
}

// formulas lists all that decides whether, and how readily, the transition fires, but for constant arcs.
func (t *Transition) formulas() []sim.Formula {
	formulas := []sim.Formula{t.If, t.Rate, t.Servers, t.Priority, t.Weight}
	if !t.plain {
		for _, arc := range slices.Concat(t.In, t.Inhibit) {
			formulas = append(formulas, arc.Place.Tokens.Formula(), arc.Count)
		}
	}
	return formulas
}
