package discrete_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"example.org/simpack/pkg/discrete"
	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
)

type textScheduler = discrete.Scheduler[string, string]

// playEvents runs events named "request", "preempt" and "release" on f, and lists
// the others. A token's length is its priority, and its service takes 10.
func playEvents(s *textScheduler, f *discrete.Facility) string {
	var log []string
	for event, token := range s.Events() {
		switch {
		case event == "request" && s.Request(f, token, len(token)), event == "preempt" && s.Preempt(f, token, len(token)):
			s.Schedule("release", 10, token)
		case event == "release":
			s.Release(f, token)
			log = append(log, fmt.Sprint(token, "@", s.Now()))
		case event != "request" && event != "preempt":
			log = append(log, fmt.Sprint(event, "@", s.Now()))
		}
	}
	return strings.Join(log, " ")
}

func TestSchedulerServesInOrder(t *testing.T) {
	type plan []struct {
		Time         float64
		Event, Token string
	}
	for _, c := range []struct {
		name    string
		servers int
		plan    plan
		want    string
	}{
		{"priority, then arrival", 1, plan{{0, "request", "a"}, {1, "request", "b"}, {2, "request", "cc"}, {3, "request", "d"}}, "a@10 cc@20 b@30 d@40"},
		{"an equal does not preempt", 1, plan{{0, "request", "a"}, {1, "preempt", "b"}}, "a@10 b@20"},
		{"preempted twice", 1, plan{{0, "request", "a"}, {1, "request", "b"}, {2, "preempt", "cc"}, {15, "preempt", "dd"}}, "cc@12 dd@25 a@30 b@40"},
		{"the latest started is the victim", 2, plan{{0, "request", "a"}, {1, "request", "b"}, {2, "preempt", "cc"}}, "a@10 cc@12 b@19"},
		{"a deadline is not suspended", 1, plan{{0, "request", "a"}, {5, "deadline", "a"}, {2, "preempt", "bb"}}, "deadline@5 bb@12 a@20"},
	} {
		s := discrete.NewScheduler[string, string](sim.AutoCalendar)
		f := s.NewFacility("f", c.servers)
		for _, a := range c.plan {
			s.Schedule(a.Event, a.Time, a.Token)
		}
		if got := playEvents(s, f); got != c.want || s.Err() != nil {
			t.Errorf("%s: %s (%v), want %s", c.name, got, s.Err(), c.want)
		}
	}
}

func TestSchedulerKeepsAFreedServerForTheFirstInLine(t *testing.T) {
	s := discrete.NewScheduler[string, string](sim.AutoCalendar)
	f := s.NewFacility("f", 1)
	s.Request(f, "a", 0)
	for _, token := range []string{"b", "c"} {
		s.Schedule("request", 1, token)
		s.Next()
		s.Request(f, token, 1)
	}
	s.Release(f, "a")
	if _, found := s.CancelToken("b"); found || s.Request(f, "d", 1) {
		t.Fatal("b lost its turn")
	}
	s.Next() // b does not ask again
	if got := playEvents(s, f); got != "c@12 d@22" || f.BusyTime() != 22 {
		t.Error(got, f.BusyTime())
	}
}

func TestSchedulerCancelsAndTracesOnEveryCalendar(t *testing.T) {
	for _, calendar := range []sim.Calendar{sim.AutoCalendar, sim.LinkedList, sim.Heap, sim.CalendarQueue} {
		s := discrete.NewScheduler[string, string](calendar)
		f := s.NewFacility("desk", 1)
		s.Schedule("ring", 9, "late")
		s.Schedule("ring", 8, "early")
		s.Schedule("knock", 7, "late")
		s.Schedule("preempt", 2, "bb")
		s.Schedule("request", 1, "a")
		token, _ := s.CancelEvent("ring")
		event, _ := s.CancelToken("late")
		_, noEvent := s.CancelEvent("knock")
		_, noToken := s.CancelToken("early")
		if got := fmt.Sprint(token, " ", event, " ", noEvent, noToken, s.Agenda()); got != "early knock false false [{1 request a} {2 preempt bb} {9 ring late}]" {
			t.Error(got)
		}
		var trace strings.Builder
		s.Trace(&trace)
		playEvents(s, f)
		if want := `time 9: event ring of token late
  at 12: event release of token bb
  suspended with 9 to go: event release of token a
  desk: serving [bb], waiting [a]
`; !strings.Contains(trace.String(), want) {
			t.Error(trace.String())
		}
		s.Schedule("more", 1, "a")
		if got := playEvents(s, f); got != "more@22" {
			t.Error("after running dry:", got)
		}
	}
}

