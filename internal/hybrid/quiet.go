package hybrid

import "example.org/simpack/internal/bridge"

// A quiet island causes no event unless it fails. So quiet islands need not wait for each other's
// steps: together they run ahead to the next event, each taking many steps at once.

// roundSteps is about how far they run at a time, in steps of the quickest.
const roundSteps = 256

// A mark is where a quiet island stood when it last ran ahead.
type mark struct {
	time, pause float64
	y           []float64
}

func (is *Island) quiet() bool {
	return len(is.Switches)+len(is.System.Gauges)+len(is.System.Delays)+len(is.Leaders)+len(is.followers) == 0 &&
		is.moving && is.failure == nil && is.solver.From() <= is.space.sim.Now()
}

func (is *Island) reach() float64 {
	return is.space.sim.Now() + roundSteps*(is.solver.Time()-is.solver.From())
}

// stepQuietly moves a quiet island ahead, with all those whose steps would hold it back.
func (sp *Space) stepQuietly(first *Island) {
	s, engine := sp.sim, bridge.Open(sp.sim)
	round := append(sp.round[:0], first)
	pause := first.reach()
	for timer := engine.First(); timer != nil && timer.Time() < pause && timer.Time() == engine.Horizon(); timer = engine.First() {
		is, ok := timer.Handler.(*Island)
		if !ok || !is.quiet() || timer.Time() >= is.stop() {
			break
		}
		s.Cancel(timer)
		round, pause = append(round, is), min(pause, is.reach())
	}
	if sp.round = round; len(round) == 1 {
		first.step(engine.Horizon())
		return
	}
	pause = min(pause, engine.Horizon())
	for _, is := range round {
		is.mark = mark{s.Now(), pause, append(is.mark.y[:0], is.stateAt(s.Now())...)}
		is.step(pause)
	}
}

// replay finds the state at a time that the island has left behind. That is wanted only if the run
// ends in the middle of a round, because another island failed or the user interrupted.
func (is *Island) replay(t float64) {
	solver := is.freshSolver()
	solver.Restart(is.mark.time, is.mark.y)
	for err := error(nil); err == nil && solver.Time() < t; {
		_, err = solver.Run(t, t, 1<<16)
	}
	copy(is.y, solver.State())
}
