package legacy

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.org/simpack/internal/source"
)

// nialNumber reads a number, in which ~ is the minus sign.
func nialNumber(text string) (float64, bool) {
	digits, negative := strings.CutPrefix(text, "~")
	value, err := strconv.ParseFloat(digits, 64)
	if negative {
		value = -value
	}
	return value, err == nil && unsigned().FindString(digits) == digits
}

// A term is an expression in the model language.
type term struct {
	text  string
	binds binding
	bare  bool // an and, or or not that has no brackets around it in the original
}

// A binding is how tightly a term's last operator binds in the model language.
type binding int

const (
	bindsOr binding = iota
	bindsAnd
	bindsNot
	bindsComparison
	bindsSum
	bindsProduct
	bindsValue
)

// within gives the text, in brackets unless it binds at least as tightly as least.
func (t term) within(least binding) string {
	if t.binds < least {
		return "(" + t.text + ")"
	}
	return t.text
}

// condition takes a number as true unless it is 0.
func (t term) condition() term {
	if t.binds > bindsComparison {
		return term{text: t.text + " != 0", binds: bindsComparison}
	}
	return t
}

// A context says what the variables of an expression stand for.
type context struct {
	global  func(n string, pos source.Pos) string
	noToken string // why there is no token, if there is none
}

// A nial translates one expression of NBDS, whose operators have no precedence.
type nial struct {
	cursor
	context
	*nbds
	steps  int
	failed bool
}

// mostSteps bounds the values in one expression, and so its nesting.
const mostSteps = 150

var (
	nialOperator = source.Pattern(`^(?:<=|>=|~=|[-+*/<>=]|(?i:and|or)\b)`)
	nialLiteral  = source.Pattern(`^~?` + unsigned().String()[1:])
	assignSign   = source.Pattern(`^(?::\s*)?=`)
)

func (n *nbds) scan(f field, in context) *nial {
	text := strings.ReplaceAll(source.Retype(f.text), "!=", "~=") // a pasted ≠
	e := &nial{cursor: cursor{text, f.pos}, context: in, nbds: n}
	if f.isList {
		e.fail(f.pos, "expected an expression in quotes, but found a list")
	}
	return e
}

// fail reports the first fault, and drops the rest of the text so that every rule returns.
func (e *nial) fail(pos source.Pos, format string, args ...any) {
	if !e.failed {
		e.errs.Add(pos, format, args...)
	}
	e.failed, e.rest = true, ""
}

// whole reads all that is left.
func (e *nial) whole() term {
	t := e.chain()
	if e.rest != "" {
		e.fail(e.pos, "expected an operator (+ - * / < <= > >= = ~= and or), but found %s", e.found())
	}
	return t
}

// chain reads values and operators from left to right.
func (e *nial) chain() term {
	left := e.operand()
	for {
		e.skipSpaces()
		pos := e.pos
		op := strings.ToLower(e.match(nialOperator()))
		if op == "" {
			return left
		}
		if left.bare && op != "and" && op != "or" {
			e.warnings.Add(pos, "NBDS has no precedence, so this %s applies to the truth of all before it; put each comparison in brackets", op)
		}
		left = combine(left, op, e.operand())
	}
}

func combine(left term, op string, right term) term {
	binds, leftBinds := bindsComparison, bindsSum // a comparison on the left would make a range
	switch op {
	case "or":
		binds, leftBinds = bindsOr, bindsOr
	case "and":
		binds, leftBinds = bindsAnd, bindsAnd
	case "+", "-":
		binds = bindsSum
	case "*", "/":
		binds, leftBinds = bindsProduct, bindsProduct
	case "=":
		op = "=="
	case "~=":
		op = "!="
	}
	if binds < bindsNot {
		left, right = left.condition(), right.condition()
	}
	return term{left.within(leftBinds) + " " + op + " " + right.within(binds+1), binds, binds < bindsNot}
}

