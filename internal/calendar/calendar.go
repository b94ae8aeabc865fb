// Package calendar holds the lists of pending events. All kinds give entries in the same order.
//
// The earliest entries are always in a short sorted array, which is all that most models need. The
// kinds differ in the store that holds the others.
package calendar

import "slices"

// Kind picks the structure of a Queue.
type Kind uint8

// The kinds of queue.
const (
	Auto     Kind = iota // a sorted array, and behind it a ladder queue once it is full
	Linked               // a sorted linked list
	Heap                 // a binary heap
	Calendar             // Brown's calendar queue
)

// Entry is one pending event. Entries are ordered by Time, which is not NaN, then by Key, which is unique.
type Entry[T any] struct {
	Time float64
	Key  uint64
	Item T
}

func (e Entry[T]) before(other Entry[T]) bool {
	return e.Time < other.Time || e.Time == other.Time && e.Key < other.Key
}

// A store holds the entries behind the front.
type store[T any] interface {
	push(Entry[T])
	// take moves the earliest entries into all of out, last first. There are that many.
	take(out []Entry[T])
	// drain moves all entries to the end of out.
	drain(out []Entry[T]) []Entry[T]
}

const (
	frontSize = 32
	// With more entries than this, their items are unlikely to be in the cache.
	coldSize = 1 << 13
)

// Queue is a priority queue of entries. The zero value is empty; set Kind before the first Push.
type Queue[T any] struct {
	front  []Entry[T] // last first; it is empty only if the store is
	stored int
	store  store[T]

	Kind Kind
	// Prefetch, if set, is shown the next few entries of a long queue. By fetching their items all at
	// once, it can overlap cache misses that would otherwise come one by one.
	Prefetch func([]Entry[T])
}

// Len is the number of entries.
func (q *Queue[T]) Len() int { return len(q.front) + q.stored }

// First is the earliest entry, or nil. It is valid until the queue changes.
func (q *Queue[T]) First() *Entry[T] {
	if len(q.front) == 0 {
		return nil
	}
	return &q.front[len(q.front)-1]
}

// Push adds an entry.
func (q *Queue[T]) Push(e Entry[T]) {
	i := len(q.front)
	if q.stored > 0 && q.front[0].before(e) {
		q.stored++
		q.store.push(e)
		return
	}
	if i == cap(q.front) {
		q.overflow(e)
		return
	}
	q.front = q.front[:i+1]
	front := q.front
	for ; i > 0 && front[i-1].before(e); i-- {
		front[i] = front[i-1]
	}
	front[i] = e
}

// overflow adds an entry when the front is full.
func (q *Queue[T]) overflow(e Entry[T]) {
	switch {
	case q.front == nil:
		q.front = append(make([]Entry[T], 0, 1), e)
		return
	case q.Kind == Auto && len(q.front) < frontSize:
		q.front = append(make([]Entry[T], 0, min(4*len(q.front), frontSize)), q.front...)
		q.Push(e)
		return
	case q.store == nil:
		q.store = newStore[T](q.Kind)
	}
	last := e
	if e.before(q.front[0]) {
		last = q.front[0]
		i := 1
		for ; i < len(q.front) && e.before(q.front[i]); i++ {
			q.front[i-1] = q.front[i]
		}
		q.front[i-1] = e
	}
	q.stored++
	q.store.push(last)
}

func newStore[T any](kind Kind) store[T] {
	switch kind {
	case Linked:
		return new(list[T])
	case Heap:
		return new(heap[T])
	case Calendar:
		return new(year[T])
	}
	return new(ladder[T])
}

// Pop removes the earliest entry.
func (q *Queue[T]) Pop() {
	q.front = q.front[:len(q.front)-1]
	if len(q.front) == 0 {
		q.refill()
	}
}

func (q *Queue[T]) refill() {
	if q.stored == 0 {
		return
	}
	q.front = q.front[:min(q.stored, (3*cap(q.front)+1)/4)]
	q.stored -= len(q.front)
	q.store.take(q.front)
	if q.stored > coldSize && q.Prefetch != nil {
		q.Prefetch(q.front)
	}
}

// Keep calls keep on every entry, in no particular order, and drops those that it refuses.
func (q *Queue[T]) Keep(keep func(Entry[T]) bool) {
	q.front = slices.DeleteFunc(q.front, func(e Entry[T]) bool { return !keep(e) })
	if q.stored == 0 {
		return
	}
	stored := q.store.drain(make([]Entry[T], 0, q.stored))
	q.stored = 0
	for _, e := range stored {
		if keep(e) {
			q.stored++
			q.store.push(e)
		}
	}
	if len(q.front) == 0 {
		q.refill()
	}
}
