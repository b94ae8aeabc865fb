package legacy

import (
	"cmp"
	"slices"
	"strings"
)

// queueing is how queues, services and banks are tied together.
type queueing struct {
	services map[*rule][]*rule // of a QUE: the SRVs that serve it
	queues   map[*rule][]*rule // of a SRV: the QUEs that it serves
	pick     map[*rule]string  // of a QUE: how it picks among its services
	behind   map[*rule]*rule   // of a SRV: its QSB
	closed   map[*rule]bool    // of a QUE or RQU: some CLS or OPN names it
	balking  map[*rule]bool    // and some CLS does so with BALK
	altered  map[string]bool   // of a bank's name
	direct   map[string]bool   // of a queue's name: tokens come to it other than by a QSF
}

// The fields that are read from outside their rule.
const (
	queueService, queueSelector = 4, 5
	requestBank                 = 4
)

func (n *nbds) surveyQueues() {
	n.queueing = queueing{
		services: map[*rule][]*rule{}, queues: map[*rule][]*rule{}, pick: map[*rule]string{}, behind: map[*rule]*rule{},
		closed: map[*rule]bool{}, balking: map[*rule]bool{}, altered: map[string]bool{}, direct: map[string]bool{},
	}
	for _, r := range n.rules {
		for _, f := range r.fields {
			for _, item := range f.all() {
				_, name := splitLabel(item) // a QSF lists numbers, not labels
				n.direct[name] = true
			}
		}
		switch r.kind {
		case "QSB":
			n.surveyBehind(r)
		case "SSL":
			n.choices(r)
		case "ALT":
			n.altered[n.bank(r.fields[0])] = true
		case "CLS", "OPN":
			for _, queue := range n.gated(r) {
				n.closed[queue] = true
				n.balking[queue] = n.balking[queue] || r.kind == "CLS" && n.flag(r.fields[2], "BALK")
			}
		}
	}
	for _, r := range n.rules {
		if r.kind != "QUE" {
			continue
		}
		n.services[r], n.pick[r] = n.choices(n.labelled(n.required(r.fields[queueService], "the label of its SRV or SSL"), "SRV SSL"))
		for _, service := range n.services[r] {
			n.queues[service] = append(n.queues[service], r)
		}
		if selector := n.labelled(r.fields[queueSelector], "QSF QSB"); selector != nil && !slices.Contains(n.listed(selector.fields[0], "QUE"), r) {
			n.errs.Add(r.fields[queueSelector].pos, "%s does not list %s", selector, r)
		}
	}
}

// choices gives the services that a SRV or SSL stands for, and the rule for picking one.
func (n *nbds) choices(r *rule) ([]*rule, string) {
	switch {
	case r == nil:
		return nil, ""
	case r.kind == "SRV":
		return []*rule{r}, ""
	}
	return n.listed(n.required(r.fields[0], "a list of SRV numbers"), "SRV"), n.serviceRule(r.fields[1])
}

func (n *nbds) surveyBehind(r *rule) {
	target := n.required(r.fields[2], "the label of its SRV or SSL")
	services, _ := n.choices(n.labelled(target, "SRV SSL"))
	for _, service := range services {
		if other := n.behind[service]; other != nil {
			n.errs.Add(target.pos, "%s already picks the queue for %s", other, service)
		}
		n.behind[service] = r
	}
	n.queueRule(r.fields[1])
	for _, queue := range n.listed(n.required(r.fields[0], "a list of QUE numbers"), "QUE") {
		if queue.fields[queueService].blank() {
			queue.fields[queueService] = target
		}
		theirs, _ := n.choices(n.labelled(queue.fields[queueService], "SRV SSL"))
		if len(services) > 0 && !slices.ContainsFunc(theirs, func(s *rule) bool { return n.behind[s] == r }) {
			n.errs.Add(r.fields[0].pos, "%s is served by %s, not by %s", queue, queue.fields[queueService].upper(), target.upper())
		}
	}
}

// partner gives the service of a queue if the two have only each other. One server node then does for both.
func (n *nbds) partner(queue *rule) *rule {
	if services := n.services[queue]; len(services) == 1 && len(n.queues[services[0]]) == 1 {
		return services[0]
	}
	return nil
}

func (n *nbds) serviceQueue(r *rule) {
	const stamp = "token.queued = t"
	if service := n.partner(r); service != nil {
		node := n.node(r.name, "server", r.pos)
		node.LineComment = "with " + service.String()
		n.line(r, node.set("do", stamp))
		n.serve(service, r.name, node.set("servers", n.servers(service)))
		node.set("to", n.destination(service.fields[0]))
		return
	}
	services := n.services[r]
	node := n.node(r.name, "seize", r.pos).setAll("resource", nodes(services)...).set("do", stamp)
	if n.line(r, node); len(services) == 1 {
		node.set("to", services[0].name+"_work")
		return
	}
	to := node.set("pick", n.pick[r]).child("to", r.pos)
	for i, service := range services {
		if i < len(services)-1 {
			to.set(service.name+"_work", "held("+service.name+") > 0")
		} else {
			to.set(service.name+"_work", "else")
		}
	}
}

func (n *nbds) servers(service *rule) string {
	const what = "the number of servers"
	return cmp.Or(n.count(n.required(service.fields[2], what), what, 1), "1")
}

