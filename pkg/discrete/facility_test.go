package discrete_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"example.org/simpack/pkg/discrete"
	"example.org/simpack/pkg/random"
	"example.org/simpack/pkg/sim"
	"example.org/simpack/pkg/stats"
)

type facilityVisit struct {
	arrives, needs, patience float64
	priority                 int
	preempts                 bool
}

// visitByEvents returns when each visitor leaves, negated if it gave up.
func visitByEvents(t *testing.T, calendar sim.Calendar, servers int, visits []facilityVisit) ([]float64, discrete.Report) {
	s := discrete.NewScheduler[string, int](calendar)
	f, leaves := s.NewFacility("desk", servers), make([]float64, len(visits))
	for i, v := range visits {
		s.Schedule("arrive", v.arrives, i)
	}
	for event, i := range s.Events() {
		v, ask := visits[i], s.Request
		if v.preempts {
			ask = s.Preempt
		}
		switch event {
		case "arrive":
			s.Schedule("ask", 0, i)
			s.Schedule("give up", v.patience, i)
		case "ask":
			if ask(f, i, v.priority) {
				s.CancelToken(i)
				s.Schedule("leave", v.needs, i)
			}
		case "give up":
			if s.Withdraw(f, i) {
				leaves[i] = -s.Now()
			}
		case "leave":
			s.Release(f, i)
			leaves[i] = s.Now()
		}
		if f.Waiting().Get() > 0 && !f.Busy() {
			t.Fatal("a server idles while somebody waits")
		}
	}
	if s.Err() != nil || s.Pending() > 0 {
		t.Fatal(s.Err(), s.Snapshot())
	}
	return leaves, s.Report()
}

func visitByProcesses(t *testing.T, servers int, visits []facilityVisit) ([]float64, discrete.Report) {
	run := sim.New()
	ps := discrete.AddProcesses(run.Root())
	f, leaves := ps.NewFacility("desk", servers), make([]float64, len(visits))
	for i, v := range visits {
		ps.Go("visitor", func(p *discrete.Process) {
			p.Hold(v.arrives)
			if v.preempts {
				p.Preempt(f, v.priority)
			} else if p.AcquireWithin(f, v.priority, v.patience) == discrete.TimedOut {
				leaves[i] = -p.Now()
				return
			}
			p.Hold(v.needs)
			leaves[i] = p.Now()
		})
	}
	if err := run.Run(context.Background()); err != nil {
		t.Fatal(err)
	}
	return leaves, ps.Report()
}

func TestFacilityGivesTheSameRunInBothStylesOnEveryCalendar(t *testing.T) {
	var preemptions int64
	for seed := range uint64(40) {
		r := random.New(seed, 1, "visits")
		servers, visits := r.Int(1, 4), make([]facilityVisit, 200)
		for i := range visits {
			visits[i] = facilityVisit{r.Uniform(0, 100), r.Exponential(0.6 * float64(servers)), r.Exponential(5), r.Int(-1, 2), r.Bernoulli(0.4)}
			if visits[i].preempts {
				visits[i].patience = math.Inf(1)
			}
		}
		want, report := visitByProcesses(t, servers, visits)
		for _, calendar := range []sim.Calendar{sim.AutoCalendar, sim.LinkedList, sim.Heap, sim.CalendarQueue} {
			if got, same := visitByEvents(t, calendar, servers, visits); !slices.Equal(got, want) || fmt.Sprint(same.Facilities) != fmt.Sprint(report.Facilities) {
				t.Fatalf("seed %d, calendar %d: %v, want %v", seed, calendar, same.Facilities, report.Facilities)
			}
		}
		var work, stay float64
		for i, v := range visits {
			if stay += math.Abs(want[i]) - v.arrives; want[i] > 0 {
				work += v.needs
			}
		}
		f := report.Facilities[0]
		if busy := f.Utilization * float64(servers) * report.Time; math.Abs(busy-work) > 1e-9 || math.Abs(busy+f.Waiting*report.Time-stay) > 1e-9 {
			t.Errorf("seed %d: %+v for work %g and stays %g", seed, f, work, stay)
		}
		preemptions += f.Preemptions
	}
	if preemptions < 500 {
		t.Errorf("only %d preemptions", preemptions)
	}
}

// With loads of 0.3 each, the high class stays 1/(1-0.3), and the low 1/((1-0.3)(1-0.6)).
func TestFacilityMatchesTheTheoryOfPreemptivePriorities(t *testing.T) {
	run := sim.New()
	run.Warmup, run.Until = 1000, 200_000
	ps := discrete.AddProcesses(run.Root())
	f := ps.NewFacility("cpu", 1)
	var stays [2]stats.Tally
	for class := range stays {
		stays[class].TrackBatches()
		r := random.New(1, 1, fmt.Sprint(class))
		ps.Go("source", func(p *discrete.Process) {
			for p.Hold(r.Exponential(1/0.3)) == discrete.Completed {
				ps.Go("job", func(p *discrete.Process) {
					began := p.Now()
					ps.Arrive()
					p.Preempt(f, class)
					p.Hold(r.Exponential(1))
					stays[class].Add(p.Now() - began)
					ps.Complete()
				})
			}
		})
	}
	if err := run.Run(context.Background()); err != nil {
		t.Fatal(err)
	}
	for class, want := range []float64{1 / (0.7 * 0.4), 1 / 0.7} {
		if halfwidth, ok := stays[class].Interval(0.999); !ok || math.Abs(stays[class].Mean()-want) > halfwidth {
			t.Errorf("class %d stays %g ± %g (%t), want %g", class, stays[class].Mean(), halfwidth, ok, want)
		}
	}
	if r := ps.Report(); r.Time != 199_000 || math.Abs(r.Utilization-0.6) > 0.01 || math.Abs(r.Throughput-0.6) > 0.01 || math.Abs(r.ResidenceTime-2.5) > 0.1 {
		t.Error(r)
	}
}
