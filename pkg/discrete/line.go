package discrete

import (
	"slices"
	"sort"

	"example.org/simpack/internal/cache"
	"example.org/simpack/pkg/random"
)

// An entry is a token's place in a line. It is stale once the token has another ticket.
type entry struct {
	priority, key float64
	ticket        int64
	token         *Token
}

func (e *entry) before(other *entry) bool {
	if e.priority != other.priority {
		return e.priority > other.priority
	}
	if e.key != other.key {
		return e.key < other.key
	}
	return e.ticket < other.ticket
}

func (e *entry) stale() bool { return e.token.ticket != e.ticket }

// A line is a priority queue of tokens. While they come in order it is a plain first-in, first-out
// buffer; when one does not and the line is long, it becomes a heap until it is next empty.
type line struct {
	entries []entry
	first   int // entries before it are spent; 0 in a heap
	count   int // of entries that are not stale
	heap    bool
	sorted  bool // it must never become a heap, since it is read in order
}

func (l *line) push(e entry) {
	if len(l.entries) == cap(l.entries) {
		l.makeRoom()
	}
	l.count++
	last := len(l.entries) - 1
	l.entries = append(l.entries, e)
	if l.heap || last >= l.first && e.before(&l.entries[last]) {
		l.place(e)
	}
}

func (l *line) makeRoom() {
	if l.first <= len(l.entries)/2 {
		l.entries = doubled(l.entries)
	}
	if l.first > 0 {
		l.rewind()
	}
}

// doubled returns a copy with as much room again. Left to append, a long slice is copied far more often.
func doubled[T any](s []T) []T {
	larger := make([]T, 0, 2*len(s)+4)
	cache.Widen(larger)
	return append(larger, s...)
}

func (l *line) rewind() {
	l.entries, l.first = l.entries[:copy(l.entries, l.entries[l.first:])], 0
}

// place moves the last entry to where it belongs.
func (l *line) place(e entry) {
	const short = 32
	switch all := l.entries[l.first:]; {
	case l.heap:
	case len(all) <= short:
		i := len(all) - 1
		for ; i > 0 && e.before(&all[i-1]); i-- {
			all[i] = all[i-1]
		}
		all[i] = e
		return
	case l.sorted:
		i := sort.Search(len(all)-1, func(i int) bool { return e.before(&all[i]) })
		copy(all[i+1:], all[i:])
		all[i] = e
		return
	default:
		l.rewind() // a sorted slice is a heap already
		l.heap = true
	}
	h, i := l.entries, len(l.entries)-1
	for ; i > 0 && e.before(&h[(i-1)/2]); i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i] = e
}

// shuffleIn adds an entry to a sorted line at a random place among its equals. Their order is then
// always a uniform permutation, so that the head is a fair choice whenever it is taken.
func (l *line) shuffleIn(e entry, stream *random.Stream) {
	l.push(e)
	all := l.entries[l.first:]
	low := sort.Search(len(all), func(i int) bool {
		return all[i].priority < e.priority || all[i].priority == e.priority && all[i].key >= e.key
	})
	high := sort.Search(len(all), func(i int) bool { return all[i].priority < e.priority }) - 1
	if low < high {
		i := stream.Int(low, high)
		all[i], all[high] = all[high], all[i]
	}
}

// head returns the first entry of a line that is not empty. It is valid until the line changes.
func (l *line) head() *entry {
	for len(l.entries)-l.first > l.count && l.entries[l.first].stale() {
		l.shift()
	}
	return &l.entries[l.first]
}

func (l *line) pop() *Token {
	if l.count--; !l.heap && l.count > 0 && len(l.entries)-l.first == l.count+1 {
		l.first++
		return l.entries[l.first-1].token
	}
	for l.entries[l.first].stale() {
		l.shift()
	}
	t := l.entries[l.first].token
	l.shift()
	return t
}

func (l *line) shift() {
	if l.heap {
		l.sink()
	} else {
		l.first++
	}
	if l.first == len(l.entries) {
		l.entries, l.first, l.heap = l.entries[:0], 0, false
	}
}

func (l *line) sink() {
	n := len(l.entries) - 1
	h, last, i := l.entries, l.entries[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && h[child+1].before(&h[child]) {
			child++
		}
		if !h[child].before(&last) {
			break
		}
		h[i], i = h[child], child
	}
	h[i], l.entries = last, h[:n]
}

// dropped tells the line that one of its tokens has been given another ticket.
func (l *line) dropped() {
	if l.count--; len(l.entries)-l.first > 2*l.count+16 || l.count == 0 {
		l.purge()
	}
}

// purge removes the stale entries.
func (l *line) purge() {
	if len(l.entries)-l.first == l.count {
		return
	}
	old := l.entries[l.first:]
	l.entries, l.first = l.entries[:0], 0
	l.heap = l.heap && l.count > 0
	for _, e := range old {
		if !e.stale() {
			if l.entries = append(l.entries, e); l.heap {
				l.place(e)
			}
		}
	}
}

// tokens returns those in the line, in order.
func (l *line) tokens() []*Token {
	all := slices.Clone(l.entries[l.first:])
	if l.heap {
		sort.Slice(all, func(i, j int) bool { return all[i].before(&all[j]) })
	}
	tokens := make([]*Token, 0, l.count)
	for _, e := range all {
		if !e.stale() {
			tokens = append(tokens, e.token)
		}
	}
	return tokens
}
