package observe

import (
	"errors"
	"math"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/pkg/sim"
)

// walk takes the run to the time limit, pausing wherever a watcher needs to look.
func (o *Observer) walk(limit float64) error {
	s := o.sim
	if !o.begun {
		o.begun = true
		if err := o.arrive(s.Start); err != nil {
			return err
		}
	}
	if o.batches == nil {
		o.batches = newBatches(o.Program, o.Run)
	}
	limit = bridge.Open(s).Snap(limit)
	follows := o.sketch != nil || o.rows != nil && o.rows.gap == 0
	for {
		next := math.Inf(1)
		if follows || s.Ended() != "" {
			var err error
			if next, err = s.Next(); err != nil || s.Ended() != "" {
				return err
			}
		}
		if next <= limit && next > s.Now() && !math.IsInf(next, 1) {
			if err := o.approach(next); err != nil {
				return err
			}
		}
		if err := o.arrive(max(min(next, limit), s.Now())); err != nil || s.Now() >= limit {
			return err
		}
	}
}

// approach looks at what moves continuously: along the way to the next event, and just before it.
func (o *Observer) approach(next float64) error {
	draws := o.sketch != nil && o.sketch.glides
	lists := o.rows != nil && o.rows.glides && o.rows.gap == 0
	if !draws && !lists {
		return nil
	}
	from, pieces := o.sim.Now(), 1
	if draws {
		pieces = o.pieces(from, next)
	}
	brink := o.justBefore(next)
	for i := 1; i <= pieces; i++ {
		t := brink
		if i < pieces {
			t = min(from+(next-from)*float64(i)/float64(pieces), brink)
		}
		if t <= o.sim.Now() {
			continue
		}
		if err := o.moveTo(t); err != nil || o.sim.Ended() != "" {
			return err
		}
		if draws && i < pieces {
			o.sketch.glide(t)
		} else if draws {
			o.sketch.glide(next)
		}
		if lists && i == pieces {
			o.rows.brink()
		}
	}
	return nil
}

// pieces is how many straight lines draw the curves between two events or steps. It falls as the
// run grows long, when no eye could tell.
func (o *Observer) pieces(from, to float64) int {
	const across = 1600 // pieces in the width of a panel
	o.spans++
	least := 1.0
	if o.spans < 1500 {
		least = 6
	} else if o.spans < 15_000 {
		least = 3
	}
	share := (to - from) / (to - o.sim.Start)
	return int(max(least, min(share*across, 32), (to-from)/(max(o.sim.Until, to)-o.sim.Start)*across))
}

// justBefore gives the last time that is not the same instant as t.
func (o *Observer) justBefore(t float64) float64 {
	gap := t - math.Nextafter(t, math.Inf(-1))
	for bridge.Open(o.sim).Snap(t-gap) >= t {
		gap *= 2
	}
	return t - gap
}

// arrive does the instant t, and shows the watchers how it ends.
func (o *Observer) arrive(t float64) error {
	if err := o.moveTo(t); err != nil {
		return err
	}
	now := o.sim.Now()
	if o.sketch != nil {
		o.sketchInstant()
	}
	if o.rows != nil && o.rows.gap == 0 {
		o.err = o.rows.instant(now)
	}
	return o.err
}

func (o *Observer) sketchInstant() {
	o.sketch.instant(o.sim.Now())
	if o.instant != nil {
		o.instant(o.Run)
	}
}

// moveTo runs to t, and takes the samples that are due on the way.
func (o *Observer) moveTo(t float64) error {
	for r := o.rows; r != nil && r.gap > 0 && r.due <= t; r.advance() {
		if err := o.runTo(r.due); err != nil || o.sim.Now() < r.due {
			return err
		}
		if o.err = r.instant(r.due); o.err != nil {
			return o.err
		}
	}
	return o.runTo(t)
}

// runTo pauses on the way wherever a batch ends.
func (o *Observer) runTo(t float64) error {
	for due := o.batches.due(); due <= t && !math.IsInf(due, 1); due = o.batches.due() {
		if err := o.traceTo(due); err != nil || o.sim.Now() < due {
			return err
		}
		o.batches.take()
	}
	return o.traceTo(t)
}

func (o *Observer) traceTo(t float64) error {
	for o.tracer != nil && o.tracer.isDue(t) {
		if o.ctx.Err() != nil {
			return sim.ErrInterrupted
		}
		if _, o.err = o.tracer.step(); o.err != nil {
			return o.err
		}
	}
	for {
		err := o.sim.RunTo(t)
		if o.progress == nil || !errors.Is(err, sim.ErrInterrupted) || o.ctx.Err() != nil {
			return err
		}
		o.progress(o.sim.Now())
	}
}
