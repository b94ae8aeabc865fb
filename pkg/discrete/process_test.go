package discrete_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"

	"example.org/simpack/pkg/discrete"
	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
)

// A processStage is a run with one facility, and a log.
type processStage struct {
	*discrete.Processes
	run  *sim.Sim
	desk *discrete.Facility
	log  []string
}

func newProcessStage() *processStage {
	s := &processStage{run: sim.New()}
	s.Processes = discrete.AddProcesses(s.run.Root())
	s.desk = s.NewFacility("desk", 1)
	return s
}

func (s *processStage) note(what any) { s.log = append(s.log, fmt.Sprint(what, "@", s.Now())) }

func (s *processStage) at(time float64, do func(*discrete.Process)) *discrete.Process {
	return s.Go("p", func(p *discrete.Process) {
		p.Hold(time)
		do(p)
	})
}

func (s *processStage) expect(t *testing.T, want string) {
	t.Helper()
	if err := s.run.Run(context.Background()); err != nil || strings.Join(s.log, ", ") != want {
		t.Errorf("%s (%v), want %s", strings.Join(s.log, ", "), err, want)
	}
}

func TestProcessInterruptsAreDeliveredInOrder(t *testing.T) {
	s := newProcessStage()
	worker := s.at(0, func(p *discrete.Process) {
		s.note(fmt.Sprint(p.Hold(10), p.Cause(), p.Remaining()))
		s.note(fmt.Sprint(p.Acquire(s.desk, 0), p.Cause(), s.desk.Busy()))
		s.note(p.Hold(p.Remaining()))
	})
	s.at(4, func(p *discrete.Process) {
		worker.Interrupt(1)
		worker.Interrupt(2)
		s.note(p.Join(worker, 1))
		s.note(p.Join(worker, discrete.Forever))
		worker.Interrupt(3)
		s.note(p.Join(worker, 1))
	})
	s.expect(t, "interrupted 1 6@4, interrupted 2 false@4, timed out@5, completed@10, completed@10, completed@10")
}

func TestProcessLeavesTheLineOnATimeoutOrAnInterrupt(t *testing.T) {
	s := newProcessStage()
	s.at(0, func(p *discrete.Process) {
		p.Acquire(s.desk, 0)
		p.Hold(2)
		p.Hold(3)
	})
	s.at(1, func(p *discrete.Process) { s.note(p.AcquireWithin(s.desk, 0, 1)) })
	called := s.at(1, func(p *discrete.Process) { s.note(p.Acquire(s.desk, 0)) })
	s.at(3, func(*discrete.Process) { called.Interrupt(nil) })
	s.at(1, func(p *discrete.Process) { s.note(p.AcquireWithin(s.desk, 0, 4)) }) // just in time
	s.expect(t, "timed out@2, interrupted@3, completed@5")
}

func TestProcessKeepsAServerGrantedJustBeforeAnInterrupt(t *testing.T) {
	s := newProcessStage()
	next := s.at(1, func(p *discrete.Process) {
		s.note(p.Acquire(s.desk, 0))
		s.note(p.Hold(1))
		p.Release(s.desk)
	})
	s.at(0, func(p *discrete.Process) {
		p.Acquire(s.desk, 0)
		p.Hold(2)
		p.Release(s.desk)
		next.Interrupt(nil)
	})
	s.expect(t, "completed@2, interrupted@2")
}

func TestProcessPreemptionMeetsInterruptsAndTies(t *testing.T) {
	s := newProcessStage()
	low := s.at(0, func(p *discrete.Process) {
		p.Acquire(s.desk, 0)
		s.note(fmt.Sprint(p.Hold(5), p.Remaining()))
		s.note(p.Hold(p.Remaining()))
	})
	for _, time := range []float64{1, 9} { // the second comes just as low finishes
		s.at(time, func(p *discrete.Process) {
			p.Preempt(s.desk, 1)
			p.Hold(4)
		})
	}
	s.at(3, func(*discrete.Process) { low.Interrupt(nil) })
	s.expect(t, "interrupted 4@3, completed@9")
}

func TestProcessWaitsForCuesSignalsAndConditions(t *testing.T) {
	s := newProcessStage()
	var plain discrete.Cue
	bell := &sim.Signal{Name: "bell"}
	rung := s.NewCue("rung", sim.On(bell))
	taken := s.NewCue("taken", sim.While(s.desk.InUse().Formula()))
	for _, timeout := range []float64{9, 1, 9} {
		s.at(0, func(p *discrete.Process) { s.note(p.Wait(&plain, timeout)) })
	}
	s.at(0, func(p *discrete.Process) {
		s.note(p.Wait(rung, discrete.Forever))
		s.note(p.Wait(taken, discrete.Forever))
		s.note(p.Wait(taken, discrete.Forever))
	})
	s.at(2, func(p *discrete.Process) {
		plain.WakeOne()
		p.Hold(1)
		s.run.Emit(bell)
		p.Hold(1)
		p.Acquire(s.desk, 0)
		p.Hold(1)
	})
	s.expect(t, "timed out@1, completed@2, completed@3, completed@4, completed@4, timed out@9")
}

