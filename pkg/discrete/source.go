package discrete

import (
	"math"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/internal/decimal"
	"example.org/simpack/pkg/sim"
)

// Source is a node that creates tokens. It draws its next gap before it sends the tokens of an
// arrival. If they are blocked, they wait at the source and arrivals go on.
type Source struct {
	Name string
	Do   func()
	To   Route
	// Every gives the gap between arrivals; +Inf ends them. In its place, Trigger may bring them.
	// With neither, all arrivals come at once.
	Every   func() float64
	Trigger sim.Trigger
	// First is how long after the start the first arrival comes; by default it takes one gap or one firing.
	First func() float64
	// Count is the number of arrivals: by default 1 if they come at once, and otherwise no limit.
	Count func() float64
	// Size is the number of tokens in an arrival; by default 1.
	Size func() float64
	// Rank, if set, replaces sim.RankUsual.
	Rank *sim.Rank

	// Created counts tokens, and Blocked those that have not got away.
	Created, Blocked sim.Var

	source source
}

func (s *Source) base() *node         { return &s.source.node }
func (s *Source) plan(from *node) way { return way{next: from.leadsTo(s.base())} }

func (s *Source) component(n *Network) sim.Component {
	src := &s.source
	src.bind(n, src, s.Name, s.Do, s.To)
	src.config, src.outside, src.attentive = s, &s.Blocked, s.Do != nil
	src.timer = sim.Timer{Handler: src, Rank: rankOr(s.Rank, sim.RankUsual)}
	n.sources = append(n.sources, src)
	return src
}

type source struct {
	node
	config    *Source
	timer     sim.Timer
	cadence   decimal.Cadence
	gap       float64 // the latest
	remaining float64
	last      float64 // the time of the latest arrival
	begun     bool
	listening bool // to its trigger
	growth    growth
}

// accept passes on a token that is sent to a source.
func (s *source) accept(t *Token) *node {
	s.arrive(t)
	return s.onward(t)
}

func (s *source) Init(scope *sim.Scope) {
	s.node.Init(scope)
	if trigger := s.config.Trigger; trigger != nil {
		trigger.Init(scope, s.name, s.timer.Rank, func() {
			if trigger.Take() {
				s.Fire()
			}
		})
	}
}

func (s *source) Fire() {
	if s.remaining < 1e12 {
		bridge.Open(s.sim).Progress()
	}
	if s.remaining--; s.remaining > 0 {
		s.arm()
	} else {
		s.silence()
	}
	if s.config.Size != nil {
		s.emitAll()
	} else {
		s.emit()
	}
}

func (s *source) emitAll() {
	again := s.sim.Now() == s.last
	s.last = s.sim.Now()
	for range s.count("the size", s.config.Size, 0) {
		if again {
			bridge.Open(s.sim).Turn(s)
		} else {
			bridge.Open(s.sim).Progress()
		}
		s.emit()
	}
}

func (s *source) emit() {
	t := s.net.create(&s.node)
	s.config.Created.Add(1)
	s.arrive(t)
	s.net.send(t, s.onward(t))
	if s.net.flush(); s.blockable {
		s.growth.see(len(s.held), s.sim.Now())
	}
}

// arm plans the next arrival.
func (s *source) arm() {
	c, now := s.config, s.sim.Now()
	switch {
	case c.Every != nil:
		gap := s.duration("the gap", c.Every())
		next := decimal.AddToClock(now, gap)
		if gap == s.gap && !decimal.AreShort(gap, now) {
			next = s.cadence.Next(now, gap)
		}
		s.gap = gap
		s.sim.Schedule(&s.timer, next)
	case c.Trigger == nil:
		s.sim.Schedule(&s.timer, now)
	case !s.listening:
		s.listening = true
		c.Trigger.Start()
	}
}

// silence ends the arrivals.
func (s *source) silence() {
	s.remaining = 0
	s.sim.Cancel(&s.timer)
	if s.listening && s.running {
		s.config.Trigger.Stop()
	}
	s.listening = false
}

func (s *source) Start() {
	s.node.Start()
	if !s.begun && !s.net.draining {
		s.begin()
		return
	}
	s.sim.Resume(&s.timer)
	if s.listening {
		s.config.Trigger.Start()
	}
}

func (s *source) begin() {
	c := s.config
	s.begun, s.remaining, s.last = true, math.Inf(1), math.NaN()
	if c.Count != nil {
		s.remaining = s.whole("the count", c.Count(), 0)
	} else if c.Every == nil && c.Trigger == nil {
		s.remaining = 1
	}
	switch {
	case s.remaining == 0:
	case c.First != nil:
		s.sim.Schedule(&s.timer, decimal.AddToClock(s.sim.Now(), s.duration("the wait for the first arrival", c.First())))
	default:
		s.arm()
	}
}

func (s *source) Stop() {
	s.node.Stop()
	s.sim.Pause(&s.timer)
	if s.listening {
		s.config.Trigger.Stop()
	}
}

func (s *source) Reset() {
	s.node.Reset()
	s.silence()
	s.begun = false
	if s.config.Trigger != nil {
		s.config.Trigger.Reset()
	}
}

func (s *source) ClearStats() { s.config.Created.Set(0) }
