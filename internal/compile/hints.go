package compile

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.org/simpack/internal/expr"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/variate"
)

// otherNames lists what people write for our constants, functions and statistics.
func otherNames() source.Synonyms {
	return source.Synonyms{
		{"pi", "pi π"},
		{"inf", "inf infinity"},
		{"true", "true yes on"},
		{"false", "false no off"},
		{"random", "rand rnd"},
		{"exponential", "expo expon expovariate negexp"},
		{"normal", "gauss gaussian randn"},
		{"uniform", "unif"},
		{"triangular", "tria tri triang"},
		{"ceil", "ceiling"},
		{"floor", "int trunc"},
		{"clamp", "clip"},
		{"if", "ifelse iif where"},
		{"asin", "arcsin"},
		{"acos", "arccos"},
		{"atan", "arctan"},
		{"mean", "avg average"},
		{"sd", "std stdev stddev"},
		{"max", "maximum peak"},
		{"min", "minimum"},
		{"p50", "median"},
		{"waiting", "queue length queue_length"},
		{"capacity", "servers"},
		{"created", "count"},
		{"served", "count completed"},
	}
}

// hintName says what an unknown name may have meant, or gives "".
func (c *compiler) hintName(from *scope, name string) string {
	if c.errs.Len() > 200 {
		return ""
	}
	var known []string
	outermost := from
	for sc := from; sc != nil; sc = sc.outward() {
		known, outermost = slices.AppendSeq(known, maps.Keys(sc.symbols)), sc
	}
	if deeper := findInside(outermost, name); deeper != nil {
		return "; did you mean " + strings.TrimPrefix(deeper.path(), outermost.path+".") + "?"
	}
	if outermost.parent != nil && outermost.parent.lookup(name) != nil {
		return "; a used file sees none of its parent's names, so declare it under inputs and pass it by with"
	}
	return source.Hint(name, known)
}

// hintValue is hintName for a name in an expression.
func (c *compiler) hintValue(at *site, name string) string {
	if hint := c.hintName(at.scope, name); hint != "" {
		return hint
	}
	switch token := c.globals["token"]; {
	case name == "time" || name == "now":
		return "; the time is t"
	case at.drawless == "an index" && (name == "n" || name == "i"):
		return "; the number of the tick is k"
	case name == "e":
		return "; write exp(1) for Euler's number"
	case name == "math" || name == "np" || name == "Math":
		return "; functions and pi need no prefix"
	case at.token && token != nil && c.network.attributes[name] != nil:
		return "; did you mean token." + name + "?"
	case slices.Contains(functionNames(), name):
		return fmt.Sprintf("; to call the function, write %s(...)", name)
	}
	if factors := factorsOf(at.scope, name); len(factors) > 1 {
		return "; to multiply, write " + strings.Join(factors, "*")
	}
	return otherNames().Hint(name, []string{"pi", "inf", "true", "false", "token", "network", "index"})
}

// factorsOf cuts a word such as bSI into the longest names that have values, or gives nil.
func factorsOf(from *scope, word string) (factors []string) {
	const longest = 40
	for end := len(word); word != "" && end <= longest; {
		if sym := from.lookup(word[:end]); sym != nil && sym.value != nil || word[:end] == "t" {
			factors, word = append(factors, word[:end]), word[end:]
			end = len(word)
		} else if end--; end == 0 {
			return nil
		}
	}
	return factors
}

// resolveAs is resolve for a name that must be of one kind, such as "a node". If there is none, it says how to declare it.
func (c *compiler) resolveAs(at *site, e *expr.Expr, kind string) *symbol {
	first := e.Path[0]
	if !expr.IsName(first.Name) || expr.IsReserved(first.Name) || len(e.Path) > 1 || c.lookup(at, first.Name) != nil {
		return c.resolve(at, e)
	}
	hint := c.hintName(at.scope, first.Name)
	if hint == "" {
		hint = map[string]string{
			"a node":     `; add it to "network", or leave out "to" to let tokens leave`,
			"a resource": `; add it to "resources"`,
			"a signal":   `; list it under "signals"`,
			"a tally":    `; add it to "tallies"`,
			"a variable": `; add it to "vars", with its initial value`,
		}[kind]
		if at.token && kind == "a variable" {
			hint += ", or write token." + first.Name
		}
	}
	c.errorf(at.pos(first.Offset), "unknown name %q%s", first.Name, hint)
	return nil
}

func findInside(sc *scope, name string) *symbol {
	for _, key := range slices.Sorted(maps.Keys(sc.symbols)) {
		inner := sc.symbols[key].inner
		if copies := sc.symbols[key].copies; len(copies) > 0 {
			inner = copies[0]
		}
		if inner == nil {
			continue
		}
		if sym := inner.symbols[name]; sym != nil {
			return sym
		}
		if sym := findInside(inner, name); sym != nil {
			return sym
		}
	}
	return nil
}

func (c *compiler) hintFunction(at *site, name string) string {
	if sym := at.scope.lookup(name); sym != nil {
		return fmt.Sprintf("; %s is %s, so to multiply write %s*(...), and for a past value delay(%s, lag)", name, sym.kind, name, name)
	}
	switch name {
	case "ln":
		return "; log is the natural logarithm"
	case "log2":
		return "; write log(x)/log(2)"
	case "pow", "power":
		return "; write x^y"
	case "step", "heaviside":
		return "; a condition counts as 1 or 0, so write (t >= 5), or use a step block"
	}
	known := slices.AppendSeq(functionNames(), maps.Keys(c.options.Functions))
	for sc := at.scope; sc != nil; sc = sc.outward() {
		known = slices.AppendSeq(known, maps.Keys(sc.tables))
	}
	if factors := factorsOf(at.scope, name); len(factors) > 1 {
		return "; to multiply, write " + strings.Join(factors, "*") + "*(...)"
	}
	return otherNames().Hint(name, known)
}

func functionNames() []string {
	names := slices.Concat(specialNames(), variate.Names())
	for _, op := range builtinOps() {
		names = append(names, op.String())
	}
	return names
}
