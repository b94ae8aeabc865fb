package experiment

import (
	"math"
	"slices"
	"strconv"

	"example.org/simpack/internal/record"
)

// Varied names what the scenarios set, in the order of first use.
func (p *Plan) Varied() (names []string) {
	for _, s := range p.Scenarios {
		for _, set := range s.Set {
			if !slices.Contains(names, set.Name) {
				names = append(names, set.Name)
			}
		}
	}
	return names
}

// Named reports whether the scenarios have names.
func (p *Plan) Named() bool {
	return slices.ContainsFunc(p.Scenarios, func(s Scenario) bool { return s.Name != "" })
}

// Text gives the expression that the scenario gives a name, or "".
func (s *Scenario) Text(name string) string {
	if i := slices.IndexFunc(s.Set, func(set Setting) bool { return set.Name == name }); i >= 0 {
		return s.Set[i].Text
	}
	return ""
}

// Keys gives the headings of the columns that tell scenarios apart, and a function for a scenario's cells.
func (p *Plan) Keys() (headings []string, cells func(*Scenario) []string) {
	varied, named := p.Varied(), p.Named()
	if named {
		headings = []string{"scenario"}
	}
	return append(headings, varied...), func(s *Scenario) (row []string) {
		if named {
			row = []string{s.Name}
		}
		for _, name := range varied {
			row = append(row, s.Text(name))
		}
		return row
	}
}

// Heading is that of a value's column beside the keys. A var that is also varied has its last value there.
func Heading(name string, keys []string) string {
	if slices.Contains(keys, name) {
		return "final(" + name + ")"
	}
	return name
}

// Lister writes the header of a table with a row for each replication, and returns the Each that writes the rows.
func Lister(p *Plan, csv *record.CSV) func(*Scenario, int, *Outcome) error {
	headings, cells := p.Keys()
	headings = append(headings, "replication", "ended", "t")
	csv.Text(headings...)
	var names, keys []string
	for _, o := range p.Outputs() {
		names = append(names, o.Name)
		csv.Text(Heading(o.Name, headings))
	}
	_ = csv.EndRow() // the error sticks
	var last *Scenario
	var places []int
	return func(s *Scenario, replication int, o *Outcome) error {
		if s != last {
			last, keys, places = s, cells(s), s.places(names)
		}
		csv.Text(keys...)
		csv.Text(strconv.Itoa(replication), o.Ended)
		csv.Numbers(o.Time)
		for _, place := range places {
			if place < 0 || o.failed() {
				csv.Numbers(math.NaN())
			} else {
				csv.Numbers(o.Values[place])
			}
		}
		return csv.EndRow()
	}
}
