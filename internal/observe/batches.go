package observe

import (
	"fmt"
	"math"
	"strings"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/report"
	"example.org/simpack/pkg/stats"
)

const (
	fewestReadings = 256 // of a run that is long enough; it has up to twice as many
	confidence     = 0.95
)

// batches reads a run's averages at even times, to give each an interval by batch means. If an average is
// a after i stretches and b after i+1, the last stretch's own is (i+1)b - ia: exactly for a mean over
// time, and to first order for any smooth function of means and totals. So the run itself pays nothing.
type batches struct {
	program     *compile.Program
	run         *compile.Run
	origin, gap float64
	taken       int
	doubling    bool // the end is not known, so the gap doubles whenever there are enough readings
	courses     []course
}

// A course is the readings of one average.
type course struct {
	read     func() float64
	readings []float64
	totals   []total
}

// A total should only grow.
type total struct {
	read        func() float64
	first, last float64
	fell        bool
}

// newBatches is for a run that has begun. It gives nil if there is nothing to follow.
func newBatches(p *compile.Program, run *compile.Run) *batches {
	if len(p.Averages) == 0 {
		return nil
	}
	s := p.Settings
	b := &batches{program: p, run: run, origin: s.Warmup, gap: (s.Until - s.Warmup) / fewestReadings}
	if b.doubling = math.IsInf(s.Until, 1) || p.CanStop() || s.Drain; b.doubling {
		next, _ := run.Sim.Next() // a failure sticks
		_, exponent := math.Frexp(min(b.gap, (next-s.Start)/16))
		b.gap = math.Ldexp(1, exponent-1)
	}
	for _, average := range p.Averages {
		c := course{read: run.Reader(p.Outputs[average.Output].Probe)}
		for _, probe := range average.Totals {
			c.totals = append(c.totals, total{read: run.Reader(probe)})
		}
		b.courses = append(b.courses, c)
	}
	return b
}

func (b *batches) due() float64 {
	if b == nil || !(b.gap > 0) || b.taken == fewestReadings && !b.doubling {
		return math.Inf(1)
	}
	return bridge.Open(b.run.Sim).Snap(b.origin + float64(float64(b.taken+1)*b.gap))
}

func (b *batches) take() {
	b.taken++
	for i := range b.courses {
		c := &b.courses[i]
		c.readings = append(c.readings, c.read())
		for j := range c.totals {
			t := &c.totals[j]
			now := t.read()
			if b.taken == 1 {
				t.first, t.last = now, now
			}
			t.fell, t.last = t.fell || now < t.last, now
		}
	}
	if b.taken < 2*fewestReadings {
		return
	}
	b.taken, b.gap = fewestReadings, 2*b.gap
	for i := range b.courses {
		c := &b.courses[i]
		for j := range fewestReadings {
			c.readings[j] = c.readings[2*j+1]
		}
		c.readings = c.readings[:fewestReadings]
	}
}

// isAverage reports whether the value moved, and all that it divides kept growing.
func (c *course) isAverage(final float64) bool {
	for _, t := range c.totals {
		if t.fell || !(t.last > t.first) {
			return false
		}
	}
	return !math.IsNaN(final) && c.changes() > 0
}

func (c *course) changes() (n int) {
	for i := 1; i < len(c.readings); i++ {
		if math.Abs(c.readings[i]-c.readings[i-1]) > 1e-13*math.Abs(c.readings[i]) {
			n++
		}
	}
	return n
}

// halfwidth is not ok if the run is too short, or not steady.
func (c *course) halfwidth(final float64) (halfwidth float64, ok bool) {
	var stretches stats.Tally
	stretches.TrackBatches()
	before := 0.0
	for i, reading := range c.readings {
		excess := float64(float64(i+1) * (reading - final))
		if math.IsNaN(excess) { // nothing has been observed yet
			excess = before
		}
		stretches.Add(excess - before)
		before = excess
	}
	halfwidth, ok = stretches.Interval(confidence)
	return halfwidth, ok && len(c.readings) >= fewestReadings && c.changes() >= fewestReadings/2
}

// addIntervals gives a result the intervals that can be trusted, and a warning of those that cannot.
func (b *batches) addIntervals(result *report.Result) {
	const mostNames = 4
	var doubtful []string
	hasMeasures, anyGood := false, false
	for _, v := range result.Values {
		hasMeasures = hasMeasures || v.Kind == "measure"
	}
	for i, average := range b.program.Averages { // measures come first
		if result.Values[average.Output].Kind != "measure" && hasMeasures && doubtful != nil && !anyGood {
			break // the few that would pass in so short a run are not worth the room
		}
		c, v := &b.courses[i], &result.Values[average.Output]
		if !c.isAverage(v.Value) {
			continue
		}
		if halfwidth, ok := c.halfwidth(v.Value); ok {
			v.Halfwidth, v.HasHalfwidth, anyGood = halfwidth, true, true
		} else if v.Kind == "measure" || !hasMeasures {
			doubtful = append(doubtful, v.Name)
		}
	}
	if doubtful == nil {
		return
	}
	names := strings.Join(doubtful[:min(len(doubtful), mostNames)], ", ")
	if len(doubtful) > mostNames {
		names += fmt.Sprintf(" and %d more", len(doubtful)-mostNames)
	}
	result.Warnings = append(result.Warnings, "this run is too short, or not steady enough, for an interval on "+names+"; use --replications, or a longer run")
}
