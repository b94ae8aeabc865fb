package petri

import "example.org/simpack/pkg/sim"

// A group is the transitions of one kind, and which of them must be looked at again.
type group struct {
	members []*Transition
	stale   []*Transition
	watcher *sim.Watcher // woken when one turns stale
	awake   bool         // it is at work, so there is no need to wake it
}

func (g *group) add(t *Transition) {
	t.group, t.slot = g, len(g.members)
	g.members = append(g.members, t)
}

func (t *Transition) markStale() {
	g := t.group
	if !t.stale {
		t.stale = true
		g.stale = append(g.stale, t)
	}
	if !g.awake {
		g.watcher.Wake()
	}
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

// readers is the transitions that read one variable.
type readers struct {
	net         *Net
	place       *Place // if the variable is one of the net's own
	transitions []*Transition
}

func (r *readers) changed() {
	if !r.net.moving && r.place != nil {
		r.net.checkTokens(r.place)
	}
	for _, t := range r.transitions {
		t.markStale()
	}
}

// watchInputs has each change of a variable mark the transitions that read it.
func (n *Net) watchInputs() {
	byVar := make(map[*sim.Var]*readers, len(n.Places))
	of := func(v *sim.Var) *readers {
		r := byVar[v]
		if r == nil {
			r = &readers{net: n}
			byVar[v] = r
			n.watch("petri", sim.AtOnce, sim.Formula{}, r.changed).Follow(v)
		}
		return r
	}
	for _, p := range n.Places {
		of(&p.Tokens).place = p
	}
	for _, t := range n.Transitions {
		t.eachInput(func(f sim.Formula) {
			if f.Reads == nil && f.Eval != nil {
				n.watch(t.Name, sim.AtOnce, f, t.markStale)
			}
			for _, v := range f.Reads {
				if r := of(v); len(r.transitions) == 0 || r.transitions[len(r.transitions)-1] != t {
					r.transitions = append(r.transitions, t)
				}
			}
		})
	}
}

// eachInput visits all that decides whether, and how readily, the transition fires.
func (t *Transition) eachInput(visit func(sim.Formula)) {
	for _, arcs := range [][]Arc{t.In, t.Inhibit} {
		for _, arc := range arcs {
			visit(arc.Place.Tokens.Formula())
			visit(arc.Count)
		}
	}
	for _, f := range []sim.Formula{t.If, t.Rate, t.Servers, t.Priority, t.Weight} {
		visit(f)
	}
}
