package stats

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"example.org/simpack/internal/fmath"
)

// Halfwidth returns the half-width of Student's confidence interval (0.95 for
// 95%) for the mean of n independent values whose sample standard deviation is
// sd. It is NaN if n < 2 or the confidence is not between 0 and 1.
func Halfwidth(sd float64, n int64, confidence float64) float64 {
	if n < 2 || !(confidence > 0 && confidence < 1) {
		return math.NaN()
	}
	return student((1+confidence)/2, float64(n-1)) * sd / math.Sqrt(float64(n))
}

// student returns a quantile of Student's distribution. It is rounded to 36
// bits, because the last ones from gonum depend on the machine.
func student(p, freedom float64) float64 {
	var t float64
	if freedom < 1e5 {
		t = distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(p)
	} else {
		// Here gonum loses digits, and Fisher's expansion has converged.
		z := distuv.UnitNormal.Quantile(p)
		t = z + z*(float64(z*z)+1)/(4*freedom) + z*(float64(5*z*z*z*z)+float64(16*z*z)+3)/(96*freedom*freedom)
	}
	return math.Float64frombits((math.Float64bits(t) + 1<<15) &^ (1<<16 - 1))
}

const (
	fewestBatches = 256 // there are from this many to twice as many
	batchesPooled = 16  // into each of those that the interval comes from

	// A run is long enough if its batches are worth this many independent ones.
	// A lower bar passes the short runs that happened to be calm, whose means are
	// too low.
	fewestIndependent = 160
	// Past this skewness of the mean, a few episodes make it up.
	mostSkewness = 0.3
)

// batches holds the means of consecutive stretches of equal weight. When there
// are too many, neighbors merge.
type batches struct {
	means        []float64
	width        float64 // the weight of a batch; 0 leaves it to the first value
	mean, filled float64 // of the batch being made
}

func (b *batches) room() float64 { return b.width - b.filled }

func (b *batches) add(x, weight float64) {
	if !(weight > 0 && fmath.Finite(weight)) {
		return
	}
	if b.width == 0 {
		b.width = max(weight/fewestBatches, math.SmallestNonzeroFloat64)
	}
	for weight >= b.room() {
		weight -= b.room()
		b.blend(x, b.room())
		b.means = append(b.means, b.mean)
		b.mean, b.filled = 0, 0
		if len(b.means) == 2*fewestBatches {
			b.means = pool(b.means[:0], b.means, 2)
			b.width *= 2
		}
	}
	b.blend(x, weight)
}

func (b *batches) blend(x, weight float64) {
	if weight > 0 {
		b.filled += weight
		b.mean += float64((x - b.mean) * (weight / b.filled))
	}
}

// pool appends to out the mean of each whole group of size values.
func pool(out, values []float64, size int) []float64 {
	for ; len(values) >= size; values = values[size:] {
		excess := 0.0
		for _, x := range values[1:size] {
			excess += x - values[0]
		}
		out = append(out, values[0]+float64(excess/float64(size)))
	}
	return out
}

// interval is for the mean of all the weight, a little of which is in no batch.
func (m *moments) interval(confidence, weight float64) (halfwidth float64, ok bool) {
	b := m.batches
	if b == nil || m.unbounded != 0 || len(b.means) < 2*batchesPooled {
		return math.NaN(), false
	}
	pooled := pool(nil, b.means, batchesPooled)
	sd, _, _ := describe(pooled)
	covered := float64(len(pooled)*batchesPooled) * b.width / weight
	halfwidth = Halfwidth(sd, int64(len(pooled)), confidence) * math.Sqrt(covered)

	_, skewness, correlation := describe(b.means)
	n := float64(len(b.means))
	skewness = math.Abs(skewness) / math.Sqrt(n)
	if n > fewestBatches {
		// Short batches hide a slow drift, so the run is judged as if they had the one length that makes fewestBatches.
		_, _, ofPairs := describe(pool(nil, b.means, 2))
		correlation, n = correlation+float64((ofPairs-correlation)*(n/fewestBatches-1)), fewestBatches
	}
	independent := float64(n * min(1, (1-correlation)/(1+correlation)))
	ok = fmath.Finite(halfwidth) && independent >= fewestIndependent && skewness <= mostSkewness
	// Skewness lengthens one side of the interval. And of the runs that only just pass, most are
	// the calm ones, so the interval widens to double at the bar.
	widening := float64(0.5 * skewness)
	if nearness := (n - independent) / (fewestBatches - fewestIndependent); ok && nearness > 0 {
		widening += float64(nearness * nearness * nearness)
	}
	return halfwidth * (1 + widening), ok
}

// describe returns the sample standard deviation, the skewness and the
// correlation of neighbors. All are 0 if the values differ only by rounding.
func describe(values []float64) (sd, skewness, correlation float64) {
	n, mean := float64(len(values)), pool(nil, values, len(values))[0]
	var squares, cubes, products, previous float64
	for _, x := range values {
		d := x - mean
		squares += float64(d * d)
		cubes += float64(d * d * d)
		products += float64(d * previous)
		previous = d
	}
	sd = math.Sqrt(squares / (n - 1))
	if sd <= 1e-15*math.Abs(mean) {
		return 0, 0, 0
	}
	return sd, cubes / squares / math.Sqrt(squares/n), products / squares
}
