package stats

import (
	"math"
	"slices"
)

// A Level is a value that is constant between changes, with its statistics over
// time. The zero value has been 0 since time 0.
//
// The times given to its methods must not be before that of the latest Set or
// Restart. An infinite value makes the mean infinite and the SD NaN, but only
// if it is held for some time.
type Level struct {
	value, since float64
	due          float64 // when the open block ends
	moments      moments
	start        float64
}

// Restart forgets the past: the level has the given value from time t.
func (l *Level) Restart(t, value float64) {
	tracked := l.moments.batches != nil
	*l = Level{value: value, since: t, due: t, start: t}
	if tracked {
		l.TrackBatches()
	}
}

// Set changes the value at time t.
func (l *Level) Set(t, value float64) {
	m, x := &l.moments, l.value
	l.value = value
	switch {
	case !(t > l.since):
	case t < l.due && x >= m.low && x <= m.high:
		d := x - m.origin
		part := float64(d * (t - l.since))
		m.sum += part
		m.squares += float64(part * d)
		l.since = t
	default:
		l.closeBlock(t, x)
	}
}

// closeBlock accounts for the value x, held up to t.
func (l *Level) closeBlock(t, x float64) {
	l.moments.add(x, l.since-l.start, t-l.start)
	l.since, l.due = t, t+l.moments.room()
	if l.moments.unbounded != 0 {
		l.due = t
	}
}

// upTo returns the moments as they would be at t, and the time that they cover.
func (l *Level) upTo(t float64) (moments, float64) {
	ahead := *l
	ahead.moments.batches = nil
	ahead.Set(t, l.value)
	return ahead.moments, ahead.since - l.start
}

// Value returns the current value.
func (l *Level) Value() float64 { return l.value }

// Area returns the integral of the level up to t.
func (l *Level) Area(t float64) float64 {
	m, span := l.upTo(t)
	return m.total(span)
}

// Mean returns the average over time up to t. Over no time it is the value.
func (l *Level) Mean(t float64) float64 {
	m, span := l.upTo(t)
	if span == 0 {
		return l.value
	}
	return m.mean(span)
}

// SD returns the standard deviation over time up to t. Over no time it is 0.
func (l *Level) SD(t float64) float64 {
	m, span := l.upTo(t)
	if span == 0 {
		return 0
	}
	return math.Sqrt(m.scatter(span) / span)
}

// Min returns the least of the current value and those held for some time up to t.
func (l *Level) Min(t float64) float64 {
	if l.moments.weight == 0 {
		return l.value
	}
	return min(l.moments.low, l.value)
}

// Max returns the greatest of the current value and those held for some time up to t.
func (l *Level) Max(t float64) float64 {
	if l.moments.weight == 0 {
		return l.value
	}
	return max(l.moments.high, l.value)
}

// TrackBatches turns on the batch means that Interval needs. Call it before the
// first Set; it lasts through Restart.
func (l *Level) TrackBatches() {
	if l.moments.batches == nil {
		l.moments.batches = &batches{}
	}
}

// Interval returns the half-width of a confidence interval (0.95 for 95%) for
// the long-run mean, from the time up to t. If ok is false the run is too
// short, or not steady, and the half-width is too small or NaN.
func (l *Level) Interval(t, confidence float64) (halfwidth float64, ok bool) {
	if l.moments.batches == nil {
		return math.NaN(), false
	}
	ahead, b := *l, *l.moments.batches
	b.means = slices.Clone(b.means)
	ahead.moments.batches = &b
	ahead.Set(t, l.value)
	return ahead.moments.interval(confidence, ahead.since-l.start)
}
