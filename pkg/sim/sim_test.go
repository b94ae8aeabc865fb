package sim_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.org/simpack/pkg/sim"
)

func at(times ...float64) sim.Trigger { return sim.At(func() []float64 { return times }) }

func every(gap float64) sim.Trigger { return sim.Every(func() float64 { return gap }, nil) }

// A shop sells one item a day, and restocks whenever it is down to two.
func Example() {
	s := sim.New()
	s.Until = 10
	var stock sim.Var
	stock.Set(6)
	level := stock.Track(s)
	s.Root().Add(
		&sim.Event{Name: "sale", Trigger: every(1), Do: func() { stock.Add(-1) }},
		&sim.Event{Name: "restock", Trigger: sim.When(sim.Condition(func() bool { return stock.Get() <= 2 }, &stock)), Do: func() {
			fmt.Println("restocked on day", s.Now())
			stock.Add(4)
		}},
	)
	if err := s.Run(context.Background()); err != nil {
		fmt.Println(err)
	}
	fmt.Printf("mean stock %.1f\n", level.Mean(s.Now()))
	// Output:
	// restocked on day 4
	// restocked on day 8
	// mean stock 4.7
}

func TestTimersFireInOrderOnEveryCalendar(t *testing.T) {
	type plan struct {
		time   float64
		rank   sim.Rank
		serial int
	}
	for _, kind := range []sim.Calendar{sim.AutoCalendar, sim.LinkedList, sim.Heap, sim.CalendarQueue} {
		s, rng := sim.New(), rand.New(rand.NewPCG(1, 2))
		s.Calendar = kind
		if err := s.Step(); err != nil {
			t.Fatal(err)
		}
		var timers []*sim.Timer
		var fired []plan
		planned := map[int]plan{}
		for i := range 300 {
			timers = append(timers, sim.NewTimer("", func() { fired = append(fired, planned[i]) }))
		}
		for serial := range 3000 {
			i := rng.IntN(len(timers))
			if rng.IntN(4) == 0 {
				s.Cancel(timers[i])
				delete(planned, i)
				continue
			}
			planned[i] = plan{float64(rng.IntN(20)), sim.Rank(rng.IntN(5) - 2), serial}
			timers[i].Rank = planned[i].rank
			s.Schedule(timers[i], planned[i].time)
		}
		pending := len(s.Agenda())
		err := s.Run(context.Background())
		inOrder := slices.IsSortedFunc(fired, func(a, b plan) int {
			return slices.Compare([]int{int(a.time), int(a.rank), a.serial}, []int{int(b.time), int(b.rank), b.serial})
		})
		if err != nil || !inOrder || len(fired) != len(planned) || pending != len(planned) || s.Ended() != sim.Idle {
			t.Errorf("calendar %d: %d pending and %d fired of %d, in order: %v; %v", kind, pending, len(fired), len(planned), inOrder, err)
		}
	}
}

func TestAFormulaNeedNotSayWhatItReads(t *testing.T) {
	s, plain, seen := sim.New(), 0, math.NaN()
	s.Until = 9
	s.Root().Add(
		&sim.Event{Trigger: every(1), Do: func() { plain++ }},
		&sim.Event{Trigger: sim.When(sim.Condition(func() bool { return plain >= 4 })), Do: func() { seen = s.Now() }},
	)
	if err := s.Run(context.Background()); err != nil || seen != 4 {
		t.Errorf("seen at %g: %v", seen, err)
	}
}

func TestInterruptAndFailure(t *testing.T) {
	s := sim.New()
	s.Root().Add(
		&sim.Event{Trigger: at(1), Do: s.Interrupt},
		&sim.Event{Trigger: at(3), Do: func() { s.Failf("out of %s", "tea") }},
	)
	if err := s.RunTo(10); !errors.Is(err, sim.ErrInterrupted) || s.Now() != 1 {
		t.Fatalf("at %g: %v", s.Now(), err)
	}
	if err := s.RunTo(2); err != nil || s.Now() != 2 {
		t.Fatalf("at %g: %v", s.Now(), err)
	}
	var failure *sim.Failure
	if err := s.RunTo(10); !errors.As(err, &failure) || failure.Time != 3 || s.Ended() != sim.Failed || !errors.Is(s.Step(), err) {
		t.Errorf("at %g, ended %q: %v", s.Now(), s.Ended(), err)
	}
}

func TestLimitOnPendingTimers(t *testing.T) {
	s := sim.New()
	s.MaxPending = 1000
	s.Root().Add(&sim.Event{Trigger: every(1), Do: func() { s.Schedule(sim.NewTimer("late", nil), 1e9) }})
	if err := s.Run(context.Background()); err == nil || !strings.Contains(err.Error(), "limit of 1000") || s.Now() > 1001 {
		t.Errorf("at %g: %v", s.Now(), err)
	}
}
