package sweep

import (
	"fmt"
	"strings"
	"testing"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/load"
	"example.org/simpack/internal/spec"
)

func TestParseAxis(t *testing.T) {
	for text, want := range map[string]string{
		"a=1, 2,5":            "[1 2 5]",
		"a=0:1:0.1":           "[0 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1]",
		"a=-0.3:0.3:0.3":      "[-0.3 0 0.3]",
		"a=1:3,10":            "[1 2 3 10]",
		"a=3:1":               "[3 2 1]",
		"a=1:0:-0.5":          "[1 0.5 0]",
		"a=0:1:0.4":           "[0 0.4 0.8]",
		"a=1e-9:3e-9:1e-9":    "[1e-09 2e-09 3e-09]",
		"a=max(b, 1),inf,1/3": "[max(b, 1) inf 1/3]",
		"a":                   "write name=",
		"a=1,,2":              "missing",
		"a=1,b=2":             "a --vary of its own",
		"a=0:0.1:1":           "from:to:step",
		"a=0:1:0":             "is 0",
		"a=0:1:-1":            "leads away",
		"a=0:inf":             "plain numbers",
		"a=0:1e300:1e-300":    "limit",
	} {
		axis, err := ParseAxis(text)
		if got := fmt.Sprint(axis.Values); err == nil && got != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %s, %v; want %s", text, got, err, want)
		}
	}
}

// lay gives the scenarios in the order of the work, with a star on each baseline, or else the error.
func lay(t *testing.T, file, baseline string, vary ...string) string {
	model, err := load.Parse("m.yaml", []byte("params: {rate: 1, size: 2}\nvars: {x: rate*size}"), spec.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	d := NewDesign(model, compile.Options{})
	if file != "" {
		err = d.ReadScenarios("s.csv", []byte(file))
	}
	for _, text := range vary {
		if axis, _ := ParseAxis(text); err == nil {
			err = d.Vary(axis)
		}
	}
	if err == nil && baseline != "" {
		err = d.Compare(baseline)
	}
	if err != nil {
		return err.Error()
	}
	plan, err := d.Plan(t.Context(), nil)
	if err != nil {
		return err.Error()
	}
	var labels []string
	for _, s := range plan.Scenarios {
		labels = append(labels, s.Name+"("+s.Text("rate")+" "+s.Text("size")+")"+map[bool]string{true: "*"}[s.Baseline])
	}
	return strings.Join(labels, " ")
}

func TestDesigns(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{lay(t, "", "", "rate=1,2", "size=3,4"), "(1 3) (1 4) (2 3) (2 4)"},
		{lay(t, "", First, "rate=1,2", "size=3,4"), "(1 3)* (1 4) (2 3) (2 4)"},
		{lay(t, "", "3", "rate=1,2", "size=3,4"), "(2 3)* (1 3) (1 4) (2 4)"},
		{lay(t, "", "rate=2.0", "rate=1,2", "size=3,4"), "(2 3)* (1 3) (2 4)* (1 4)"},
		{lay(t, "", "size=4,rate=2", "rate=1,2", "size=3,4"), "(2 4)* (1 3) (1 4) (2 3)"},
		{lay(t, "", "2", "rate=2,3"), "(2 )* (3 )"},
		{lay(t, "", "size=1", "rate=1,2"), "size is not varied"},
		{lay(t, "", "", "rate=1,1.0"), "the value 1.0 is there twice"},
		{lay(t, "", "", "rate=1", "rate=2"), "rate is varied twice"},
		{lay(t, "\ufeffScenario;RATE;notes\r\nlow;0,5;x\r\nusual;;\r\n", "usual", "size=3,4"), "usual( 3)* low(0.5 3) usual( 4)* low(0.5 4)"},
		{lay(t, ",rate,size\n0,1,2\n1,1,3\n", "size=3"), "(1 3)* (1 2)"},
		{lay(t, "rate,size\n1,2\n1,3\n", "rate=1"), "2 scenarios fit it; name more of its params, or give its row"},
		{lay(t, "rate,sise\n1,2\n", ""), `s.csv:1:6: the model has no param "sise"; did you mean "size"?`},
		{lay(t, "rate,size\n1,2\n1,3+\n", ""), `s.csv:3:3: a value is missing after "+"`},
		{lay(t, "rate,size\n1,2\n1,n/a\n", ""), `s.csv:3:3: "n/a" in the column "size" is not a number`},
		{lay(t, "rate,size\n5%,2\n", ""), `s.csv:2:1: "5%" in the column "rate" is not a number; write 5% as 0.05`},
		{lay(t, "name,rate\na,1\na,2\n", ""), `s.csv:3:1: there is already a scenario called "a"`},
		{lay(t, "rate,Rate\n1,2\n", ""), "s.csv:1:6: columns 1 and 2 both give rate; remove one"},
		{lay(t, "1,2\n3,4\n", ""), "s.csv:1:1: the file needs a header that names the params"},
	} {
		if c.got != c.want {
			t.Errorf("got  %s\nwant %s", c.got, c.want)
		}
	}
}
