package model

import (
	"context"
	"errors"
	"math"
	"slices"

	"example.org/simpack/internal/observe"
)

// Run is one run of a model, for one goroutine. Where it is paused or looked into never changes its results.
type Run struct {
	model    *Model
	observer *observe.Observer
	readers  map[string]func() float64
	names    []string
	columns  [][]float64 // the time, and then what is recorded
	begun    bool
	closed   bool
	err      error // of the last move
}

// Start makes a run that has not yet begun. Replications count from 1, and each has its own random
// numbers. It panics on a lower number.
func (m *Model) Start(replication int) *Run {
	if replication < 1 {
		panic("model: replications count from 1")
	}
	r := &Run{model: m, readers: map[string]func() float64{}}
	table := m.table()
	if table != nil {
		r.names, table.Row = table.Header(), r.keep
		r.columns = make([][]float64, len(r.names))
	}
	run := m.program.NewRun(m.program.Settings.Seed, uint64(replication-1))
	r.observer = observe.New(m.program, run, observe.Options{Figure: m.config.Figure, Table: table})
	return r
}

func (r *Run) keep(row []float64) error {
	for i, v := range row {
		r.columns[i] = append(r.columns[i], v)
	}
	return nil
}

// Close lets other runs use what this one holds. Afterwards, moving it or looking into it panics, so take its Result first.
func (r *Run) Close() {
	if !r.closed {
		r.closed = true
		r.observer.Run.Close()
	}
}

func (r *Run) mustBeOpen() {
	if r.closed {
		panic("model: the run is closed")
	}
}

// Time is the simulated time.
func (r *Run) Time() float64 {
	if !r.begun {
		return r.model.program.Settings.Start
	}
	return r.observer.Run.Sim.Now()
}

// Done reports whether the run has ended or failed.
func (r *Run) Done() bool { return r.observer.Over() }

// RunTo does all that is due up to and at time t, or to the end if that is sooner; t may be +Inf. The
// error is a *sim.Failure if the model fails. If it is that of ctx, the run can go on.
func (r *Run) RunTo(ctx context.Context, t float64) error {
	if r.mustBeOpen(); math.IsNaN(t) {
		return errors.New("cannot run to a time that is NaN")
	}
	r.begun, r.err = true, r.observer.RunTo(ctx, t)
	return r.err
}

// Step goes to the next time at which an event is due or a step of the equations ends, and does all that
// is due then. The first call does what is due at the start.
func (r *Run) Step() error {
	r.mustBeOpen()
	next := r.Time()
	if r.begun {
		next, _ = r.observer.Run.Sim.Next() // RunTo gives the failure again
	}
	return r.RunTo(context.Background(), next)
}

// begin does what is due at the start, unless that has been done.
func (r *Run) begin() {
	if r.mustBeOpen(); !r.begun {
		_ = r.Step() // it is kept in r.err
	}
}

// Eval gives the present value of an expression; NaN is undefined. It can use the percentiles and the
// statistics over time that the model or Record names, but no others.
func (r *Run) Eval(expression string) (float64, error) {
	r.begin()
	if r.readers[expression] == nil {
		probe, err := r.model.probe(expression)
		if err != nil {
			return 0, err
		}
		r.readers[expression] = r.observer.Run.Reader(probe)
	}
	return r.readers[expression](), nil
}

// Result gives the results so far.
func (r *Run) Result() *Result {
	r.begin()
	if r.Done() {
		_ = r.observer.Finish() // a last row that passes the limit is left out
	}
	result := newResult(r.observer.Result(r.err))
	if r.columns != nil {
		result.Times, result.Series = slices.Clip(r.columns[0]), map[string][]float64{}
		for i, name := range r.names[1:] {
			result.Series[name] = slices.Clip(r.columns[1+i])
		}
	}
	return result
}
