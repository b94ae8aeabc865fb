package stiff

import (
	"math"
	"slices"

	"example.org/simpack/internal/fmath"
)

const (
	epsilon   = 0x1p-52
	leastRTol = 50 * epsilon // below this, rounding swamps the error estimate
	leastATol = 1e-290

	safety    = 0.9
	maxGrowth = 8
	maxShrink = 0.1
)

// Stepper advances one Problem. It is not safe for concurrent use.
type Stepper struct {
	Counts Counts

	problem Problem
	matrix  matrix

	t        float64
	y, slope []float64
	hasSlope bool

	dense         polynomial // of the last attempt whose iteration converged
	end, endSlope []float64
	predictable   bool // dense is a fair guess at the next step

	modes, forces, changes vectors // W, f and ΔW
	pair                   []complex128
	weights                []float64 // the inverse of each state's tolerance
	point, defect, probe   []float64

	rate            float64 // of convergence, in the last iteration
	iterations      int
	rejections      int     // in a row
	lastH, lastSize float64 // the last step advanced over, and its error; 0 after Reset
	size            float64 // the error of the last attempt, in tolerances
	culprit         int
	notFinite       bool
}

// New returns a stepper, to be Reset before use.
func New(p Problem) *Stepper {
	p.RTol, p.ATol = max(p.RTol, leastRTol), max(p.ATol, leastATol)
	n := p.N
	vector := func() []float64 { return make([]float64, n) }
	s := &Stepper{
		problem: p, y: vector(), slope: vector(), end: vector(), endSlope: vector(),
		dense: polynomial{start: vector(), terms: newVectors(n)},
		modes: newVectors(n), forces: newVectors(n), changes: newVectors(n), pair: make([]complex128, n),
		weights: vector(), point: vector(), defect: vector(), probe: vector(),
	}
	s.matrix = newMatrix(p, s.derive)
	return s
}

func (s *Stepper) derive(t float64, y, dy []float64) {
	s.Counts.Evaluations++
	s.problem.Derive(t, y, dy)
}

// Reset moves to (t, y), after any change to the equations. It copies y and evaluates nothing.
// The next step keeps the factoring if its size and the Jacobian turn out the same.
func (s *Stepper) Reset(t float64, y []float64) {
	s.t = t
	copy(s.y, y)
	s.hasSlope, s.predictable = false, false
	s.matrix.current, s.matrix.wanted = false, true
	s.rejections, s.lastH = 0, 0
}

// Try attempts the step from Time to end, and suggests the size of the next attempt.
// It does not move: a caller that dislikes an accepted step may Try a shorter one.
// Derive is called at times in [Time, end]. A value that is not finite only rejects the step.
func (s *Stepper) Try(end float64) (accepted bool, next float64) {
	h := end - s.t
	s.notFinite = false
	if !s.findSlope() || !s.solveStages(end) {
		return false, s.retreat(h)
	}
	s.interpolate(end)
	if s.size = s.estimate(); s.notFinite {
		return false, s.retreat(h)
	}
	if s.size > 1 {
		return false, s.reject(h, s.growth())
	}
	if s.derive(end, s.end, s.endSlope); !s.allFinite(s.end) || !s.allFinite(s.endSlope) || s.stalled() {
		return false, s.retreat(h)
	}
	return true, s.nextSize(h)
}

func (s *Stepper) findSlope() bool {
	if !s.hasSlope {
		s.derive(s.t, s.y, s.slope)
		s.hasSlope = s.allFinite(s.slope)
	}
	return s.hasSlope
}

func (s *Stepper) allFinite(v []float64) bool {
	i := slices.IndexFunc(v, func(x float64) bool { return !fmath.Finite(x) })
	if i >= 0 {
		s.culprit, s.notFinite = i, true
	}
	return i < 0
}

// retreat follows an attempt that gave no measure of its error. The guess may have been at fault.
func (s *Stepper) retreat(h float64) float64 {
	s.predictable = s.predictable && s.rejections == 0 && s.dense.to == s.t
	return s.reject(h, 0.5)
}

func (s *Stepper) reject(h, factor float64) float64 {
	s.rejections++
	s.matrix.wanted = true
	next := float64(h * factor)
	if brief := s.brief(); h > 2*brief {
		return max(next, brief)
	}
	return next
}

// growth is the factor on the step that would bring its error just inside the tolerance,
// with more caution after a hard iteration.
func (s *Stepper) growth() float64 {
	caution := float64(2*maxIterations+2) / float64(2*maxIterations+max(s.iterations, 2))
	return min(max(safety*caution*s.root(1/s.size), maxShrink), maxGrowth)
}

// root turns a ratio of errors into a ratio of steps.
func (s *Stepper) root(ratio float64) float64 { return fmath.Pow(ratio, 1.0/(stages+1)) }

func (s *Stepper) nextSize(h float64) float64 {
	factor := s.growth()
	if s.lastH > 0 {
		// Gustafsson's rule: if the error is rising from step to step, expect it to go on.
		trend := h / s.lastH * s.root(max(s.lastSize, 0.01)/s.size)
		factor *= min(max(trend, 0.2), 1)
	}
	if s.rejections > 0 {
		factor = min(factor, 1)
	}
	return h * s.steadied(factor)
}

// steadied keeps the step's size, and so its factoring, unless a change is worth more than a new factoring costs.
func (s *Stepper) steadied(factor float64) float64 {
	if s.rate > fastRate {
		return factor // the Jacobian is to be renewed anyway
	}
	patience := min(1+s.matrix.cost/20, 2)
	switch {
	case factor < 0.97:
		return factor / math.Sqrt(patience) // so as not to shrink again at once
	case factor < 1.1*patience:
		return 1
	}
	return factor
}

// Advance moves to the end of the step just accepted.
func (s *Stepper) Advance() {
	s.lastH, s.lastSize = s.dense.to-s.t, s.size
	s.t, s.rejections = s.dense.to, 0
	copy(s.y, s.end)
	s.slope, s.endSlope = s.endSlope, s.slope
	s.matrix.current, s.matrix.wanted = false, s.rate > fastRate
}

// Time is where the next step starts.
func (s *Stepper) Time() float64 { return s.t }

// End is the state at the end of the step last accepted. It is valid until the next Try.
func (s *Stepper) End() []float64 { return s.end }

// Culprit names the state most to blame for the last rejection, and tells whether a value was not finite.
func (s *Stepper) Culprit() (state int, notFinite bool) { return s.culprit, s.notFinite }

// weigh sets the weights from the sizes of the states at both ends of the step.
func (s *Stepper) weigh(end []float64) {
	for i, y := range s.y {
		size := math.Abs(y)
		if other := math.Abs(end[i]); other > size {
			size = other
		}
		s.weights[i] = 1 / (s.problem.ATol + float64(s.problem.RTol*size))
	}
}
