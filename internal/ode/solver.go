package ode

import (
	"math"
	"slices"

	"example.org/simpack/internal/stiff"
)

// Solver advances one System. It is not safe for concurrent use.
type Solver struct {
	// Bounds has one entry for each guard, at first Off. Changes take effect through Restart.
	Bounds []Bound

	system  *System
	options Options
	method  Method  // the one in use; never Auto
	weight  float64 // of the sum of squared errors
	counts  Counts
	failure *Failure

	start     float64 // the time of the first Restart
	started   bool
	fresh     bool    // the slope and the guards at t are yet to be evaluated
	restarted bool    // no step has been taken since Restart
	cornered  bool    // the last step ended at a kink or a break, or there has been a Restart since
	allowed   float64 // the size that the last step could have had
	h         float64 // the size of the next adaptive step, or 0 before the first

	// The last step went from (from, y0) over span by the method took, and was cut at (t, y).
	from, t, span float64
	size          float64 // span as the stages had it: on a grid, exactly Step
	took          Method
	slack         bool // its error was far below the tolerance
	y0, y         []float64
	k             [7][]float64
	dense         [][4]float64
	denseReady    bool

	ya, yb, y5, work []float64

	stepper  *stiff.Stepper
	auto     stiffness
	trouble  trouble
	mark     mark
	restarts int64
	watch    watch
	past     *past   // nil without delays
	meter    *fitter // nil without gauges
	plain    int     // plain steps in a row
	batch    *Batch
}

// NewSolver returns a solver that waits for its first Restart.
func NewSolver(system *System, options Options) *Solver {
	if options.RTol == 0 {
		options.RTol = 1e-8
	}
	if options.ATol == 0 {
		options.ATol = 1e-10
	}
	n := system.N
	s := &Solver{system: system, options: options, method: options.Method, fresh: true, dense: make([][4]float64, n)}
	if s.method == Auto || s.method == Stiff && n == 0 {
		s.method = RK45
	}
	// Between the mean square, which lets one state hide among many quiet ones, and the plain sum,
	// which is too strict when all are alike.
	s.weight = 1 / math.Sqrt(float64(max(n, 1)))
	store := make([]float64, 13*n)
	carve(&store, n, &s.y0, &s.y, &s.ya, &s.yb, &s.y5, &s.work)
	for i := range s.k {
		carve(&store, n, &s.k[i])
	}
	s.Bounds = slices.Repeat([]Bound{Off()}, system.Guards)
	s.watch.init(system.Guards)
	return s
}

// carve cuts a slice of length n from the store for each of the parts.
func carve(store *[]float64, n int, parts ...*[]float64) {
	for _, part := range parts {
		*part, *store = (*store)[:n:n], (*store)[n:]
	}
}

// From is the start of the last step.
func (s *Solver) From() float64 { return s.from }

// Time is the end of the last step.
func (s *Solver) Time() float64 { return s.t }

// State is the state at Time. It is valid until the next Step, Run or Restart, and must not be changed.
func (s *Solver) State() []float64 { return s.y }

// Crossed lists, in order, the guards that are outside at the end of a step that reported a crossing.
func (s *Solver) Crossed() []int { return s.watch.crossed }

// Method is the method that the next step will use.
func (s *Solver) Method() Method { return s.method }

// Steps returns the work done so far.
func (s *Solver) Steps() Counts {
	counts := s.counts
	if s.stepper != nil {
		counts.Evaluations += int64(s.stepper.Counts.Evaluations)
		counts.Jacobians = int64(s.stepper.Counts.Jacobians)
	}
	return counts
}

// Restart goes on from (t, y), after any change to the state, the bounds or what the system's
// functions read. What the last step holds after t is dropped. If t is later than Time, the gap is
// left out of the gauges. The step size, the method and the delays' past are kept.
func (s *Solver) Restart(t float64, y []float64) {
	if !s.started {
		s.started, s.start = true, t
		s.past, s.meter = newPast(s), newMeter(s.system)
	}
	s.Commit(t)
	s.noteJump(t, y)
	s.restarts++
	if s.from < s.t && t-s.from < s.span/5 && s.h > s.allowed {
		s.h = s.allowed // a step that went mostly unused earns no longer one
	}
	copy(s.y, y)
	s.from, s.t = t, t
	s.fresh, s.restarted, s.cornered, s.failure, s.plain = true, true, true, nil, 0
	s.watch.restart()
	if s.past != nil {
		s.restartDelays()
	}
	if s.meter != nil {
		s.restartGauges()
	}
}

// Commit makes the solution final up to t, so that the gauges count it. It evaluates nothing, and
// has no effect on later results.
func (s *Solver) Commit(t float64) {
	for _, g := range s.system.Gauges {
		g.commit(t)
	}
}

// Step takes one step, which does not pass stop and ends at the first crossing: the first time at
// which a guard is outside. After a crossing the caller must change that guard's bound or the state,
// and Restart. Any error is a *Failure, and is returned again until the next Restart.
func (s *Solver) Step(stop float64) (crossed bool, err error) {
	if s.failure == nil && s.t < stop {
		s.failure = s.step(stop)
	}
	if s.failure != nil {
		return false, s.failure
	}
	return len(s.watch.crossed) > 0, nil
}

// Run gives the same results as calling Step until it reaches stop, crosses, fails, has been
// called maxSteps times or ends at or after pause. Unlike stop, pause shortens no step.
func (s *Solver) Run(stop, pause float64, maxSteps int) (crossed bool, err error) {
	for ; maxSteps > 0; maxSteps-- {
		if s.plain >= warmUp && maxSteps > 2 && s.t+2*s.span < min(stop, pause) && s.canAccelerate() {
			maxSteps -= s.accelerate(stop, pause, maxSteps-1)
		}
		if crossed, err = s.Step(stop); crossed || err != nil || s.t >= stop || s.t >= pause {
			break
		}
	}
	return crossed, err
}
