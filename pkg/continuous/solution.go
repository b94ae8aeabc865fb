package continuous

import (
	"math"
	"slices"
	"sort"

	"example.org/simpack/internal/fmath"
	"example.org/simpack/internal/ode"
)

// Solution is the path of a Problem. It may be read from several goroutines.
type Solution struct {
	// Times are the start and the end of each step, and States the states there, after any events.
	Times  []float64
	States [][]float64
	Events []Occurrence
	Counts Counts

	segments []segment
}

// Occurrence is one happening of an event.
type Occurrence struct {
	Event int // an index of Problem.Events
	Time  float64
	State []float64 // just before it
}

// Solve solves the problem up to until, or to an event that has Stop set. If that fails on the way,
// it returns the solution so far along with the error.
func Solve(p Problem, until float64, o Options) (*Solution, error) {
	it, err := NewIntegrator(p, o)
	if err != nil {
		return nil, err
	}
	s := &Solution{Times: []float64{p.Start}, States: [][]float64{slices.Clone(p.Initial)}}
	for err == nil && it.Time() != until && !it.stopped {
		from := it.Time()
		if err = it.Step(until); it.Time() > from {
			s.add(it)
		}
	}
	s.Counts = it.Counts()
	return s, err
}

func (s *Solution) add(it *Integrator) {
	if !it.kept {
		it.last.capture(it.solver)
	}
	step := it.last
	step.values = slices.Clone(step.values)
	s.segments = append(s.segments, step)
	s.Times, s.States = append(s.Times, step.to), append(s.States, slices.Clone(it.State()))
	for _, event := range it.fired {
		s.Events = append(s.Events, Occurrence{event, step.to, slices.Clone(step.node(points - 1))})
	}
}

// End returns the last time and state.
func (s *Solution) End() (t float64, y []float64) {
	return s.Times[len(s.Times)-1], s.States[len(s.States)-1]
}

// At returns the state at any time, as accurate as the solution, in dst if that has room. At an
// event it is the state after it. Outside the solution it is NaN.
func (s *Solution) At(t float64, dst []float64) []float64 {
	dst = append(dst[:0], s.States[0]...)
	switch i := sort.SearchFloat64s(s.Times, t); {
	case i < len(s.Times) && s.Times[i] == t:
		copy(dst, s.States[i])
	case i == 0 || i == len(s.Times):
		fill(dst, math.NaN())
	default:
		s.segments[i-1].at(t, dst)
	}
	return dst
}

// points is enough to fix any method's dense output, a polynomial of degree 5 at most.
const points = 6

// segment is a copy of one step's dense output, as the states at Chebyshev's points.
type segment struct {
	from, to float64
	values   []float64
}

func (s *segment) time(node int) float64 {
	if node == points-1 {
		return s.to
	}
	fraction := [...]float64{0, 0.09549150281252627, 0.3454915028125263, 0.6545084971874737, 0.9045084971874737}
	return s.from + float64(fraction[node]*(s.to-s.from))
}

func (s *segment) node(node int) []float64 {
	n := len(s.values) / points
	return s.values[node*n : (node+1)*n]
}

func (s *segment) capture(solver *ode.Solver) {
	size := points * len(solver.State())
	s.from, s.to, s.values = solver.From(), solver.Time(), slices.Grow(s.values[:0], size)[:size]
	for node := range points {
		solver.StateAt(s.time(node), s.node(node))
	}
}

// at uses the barycentric formula, which passes through the stored states even though their times are rounded.
func (s *segment) at(t float64, y []float64) {
	if !(t >= s.from && t <= s.to) {
		fill(y, math.NaN())
		return
	}
	weights, total := [points]float64{0.5, -1, 1, -1, 1, -0.5}, 0.0
	for node := range weights {
		if weights[node] *= (s.to - s.from) / (t - s.time(node)); !fmath.Finite(weights[node]) {
			copy(y, s.node(node))
			return
		}
		total += float64(weights[node])
	}
	for i, first := range s.node(0) {
		sum := 0.0
		for node := 1; node < points; node++ {
			sum += float64(weights[node] * (s.values[node*len(y)+i] - first))
		}
		y[i] = first + sum/total
	}
}

func fill(values []float64, v float64) {
	for i := range values {
		values[i] = v
	}
}
