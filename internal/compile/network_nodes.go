package compile

import (
	"math"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/variate"
	"example.org/simpack/pkg/discrete"
)

var (
	nearlyWhole      = domain{func(x float64) bool { return x >= 0 && x < 1e15 && math.Abs(x-math.Round(x)) <= 1e-9 }, wholeCount.what}
	nearlyWholeFrom1 = domain{func(x float64) bool { return x > 0.5 && nearlyWhole.holds(x) }, wholeFrom1.what}
	wholeOrInf       = domain{func(x float64) bool { return x > math.MaxFloat64 || nearlyWhole.holds(x) }, "a whole number, 0 or more, or inf"}
	amount           = domain{func(x float64) bool { return x >= 0 && finite.holds(x) }, "finite, and 0 or more"}
)

func (c *compiler) compileSource(n *netNode) fitting[discrete.Source] {
	at, node := n.site, n.spec
	first, rank := c.firstWait(at, node.Get("first")), c.rank(at, node)
	count, size := c.checked(at.key("count"), node.Get("count"), wholeOrInf), c.checked(at.key("size"), node.Get("size"), nearlyWhole)
	c.checkCrowd(n, "size", size)
	counted := count != nil && !count.node.Is(math.Inf(1))
	gaps, fires, endless := c.arrivals(n, counted)
	if endless && !counted {
		c.endless(at.scope, n.symbol.pos, "the source "+n.symbol.path())
	}
	return func(r *Run, s *discrete.Source, all common) {
		s.Name, s.Do, s.To, s.Rank = all.name, all.do, all.to, rank
		s.First, s.Count, s.Size = first.in(r), count.in(r), size.in(r)
		if gaps != nil {
			s.Every = gaps(r)
		} else if fires != nil {
			s.Trigger = fires(r)
		}
	}
}

// arrivals compiles what times a source: its gaps, a trigger, or neither.
func (c *compiler) arrivals(n *netNode, counted bool) (gaps func(*Run) func() float64, fires trigger, endless bool) {
	if text := n.spec.Get("every"); text != nil {
		at := n.site.key("every")
		at.ends = true
		allowed := domain{func(x float64) bool { return x > 0 || x == 0 && counted }, "more than 0, unless there is a count"}
		gap := c.checked(at, text, allowed)
		return gap.in, nil, !c.runsOut(gap.node) && !gap.node.Is(math.Inf(1))
	}
	if text := n.spec.Get("on"); text != nil {
		return nil, c.onTrigger(n.site.key("on"), text), false
	}
	text := n.spec.Get("rate")
	if text == nil {
		return nil, nil, false
	}
	at := n.site.key("rate")
	if rate := c.number(at.continuous("a rate"), text); rate.Op == ir.Const && positive.holds(rate.Value) && positive.holds(1/rate.Value) {
		s, mean := c.stream(at, text.Text), []float64{1 / rate.Value}
		return func(r *Run) func() float64 { return variate.Lookup("exponential").Fixed(s.in(r), mean) }, nil, true
	}
	return nil, c.hazard(at, text).trigger, false
}

// checkCrowd refuses at once a number of tokens that is sure to be past the limit.
func (c *compiler) checkCrowd(n *netNode, key string, count *code) {
	if limit := c.options.Limits.Tokens; count != nil && count.node.Op == ir.Const && count.node.Value > float64(limit) {
		c.errorf(n.spec.Get(key).Pos, "%s.%s is %.10g, which is past the limit of %d tokens", n.site.name, key, count.node.Value, limit)
	}
}

// stay compiles how long a server or a delay keeps a token.
func (c *compiler) stay(n *netNode, key string) (*code, func(*Run) discrete.Watch) {
	time := c.checked(n.forToken(key), n.spec.Get(key), nonNegative)
	hindered := hasAny(n.spec, "room", "balk_if", "patience", "renege_if", "open")
	n.paces = time != nil && !hindered && !time.node.Is(0) && !time.node.Is(math.Inf(1)) && !c.runsOut(time.node)
	return time, c.watchToken(n.forToken("until"), n.spec.Get("until"), n.spec.Get("equations"))
}

func (c *compiler) compileServer(n *netNode) fitting[discrete.Server] {
	servers, queue := c.varying(n.site.key("servers"), n.spec.Get("servers"), wholeOrInf), c.compileQueue(n)
	ceiling, begin := c.ceiling(servers), n.actions(c, "begin")
	service, until := c.stay(n, "service")
	done, rank := n.actions(c, "done"), c.rank(n.site, n.spec)
	n.paces = n.paces && (servers == nil || servers.direct.Op == ir.Const && servers.direct.Value > 0)
	return func(r *Run, s *discrete.Server, all common) {
		s.Name, s.Do, s.To, s.Rank = all.name, all.do, all.to, rank
		s.Servers, s.Ceiling, s.Queue = servers.in(r), ceiling(r), queue(r)
		s.Service, s.Until, s.Begin, s.Done = service.in(r), until(r), begin.in(r), done.in(r)
	}
}

func (c *compiler) compileDelay(n *netNode) fitting[discrete.Delay] {
	duration, until := c.stay(n, "duration")
	done, rank := n.actions(c, "done"), c.rank(n.site, n.spec)
	return func(r *Run, d *discrete.Delay, all common) {
		d.Name, d.Do, d.To, d.Rank = all.name, all.do, all.to, rank
		d.Duration, d.Until, d.Done = duration.in(r), until(r), done.in(r)
	}
}

func (c *compiler) compileSplit(n *netNode) fitting[discrete.Split] {
	copies := c.checked(n.forToken("copies"), n.spec.Get("copies"), nearlyWholeFrom1)
	c.checkCrowd(n, "copies", copies)
	return func(r *Run, s *discrete.Split, all common) {
		s.Name, s.Do, s.To, s.Copies = all.name, all.do, all.to, copies.in(r)
	}
}

func (c *compiler) compileBatch(n *netNode) fitting[discrete.Batch] {
	size := c.checked(n.forToken("size"), n.spec.Get("size"), domain{
		func(x float64) bool { return x > 0.5 && wholeOrInf.holds(x) }, "a whole number, 1 or more, or inf",
	})
	timeout, rank := c.checked(n.forToken("timeout"), n.spec.Get("timeout"), nonNegative), c.rank(n.site, n.spec)
	return func(r *Run, b *discrete.Batch, all common) {
		b.Name, b.Do, b.To, b.Rank = all.name, all.do, all.to, rank
		b.Size, b.Timeout = size.in(r), timeout.in(r)
	}
}

func compileJoin(*netNode) fitting[discrete.Join] {
	return func(_ *Run, j *discrete.Join, all common) { j.Name, j.Do, j.To = all.name, all.do, all.to }
}

func compileUnbatch(*netNode) fitting[discrete.Unbatch] {
	return func(_ *Run, u *discrete.Unbatch, all common) { u.Name, u.Do, u.To = all.name, all.do, all.to }
}

func compilePass(*netNode) fitting[discrete.Pass] {
	return func(_ *Run, p *discrete.Pass, all common) { p.Name, p.Do, p.To = all.name, all.do, all.to }
}

func compileSink(*netNode) fitting[discrete.Sink] {
	return func(_ *Run, s *discrete.Sink, all common) { s.Name, s.Do, s.To = all.name, all.do, all.to }
}
