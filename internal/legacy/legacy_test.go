package legacy

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// samples gives the files of testdata by name. Those named for Lamie and Sell hold the parameters of their case studies.
func samples(t testing.TB, pattern string) map[string]string {
	paths, _ := filepath.Glob(filepath.Join("testdata", pattern))
	texts := map[string]string{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[filepath.Base(path)] = string(text)
	}
	return texts
}

func translate(t testing.TB, text string) (*spec.Node, *source.Errors) {
	t.Helper()
	var errs, warnings source.Errors
	root := Parse("old", []byte(text), spec.Limits{}, &errs, &warnings)
	if spec.Check(root, &errs); errs.Len() > 0 {
		t.Fatalf("%s\n%v", text, &errs)
	}
	return root, &warnings
}

func TestDetect(t *testing.T) {
	for want, texts := range map[Format][]string{
		SimDat: {"t 100", "\n R\n5", "s10 e 4", "t -1"},
		NBDS:   {"'GEN1' 'QUE1'", "\uFEFF  ‘me’ ‘now’ ‘this’", "'Note: one' 'a' 'b'"},
		GPSS:   {"* anything", " simulate", "Cars STORAGE 2", "S1 STORAGE 2", "t1 GENERATE 5", "RMULT 5\n GENERATE 3"},
		YAML:   {"", "# generate tokens", "name: end", "'name': x", "t1: 5", "start : 1", "---", "{run: {}}", "\x00", "hello there"},
	} {
		for _, text := range texts {
			if got := Detect([]byte(text)); got != want {
				t.Errorf("%q is taken for %s, not %s", text, got, want)
			}
		}
	}
}

func TestUntidyFilesReadAlike(t *testing.T) {
	wide := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
	changes := map[string]func(string) string{
		"capitals":   strings.ToUpper,
		"lower case": strings.ToLower,
		"DOS":        func(s string) string { return "\uFEFF" + strings.ReplaceAll(s, "\n", "\r\n") + "\x1a" },
		"spacious":   func(s string) string { return strings.ReplaceAll("\n"+s, "\n", " \t\n\n\t") },
		"pasted":     strings.NewReplacer(" '", "\u00a0‘", "' '", "’\u00a0‘", "'", "’", " ", "\u00a0").Replace,
		"UTF-16":     func(s string) string { s, _ = wide.String(s); return s },
	}
	meaning := func(text string) string {
		root, _ := translate(t, text)
		return strings.ToLower(strings.Join(strings.Fields(string(spec.Format(root))), " "))
	}
	for name, text := range samples(t, "*") {
		want := meaning(text)
		for change, apply := range changes {
			if got := meaning(apply(text)); got != want {
				t.Errorf("%s, %s:\n got %s\nwant %s", name, change, got, want)
			}
		}
	}
}

func TestCommentsAreKept(t *testing.T) {
	root, _ := translate(t, `* c1
SIMULATE c2
* c3
s STORAGE 1 c4
GENERATE 1 c5
TRANSFER BOTH,,b c6
* c7
ENTER s c8
b SEIZE f c9
TERMINATE 1 c10
* c11
START 1 c12
* c13`)
	text := string(spec.Format(root))
	for _, comment := range strings.Fields("1 2 3 4 5 6 7 8 9 10 11 12 13") {
		if !strings.Contains(text, "# c"+comment+"\n") {
			t.Errorf("c%s is missing from\n%s", comment, text)
		}
	}
}

func TestPositionsAreTheOriginals(t *testing.T) {
	root, _ := translate(t, "'GEN1' 'ACT1' 1\n\n'ACT1' ' '  'EXPON 2'")
	if got := root.Get("network").Get("act1").Get("duration").PosAt(5).String(); got != "old:3:14" {
		t.Errorf("got %s", got)
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"t 9 e 2 e 1 1 0\nu 1 3 1 0":                   "old:2:1: no route names a server past 1",
		"'ASS1' ' ' 'GVAR(1):=1 < 2 and CLOCK < 3'":    "old:1:38: NBDS has no precedence",
		"'ASS1' ' ' 'GVAR(1):=1 < 2 and (CLOCK < 3)' ": "",
	} {
		if _, warnings := translate(t, text); !strings.HasPrefix(warnings.Error(), want) || want == "" && warnings.Len() > 0 {
			t.Errorf("%q: got %v, want %q", text, warnings, want)
		}
	}
}

func TestNialExpressions(t *testing.T) {
	for text, want := range map[string]string{
		"1+2*3":                           "(1 + 2) * 3",
		"1+(2*3)-(4-~5)":                  "1 + 2 * 3 - (4 - -5)",
		"8/4/(2*1)":                       "8 / 4 / (2 * 1)",
		"1<2<3":                           "(1 < 2) < 3",
		"CLOCK>1 or (1=2) and (3~=4)":     "(t > 1 or 1 == 2) and 3 != 4",
		"not GVAR 2 and TGEN":             "not (gvar2 != 0) and token.born != 0",
		"EXPON 5 + 2":                     "exponential(5) + 2",
		"expon(gvar(1)*2)":                "exponential(gvar1 * 2)",
		"UNFRM ~1 .5 * RANNUM":            "uniform(-1, 0.5) * random()",
		"UNFRM(1, 2) + UNFRM (1+1) (3)":   "uniform(1, 2) + uniform(1 + 1, 3)",
		"NORML(GVAR 1 2) − ERLNG 12 3":    "normal(gvar1, 2, 0) - gamma(3, 12)",
		"ATRIB 1 × ATRIB(7) ≥ 1e3 ≠ (1.)": "(token.atrib1 * 0 >= 1000) != 1",
	} {
		root, _ := translate(t, "'ASS1' ' ' 'ATRIB(1):="+text+"'")
		if got := root.Get("network").Get("ass1").Get("do").Str(); got != "token.atrib1 = "+want {
			t.Errorf("%s gives %s, want %s", text, got, want)
		}
	}
}
