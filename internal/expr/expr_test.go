package expr

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
)

// show prints a tree with every bracket.
func show(e *Expr) string {
	var args, path []string
	for _, arg := range e.Args {
		args = append(args, show(arg))
	}
	for _, segment := range e.Path {
		if path = append(path, segment.Name); segment.Index != nil {
			path[len(path)-1] += "[" + show(segment.Index) + "]"
		}
	}
	switch e.Kind {
	case Number:
		return strconv.FormatFloat(e.Value, 'g', -1, 64)
	case Name:
		return strings.Join(path, ".")
	case Call:
		return strings.Join(path, ".") + "(" + strings.Join(args, ", ") + ")"
	case Unary:
		return "(" + e.Op + " " + args[0] + ")"
	case Chain:
		for i, op := range e.Ops {
			args[i] += " " + op
		}
		return "(" + strings.Join(args, " ") + ")"
	}
	return "(" + args[0] + " " + e.Op + " " + args[1] + ")"
}

func showActions(actions []Action) string {
	var parts []string
	for _, a := range actions {
		switch a.Kind {
		case Assign:
			parts = append(parts, show(a.Target)+a.Op+show(a.Value))
		case Do:
			parts = append(parts, show(a.Value))
		case If:
			parts = append(parts, show(a.Value)+"?{"+showActions(a.Then)+"}")
		}
	}
	return strings.Join(parts, "; ")
}

var trees = map[string]string{
	"1 + 2*3 - 4":               "((1 + (2 * 3)) - 4)",
	"8/4/2":                     "((8 / 4) / 2)",
	"-x^2":                      "(- (x ^ 2))",
	"2^3**-a":                   "(2 ^ (3 ^ (- a)))",
	"010 + .5 + 1. + 1E-3":      "(((10 + 0.5) + 1) + 0.001)",
	"+-.inf":                    "(- inf)",
	"not a < b and c or d":      "(((not (a < b)) and c) or d)",
	"0 < x <= 1":                "(0 < x <= 1)",
	"if(a, max(1, 2), f())":     "if(a, max(1, 2), f())",
	"cell[index-1].u'' * a.not": "(cell[(index - 1)].u'' * a.not)",
	"θ₁ * 温度":                   "(θ₁ * 温度)",
	"−2\u00a0×\u200b x’ ≤ 1e−3": "(((- 2) * x') <= 0.001)",
	"a + # why\n b":             "(a + b)",
}

func TestTrees(t *testing.T) {
	for text, want := range trees {
		if e, err := Parse(text); err != nil || show(e) != want {
			t.Errorf("%q: got %+v, %v; want %s", text, e, err, want)
		}
	}
}

func TestOffsetsCountBytesOfTheOriginal(t *testing.T) {
	const text = "−a × (b ≤ oops)"
	e, _ := Parse(text)
	inner := e.Args[1]
	if got, want := inner.Args[1].Offset, strings.Index(text, "oops"); got != want || inner.Text != "b <= oops" {
		t.Errorf("got %d and %q, want %d", got, inner.Text, want)
	}
}

func TestActions(t *testing.T) {
	for text, want := range map[string]string{
		"x = 1; y += 2;\n\nemit(go) # now":   "x=1; y+=2; emit(go)",
		"if a then x = 1; stop()\ny /= 2":    "a?{x=1; stop()}; y/=2",
		"if (a) then if b then token.n *= 2": "a?{b?{token.n*=2}}",
		"x = max(1,\n 2) +\n 3\ny = 0":       "x=(max(1, 2) + 3); y=0",
		"if a and\n b then x = 1":            "(a and b)?{x=1}",
	} {
		if actions, errs := ParseActions(text); errs != nil || showActions(actions) != want {
			t.Errorf("%q: got %s, %v; want %s", text, showActions(actions), errs, want)
		}
	}
}

func TestEachFaultyLineGivesOneError(t *testing.T) {
	equations, errs := ParseEquations("x'' = -(x\ny[k+1] = y[k]; z = 2\nw = 2w")
	if len(errs) != 2 || len(equations) != 2 || show(equations[0].Left) != "y[(k + 1)]" {
		t.Errorf("got %v, %v", equations, errs)
	}
}

