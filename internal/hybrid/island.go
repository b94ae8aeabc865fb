package hybrid

import (
	"errors"
	"math"
	"slices"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/internal/ode"
	"example.org/simpack/pkg/sim"
)

// Island is a set of equations that are integrated together.
type Island struct {
	// System has a guard for each switch, in order, and any further guards are kinks.
	System   *ode.System
	States   []*sim.Var
	Switches []Switch // each after those that it reads
	// Inputs are the other variables that the system reads, and Load passes their values to it.
	Inputs []*sim.Var
	Load   func()
	// Moving is 0 while no state or guard can change; nil means never.
	Moving func() float64
	// Clocks are those among the inputs. Steps end at their changes.
	Clocks []*Clock
	// Leaders are islands whose states the system reads through StateAt.
	Leaders []*Island
	// StateName and DelayName give names for messages.
	StateName, DelayName func(i int) string

	space     *Space
	watcher   *sim.Watcher
	solver    *ode.Solver
	timer     sim.Timer
	followers []*Island
	depth     int // the length of its longest line of leaders
	mark      mark
	y         []float64
	yTime     float64 // the time that y is for
	synced    float64 // the time that States are for
	beyond    float64 // how far past Until a crossing lay that was taken at Until

	on, begun, moving   bool
	stale, waiting      bool
	crossed, lookedPast bool
	failure             error
}

// forever is where a run with no end is given up.
const forever = 1e30

// Add puts an island in the space, not yet started.
func (sp *Space) Add(is *Island) {
	is.space, is.timer = sp, sim.Timer{Handler: is, Rank: sim.RankUsual}
	is.solver, is.y = ode.NewSolver(is.System, sp.Options), make([]float64, len(is.States))
	for i := len(is.Switches); i < is.System.Guards; i++ {
		is.solver.Bounds[i].Kink = true
	}
	is.watcher = sp.scope.Watch("", bridge.AtOnce, sim.Formula{Reads: is.Inputs}, is.Touch)
	for _, v := range is.States {
		is.watcher.Follow(v)
	}
	sp.islands = append(sp.islands, is)
}

// Start sets the island going from the values in its variables.
func (is *Island) Start() {
	is.on, is.depth = true, is.findDepth()
	is.watcher.Start()
	for _, leader := range is.Leaders {
		leader.followers = append(leader.followers, is)
	}
	is.Touch()
}

func (is *Island) findDepth() (depth int) {
	for _, leader := range is.Leaders {
		depth = max(depth, leader.findDepth()+1)
	}
	return depth
}

// Stop leaves the present state in the island's variables, and forgets the rest.
func (is *Island) Stop() {
	is.Sync()
	is.on, is.begun, is.moving, is.crossed = false, false, false, false
	is.watcher.Stop()
	is.space.sim.Cancel(&is.timer)
	is.solver = is.freshSolver()
	for _, leader := range is.Leaders {
		i := slices.Index(leader.followers, is)
		leader.followers = slices.Delete(leader.followers, i, i+1)
	}
}

// freshSolver keeps one use's steps and crossings from bearing on the next.
func (is *Island) freshSolver() *ode.Solver {
	solver := ode.NewSolver(is.System, is.space.Options)
	copy(solver.Bounds, is.solver.Bounds)
	return solver
}

// Touch has the island restart, as it does by itself when an input or a state is set.
func (is *Island) Touch() {
	if !is.stale && is.space.flushing != member(is) {
		is.stale = true
		is.space.markStale(is)
	}
}

// Sync brings the state variables up to the present. Call it before reading or setting one.
func (is *Island) Sync() {
	if is.begun && is.synced != is.space.sim.Now() {
		is.sync()
	}
}

func (is *Island) sync() {
	now := is.space.sim.Now()
	is.synced = now
	if !is.moving {
		is.idleUpTo(now)
		return
	}
	for i, value := range is.stateAt(now) {
		bridge.Open(is.space.sim).Glide(is.States[i], value)
	}
}

// idleUpTo lets the gauges and delays of an island that does not move follow the time. Having no
// timer, such an island does not keep a run from ending.
func (is *Island) idleUpTo(now float64) {
	for len(is.System.Gauges)+len(is.System.Delays) > 0 && is.solver.Time() < now {
		if _, err := is.solver.Run(is.end(), now, math.MaxInt32); err != nil {
			is.fail(err)
		}
	}
}

func (is *Island) stateAt(t float64) []float64 {
	if t != is.yTime {
		is.yTime = t
		if t < is.solver.From() && is.mark.time <= t && t < is.mark.pause {
			is.replay(t)
		} else {
			is.solver.StateAt(max(is.solver.From(), min(t, is.solver.Time())), is.y)
		}
	}
	return is.y
}

// StateAt gives state i at a time within the present step, for a follower.
func (is *Island) StateAt(i int, t float64) float64 {
	if !is.moving {
		return is.States[i].Get()
	}
	return is.stateAt(t)[i]
}

// Commit brings the gauges up to the present.
func (is *Island) Commit() {
	is.space.flush()
	is.Sync()
	is.solver.Commit(min(is.space.sim.Now(), is.solver.Time()))
}

func (is *Island) catchUp() {
	if is.crossed && is.timer.Time() <= is.space.sim.Now() {
		is.Touch()
	}
}

// String is empty for the end of a plain step, which is no event of the model.
func (is *Island) String() string {
	if !is.crossed {
		return ""
	}
	return "crossing of " + is.Switches[is.solver.Crossed()[0]].Name()
}

