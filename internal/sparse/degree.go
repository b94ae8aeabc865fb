package sparse

import (
	"math"
	"slices"
)

// minimumDegreeOrder eliminates next the variable with the fewest neighbours,
// and predicts the entries of both factors and the products needed to find them.
// Hubs go last and take no part, since keeping up their degrees would cost quadratic time.
func (g graph) minimumDegreeOrder() (order []int, entries int, products float64) {
	n := len(g)
	hubDegree := max(16, 5*int(math.Sqrt(float64(n))))
	isHub := func(i int) bool { return len(g[i]) > hubDegree }
	q := newQuotient(n)
	var hubs []int
	for i := n - 1; i >= 0; i-- {
		if isHub(i) {
			hubs = append(hubs, i)
			continue
		}
		q.neighbours[i] = slices.DeleteFunc(slices.Clone(g[i]), isHub)
		q.queue.insert(i, len(q.neighbours[i]))
	}
	for len(order) < n-len(hubs) {
		pivot := q.queue.popLeast()
		q.eliminate(pivot)
		order = append(order, pivot)
		degree := len(q.members[pivot]) + len(hubs)
		entries += 1 + 2*degree
		products += float64(float64(degree) * float64(degree))
	}
	corner := len(hubs) * len(hubs)
	return append(order, hubs...), entries + corner, products + float64(corner)*float64(len(hubs))/3
}

// quotient is a graph under elimination. An eliminated variable joins all its neighbours to each other;
// that clique is kept as a list of members under the variable's number, and never spelled out as edges.
type quotient struct {
	neighbours [][]int // by variable: those joined to it by an edge that no clique covers
	cliques    [][]int // by variable: those it belongs to
	members    [][]int // by clique; nil once a later clique covers it
	outside    []int   // by clique: its members that are not in the newest clique
	joined     []int   // by variable: the last round in which it was in the newest clique
	counted    []int   // by clique: the last round in which outside was set
	round      int
	queue      buckets
}

func newQuotient(n int) *quotient {
	return &quotient{
		neighbours: make([][]int, n), cliques: make([][]int, n), members: make([][]int, n),
		outside: make([]int, n), joined: make([]int, n), counted: make([]int, n), queue: newBuckets(n),
	}
}

func (q *quotient) eliminate(pivot int) {
	q.round++
	q.joined[pivot] = q.round
	clique := q.join(nil, q.neighbours[pivot])
	for _, c := range q.cliques[pivot] {
		clique = q.join(clique, q.members[c])
		q.members[c] = nil
	}
	q.members[pivot], q.neighbours[pivot], q.cliques[pivot] = clique, nil, nil
	for _, i := range clique {
		for _, c := range q.cliques[i] {
			if q.counted[c] != q.round {
				q.counted[c], q.outside[c] = q.round, len(q.members[c])
			}
			q.outside[c]--
		}
	}
	for _, i := range clique {
		q.update(i, pivot)
	}
}

func (q *quotient) join(clique, variables []int) []int {
	for _, i := range variables {
		if q.joined[i] != q.round {
			q.joined[i] = q.round
			clique = append(clique, i)
		}
	}
	return clique
}

// update puts i in the pivot's clique and bounds its degree from above, ignoring the overlaps among its older cliques.
func (q *quotient) update(i, pivot int) {
	q.neighbours[i] = slices.DeleteFunc(q.neighbours[i], func(j int) bool { return q.joined[j] == q.round })
	degree := len(q.neighbours[i]) + len(q.members[pivot]) - 1
	kept := q.cliques[i][:0]
	for _, c := range q.cliques[i] {
		if q.outside[c] <= 0 {
			q.members[c] = nil
			continue
		}
		kept = append(kept, c)
		degree += q.outside[c]
	}
	q.cliques[i] = append(kept, pivot)
	q.queue.remove(i)
	q.queue.insert(i, min(degree, len(q.joined)-1))
}

// buckets is a priority queue of the variables 0..n-1 by degree: a ring for each degree d, headed by the node n+d.
type buckets struct {
	next, previous []int
	n, least       int
}

func newBuckets(n int) buckets {
	b := buckets{next: make([]int, 2*n), previous: make([]int, 2*n), n: n}
	for i := range b.next {
		b.next[i], b.previous[i] = i, i
	}
	return b
}

func (b *buckets) insert(i, degree int) {
	head := b.n + degree
	b.next[i], b.previous[i] = b.next[head], head
	b.previous[b.next[head]], b.next[head] = i, i
	b.least = min(b.least, degree)
}

func (b *buckets) remove(i int) {
	b.next[b.previous[i]], b.previous[b.next[i]] = b.next[i], b.previous[i]
}

func (b *buckets) popLeast() int {
	for b.next[b.n+b.least] >= b.n {
		b.least++
	}
	i := b.next[b.n+b.least]
	b.remove(i)
	return i
}
