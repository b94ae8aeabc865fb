package calendar

import (
	"math"
	"slices"
)

// year is a calendar queue (Brown, 1988): time is cut into days, and each entry is filed under its
// day of the year. That is O(1) while a day holds a few entries. Days are heaps rather than Brown's
// lists, so ties and clusters cost O(log n), not O(n).
type year[T any] struct {
	days   []heap[T] // the length is a power of two
	count  int
	origin float64
	rate   float64 // days in a unit of time
	today  int64   // no entry is earlier
	work   int     // days looked at since their length was chosen
	spare  []Entry[T]
}

// date never falls as t rises, which is all that the order depends on.
func (y *year[T]) date(t float64) int64 {
	const farthest = 1 << 61
	return int64(min(max((t-y.origin)*y.rate, -farthest), farthest))
}

func (y *year[T]) day(date int64) *heap[T] { return &y.days[date&int64(len(y.days)-1)] }

func (y *year[T]) push(e Entry[T]) {
	if y.count >= 2*len(y.days) {
		y.rebuild()
	}
	y.count++
	y.file(e)
}

func (y *year[T]) file(e Entry[T]) {
	date := y.date(e.Time)
	y.today = min(y.today, date)
	y.day(date).push(e)
}

func (y *year[T]) pop() Entry[T] {
	if y.count < len(y.days)/8 || y.work > 16*len(y.days)+256 {
		y.rebuild()
	}
	y.count--
	soonest := int64(math.MaxInt64)
	for range y.days {
		y.work++
		if day := y.day(y.today); len(*day) > 0 {
			date := y.date((*day)[0].Time)
			if date == y.today {
				return day.pop()
			}
			soonest = min(soonest, date)
		}
		y.today++
	}
	y.today = soonest // a whole year was empty
	return y.day(soonest).pop()
}

// rebuild chooses the number of days and their length to suit the entries.
func (y *year[T]) rebuild() {
	y.spare = y.drain(y.spare[:0])
	y.count, y.work, y.today = len(y.spare), 0, math.MaxInt64
	size := 2
	for size < y.count {
		size *= 2
	}
	if size != len(y.days) {
		const usual = 3
		y.days = make([]heap[T], size)
		room := make([]Entry[T], usual*size)
		for i := range y.days {
			y.days[i] = room[usual*i : usual*i : usual*(i+1)]
		}
	}
	y.origin, y.rate = pace(y.spare)
	for _, e := range y.spare {
		y.file(e)
	}
}

// pace returns a finite early time, and the rate of days that gives the early entries about two each.
func pace[T any](entries []Entry[T]) (origin, rate float64) {
	var buffer [64]float64
	sample, stride := buffer[:0], len(entries)/len(buffer)+1
	for i := 0; i < len(entries); i += stride {
		if t := entries[i].Time; !math.IsInf(t, 0) {
			sample = append(sample, t)
		}
	}
	slices.Sort(sample)
	for i := len(sample)/4 + 1; i < len(sample); i++ {
		if rate := float64(i*stride) / 2 / (sample[i] - sample[0]); rate > 0 && rate <= math.MaxFloat64 {
			return sample[0], rate
		}
	}
	return 0, 1
}

func (y *year[T]) take(out []Entry[T]) {
	for i := len(out) - 1; i >= 0; i-- {
		out[i] = y.pop()
	}
}

func (y *year[T]) drain(out []Entry[T]) []Entry[T] {
	for i := range y.days {
		out = y.days[i].drain(out)
	}
	y.count = 0
	return out
}