// In each slip, § stands where the error must point.
var slips = map[string]map[string]string{
	"expression": {
		"§":                    "empty",
		"a > 1 §adn b < 2":     `"and"`, //nolint:misspell // the slip under test
		"§nto done":            `"not"`, //nolint:misspell // the slip under test
		"(a + 1)§b":            "write (...)*b",
		"sin §x":               "sin(x)",
		"sin^2§(x)":            "sin(...)^2",
		"5 §min":               "no unit",
		"10§⁻³":                "10^-3",
		"exponential(mean§=2)": "no names",
		"2§x":                  "write 2*x",
		"2§(x + 1)":            "write 2*(...)",
		"a §= 1":               "write ==",
		"a §&& b":              `write "and"`,
		"a §|| b":              `write "or"`,
		"§!a":                  `write "not"`,
		"a §AND b":             "lower case",
		"a §<> b":              "write !=",
		"a §=> b":              "write >=",
		"a §? b : c":           "if(condition, a, b)",
		"a §if b else c":       "if(condition, a, b)",
		"5§%":                  "0.05",
		"1§,5":                 "1.5 or 15",
		"1§_000":               "no separators",
		"max(1,§000, 2)":       "no separators",
		"t > §2024-03-01":      "give a date as a number",
		"1.2§.3":               "neither a number nor a name",
		"§1e999":               "too large",
		"− x§²":                "write ^2",
		"max§(1, 2":            "never closed",
		"(a§]":                 "should close",
		"a§)":                  "closes nothing",
		"a §*":                 "a value is missing",
		"a < b §> c":           "only as a range",
		"a§.":                  "must follow the dot",
		`§"a"`:                 "quotation mark",
		"0§x10":                "operator is missing",
		"x §=== 1":             "not an operator",
		"a * §not b":           "put brackets",
		"§[a + b] * 2":         "group with (",
		"sqrt(x) + §√(y)":      "sqrt",
	},
	"action": {
		"§x == 1":                       "write = to assign",
		"x §=+ 1":                       "write +=",
		"x§++":                          "x += 1",
		"x §:= 1":                       "write =",
		"x = 1§, y = 2":                 "put ; between",
		"x = 1 §y = 2":                  "expected ; or a new line",
		"§stop":                         "needs brackets",
		"§x + 1":                        "does nothing",
		"§2*x = 1":                      "only a name",
		"§if a: x = 1":                  "no then",
		"if a §= 1 then x = 1":          "write ==",
		"if a then x = 1 §else x = 2":   "no else",
		"if a §then\nx = 1":             "same line",
		"x = 1\n§+ 2":                   "end it with the operator",
		"x = 1\nif a then x = 1; y §:=": "write =",
	},
	"equation": {
		"§dx/dt = -x":     "x' = ...",
		"§d²y/dt² = -y":   "y'' = ...",
		"§d/dt(v) = 1":    "v' = ...",
		"§der(x) = 1":     "x' = ...",
		"§x(0) = 1":       "initial values go in vars",
		"§m*x'' = f":      "move the rest",
		"x' §+= 1":        "belongs in an action",
		"§- x' = 1":       "a list takes no |",
		"§x' == 1":        "single =",
		"§if a then x= 1": "y = if(",
		"x' = a §= b":     "second =",
	},
}

func TestHints(t *testing.T) {
	for kind, cases := range slips {
		for marked, want := range cases {
			text := strings.Replace(marked, "§", "", 1)
			var errs []*Error
			switch kind {
			case "action":
				_, errs = ParseActions(text)
			case "equation":
				_, errs = ParseEquations(text)
			default:
				if _, err := Parse(text); err != nil {
					errs = []*Error{err}
				}
			}
			if len(errs) != 1 || errs[0].Offset != strings.Index(marked, "§") || !strings.Contains(errs[0].Message, want) {
				t.Errorf("%s %q: want %q, got %s", kind, marked, want, describe(errs))
			}
		}
	}
}

func describe(errs []*Error) (text string) {
	for _, err := range errs {
		text += fmt.Sprintf("[%d: %s]", err.Offset, err.Message)
	}
	return text
}

func TestDepthIsBounded(t *testing.T) {
	for _, piece := range []string{"(", "-", "not ", "2^", "f(", "a[", "1+"} {
		if _, err := Parse(strings.Repeat(piece, 30000) + "1"); err == nil || !strings.Contains(err.Message, "give its parts names") {
			t.Errorf("%q repeated: %v", piece, err)
		}
	}
	if _, errs := ParseActions(strings.Repeat("if a then ", 1000) + "x = 1"); len(errs) != 1 {
		t.Errorf("nested ifs: %v", errs)
	}
}

func FuzzParse(f *testing.F) {
	for text := range trees {
		f.Add(text)
	}
	for _, cases := range slips {
		for marked := range cases {
			f.Add(strings.Replace(marked, "§", "", 1))
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, errs := ParseActions(text)
		_, more := ParseEquations(text)
		e, err := Parse(text)
		if errs = append(errs, more...); err != nil {
			errs = append(errs, err)
		} else if again, err := Parse(e.Text); err != nil || show(again) != show(e) {
			t.Fatalf("the Text of %q, %q, does not parse to the same tree: %v", text, e.Text, err)
		}
		for _, err := range errs {
			if err.Offset < 0 || err.Offset > len(text) {
				t.Fatalf("%q: offset %d", text, err.Offset)
			}
		}
	})
}
