package calendar

import (
	"math"
	"math/bits"
)

// ladder is a ladder queue (after Tang, Goh and Thng, 2005), which sorts no more than it must.
// Distant entries lie in one unsorted pile. When their turn comes they are dealt by time into the
// piles of a rung, those into finer rungs, and only a small pile is ever sorted. An entry is moved
// about three times, in sequence through memory, so the cost hardly grows with their number.
type ladder[T any] struct {
	count int

	top      pile[T]
	topAfter uint64    // later times go on top
	rungs    []rung[T] // the finest, and earliest, is last

	// The bottom is what is earlier than any pile.
	run   []Entry[T] // sorted, from next on
	next  int
	late  heap[T] // came after the run was sorted
	tried int     // the size of the bottom when it last proved to be all ties

	pool   pool[T]
	counts []int32
}

// A rung divides the times from low into piles. The last pile has no end of its own.
type rung[T any] struct {
	low   uint64
	shift uint
	next  int // the piles before this one have moved down
	piles []pile[T]
}

const (
	mostPiles  = 1024 // few enough that the end of each stays in the cache
	mostRungs  = 12   // past which the bottom is left to its heap
	smallPile  = 24
	largePile  = 4096
	manyAreDue = 48 // late entries
)

// ordinal maps times to integers in the same order. Dividing those rather than the times needs no
// care for infinities or overflow, and cannot go on for more than 64 bits.
func ordinal(t float64) uint64 {
	u := math.Float64bits(t + 0) // -0 becomes 0
	return u ^ (uint64(int64(u)>>63) | 1<<63)
}

// shiftFor returns the least shift that brings span below parts, a power of two.
func shiftFor(span uint64, parts int) uint {
	return uint(max(0, bits.Len64(span)-bits.Len(uint(parts-1))))
}

func (l *ladder[T]) push(e Entry[T]) {
	l.count++
	u := ordinal(e.Time)
	if u > l.topAfter {
		l.top.add(e, &l.pool)
		return
	}
	for i := range l.rungs {
		if r := &l.rungs[i]; u >= r.low {
			if at := int(min((u-r.low)>>(r.shift&63), uint64(len(r.piles)-1))); at >= r.next {
				r.piles[at].add(e, &l.pool)
				return
			}
		}
	}
	l.pushBottom(e)
}

func (l *ladder[T]) pushBottom(e Entry[T]) {
	if n := len(l.run); l.next == n || l.run[n-1].before(e) {
		if n == cap(l.run) {
			l.makeRoom()
		}
		l.run = append(l.run, e)
		return
	}
	l.late.push(e)
	if n := len(l.late); n > manyAreDue && n > len(l.run)-l.next && n > l.tried && len(l.rungs) < mostRungs {
		l.raiseBottom()
	}
}

// makeRoom drops what has been taken from the run, and leaves room for as much again as remains.
func (l *ladder[T]) makeRoom() {
	rest, into := l.run[l.next:], l.run[:0]
	if len(rest) > l.next {
		into = make([]Entry[T], 0, 2*len(l.run))
	}
	l.run, l.next = append(into, rest...), 0
}

// raiseBottom makes a rung of a bottom that has proved to span too much time.
func (l *ladder[T]) raiseBottom() {
	var p pile[T]
	for _, part := range [][]Entry[T]{l.run[l.next:], l.late} {
		for _, e := range part {
			p.add(e, &l.pool)
		}
	}
	l.run, l.next, l.late = l.run[:0], 0, l.late[:0]
	if low, high := p.span(); low < high {
		l.deal(p, low, high)
	} else {
		l.tried = p.count
		l.sort(p, low, high)
	}
}

func (l *ladder[T]) take(out []Entry[T]) {
	for i := len(out) - 1; i >= 0; i-- {
		if l.next == len(l.run) && len(l.late) == 0 {
			l.descend()
		}
		if len(l.late) > 0 && (l.next == len(l.run) || l.late[0].before(l.run[l.next])) {
			out[i] = l.late.pop()
		} else {
			out[i] = l.run[l.next]
			l.next++
		}
	}
	l.count -= len(out)
}

// descend fills the empty bottom from the earliest pile.
func (l *ladder[T]) descend() {
	l.tried = 0
	for {
		p := l.earliestPile()
		fromTop := p.count == 0
		if fromTop {
			p, l.top = l.top, p
		}
		low, high := p.span()
		if fromTop {
			l.topAfter = high
		}
		if p.count <= 2*l.pileSize() || low == high {
			l.sort(p, low, high)
			return
		}
		l.deal(p, low, high)
	}
}

// pileSize is how many entries are best sorted at once: so few that new ones seldom fall among them.
func (l *ladder[T]) pileSize() int { return min(max(l.count/64, smallPile), largePile) }

// earliestPile removes a pile from the rungs. It is empty if they all are.
func (l *ladder[T]) earliestPile() (p pile[T]) {
	for len(l.rungs) > 0 && p.count == 0 {
		r := &l.rungs[len(l.rungs)-1]
		p, r.piles[r.next] = r.piles[r.next], p
		if r.next++; r.next == len(r.piles) {
			l.rungs = l.rungs[:len(l.rungs)-1]
		}
	}
	return p
}

// deal makes a new rung of a pile whose times run from low to high.
func (l *ladder[T]) deal(p pile[T], low, high uint64) {
	if len(l.rungs) == cap(l.rungs) {
		l.rungs = append(l.rungs, rung[T]{})[:len(l.rungs)]
	}
	l.rungs = l.rungs[:len(l.rungs)+1] // with the empty piles of an earlier rung
	r := &l.rungs[len(l.rungs)-1]
	shift := shiftFor(high-low, min(1<<bits.Len(uint(4*p.count/l.pileSize())|4), mostPiles))
	n := int((high-low)>>shift) + 1
	if n > cap(r.piles) {
		r.piles = make([]pile[T], n, 2*n)
	}
	piles := r.piles[:n]
	*r = rung[T]{low: low, shift: shift, piles: piles}
	for c := p.first; c != nil; c = l.pool.recycle(c) {
		c.prefetchNext()
		for _, e := range p.entries(c) {
			piles[(ordinal(e.Time)-low)>>(shift&63)].add(e, &l.pool)
		}
	}
}

func (l *ladder[T]) drain(out []Entry[T]) []Entry[T] {
	out = l.late.drain(append(out, l.run[l.next:]...))
	for len(l.rungs) > 0 {
		out = l.earliestPile().drain(out, &l.pool)
	}
	out = l.top.drain(out, &l.pool)
	l.count, l.top, l.topAfter, l.run, l.next, l.tried = 0, pile[T]{}, 0, l.run[:0], 0, 0
	return out
}
