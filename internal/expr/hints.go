package expr

import (
	"fmt"
	"slices"
	"strings"

	"example.org/simpack/internal/source"
)

const conditionalForm = "a conditional value is written if(condition, a, b)"

// foreignSymbol explains a symbol that people bring from another notation, or gives "".
func foreignSymbol(symbol string) string {
	switch symbol {
	case "&&", "&", "∧":
		return fmt.Sprintf(`write "and" in place of %s`, symbol)
	case "||", "∨":
		return fmt.Sprintf(`write "or" in place of %s`, symbol)
	case "|":
		return `| is not an operator; write "or", or abs(x)`
	case "!", "~", "¬":
		return fmt.Sprintf(`write "not" in place of %s`, symbol)
	case "%":
		return "% is not an operator; write mod(a, b) for a remainder, or 0.05 for 5%"
	case "?":
		return "there is no ?: operator; " + conditionalForm
	case "<>", "~=":
		return "write != in place of " + symbol
	case "=<":
		return "write <= in place of =<"
	case "=>":
		return "write >= in place of =>"
	case ":=":
		return "write = in place of :="
	case "^=":
		return "there is no ^=; write x = x^n"
	case "//":
		return "// is not an operator; a comment starts with #, and whole division is floor(a/b)"
	case "²":
		return "write ^2 in place of ²"
	case "³":
		return "write ^3 in place of ³"
	case "⁻", "⁰", "¹", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹":
		return "write a power with ^, as in 10^-3"
	case "—":
		return "write - in place of —"
	case "√":
		return "write sqrt(x) in place of √"
	case "∞":
		return "write inf in place of ∞"
	case "{", "}":
		return "group with ( and ), not with braces"
	case `"`, "“", "”", "‘":
		return fmt.Sprintf("unexpected quotation mark %s; an expression holds numbers and names, not text", symbol)
	case "'":
		return "a prime must come right after a name, as in x'; an expression holds no quoted text"
	}
	return ""
}

// missingValue reports the next token, which stands where a value should.
func (p *parser) missingValue() {
	before, last, next := p.at(-2), p.at(-1), p.peek()
	switch hint := foreignSymbol(next.text); {
	case hint != "":
		p.fail(next, "%s", hint)
	case len(p.tokens) == 0:
		p.fail(next, "the expression is empty")
	case last.is("+", "-") && before.text == last.text && before.end() == last.start:
		p.fail(before, "there is no %[1]s%[1]s; write x %[1]s= 1", last.text)
	case next.is("if"):
		p.fail(next, conditionalForm)
	case next.is("not"):
		p.fail(next, "put brackets around this not and its condition")
	case next.is("["):
		p.fail(next, "group with ( and ); square brackets only follow a name, as in cell[1]")
	case next.is("=") && last.is("<", ">", "=", "=="):
		p.fail(last, "%s is not an operator; the comparisons are < <= > >= == !=", p.text[last.start:next.end()])
	case next.kind == endToken && last.is("(", "["):
		p.fail(last, "this %s is never closed", last.text)
	case next.kind == endToken, next.is(";", ")", "]", ",", "then") && last.kind != endToken:
		p.fail(last, "a value is missing after %q", last.text)
	case isKeyword(next.text):
		p.fail(next, "expected a value, but found the reserved word %q", next.text)
	default:
		p.fail(next, "expected a value, but found %q", next.text)
	}
}

// unexpected reports the next token, which follows a whole value and is no operator.
func (p *parser) unexpected() {
	last, next, after := p.at(-1), p.peek(), p.at(1)
	switch hint := foreignSymbol(next.text); {
	case hint != "":
		p.fail(next, "%s", hint)
	case next.is("=") && p.statement && p.nesting == 0:
		p.fail(next, "found a second =; write == to compare, or ; between two assignments")
	case next.is("=") && p.at(-2).is("(", ",") && isOneOf(last.text, "mean sd mu sigma rate lambda scale shape low high"):
		p.fail(next, "arguments have no names, and go in order; to compare, write ==")
	case next.is("="):
		p.fail(next, "write == to compare; a single = assigns")
	case next.assigns():
		p.fail(next, "%s changes a variable, and cannot stand inside an expression", next.text)
	case next.is(")", "]"):
		p.fail(next, "this %s closes nothing", next.text)
	case next.is(",") && last.kind == numberToken && after.kind == numberToken && after.start == last.end()+1:
		p.fail(next, "a number takes a decimal point and no commas: is %[1]s,%[2]s meant as %[1]s.%[2]s or %[1]s%[2]s?",
			source.Excerpt(last.text), source.Excerpt(after.text))
	case next.is(",") && p.statement && p.nesting == 0:
		p.fail(next, "unexpected comma; put ; between actions or equations")
	case next.is(","):
		p.fail(next, "unexpected comma; only one value goes here")
	case next.is("else") && p.statement:
		p.fail(next, "an action has no else; write a second if on its own line, or x = if(condition, a, b)")
	case next.is("if", "then", "else") && !p.anotherStatement():
		p.fail(next, "unexpected %q; %s", next.text, conditionalForm)
	case next.kind != symbolToken, next.is("(", "if"):
		p.missingOperator()
	default:
		p.fail(next, "unexpected %q", next.text)
	}
}

