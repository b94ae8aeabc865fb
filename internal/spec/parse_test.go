package spec

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"example.org/simpack/internal/source"
)

// show prints a tree without its positions and comments.
func show(n *Node) string {
	var parts []string
	switch {
	case n == nil || n.Kind == Null:
		return "null"
	case n.Kind == Scalar:
		return "<" + n.Text + ">"
	}
	for _, item := range n.Items {
		parts = append(parts, show(item))
	}
	for _, entry := range n.Entries {
		parts = append(parts, entry.Key.Text+":"+show(entry.Value))
	}
	if n.Kind == List {
		return "[" + strings.Join(parts, " ") + "]"
	}
	return "{" + strings.Join(parts, " ") + "}"
}

func mustParse(t *testing.T, text string) *Node {
	t.Helper()
	var errs source.Errors
	root := Parse("m.yaml", []byte(text), Limits{}, &errs)
	if errs.Len() > 0 {
		t.Fatalf("%q: %v", text, &errs)
	}
	return root
}

// unmark takes the § out of a text, and gives where it stood.
func unmark(marked string) (string, source.Pos) {
	return strings.Replace(marked, "§", "", 1), source.PosIn("m.yaml", marked, strings.Index(marked, "§"))
}

var readings = map[string]string{
	"a: 010\nb: 1.50\nc: 1e3\nd: 0x10\ne: 2001-01-01":      "{a:<010> b:<1.50> c:<1e3> d:<0x10> e:<2001-01-01>}",
	"on: off\nno: yes\nnull: ~\nn: \"null\"":               "{on:<off> no:<yes> null:null n:<null>}",
	"a: {b: max(1, min(2,3)), c: [f(1, 2), 3]}":            "{a:{b:<max(1, min(2,3))> c:[<f(1, 2)> <3>]}}",
	"a: {b: f(x', 2,\n  3), c: 1}":                         "{a:{b:<f(x', 2, 3)> c:<1>}}",
	"a: smile :(\nb: [1, 2]\nc: )":                         "{a:<smile :(> b:[<1> <2>] c:<)>}",
	"a: &x {p: 1, q: 2}\nb: {<<: *x, q: 3}\nc: *x":         "{a:{p:<1> q:<2>} b:{p:<1> q:<3>} c:{p:<1> q:<2>}}",
	"a: {<<: [{p: 1}, {p: 2, q: 2}]}":                      "{a:{p:<1> q:<2>}}",
	"---\na: 1\n...\n---\n":                                "{a:<1>}",
	"\uFEFFa:\u00a01\r\n\t\r\nb:\r\n\u00a0\u00a0x’: 2\r\n": "{a:<1> b:{x':<2>}}",
	"a: {idle, busy}":                                      "{a:{idle:null busy:null}}",
	"a: |\n  x' = 1 # why\n  y' = 2\n":                     "{a:<x' = 1 # why\ny' = 2\n>}",
	"a:\t1\t# tabs may separate":                           "{a:<1>}",
	"```yaml\na: 1\n```\n":                                 "{a:<1>}",
}

