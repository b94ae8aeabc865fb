// Package petri is the Petri net as a component of a run, with immediate, timed and stochastic transitions.
//
// Immediate transitions fire first, one at a time. Timed ones start when no immediate one can fire
// and all the net's firings that end at this instant have ended. Among either kind the highest
// Priority goes first, and equals are drawn by Weight. Stochastic transitions race by Gillespie's
// direct method.
//
// A firing looks only at the transitions that read what it changed, and choosing the next costs time
// logarithmic in the size of the net.
package petri

import (
	"example.org/simpack/internal/bridge"
	"example.org/simpack/internal/decimal"
	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
)

// Net is a Petri net. Fill it, and then add it to a scope.
type Net struct {
	Places      []*Place
	Transitions []*Transition
	// Stream decides races and conflicts. If it is nil, the net makes one from its scope's name.
	Stream *random.Stream

	scope    *sim.Scope
	sim      *sim.Sim
	watchers []*sim.Watcher
	inputs   []*input
	lastMove float64 // when a token last moved
	counts   []float64

	race              race
	immediates, timed conflict
	hazards           hazards
	underway          underway
}

// Place holds tokens.
type Place struct {
	Name string
	// Initial gives the tokens of a fresh start; nil means none.
	Initial func() float64
	// Tokens may be read, watched and set from outside. It must be whole, and 0 or more.
	Tokens sim.Var
}

// Arc joins a transition to a place, which may belong to another net.
type Arc struct {
	Place *Place
	// Count is the number of tokens; the zero Formula is 1.
	Count sim.Formula
}

// Transition takes tokens and gives tokens. It has at most one of Rate, Trigger and Duration, and is
// immediate if it has none. Its formulas are read before any of its tokens move, and all are optional.
type Transition struct {
	Name string
	// It is enabled while each place of In holds at least the count, each of Inhibit holds fewer, and If holds.
	In, Out, Inhibit []Arc
	If               sim.Formula
	// Do, if set, is called once the outputs have been given.
	Do func()

	// Rate is the whole rate of firing while enabled. It may change at events.
	Rate sim.Formula
	// Trigger runs while the transition is enabled, and fires it. It is for a hazard that varies between events.
	Trigger sim.Trigger
	// Duration gives the time between taking the inputs and giving the outputs.
	Duration func() float64
	// Servers is how many timed firings may overlap: 1 by default.
	Servers sim.Formula

	// Priority is 0 by default, and Weight 1. A transition of weight 0 does not fire.
	Priority, Weight sim.Formula
	// Rank, when set, replaces sim.RankDone for the end of a timed firing, and otherwise sim.RankUsual.
	Rank *sim.Rank

	// Fired counts the firings that have ended.
	Fired sim.Var

	// What a firing and a look at the transition need lies together, since a large net is bound by memory.
	group    *group
	slot     int32 // in its group
	stale    bool
	plain    bool           // all counts are constant, so that gates and changes hold them
	usual    bool           // Priority, Weight and Servers are all left out
	standing int32          // its place in its conflict; 0 if it makes no claim
	takes    int32          // of a timed one, how many of the changes come at the start
	busy     float64        // firings under way; with a Trigger, 1 while it runs
	timing   func() float64 // Rate.Eval or Duration
	allowed  func() float64 // nil, or what must not be 0 besides the gates being open
	gates    []gate
	changes  []change      // a place that at once gets back what it gives is not there
	rivals   []*Transition // nil, or the members of the race whose rates its firing can change
	do       func()        // Do
	room     struct {
		gates   [1]gate
		changes [2]change
		rivals  [2]*Transition
	}

	net     *Net
	endRank sim.Rank
	cadence decimal.Cadence
}

// String gives the transition's dotted name.
func (t *Transition) String() string { return t.net.scope.Qualify(t.Name) }

// Dead reports whether nothing is enabled or under way, and when the net last moved a token.
func (n *Net) Dead() (dead bool, since float64) {
	if n.sim == nil || !n.race.started || !n.scope.Active() {
		return false, 0
	}
	idle := n.underway.ends.Len() == 0 && n.hazards.running == 0 && n.race.total == 0
	return idle && !n.immediates.ready() && !n.timed.ready(), n.lastMove
}

// Init implements sim.Component.
func (n *Net) Init(scope *sim.Scope) {
	n.scope, n.sim = scope, scope.Sim()
	if n.Stream == nil {
		n.Stream = random.New(1, 1, scope.Qualify("petri"))
	}
	for _, t := range n.Transitions {
		t.net, t.do, t.plain, t.endRank = n, t.Do, t.hasConstantCounts(), t.rank(sim.RankDone)
		t.usual = t.Priority.Eval == nil && t.Weight.Eval == nil && t.Servers.Eval == nil
		switch {
		case t.Trigger != nil:
			n.hazards.add(t)
		case t.Rate.Eval != nil:
			t.timing = t.Rate.Eval
			n.race.add(t)
		case t.Duration != nil:
			t.timing = t.Duration
			n.timed.add(t)
		default:
			n.immediates.add(t)
		}
	}
	n.initConflicts()
	n.initRace()
	n.initHazards()
	inputs := n.watchInputs()
	for _, t := range n.Transitions {
		t.simplify(inputs)
	}
	for _, t := range n.race.members {
		n.race.findRivals(t)
	}
	if len(n.Transitions) > largeNet {
		for _, g := range []*group{&n.race.group, &n.immediates.group, &n.timed.group} {
			g.traceFootprints()
		}
	}
	bridge.Open(n.sim).Crowd(n.movable)
}

// Reset implements sim.Component.
func (n *Net) Reset() {
	n.dropFirings()
	n.race.started = false
	for _, t := range n.hazards.members {
		t.Trigger.Reset()
	}
	for _, p := range n.Places {
		tokens := 0.0
		if p.Initial != nil {
			tokens = p.Initial()
		}
		p.Tokens.Set(tokens)
	}
	n.lastMove = n.sim.Now()
}

// Start implements sim.Component.
func (n *Net) Start() {
	for _, w := range n.watchers {
		w.Start()
	}
	for _, p := range n.Places {
		n.checkTokens(p)
	}
	for _, in := range n.inputs {
		in.last = in.v.Get()
	}
	n.resumeFirings()
	n.startRace()
	for _, t := range n.Transitions {
		t.markStale()
	}
}

// Stop implements sim.Component.
func (n *Net) Stop() {
	for _, w := range n.watchers {
		w.Stop()
	}
	n.pauseFirings()
	n.stopRace()
	for _, t := range n.hazards.members {
		n.hazards.run(t, false)
	}
}

// ClearStats implements sim.Component.
func (n *Net) ClearStats() {
	for _, t := range n.Transitions {
		t.Fired.Set(0)
	}
}

// movable counts the tokens that could all move in one instant.
func (n *Net) movable() float64 {
	tokens := 0.0
	for _, g := range []*group{&n.immediates.group, &n.timed.group} {
		for _, t := range g.members {
			for _, arc := range t.In {
				tokens += arc.Place.Tokens.Get()
			}
		}
	}
	return tokens
}
