package analyze

import (
	"context"
	"errors"
	"math"

	"example.org/simpack/internal/analyze/queueing"
	"example.org/simpack/internal/source"
)

// Network is a queuing network. Its slices are parallel.
type Network struct {
	Stations []queueing.Station
	Nodes    []Node
	// Pos is where the network is written.
	Pos source.Pos
}

// Node is what the model says of a station.
type Node struct {
	Type string // source, server, delay, pass or sink
	Pos  source.Pos
}

func (p *Problem) solveNetwork(ctx context.Context, options Options) (*outlook, error) {
	network := p.Network
	if !math.IsInf(options.At, 1) {
		return nil, source.Errorf(network.Pos, "cannot solve a queuing network at a time, only in the long run")
	}
	if p.Stop != nil {
		return nil, source.Errorf(p.StopPos, "cannot solve a queuing network whose run has a stop")
	}
	sol, err := queueing.Solve(ctx, network.Stations)
	if refusal := new(queueing.Refusal); errors.As(err, &refusal) {
		return nil, source.Errorf(network.Nodes[refusal.Station].Pos, "cannot solve this network: %s", refusal.Reason)
	} else if err != nil {
		return nil, err
	}
	s := &steady{outlook: p.newOutlook(options.At), trends: map[Quantity]trend{Clock: {1, 1}}}
	s.expected[Clock] = math.Inf(1)
	s.fates = []fate{{1, s.limit}}
	if s.Summary = "an open queuing network of "; sol.Closed {
		s.Summary = "a closed queuing network of "
	}
	s.Summary += source.Plural(len(network.Nodes), "node")
	s.Sizes = map[string]int{"nodes": len(network.Nodes)}
	entered, population := 0.0, 0.0
	for i, f := range sol.Stations {
		s.showNode(network.Nodes[i].Type, &network.Stations[i], f)
		if wait, stay, ok := network.Stations[i].Delays(f); ok && !sol.Closed {
			s.spread("wait", wait)
			s.spread("time", stay)
		}
		entered, population = entered+network.Stations[i].Arrivals, population+f.Busy+f.Waiting
	}
	s.kind, s.owner = "network", "network"
	s.level("population", population, math.NaN())
	s.mean("time.mean", sol.Time)
	s.mean("throughput", sol.Left)
	s.counts(entered, "entered")
	s.counts(sol.Left, "left", "time.count")
	s.counts(sol.Lost, "lost")
	return s.outlook, nil
}

// steady writes down the statistics of one node after another.
type steady struct {
	*outlook
	trends      map[Quantity]trend
	kind, owner string
}

func (s *steady) limit(q Quantity) trend {
	if t, ok := s.trends[q]; ok {
		return t
	}
	return unsettled()
}

func (s *steady) mean(stat string, value float64) {
	s.show(s.kind, s.owner, stat, value)
	s.trends[Quantity{s.owner, stat}] = trend{size: value}
}

func (s *steady) level(name string, mean, sd float64) {
	s.expected[Quantity{s.owner, name}] = mean
	s.mean(name+".mean", mean)
	s.trends[Quantity{s.owner, name + ".sd"}] = trend{size: sd}
}

func (s *steady) spread(tally string, d queueing.Delay) {
	s.trends[Quantity{s.owner, tally + ".sd"}] = trend{size: d.SD()}
	for _, p := range s.Percentiles {
		if p.Owner == s.owner && p.Of == tally {
			s.trends[p.Quantity] = trend{size: d.Quantile(p.Fraction)}
		}
	}
}

func (s *steady) counts(rate float64, stats ...string) {
	for _, stat := range stats {
		s.trends[Quantity{s.owner, stat}] = trend{rate, 1}
	}
}

func (s *steady) showNode(kind string, station *queueing.Station, f queueing.Figures) {
	s.kind, s.owner = kind, station.Name
	s.mean("throughput", f.Served)
	switch kind {
	case "source":
		s.counts(f.Served, "created")
	case "pass":
		s.counts(f.Served, "count")
	case "sink":
		s.counts(f.Served, "count", "time.count")
		s.mean("time.mean", f.Age)
	default:
		s.showServer(station, f)
	}
}

func (s *steady) showServer(station *queueing.Station, f queueing.Figures) {
	s.mean("utilization", f.Busy/station.Servers)
	if station.Shared {
		f.Wait, f.Immediate = 0, 1
	}
	s.level("busy", f.Busy, f.BusySD)
	s.level("waiting", f.Waiting, f.WaitingSD)
	s.mean("wait.mean", f.Wait)
	s.mean("time.mean", f.Time)
	if !math.IsInf(station.Room, 1) {
		s.mean("loss", f.Balked)
	}
	for stat, value := range map[string]float64{"service.mean": station.Mean, "service.sd": math.Sqrt(station.Variance), "blocked": 0, "blocked.mean": 0} {
		s.trends[Quantity{s.owner, stat}] = trend{size: value}
	}
	s.counts(f.Arrived, "arrived")
	s.counts(f.Served, "started", "served", "wait.count", "service.count", "time.count")
	s.counts(f.Arrived*f.Immediate, "immediate")
	s.counts(f.Arrived*f.Balked, "balked")
	s.counts(0, "reneged", "preempted")
}
