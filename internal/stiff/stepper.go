package stiff

// Stepper advances one Problem. It is not safe for concurrent use.
type Stepper struct {
	Counts Counts
	t      float64
	y      []float64
}

// New returns a stepper, to be Reset before use.
func New(p Problem) *Stepper { return &Stepper{y: make([]float64, p.N)} }

// Reset moves to (t, y), after any change to the equations. It copies y, evaluates nothing,
// and keeps the Jacobian for as long as that serves.
func (s *Stepper) Reset(t float64, y []float64) { s.t = t; copy(s.y, y) }

// Try attempts the step from Time to end, and suggests the size of the next attempt.
// It does not move: a caller that dislikes an accepted step may Try a shorter one.
// Derive is called at times in [Time, end]. A value that is not finite only rejects the step.
func (s *Stepper) Try(end float64) (accepted bool, next float64) { return false, 0 }

// Advance moves to the end of the step just accepted.
func (s *Stepper) Advance() {}

// Time is where the next step starts.
func (s *Stepper) Time() float64 { return s.t }

// End is the state at the end of the step last accepted. It is valid until the next Try.
func (s *Stepper) End() []float64 { return s.y }

// At writes the dense output of the step last accepted. It is valid until the next Try, and exact at both ends.
func (s *Stepper) At(t float64, y []float64) { copy(y, s.y) }

// Degree is that of the dense output, at most MaxDegree. It is fixed for a Stepper.
func (s *Stepper) Degree() int { return 3 }

// MaxDegree bounds Degree.
const MaxDegree = 7

// Coefficient returns the vector c[k], 0 <= k <= Degree, of the dense output Σ c[k]·θ^k, where θ goes
// from 0 to 1 over the step last accepted. It is valid until the next Try.
func (s *Stepper) Coefficient(k int) []float64 { return s.y }

// SpectralRadius estimates the largest modulus of the Jacobian's eigenvalues at Time.
// It costs about as much as a step, so ask only now and then.
func (s *Stepper) SpectralRadius() float64 { return 0 }

// Culprit names the state most to blame for the last rejection, and tells whether a value was not finite.
func (s *Stepper) Culprit() (state int, notFinite bool) { return 0, false }
