package discrete

import (
	"cmp"
	"math"
	"slices"

	"example.org/simpack/pkg/sim"
)

// An alarm is a timer that several things can suspend at once: a state that is
// left, and each preemption.
type alarm struct {
	sim.Timer
	left    float64 // the time to go, while it is off the calendar
	serial  uint64  // the order of going on the calendar
	place   int     // in alarmSet.alarms, from 1; 0 if it is not set
	freezes int
}

// due is when the alarm will go off; +Inf if that is not known.
func (a *alarm) due() float64 {
	if a.Pending() {
		return a.Time()
	}
	return math.Inf(1)
}

func compareAlarms(a, b *alarm) int {
	if a.Pending() || b.Pending() {
		return cmp.Or(cmp.Compare(a.due(), b.due()), cmp.Compare(a.Rank, b.Rank), cmp.Compare(a.serial, b.serial))
	}
	return cmp.Or(cmp.Compare(a.left, b.left), cmp.Compare(a.Rank, b.Rank), cmp.Compare(a.serial, b.serial))
}

// An alarmSet holds the alarms that are set, and stops and starts them together.
type alarmSet struct {
	clock   *sim.Sim
	alarms  []*alarm
	serial  uint64
	running bool
}

func (s *alarmSet) setAlarm(a *alarm, delay float64, rank sim.Rank, freezes int) {
	if a.place == 0 {
		s.alarms = append(s.alarms, a)
		a.place = len(s.alarms)
	}
	s.clock.Cancel(&a.Timer)
	a.left, a.Rank, a.freezes = delay, rank, freezes
	s.wind(a)
}

func (s *alarmSet) wind(a *alarm) {
	s.serial++
	a.serial = s.serial
	if s.running && a.freezes == 0 {
		s.clock.Schedule(&a.Timer, s.clock.Now()+a.left)
	}
}

func (s *alarmSet) unwind(a *alarm) {
	if a.Pending() {
		a.left = a.Time() - s.clock.Now()
		s.clock.Cancel(&a.Timer)
	}
}

// clearAlarm leaves in a.left the time that was still to go.
func (s *alarmSet) clearAlarm(a *alarm) {
	if a.place == 0 {
		return
	}
	s.unwind(a)
	last := s.alarms[len(s.alarms)-1]
	s.alarms[a.place-1], last.place = last, a.place
	s.alarms, a.place = s.alarms[:len(s.alarms)-1], 0
}

func (s *alarmSet) freeze(a *alarm) {
	a.freezes++
	s.unwind(a)
}

func (s *alarmSet) thaw(a *alarm) {
	a.freezes--
	s.wind(a)
}

func (s *alarmSet) sortedAlarms() []*alarm {
	return slices.SortedFunc(slices.Values(s.alarms), compareAlarms)
}

func (s *alarmSet) stopAlarms() {
	s.running = false
	for _, a := range s.alarms {
		s.unwind(a)
	}
}

func (s *alarmSet) startAlarms() {
	s.running = true
	for _, a := range s.sortedAlarms() {
		s.wind(a)
	}
}

func (s *alarmSet) clearAlarms() {
	for len(s.alarms) > 0 {
		s.clearAlarm(s.alarms[0])
	}
}
