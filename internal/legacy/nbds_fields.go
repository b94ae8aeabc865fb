package legacy

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.org/simpack/internal/source"
)

// The methods here check one field and give its text in the model language. After a fault they give something harmless.

func (n *nbds) expected(what string, f field) {
	n.errs.Add(f.pos, "expected %s, but found %s", what, f.found())
}

// quantity gives a number that is not negative, or "" for a blank.
func (n *nbds) quantity(f field, what string) string {
	value, ok := nialNumber(f.text)
	if ok && value >= 0 {
		return number(math.Abs(value))
	}
	if !f.blank() {
		n.expected(what+" (a number, not negative)", f)
	}
	return ""
}

// count gives a whole number, or "" for a blank.
func (n *nbds) count(f field, what string, least float64) string {
	value, ok := nialNumber(f.text)
	if ok && value >= least && value == math.Trunc(value) && value <= largestWhole {
		return number(math.Abs(value))
	}
	if !f.blank() {
		n.expected(what+" (a whole number, at least "+number(least)+")", f)
	}
	return ""
}

// required reports a blank where no default makes sense.
func (n *nbds) required(f field, what string) field {
	if f.blank() {
		n.expected(what, f)
	}
	return f
}

// flag reports whether a field holds its one possible word.
func (n *nbds) flag(f field, word string) bool {
	if !f.blank() && f.upper() != word {
		n.expected("'"+word+"' or a blank", f)
	}
	return !f.blank()
}

// labelled finds the rule that a field names, which must be of one of the kinds. It gives nil for a blank.
func (n *nbds) labelled(f field, kinds string) *rule {
	kind, name := splitLabel(f)
	switch {
	case f.blank():
	case name == "" || !isOneOf(kinds, kind):
		n.expected("the label of a rule of kind "+strings.ReplaceAll(kinds, " ", ", "), f)
	default:
		return n.find(name, f.pos)
	}
	return nil
}

// numbered finds the rule of a kind that a field gives the number of. It gives nil for a blank.
func (n *nbds) numbered(f field, kind string) *rule {
	if number := n.count(f, "the number of the "+kind, 0); number != "" {
		return n.find(strings.ToLower(kind)+number, f.pos)
	}
	return nil
}

func (n *nbds) find(name string, pos source.Pos) *rule {
	r := n.named[name]
	if r == nil {
		n.errs.Add(pos, "there is no rule '%s'", strings.ToUpper(name))
	}
	return r
}

// listed finds the rules whose numbers a field lists.
func (n *nbds) listed(f field, kind string) []*rule {
	if len(f.items) > maxListed {
		n.errs.Add(f.pos, "this list is longer than the limit of %d", maxListed)
		return nil
	}
	var rules []*rule
	seen := map[*rule]bool{nil: true}
	for _, item := range f.all() {
		r := n.numbered(n.required(item, "the number of the "+kind), kind)
		if !seen[r] {
			seen[r], rules = true, append(rules, r)
		} else if r != nil {
			n.errs.Add(item.pos, "%s is listed twice", r)
		}
	}
	return rules
}

func (r *rule) String() string { return strings.ToUpper(r.name) }

// node gives the name of the node at which tokens come to a rule; for no rule it is empty.
func (r *rule) node() string {
	switch {
	case r == nil:
		return ""
	case r.kind == "TLY":
		return "at_" + r.name // the label is the tally's
	}
	return r.name
}

func nodes(rules []*rule) []string {
	var names []string
	for _, r := range rules {
		names = append(names, r.node())
	}
	return names
}

// destination gives the node that a field sends tokens to, or "" if they leave.
func (n *nbds) destination(f field) string {
	return n.labelled(f, "QUE QSF RQU PMT ACT CON ASS TLY FRE ALT CLS OPN MLT MBR CBR TRM").node()
}

func (n *nbds) activity(f field) string { return n.labelled(f, "ACT").node() }

func (n *nbds) bank(f field) string {
	return n.numbered(n.required(f, "the number of the RSC"), "RSC").node()
}

// expression translates a value worked out for a token. A blank is 0.
func (n *nbds) expression(f field) term {
	if f.blank() {
		return term{text: "0", binds: bindsValue}
	}
	return n.scan(f, context{global: n.global}).whole()
}

// byAttribute translates a code such as LVF2, with the suffix F, or LV2. It gives "" for any other field.
func (n *nbds) byAttribute(f field, suffix string) string {
	for code, function := range map[string]string{"LV": "lowest", "HV": "highest"} {
		digits, ok := strings.CutPrefix(f.upper(), code+suffix)
		if index, err := strconv.ParseUint(digits, 10, 32); ok && err == nil && index > 0 {
			return function + "(" + n.attribute(strconv.FormatUint(index, 10)) + ")"
		}
	}
	return ""
}

func (n *nbds) order(f field) string {
	order, known := map[string]string{"FIFO": "", "LIFO": "lifo", "RAND": "random"}[f.upper()]
	if !known && !f.blank() {
		if order = n.byAttribute(f, "F"); order == "" {
			n.expected("an order: FIFO, LIFO, RAND, LVFn or HVFn", f)
		}
	}
	return order
}

func (n *nbds) queueRule(f field) string {
	return n.pickRule(f, map[string]string{
		"SNQ": "lowest(candidate.waiting)", "LNQ": "highest(candidate.waiting)", "SRC": "least_room", "LRC": "most_room",
	})
}

func (n *nbds) serviceRule(f field) string {
	return n.pickRule(f, map[string]string{"SBT": "least_busy", "LBT": "most_busy"})
}

// pickRule knows the rules that every selector has, and those given. A blank is PRI.
func (n *nbds) pickRule(f field, rules map[string]string) string {
	maps.Copy(rules, map[string]string{"PRI": "first", "CYC": "cyclic", "RAN": "random"})
	if rule := rules[f.upper()]; rule != "" {
		return rule
	}
	if !f.blank() {
		n.expected("one of the rules "+strings.Join(slices.Sorted(maps.Keys(rules)), ", "), f)
	}
	return "first"
}
