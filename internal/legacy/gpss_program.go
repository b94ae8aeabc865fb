package legacy

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/source"
)

// A program is a GPSS program with its names resolved.
type program struct {
	*model
	blocks []*block
	labels map[string]*block
	owners map[string]string // each name of the model, and what it stands for
	total  statement         // the STARTs in one
}

// A block is a statement that tokens pass through.
type block struct {
	statement
	node         string
	entity       string // the resource, or the stem of the queue's names
	next, target *block // nil past the last block
	from         []*block
	entered      bool // some token comes here by the network's routes
}

// exits gives where a token can go from a block.
func (b *block) exits() []*block {
	switch {
	case b.word == "TERMINATE":
		return nil
	case b.word != "TRANSFER", b.value == 0:
		return []*block{b.next}
	case b.value == 1 && !b.both:
		return []*block{b.target}
	}
	return []*block{b.next, b.target}
}

func translateGPSS(m *model, text string) {
	statements, tail := readGPSS(m, text)
	if m.errs.Len() > 0 {
		return // what is missing would only bring more errors
	}
	p := &program{model: m, labels: map[string]*block{}, owners: map[string]string{"clock": "the final time"}}
	p.collect(statements, tail)
	p.nameEntities()
	p.link()
	if m.errs.Len() > 0 {
		return
	}
	p.checkPaths()
	p.build()
}

// collect takes the blocks, and deals with the other statements.
func (p *program) collect(statements []statement, tail string) {
	labelled := map[string]source.Pos{}
	var waiting []string // labels whose block is still to come
	for i, s := range statements {
		if i == 0 {
			p.comment, s.above = s.above, ""
		}
		if label := strings.ToLower(s.label.text); labelled[label].Line > 0 {
			p.errs.Add(s.label.pos, "the label %s is already on line %d", s.label.text, labelled[label].Line)
		} else if label != "" {
			labelled[label], waiting = s.label.pos, append(waiting, label)
			p.labels[label] = nil
		}
		switch s.word {
		case "SIMULATE":
			p.comment = joinLines(p.comment, joinLines(s.above, s.end))
		case "START", "END":
			p.total.value += s.value
			p.total.pos, p.total.above = s.pos, joinLines(p.total.above, joinLines(s.above, s.end))
		case "STORAGE":
			p.declareStorage(s)
		default:
			b := &block{statement: s}
			if p.blocks = append(p.blocks, b); s.word == "GENERATE" {
				continue // a token passes through to the next
			}
			for _, label := range waiting {
				p.labels[label] = b
			}
			waiting = nil
		}
	}
	p.total.above = joinLines(p.total.above, tail)
	end := p.start
	if len(statements) > 0 {
		end = statements[len(statements)-1].pos
	}
	if !slices.ContainsFunc(p.blocks, func(b *block) bool { return b.word == "GENERATE" }) {
		p.errs.Add(end, "the program has no GENERATE")
	} else if p.total.value == 0 {
		p.errs.Add(end, "the program has no START, so nothing says when it stops")
	}
}

// entityName makes a name of the model from that of a facility, storage or queue, which may be a number.
func entityName(kind, name string) string {
	if first, _ := utf8.DecodeRuneInString(name); unicode.IsDigit(first) {
		return kind + name
	}
	if kind != "queue" && (expr.IsReserved(name) || name == "clock") {
		return name + "_"
	}
	return name
}

// claim gives a name to a facility, storage or queue, and reports whether it is new.
func (p *program) claim(name, kind string, written item) bool {
	owner := "the " + kind + " " + written.text
	switch p.owners[name] {
	case "":
		p.owners[name] = owner
		return true
	case owner:
	default:
		p.errs.Add(written.pos, "%s and %s would both be called %s; rename one", owner, p.owners[name], name)
	}
	return false
}

// fresh gives a name that nothing else has.
func (p *program) fresh(stem string) string {
	name := stem
	for n := 2; p.owners[name] != "" || expr.IsReserved(name); n++ {
		name = stem + "_" + strconv.Itoa(n)
	}
	p.owners[name] = "a block"
	return name
}

func (p *program) declareStorage(s statement) {
	name := entityName("storage", s.name.text)
	if !p.claim(name, "storage", s.name) {
		p.errs.Add(s.name.pos, "the storage %s is already declared", s.name.text)
	}
	p.addResource(name, s.value, s.pos).comment(s)
}

func (p *program) addResource(name string, capacity float64, pos source.Pos) mapping {
	return p.resources.child(name, pos).set("capacity", number(capacity))
}

func (m mapping) comment(s statement) { m.Comment, m.LineComment = s.above, s.end }

func (p *program) nameEntities() {
	for _, b := range p.blocks {
		switch b.word {
		case "SEIZE":
			if b.entity = entityName("facility", b.name.text); p.claim(b.entity, "facility", b.name) {
				p.addResource(b.entity, 1, b.name.pos)
			}
		case "QUEUE":
			b.entity = entityName("queue", b.name.text)
			if p.claim(b.entity+"_queue", "queue", b.name) && p.claim(b.entity+"_wait", "queue", b.name) {
				p.vars.setAt(b.entity+"_queue", "0", b.name.pos)
				p.tallies.child(b.entity+"_wait", b.name.pos)
			}
		}
	}
	for _, b := range p.blocks {
		switch b.word {
		case "RELEASE":
			p.refer(b, "facility", "", "no SEIZE names")
		case "ENTER", "LEAVE":
			p.refer(b, "storage", "", "no STORAGE declares")
		case "DEPART":
			p.refer(b, "queue", "_queue", "no QUEUE names")
		}
	}
}

// refer resolves the name of something that another statement must bring into being.
func (p *program) refer(b *block, kind, suffix, lack string) {
	b.entity = entityName(kind, b.name.text)
	if p.owners[b.entity+suffix] == "the "+kind+" "+b.name.text {
		return
	}
	var known []string
	for _, owner := range p.owners {
		if name, ok := strings.CutPrefix(owner, "the "+kind+" "); ok && p.errs.Len() < mostHints {
			known = append(known, name)
		}
	}
	p.errs.Add(b.name.pos, "%s the %s %q%s", lack, kind, source.Excerpt(b.name.text), source.Hint(b.name.text, known))
}

// mostHints bounds the work spent on a file that is nothing but faults.
const mostHints = 20

// link names each block's node, and finds the blocks that follow it.
func (p *program) link() {
	var next *block
	for _, b := range slices.Backward(p.blocks) {
		if b.next = next; b.word != "GENERATE" {
			next = b
		}
	}
	for i, b := range p.blocks {
		// Numbering by block, not by line, keeps a block's random stream when comments are edited.
		stem := strings.ToLower(b.label.text)
		if !expr.IsName(stem) {
			stem = strings.ToLower(b.word) + strconv.Itoa(i+1)
		}
		if b.node = p.fresh(stem); b.word != "TRANSFER" {
			continue
		}
		target, known := p.labels[b.name.text]
		switch b.target = target; {
		case !known && isOneOf(gpssWords, b.name.text):
			p.errs.Add(b.name.pos, "%s is a statement, and cannot be a label", strings.ToUpper(b.name.text))
		case !known && p.errs.Len() < mostHints:
			p.errs.Add(b.name.pos, "no line has the label %q%s", source.Excerpt(b.name.text), source.Hint(b.name.text, slices.Collect(maps.Keys(p.labels))))
		case target == nil:
			p.errs.Add(b.name.pos, "no block has the label %q", source.Excerpt(b.name.text))
		}
	}
}
