package legacy

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"example.org/simpack/internal/source"
)

// A field is a number, a string or a list. The zero field is blank.
type field struct {
	text   string // without quotes and the spaces inside them
	pos    source.Pos
	quoted bool
	items  []field
	isList bool
}

func (f field) blank() bool { return f.text == "" && len(f.items) == 0 }

func (f field) upper() string { return strings.ToUpper(f.text) }

// all gives the items of a list. One item needs no brackets.
func (f field) all() []field {
	if f.isList || f.blank() {
		return f.items
	}
	return []field{f}
}

// found says what a field is, for a message.
func (f field) found() string {
	switch {
	case f.blank():
		return "a blank"
	case f.isList:
		return "a list"
	}
	return "'" + source.Excerpt(f.text) + "'"
}

// A rule is one line of an NBDS file.
type rule struct {
	kind   string // QUE
	name   string // que1; empty for INIT, TIMD, SEED and END
	pos    source.Pos
	fields []field // after the label, filled up with blanks
}

// ruleFields gives the fields of each kind of rule. One that ends in "..." may be repeated.
func ruleFields() map[string]string {
	return map[string]string{
		"GEN": "to gap first max", "TRM": "count",
		"QUE": "order initial room full service selector", "SRV": "to time servers selector", "ACT": "to time N/S",
		"QSF": "queues rule full", "QSB": "queues rule service", "SSL": "services rule",
		"RSC": "capacity queues", "RQU": "order initial room balk bank amount activity",
		"FRE": "bank amount activity", "ALT": "bank amount activity", "PMT": "bank amount priority queue balk activity",
		"ASS": "to assignment...", "INIT": "assignment", "TLY": "to title kind histogram", "TIMD": "title variable",
		"CON": "activity", "MLT": "copies to", "MBR": "destinations", "CBR": "branch...",
		"CLS": "QUE/RQU queues BALK activity", "OPN": "QUE/RQU queues activity", "SEED": "seed", "END": "time",
	}
}

const unnumbered = "INIT TIMD SEED END"

var labelForm = source.Pattern(`^([A-Z]{3,4})(?:0*(\d+))?$`)

// splitLabel gives QUE and que1 for 'QUE1'. The name is empty if there is no number, and both are if it is no label.
func splitLabel(f field) (kind, name string) {
	parts := labelForm().FindStringSubmatch(f.upper())
	if parts == nil {
		return "", ""
	}
	if parts[2] != "" {
		name = strings.ToLower(parts[1]) + parts[2]
	}
	return parts[1], name
}

func readNBDS(m *model, text string) []*rule {
	var rules []*rule
	forms := ruleFields()
	for i, c := range lines(m.start.File, text) {
		if i == maxStatements {
			m.errs.Add(c.pos, "the file is longer than the limit of %d rules", maxStatements)
			break
		}
		fields, ok := readFields(&c, false, &m.errs)
		switch {
		case !ok:
		case i == 0 && isHeading(fields):
			if fields[2].text != "" {
				m.name = fields[2].text
			}
			m.description = strings.Trim(fields[0].text+", "+fields[1].text, ", ")
		default:
			if r := newRule(fields, c.pos, forms, &m.errs); r != nil {
				rules = append(rules, r)
			}
		}
	}
	return rules
}

// isHeading reports whether a line is author, date and title.
func isHeading(fields []field) bool {
	kind, name := splitLabel(fields[0])
	return len(fields) == 3 && fields[0].quoted && fields[1].quoted && fields[2].quoted && name == "" && !isOneOf(unnumbered, kind)
}

func newRule(fields []field, end source.Pos, forms map[string]string, errs *source.Errors) *rule {
	label := fields[0]
	kind, name := splitLabel(label)
	form := strings.Fields(forms[kind])
	switch {
	case len(form) == 0:
		errs.Add(label.pos, "unknown rule %s%s", label.found(), source.Hint(kind, slices.Collect(maps.Keys(forms))))
	case isOneOf(unnumbered, kind) && name != "":
		errs.Add(label.pos, "'%s' takes no number", kind)
	case !isOneOf(unnumbered, kind) && name == "":
		errs.Add(label.pos, "this label needs a number, as in '%s1'", kind)
	case len(fields) > 1+len(form) && !strings.HasSuffix(forms[kind], "..."):
		errs.Add(fields[1+len(form)].pos, "%s has a field too many; it takes: %s", label.found(), strings.Join(form, ", "))
	default:
		for len(fields) <= len(form) {
			fields = append(fields, field{pos: end})
		}
		return &rule{kind, name, label.pos, fields[1:]}
	}
	return nil
}

// readFields reads to the end of the line, or of a list.
func readFields(c *cursor, inList bool, errs *source.Errors) (fields []field, ok bool) {
	for c.skipSpaces(); c.rest != "" && (!inList || c.rest[0] != ')'); c.skipSpaces() {
		f := field{pos: c.pos}
		switch first, _ := utf8.DecodeRuneInString(c.rest); {
		case first == '(' && !inList:
			c.take(1)
			if f.items, f.isList = readFields(c, true, errs); !f.isList {
				return nil, false
			}
			if !c.accept(")") {
				errs.Add(f.pos, "this ( is never closed")
				return nil, false
			}
		case strings.ContainsRune("'‘’", first):
			if f, ok = readString(c); !ok {
				errs.Add(f.pos, "this quotation mark is never closed; a blank field is ' '")
				return nil, false
			}
		default:
			word := *c
			f.text = c.takeWhile(func(r rune) bool { return !source.IsBlank(r) && r != ')' })
			if _, isNumber := nialNumber(f.text); !isNumber {
				errs.Add(f.pos, "expected a number, a 'string' or a (list), with spaces between them, but found %s", word.found())
				return nil, false
			}
		}
		fields = append(fields, f)
	}
	return fields, true
}

// readString reads 'text', in which an apostrophe is doubled, or the same in a word processor's quotation marks.
func readString(c *cursor) (field, bool) {
	f := field{pos: c.pos, quoted: true}
	opener, size := utf8.DecodeRuneInString(c.rest)
	c.take(size)
	for i := 0; i < len(c.rest); i += size {
		var r rune
		r, size = utf8.DecodeRuneInString(c.rest[i:])
		after, more := utf8.DecodeRuneInString(c.rest[i+size:])
		if r == '\'' && after == '\'' {
			size++
		} else if r == '\'' || opener != '\'' && (r == '’' || r == '‘') && (more == 0 || source.IsBlank(after) || after == ')') {
			inner := cursor{c.rest[:i], c.pos}
			if inner.skipSpaces(); inner.rest != "" {
				f.pos = inner.pos
			}
			f.text = strings.ReplaceAll(strings.Map(plainSpace, strings.TrimRightFunc(inner.rest, source.IsBlank)), "''", "'")
			c.take(i + size)
			return f, true
		}
	}
	return f, false
}
