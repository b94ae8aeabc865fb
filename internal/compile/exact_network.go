package compile

import (
	"math"
	"slices"
	"strings"

	"example.org/simpack/internal/analyze"
	"example.org/simpack/internal/analyze/queueing"
	"example.org/simpack/internal/spec"
)

// solvableKeys lists the keys that a node of a type may have in a network that is solved, or gives nil.
// With no actions all tokens have one priority, so that preempt does nothing.
func solvableKeys(kind string) []string {
	own, ok := map[string][]string{
		"source": {"rate", "every", "first", "count", "size"},
		"server": {"servers", "service", "order", "room", "full", "balk_to", "initial", "preempt", "shrink"},
		"delay":  {"duration"},
		"pass":   nil,
		"sink":   nil,
	}[kind]
	if !ok {
		return nil
	}
	return append(own, "type", "to", "pick", "rank")
}

// A nodePoser turns one node into a station.
type nodePoser struct {
	*solver
	*netNode
	numbers map[*netNode]int
	station queueing.Station
}

func (s *solver) poseNetwork() {
	numbers := map[*netNode]int{}
	for i, n := range s.network.nodes {
		numbers[n] = i
	}
	posed := &analyze.Network{Pos: s.network.symbol.pos}
	for _, n := range s.network.nodes {
		p := &nodePoser{s, n, numbers, queueing.Station{Name: n.symbol.path(), Servers: math.Inf(1), Room: math.Inf(1)}}
		if p.checkKeys() {
			p.poseKind()
			p.station.To = p.routes()
		}
		posed.Stations, posed.Nodes = append(posed.Stations, p.station), append(posed.Nodes, analyze.Node{Type: n.kind, Pos: n.symbol.pos})
	}
	s.problem.Network = posed
}

func (p *nodePoser) checkKeys() bool {
	allowed, before := solvableKeys(p.kind), p.refusals.Len()
	if allowed == nil {
		p.refuse(p.symbol.pos, "a network with a %s node, as %s is", p.kind, p.station.Name)
		return false
	}
	for _, entry := range p.spec.Pairs() {
		switch key, word := entry.Key.Text, entry.Value.Str(); {
		case !slices.Contains(allowed, key):
			p.refuse(entry.Key.Pos, "a network in which %s has the key %s", p.station.Name, key)
		case key == "full" && word != "balk", key == "order" && isExtreme(entry.Value), key == "pick" && word != "random":
			p.refuse(entry.Value.Pos, "a network in which %s has %s: %s", p.station.Name, key, word)
		}
	}
	return p.refusals.Len() == before
}

func (p *nodePoser) fixedKey(key string, in domain, fallback float64) float64 {
	text := p.spec.Get(key)
	if text == nil {
		return fallback
	}
	return p.fixedValue(p.number(p.forToken(key), text), text.Pos, p.station.Name+"."+key, in)
}

func (p *nodePoser) spanKey(key string) span {
	text := p.spec.Get(key)
	d := p.span(p.number(p.forToken(key), text), text.Pos, p.station.Name+"."+key)
	if math.IsInf(d.mean, 0) {
		p.refuse(text.Pos, "a network in which %s.%s is infinite", p.station.Name, key)
	}
	return d
}

func (p *nodePoser) poseKind() {
	st := &p.station
	switch p.kind {
	case "source":
		p.poseSource()
	case "delay":
		p.poseService("duration")
	case "server":
		st.Servers = math.Round(p.fixedKey("servers", domain{func(x float64) bool { return x > 0.5 && wholeOrInf.holds(x) }, "1 or more"}, 1))
		st.Room, st.Initial = math.Round(p.fixedKey("room", wholeOrInf, math.Inf(1))), math.Round(p.fixedKey("initial", nearlyWhole, 0))
		if st.Shared = p.word("order") == "shared"; p.spec.Get("balk_to") != nil {
			st.Refused = p.route(p.spec.Get("balk_to"), 1)
		}
		st.InOrder = !p.spec.Has("order") || p.word("order") == "fifo"
		p.poseService("service")
	}
}

func (p *nodePoser) poseService(key string) {
	d, st := p.spanKey(key), &p.station
	if st.Mean, st.Variance, st.Exponential = d.mean, d.variance, d.phases == 1; d.mean == 0 {
		st.Servers = math.Inf(1)
	}
}

// poseSource makes a source that runs out into initial tokens.
func (p *nodePoser) poseSource() {
	st, rate, count := &p.station, p.fixedKey("rate", amount, 0), math.Inf(1)
	if !hasAny(p.spec, "rate", "every") {
		count = 1
	}
	count, size := p.fixedKey("count", wholeOrInf, count), p.fixedKey("size", nearlyWhole, 1)
	switch refusals := p.refusals.Len(); {
	case p.spec.Has("rate") && rate == 0 || math.IsInf(p.fixedKey("first", anyNumber, 0), 1):
		p.refuse(p.symbol.pos, "a network in which the source %s never gets going", st.Name)
	case !math.IsInf(count, 1):
		if st.Initial = math.Round(count) * math.Round(size); p.spec.Has("every") {
			p.spanKey("every")
		}
	case size != 1:
		p.refuse(p.spec.KeyPos("size"), "a network in which tokens arrive in batches, as from %s", st.Name)
	case p.spec.Has("every"):
		gap := p.spanKey("every")
		if st.Arrivals = 1 / gap.mean; gap.phases != 1 && p.refusals.Len() == refusals {
			p.refuse(p.spec.Get("every").Pos, "a network in which the arrivals from %s are not Poisson; that needs rate, or every: exponential(...)", st.Name)
		}
	default:
		st.Arrivals = rate
	}
}

func (p *nodePoser) routes() (routes []queueing.Route) {
	switch to := p.spec.Get("to"); {
	case to == nil:
		return nil
	case to.Kind == spec.Map:
		return p.branches(to)
	case !p.spec.Has("pick"):
		return p.route(to.List()[0], 1)
	}
	for _, next := range p.leads {
		routes = append(routes, queueing.Route{To: p.numbers[next], Chance: 1 / float64(len(p.leads))})
	}
	return routes
}

func (p *nodePoser) route(name *spec.Node, chance float64) []queueing.Route {
	if chance <= 0 {
		return nil
	}
	next, ok := p.named(p.forToken("to"), name, "a node").record().(*netNode)
	if !ok {
		p.refuse(name.Pos, "a network in which the route of %s varies", p.station.Name)
	}
	return []queueing.Route{{To: p.numbers[next], Chance: chance}}
}

// branches takes a constant condition for a probability of 0 or 1, of which the first wins.
func (p *nodePoser) branches(to *spec.Node) (routes []queueing.Route) {
	var others *spec.Node
	left := 1.0
	for _, entry := range to.Entries {
		switch {
		case entry.Key.Text == "else":
			others = entry.Value
		case strings.TrimSpace(entry.Value.Text) == "else":
			others = entry.Key
		default:
			t := p.term(p.forToken("to"), entry.Value)
			chance := p.fixedValue(t.node, entry.Value.Pos, "the route of "+p.station.Name, amount)
			if !t.condition && chance > left+shareSlack {
				p.refuse(to.Pos, "a network in which the probabilities of %s add up to more than 1", p.station.Name)
			}
			chance = min(chance, left)
			routes, left = append(routes, p.route(entry.Key, chance)...), left-chance
		}
	}
	if others != nil && left > shareSlack {
		routes = append(routes, p.route(others, left)...)
	}
	return routes
}