func TestSchedulerReportsMisuse(t *testing.T) {
	for want, misuse := range map[string]func(*textScheduler, *discrete.Facility){
		"delay is -1":   func(s *textScheduler, _ *discrete.Facility) { s.Schedule("x", -1, "a") },
		"delay is NaN":  func(s *textScheduler, _ *discrete.Facility) { s.Schedule("x", math.NaN(), "a") },
		"does not hold": func(s *textScheduler, f *discrete.Facility) { s.Release(f, "a") },
		"outside an event": func(s *textScheduler, f *discrete.Facility) {
			s.Request(f, "a", 0)
			s.Request(f, "b", 0)
		},
		"another scheduler": func(s *textScheduler, _ *discrete.Facility) {
			s.Request(discrete.NewScheduler[int, int](sim.Heap).NewFacility("g", 1), "a", 0)
		},
		"does not settle": func(s *textScheduler, _ *discrete.Facility) {
			for event, token := range s.Events() {
				s.Schedule(event, 0, token)
			}
		},
	} {
		s := discrete.NewScheduler[string, string](sim.AutoCalendar)
		s.Schedule("x", 1, "z")
		misuse(s, s.NewFacility("f", 1))
		if _, _, ok := s.Next(); ok || s.Err() == nil || !strings.Contains(s.Err().Error(), want) {
			t.Errorf("%v, want %q", s.Err(), want)
		}
	}
}

// shiftState returns a state that is entered at 0, left at 3, and entered again at 10.
func shiftState(run *sim.Sim, resume bool) *sim.State {
	shift := &sim.State{Name: "shift"}
	shift.Attach(run.Root(), nil)
	run.Root().Add(&sim.Event{Trigger: sim.At(func() []float64 { return []float64{0, 3, 10} }), Do: func() {
		if shift.Scope().Active() {
			shift.Close()
		} else {
			shift.Open(resume)
		}
	}})
	return shift
}

func TestSchedulerInAStateResumesOrStartsAfresh(t *testing.T) {
	for resume, want := range map[bool]string{true: "[a@12 b@17]", false: "[a@15 b@20]"} {
		run := sim.New()
		var log []string
		var s *textScheduler
		var f *discrete.Facility
		s = discrete.AddScheduler(shiftState(run, resume).Scope(), func(event, token string) {
			if event == "release" {
				s.Release(f, token)
				log = append(log, fmt.Sprint(token, "@", s.Now()))
			} else if s.Request(f, token, 0) {
				s.Schedule("release", 5, token)
			}
		})
		f = s.NewFacility("f", 1)
		s.Schedule("request", 0, "a")
		s.Schedule("request", 0, "b")
		if err := run.Run(context.Background()); err != nil || fmt.Sprint(log) != want {
			t.Errorf("resume %t: %v (%v), want %s", resume, log, err, want)
		}
	}
}

// schedulerMM1 returns a function that serves the next customer of an M/M/1 queue.
func schedulerMM1() func() {
	const arrive, request, release = 0, 1, 2
	s, r := discrete.NewScheduler[int, int](sim.AutoCalendar), random.New(1, 1, "")
	f := s.NewFacility("desk", 1)
	s.Schedule(arrive, 0, 1)
	return func() {
		for event, customer := range s.Events() {
			switch event {
			case arrive:
				s.Schedule(request, 0, customer)
				s.Schedule(arrive, r.Exponential(1.25), customer+1)
			case request:
				if s.Request(f, customer, 0) {
					s.Schedule(release, r.Exponential(1), customer)
				}
			case release:
				s.Release(f, customer)
				return
			}
		}
	}
}

func TestSchedulerAllocatesNothingForACustomer(t *testing.T) {
	serve := schedulerMM1()
	if n := testing.AllocsPerRun(1, func() {
		for range 50_000 {
			serve()
		}
	}); n > 200 {
		t.Errorf("%g allocations", n)
	}
}

func BenchmarkSchedulerMM1(b *testing.B) {
	serve := schedulerMM1()
	for b.Loop() {
		serve()
	}
}