func TestReadings(t *testing.T) {
	for text, want := range readings {
		if got := show(mustParse(t, text)); got != want {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}

// In each, § stands where the one error must point.
var syntaxFaults = map[string]string{
	"§":                                "the file is empty",
	"§- a":                             "a model is a mapping",
	"a: 1\nb: 2\n§a: 3":                `duplicate key "a"; it is already on line 1`,
	"a: {x': 1, §x’: 2}":               "duplicate key",
	"a: 1\n§---\nb: 2":                 "second YAML document",
	"a: &x [1, §*x]":                   "cycle",
	"a: §*x":                           "unknown anchor",
	"a: {§<<: 3}":                      "<< takes a mapping",
	"a: §! x":                          `write "not"`,
	"a: §!x":                           `write "not"`,
	"a: §!(x > 1)":                     `write "not"`,
	"a: §&x":                           "anchor",
	"a:\n§\tb: 1":                      "indented with a tab",
	"a:\n  b: 1\n§\tc: 1":              "indented with a tab",
	"a: |\n  x\n§\ty":                  "indented with a tab",
	"a: {y: cell§[1].u}":               "need quotes",
	"a: {b: 1,§5}":                     "cuts the number 1,5",
	"a: {b: max(1, §2}":                "is not closed",
	"a: {§b:1}":                        "a space must follow the colon",
	"a: {do: x = 1, §y = 2}":           "has no key",
	"a: §{b: 1\nc: 2":                  "never closed",
	"a: [1, 2§}":                       "does not match",
	"a: §\"b\nc: 2":                    "never closed",
	"a: {b: 1 c§: 2}":                  "a comma is missing",
	"a: if x§: y = 1":                  "if condition then actions",
	"a: 1\n  §b: 2":                    "line it up",
	"a:\n    b: 1\n  §c: 2":            "does not line up",
	"a: 1\n§b 2\nc: 3":                 "missing colon",
	"a: §- x":                          "for a minus sign",
	"a: §> 3":                          "starts a block of text",
	"a: §@x":                           "cannot start with @",
	"a: \"C:§\\data\"":                 "backslash",
	"a: \"x\" §+ 1":                    "put in quotes as a whole",
	"§// mine\na: 1":                   "a comment starts with #",
	"§% mine\na: 1":                    "a comment starts with #",
	"a:\n  §– b: 1\n    c: 2":          "plain hyphen",
	"a:\n  §-{b: 1, c: 2}":             "plain hyphen",
	"a§：1\nb: 2":                       "full-width",
	"a: {b: 1§，c: 2}":                  "full-width",
	"§{\\rtf1\\ansi a: 1}":             "plain text",
	"§[a]: 1":                          "a key must be a name",
	"é: §\u0080":                       "control character",
	"a: {b: 1}\nc:\n  d: {e: 1}§}\nf:": "closes nothing",
}

func expectOne(t *testing.T, marked, want string, read func(text string, errs *source.Errors)) {
	t.Helper()
	text, pos := unmark(marked)
	var errs source.Errors
	read(text, &errs)
	if list := errs.List(); len(list) != 1 || list[0].Pos != pos || !strings.Contains(list[0].Message, want) {
		t.Errorf("%q:\n got %v\nwant %s: %s", marked, &errs, pos, want)
	}
}

func TestSyntaxFaults(t *testing.T) {
	for marked, want := range syntaxFaults {
		expectOne(t, marked, want, func(text string, errs *source.Errors) { Parse("m.yaml", []byte(text), Limits{}, errs) })
	}
}

func TestPosAt(t *testing.T) {
	for _, marked := range []string{
		"a: é + §X",
		"a: &n 1 +\n\n   §X",
		"a: 'x'' + §X'",
		`a: "\u00e9\t\"\n + §X"`,
		"a: | # X\n  1 +\n    2 + §X\n",
		"a: >-\n  1 +\n  §X\n",
		"{é: 1, a: f(1, §X)}",
		"a: " + strings.Repeat("é+", 400) + "§X",
	} {
		text, want := unmark(marked)
		n := mustParse(t, text).Get("a")
		if got := n.PosAt(strings.Index(n.Text, "X")); got != want {
			t.Errorf("%q: got %v, want %v", marked, got, want)
		}
	}
}

func TestLimits(t *testing.T) {
	growth := "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]\n"
	for i := range 30 {
		growth += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i+1, strings.Repeat("*a"+strconv.Itoa(i)+", ", 10))
	}
	for _, c := range []struct {
		text   string
		limits Limits
		want   string
	}{
		{growth, Limits{}, "limit of 1000000 keys and values"},
		{"a: " + strings.Repeat("[", 300) + strings.Repeat("]", 300), Limits{}, "limit of 200 levels"},
		{"a: " + strings.Repeat("[", 20000), Limits{}, "nesting is deeper"},
		{"a: &x [[1]]\nb: [*x]", Limits{Depth: 3}, "limit of 3 levels"},
		{"a: 12345", Limits{FileBytes: 7}, "limit of 7 bytes"},
	} {
		var errs source.Errors
		if root := Parse("m.yaml", []byte(c.text), c.limits, &errs); root != nil || !strings.Contains(errs.Error(), c.want) {
			t.Errorf("got %v, want %s", &errs, c.want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(everySection)
	for _, cases := range []map[string]string{readings, syntaxFaults, shapeFaults} {
		for marked := range cases {
			f.Add(strings.Replace(marked, "§", "", 1))
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		var errs source.Errors
		root := Parse("m.yaml", []byte(text), Limits{Nodes: 5000}, &errs)
		if root == nil && errs.Len() == 0 {
			t.Fatal("no tree and no error")
		}
		const longestKey = 1024 // in YAML, unless it follows a "?"
		if errs.Len() == 0 && len(text) < longestKey/4 {
			if again := mustParse(t, string(Format(root))); show(again) != show(root) {
				t.Fatalf("Format changes the tree:\n%q\n%q", show(root), show(again))
			}
		}
		Check(root, &errs)
		for _, fault := range errs.List() {
			if fault.Pos.Line < 1 || fault.Pos.Column < 1 {
				t.Fatalf("no position: %v", fault)
			}
		}
		var again source.Errors
		if Check(root, &again); again.Len() > 0 {
			t.Fatalf("Check left a fault unmended: %v", &again)
		}
	})
}
