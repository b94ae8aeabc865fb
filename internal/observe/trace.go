package observe

import (
	"cmp"
	"math"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/report"
)

// An entry of a trace shows at most so many of each kind of thing, and says how many there are.
const mostShown = 20

// A tracer steps a run event by event.
type tracer struct {
	*viewer
	tell  func(*Event) error
	begun bool
	count int
	said  []string
	last  []float64
}

func newTracer(tell func(*Event) error, program *compile.Program, run *compile.Run) *tracer {
	t := &tracer{viewer: newViewer(program, run), tell: tell}
	run.Sim.Trace = func(what string) { t.said = append(t.said, what) }
	return t
}

// isDue reports whether there is something to do by the time limit.
func (t *tracer) isDue(limit float64) bool {
	if !t.begun {
		return true
	}
	s := t.run.Sim
	next, err := s.Next()
	return err == nil && s.Ended() == "" && next <= limit
}

// step does one event, and reports whether it was worth telling: the end of a step of the equations is not.
// A failure of the run is kept by its Sim, so the error is that of telling.
func (t *tracer) step() (told bool, err error) {
	t.said = t.said[:0]
	if !t.begun {
		t.begun, t.said = true, append(t.said, "start")
	}
	_ = t.run.Sim.Step()
	if len(t.said) == 0 || len(t.said) == 1 && t.said[0] == "" {
		return false, nil
	}
	calendar, pending := t.calendar(mostShown)
	event := &Event{
		Number: t.count, Time: report.Number(t.run.Sim.Now()), What: cmp.Or(t.said[0], "step"), Notes: t.said[1:],
		Changed: t.changed(), States: t.states(mostShown), Queues: t.queues(mostShown), Calendar: calendar, Pending: pending,
	}
	t.count++
	return true, t.tell(event)
}

// changed gives the values that differ from those at the last event.
func (t *tracer) changed() (changed Readings) {
	for i, read := range t.levels {
		v := read()
		if i == len(t.last) {
			t.last = append(t.last, math.NaN())
		}
		if cmp.Compare(v, t.last[i]) != 0 && len(changed) < mostShown {
			changed, t.last[i] = append(changed, Reading{t.names[i], v}), v
		}
	}
	return changed
}

// A viewer shows what a run holds now.
type viewer struct {
	program *compile.Program
	run     *compile.Run
	names   []string
	levels  []func() float64
	paths   []string
	active  []func() float64
}

func newViewer(program *compile.Program, run *compile.Run) *viewer {
	v := &viewer{program: program, run: run}
	for _, o := range program.Outputs {
		if o.IsLevel() {
			v.names, v.levels = append(v.names, o.Name), append(v.levels, run.Reader(o.Probe))
		}
	}
	for _, m := range program.Machines {
		for _, st := range m.States {
			v.paths, v.active = append(v.paths, st.Path), append(v.active, run.Reader(st.Active))
		}
	}
	return v
}

func (v *viewer) states(most int) (active []string) {
	for i, isActive := range v.active {
		if isActive() != 0 && len(active) < most {
			active = append(active, v.paths[i])
		}
	}
	return active
}

func (v *viewer) queues(most int) (queues []Queue) {
	for _, q := range v.run.Queues() {
		if len(q.Waiting)+len(q.Serving)+len(q.Blocked) > 0 && len(queues) < most {
			first := func(ids []int64) []int64 { return ids[:min(len(ids), most)] }
			queues = append(queues, Queue{q.Name, len(q.Waiting), len(q.Serving), len(q.Blocked), first(q.Waiting), first(q.Serving), first(q.Blocked)})
		}
	}
	return queues
}

func (v *viewer) calendar(most int) (due []Due, pending int) {
	for _, timer := range v.run.Sim.Agenda() {
		if what := timer.Handler.String(); what != "" {
			if pending++; pending <= most {
				due = append(due, Due{report.Number(timer.Time()), what})
			}
		}
	}
	return due, pending
}
