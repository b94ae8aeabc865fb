package sparse

import "slices"

// search is the storage of a depth-first search through the lower factor.
type search struct {
	seen     []bool
	path     []visit
	finished []int32
}

type visit struct {
	row  int32
	rest []int32 // the rows it leads to that are yet to be tried
}

// findPattern appends column k to both factors: every row that elimination can reach from the matrix's own entries.
func (f *generalLU[T]) findPattern(k int) {
	s, j := &f.search, f.plan.order[k]
	s.finished = s.finished[:0]
	f.reach(int32(j))
	for _, i := range f.plan.byColumn.Row(j) {
		f.reach(int32(i))
	}
	for _, i := range slices.Backward(s.finished) {
		s.seen[i] = false
		if f.stepOf[i] >= 0 {
			f.upper.add(i)
		} else {
			f.lower.add(i)
		}
	}
	f.lower.start[k+1], f.upper.start[k+1] = len(f.lower.rows), len(f.upper.rows)
}

// reach lists the unseen rows that root leads to, each after all that it changes.
func (f *generalLU[T]) reach(root int32) {
	s := &f.search
	if !s.seen[root] {
		f.enter(root)
	}
	for len(s.path) > 0 {
		top := &s.path[len(s.path)-1]
		rest := top.rest
		for len(rest) > 0 && s.seen[rest[0]] {
			rest = rest[1:]
		}
		if top.rest = rest; len(rest) > 0 {
			f.enter(rest[0])
			continue
		}
		s.finished = append(s.finished, top.row)
		s.path = s.path[:len(s.path)-1]
	}
}

func (f *generalLU[T]) enter(row int32) {
	next := visit{row: row}
	if step := f.stepOf[row]; step >= 0 {
		next.rest, _ = f.lower.column(int(step))
	}
	f.search.seen[row] = true
	f.search.path = append(f.search.path, next)
}
