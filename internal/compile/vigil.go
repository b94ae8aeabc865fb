package compile

import (
	"math"
	"slices"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/pkg/sim"
)

// A vigil fails a run with no until once all in it has come to rest, since its stop will then never come.
type vigil struct {
	run    *Run
	length float64   // of the run, at the last look
	values []float64 // of the cells, when they were last seen to move
	work   int64     // done by then
	looks  int       // since then
}

// needsVigil reports whether a run could go on for ever, and its cells and timers alone say what it will do.
func (c *compiler) needsVigil() bool {
	hidesState := func(h *host) bool { return h.table == nil } // a draw, a delay, a statistic or Go code
	return math.IsInf(c.program.Settings.Until, 1) && c.endlessOne != "" && !c.readsClock &&
		len(c.streams) == 0 && c.network == nil && len(c.options.Components) == 0 && !slices.ContainsFunc(c.hosts, hidesState)
}

// look compares the cells each time the run has doubled its length.
func (v *vigil) look() {
	const fewestLooks, leastWork = 3, 1 << 19 // so that a model that is only slow gets its chance
	r := v.run
	length := r.Sim.Now() - r.Sim.Start
	if length <= 2*v.length || r.Sim.Ended() != "" {
		return
	}
	v.length = length
	work := r.Work().Accepted + bridge.Open(r.Sim).Scheduled()
	isFarOff := func(timer *sim.Timer) bool { return timer.Time()-r.Sim.Now() > length }
	if v.looks++; v.moved() || slices.ContainsFunc(r.Sim.Agenda(), isFarOff) {
		v.work, v.looks = work, 0
	}
	if v.looks >= fewestLooks && work-v.work > leastWork {
		r.Sim.Failf("the model no longer gets anywhere, and nothing has ended the run; give it an until")
	}
}

// moved reports whether a cell has left the tolerance about its noted value, and if so notes them all anew.
func (v *vigil) moved() bool {
	r, tolerances := v.run, v.run.compiler.solver
	values, moved := make([]float64, len(r.cells)), v.values == nil
	for x := range values {
		if cell(x) != timeCell && !r.compiler.cells[x].counts {
			values[x] = r.input(cell(x))()
		}
		moved = moved || math.Abs(values[x]-v.values[x]) > 10*(tolerances.ATol+float64(tolerances.RTol*math.Abs(values[x])))
	}
	if moved {
		v.values = values
	}
	return moved
}
