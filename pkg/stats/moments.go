package stats

import (
	"math"

	"example.org/simpack/internal/fmath"
)

// A block of values is at most this share of the weight before it, so that the
// origin keeps up with the mean and rounding errors do not pile up.
const blockShare = 1.0 / 8

// moments holds weighted sums of the distances of values from an origin near
// their mean, which avoids both cancellation and a division for each value.
//
// The fast path of its owner adds to sum and squares alone. A new extreme, a
// value that is not finite and the end of a block go through add.
type moments struct {
	origin       float64
	sum, squares float64 // of the open block
	low, high    float64 // meaningful once weight > 0

	weight                   float64 // of the closed blocks
	closedSum, closedSquares float64
	unbounded                float64 // the sum of the values that are not finite
	batches                  *batches
}

// add closes the open block, which brings the weight to before, and adds x
// with the weight that brings it to after.
func (m *moments) add(x, before, after float64) {
	if m.weight == 0 {
		m.low, m.high = x, x
	}
	m.low, m.high = min(m.low, x), max(m.high, x)
	if m.batches != nil {
		if before > m.weight {
			m.batches.add(m.origin+m.sum/(before-m.weight), before-m.weight)
		}
		m.batches.add(x, after-before)
	}
	m.closedSum += m.sum
	m.closedSquares += m.squares
	m.sum, m.squares, m.weight = 0, 0, after
	if !fmath.Finite(x) || m.unbounded != 0 {
		if !fmath.Finite(x) {
			m.unbounded += x
		}
		return
	}
	m.recenter(x, before, after)
	d := x - m.origin
	part := float64(d * (after - before))
	m.closedSum += part
	m.closedSquares += float64(part * d)
}

// recenter moves the origin to about where the mean will be once x is added.
// It takes a round number, so that sums of whole numbers stay exact.
func (m *moments) recenter(x, before, after float64) {
	if before == 0 {
		m.origin = x
		return
	}
	d := x - m.origin
	part := float64(d * (after - before))
	sum, squares := m.closedSum+part, m.closedSquares+float64(part*d)
	if !fmath.Finite(squares) { // the spread is past 1e154, but the mean can be saved
		m.closedSum += float64(m.origin * before)
		m.origin, m.closedSquares = 0, math.Inf(1)
		return
	}
	if float64(2*sum*sum) <= float64(squares*after) {
		return // already within a standard deviation
	}
	const exponent = 0x7ff << 52
	offset := sum / after
	spread := math.Sqrt(max(0, squares/after-float64(offset*offset)))
	origin := x
	if unit := math.Float64frombits(math.Float64bits(spread) & exponent); unit > 0 {
		origin = float64(math.RoundToEven((m.origin+offset)/unit) * unit)
	}
	if !fmath.Finite(origin) {
		return
	}
	shift := origin - m.origin
	moved := float64(shift * before)
	m.closedSquares += float64(shift * (moved - float64(2*m.closedSum)))
	m.closedSum -= moved
	m.origin = origin
}

// room returns the weight that the next block may have.
func (m *moments) room() float64 {
	room := float64(m.weight * blockShare)
	if m.batches != nil {
		return min(room, m.batches.room())
	}
	return room
}

func (m *moments) total(weight float64) float64 {
	if m.unbounded != 0 {
		return m.unbounded
	}
	return float64(m.origin*weight) + (m.closedSum + m.sum)
}

func (m *moments) mean(weight float64) float64 {
	mean := m.total(weight) / weight
	if m.unbounded == 0 && !fmath.Finite(mean) {
		return m.origin + (m.closedSum+m.sum)/weight
	}
	return min(max(mean, m.low), m.high)
}

// scatter returns the weighted sum of the squared distances from the mean.
func (m *moments) scatter(weight float64) float64 {
	if m.unbounded != 0 {
		return math.NaN()
	}
	sum, squares := m.closedSum+m.sum, m.closedSquares+m.squares
	if !fmath.Finite(squares) {
		return math.Inf(1)
	}
	return max(0, squares-float64(sum*(sum/weight)))
}
