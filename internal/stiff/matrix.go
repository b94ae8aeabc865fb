package stiff

import (
	"math"
	"slices"

	"example.org/simpack/internal/fmath"
	"example.org/simpack/internal/sparse"
)

// sameStep is the relative difference up to which steps share a factoring: end − t is rounded.
const sameStep = 1e-9

// matrix is the Jacobian, with the factorings of λ/h − J for the method's eigenvalues.
type matrix struct {
	pattern       sparse.Pattern
	eval          func(t float64, y, values []float64)
	differences   *differences // used if there is no eval
	values, spare []float64
	current       bool // the values are those at the stepper's point
	wanted        bool // they have served badly, or the equations have changed

	real  sparse.LU[float64]
	pairs [stages / 2]sparse.LU[complex128]
	cost  float64 // of a factoring, in solves
	h     float64 // of the factorings; 0 if there are none
}

func newMatrix(p Problem, derive func(t float64, y, dy []float64)) matrix {
	var m matrix
	if j := p.Jacobian; j != nil {
		m.pattern, m.eval = sparse.Pattern{RowStart: j.RowStart, Columns: j.Columns}, j.Eval
	} else {
		m.pattern.RowStart = make([]int, p.N+1)
	}
	if m.eval == nil {
		m.differences = newDifferences(p, derive)
	}
	return m
}

// factor readies the factorings for a step of size h, and reports false if one is singular.
func (s *Stepper) factor(h float64) bool {
	m := &s.matrix
	fits := func() bool { return math.Abs(h-m.h) < sameStep*m.h }
	// An exact Jacobian costs less than the factoring that is due anyway.
	if m.wanted || m.eval != nil && !fits() {
		s.updateJacobian(h)
	}
	if fits() {
		return true
	}
	if m.real == nil {
		plan := sparse.Analyze(m.pattern)
		m.real, m.cost = plan.Real(), plan.FactorCost()
		for k := range m.pairs {
			m.pairs[k] = plan.Complex()
		}
	}
	s.Counts.Factorings++
	ok := m.real.Factor(radau.gamma/h, m.values)
	for k, lambda := range radau.pairs {
		ok = ok && m.pairs[k].Factor(complex(real(lambda)/h, imag(lambda)/h), m.values)
	}
	if m.h = 0; ok {
		m.h = h
	}
	return ok
}

// updateJacobian makes the values current, and drops the factorings if they changed.
func (s *Stepper) updateJacobian(h float64) {
	m := &s.matrix
	if m.current {
		return
	}
	at := site{t: s.t, h: h, y: s.y, slope: s.slope}
	if m.eval == nil && m.differences.explore(at, &m.pattern, s.Counts.Evaluations) {
		m.real, m.values = nil, nil
	}
	if s.evaluateSpare(at); !slices.Equal(m.spare, m.values) {
		m.adoptSpare()
	}
	m.current, m.wanted = true, false
}

// lookAhead follows a failed iteration. A state that rests against a stiff stop, such as a diode, can be within its
// tolerance and yet on the slack side, where the Jacobian knows nothing of the stop. So the Jacobian is tried up to one
// tolerance further along, and taken if it is far stiffer there.
func (s *Stepper) lookAhead(h float64) bool {
	m := &s.matrix
	if !m.current {
		return false
	}
	s.weigh(s.y)
	for i, y := range s.y {
		s.point[i] = y + math.Copysign(min(math.Abs(h*s.slope[i]), 1/s.weights[i]), s.slope[i])
	}
	if m.eval == nil {
		s.derive(s.t, s.point, s.probe)
	}
	s.evaluateSpare(site{t: s.t, h: h, y: s.point, slope: s.probe})
	for i := range s.y {
		k := slices.Index(m.pattern.Row(i), i)
		if k < 0 {
			continue
		}
		if k += m.pattern.RowStart[i]; -m.spare[k] > 2*max(math.Abs(m.values[k]), 1/h) {
			m.adoptSpare()
			return true
		}
	}
	return false
}

func (s *Stepper) evaluateSpare(at site) {
	m := &s.matrix
	s.Counts.Jacobians++
	m.spare = slices.Grow(m.spare[:0], len(m.pattern.Columns))[:len(m.pattern.Columns)]
	if m.eval != nil {
		m.eval(at.t, at.y, m.spare)
	} else {
		m.differences.fill(at, m.pattern, m.spare)
	}
	for k, x := range m.spare {
		// The slope of sqrt at 0, for one. Newton's method does without it, in shorter steps.
		if !fmath.Finite(x) {
			m.spare[k] = 0
		}
	}
}

func (m *matrix) adoptSpare() { m.values, m.spare, m.h = m.spare, m.values, 0 }

func (m *matrix) diagonal(i int) float64 {
	if k := slices.Index(m.pattern.Row(i), i); k >= 0 {
		return m.values[m.pattern.RowStart[i]+k]
	}
	return 0
}

func (m *matrix) rowTimes(i int, v []float64) (sum float64) {
	values := m.values[m.pattern.RowStart[i]:]
	for k, j := range m.pattern.Row(i) {
		sum += float64(values[k] * v[j])
	}
	return sum
}

// SpectralRadius estimates the largest modulus of the Jacobian's eigenvalues at Time.
// It costs about as much as a step, so ask only now and then.
func (s *Stepper) SpectralRadius() float64 {
	if !s.findSlope() {
		return math.Inf(1)
	}
	s.updateJacobian(s.lastH)
	// The power method. Growth is averaged over many products, since it swings if the largest eigenvalues are a pair.
	const settling, measured = 8, 16
	v, product, logGrowth := s.point, s.probe, 0.0
	for i := range v {
		v[i] = scattered(i) - 1.5
	}
	for round := range settling + measured {
		size := 0.0
		for i := range product {
			product[i] = s.matrix.rowTimes(i, v)
			size = max(size, math.Abs(product[i]))
		}
		if size == 0 || !fmath.Finite(size) {
			return size
		}
		for i, x := range product {
			v[i] = x / size
		}
		if round >= settling {
			logGrowth += fmath.Log(size)
		}
	}
	return fmath.Exp(logGrowth / measured)
}
