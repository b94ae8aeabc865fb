package compile

import (
	"cmp"
	"slices"

	"example.org/simpack/pkg/discrete"
	"example.org/simpack/pkg/sim"
)

// A crew runs a follower for the tokens of one node.
type crew struct {
	*follower
	run  *Run
	set  func(*discrete.Token, int, float64)
	idle []*escort

	// Tokens whose condition may hold are let go one at a time, in the order in which they came.
	tickets  uint64
	alerted  []*escort // the first to go is last
	unsorted bool
	releaser *sim.Watcher
}

// An escort holds the cells, island and clocks of one token. It is reused.
type escort struct {
	layer
	token     *discrete.Token
	fire      func()
	dismiss   func()
	ticket    uint64
	inputs    []attributeVar
	outputs   []attributeResult
	condition sim.Formula
	watcher   *sim.Watcher
	isAlerted bool
}

type attributeVar struct {
	attribute int
	cell      *sim.Var
}

type attributeResult struct {
	attribute int
	eval      func() float64
}

// in returns the watch that a node puts on each token; nil for nil. Attributes are numbered as in their hosts.
func (f *follower) in(r *Run, get func(*discrete.Token, int) float64, set func(*discrete.Token, int, float64)) discrete.Watch {
	if f == nil {
		return nil
	}
	if len(f.cells)+len(f.results) == 0 && f.until != nil {
		return newGate(r.Sim.Root(), f.at.path(), f.until.in(r))
	}
	w := &crew{follower: f, run: r, set: set}
	w.releaser = r.Sim.Root().Watch(f.at.path(), sim.Act, sim.Formula{}, w.releaseNext)
	w.releaser.Rank = sim.RankDone
	w.releaser.Start()
	return func(token *discrete.Token, fire func()) func() {
		e := w.hire()
		w.tickets++
		e.token, e.fire, e.ticket = token, fire, w.tickets
		for _, in := range e.inputs {
			in.cell.Set(get(token, in.attribute))
		}
		e.start()
		if e.watcher != nil {
			e.watcher.Start()
			e.watcher.Wake()
		}
		return e.dismiss
	}
}

func (w *crew) hire() *escort {
	if n := len(w.idle); n > 0 {
		e := w.idle[n-1]
		w.idle = w.idle[:n-1]
		return e
	}
	own := binder{run: w.run, cells: make(map[cell]*sim.Var, len(w.cells))}
	for _, x := range w.cells {
		own.cells[x] = new(sim.Var)
	}
	e := &escort{layer: newLayer(own, &w.plan)}
	e.build()
	e.dismiss = func() { w.dismiss(e) }
	for attribute, x := range w.attributes {
		e.inputs = append(e.inputs, attributeVar{attribute, own.cells[x]})
	}
	for attribute, result := range w.results {
		e.outputs = append(e.outputs, attributeResult{attribute, own.bind(result)})
	}
	if w.until != nil {
		e.condition = w.until.bind(&e.layer)
		e.watcher = w.run.Sim.Root().Watch(w.at.path(), sim.Sense, e.condition, func() { w.alert(e) })
	}
	return e
}

func (w *crew) dismiss(e *escort) {
	e.stop()
	if e.watcher != nil {
		e.watcher.Stop()
	}
	for _, out := range e.outputs {
		w.set(e.token, out.attribute, out.eval())
	}
	e.token = nil
	w.idle = append(w.idle, e)
}

func (w *crew) alert(e *escort) {
	if e.condition.Eval() == 0 {
		return
	}
	if w.unsorted = true; !e.isAlerted {
		e.isAlerted, w.alerted = true, append(w.alerted, e)
	}
	w.releaser.Wake()
}

func (w *crew) releaseNext() {
	if w.unsorted {
		slices.SortFunc(w.alerted, func(a, b *escort) int { return cmp.Compare(b.ticket, a.ticket) })
		w.unsorted = false
	}
	for len(w.alerted) > 0 {
		e := w.alerted[len(w.alerted)-1]
		w.alerted, e.isAlerted = w.alerted[:len(w.alerted)-1], false
		if e.token != nil && e.condition.Eval() != 0 {
			w.releaser.Wake()
			e.fire()
			return
		}
	}
}
