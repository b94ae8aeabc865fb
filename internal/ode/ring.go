package ode

import "sort"

// ring holds adjoining pieces in order of time, in a circular buffer that grows as needed.
type ring struct {
	store       []piece // its length is a power of two
	head, count int
	cursor      int // the piece last read, counted from head
}

func (r *ring) get(i int) *piece { return &r.store[(r.head+i)&(len(r.store)-1)] }

func (r *ring) newest() *piece { return r.get(r.count - 1) }

func (r *ring) push(p *piece) { *r.extend() = *p }

// extend adds a piece for the caller to fill.
func (r *ring) extend() *piece {
	if r.count == len(r.store) {
		larger := make([]piece, max(4, 2*r.count))
		for i := range r.count {
			larger[i] = *r.get(i)
		}
		r.store, r.head = larger, 0
	}
	r.count++
	return r.newest()
}

// dropBefore forgets pieces that end before t, but keeps the newest keep of them.
func (r *ring) dropBefore(t float64, keep int) {
	for r.count > keep && r.get(0).to < t {
		r.head, r.count, r.cursor = (r.head+1)&(len(r.store)-1), r.count-1, max(r.cursor-1, 0)
	}
}

func (r *ring) dropAfter(t float64) {
	for r.count > 0 && r.newest().from >= t {
		r.count--
	}
	if r.count > 0 {
		r.newest().endAt(t)
	}
	r.cursor = max(min(r.cursor, r.count-1), 0)
}

// find returns the piece with from <= t < to, or else the nearest. The ring must not be empty.
func (r *ring) find(t float64) *piece {
	p := r.get(r.cursor)
	if t >= p.to && r.cursor+1 < r.count {
		r.cursor++
		p = r.get(r.cursor)
	}
	if t < p.from || t >= p.to {
		r.cursor = sort.Search(r.count-1, func(i int) bool { return t < r.get(i).to })
		p = r.get(r.cursor)
	}
	return p
}
