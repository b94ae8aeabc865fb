// Package stiff steps stiff systems y' = f(t, y) with the five-stage Radau IIA collocation method: L-stable, of order 9,
// with a dense output of degree 5. The step is chosen so that the dense output meets the tolerance in every state.
//
// The caller owns the loop:
//
//	s.Reset(t, y)
//	for t < stop {
//		accepted, next := s.Try(min(t+h, stop))
//		if h = next; accepted {
//			s.Advance() // s.At still reads this step, until the next Try
//			t = s.Time()
//		}
//	}
package stiff

// Jacobian is ∂f/∂y in compressed sparse rows: row i has entries in the columns
// Columns[RowStart[i]:RowStart[i+1]], in any order and each at most once.
type Jacobian struct {
	RowStart, Columns []int
	// Eval fills values, parallel to Columns. If nil, finite differences on the pattern are used.
	Eval func(t float64, y, values []float64)
}

// Problem is a system of equations and the accuracy wanted.
type Problem struct {
	N          int
	Derive     func(t float64, y, dy []float64)
	Jacobian   *Jacobian // nil: finite differences
	RTol, ATol float64
}

// Counts is the work done since New.
type Counts struct {
	Evaluations, Jacobians, Factorings int
}
