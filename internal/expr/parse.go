package expr

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.org/simpack/internal/source"
)

// Parse reads one expression. Line breaks in it count as spaces.
func Parse(text string) (*Expr, *Error) {
	in := retype(text)
	p := &parser{input: in, tokens: slices.Concat(lex(in.text)...)}
	e := p.expression()
	if p.peek().kind != endToken {
		p.unexpected()
	}
	if p.err != nil {
		return nil, p.err
	}
	return e, nil
}

// A parser reads one line by recursive descent. After the first error it sees only the end of
// the line, so that every rule returns soon and none needs to check.
type parser struct {
	input
	tokens    []token
	next      int
	nesting   int
	statement bool // reading what follows the = of an action or equation
	err       *Error
}

// at gives the token i places after the next one; -1 is the one just taken.
func (p *parser) at(i int) token {
	if i += p.next; p.err == nil && 0 <= i && i < len(p.tokens) {
		return p.tokens[i]
	}
	if len(p.tokens) == 0 {
		return token{}
	}
	return token{start: p.tokens[len(p.tokens)-1].end()}
}

func (p *parser) peek() token { return p.at(0) }

func (p *parser) take() token {
	p.next++
	return p.at(-1)
}

func (p *parser) accept(symbol string) bool {
	found := p.peek().is(symbol)
	if found {
		p.next++
	}
	return found
}

func (p *parser) fail(at token, format string, args ...any) {
	if p.err == nil {
		p.err = &Error{p.origin(at.start), fmt.Sprintf(format, args...)}
	}
}

// descend notes one more level of nesting; the caller defers ascend.
func (p *parser) descend() {
	if p.nesting++; p.nesting > maxNesting {
		p.fail(p.peek(), "this is nested more than %d deep; give its parts names", maxNesting)
	}
}

func (p *parser) ascend() { p.nesting-- }

// finish completes a node that runs from first to the token just taken.
func (p *parser) finish(first token, e *Expr) *Expr {
	if p.err != nil {
		return e
	}
	e.Offset, e.Text = p.origin(first.start), p.text[first.start:p.at(-1).end()]
	for _, arg := range e.Args {
		e.height = max(e.height, arg.height+1)
	}
	for _, segment := range e.Path {
		if segment.Index != nil {
			e.height = max(e.height, segment.Index.height+1)
		}
	}
	if e.height > maxHeight {
		p.fail(first, "this has more than %d operations in a row; give its parts names", maxHeight)
	}
	return e
}

func (p *parser) expression() *Expr {
	p.descend()
	defer p.ascend()
	return p.leftToRight(p.conjunction, "or")
}

func (p *parser) conjunction() *Expr { return p.leftToRight(p.negation, "and") }
func (p *parser) sum() *Expr         { return p.leftToRight(p.product, "+", "-") }
func (p *parser) product() *Expr     { return p.leftToRight(p.signed, "*", "/") }

func (p *parser) leftToRight(operand func() *Expr, operators ...string) *Expr {
	first := p.peek()
	left := operand()
	for p.peek().is(operators...) {
		op := p.take().text
		left = p.finish(first, &Expr{Kind: Binary, Op: op, Args: []*Expr{left, operand()}})
	}
	return left
}

func (p *parser) negation() *Expr {
	first := p.peek()
	if !p.accept("not") {
		return p.comparison()
	}
	p.descend()
	defer p.ascend()
	return p.finish(first, &Expr{Kind: Unary, Op: "not", Args: []*Expr{p.negation()}})
}

func (p *parser) comparison() *Expr {
	first := p.peek()
	left := p.sum()
	if !p.peek().compares() {
		return left
	}
	args, ops := []*Expr{left}, []string(nil)
	for p.peek().compares() {
		op := p.take()
		if len(ops) > 0 && (op.text[0] != ops[0][0] || op.is("==", "!=")) {
			p.fail(op, "comparisons chain only as a range, such as 0 < x <= 1; join these with and")
		}
		args, ops = append(args, p.sum()), append(ops, op.text)
	}
	if len(ops) == 1 {
		return p.finish(first, &Expr{Kind: Binary, Op: ops[0], Args: args})
	}
	return p.finish(first, &Expr{Kind: Chain, Ops: ops, Args: args})
}

func (p *parser) signed() *Expr {
	first := p.peek()
	if !first.is("-", "+") {
		return p.power()
	}
	p.take()
	p.descend()
	defer p.ascend()
	if first.is("+") {
		return p.signed()
	}
	return p.finish(first, &Expr{Kind: Unary, Op: "-", Args: []*Expr{p.signed()}})
}

func (p *parser) power() *Expr {
	first := p.peek()
	base := p.operand()
	if !p.accept("^") && !p.accept("**") {
		return base
	}
	p.descend()
	defer p.ascend()
	return p.finish(first, &Expr{Kind: Binary, Op: "^", Args: []*Expr{base, p.signed()}})
}

func (p *parser) operand() *Expr {
	first := p.peek()
	switch {
	case first.kind == numberToken:
		p.refuseLookalike()
		value, err := strconv.ParseFloat(p.take().text, 64)
		if err != nil {
			p.fail(first, "%s is too large for a number; the largest is about 1.8e308", source.Excerpt(first.text))
		}
		return p.finish(first, &Expr{Kind: Number, Value: value})
	case first.kind == nameToken, first.is("if") && p.at(1).is("("):
		return p.nameOrCall()
	case p.accept("("):
		inner := p.expression()
		p.close(first, ")")
		return inner
	}
	p.missingValue()
	return &Expr{}
}

func (p *parser) nameOrCall() *Expr {
	first := p.peek()
	e := &Expr{Kind: Name, Path: []Segment{p.segment()}}
	for p.accept(".") {
		if p.peek().kind != nameToken {
			p.fail(p.at(-1), "a name must follow the dot")
		}
		e.Path = append(e.Path, p.segment())
	}
	open := p.peek()
	if p.at(-1).is("]") || !p.accept("(") {
		return p.finish(first, e)
	}
	e.Kind = Call
	if !p.accept(")") {
		for more := true; more; more = p.accept(",") {
			e.Args = append(e.Args, p.expression())
		}
		p.close(open, ")")
	}
	return p.finish(first, e)
}

func (p *parser) segment() Segment {
	name := p.take()
	segment := Segment{Name: name.text, Offset: p.origin(name.start)}
	if strings.HasPrefix(name.text, ".") {
		segment.Name = "inf"
	}
	if open := p.peek(); p.accept("[") {
		segment.Index = p.expression()
		p.close(open, "]")
	}
	return segment
}

func (p *parser) close(open token, closer string) {
	switch next := p.peek(); {
	case p.accept(closer):
	case next.kind == endToken, next.is(";", "then"):
		p.fail(open, "this %s is never closed", open.text)
	case next.is(")", "]"):
		p.fail(next, "found %s where %s should close the %s", next.text, closer, open.text)
	default:
		p.unexpected()
	}
}
