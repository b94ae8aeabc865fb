// Package observe runs a compiled model and watches it from outside: it pauses the run to read
// values, which never changes a result, and gathers them into a table, a figure, a trace and a result.
package observe

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/report"
	"example.org/simpack/pkg/sim"
)

// Options says what to gather. The zero value gathers only the result, at no cost to the run.
type Options struct {
	// Figure fills Result.Figure. The program should have been compiled with the option of that name.
	Figure bool
	Table  *Table
	// Trace is told of each event, once it has settled. Its error ends the run.
	Trace func(*Event) error
	// Replication, from 0, is the one that Run makes.
	Replication int
	// Progress is told the simulated time, several times a second.
	Progress func(t float64)
	// Instant may read the run at the end of each instant that the figure takes.
	Instant func(*compile.Run)
}

// Observer is a run with those who watch it.
type Observer struct {
	Program *compile.Program
	Run     *compile.Run

	sim      *sim.Sim
	ctx      context.Context // of the call in progress
	sketch   *sketch
	rows     *rows
	tracer   *tracer
	batches  *batches
	progress func(t float64)
	instant  func(*compile.Run)
	begun    bool
	spans    int   // between events or steps, so far
	err      error // of a watcher; it ends the run
}

// New prepares to watch a run that has not started.
func New(program *compile.Program, run *compile.Run, options Options) *Observer {
	o := &Observer{Program: program, Run: run, sim: run.Sim, progress: options.Progress, instant: options.Instant}
	if options.Figure {
		o.sketch = newSketch(program, run)
	}
	if options.Table != nil {
		o.rows = newRows(options.Table, program.Settings, run)
	}
	if options.Trace != nil {
		o.tracer = newTracer(options.Trace, program, run)
	}
	return o
}

// Run runs one replication of a program to its end. The result holds what there is even if there is an error.
func Run(ctx context.Context, program *compile.Program, options Options) (*report.Result, error) {
	run := program.NewRun(program.Settings.Seed, uint64(options.Replication))
	defer run.Close()
	o := New(program, run, options)
	err := o.RunTo(ctx, math.Inf(1))
	if unwritten := o.Finish(); err == nil {
		err = unwritten
	}
	return o.Result(err), err
}

// RunTo does all that is due up to and at time t. The error is a *sim.Failure, that of ctx, or that of an output.
func (o *Observer) RunTo(ctx context.Context, t float64) error {
	if err := ctx.Err(); err != nil {
		if !o.begun {
			_, _ = o.sim.Next() // so that the results are the initial values; a failure is kept
		}
		return err
	}
	defer context.AfterFunc(ctx, o.sim.Interrupt)()
	if o.progress != nil {
		defer o.interruptOften()()
	}
	o.ctx = ctx
	for o.err == nil {
		if err := o.walk(t); !errors.Is(err, sim.ErrInterrupted) {
			return err
		}
		if err := ctx.Err(); err != nil { // or else the interruption was meant for an earlier call
			return err
		}
	}
	return o.err
}

func (o *Observer) interruptOften() (stop func()) {
	done := make(chan struct{})
	go func() {
		for {
			select {
			case <-done:
				return
			case <-time.After(200 * time.Millisecond):
				o.sim.Interrupt()
			}
		}
	}()
	return func() { close(done) }
}

// Over reports whether the run has ended, or a watcher has ended it.
func (o *Observer) Over() bool { return o.sim.Ended() != "" || o.err != nil }

// Finish gives the table its last row, wherever the run has got to.
func (o *Observer) Finish() error {
	if o.rows == nil || !o.begun || o.err != nil {
		return nil
	}
	o.err = o.rows.instant(o.sim.Now())
	return o.err
}

// Result gives the results so far. err is what RunTo returned.
func (o *Observer) Result(err error) *report.Result {
	p := o.Program
	result := &report.Result{
		Model: p.Name, Time: o.sim.Now(), Ended: string(o.sim.Ended()), Seed: p.Settings.Seed, Replications: 1, Deterministic: !p.Random,
		Values: Describe(p), Warnings: slices.Concat(p.Warnings, o.Run.Warnings()),
	}
	for i, v := range o.Run.Values() {
		result.Values[i].Value = v
	}
	switch {
	case errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded):
		result.Ended = report.Interrupted
	case err != nil:
		result.Ended, result.Error = string(sim.Failed), err.Error()
	case o.batches != nil && result.Ended != "":
		o.batches.addIntervals(result)
	}
	if o.sketch != nil {
		if o.begun {
			o.sketchInstant() // a failure leaves its instant unseen
		}
		result.Figure = o.sketch.figure(result.Time)
	}
	return result
}

// Describe gives a value, still without its number, for each output of a program.
func Describe(p *compile.Program) []report.Value {
	values := make([]report.Value, len(p.Outputs))
	for i, o := range p.Outputs {
		values[i] = report.Value{Name: o.Name, Kind: o.Kind, Owner: o.Owner, Unit: p.Unit(o.Name), Hidden: o.Hidden}
	}
	return values
}
