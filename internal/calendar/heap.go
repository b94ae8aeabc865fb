package calendar

// heap is a binary heap: O(log n) whatever the times.
type heap[T any] []Entry[T]

func (h *heap[T]) push(e Entry[T]) {
	*h = append(*h, e)
	h.raise(len(*h)-1, e)
}

// raise puts e in the hole at i, or as far above it as it belongs.
func (h heap[T]) raise(i int, e Entry[T]) {
	for ; i > 0 && e.before(h[(i-1)/2]); i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i] = e
}

// pop sinks the hole to a leaf before it places the last entry, which nearly always belongs there.
func (h *heap[T]) pop() Entry[T] {
	all, n, i := *h, len(*h)-1, 0
	first := all[0]
	for child := 1; child < n; child = 2*i + 1 {
		if all[child+1].before(all[child]) && child+1 < n {
			child++
		}
		all[i], i = all[child], child
	}
	all.raise(i, all[n])
	*h = all[:n]
	return first
}

func (h *heap[T]) take(out []Entry[T]) {
	for i := len(out) - 1; i >= 0; i-- {
		out[i] = h.pop()
	}
}

func (h *heap[T]) drain(out []Entry[T]) []Entry[T] {
	out = append(out, *h...)
	*h = (*h)[:0]
	return out
}
