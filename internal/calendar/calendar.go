// Package calendar holds the lists of pending events. All kinds give entries in the same order.
package calendar

// Kind picks the structure of a Queue.
type Kind uint8

// The kinds of queue.
const (
	Auto Kind = iota
	Linked
	Heap
	Calendar
)

// Entry is one pending event. Entries are ordered by Time, then by Key, which is unique.
type Entry[T any] struct {
	Time float64
	Key  uint64
	Item T
}

func (e *Entry[T]) before(other *Entry[T]) bool {
	return e.Time < other.Time || e.Time == other.Time && e.Key < other.Key
}

// Queue is a priority queue of entries. The zero value is empty; set Kind before the first Push.
type Queue[T any] struct {
	Kind Kind
	heap []Entry[T]
}

// Len is the number of entries.
func (q *Queue[T]) Len() int { return len(q.heap) }

// First is the earliest entry, or nil. It is valid until the queue changes.
func (q *Queue[T]) First() *Entry[T] {
	if len(q.heap) == 0 {
		return nil
	}
	return &q.heap[0]
}

// Push adds an entry.
func (q *Queue[T]) Push(e Entry[T]) {
	q.heap = append(q.heap, e)
	h, i := q.heap, len(q.heap)-1
	for ; i > 0 && e.before(&h[(i-1)/2]); i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i] = e
}

// Pop removes the earliest entry.
func (q *Queue[T]) Pop() {
	n := len(q.heap) - 1
	last, h, i := q.heap[n], q.heap[:n], 0
	q.heap = h
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && h[child+1].before(&h[child]) {
			child++
		}
		if !h[child].before(&last) {
			break
		}
		h[i], i = h[child], child
	}
	if n > 0 {
		h[i] = last
	}
}

// Keep calls keep on every entry, in no particular order, and drops those that it refuses.
func (q *Queue[T]) Keep(keep func(Entry[T]) bool) {
	all := q.heap
	q.heap = all[:0]
	for _, e := range all {
		if keep(e) {
			q.Push(e)
		}
	}
}
