package discrete

import (
	"example.org/simpack/pkg/sim"
	"example.org/simpack/pkg/stats"
)

// Pass is a node that counts tokens and sends them on at once.
type Pass struct {
	Name  string
	Do    func()
	To    Route
	Count sim.Var

	counter counter
}

func (p *Pass) base() *node         { return &p.counter.node }
func (p *Pass) plan(from *node) way { return way{next: from.leadsTo(p.base())} }

func (p *Pass) component(n *Network) sim.Component {
	p.counter.bind(n, &p.counter, p.Name, p.Do, p.To)
	p.counter.through, p.counter.passed, p.counter.attentive = true, &p.Count, p.Do != nil
	return &p.counter
}

// Sink is a node that counts tokens and their age, most often as they leave.
type Sink struct {
	Name  string
	Do    func()
	To    Route
	Count sim.Var
	// Time gets the age of each token.
	Time *stats.Tally

	counter counter
}

func (s *Sink) base() *node         { return &s.counter.node }
func (s *Sink) plan(from *node) way { return way{next: from.leadsTo(s.base())} }

func (s *Sink) component(n *Network) sim.Component {
	s.counter.bind(n, &s.counter, s.Name, s.Do, s.To)
	s.counter.through, s.counter.passed, s.counter.ages = true, &s.Count, &s.Time
	return &s.counter
}

type counter struct {
	node
	passed *sim.Var
	ages   **stats.Tally
}

func (c *counter) accept(t *Token) *node {
	c.passed.Add(1)
	if c.ages != nil {
		observe(*c.ages, c.sim.Now()-t.Born)
	}
	c.arrive(t)
	return c.onward(t)
}

func (c *counter) ClearStats() {
	c.passed.Set(0)
	if c.ages != nil {
		forget(*c.ages)
	}
}
