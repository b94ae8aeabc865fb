package experiment

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"time"

	"example.org/simpack/internal/compile"
)

const (
	batchTime    = 500 * time.Microsecond // short tasks are handed out in batches that take about this long
	largestBatch = 256
	mostWaiting  = 32 << 20 // bytes of outcomes that may wait for an earlier one
	heartbeat    = 100 * time.Millisecond
)

// Options says how to do the work, and what to gather beside the values. None changes a value.
type Options struct {
	// Program gives the program of a scenario, which Run closes unless Borrowed is set.
	Program  func(*Scenario) (*compile.Program, error)
	Borrowed bool
	Workers  int // 0 is one for each core

	// Folder gives the outcomes that it has, and keeps the new ones.
	Folder *Folder
	Shard  Shard
	// Merge leaves out the tasks that Folder lacks, and lists them in Results.Missing.
	Merge bool

	Traces Traces
	// Each is given the outcomes in order. Replications count from 1. Its error ends the work.
	Each func(s *Scenario, replication int, o *Outcome) error
	// Repeating is called, once, if runs in Folder must be made again because they lack their traces.
	Repeating func()
	// Progress is called several times a second, and not after Run returns.
	Progress func(Progress)
}

// Progress counts runs. With a precision, Total is a guess.
type Progress struct{ Done, Reused, Total int }

// An engine hands out tasks in order, and sums their outcomes in that order.
type engine struct {
	Options
	plan   *Plan
	ctx    context.Context
	stop   context.CancelCauseFunc
	seats  int // the runs that one worker may have going
	traces tracing

	repeating sync.Once

	mu       sync.Mutex
	room     sync.Cond // signalled when the queue gets shorter
	stages   []*stage
	current  int      // the stage being handed out
	queue    []*batch // handed out, and not yet summed
	waiting  int      // bytes in the queue
	broken   bool     // a task was left undone, so nothing after it can be summed
	progress Progress
	results  *Results
	baseline *baseline
}

// A stage is the work on one scenario.
type stage struct {
	*Summary
	first, next, end int // tasks
	batchSize        int
	busy             int // batches being worked on

	ctx     context.Context // ends when no more outcomes are wanted
	cancel  context.CancelFunc
	open    sync.Once
	program *compile.Program
}

// A batch is some consecutive tasks of the share, all of one stage.
type batch struct {
	stage    *stage
	first    int
	outcomes []Outcome
	fresh    []int // which of them were made now
	size     int
	finished bool
}

// Run does a plan. A replication that fails is in the results, and is no error. The error is that of ctx, of
// Folder, of Program or of Each; the results are then those of the tasks before the first that is not done.
func Run(ctx context.Context, plan *Plan, options Options) (*Results, error) {
	e := newEngine(ctx, plan, options)
	defer e.stop(nil)
	var workers sync.WaitGroup
	for range e.Workers {
		workers.Go(e.serve)
	}
	finished := make(chan struct{})
	go func() {
		workers.Wait()
		close(finished)
	}()
	e.attend(finished)
	return e.results, e.finish()
}

func newEngine(ctx context.Context, plan *Plan, options Options) *engine {
	e := &engine{Options: options, plan: plan, results: &Results{Plan: plan}}
	e.ctx, e.stop = context.WithCancelCause(ctx)
	e.room.L = &e.mu
	first := 0
	for i := range plan.Scenarios {
		s := &plan.Scenarios[i]
		st := &stage{Summary: &Summary{Scenario: s}, first: first, next: e.Shard.from(first), end: first + plan.tasks(s), batchSize: 1}
		e.stages, e.results.Summaries, first = append(e.stages, st), append(e.results.Summaries, st.Summary), st.end
	}
	const mostWorkers = 4096
	e.Workers = min(cmp.Or(e.Workers, runtime.GOMAXPROCS(0)), first, mostWorkers)
	e.seats = first / len(e.stages) / e.Shard.stride() / e.Workers
	e.traces = newTracing(e.Traces)
	return e
}

// attend does what is due by the clock, until the workers have finished.
func (e *engine) attend(finished <-chan struct{}) {
	ticker := time.NewTicker(heartbeat)
	defer ticker.Stop()
	for {
		select {
		case <-finished:
			return
		case <-ticker.C:
		}
		e.mu.Lock()
		e.check(e.Folder.flush())
		progress := e.measure()
		e.mu.Unlock()
		e.check(e.Folder.syncSometimes())
		if e.Progress != nil {
			e.Progress(progress)
		}
	}
}

func (e *engine) check(err error) {
	if err != nil {
		e.stop(err)
	}
}

func (e *engine) finish() error {
	unsaved := e.Folder.finish()
	complete := true
	for _, st := range e.stages {
		e.release(st)
		complete = complete && (st.settled || st.seen == e.Shard.between(st.first, st.end))
	}
	if !complete {
		e.results.Interrupted = true
		return context.Cause(e.ctx)
	}
	return unsaved
}

func (e *engine) measure() Progress {
	p := e.progress
	guess := 0
	for _, st := range e.stages {
		n := e.Shard.between(st.first, st.end)
		switch {
		case st.settled:
			n = st.seen
		case e.plan.Precision != nil && e.Shard.Count == 0:
			n = min(n, max(st.needed(e.plan.Precision), guess))
		}
		p.Total, guess = p.Total+n, n
	}
	p.Done = min(p.Done, p.Total)
	return p
}

// sumFinished takes what it can from the head of the queue.
func (e *engine) sumFinished() {
	for len(e.queue) > 0 && e.queue[0].finished && !e.broken {
		b := e.queue[0]
		e.queue[0], e.queue, e.waiting = nil, e.queue[1:], e.waiting-b.size
		for i := 0; i < len(b.outcomes) && !b.stage.settled && !e.broken; i++ {
			e.sum(b.stage, e.task(b, i), &b.outcomes[i])
		}
	}
}

func (e *engine) sum(st *stage, task int, o *Outcome) {
	replication := task - st.first
	if !o.done() && (!e.Merge || e.ctx.Err() != nil) {
		e.broken = true
		return
	}
	if st.seen++; st.seen == 1 {
		e.baseline = st.begin(e.plan, e.baseline)
	}
	if !o.done() {
		st.missing++
		e.results.Missing.add(task, e.Folder.shareCounts)
		return
	}
	st.add(replication, o)
	e.baseline.pair(st.Summary, replication, o)
	e.results.gather(&e.traces, replication, o)
	if e.Each != nil {
		if err := e.Each(st.Scenario, replication+1, o); err != nil {
			e.broken = true
			e.stop(err)
		}
	}
	if e.Shard.Count == 0 && st.missing == 0 && st.enough(e.plan.Precision) {
		st.settled = true
		st.cancel()
		if st.busy == 0 {
			e.release(st)
		}
	}
}