func TestProcessInAStateResumesOrStartsAfresh(t *testing.T) {
	for resume, want := range map[bool]string{true: "a@12, end@12, b@17, end@17", false: "end@10, end@10, a@15, end@15, b@20, end@20"} {
		s := &processStage{run: sim.New()}
		s.Processes = discrete.AddProcesses(shiftState(s.run, resume).Scope())
		s.desk = s.NewFacility("desk", 1)
		for _, name := range []string{"a", "b"} {
			s.Go(name, func(p *discrete.Process) {
				defer s.note("end")
				defer p.Release(s.desk)
				p.Acquire(s.desk, 0)
				p.Hold(5)
				s.note(name)
			})
		}
		s.expect(t, want)
	}
}

func TestProcessesDoNotOutliveTheRun(t *testing.T) {
	for name, end := range map[string]func(*processStage){
		"idle":    func(*processStage) {},
		"until":   func(s *processStage) { s.run.Until = 5 },
		"stopped": func(s *processStage) { s.at(5, func(*discrete.Process) { s.run.End(sim.Stopped) }) },
		"failed":  func(s *processStage) { s.at(5, func(p *discrete.Process) { p.Hold(-1) }) },
		"closed":  func(s *processStage) { s.at(5, func(*discrete.Process) { s.run.Interrupt() }) },
	} {
		before, unwound := runtime.NumGoroutine(), 0
		s := newProcessStage()
		var never discrete.Cue
		for range 50 {
			s.at(1, func(*discrete.Process) {})
			s.at(1, func(p *discrete.Process) {
				defer func() { unwound++ }()
				defer p.Hold(1)
				defer s.at(0, nil)
				p.Acquire(s.desk, 0)
				p.Wait(&never, discrete.Forever)
			})
		}
		end(s)
		if err := s.run.Run(context.Background()); errors.Is(err, sim.ErrInterrupted) {
			s.run.Close()
		}
		if after := runtime.NumGoroutine(); after > before || unwound != 50 || s.desk.Waiting().Get() != 49 {
			t.Errorf("%s: %d goroutines more, %d unwound, %s", name, after-before, unwound, s.desk)
		}
	}
}

func TestProcessMisuseFailsTheRun(t *testing.T) {
	for want, misuse := range map[string]func(*processStage, *discrete.Process){
		"at time 1: p#1: the duration is -2": func(_ *processStage, p *discrete.Process) { p.Hold(-2) },
		"releases desk":                      func(s *processStage, p *discrete.Process) { p.Release(s.desk) },
		"itself to end":                      func(_ *processStage, p *discrete.Process) { p.Join(p, 1) },
		"by another":                         func(s *processStage, _ *discrete.Process) { s.at(0, nil).Hold(1) },
		"another scheduler":                  func(_ *processStage, p *discrete.Process) { p.Acquire(newProcessStage().desk, 0) },
		"does not settle": func(_ *processStage, p *discrete.Process) {
			for {
				p.Hold(0)
			}
		},
	} {
		s := newProcessStage()
		s.at(1, func(p *discrete.Process) { misuse(s, p) })
		if err := s.run.Run(context.Background()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func TestProcessPanicReachesTheCallerWithItsStack(t *testing.T) {
	s := newProcessStage()
	defer func() {
		if got := fmt.Sprint(recover()); !strings.HasPrefix(got, "oops") || !strings.Contains(got, "process_test.go") {
			t.Error(got)
		}
	}()
	defer s.run.Close()
	s.at(1, func(*discrete.Process) { panic("oops") })
	t.Error("the run returned", s.run.Run(context.Background()))
}

func TestProcessDeadlockIsNamed(t *testing.T) {
	const circle = "deadlock: p#1 holds desk and waits for pen; p#2 holds pen and waits for desk"
	crossed := func(until float64) *processStage {
		s := newProcessStage()
		s.run.Until = until
		pen := s.NewFacility("pen", 1)
		for _, order := range [][2]*discrete.Facility{{s.desk, pen}, {pen, s.desk}} {
			s.at(0, func(p *discrete.Process) {
				p.Acquire(order[0], 0)
				p.Hold(1)
				p.Acquire(order[1], 0)
			})
		}
		return s
	}
	for _, until := range []float64{10, math.Inf(1)} {
		if err := crossed(until).run.Run(t.Context()); fmt.Sprint(err) != "at time 1: "+circle {
			t.Errorf("until %g: %v", until, err)
		}
	}
	s := crossed(10)
	s.at(20, func(*discrete.Process) {}) // it could interrupt one
	s.expect(t, "")
	if got := fmt.Sprint(s.run.Warnings()); got != "["+circle+"]" {
		t.Error(got)
	}
}

func BenchmarkProcessMM1(b *testing.B) {
	s, r := newProcessStage(), random.New(1, 1, "")
	customer := func(p *discrete.Process) {
		p.Acquire(s.desk, 0)
		p.Hold(r.Exponential(1))
		p.Release(s.desk)
	}
	s.Go("door", func(p *discrete.Process) {
		for range b.N {
			p.Hold(r.Exponential(1.25))
			s.Go("customer", customer)
		}
	})
	if err := s.run.Run(context.Background()); err != nil {
		b.Fatal(err)
	}
}
