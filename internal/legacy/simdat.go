package legacy

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/simpack/internal/source"
)

// simDat reads a SIM.DAT file. The format has no punctuation to find one's place by, so the first fault ends the reading.
type simDat struct {
	*model
	items   []item
	last    source.Pos // of the item just taken
	servers []station
	highest int        // the highest server named so far
	namedAt source.Pos // where it was named
}

// An item is a letter, an integer, or something else that is a fault.
type item struct {
	text string
	pos  source.Pos
}

// A station is where a server sends its tokens.
type station struct {
	next   []int
	leaves bool
}

// A letter needs no space before its number.
var leadingLetter = source.Pattern(`^[a-zA-Z]\d`)

func translateSimDat(m *model, text string) {
	s := &simDat{model: m, highest: 1}
	for _, c := range lines(m.start.File, text) {
		for ; c.rest != ""; c.skipSpaces() {
			pos := c.pos
			if leadingLetter().MatchString(c.rest) {
				s.items = append(s.items, item{strings.ToLower(c.take(1)), pos})
			} else {
				s.items = append(s.items, item{strings.ToLower(source.Retype(c.word())), pos})
			}
		}
	}
	rule := s.stopRule()
	gap, first := s.time("the arrivals")
	s.node("arrivals", "source", gap.pos).set("every", gap.text).set("first", first).set("to", "server1")
	for len(s.servers) < s.highest && s.errs.Len() == 0 {
		s.server()
	}
	s.surplus()
	if rule.text != "t" && s.errs.Len() == 0 && !s.hasExit() {
		s.errs.Add(rule.pos, "the run would never end: it waits for tokens to leave, but every server sends 100 percent of them on")
	}
}

// take gives the next item; after a fault or at the end it is empty.
func (s *simDat) take() item {
	if len(s.items) == 0 || s.errs.Len() > 0 {
		return item{pos: s.last}
	}
	next := s.items[0]
	s.items, s.last = s.items[1:], next.pos
	return next
}

func (s *simDat) fail(pos source.Pos, format string, args ...any) {
	if s.errs.Len() == 0 {
		s.errs.Add(pos, format, args...)
	}
}

func (s *simDat) expected(what string, found item) {
	if found.text == "" {
		s.fail(found.pos, "the file ends here, but %s should follow", what)
	}
	s.fail(found.pos, "expected %s, but found %q", what, source.Excerpt(found.text))
}

func (s *simDat) integer(what string, least float64) float64 {
	next := s.take()
	value, err := strconv.ParseFloat(next.text, 64)
	switch {
	case err != nil || strings.Trim(next.text, "+-0123456789") != "":
		s.expected(what+" (a whole number)", next)
	case value < least:
		s.fail(next.pos, "%s must be at least %g, not %s", what, least, next.text)
	case value > largestWhole:
		s.fail(next.pos, "%s is too large", what)
	default:
		return value
	}
	return least
}

func (s *simDat) stopRule() item {
	rule := s.take()
	switch rule.text {
	case "r":
		count := s.integer("the number of tokens to finish", 1)
		s.run.setAt("stop", "network.left >= "+number(count), s.last)
	case "t", "s":
		until := s.integer("the time to stop", 1)
		if s.run.setAt("until", number(until), s.last); rule.text == "s" {
			s.run.setAt("drain", "true", rule.pos)
		}
	default:
		s.expected("t, r or s", rule)
	}
	return rule
}

// time reads a distribution. It also gives the time of a first arrival, if that is not simply one draw.
func (s *simDat) time(of string) (draw item, first string) {
	switch letter := s.take(); letter.text {
	case "u":
		a, b := s.integer("the least time of "+of, 1), s.integer("the greatest time of "+of, 1)
		return item{wholeBetween(min(a, b), max(a, b)), letter.pos}, wholeBetween(0, max(a, b))
	case "e":
		return item{fmt.Sprintf("round(exponential(%s))", number(s.integer("the mean time of "+of, 1))), letter.pos}, ""
	default:
		s.expected("u or e, for the time of "+of, letter)
		return letter, ""
	}
}

func serverName(n int) string { return "server" + strconv.Itoa(n) }

func (s *simDat) server() {
	n := len(s.servers) + 1
	if len(s.items) == 0 && n > 1 {
		s.fail(s.namedAt, "server %d is named here, but the file describes only %d", s.highest, n-1)
	}
	of := "server " + strconv.Itoa(n)
	service, _ := s.time(of)
	node := s.node(serverName(n), "server", service.pos)
	if capacity := s.integer("the capacity of "+of, 1); capacity != 1 {
		node.setAt("servers", number(capacity), s.last)
	}
	node.set("service", service.text)
	next, percent := s.routes(of)
	total := 0.0
	for _, target := range next {
		total += percent[target]
	}
	if len(next) == 1 && total == 100 {
		node.set("to", serverName(next[0]))
	} else if len(next) > 0 {
		to := node.child("to", node.Pos)
		for _, target := range next {
			to.set(serverName(target), number(percent[target]/100))
		}
	}
	s.servers = append(s.servers, station{next, total < 100})
}

// routes reads the pairs of server and percent. It gives each server that gets any tokens once.
func (s *simDat) routes(of string) (next []int, percent map[int]float64) {
	percent = map[int]float64{}
	total := 0.0
	for left := s.integer("the number of routes from "+of, 0); left > 0 && s.errs.Len() == 0; left-- {
		named := s.integer("a server that follows "+of, 0)
		if named > maxStatements {
			s.fail(s.last, "server %s is past the limit of %d servers", number(named), maxStatements)
		}
		target := int(min(named, maxStatements))
		if target > s.highest {
			s.highest, s.namedAt = target, s.last
		}
		share := s.integer(fmt.Sprintf("the percentage that %s sends to server %d", of, target), 0)
		if total += share; total > 100 {
			s.fail(s.last, "the percentages of %s add up to %s, which is over 100", of, number(total))
		}
		if target > 0 && share > 0 && percent[target] == 0 {
			next = append(next, target)
		}
		percent[target] += share
	}
	return next, percent
}

// surplus looks at what follows the last server named.
func (s *simDat) surplus() {
	isTime := func(i item) bool { return i.text == "u" || i.text == "e" }
	if len(s.items) == 0 || s.errs.Len() > 0 {
		return
	}
	stray := slices.IndexFunc(s.items, func(i item) bool { return !isTime(i) && strings.Trim(i.text, "0123456789") != "" })
	if !isTime(s.items[0]) {
		stray = 0
	}
	if stray >= 0 {
		s.expected(fmt.Sprintf("the end of the file after server %d", s.highest), s.items[stray])
		return
	}
	s.warnings.Add(s.items[0].pos, "no route names a server past %d, so the rest of the file is ignored", s.highest)
}

// hasExit reports whether an arrival can ever leave.
func (s *simDat) hasExit() bool {
	seen := map[int]bool{1: true}
	for pending := []int{1}; len(pending) > 0; pending = pending[1:] {
		server := s.servers[pending[0]-1]
		if server.leaves {
			return true
		}
		for _, next := range server.next {
			if !seen[next] {
				seen[next], pending = true, append(pending, next)
			}
		}
	}
	return false
}
