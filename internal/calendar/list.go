package calendar

// list is a sorted linked list. A push is O(n), but O(1) at either end or just after the previous
// one, as with ties.
type list[T any] struct {
	head           link[T] // holds no entry
	last, previous *link[T]
	free           *link[T]
}

type link[T any] struct {
	entry Entry[T]
	next  *link[T]
}

func (l *list[T]) push(e Entry[T]) {
	at := &l.head
	if l.last != nil && l.last.entry.before(e) {
		at = l.last
	} else if l.previous != nil && l.previous.entry.before(e) {
		at = l.previous
	}
	for at.next != nil && at.next.entry.before(e) {
		at = at.next
	}
	if l.free == nil {
		l.free = new(link[T])
	}
	added := l.free
	l.free = added.next
	added.entry, added.next = e, at.next
	at.next, l.previous = added, added
	if added.next == nil {
		l.last = added
	}
}

func (l *list[T]) pop() Entry[T] {
	first := l.head.next
	if first == l.last {
		l.last = nil
	}
	if first == l.previous {
		l.previous = nil
	}
	l.head.next, first.next, l.free = first.next, l.free, first
	return first.entry
}

func (l *list[T]) take(out []Entry[T]) {
	for i := len(out) - 1; i >= 0; i-- {
		out[i] = l.pop()
	}
}

func (l *list[T]) drain(out []Entry[T]) []Entry[T] {
	for l.head.next != nil {
		out = append(out, l.pop())
	}
	return out
}
