package experiment

import (
	"context"
	"time"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/kernel"
)

// serve is one worker. Its replications step side by side if there are enough to go round.
func (e *engine) serve() {
	for e.awaitRoom() {
		free := e.seats
		if free <= 1 {
			e.work(nil)
			continue
		}
		kernel.SideBySide(func(seat *kernel.Seat) {
			if free--; free >= 0 {
				e.work(seat)
			}
		})
	}
}

// awaitRoom reports whether there is more to hand out, once there is room for it.
func (e *engine) awaitRoom() bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	for e.stageWithWork() != nil && e.full() {
		e.room.Wait()
	}
	return e.stageWithWork() != nil
}

func (e *engine) full() bool { return e.waiting > mostWaiting && len(e.queue) > 2*e.Workers }

func (e *engine) stageWithWork() *stage {
	for ; e.current < len(e.stages) && e.ctx.Err() == nil; e.current++ {
		if st := e.stages[e.current]; st.next < st.end && !st.settled {
			return st
		}
	}
	return nil
}

// work does batches while there are any to be had. It never waits for another's.
func (e *engine) work(seat *kernel.Seat) {
	r := runner{seat: seat}
	for b := e.claim(); b != nil; b = e.claim() {
		began := time.Now()
		e.fill(&r, b)
		e.deliver(b, time.Since(began))
	}
}

func (e *engine) claim() *batch {
	e.mu.Lock()
	defer e.mu.Unlock()
	st := e.stageWithWork()
	if st == nil || e.full() {
		return nil
	}
	if st.ctx == nil {
		st.ctx, st.cancel = context.WithCancel(e.ctx)
	}
	b := &batch{stage: st, first: st.next, outcomes: make([]Outcome, min(st.batchSize, e.Shard.between(st.next, st.end)))}
	for i := range b.outcomes {
		var err error
		b.outcomes[i], err = e.Folder.take(st.next, len(st.Scenario.Outputs))
		e.check(err)
		st.next += e.Shard.stride()
	}
	st.busy++
	e.queue = append(e.queue, b)
	return b
}

func (e *engine) task(b *batch, i int) int { return b.first + i*e.Shard.stride() }

// fill makes the outcomes that the folder did not have.
func (e *engine) fill(r *runner, b *batch) {
	st := b.stage
	defer context.AfterFunc(st.ctx, r.interrupt)()
	for i := range b.outcomes {
		o, replication := &b.outcomes[i], e.task(b, i)-st.first
		if o.done() && e.traces.metBy(o, replication) || !o.done() && e.Merge {
			continue
		}
		if o.done() && e.Repeating != nil {
			e.repeating.Do(e.Repeating)
		}
		*o = Outcome{}
		if st.ctx.Err() != nil || e.program(st) == nil {
			return
		}
		var err error
		if *o, err = r.replicate(st.ctx, st.program, replication, &e.traces); o.done() {
			b.fresh = append(b.fresh, i)
		}
		e.check(err)
	}
}

func (e *engine) program(st *stage) *compile.Program {
	st.open.Do(func() {
		var err error
		st.program, err = e.Program(st.Scenario)
		e.check(err)
	})
	return st.program
}

func (e *engine) release(st *stage) {
	if st.cancel != nil {
		st.cancel()
	}
	if st.program != nil && !e.Borrowed {
		st.program.Close()
	}
	st.program = nil
}

func (e *engine) deliver(b *batch, took time.Duration) {
	e.mu.Lock()
	defer e.mu.Unlock()
	st := b.stage
	for _, i := range b.fresh {
		e.check(e.Folder.keep(e.task(b, i), &b.outcomes[i]))
	}
	for i := range b.outcomes {
		b.size += b.outcomes[i].size()
	}
	n := len(b.outcomes)
	if st.ctx.Err() == nil {
		e.progress.Done += n
		e.progress.Reused += n - len(b.fresh)
	}
	st.batchSize = max(1, min(2*n, largestBatch, int(batchTime)*n/int(took+1)))
	if len(b.fresh) == 0 { // the next may not be in the folder, and may take long
		st.batchSize = 1
	}
	b.finished, e.waiting = true, e.waiting+b.size
	if st.busy--; st.busy == 0 && (st.next >= st.end || st.settled) {
		e.release(st)
	}
	e.sumFinished()
	e.room.Broadcast()
}
