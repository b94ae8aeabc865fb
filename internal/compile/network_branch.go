package compile

import (
	"fmt"
	"slices"
	"strings"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/spec"
	"example.org/simpack/pkg/discrete"
)

// shareSlack is how far from 1 a sum of probabilities may be by rounding.
const shareSlack = 1e-9

// An arm is one entry of a route that is a mapping.
type arm struct {
	target *spec.Node
	value  *spec.Node // nil for else
	term   term
}

func (c *compiler) compileBranches(n *netNode, to *spec.Node) route {
	at := n.forToken("to")
	var arms []arm
	var conditions, numbers, others *spec.Node // one of each kind
	for _, entry := range to.Entries {
		a := arm{target: entry.Key, value: entry.Value}
		switch {
		case entry.Key.Text == "else" || strings.TrimSpace(entry.Value.Text) == "else":
			if others != nil {
				c.errorf(entry.Key.Pos, "a route can have only one else")
				continue
			}
			if others, a.value = entry.Key, nil; entry.Key.Text == "else" {
				a.target = entry.Value
			}
		default:
			if a.term = c.term(at, entry.Value); !a.term.condition {
				numbers = entry.Value
			} else if !a.term.unknown {
				conditions = entry.Value
			}
		}
		arms = append(arms, a)
	}
	if numbers == nil {
		return c.compileConditions(n, arms)
	}
	if conditions != nil {
		c.errorf(numbers.Pos, "%s is a probability, but %s is a condition; a route takes one kind or the other", numbers.Text, conditions.Text)
	}
	return c.compileChances(n, to, arms)
}

// follows resolves an arm's node, and reports whether tokens can go there. A missing copy is
// no fault in an arm that is never taken.
func (c *compiler) follows(n *netNode, a arm, never bool) bool {
	at := n.site.key("to")
	at.dead = never
	target := c.target(at, a.target)
	if target == nil || never {
		return false
	}
	n.leads = append(n.leads, target)
	return true
}

func (c *compiler) compileConditions(n *netNode, arms []arm) route {
	if i := slices.IndexFunc(arms, func(a arm) bool { return a.value == nil }); i >= 0 {
		last := arm{target: arms[i].target, term: term{node: c.graph.Const(1)}}
		arms = append(slices.Delete(arms, i, i+1), last)
	}
	var tests []*ir.Node
	n.exits = true
	for _, a := range arms {
		if c.follows(n, a, !n.exits || a.term.node.Is(0)) {
			tests, n.exits = append(tests, a.term.node), a.term.node.Op != ir.Const
		}
	}
	place := c.graph.Const(-1)
	for i, test := range slices.Backward(tests) {
		place = c.graph.Apply(ir.If, test, c.graph.Const(float64(i)), place)
	}
	switch {
	case len(tests) == 0:
		return wayOut
	case place.Op == ir.Const:
		return func(r *Run) discrete.Route { return n.leads[0].in(r) }
	}
	index := c.code(place)
	return func(r *Run) discrete.Route {
		eval := index.in(r)
		return discrete.Branch{Among: nodesIn(r, n.leads), Choose: func() int { return int(eval()) }}
	}
}

func (c *compiler) compileChances(n *netNode, to *spec.Node, arms []arm) route {
	at, probability := n.site.key("to"), domain{func(x float64) bool { return x >= 0 && x <= 1+shareSlack }, "a probability, from 0 to 1"}
	fixed, sum := true, 0.0
	for _, a := range arms {
		if a.value == nil {
			continue
		}
		if a.term.node.Op != ir.Const {
			fixed = false
		} else if c.checkConstant(at, a.value, a.term.node, probability) {
			sum += a.term.node.Value
		}
	}
	if sum > 1+shareSlack {
		c.errorf(to.Pos, "the probabilities of %s add up to %.10g, which is more than 1", at.name, sum)
	}
	var shares []*code // nil for else
	certain := fixed && sum >= 1-shareSlack
	for _, a := range arms {
		if c.follows(n, a, a.value == nil && certain || a.value != nil && a.term.node.Is(0)) {
			shares = append(shares, c.code(a.term.node))
		}
	}
	n.exits = !certain && !slices.Contains(shares, nil)
	if len(shares) == 0 {
		return wayOut
	}
	s, where := c.stream(at, ""), at.path()
	return func(r *Run) discrete.Route {
		source, evals, bounds := s.in(r), codesIn(r, shares), make([]float64, len(shares))
		stale := true
		return discrete.Branch{Among: nodesIn(r, n.leads), Choose: func() int {
			if stale {
				if err := cumulate(evals, bounds); err != nil {
					r.Sim.Failf("%s: %v", where, err)
				}
				stale = !fixed
			}
			return firstAbove(bounds, source.Float64())
		}}
	}
}

// cumulate fills bounds with the running sums of probabilities, of which a nil one takes the remainder.
func cumulate(shares []func() float64, bounds []float64) error {
	sum, rest := 0.0, -1
	for i, share := range shares {
		if share == nil {
			rest = i
			continue
		}
		if bounds[i] = share(); !(bounds[i] >= -shareSlack) {
			return fmt.Errorf("a probability is %.10g, and must be from 0 to 1", bounds[i])
		}
		sum += bounds[i]
	}
	if sum > 1+shareSlack {
		return fmt.Errorf("the probabilities add up to %.10g, which is more than 1", sum)
	}
	if rest >= 0 {
		bounds[rest] = 1 - sum
	}
	sum = 0
	for i, share := range bounds {
		if sum += max(share, 0); sum >= 1-shareSlack {
			sum = 1
		}
		bounds[i] = sum
	}
	return nil
}

// firstAbove gives the index of the first of some rising bounds that is above u, or -1.
func firstAbove(bounds []float64, u float64) int {
	i := 0
	if len(bounds) > 16 {
		i, _ = slices.BinarySearchFunc(bounds, u, func(bound, u float64) int {
			if bound > u {
				return 1
			}
			return -1
		})
	} else {
		for _, bound := range bounds { // a count has no branch to mispredict
			if bound <= u {
				i++
			}
		}
	}
	if i == len(bounds) {
		return -1
	}
	return i
}
