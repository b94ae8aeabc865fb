package compile

import (
	"math"
	"strconv"
	"strings"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/variate"
	"example.org/simpack/pkg/random"
)

// A stream is the random numbers of one place in the model, which a run derives from its name.
type stream struct {
	name  string
	index int
}

// stream reserves a stream for a site. The text tells it from others at a site that has no name.
func (c *compiler) stream(at *site, text string) stream {
	c.program.Random = true
	name := at.path()
	if at.unnamed {
		name = at.scope.path + ":" + strings.Join(strings.Fields(text), "")
	}
	if c.streams[name]++; c.streams[name] > 1 {
		name += "#" + strconv.Itoa(c.streams[name])
	}
	c.streamCount++
	return stream{name, c.streamCount - 1}
}

func (s stream) in(r *Run) *random.Stream {
	if r.classic != nil {
		return r.classic
	}
	if r.streams == nil {
		r.streams = make([]*random.Stream, r.compiler.streamCount)
	}
	if r.streams[s.index] == nil {
		r.streams[s.index] = random.New(r.seed, r.replication, s.name)
	}
	return r.streams[s.index]
}

// A draw records what a host draws, for those who need its distribution.
type draw struct{ kind *variate.Kind }

func isDraw(name string) bool {
	return name == "sequence" || name == "empirical" || variate.Lookup(name) != nil
}

func (c *compiler) lowerDraw(at *site, e *expr.Expr, name string) term {
	if at.drawless != "" {
		return c.fault(at.pos(e.Offset), "%s(...) gives a new value each time, so it cannot be in %s; assign it to a var, at the start or in an action",
			name, at.drawless)
	}
	switch name {
	case "sequence":
		return c.lowerSequence(at, e)
	case "empirical":
		return c.lowerEmpirical(at, e)
	}
	kind := variate.Lookup(name)
	if !c.takes(at, e, kind.Least, kind.Most) {
		return c.unknown()
	}
	args := c.lowerAll(at, e.Args)
	if at.dead {
		return c.unknown()
	}
	values, checked := constants(args)
	if checked {
		if err := kind.Check(values); err != nil {
			return c.fault(at.pos(e.Offset), "%v", err)
		}
	}
	s, where := c.stream(at, e.Text), at.path()
	h := c.newHost(&host{
		draw:  &draw{kind},
		fixed: func(r *Run, args []float64) func() float64 { return kind.Fixed(s.in(r), args) },
		bind: func(r *Run) func([]float64) float64 {
			source := s.in(r)
			return func(args []float64) float64 {
				if !checked {
					if err := kind.Check(args); err != nil {
						r.Sim.Failf("%s: %v", where, err)
					}
				}
				return kind.Draw(source, args)
			}
		},
	})
	return term{node: c.graph.Call(h, true, args...), condition: name == "bernoulli"}
}

func (c *compiler) lowerSequence(at *site, e *expr.Expr) term {
	if !c.takes(at, e, 1, math.MaxInt) {
		return c.unknown()
	}
	// Each value is code of its own, so that only the one whose turn it is gets evaluated.
	var values []*code
	for _, n := range c.lowerAll(at, e.Args) {
		values = append(values, c.code(n))
	}
	ends, where := at.ends, at.path()
	h := c.newHost(&host{runsOut: true, bind: func(r *Run) func([]float64) float64 {
		remaining := values
		return func([]float64) float64 {
			switch {
			case len(remaining) > 0:
				next := remaining[0]
				remaining = remaining[1:]
				return next.in(r)()
			case !ends:
				r.Sim.Failf("%s: the sequence has run out after %d values", where, len(values))
			}
			return math.Inf(1)
		}
	}})
	return term{node: c.graph.Call(h, true)}
}

// runsOut reports whether a value comes from a sequence, and so may end.
func (c *compiler) runsOut(root *ir.Node) bool {
	return find(root, func(n *ir.Node) bool { return n.Op == ir.Call && n.Index >= 0 && c.hosts[n.Index].runsOut }) != nil
}

func (c *compiler) lowerEmpirical(at *site, e *expr.Expr) term {
	if !c.takes(at, e, 1, 1) {
		return c.unknown()
	}
	f := c.findTable(at, e.Args[0])
	if f == nil || c.load(f) == nil {
		return c.unknown()
	}
	if err := f.table.CheckDistribution(); err != nil {
		return c.fault(at.pos(e.Offset), "%s cannot be drawn from: %v", f.name, err)
	}
	s := c.stream(at, e.Text)
	h := c.newHost(&host{distribution: f.table, bind: func(r *Run) func([]float64) float64 {
		source := s.in(r)
		return func([]float64) float64 { return f.table.Quantile(source.Float64()) }
	}})
	return term{node: c.graph.Call(h, true)}
}
