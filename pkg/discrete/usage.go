package discrete

import (
	"example.org/simpack/pkg/sim"
	"example.org/simpack/pkg/stats"
)

// Stats are the statistics of a [Server], [Delay] or [Seize].
type Stats struct {
	// Started counts first starts, and Immediate those of them that came with no wait.
	Arrived, Started, Served, Immediate, Balked, Reneged, Preempted sim.Var
	// Busy is the servers at work; for a Seize, the units that were taken there and are still held.
	// A token that is Blocked has been served and cannot go on.
	Waiting, Busy, Blocked sim.Var
	// Capacity is the number of servers; for a Seize, the units that its resources have.
	Capacity sim.Var
	// Wait is the time to the first start, Service the time in service (for a Seize, the time that
	// units are held), and Time that from arrival to departure.
	Wait, Service, Time *stats.Tally

	usage usage
}

// Utilization is the integral up to t of Busy, over that of the greater of Capacity and Busy.
// The time must not be past.
func (s *Stats) Utilization(t float64) float64 { return s.usage.utilization(t) }

func (s *Stats) setCapacity(capacity float64) {
	s.usage.setCapacity(capacity)
	s.Capacity.Set(capacity)
}

func (s *Stats) clear() {
	zero(&s.Arrived, &s.Started, &s.Served, &s.Immediate, &s.Balked, &s.Reneged, &s.Preempted)
	forget(s.Wait, s.Service, s.Time)
	s.usage.clear()
}

func (s *Stats) start(wait float64) {
	s.Started.Add(1)
	if wait == 0 {
		s.Immediate.Add(1)
	}
	observe(s.Wait, wait)
}

// usage integrates what is busy and what is idle. It starts with neither.
type usage struct {
	sim                *sim.Sim
	busy, capacity     float64
	since              float64
	busyArea, idleArea float64
	earlier            float64 // the busy area before a warm-up, which must not change what rules pick
}

func (u *usage) advance(now float64) {
	if span := now - u.since; span > 0 {
		u.busyArea += float64(u.busy * span)
		if idle := u.capacity - u.busy; idle > 0 {
			u.idleArea += float64(idle * span)
		}
	}
	u.since = now
}

func (u *usage) setBusy(busy float64) {
	u.advance(u.sim.Now())
	u.busy = busy
}

func (u *usage) setCapacity(capacity float64) {
	u.advance(u.sim.Now())
	u.capacity = capacity
}

func (u *usage) busyUntil(now float64) float64 {
	return u.earlier + u.busyArea + float64(u.busy*(now-u.since))
}

func (u *usage) clear() {
	u.advance(u.sim.Now())
	u.earlier, u.busyArea, u.idleArea = u.earlier+u.busyArea, 0, 0
}

func (u *usage) utilization(t float64) float64 {
	ahead := *u
	ahead.advance(t)
	return ahead.busyArea / (ahead.busyArea + ahead.idleArea)
}
