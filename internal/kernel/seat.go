package kernel

import (
	"iter"
	"slices"

	"example.org/simpack/internal/wasm"
)

// fewSteps is the length of a batch that is not worth waiting for others.
const fewSteps = 48

// A Seat is the place of one piece of work in SideBySide.
type Seat struct {
	yield  func(*accelerator) bool
	resume func() (*accelerator, bool)

	waiting *accelerator // whose batch is unfinished, or nil once the work is done
	loaded  bool         // the batch is in a lane
}

// abandoned is the panic that unwinds the other seats when one has panicked.
type abandoned struct{}

// SideBySide calls work several times, as coroutines, and returns when all have returned. An
// instance that is given a seat waits there when it has many steps to take, and those that wait for
// the same code then step together, in the lanes of vectors. No result changes.
//
// Only one call of work runs at a time, so none may block until another has done something.
func SideBySide(work func(*Seat)) {
	var t table
	defer t.clear()
	for range wasm.MaxLanes {
		seat := new(Seat)
		var stop func()
		seat.resume, stop = iter.Pull(func(yield func(*accelerator) bool) {
			defer func() {
				if cause := recover(); cause != nil && cause != (abandoned{}) {
					panic(cause)
				}
			}()
			seat.yield = yield
			work(seat)
		})
		defer stop()
		if seat.waiting, _ = seat.resume(); seat.waiting != nil {
			t.seats = append(t.seats, seat)
		}
	}
	for len(t.seats) > 0 {
		t.serve()
	}
}

// advance completes the batch of an accelerator.
func (s *Seat) advance(a *accelerator) {
	if a.taken < fewSteps || a.most <= fewSteps {
		most := min(a.most, fewSteps)
		if a.advanceAlone(most); a.batch.Accepted < most || most == a.most {
			return
		}
	}
	if !s.yield(a) {
		panic(abandoned{})
	}
}

// A table serves seats. Batches stay in their lanes while others come and go.
type table struct {
	seats   []*Seat // those with work left, the longest waiting first
	stepper *stepper
	module  *wasm.Module
	machine *wasm.Machine
	lanes   []*Seat
}

// serve finishes at least one batch, and lets its work go on.
func (t *table) serve() {
	first := t.seats[0]
	a := first.waiting
	if !t.hasCompany(a) {
		if first.loaded {
			t.clear()
		}
		a.advanceAlone(a.most)
		t.release(first)
		return
	}
	for _, seat := range t.seats {
		if b := seat.waiting; b.stepper == t.stepper && !seat.loaded {
			b.load(t.lane(len(t.lanes)), b.most)
			seat.loaded, t.lanes = true, append(t.lanes, seat)
		}
	}
	count := len(t.lanes)
	if count%2 == 1 {
		t.copyLane(count, count-1)
	}
	ended := t.machine.Repeat(&t.stepper.together.layout, count+count%2)
	for i := count - 1; i >= 0; i-- {
		if seat := t.lanes[i]; ended>>i&1 == 1 {
			t.vacate(i)
			t.release(seat)
		}
	}
}

// hasCompany reports whether a batch can run beside others, and then sets the table for it.
func (t *table) hasCompany(a *accelerator) bool {
	if !slices.ContainsFunc(t.seats[1:], func(s *Seat) bool { return s.waiting.stepper == a.stepper }) {
		return false
	}
	if t.stepper == a.stepper {
		return true
	}
	module := a.stepper.together.spend(a.most * a.stepper.work / 10)
	if module == nil {
		return false
	}
	t.clear()
	t.stepper, t.module = a.stepper, module
	t.machine, _ = module.Acquire()
	t.machine.Host = t
	return true
}

func (t *table) lane(i int) lane { return t.machine.Memory[t.stepper.together.layout.Index(i):] }

func (t *table) copyLane(to, from int) {
	target, source := t.lane(to), t.lane(from)
	for i := 0; i < 2*t.stepper.slots.count; i += 2 {
		target[i] = source[i]
	}
}

// vacate takes a batch from its lane, and fills the gap with the last.
func (t *table) vacate(i int) {
	seat, last := t.lanes[i], len(t.lanes)-1
	seat.waiting.unload(t.lane(i))
	seat.loaded = false
	if i != last {
		t.copyLane(i, last)
	}
	t.lanes[i] = t.lanes[last]
	t.lanes = t.lanes[:last]
}

// release runs a seat's work up to its next batch.
func (t *table) release(seat *Seat) {
	at := slices.Index(t.seats, seat)
	t.seats = slices.Delete(t.seats, at, at+1)
	if seat.waiting, _ = seat.resume(); seat.waiting != nil {
		t.seats = append(t.seats, seat)
	}
}

// clear vacates all lanes, and gives the machine back.
func (t *table) clear() {
	for len(t.lanes) > 0 {
		t.vacate(len(t.lanes) - 1)
	}
	if t.machine != nil {
		t.module.Release(t.machine)
	}
	t.stepper, t.module, t.machine = nil, nil, nil
}

// Call serves the calls of machine code. A lane past the last is its twin.
func (t *table) Call(index, base, lane int, args []float64) float64 {
	at := min(t.stepper.together.layout.Lane(base+lane), len(t.lanes)-1)
	return t.lanes[at].waiting.instance.hosts[index](args)
}
