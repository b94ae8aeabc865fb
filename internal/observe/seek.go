package observe

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.org/simpack/internal/compile"
	"example.org/simpack/pkg/sim"
)

// Until stops at the first event or time at which a condition holds, or at the end. The error is that of ctx.
func (s *Stepper) Until(ctx context.Context, condition *compile.Probe) error {
	var missed float64 // the last time at which it did not hold, if it turned true between events
	err := s.quietly(func() (err error) {
		missed, err = s.seek(ctx, condition)
		return err
	})
	for found := s.Now(); err == nil && !math.IsNaN(missed) && found-missed > 1e-12*math.Abs(found); found = s.Now() {
		if err = s.To(ctx, missed); err == nil {
			err = s.quietly(func() (err error) {
				missed, err = s.scan(s.Run.Reader(condition), found, 4096)
				return err
			})
		}
	}
	return err
}

// seek gives NaN unless the condition turns true between events.
func (s *Stepper) seek(ctx context.Context, condition *compile.Probe) (missed float64, err error) {
	holds := s.Run.Reader(condition)
	var likely []float64
	if condition.Restless && !s.Over() && holds() != 1 {
		likely = closeIn(s.Now(), s.foresee(ctx, condition))
	}
	for ctx.Err() == nil && !s.Over() && holds() != 1 {
		next, err := s.sim.Next()
		for ; err == nil && len(likely) > 0 && likely[0] < next; likely = likely[1:] {
			if likely[0] <= s.Now() {
				continue
			}
			if missed, err = s.scan(holds, likely[0], 1); !math.IsNaN(missed) {
				return missed, err
			}
		}
		if err == nil && condition.Restless && next > s.Now() && !math.IsInf(next, 1) {
			if missed, err = s.scan(holds, s.justBefore(next), s.pieces(s.Now(), next)); !math.IsNaN(missed) {
				return missed, err
			}
		}
		if err == nil {
			err = s.sim.Step()
		}
		if err != nil {
			return math.NaN(), err
		}
	}
	return math.NaN(), ctx.Err()
}

// scan goes to a time in even pieces. If the condition holds after one, it stops, and gives where that piece began.
func (s *Stepper) scan(holds func() float64, to float64, pieces int) (missed float64, err error) {
	from := s.Now()
	for left := pieces - 1; left >= 0 && err == nil && !s.Over(); left-- {
		missed = s.Now()
		if err = s.sim.RunTo(to - (to-from)*float64(left)/float64(pieces)); err == nil && holds() == 1 {
			return missed, nil
		}
	}
	return math.NaN(), err
}

// foresee gives the time at which a twin of the run, whose solver watches the condition, finds it true; or +Inf.
// The twin's steps differ, so its time is right only to within their tolerance.
func (s *Stepper) foresee(ctx context.Context, condition *compile.Probe) float64 {
	twin, err := s.Program.AlsoStopping(fmt.Sprintf("t > %v and %s != 0", s.Now(), condition.Text))
	if err != nil {
		return math.Inf(1) // it cannot be watched, but it can still be looked at
	}
	defer twin.Close()
	run := twin.NewRun(twin.Settings.Seed, 0)
	defer run.Close()
	if run.Sim.Run(ctx) != nil || run.Sim.Ended() != sim.Stopped {
		return math.Inf(1)
	}
	return run.Sim.Now()
}

// closeIn lists times that crowd toward one from both sides, in rising order.
func closeIn(from, on float64) []float64 {
	if math.IsInf(on, 1) {
		return nil
	}
	times := []float64{on}
	for gap := 1e-15 * max(on-from, math.Abs(on)); gap < 1e-3*(on-from); gap *= 1.1 {
		times = append(times, on-gap, on+gap)
	}
	slices.Sort(times)
	return times
}
