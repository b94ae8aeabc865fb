package kernel

import (
	"slices"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/stiff"
)

// maxPartials, with an allowance for each instruction, bounds the work of differentiating. Only a
// large and nearly dense Jacobian is past it, and is left to finite differences.
const maxPartials = 500_000

// A jacobian is the derivative of a shape's derivatives with respect to its states.
type jacobian struct {
	rowStart, columns []int
	entries           *function
	registers         []float64
}

func (s *shape) differentiate() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	rows := s.graph.Gradients(s.derive.roots, s.states, maxPartials+20*s.derive.work)
	if rows == nil {
		return
	}
	j := &jacobian{rowStart: make([]int, 1, len(rows)+1)}
	var slopes []*ir.Node
	for _, row := range rows {
		for _, partial := range row {
			j.columns, slopes = append(j.columns, partial.Variable), append(slopes, partial.Slope)
		}
		j.rowStart = append(j.rowStart, len(slopes))
	}
	j.entries, j.registers = s.newFunction(slopes, make([]float64, s.slots))
	s.jacobian = j
}

// newJacobian returns nil if finite differences would be cheaper.
func (in *Instance) newJacobian() *stiff.Jacobian {
	s := in.shape
	s.jacobianOnce.Do(s.differentiate)
	j := s.jacobian
	if j == nil {
		return nil
	}
	if in.jacobian == nil {
		e := in.newEvaluator(j.entries, slices.Clone(j.registers))
		in.jacobian = &e
	}
	return &stiff.Jacobian{RowStart: j.rowStart, Columns: j.columns, Eval: func(t float64, y, values []float64) {
		copy(in.jacobian.registers[s.firstParameter():], in.parameters())
		in.jacobian.evaluate(t, y, values)
	}}
}