// serve makes a server node do the work of a SRV.
func (n *nbds) serve(service *rule, name string, node mapping) {
	time, tally := service.fields[1], service.name+"_time"
	n.tallies.child(tally, service.pos)
	node.setAt("service", n.expression(time).text, time.pos).set("done", "record("+tally+", t - token.queued)")
	n.measureService(service, name, n.servers(service))
}

// service builds a SRV that has several queues, or shares one. Its servers are a resource that the queues seize.
func (n *nbds) service(r *rule) {
	selector := r.fields[3]
	if services, _ := n.choices(n.labelled(selector, "SSL")); services != nil && !slices.Contains(services, r) {
		n.errs.Add(selector.pos, "%s does not list %s", selector.upper(), r)
	}
	queues := n.queues[r]
	if len(queues) == 0 {
		n.errs.Add(r.pos, "no QUE names %s, or an SSL that lists it, so it would serve nobody", r)
		return
	}
	if n.partner(queues[0]) == r {
		return
	}
	resource := n.resources.child(r.name, r.pos).set("capacity", n.servers(r))
	if behind := n.behind[r]; behind != nil {
		order := slices.DeleteFunc(n.listed(behind.fields[0], "QUE"), func(queue *rule) bool { return !slices.Contains(queues, queue) })
		resource.set("serve", n.queueRule(behind.fields[1])).setAll("queues", nodes(order)...)
		if behind.fields[1].upper() == "CYC" {
			resource.set("turns", "waiting") // only a freed server asks the QSB
		}
	}
	// Not a delay node: a PMT takes units from tokens in those.
	work := n.node(r.name+"_work", "server", r.pos).set("servers", "inf")
	n.serve(r, r.name+"_work", work)
	work.set("to", r.name+"_end")
	n.node(r.name+"_end", "release", r.pos).set("resource", r.name).set("hold", "true").set("to", n.destination(r.fields[0]))
}

// line adds what a QUE and an RQU share: their first four fields, and being closed.
func (n *nbds) line(r *rule, node mapping) {
	order, initial, room, full := r.fields[0], r.fields[1], r.fields[2], r.fields[3]
	node.setAt("order", n.order(order), order.pos)
	if count := n.count(initial, "the number of tokens at the start", 0); count != "0" {
		node.setAt("initial", count, initial.pos)
	}
	node.setAt("room", n.count(room, "the room in the queue", 0), room.pos)
	blocks, balkTo := r.kind == "QUE" && full.upper() == "BLK", ""
	if !blocks {
		balkTo = n.destination(full)
	} else if !room.blank() {
		node.setAt("full", "block", full.pos)
	}
	if n.closed[r] {
		node.set("open", n.variable(r.name+"_open", "1", r.pos)+" == 1")
	}
	if n.balking[r] {
		// Those who wait come in again and are refused, so that they count as balked.
		balking := n.variable(r.name+"_balking", "0", r.pos) + " == 1"
		node.set("balk_if", balking).set("renege_if", balking).set("renege_to", r.name)
	}
	if n.balking[r] || !blocks && !room.blank() && n.direct[r.name] {
		node.set("balk_to", r.name+"_balk")
		gaps := r.name + "_between_balks"
		n.tallies.child(gaps, r.pos)
		n.network.child(r.name+"_balk", full.pos).setAll("do", n.recordGap(gaps, r.pos)...).set("to", n.orLost(balkTo))
	}
	n.measureQueue(r)
}

// orLost gives, in place of no destination, a node that refuses every token.
func (n *nbds) orLost(destination string) string {
	if destination == "" && n.first("nowhere") {
		n.node("nowhere", "server", n.start).set("servers", "0").set("room", "0").set("service", "0").LineComment = "loses every token"
	}
	return cmp.Or(destination, "nowhere")
}

func (n *nbds) selectForward(r *rule) {
	queues, full := n.listed(n.required(r.fields[0], "a list of QUE numbers"), "QUE"), r.fields[2]
	node := n.network.child(r.name, r.pos)
	node.add("to", list(r.fields[0].pos, nodes(queues)))
	node.set("pick", n.queueRule(r.fields[1])).set("skip_full", "true")
	if full.upper() == "BLK" {
		node.setAt("full", "block", full.pos)
	} else {
		node.setAt("overflow", n.orLost(n.destination(full)), full.pos)
	}
}

// gated gives the queues that a CLS or OPN names.
func (n *nbds) gated(r *rule) []*rule {
	kind := r.fields[0].upper()
	if kind != "QUE" && kind != "RQU" {
		n.expected("'QUE' or 'RQU'", r.fields[0])
		return nil
	}
	return n.listed(n.required(r.fields[1], "a list of "+kind+" numbers"), kind)
}

func (n *nbds) closeOrOpen(r *rule) {
	open, balking := "1", "0"
	if r.kind == "CLS" {
		if open = "0"; n.flag(r.fields[2], "BALK") {
			balking = "1"
		}
	}
	var actions []string
	for _, queue := range n.gated(r) {
		if actions = append(actions, queue.name+"_open = "+open); n.balking[queue] {
			actions = append(actions, queue.name+"_balking = "+balking)
		}
	}
	n.network.child(r.name, r.pos).set("do", strings.Join(actions, "; ")).set("to", n.activity(r.fields[len(r.fields)-1]))
}
