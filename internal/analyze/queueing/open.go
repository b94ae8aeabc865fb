package queueing

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.org/simpack/internal/analyze/chain"
)

func solveOpen(ctx context.Context, stations []Station) (*Solution, error) {
	sol := &Solution{Stations: make([]Figures, len(stations))}
	outside := make([]float64, len(stations))
	for i, s := range stations {
		outside[i] = s.Arrivals
	}
	if err := checkOpen(stations); err != nil {
		return nil, err
	}
	// No station that refuses tokens feeds another, so a first pass finds all that are refused.
	for _, last := range []bool{false, true} {
		rates, err := sol.throughput(ctx, stations, outside)
		if err != nil {
			return nil, err
		}
		if err := checkStable(stations, rates); err != nil {
			return nil, err
		}
		for i := range stations {
			if last || stations[i].limited() {
				sol.Stations[i] = stations[i].alone(rates[i])
			}
		}
	}
	for i, f := range sol.Stations {
		sol.Left += f.Served * remainder(stations[i].To)
		sol.Lost += f.Arrived * f.Balked * remainder(stations[i].Refused)
	}
	return sol, sol.findAges(ctx, stations)
}

func checkOpen(stations []Station) error {
	for i := range stations {
		s := &stations[i]
		switch {
		case s.queues() && s.Servers > mostStates || s.limited() && s.Room > mostStates:
			return refuse(i, "%s has more than %.0f servers or places", s.Name, mostStates)
		case s.productForm():
			continue
		case s.limited() && s.Shared:
			return refuse(i, "%s has both processor sharing and limited room", s.Name)
		case !s.Exponential && s.limited() && s.Room > 0:
			return refuse(i, "%s has limited room and a service that is not exponential (M/G/c/K)", s.Name)
		case !s.Exponential && !s.limited() && s.Servers > 1:
			return refuse(i, "%s has several servers and a service that is not exponential (M/G/c)", s.Name)
		}
		for _, j := range after(stations, i) {
			if stations[j].queues() {
				return refuse(i, "%s has %s, so the tokens that go on from it to %s are not a Poisson stream", s.Name, s.oddity(), stations[j].Name)
			}
		}
	}
	return nil
}

func checkStable(stations []Station, rates []float64) error {
	var unstable []string
	for i, s := range stations {
		// Rounding must not pass a load of exactly 1.
		if use := rates[i] * s.Mean / s.Servers; use > 1-1e-12 && !s.limited() {
			unstable = append(unstable, fmt.Sprintf("%s is unstable: tokens arrive at the rate %.6g and can be served at %.6g (load %.6g)",
				s.Name, rates[i], s.Servers/s.Mean, use))
		}
	}
	if unstable == nil {
		return nil
	}
	return errors.New(strings.Join(unstable, "; "))
}

// routing returns the chain of a token's moves. Its last state is the outside.
func (sol *Solution) routing(stations []Station) *chain.Chain {
	c := &chain.Chain{}
	add := func(routes []Route, share float64) {
		for _, r := range append(slices.Clip(routes), Route{len(stations), remainder(routes)}) {
			if r.Chance*share > 0 {
				c.Moves.Add(r.To, r.Chance*share)
			}
		}
	}
	for i, s := range stations {
		add(s.To, 1-sol.Stations[i].Balked)
		add(s.Refused, sol.Stations[i].Balked)
		c.Moves.EndRow()
	}
	c.Moves.EndRow()
	return c
}

// throughput solves the traffic equations for what is fed in at each station.
func (sol *Solution) throughput(ctx context.Context, stations []Station, fed []float64) ([]float64, error) {
	c := sol.routing(stations)
	c.Initial = append(slices.Clone(fed), 0)
	for i, s := range stations {
		if s.Initial > 0 && fed[i] == 0 {
			// A trace shows whether these tokens ever leave.
			c.Initial[i] = 1e-200
		}
	}
	limit, err := c.LongRun(ctx)
	if err != nil {
		return nil, err
	}
	for _, class := range limit.Classes {
		switch i := int(class.States[0]); {
		case i == len(stations):
		case class.Chance < 1e-150:
			return nil, refuse(i, "tokens circle through %s for ever beside those that come and go", stations[i].Name)
		default:
			return nil, fmt.Errorf("%s is unstable: tokens that reach it never leave the network", stations[i].Name)
		}
	}
	for i, rate := range limit.Before {
		if rate < 1e-150 {
			limit.Before[i] = 0
		}
	}
	return limit.Before[:len(stations)], nil
}

// findAges carries each station's mean time along the routes. That is exact unless
// the time that a token has spent is related to its being refused.
func (sol *Solution) findAges(ctx context.Context, stations []Station) error {
	spent := make([]float64, len(stations)) // per unit of time, at each station
	fed := make([]float64, len(stations))
	entangled := false
	for i, f := range sol.Stations {
		spent[i] = f.Busy + f.Waiting
		for _, r := range stations[i].To {
			fed[r.To] += spent[i] * r.Chance
		}
	}
	carried, err := sol.throughput(ctx, stations, fed)
	if err != nil {
		return err
	}
	for i := range stations {
		f := &sol.Stations[i]
		leaving := carried[i]*(1-f.Balked) + spent[i]
		f.Age = leaving / f.Served
		sol.Time += leaving * remainder(stations[i].To) / sol.Left
		entangled = entangled || f.Balked > 0 && carried[i] > 0 && slices.ContainsFunc(stations, func(s Station) bool {
			return s.queues() && !s.limited()
		})
	}
	if entangled {
		for i := range sol.Stations {
			sol.Stations[i].Age = math.NaN()
		}
		if sol.Lost > 0 {
			sol.Time = math.NaN()
		} else {
			sol.Time = floats.Sum(spent) / sol.Left
		}
	}
	return nil
}
