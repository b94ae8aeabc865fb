// Package queueing gives the steady state of the queuing networks that have a closed form.
//
// An open network is solved station by station. That is exact for a Jackson network, and stays so
// with any distribution of service where nobody waits in line (delays and processor sharing). A
// station with limited room or general service can be solved if its arrivals are Poisson, but its
// departures are not Poisson, so no queue may follow it. A closed network is solved by mean value analysis.
package queueing

import (
	"context"
	"fmt"
	"math"
)

// Station is a node of a network. One that takes no time has infinitely many servers and a Mean of 0.
type Station struct {
	Name string
	// Arrivals is the rate of Poisson arrivals from outside.
	Arrivals float64
	// Initial is the number of tokens there at the start.
	Initial float64
	// Servers and Room, the places to wait, may be +Inf.
	Servers, Room float64
	// Mean and Variance describe a service.
	Mean, Variance float64
	Exponential    bool
	// Shared is processor sharing: tokens beyond the number of servers count as waiting.
	Shared bool
	// InOrder is first come, first served.
	InOrder bool
	// To routes the tokens that were served, and Refused those that found no room. The remainder leaves.
	To, Refused []Route
}

// Route is a next station and its probability.
type Route struct {
	To     int
	Chance float64
}

// Figures is the steady state of one station. What has no closed form is NaN.
type Figures struct {
	// Arrived and Served are rates.
	Arrived, Served float64
	// Busy and Waiting are mean numbers of tokens.
	Busy, Waiting     float64
	BusySD, WaitingSD float64
	// Wait and Time are the means over tokens that are served.
	Wait, Time float64
	// Balked and Immediate are the fractions of arrivals that are refused, and that start at once.
	Balked, Immediate float64
	// Age is the mean time since birth of the tokens that leave the station after service.
	Age float64
}

// Solution is the steady state of a network.
type Solution struct {
	Closed   bool
	Stations []Figures
	// Left and Lost are the rates of leaving after service, and after refusal.
	Left, Lost float64
	// Time is the mean stay of the tokens that leave after service.
	Time float64
}

// Refusal says why a network has no closed form.
type Refusal struct {
	Station int
	Reason  string
}

func (r *Refusal) Error() string { return r.Reason }

// Solve returns the steady state, a *Refusal, or an error that names the unstable stations.
func Solve(ctx context.Context, stations []Station) (*Solution, error) {
	for _, s := range stations {
		if s.Arrivals > 0 {
			return solveOpen(ctx, stations)
		}
	}
	return solveClosed(ctx, stations)
}

func refuse(station int, format string, args ...any) error {
	return &Refusal{station, fmt.Sprintf(format, args...)}
}

// queues reports whether tokens can hold each other up at the station.
func (s *Station) queues() bool { return !math.IsInf(s.Servers, 1) }

func (s *Station) limited() bool { return s.queues() && !math.IsInf(s.Room, 1) }

// productForm reports whether the station's state is independent of the others' in an open network.
func (s *Station) productForm() bool {
	return !s.queues() || !s.limited() && (s.Exponential || s.Shared)
}

func (s *Station) oddity() string {
	if s.limited() {
		return "limited room"
	}
	return "a service that is not exponential"
}

func remainder(routes []Route) float64 {
	left := 1.0
	for _, r := range routes {
		left -= r.Chance
	}
	if left < 1e-9 {
		return 0
	}
	return left
}

// after returns the stations that a token can reach once it has left the given one.
func after(stations []Station, from int) []int {
	seen := make([]bool, len(stations))
	found := []int{from}
	for k := 0; k < len(found); k++ {
		for _, routes := range [][]Route{stations[found[k]].To, stations[found[k]].Refused} {
			for _, r := range routes {
				if r.Chance > 0 && !seen[r.To] {
					seen[r.To], found = true, append(found, r.To)
				}
			}
		}
	}
	return found[1:]
}
