package experiment

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync/atomic"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/kernel"
	"example.org/simpack/pkg/sim"
)

// Outcome is what one replication gave.
type Outcome struct {
	Ended    string // a sim.Ending; empty while the task is not done
	Time     float64
	Values   []float64 // one for each output; nil if it failed
	Error    string
	Warnings []string

	picture, course []float64 // see trace.go
}

func (o *Outcome) done() bool { return o.Ended != "" }

func (o *Outcome) failed() bool { return o.Ended == string(sim.Failed) }

// size is about the bytes that it holds.
func (o *Outcome) size() int { return 160 + 8*(len(o.Values)+len(o.picture)+len(o.course)) }

// A runner makes replications, one after another.
type runner struct {
	seat    *kernel.Seat
	current atomic.Pointer[sim.Sim]
}

func (r *runner) interrupt() {
	if s := r.current.Load(); s != nil {
		s.Interrupt()
	}
}

// replicate gives an outcome that is not done if ctx ends first; the caller has ctx call interrupt.
// The error is that of the traces.
func (r *runner) replicate(ctx context.Context, program *compile.Program, replication int, traces *tracing) (Outcome, error) {
	run := program.NewRun(program.Settings.Seed, uint64(replication))
	defer run.Close()
	run.Sit(r.seat)
	r.current.Store(run.Sim)
	runTo := func(t float64) error {
		for ctx.Err() == nil {
			if err := run.Sim.RunTo(t); !errors.Is(err, sim.ErrInterrupted) {
				return err
			}
		}
		return ctx.Err()
	}
	var o Outcome
	err := traces.follow(run, replication, runTo, &o)
	if err == nil {
		err = runTo(math.Inf(1))
	}
	switch {
	case err == nil:
		o.Ended, o.Values = string(run.Sim.Ended()), run.Values()
	case errors.Is(err, ctx.Err()):
		run.Sim.Close()
		return Outcome{}, nil
	case errors.As(err, new(*sim.Failure)):
		o = Outcome{Ended: string(sim.Failed), Error: err.Error()}
	default:
		run.Sim.Close()
		return Outcome{}, err
	}
	o.Time, o.Warnings = run.Sim.Now(), run.Sim.Warnings()
	if program.Settings.Random != "default" {
		o.Warnings = append(o.Warnings, overlaps(program.Settings.Random, run.ClassicDraws(), replication)...)
	}
	return o, nil
}

// overlaps warns of a replication that has used the numbers of another.
func overlaps(generator string, draws int64, replication int) []string {
	const spacing, streams = 100_000, (1<<31 - 2) / 100_000
	const advice = "so replications share random numbers and the intervals cannot be trusted; use random: default"
	switch {
	case draws > spacing:
		return []string{fmt.Sprintf("the streams of %s are %d draws apart and the run took more, %s", generator, spacing, advice)}
	case draws > 0 && replication >= streams:
		return []string{fmt.Sprintf("%s has room for %d streams, %s", generator, streams, advice)}
	}
	return nil
}