func (e *nial) operand() term {
	e.skipSpaces()
	start := e.cursor
	if e.steps++; e.steps > mostSteps {
		e.fail(start.pos, "this expression has more than %d parts; work some out in an ASS", mostSteps)
	}
	if e.accept("(") {
		inner := e.chain()
		e.close(start.pos)
		return term{text: inner.text, binds: inner.binds}
	}
	if value, ok := nialNumber(e.match(nialLiteral())); ok {
		return term{text: number(value), binds: bindsValue}
	}
	word := strings.ToUpper(e.match(letters()))
	switch {
	case word == "NOT":
		return term{"not " + e.operand().condition().within(bindsValue), bindsNot, true}
	case word != "":
		return term{text: e.function(word, start.pos), binds: bindsValue}
	case strings.HasPrefix(start.rest, "-"):
		e.fail(start.pos, "a negative number is written with ~, as in ~5")
	default:
		e.fail(start.pos, "expected a value, but found %s", start.found())
	}
	return term{}
}

func (e *nial) close(opened source.Pos) {
	if e.rest == "" {
		e.fail(opened, "this ( is never closed")
	} else if !e.accept(")") {
		e.fail(e.pos, "expected an operator or ), but found %s", e.found())
	}
}

func (e *nial) function(word string, pos source.Pos) string {
	if e.noToken != "" && (word == "ATRIB" || word == "TGEN") {
		e.fail(pos, "%s belongs to a token, but %s", word, e.noToken)
		return ""
	}
	switch word {
	case "RANNUM":
		return "random()"
	case "CLOCK":
		return "t"
	case "TGEN":
		return "token.born"
	case "ATRIB":
		return e.attribute(e.index(word))
	case "GVAR":
		return e.context.global(e.index(word), pos)
	case "EXPON":
		return "exponential(" + e.operand().text + ")"
	case "UNFRM":
		low, high := e.pair()
		return fmt.Sprintf("uniform(%s, %s)", low, high)
	case "NORML":
		mean, sd := e.pair()
		return fmt.Sprintf("normal(%s, %s, 0)", mean, sd)
	case "ERLNG":
		mean, stages := e.pair()
		if k, err := strconv.ParseFloat(stages, 64); err == nil && (k < 1 || k != math.Trunc(k)) {
			e.fail(pos, "ERLNG takes the mean of one stage and then a whole number of stages, not %s", stages)
		}
		return fmt.Sprintf("gamma(%s, %s)", stages, mean)
	}
	known := strings.Fields("UNFRM EXPON NORML ERLNG RANNUM ATRIB GVAR CLOCK TGEN")
	e.fail(pos, "unknown name %q%s", source.Excerpt(word), source.Hint(word, known))
	return ""
}

// pair reads two arguments: a b, (a) (b), (a b) or (a, b).
func (e *nial) pair() (first, second string) {
	e.skipSpaces()
	opened := e.pos
	if !e.accept("(") {
		return e.operand().text, e.operand().text
	}
	if first = e.chain().text; e.accept(")") {
		return first, e.operand().text
	}
	e.accept(",")
	second = e.chain().text
	e.close(opened)
	return first, second
}

// index reads the number of an attribute or a global variable.
func (e *nial) index(word string) string {
	e.skipSpaces()
	pos := e.pos
	text := e.operand().text
	if n, err := strconv.ParseUint(text, 10, 32); err != nil || n < 1 {
		e.fail(pos, "%s takes a whole number from 1, as in %[1]s(1)", word)
	}
	return text
}

// target reads the left side of an assignment and its sign. It gives ATRIB or GVAR, and the number.
func (e *nial) target() (array, n string) {
	start := e.cursor
	if array = strings.ToUpper(e.match(letters())); array != "ATRIB" && array != "GVAR" {
		e.fail(start.pos, "expected ATRIB(n):= or GVAR(n):=, but found %s", start.found())
	}
	n = e.index(array)
	if e.skipSpaces(); e.match(assignSign()) == "" {
		e.fail(e.pos, "expected :=, but found %s", e.found())
	}
	return array, n
}
