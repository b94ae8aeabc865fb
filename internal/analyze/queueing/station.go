package queueing

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// mostStates bounds the servers and room of a station whose distribution is listed.
const mostStates = 1e7

// alone solves a stable station with arrivals at the given rate.
func (s *Station) alone(rate float64) Figures {
	nan := math.NaN()
	var f Figures
	switch load := rate * s.Mean; {
	case !s.queues():
		f = Figures{Busy: load, BusySD: math.Sqrt(load), Immediate: 1}
	case s.Exponential || s.Shared || s.Room == 0:
		f = birthAndDeath(load, int(s.Servers), s.Room)
	default:
		// The Pollaczek-Khinchine formula.
		waiting := rate * rate * (s.Variance + s.Mean*s.Mean) / (2 * (1 - load))
		f = Figures{Busy: load, BusySD: math.Sqrt(load * (1 - load)), Waiting: waiting, WaitingSD: nan, Immediate: 1 - load}
	}
	f.Arrived, f.Served = rate, rate
	if f.Balked > 0 {
		f.Served = f.Busy / s.Mean
	}
	f.Wait, f.Time = f.Waiting/f.Served, f.Waiting/f.Served+s.Mean
	return f
}

// birthAndDeath solves M/M/c/K, and so Erlang's loss system and processor sharing, which depend on
// the service only through its mean.
func birthAndDeath(load float64, servers int, room float64) Figures {
	listed, use := servers, load/float64(servers)
	if !math.IsInf(room, 1) {
		listed += int(room)
	}
	// Weights go outward from the mode, so that none overflows.
	p := make([]float64, listed+1)
	mode := listed
	if use < 1 {
		mode = int(load)
	}
	p[mode] = 1
	for n := mode; n > 0; n-- {
		p[n-1] = p[n] * float64(min(n, servers)) / load
	}
	for n := mode + 1; n <= listed; n++ {
		p[n] = p[n-1] * load / float64(min(n, servers))
	}
	var f Figures
	if math.IsInf(room, 1) {
		// The last entry stands for all the states in which every server is busy.
		p[servers] /= 1 - use
	}
	floats.Scale(1/floats.Sum(p), p)
	f.Busy, f.BusySD = moments(p, func(n int) int { return min(n, servers) })
	f.Immediate = floats.Sum(p[:servers])
	if math.IsInf(room, 1) {
		full := p[servers]
		f.Waiting, f.WaitingSD = full*use/(1-use), math.Sqrt(full*use*(1+use-full*use))/(1-use)
	} else {
		f.Waiting, f.WaitingSD = moments(p, func(n int) int { return max(n-servers, 0) })
		f.Balked = p[listed]
	}
	return f
}

func moments(p []float64, of func(n int) int) (mean, sd float64) {
	for n, chance := range p {
		mean += chance * float64(of(n))
	}
	for n, chance := range p {
		d := float64(of(n)) - mean
		sd += chance * d * d
	}
	return mean, math.Sqrt(sd)
}
