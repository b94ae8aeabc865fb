package queueing

import (
	"context"
	"fmt"
	"math"
)

// mostWork bounds the tokens times the servers of a closed network.
const mostWork = 2e8

func solveClosed(ctx context.Context, stations []Station) (*Solution, error) {
	sol := &Solution{Closed: true, Stations: make([]Figures, len(stations)), Time: math.NaN()}
	routing, tokens := sol.routing(stations), 0.0
	routing.Initial = make([]float64, len(stations)+1)
	for i, s := range stations {
		routing.Initial[i], tokens = s.Initial, tokens+s.Initial
	}
	if tokens == 0 {
		return nil, refuse(0, "the network has no arrivals and no initial tokens")
	}
	limit, err := routing.LongRun(ctx)
	if err != nil {
		return nil, err
	}
	loop := limit.Classes[0].States
	if first := int(loop[0]); len(limit.Classes) > 1 || first == len(stations) {
		return nil, refuse(0, "the network has no arrivals, and its tokens do not all stay in one loop")
	}
	centers, err := centersOf(stations, loop, limit.Pace, tokens)
	if err != nil {
		return nil, err
	}
	throughput, err := meanValues(ctx, centers, int(tokens))
	if err != nil {
		return nil, err
	}
	nan := math.NaN()
	for i := range sol.Stations {
		sol.Stations[i] = Figures{Wait: nan, Time: nan, Balked: nan, Immediate: nan, Age: nan}
	}
	for k, i := range loop {
		c, rate := centers[k], throughput*limit.Pace[i]
		waiting := throughput * c.wait
		sol.Stations[i] = Figures{
			Arrived: rate, Served: rate, Busy: throughput * c.demand, Waiting: waiting,
			Wait: waiting / rate, Time: waiting/rate + stations[i].Mean,
			BusySD: nan, WaitingSD: nan, Immediate: nan, Age: nan,
		}
	}
	return sol, nil
}

// A center is a station as mean value analysis sees it. Times are per cycle.
type center struct {
	demand  float64
	servers int // 0 if nobody can wait
	wait    float64
	// busy[n] is the weight of the states with all its servers busy and n tokens more. Only several servers need it.
	busy []wide
}

func centersOf(stations []Station, loop []int32, visits []float64, tokens float64) ([]center, error) {
	centers, demand, work := make([]center, len(loop)), 0.0, 0.0
	for k, i := range loop {
		s := &stations[i]
		centers[k].demand = visits[i] * s.Mean
		demand, work = demand+centers[k].demand, work+tokens
		switch {
		case s.Servers >= tokens:
			continue
		case s.Servers+s.Room < tokens:
			return nil, refuse(int(i), "%s can run out of room in a closed network", s.Name)
		case !s.Exponential && !s.Shared:
			return nil, refuse(int(i), "%s has a queue and a service that is not exponential in a closed network", s.Name)
		}
		centers[k].servers = int(s.Servers)
		if s.Servers > 1 {
			work += tokens * s.Servers * (2 + math.Log2(float64(len(loop))))
		}
	}
	if demand == 0 {
		return nil, refuse(int(loop[0]), "tokens go round through %s in no time", stations[loop[0]].Name)
	}
	if work > mostWork || tokens*float64(len(loop)) > mostWork/10 {
		return nil, fmt.Errorf("a closed network of %.0f tokens and these servers is too large to solve", tokens)
	}
	return centers, nil
}

// meanValues adds tokens one at a time, each of which finds the network as it was without it
// (Reiser and Lavenberg). It fills in the waits, and returns the cycles per unit of time.
//
// With several servers the wait depends on the chance that some are idle. The usual recursion finds
// that by subtraction and soon loses every digit, so here it comes from normalizing constants.
func meanValues(ctx context.Context, centers []center, tokens int) (throughput float64, err error) {
	weighBusy(centers, tokens)
	whole := wideOf(1) // the normalizing constant for one token fewer
	for n := 1; n <= tokens; n++ {
		if n%1024 == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		cycle := 0.0
		for k := range centers {
			c := &centers[k]
			if c.servers > 0 {
				// An arrival that finds all servers busy waits for one departure, and one more for each that waits.
				c.wait = c.demand / float64(c.servers) * (throughput*c.wait + c.allBusy(n-1, whole, throughput))
			}
			cycle += c.demand + c.wait
		}
		throughput = float64(n) / cycle
		whole = whole.times(wideOf(1 / throughput))
	}
	return throughput, nil
}

// allBusy returns the chance that no server is idle when the network holds n tokens.
func (c *center) allBusy(n int, whole wide, throughput float64) float64 {
	if c.servers == 1 {
		return throughput * c.demand
	}
	if n < c.servers {
		return 0
	}
	return c.busy[n-c.servers].over(whole)
}
