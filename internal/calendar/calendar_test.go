package calendar

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var kindNames = []string{Auto: "auto", Linked: "linked", Heap: "heap", Calendar: "calendar"}

// A pattern gives the time of a new entry.
type pattern struct {
	name string
	time func(r *rand.Rand, now float64) float64
}

var patterns = []pattern{
	{"exponential", func(r *rand.Rand, now float64) float64 { return now + r.ExpFloat64() }},
	{"constant", func(_ *rand.Rand, now float64) float64 { return now + 1 }},
	{"ties", func(r *rand.Rand, now float64) float64 { return now + float64(r.IntN(3)) }},
	{"instant", func(_ *rand.Rand, now float64) float64 { return now }},
	{"clusters", func(r *rand.Rand, now float64) float64 { return now + 1e6*float64(r.IntN(4)) + 1e-6*r.Float64() }},
	{"bimodal", func(r *rand.Rand, now float64) float64 { return now + r.ExpFloat64()*(1+1e4*float64(r.IntN(20)/19)) }},
	{"scales", func(r *rand.Rand, now float64) float64 { return now + math.Ldexp(r.Float64(), r.IntN(2000)-1000) }},
	{"past", func(r *rand.Rand, now float64) float64 { return now - r.ExpFloat64() }},
	{"extremes", func(r *rand.Rand, _ float64) float64 {
		sign := float64(2*r.IntN(2) - 1)
		return sign * []float64{0, 5e-324, 1, 1 + 0x1p-52, 1e18, math.MaxFloat64, math.Inf(1), r.Float64()}[r.IntN(8)]
	}},
}

func order(a, b Entry[int]) int {
	return cmp.Or(cmp.Compare(b.Time, a.Time), cmp.Compare(b.Key, a.Key))
}

// exercise makes the same random changes to a queue and to a sorted slice.
func exercise(t *testing.T, kind Kind, seed uint64) {
	r := rand.New(rand.NewPCG(seed, 1))
	q := Queue[int]{Kind: kind}
	var want []Entry[int]
	now, serial := 0.0, 0
	for range 12 {
		p, size := patterns[r.IntN(len(patterns))], r.IntN(2<<r.IntN(11))
		for range 3*size + 100 {
			if len(want) == 0 || r.IntN(8) > 0 == (len(want) < size) {
				serial++
				e := Entry[int]{p.time(r, now), r.Uint64N(3)<<48 | uint64(serial), serial}
				at, _ := slices.BinarySearchFunc(want, e, order)
				want = slices.Insert(want, at, e)
				q.Push(e)
			} else {
				if first := want[len(want)-1].Time; math.Abs(first) < 1e12 {
					now = first
				}
				want = want[:len(want)-1]
				q.Pop()
			}
			if q.Len() != len(want) || (q.First() == nil) != (len(want) == 0) || len(want) > 0 && *q.First() != want[len(want)-1] {
				t.Fatalf("seed %d, %s: first of %d is %v; want the last of %v", seed, p.name, q.Len(), q.First(), want[max(0, len(want)-1):])
			}
		}
		if every := r.IntN(8) + 1; every < 4 {
			q.Keep(func(e Entry[int]) bool { return e.Item%every != 0 })
			want = slices.DeleteFunc(want, func(e Entry[int]) bool { return e.Item%every == 0 })
		}
	}
}

func TestEveryKindGivesTheOrderOfASortedSlice(t *testing.T) {
	for kind, name := range kindNames {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(100) {
				exercise(t, Kind(kind), seed)
			}
		})
	}
}

// hold is the classic workload: a queue of fixed size whose first entry is replaced again and again.
type hold struct {
	Queue[*int]
	pattern
	random *rand.Rand
	serial uint64
}

func newHold(kind Kind, p pattern, size int) *hold {
	h := &hold{Queue: Queue[*int]{Kind: kind}, pattern: p, random: rand.New(rand.NewPCG(1, 2))}
	for range size {
		h.add(0)
	}
	return h
}

func (h *hold) add(now float64) {
	h.serial++
	h.Push(Entry[*int]{Time: h.time(h.random, now), Key: h.serial})
}

func (h *hold) step() Entry[*int] {
	first := *h.First()
	h.Pop()
	h.add(first.Time)
	return first
}

// At this size a structure that had turned quadratic would not finish.
func TestLongQueuesAgree(t *testing.T) {
	const size = 60_000
	for _, p := range patterns {
		auto, heap, year := newHold(Auto, p, size), newHold(Heap, p, size), newHold(Calendar, p, size)
		for i := range 2 * size {
			if want := heap.step(); auto.step() != want || year.step() != want {
				t.Fatalf("%s: they differ at step %d", p.name, i)
			}
		}
	}
}

func TestSteadyStateAllocatesNextToNothing(t *testing.T) {
	const steps = 20_000
	for kind, name := range kindNames {
		for _, size := range []int{2, 300} {
			h := newHold(Kind(kind), patterns[0], size)
			if n := testing.AllocsPerRun(1, func() {
				for range steps {
					h.step()
				}
			}); n > steps/200 {
				t.Errorf("%s of %d: %g allocations", name, size, n)
			}
		}
	}
}

func BenchmarkHold(b *testing.B) {
	for _, p := range patterns[:6] {
		for _, size := range []int{2, 10, 30, 100, 1000, 30_000, 1_000_000} {
			for kind, name := range kindNames {
				if Kind(kind) == Linked && size > 1000 {
					continue
				}
				b.Run(fmt.Sprint(p.name, "/", size, "/", name), func(b *testing.B) {
					h := newHold(Kind(kind), p, size)
					for b.Loop() {
						h.step()
					}
				})
			}
		}
	}
}
