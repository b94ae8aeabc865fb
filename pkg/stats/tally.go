package stats

import "math"

// A Tally collects observations. The zero value is empty.
//
// An infinite observation makes the mean infinite and the SD NaN. A NaN makes
// every statistic but the count NaN.
type Tally struct {
	count   int64
	due     int64 // the count at which the open block ends
	shape   *shape
	moments moments
}

// shape is what a Tally knows of the distribution; either part may be nil.
type shape struct {
	sketch    *sketch
	histogram *Histogram
}

// Add records an observation.
func (t *Tally) Add(x float64) {
	m := &t.moments
	if t.count < t.due && x >= m.low && x <= m.high {
		d := x - m.origin
		m.sum += d
		m.squares += float64(d * d)
		t.count++
		if t.shape != nil {
			t.shape.add(x)
		}
		return
	}
	t.closeBlock(x)
}

func (t *Tally) closeBlock(x float64) {
	const longestBlock = 1 << 14
	t.moments.add(x, float64(t.count), float64(t.count+1))
	t.count++
	t.due = t.count
	if t.moments.unbounded == 0 {
		t.due += int64(min(t.moments.room(), longestBlock))
	}
	if t.shape != nil {
		t.shape.add(x)
	}
}

func (s *shape) add(x float64) {
	if math.IsNaN(x) {
		return
	}
	if s.sketch != nil {
		s.sketch.add(x)
	}
	if s.histogram != nil {
		s.histogram.add(x, 1)
	}
}

// Reset forgets the observations, and goes on tracking what it tracked.
func (t *Tally) Reset() {
	old := *t
	*t = Tally{}
	if old.moments.batches != nil {
		t.TrackBatches()
	}
	if old.shape == nil {
		return
	}
	if old.shape.sketch != nil {
		t.TrackPercentiles()
	}
	if h := old.shape.histogram; h != nil {
		t.SetHistogram(h.Low, h.High, len(h.Counts))
	}
}

// Count returns the number of observations.
func (t *Tally) Count() int64 { return t.count }

// Sum returns the total of the observations, 0 if there are none.
func (t *Tally) Sum() float64 { return t.moments.total(float64(t.count)) }

// Mean returns the average of the observations.
func (t *Tally) Mean() float64 { return t.ifAny(t.moments.mean(float64(t.count))) }

// SD returns the sample standard deviation, which divides by Count - 1.
func (t *Tally) SD() float64 {
	if t.count < 2 {
		return math.NaN()
	}
	return math.Sqrt(t.moments.scatter(float64(t.count)) / float64(t.count-1))
}

// Min returns the least observation.
func (t *Tally) Min() float64 { return t.ifAny(t.moments.low) }

// Max returns the greatest observation.
func (t *Tally) Max() float64 { return t.ifAny(t.moments.high) }

func (t *Tally) ifAny(x float64) float64 {
	if t.count == 0 {
		return math.NaN()
	}
	return x
}

// TrackPercentiles turns on the summary that Percentile needs. Call it before
// the first Add.
func (t *Tally) TrackPercentiles() {
	if t.shape == nil {
		t.shape = &shape{}
	}
	if t.shape.sketch == nil {
		t.shape.sketch = &sketch{}
	}
}

// Percentile returns the value that p percent of the observations lie below,
// for p from 0 to 100: that of rank 1 + (Count-1)·p/100, interpolated between
// ranks. It is NaN without TrackPercentiles.
//
// It is exact while there are at most 4,096 distinct values. Past that, each
// ranked value is off by less than 1/128 of its size, and by far less if the
// values are smoothly spread or close together.
func (t *Tally) Percentile(p float64) float64 {
	if t.shape == nil || t.shape.sketch == nil || math.IsNaN(t.Min()) || !(p >= 0 && p <= 100) {
		return math.NaN()
	}
	return t.shape.sketch.percentile(p)
}

// TrackBatches turns on the batch means that Interval needs. Call it before the
// first Add.
func (t *Tally) TrackBatches() {
	if t.moments.batches == nil {
		t.moments.batches = &batches{width: 1}
	}
}

// Interval returns the half-width of a confidence interval (0.95 for 95%) for
// the long-run mean of observations that may be correlated. If ok is false the
// run is too short, or not steady, and the half-width is too small or NaN.
func (t *Tally) Interval(confidence float64) (halfwidth float64, ok bool) {
	return t.moments.interval(confidence, float64(t.count))
}
