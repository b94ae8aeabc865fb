package stats

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sort"

	"example.org/simpack/internal/fmath"
)

const (
	mostBins    = 4096   // unless the bins are as wide as they may be
	mostDropped = 52 - 7 // which leaves 128 bins for each power of two
)

// A sketch counts values in bins of those that agree in their leading bits. It
// starts with all the bits, and drops one whenever there are too many bins, so
// it is as fine as the spread of the values allows, whatever their order.
type sketch struct {
	table   []bin // open addressing; the length is a power of two. It is nil while all the values fit in known and fresh
	used    int
	dropped uint
	count   int64

	// Each bin has one of its values in known, which is in order, or in fresh. Bins overflow many
	// times while there are few to merge, and only the fresh ones then need sorting.
	known, fresh []float64

	ranked []bin   // the bins in order, with cumulative counts, as of the latest query
	latest float64 // the value added last
}

// A bin that has seen only one value knows it exactly.
type bin struct {
	low, high float64
	count     int64
}

func (s *sketch) add(x float64) {
	if x == 0 {
		x = 0 // not -0
	}
	s.count, s.latest = s.count+1, x
	if s.table == nil {
		if s.fresh = append(s.fresh, x); s.count > mostBins {
			s.tabulate()
		}
		return
	}
	s.place(x)
}

// tabulate moves the values so far into bins.
func (s *sketch) tabulate() {
	values := append(s.known, s.fresh...)
	s.table, s.known, s.fresh = make([]bin, 16), nil, nil
	for _, x := range values {
		s.place(x)
	}
}

func (s *sketch) place(x float64) {
	b := s.find(x)
	if b.count == 0 {
		*b = bin{x, x, 1}
		s.used, s.fresh = s.used+1, append(s.fresh, x)
		s.makeRoom()
		return
	}
	b.count++
	if x < b.low {
		b.low = x
	} else if x > b.high {
		b.high = x
	}
}

// find returns the bin of x, or the empty one that is to become it.
func (s *sketch) find(x float64) *bin {
	dropped, mask := s.dropped&63, uint64(len(s.table)-1)
	key := math.Float64bits(x) >> dropped
	for i, _ := bits.Mul64(key*0x9e3779b97f4a7c15, mask+1); ; i = (i + 1) & mask {
		if b := &s.table[i]; b.count == 0 || math.Float64bits(b.low)>>dropped == key {
			return b
		}
	}
}

func (s *sketch) makeRoom() {
	if s.used > mostBins && s.dropped < mostDropped {
		bins := s.sorted()
		for len(bins) > mostBins && s.dropped < mostDropped {
			s.dropped++
			bins = mergeBins(bins, s.dropped)
		}
		clear(s.table)
		s.ranked, s.known = nil, s.known[:len(bins)]
		for i, b := range bins {
			s.known[i] = b.low
		}
		s.fill(bins)
	}
	if 2*s.used > len(s.table) {
		bins := s.table
		s.table = make([]bin, 2*len(bins))
		s.fill(bins)
	}
}

func (s *sketch) fill(bins []bin) {
	s.used = 0
	for _, b := range bins {
		if b.count > 0 {
			*s.find(b.low) = b
			s.used++
		}
	}
}

// mergeBins joins, in place, the sorted bins that differ only in dropped bits.
func mergeBins(bins []bin, dropped uint) []bin {
	merged := bins[:1]
	for _, b := range bins[1:] {
		last := &merged[len(merged)-1]
		if math.Float64bits(b.low)>>dropped == math.Float64bits(last.low)>>dropped {
			last.high, last.count = b.high, last.count+b.count
		} else {
			merged = append(merged, b)
		}
	}
	return merged
}

func (s *sketch) sorted() []bin {
	s.orderFresh()
	bins := make([]bin, len(s.known))
	if s.table == nil {
		for i, x := range s.known {
			bins[i] = bin{x, x, 1}
		}
		return bins
	}
	for i, x := range s.known {
		bins[i] = *s.find(x)
	}
	return bins
}

// orderFresh merges fresh into known, from the top down.
func (s *sketch) orderFresh() {
	slices.Sort(s.fresh)
	old := len(s.known) - 1
	s.known = append(s.known, s.fresh...)
	for i, x := range slices.Backward(s.fresh) {
		for ; old >= 0 && cmp.Less(x, s.known[old]); old-- {
			s.known[old+i+1] = s.known[old]
		}
		s.known[old+i+1] = x
	}
	s.fresh = s.fresh[:0]
}

func (s *sketch) percentile(p float64) float64 {
	if s.count == 0 {
		return math.NaN()
	}
	rank, fraction := math.Modf(float64(s.count-1) * p / 100)
	below := s.at(int64(rank))
	if fraction == 0 {
		return below
	}
	return between(below, s.at(min(int64(rank)+1, s.count-1)), fraction)
}

// at returns the value of a rank, from 0, taking those in a bin as evenly spread.
func (s *sketch) at(rank int64) float64 {
	if s.table == nil {
		s.orderFresh()
		return s.known[rank]
	}
	s.rank()
	i := sort.Search(len(s.ranked), func(i int) bool { return s.ranked[i].count > rank })
	b, first := s.ranked[i], int64(0)
	if i > 0 {
		first = s.ranked[i-1].count
	}
	if rank == b.count-1 {
		return b.high
	}
	return between(b.low, b.high, float64(rank-first)/float64(b.count-1-first))
}

// rank brings ranked up to date. A percentile that is watched is read after each value, and must not need a sort.
func (s *sketch) rank() {
	last := len(s.ranked) - 1
	switch {
	case last >= 0 && s.ranked[last].count == s.count:
	case last >= 0 && s.ranked[last].count == s.count-1:
		b := *s.find(s.latest)
		i := sort.Search(len(s.ranked), func(i int) bool { return s.ranked[i].high >= b.low })
		if b.count == 1 {
			if s.ranked = slices.Insert(s.ranked, i, bin{}); i > 0 {
				s.ranked[i].count = s.ranked[i-1].count
			}
		}
		s.ranked[i].low, s.ranked[i].high = b.low, b.high
		for later := s.ranked[i:]; len(later) > 0; later = later[1:] {
			later[0].count++
		}
	default:
		s.ranked = s.sorted()
		for i := 1; i < len(s.ranked); i++ {
			s.ranked[i].count += s.ranked[i-1].count
		}
	}
}

func between(low, high, fraction float64) float64 {
	if low == high {
		return low
	}
	if !fmath.Finite(high - low) {
		return float64(low*(1-fraction)) + float64(high*fraction)
	}
	return min(low+float64((high-low)*fraction), high)
}
