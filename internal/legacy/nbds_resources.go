package legacy

import "fmt"

// resource builds a bank. Its units belong to nobody: they outlive a token, and any FRE may return them.
func (n *nbds) resource(r *rule) {
	const what = "the capacity"
	capacity := n.quantity(n.required(r.fields[0], what), what)
	if n.altered[r.name] {
		capacity = n.variable(r.name+"_capacity", capacity, r.fields[0].pos)
	}
	queues := n.listed(r.fields[1], "RQU")
	for _, queue := range queues {
		if bank := n.bank(queue.fields[requestBank]); bank != r.name && bank != "" {
			n.errs.Add(r.fields[1].pos, "%s takes its units from %s, not from %s", queue, n.named[bank], r)
		}
	}
	n.resources.child(r.name, r.pos).set("capacity", capacity).set("owned", "false").set("serve", "first").setAll("queues", nodes(queues)...)
}

// units adds a node that takes or returns an amount.
func (n *nbds) units(r *rule, kind string, bank, amount field) mapping {
	return n.node(r.name, kind, r.pos).setAt("resource", n.bank(bank), bank.pos).setAt("amount", n.expression(amount).text, amount.pos)
}

func (n *nbds) resourceQueue(r *rule) {
	node := n.units(r, "seize", r.fields[requestBank], r.fields[5])
	n.line(r, node)
	node.set("to", n.activity(r.fields[6]))
}

func (n *nbds) free(r *rule) {
	n.units(r, "release", r.fields[0], r.fields[1]).set("to", n.activity(r.fields[2]))
}

func (n *nbds) alter(r *rule) {
	amount := r.fields[1]
	change := fmt.Sprintf("%s_capacity = max(0, %[1]s_capacity + %s)", n.bank(r.fields[0]), n.expression(amount).within(bindsProduct))
	n.network.child(r.name, r.pos).setAt("do", change, amount.pos).set("to", n.activity(r.fields[2]))
}

func (n *nbds) preempt(r *rule) {
	priority, queue, balk := r.fields[2], r.fields[3], r.fields[4]
	claim := n.byAttribute(priority, "")
	if claim == "" {
		n.expected("HVn or LVn, for the attribute that decides", priority)
	}
	n.units(r, "seize", r.fields[0], r.fields[1]).set("room", "0").set("balk_to", n.destination(balk)).
		set("preempt", "resume").setAt("preempt_by", claim, priority.pos).set("victim", "longest").
		setAt("preempt_to", n.numbered(n.required(queue, "the number of the RQU where victims wait"), "RQU").node(), queue.pos).
		set("to", n.activity(r.fields[5]))
}
