package calendar

import (
	"math"
	"math/bits"
	"slices"
	"unsafe"

	"example.org/simpack/internal/cache"
)

const chunkSize = 32

// A pile holds entries in the order added, in a list of chunks.
type pile[T any] struct {
	first, last *chunk[T]
	count       int
}

type chunk[T any] struct {
	next    *chunk[T]
	entries [chunkSize]Entry[T]
}

func (c *chunk[T]) prefetchNext() {
	if c.next != nil {
		cache.Prefetch(unsafe.Pointer(c.next), unsafe.Sizeof(*c))
	}
}

// A pool keeps chunks for use again, the latest first, since that one is in the cache.
type pool[T any] struct {
	free *chunk[T]
	made int
}

// grow returns a list of new chunks.
func (p *pool[T]) grow() *chunk[T] {
	chunks := make([]chunk[T], p.made/8+1)
	p.made += len(chunks)
	for i := range chunks[1:] {
		chunks[i].next = &chunks[i+1]
	}
	return &chunks[0]
}

// recycle takes a chunk back, and returns the one that followed it.
func (p *pool[T]) recycle(c *chunk[T]) (next *chunk[T]) {
	next, c.next, p.free = c.next, p.free, c
	return next
}

func (p *pile[T]) add(e Entry[T], from *pool[T]) {
	if p.count%chunkSize == 0 {
		p.extend(from)
	}
	p.last.entries[uint(p.count)%chunkSize] = e
	p.count++
}

func (p *pile[T]) extend(from *pool[T]) {
	c := from.free
	if c == nil {
		c = from.grow()
	}
	from.free, c.next = c.next, nil
	if p.last == nil {
		p.first = c
	} else {
		p.last.next = c
	}
	p.last = c
}

// entries returns those in one of the pile's chunks.
func (p pile[T]) entries(c *chunk[T]) []Entry[T] {
	if c == p.last {
		return c.entries[:uint(p.count-1)%chunkSize+1]
	}
	return c.entries[:]
}

// span returns the ordinals of the earliest and the latest time.
func (p pile[T]) span() (low, high uint64) {
	low = math.MaxUint64
	for c := p.first; c != nil; c = c.next {
		c.prefetchNext()
		for _, e := range p.entries(c) {
			u := ordinal(e.Time)
			low, high = min(low, u), max(high, u)
		}
	}
	return low, high
}

func (p pile[T]) drain(out []Entry[T], to *pool[T]) []Entry[T] {
	for c := p.first; c != nil; c = to.recycle(c) {
		out = append(out, p.entries(c)...)
	}
	return out
}

// sort makes the run of a pile whose times go from low to high. A counting sort on the leading bits
// leaves little for an insertion sort to do.
func (l *ladder[T]) sort(p pile[T], low, high uint64) {
	const mostInserted = 16
	l.run, l.next = slices.Grow(l.run[:0], p.count), 0
	if low == high {
		l.run = p.drain(l.run, &l.pool)
		slices.SortFunc(l.run, compare)
		return
	}
	shift := shiftFor(high-low, 2<<bits.Len(uint(p.count))) & 63
	cells := int((high-low)>>shift) + 1
	l.counts = slices.Grow(l.counts[:0], cells)
	run, starts := l.run[:p.count], l.counts[:cells]
	clear(starts)
	for c := p.first; c != nil; c = c.next {
		for _, e := range p.entries(c) {
			starts[(ordinal(e.Time)-low)>>shift]++
		}
	}
	var sum, fullest int32
	for i, n := range starts {
		starts[i], sum, fullest = sum, sum+n, max(fullest, n)
	}
	for c := p.first; c != nil; c = l.pool.recycle(c) {
		for _, e := range p.entries(c) {
			at := &starts[(ordinal(e.Time)-low)>>shift]
			run[*at] = e
			*at++
		}
	}
	if fullest > mostInserted {
		from := int32(0)
		for _, to := range starts {
			if to-from > mostInserted {
				slices.SortFunc(run[from:to], compare)
			}
			from = to
		}
	}
	insertionSort(run)
	l.run = run
}

func insertionSort[T any](run []Entry[T]) {
	for next, e := range run {
		i := next
		for ; i > 0 && e.before(run[i-1]); i-- {
			run[i] = run[i-1]
		}
		if i != next {
			run[i] = e
		}
	}
}

func compare[T any](a, b Entry[T]) int {
	if a.before(b) {
		return -1
	}
	return 1
}
