package continuous

import "slices"

// Ring holds the latest values of a sequence, for a difference equation of any order.
type Ring struct {
	values []float64
	newest int
}

// NewRing returns a ring that holds as many values as it is given, oldest first. It needs at least one.
func NewRing(values ...float64) *Ring {
	if len(values) == 0 {
		panic("continuous: a ring needs at least one value")
	}
	return &Ring{values: slices.Clone(values), newest: len(values) - 1}
}

// Back returns x[k-n], where x[k] is the newest value. It panics if the ring does not hold that.
func (r *Ring) Back(n int) float64 {
	if n < 0 || n >= len(r.values) {
		panic("continuous: the ring does not hold that value")
	}
	if n > r.newest {
		n -= len(r.values)
	}
	return r.values[r.newest-n]
}

// Push makes v the newest value, and forgets the oldest.
func (r *Ring) Push(v float64) {
	if r.newest++; r.newest == len(r.values) {
		r.newest = 0
	}
	r.values[r.newest] = v
}
