package record

import (
	"math"
	"slices"
)

// A series that goes up and down its whole range this many times would be drawn as a solid block.
const mostSwings = 300

// Summary is a series seen from afar: its mean over time, and its extremes, in each of some windows.
type Summary struct {
	T, Mean, Low, High []float64
}

// Summary gives nil unless the points swing too often to be drawn one by one.
func (s *Series) Summary() *Summary {
	n := len(s.T)
	if n < mostSwings || s.LogTime || s.T[n-1] == s.T[0] {
		return nil
	}
	swing := 0.0
	for i := 1; i < n; i++ {
		swing += math.Abs(s.V[i] - s.V[i-1])
	}
	if !(swing/(slices.Max(s.V)-slices.Min(s.V)) > mostSwings) { // nor if any value is not finite
		return nil
	}
	const windows = 120
	sum, window := new(Summary), (s.T[n-1]-s.T[0])/windows
	isLong := func(i int) bool { return s.T[i+1]-s.T[i] > window }
	for from, to := 0, 1; from < n-1; from, to = to, to+1 {
		if isLong(from) {
			s.addPiece(sum, from)
			continue
		}
		for to < n-1 && !isLong(to) && (s.T[to]-s.T[from] < window || s.T[n-1]-s.T[to] < window/2) {
			to++
		}
		s.addWindow(sum, from, to, from == 0 || isLong(from-1), to == n-1 || isLong(to))
	}
	return sum
}

// addPiece adds a quiet stretch as it is.
func (s *Series) addPiece(sum *Summary, from int) {
	first, last := s.V[from], s.V[from+1]
	if s.Held {
		last = first
	}
	sum.add(s.T[from], first, first, first)
	sum.add(s.T[from+1], last, last, last)
}

// addWindow adds a point in the middle of a window, and one at either end that has no window beside it.
func (s *Series) addWindow(sum *Summary, from, to int, opens, closes bool) {
	start, end := s.T[from], s.T[to]
	mean, low, high := s.V[to], slices.Min(s.V[from:to+1]), slices.Max(s.V[from:to+1])
	if end > start {
		mean = (s.area[to] - s.area[from]) / (end - start)
	}
	if opens {
		sum.add(start, mean, low, high)
	}
	sum.add((start+end)/2, mean, low, high)
	if closes {
		sum.add(end, mean, low, high)
	}
}

func (sum *Summary) add(t, mean, low, high float64) {
	sum.T, sum.Mean = append(sum.T, t), append(sum.Mean, mean)
	sum.Low, sum.High = append(sum.Low, low), append(sum.High, high)
}
