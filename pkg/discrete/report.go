package discrete

import (
	"fmt"
	"math"
	"strings"
)

// A Report sums up a run of a [Scheduler] or of [Processes], from its start or
// the end of its warm-up. What is undefined is NaN.
type Report struct {
	Time                    float64 // that the report covers
	Arrivals, Completions   int64
	ArrivalRate, Throughput float64
	Utilization             float64 // the mean over the facilities
	ServiceTime             float64 // Utilization / Throughput, as SimPack defines it
	Population              float64 // the mean number that have arrived and not completed
	ResidenceTime           float64 // Population / Throughput, by Little's law
	Facilities              []FacilityReport
}

// A FacilityReport is one facility's part of a [Report].
type FacilityReport struct {
	Name                  string
	Utilization           float64 // the mean share of the servers that are taken
	Waiting               float64 // the mean length of the line
	Wait                  float64 // the mean time before first getting a server
	Releases, Preemptions int64
}

// Report returns the statistics up to now.
func (l *ledger) Report() Report {
	now := l.Now()
	r := Report{Time: now - l.sim.StatsSince(), Arrivals: l.arrivals, Completions: l.completions, Population: l.population.Mean(now)}
	for _, f := range l.facilities {
		utilization := f.busy.Mean(now) / float64(f.servers)
		r.Facilities = append(r.Facilities, FacilityReport{f.name, utilization, f.queue.Mean(now), f.waits.Mean(), f.served, f.preempts})
		r.Utilization += utilization
	}
	r.Utilization = reportRatio(r.Utilization, float64(len(l.facilities)))
	r.ArrivalRate, r.Throughput = reportRatio(float64(r.Arrivals), r.Time), reportRatio(float64(r.Completions), r.Time)
	r.ServiceTime, r.ResidenceTime = reportRatio(r.Utilization, r.Throughput), reportRatio(r.Population, r.Throughput)
	return r
}

func reportRatio(a, b float64) float64 {
	if b == 0 {
		return math.NaN()
	}
	return a / b
}

// String lays the report out as SimPack did.
func (r Report) String() string {
	var text strings.Builder
	printf := func(format string, args ...any) { fmt.Fprintf(&text, format+"\n", args...) }
	heading := func(title string) { printf("\n%s\n%s", title, strings.Repeat("-", len(title))) }
	printf("Total Simulation Time: %f", r.Time)
	printf("Total System Arrivals: %d", r.Arrivals)
	printf("Total System Completions: %d", r.Completions)
	heading("System Wide Statistics")
	printf("System Utilization: %.1f%%", 100*r.Utilization)
	printf("Arrival Rate: %f, Throughput: %f", r.ArrivalRate, r.Throughput)
	printf("Mean Service Time per Token: %f", r.ServiceTime)
	printf("Mean # of Tokens in System: %f", r.Population)
	printf("Mean Residence Time for each Token: %f", r.ResidenceTime)
	heading("Facility Statistics")
	for i, f := range r.Facilities {
		printf("F %d (%s): Idle: %.1f%%, Util: %.1f%%, Preemptions: %d", i, f.Name, 100*(1-f.Utilization), 100*f.Utilization, f.Preemptions)
	}
	return text.String()
}
