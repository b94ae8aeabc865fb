package discrete

import (
	"math"

	"example.org/simpack/pkg/sim"
)

// Release is a node where a token gives back units. Giving back more than it holds fails the run,
// unless the resource is Unowned.
type Release struct {
	Name string
	Do   func()
	To   Route
	// Resource is all that the token holds if it is not set, and Amount likewise.
	Resource *Resource
	Amount   func() float64
	// Hold keeps the units for as long as the token is blocked on its way to the next queue.
	Hold bool
	// Count counts the tokens that arrive.
	Count sim.Var

	releaser releaser
}

func (r *Release) base() *node         { return &r.releaser.node }
func (r *Release) plan(from *node) way { return way{next: from.leadsTo(r.base())} }

func (r *Release) component(n *Network) sim.Component {
	r.releaser.bind(n, &r.releaser, r.Name, r.Do, r.To)
	r.releaser.through, r.releaser.passed, r.releaser.config = true, &r.Count, r
	return &r.releaser
}

type releaser struct {
	counter
	config *Release
}

// A debt is a release that has been put off.
type debt struct {
	at     *releaser
	amount float64
}

func (r *releaser) accept(t *Token) *node {
	r.passed.Add(1)
	r.arrive(t)
	amount := math.Inf(1)
	if r.config.Amount != nil {
		amount = r.duration("the amount", r.config.Amount())
	}
	if r.config.Hold && r.blockable {
		t.tied, t.extras().owed = true, append(t.extras().owed, debt{r, amount})
	} else {
		r.release(t, amount)
	}
	return r.onward(t)
}

func (n *Network) payDebts(t *Token) {
	for _, d := range t.more.owed {
		d.at.release(t, d.amount)
	}
	t.more.owed = t.more.owed[:0]
}

func (r *releaser) release(t *Token, amount float64) {
	n, resource := r.net, r.config.Resource
	listed := len(n.jobs)
	if resource == nil && !math.IsInf(amount, 1) {
		resource = r.onlyResource(t)
	}
	switch {
	case resource == nil:
		t.giveBack(nil, amount)
	case math.IsInf(amount, 1):
		t.giveBack(&resource.stock, amount)
	case resource.Unowned:
		resource.stock.freeAny(t.giveBack(&resource.stock, amount))
	default:
		if held := t.Held(resource); amount > held+slack(held) {
			n.sim.Failf("%s: %s releases %.10g of %s, but holds only %.10g", r, t, amount, &resource.stock, held)
		}
		t.giveBack(&resource.stock, amount)
	}
	// Those who wait get the units before this token goes on, as they would a server.
	for i, end := listed, len(n.jobs); i < end; i++ {
		n.jobs[i].task.finish()
	}
}

// onlyResource returns the resource that an amount without one must mean.
func (r *releaser) onlyResource(t *Token) *Resource {
	if t.more == nil || len(t.more.holds) == 0 {
		r.sim.Failf("%s: %s releases an amount, but holds nothing", r, t)
	}
	s := t.more.holds[0].link.stock
	for _, h := range t.more.holds {
		if h.link.stock != s {
			r.sim.Failf("%s: %s holds both %s and %s, so an amount needs a resource", r, t, s, h.link.stock)
		}
	}
	return s.Resource
}
