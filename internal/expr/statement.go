package expr

import (
	"strings"

	"example.org/simpack/internal/source"
)

// ActionKind says which fields of an Action are in use.
type ActionKind uint8

// The kinds of action.
const (
	Assign ActionKind = iota // Target Op Value
	Do                       // Value is a Call
	If                       // Value is the condition for Then
)

// Action is one step of a do, enter or exit.
type Action struct {
	Kind   ActionKind
	Offset int
	Target *Expr  // a Name
	Op     string // = += -= *= /=
	Value  *Expr
	Then   []Action
}

// Equation is Left = Right, where Left is a Name such as y, x', x[k+1] or token.T'.
type Equation struct {
	Offset      int
	Left, Right *Expr
}

// ParseActions reads actions, one to a line or split by ";". A faulty line gives one error and no actions.
func ParseActions(text string) ([]Action, []*Error) {
	return parseLines(text, (*parser).action)
}

// ParseEquations reads equations, one to a line or split by ";". A faulty line gives one error and no equations.
func ParseEquations(text string) ([]Equation, []*Error) {
	return parseLines(text, (*parser).equation)
}

func parseLines[T any](text string, one func(*parser) T) ([]T, []*Error) {
	var all []T
	var errs []*Error
	in := retype(text)
	for i, line := range joinLines(lex(in.text)) {
		p := &parser{input: in, tokens: line}
		if line[0].is("-") && startsStatement(line) && line[0].end() < line[1].start {
			p.fail(line[0], "a statement cannot start with -; a list takes no | after its key, and a plain hyphen before each item")
		} else if i > 0 && line[0].operates() && !startsStatement(line) {
			p.fail(line[0], "a line cannot start with %q; to continue a line, end it with the operator", line[0].text)
		}
		if found := restOfLine(p, one); p.err != nil {
			errs = append(errs, p.err)
		} else {
			all = append(all, found...)
		}
	}
	return all, errs
}

func restOfLine[T any](p *parser, one func(*parser) T) []T {
	var all []T
	for p.peek().kind != endToken {
		if p.accept(";") {
			continue
		}
		p.statement = false
		all = append(all, one(p))
		if !p.atStatementEnd() {
			p.nesting = 0 // the ifs around it are no brackets
			p.unexpected()
		}
	}
	return all
}

func (p *parser) atStatementEnd() bool { return p.peek().kind == endToken || p.peek().is(";") }

func (p *parser) action() Action {
	first := p.peek()
	switch {
	case p.accept("if"):
		return p.conditional(first)
	case first.is("else"):
		p.statement = true
		p.unexpected()
	}
	left := p.expression()
	p.statement = true
	switch op := p.peek(); {
	case op.assigns():
		if left.Kind != Name {
			p.fail(first, "only a name can be assigned, not %s", source.Excerpt(left.Text))
		}
		p.take()
		if sign := p.peek(); op.is("=") && sign.is("+", "-") && p.at(-2).end() < op.start && op.end() == sign.start && sign.end() < p.at(1).start {
			p.fail(op, "write %[1]s= to change a value, or = %[1]s to give it one with a sign", sign.text)
		}
		return Action{Kind: Assign, Offset: left.Offset, Target: left, Op: op.text, Value: p.expression()}
	case left.Kind == Call:
	case left.Text == "emit" || left.Text == "record" || left.Text == "stop":
		p.fail(first, "%s needs brackets, as in emit(signal), record(tally, value) and stop()", left.Text)
	case !p.atStatementEnd():
		p.unexpected()
	case left.Op == "==":
		p.fail(first, "write = to assign; == only compares")
	default:
		p.fail(first, "%s does nothing; an action assigns (x = 1, x += 1) or is emit(...), record(...) or stop()",
			source.Excerpt(left.Text))
	}
	return Action{Kind: Do, Offset: left.Offset, Value: left}
}

// conditional reads what follows the word if.
func (p *parser) conditional(first token) Action {
	const form = "a conditional action is written: if condition then actions"
	p.descend()
	defer p.ascend()
	if !p.ahead("then") {
		p.fail(first, "this if has no then; "+form)
	}
	action := Action{Kind: If, Offset: p.origin(first.start), Value: p.expression()}
	then := p.peek()
	if !p.accept("then") {
		p.unexpected()
	}
	if action.Then = restOfLine(p, (*parser).action); len(action.Then) == 0 {
		p.fail(then, "the actions must follow then on the same line, with ; between them")
	}
	return action
}

// ahead reports whether symbol comes before the end of this statement.
func (p *parser) ahead(symbol string) bool {
	for i := 0; p.at(i).kind != endToken && !p.at(i).is(";"); i++ {
		if p.at(i).is(symbol) {
			return true
		}
	}
	return false
}

func (p *parser) equation() Equation {
	first := p.peek()
	if first.is("if", "else") {
		p.fail(first, "an equation cannot start with %s; write y = if(condition, a, b)", first.text)
	}
	p.refuseLeibniz()
	left := p.expression()
	p.statement = true
	switch next := p.peek(); {
	case next.is("=") && left.Kind == Call:
		p.fail(first, "the left side must be a name such as y, x' or x[k+1], with no (...); initial values go in vars")
	case next.is("=") && left.Kind != Name:
		p.fail(first, "the left side must be a name such as y, x' or x[k+1]; move the rest to the right")
	case p.accept("="):
		return Equation{left.Offset, left, p.expression()}
	case next.assigns():
		p.fail(next, "an equation takes =; %s belongs in an action", next.text)
	case !p.atStatementEnd():
		p.unexpected()
	case left.Op == "==":
		p.fail(first, "an equation takes a single =; == only compares")
	default:
		p.fail(first, "this is not an equation: it has no =")
	}
	return Equation{}
}

// leibniz matches dx/dt, d2x/dt2, d^2x/dt^2, d/dt x, der(x) and the like, with the spaces taken out.
var leibniz = source.Pattern(
	`^(?:[d∂](?:\^?[23²³])?\(?([\pL\pN_.]+)\)?/[d∂]t\^?([23²³])?|d/dt\(?([\pL\pN_.]+)\)?|(?:der|diff)\(([\pL\pN_.]+)(?:,t)?\))$`)

// refuseLeibniz fails if the statement starts with a derivative in another notation.
func (p *parser) refuseLeibniz() {
	const longest = 12
	var left strings.Builder
	for i := 0; !p.at(i).is("="); i++ {
		if i == longest {
			return
		}
		left.WriteString(p.at(i).text)
	}
	if !strings.ContainsAny(left.String(), "/(") {
		return // which spares most models the compiling of the pattern
	}
	if m := leibniz().FindStringSubmatch(left.String()); m != nil {
		primes := "'"
		switch m[2] {
		case "2", "²":
			primes = "''"
		case "3", "³":
			primes = "'''"
		}
		p.fail(p.peek(), "a derivative is written with a prime: %s%s = ...", source.Excerpt(m[1]+m[3]+m[4]), primes)
	}
}