// anotherStatement reports whether the rest of the line looks like an action or equation of its own.
func (p *parser) anotherStatement() bool {
	if !p.statement || p.nesting > 0 || p.err != nil || p.at(-1).end() == p.peek().start {
		return false
	}
	for _, t := range p.tokens[p.next:] {
		if t.assigns() || t.is(";") {
			return t.assigns()
		}
	}
	word := p.peek().text
	return word == "emit" || word == "record" || word == "stop"
}

// missingOperator reports two values side by side.
func (p *parser) missingOperator() {
	last, next := p.at(-1), p.peek()
	left, right := source.Excerpt(last.text), source.Excerpt(next.text)
	switch lower := strings.ToLower(next.text); {
	case lower != next.text && isKeyword(lower):
		p.fail(next, "write %q in lower case", lower)
	case next.kind == nameToken && p.at(1).kind != endToken && !p.at(1).operates() && source.Closest(next.text, []string{"and"}) != "":
		p.fail(next, `unexpected %q; did you mean "and"?`, right)
	case last.kind == nameToken && source.Closest(last.text, []string{"not"}) != "":
		p.fail(last, `unexpected %q; did you mean "not"?`, left)
	case p.anotherStatement():
		p.fail(next, "expected ; or a new line before %q (YAML keeps line breaks only if the key is followed by |)", right)
	case last.kind == numberToken && strings.HasPrefix(next.text, "_") && isDigit(next.text, 1):
		p.fail(next, "write a number with no separators, as in 1000000 or 1e6")
	case last.kind == nameToken && isOneOf(last.text, "sin cos tan exp log ln sqrt abs"):
		p.fail(next, "a function takes brackets: %s(%s)", left, right)
	case next.is("(") && p.at(-2).is("^") && isOneOf(p.at(-3).text, "sin cos tan"):
		p.fail(next, "the power goes after the brackets: %s(...)^%s", p.at(-3).text, left)
	case last.kind == numberToken && isOneOf(next.text, "sec secs seconds min mins minutes hr hrs hours day days years kg km cm mm"):
		p.fail(next, `a number takes no unit; convert it to the model's, as in 5*60, and name those under "units"`)
	case next.kind == numberToken && strings.HasPrefix(next.text, ".") && last.end() == next.start:
		p.fail(next, "%s%s is neither a number nor a name", left, right)
	case next.kind == numberToken:
		p.fail(next, "an operator is missing between %s and %s", left, right)
	case next.is("("):
		p.fail(next, "an operator is missing; to multiply, write %s*(...)", left)
	case last.is(")"):
		p.fail(next, "an operator is missing; to multiply, write (...)*%s", right)
	default:
		p.fail(next, "an operator is missing; to multiply, write %s*%s", left, right)
	}
}

func isOneOf(word, words string) bool { return slices.Contains(strings.Fields(words), word) }

var date = source.Pattern(`^(19|20)\d\d-[01]\d-[0-3]\d\b`)

// refuseLookalike reports a number that could be read, but is a piece of a date or of a number such as 1,000.
func (p *parser) refuseLookalike() {
	switch next := p.peek(); {
	case next.text == "000":
		p.fail(next, "a comma has cut a number before its 000; write it with no separators, as in 1000000 or 1e6")
	case len(next.text) == 4 && date().MatchString(p.text[next.start:]):
		p.fail(next, "give a date as a number, such as days from the start; to subtract, put spaces around the -")
	}
}
