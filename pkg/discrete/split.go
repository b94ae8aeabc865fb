package discrete

import "example.org/simpack/pkg/sim"

// Split is a node that makes copies of a token. The original goes first, and keeps what it holds.
type Split struct {
	Name string
	Do   func()
	To   Route
	// Copies is how many tokens go on, the original included; by default 2.
	Copies func() float64
	// Count counts the tokens that arrive.
	Count sim.Var

	splitter splitter
}

func (s *Split) base() *node         { return &s.splitter.node }
func (s *Split) plan(from *node) way { return way{next: from.leadsTo(s.base())} }

func (s *Split) component(n *Network) sim.Component {
	s.splitter.bind(n, &s.splitter, s.Name, s.Do, s.To)
	s.splitter.through, s.splitter.passed, s.splitter.copies = true, &s.Count, s.Copies
	return &s.splitter
}

type splitter struct {
	counter
	copies func() float64
}

func (s *splitter) accept(t *Token) *node {
	s.passed.Add(1)
	s.arrive(t)
	copies := 2
	if s.copies != nil {
		copies = s.count("the number of copies", s.copies, 1)
	}
	s.net.beginFamily(t, copies)
	for range copies - 1 {
		s.net.sendLater(s.net.sibling(t), nil)
	}
	return s.onward(t)
}

// A family is the tokens that came of one split.
type family struct {
	size    int
	users   int // tokens and later families that refer to it
	arrived []*Token
	join    *joiner
	broken  bool // a member is gone, so it can never be joined

	// The family that the original was in, and whether it was the original there too.
	parent   *family
	original bool
}

func (n *Network) beginFamily(t *Token, size int) {
	if !n.joins {
		return
	}
	x, f := t.extras(), n.families.get()
	*f = family{size: size, users: 1, arrived: f.arrived[:0], parent: x.family, original: x.original}
	x.family, x.original = f, true
}

// sibling returns a copy of a token that has just begun a family.
func (n *Network) sibling(t *Token) *Token {
	twin := n.duplicate(t)
	if n.joins {
		twin.extras().family, twin.more.original = t.more.family, false
		t.more.family.users++
	}
	shareBerth(t, twin)
	return twin
}

func (n *Network) duplicate(t *Token) *Token {
	twin := n.likeness(t)
	for _, member := range t.members() {
		twin.pack(n.duplicate(member))
	}
	if len(t.members()) == 0 {
		n.Copied.Add(1)
		n.Population.Add(1)
	}
	return twin
}

// leaveFamily is for a token that is gone for good. No family that it descends from can be joined now.
func (n *Network) leaveFamily(t *Token, warn bool) {
	f := t.more.family
	t.more.family = nil
	for f != nil {
		if warn && len(f.arrived) > 0 {
			f.join.warnBroken()
		}
		parent := f.parent
		f.broken, f.parent = true, nil
		if f.users--; f.users == 0 {
			n.families.put(f)
		}
		f = parent
	}
}

// Join is a node that waits for all the tokens of the latest split. It then sends on the original,
// which takes over what the others hold. A token that has not been split passes at once.
type Join struct {
	Name string
	Do   func()
	To   Route
	// Count counts the tokens that go on.
	Count, Waiting sim.Var

	joiner joiner
}

func (j *Join) base() *node         { return &j.joiner.node }
func (j *Join) plan(from *node) way { return way{next: from.leadsTo(j.base())} }

func (j *Join) component(n *Network) sim.Component {
	j.joiner.bind(n, &j.joiner, j.Name, j.Do, j.To)
	j.joiner.passed, j.joiner.gathered, n.joins = &j.Count, &j.Waiting, true
	return &j.joiner
}

type joiner struct {
	counter
	waiting tokenSet
	warned  bool
}

func (j *joiner) accept(t *Token) *node {
	j.arrive(t)
	if t.more != nil && t.more.family != nil {
		f := t.more.family
		if f.join != nil && f.join != j {
			j.sim.Failf("%s: a copy of %s went to %s, and all the copies of one split must meet at one join", j, t, f.join)
		}
		t.stage, f.join, f.arrived = gathered, j, append(f.arrived, t)
		j.waiting.add(t)
		if f.broken {
			j.warnBroken()
		}
		if len(f.arrived) < f.size {
			j.gathered.Set(float64(len(j.waiting)))
			return nil
		}
		if survivor := j.merge(f); survivor != t {
			j.passed.Add(1)
			j.net.sendLater(survivor, nil)
			return nil
		}
	}
	j.passed.Add(1)
	return j.onward(t)
}

func (j *joiner) merge(f *family) (survivor *Token) {
	n := j.net
	for _, t := range f.arrived {
		j.waiting.remove(t)
		if t.more.family = nil; t.more.original {
			survivor = t
		}
	}
	j.gathered.Set(float64(len(j.waiting)))
	for _, t := range f.arrived {
		if t != survivor {
			handOver(t, survivor)
			n.remove(t, &n.Merged)
		}
	}
	survivor.stage, survivor.more.family, survivor.more.original = moving, f.parent, f.original
	n.families.put(f)
	return survivor
}

func (j *joiner) warnBroken() {
	if !j.warned {
		j.warned = true
		j.sim.Warnf("tokens wait for ever at %s, for copies that are no longer in the network", j)
	}
}

func (j *joiner) Reset() {
	j.node.Reset()
	for _, t := range j.waiting {
		t.more.family.arrived = t.more.family.arrived[:0]
		j.net.discard(t)
	}
	j.waiting = j.waiting[:0]
	j.gathered.Set(0)
}
