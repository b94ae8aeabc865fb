package discrete

import (
	"slices"

	"example.org/simpack/internal/bridge"
)

// A berth is a server that is kept after its service, until the token and all copies made of it on
// the way have been taken by a queue or have left.
type berth struct {
	station        *station
	arrived        float64
	users, blocked int
}

// markBlockable finds the nodes whose tokens may be held up before they next come to rest.
func (n *Network) markBlockable() {
	var todo []*node
	for _, nd := range n.nodes {
		if nd.blocks {
			todo = append(todo, nd)
		}
	}
	for len(todo) > 0 {
		nd := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		for _, feeder := range nd.feeders {
			if !feeder.blockable && feeder.through {
				todo = append(todo, feeder)
			}
			feeder.blockable = true
		}
	}
}

func (n *Network) tie(t *Token, st *station) {
	b := n.berths.get()
	*b = berth{station: st, arrived: t.arrived, users: 1}
	t.tied, t.extras().berth = true, b
}

// shareBerth makes another token keep the same server as t, if there is one.
func shareBerth(t, other *Token) {
	if t.tied && t.more.berth != nil {
		other.tied, other.extras().berth = true, t.more.berth
		t.more.berth.users++
	}
}

// untie lets go of what a token kept while it might be blocked.
func (n *Network) untie(t *Token) {
	t.tied = false
	n.payDebts(t)
	if b := t.more.berth; b != nil && n.leaveBerth(t) {
		b.station.vacate(n.sim.Now() - b.arrived)
	}
}

// leaveBerth reports whether t was the last to keep its berth.
func (n *Network) leaveBerth(t *Token) bool {
	b := t.more.berth
	if b == nil {
		return false
	}
	t.more.berth = nil
	if b.users--; b.users == 0 {
		n.berths.put(b)
	}
	return b.users == 0
}

// keeper is the node that a blocked token belongs to.
func (t *Token) keeper() *node {
	if b := t.more.berth; b != nil {
		return &b.station.node
	}
	return t.at
}

// block has a token wait for room at a node.
func (n *Network) block(t *Token, to *node) {
	x := t.extras()
	t.stage, x.awaits, x.place = blocked, to, n.ticket()
	keeper := t.keeper()
	keeper.held.add(t)
	n.note(keeper, t, "is blocked")
	n.enlist(t)
	if b := x.berth; b != nil {
		if b.blocked++; b.blocked == 1 {
			b.station.stats.Blocked.Add(1)
			b.station.show()
		}
	} else if keeper.outside != nil {
		keeper.outside.Add(1)
	}
}

// unkeep is the reverse of block, for a token that is in no line.
func (n *Network) unkeep(t *Token) {
	keeper := t.keeper()
	keeper.held.remove(t)
	t.stage = moving
	if b := t.more.berth; b != nil {
		if b.blocked--; b.blocked == 0 {
			b.station.stats.Blocked.Add(-1)
		}
	} else if keeper.outside != nil {
		keeper.outside.Add(-1)
	}
}

// enlist puts a blocked token in line at each queue that could take it.
func (n *Network) enlist(t *Token) {
	t.ticket = t.more.place
	for _, q := range t.more.awaits.gates {
		q.senders.push(entry{ticket: t.ticket, token: t})
		if seize, ok := q.owner.(*seizer); ok {
			seize.register()
			seize.unmerge()
		}
	}
	n.suspects = append(n.suspects, t)
}

// withdraw takes blocked tokens out of line while their keeper is suspended.
func (n *Network) withdraw(tokens []*Token) {
	for _, t := range tokens {
		t.delist()
	}
	for _, t := range tokens {
		for _, q := range t.more.awaits.gates {
			q.senders.purge() // since the same tickets will come back
		}
	}
}

func (t *Token) delist() {
	t.ticket = 0
	for _, q := range t.more.awaits.gates {
		q.senders.count--
	}
}

// admits reports whether a token that came now would get in. It does not get the place that a blocked one is due.
func (q *queue) admits(t *Token) bool {
	if q.Room.Eval == nil {
		return true
	}
	if q.senders.count == 0 {
		return q.fits(t)
	}
	st := q.at.station
	return st != nil && (st.comesRound(t) && q.owner.wouldStart(t) || (*server)(st).wouldPreempt(t))
}

// comesRound reports whether a token alone keeps one of the station's servers. By giving that up
// it can make room for itself there.
func (st *station) comesRound(t *Token) bool {
	return t.tied && t.more.berth != nil && t.more.berth.station == st && t.more.berth.users == 1
}

func (q *queue) fits(t *Token) bool { return !q.full() || q.owner.wouldStart(t) }

// offerRoom lets blocked tokens in, if they can come, once the moving token is at rest.
func (q *queue) offerRoom() {
	if q.senders.count > 0 {
		q.at.net.later(&q.pulling)
	}
}

// nextSender returns the blocked token that can come in now, or nil.
func (q *queue) nextSender() *Token {
	if t := q.senders.head().token; q.fits(t) {
		return t
	}
	if st := q.at.station; st != nil {
		for _, t := range st.held {
			if st.comesRound(t) && slices.Contains(t.more.awaits.gates, q) && q.fits(t) {
				return t
			}
		}
	}
	return nil
}

func (q *queue) pull() {
	n := q.at.net
	for q.at.running && q.senders.count > 0 {
		t := q.nextSender()
		if t == nil {
			n.suspects = append(n.suspects, q.senders.head().token)
			return
		}
		bridge.Open(n.sim).Turn(q.at)
		t.ticket = 0
		for _, gate := range t.more.awaits.gates {
			gate.senders.dropped()
			if gate != q {
				gate.offerRoom()
			}
		}
		n.unkeep(t)
		if t.tied {
			n.untie(t)
		}
		n.send(t, q.at.kind.accept(t))
	}
}