// Fire implements sim.Handler.
func (is *Island) Fire() {
	switch {
	case is.failure != nil:
		is.fail(is.failure)
	case is.crossed:
		is.Touch()
	case is.atBrink():
		is.lookPastEnd()
	case is.solver.Time() >= forever && math.IsInf(is.space.sim.Until, 1):
		is.space.sim.Failf("the equations have run this far and nothing has ended the run; give it an until")
	default:
		for i, d := range is.System.Delays {
			if kept := d.Kept(); kept > is.space.sim.MaxPending {
				checkKept(is.space.sim, is.DelayName(i), kept)
			}
		}
		is.wait()
	}
}

func (is *Island) wait() {
	if !is.waiting {
		is.waiting = true
		is.space.waiting = append(is.space.waiting, is)
		is.space.stepper.Wake()
	}
}

// refresh restarts the island from the present, with its switches and inputs up to date.
func (is *Island) refresh() {
	if is.stale = false; !is.on {
		return
	}
	s, now := is.space.sim, is.space.sim.Now()
	is.syncWithFollowers()
	for _, follower := range is.followers {
		follower.Touch()
	}
	s.Cancel(&is.timer)
	is.begun, is.synced, is.crossed, is.failure = true, now, false, nil
	for i := range is.Switches {
		sw := &is.Switches[i]
		if sw.holds = everything(); sw.needed() {
			sw.holds = is.follow(i, sw.Guard(now+is.beyond))
		}
		is.solver.Bounds[i] = sw.holds.bound()
	}
	for i, v := range is.States {
		is.y[i] = v.Get()
	}
	is.Load()
	is.yTime = now
	is.solver.Restart(now, is.y)
	if is.moving = is.Moving == nil || is.Moving() != 0; is.moving {
		is.wait()
	}
	if is.atBrink() {
		s.Schedule(&is.timer, now)
	}
}

// follow sets switch i from its guard. A sign that flips to and fro within rounding of zero is 0: the
// solution may be at rest there, as that of x' = -sign(x)*sqrt(abs(x)) is. If not, it chatters on.
func (is *Island) follow(i int, g float64) span {
	sw := &is.Switches[i]
	if sw.Kind == Sign && is.solver.Trembles(i, g) {
		sw.Value.Set(0)
		return span{low: min(g, 0), high: max(g, 0)}
	}
	return sw.follow(g)
}

// syncWithFollowers lets all that read the present step do so before it is dropped.
func (is *Island) syncWithFollowers() {
	for _, follower := range is.followers {
		follower.syncWithFollowers()
	}
	is.Sync()
}

func (is *Island) end() float64 {
	s := is.space.sim
	switch {
	case s.Now() < s.Until && !math.IsInf(s.Until, 1):
		return s.Until
	case s.Now() == s.Until && s.Drain == nil:
		return s.Until
	}
	return max(forever, 2*s.Now())
}

// stop is the time that no step may pass.
func (is *Island) stop() float64 {
	stop := is.end()
	for _, k := range is.Clocks {
		stop = min(stop, k.next())
	}
	for _, leader := range is.Leaders {
		if leader.moving {
			stop = min(stop, leader.timer.Time())
		}
	}
	return stop
}

// step goes ahead of the clock by one step, or by as many as nobody will miss before the horizon.
func (is *Island) step(horizon float64) {
	if !is.moving {
		return
	}
	s, stop := is.space.sim, is.stop()
	is.Sync()
	is.yTime = math.NaN()
	if horizon > s.Now() {
		const work = 1 << 16 // in steps of one equation: small enough for an interrupt to be prompt
		is.crossed, is.failure = is.solver.Run(stop, horizon, max(work/(len(is.y)+1), 1))
	} else {
		is.crossed, is.failure = is.solver.Step(stop)
	}
	if is.failure != nil && is.skipBoundary() {
		is.crossed, is.failure = is.solver.Step(stop)
	}
	is.timer.Rank = is.rankOfStep()
	s.Schedule(&is.timer, max(is.solver.Time(), s.Now()))
}

// rankOfStep is the earliest rank of the switches that end the step.
func (is *Island) rankOfStep() sim.Rank {
	if !is.crossed {
		return sim.RankUsual
	}
	rank := afterAll
	for _, i := range is.solver.Crossed() {
		rank = min(rank, is.Switches[i].Rank)
	}
	return rank
}

func (is *Island) fail(err error) {
	s := is.space.sim
	var f *ode.Failure
	if !errors.As(err, &f) {
		s.Failf("%v", err)
	}
	switch {
	case f.Guard >= 0 && f.Guard < len(is.Switches) && f.Kind == ode.Chatter:
		s.Failf("chatter: %s switches back and forth without end; give it some hysteresis, or a state for sliding", is.Switches[f.Guard].Name())
	case f.Guard >= 0 && f.Guard < len(is.Switches) && f.Kind == ode.Zeno:
		s.Failf("Zeno: the crossings of %s pile up toward this time; add a state in which it comes to rest", is.Switches[f.Guard].Name())
	case f.Guard >= 0 && f.Guard < len(is.Switches):
		s.Failf("%s: %v", is.Switches[f.Guard].Name(), f.Kind)
	case f.Delay >= 0:
		s.Failf("the lag of %s is negative, not finite, or longer than the past that is kept", is.DelayName(f.Delay))
	case f.State < 0:
		s.Failf("the equations cannot go on: %v", f.Kind)
	case f.Kind == ode.Chatter:
		s.Failf("chatter: %s slides along a jump in its derivative; smooth the jump, or add a state for sliding", is.StateName(f.State))
	case f.Kind == ode.NotFinite:
		s.Failf("%s or its derivative is non-finite (NaN or infinite)", is.StateName(f.State))
	case f.Kind == ode.BlowUp:
		s.Failf("%s blows up: it grows without bound and becomes non-finite", is.StateName(f.State))
	}
	s.Failf("no step is small enough to follow %s within the tolerance; its equation may be singular here", is.StateName(f.State))
}
