package spec

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"

	"example.org/simpack/internal/source"
	"example.org/simpack/models"
)

// everySection is laid out as Format prints it.
const everySection = `# A model with a little of everything.

name: all
params: {a: 1, b: 2*a}
signals: [go]
tables:
  f: {points: [[0, 0], [1, 1]], between: step}
equations: |
  x' = -x
  y = f(x)
events:
  # the alarm
  - at: [1, 2]
    do: x = max(1, 2)
  - {on: go, do: stop()}  # at once
blocks:
  g: {type: gain, in: x, gain: 2}
fsa:
  states: {idle: {transitions: [{after: 1, to: busy, resume: true}]}, busy: null}
petri:
  places: {p: 1}
  transitions: {fire: {in: p, rate: 1}}
network:
  # they walk in
  door: {type: source, every: 2, to: {desk: 0.5}}
  desk:  # the only one
    type: server
    service: uniform(1, 2)  # minutes
    order: lowest(token.born)
parts:
  cell: {copies: 2, markov: {states: [u, v], matrix: [[0, 1], [1, 0]]}}
run: {until: 10, drain: yes}
plots:
  - y: cell[1].u
    title: "a: b"
`

// In each, § stands where the one error must point.
var shapeFaults = map[string]string{
	"§parms: {a: 1}":                                                     `did you mean "params"`,
	"§until: 5":                                                          `it belongs under "run"`,
	"vars: §[a, b]":                                                      "must be a mapping",
	"vars: §x = 1":                                                       "with a colon",
	"vars: {§x: }":                                                       "has no value",
	"run: {method: §stif}":                                               `did you mean "stiff"`,
	"events: [§{do: x = 1}]":                                             `needs "when"`,
	"events: [{at: 1, §every: 2, do: x = 1}]":                            "cannot have both",
	"events: [{at: 1, §first: 2, do: x = 1}]":                            "goes only with",
	"network: {q: {type: server, §servce: 1}}":                           `did you mean "service"`,
	"network: {q: {type: §sever, service: 1}}":                           `did you mean "server"`,
	"network: {§q: {service: 1}}":                                        `"type: server"`,
	"network: {q: {§kind: sink}}":                                        `did you mean "type"`,
	"network: {q: {type: sink, §room: 1}}":                               "it belongs to type server",
	"tables: {f: {points: [§[1, 2, 3]]}}":                                "has 3 items",
	"fsa: {states: {a: {§to: b}}}":                                       "transitions",
	"fsa: {states: {a: }}\n§markov: {states: {a: }}":                     "cannot have both",
	"parts: {p: {§run: {until: 1}}}":                                     "top level",
	"parts: {p: {use: p.yaml, §vars: {x: 1}}}":                           "cannot have both",
	"§variables: {x: 1}":                                                 `did you mean "vars"`,
	"run: {§t_end: 1}":                                                   `did you mean "until"`,
	"run: {method: §ode45}":                                              `did you mean "rk45"`,
	"§base: &b {type: sink}":                                             "where its value is first used",
	"run: §10":                                                           "as in {until: 100}",
	"resources: {doctor: §2}":                                            "as in {capacity: 2}",
	"events: [{when: x > 1, §then: x = 0}]":                              `did you mean "do"`,
	"events:\n  §dose: {at: 1, do: x = 1}":                               "write a list",
	"§model:\n  vars: {x: 1}":                                            "no key around them",
	"vars:\n§x: 1":                                                       `part of "vars"`,
	"vars:\n  x: 1\n  §run: {until: 1}":                                  `"run" is indented under "vars"`,
	"run:\n  until: 1\n  §measures: {a: 1}":                              "other keys of the model",
	"fsa:\n  states:\n    a:\n    §enter: x = 1":                         `lines up with "a"`,
	"fsa:\n  states:\n    a:\n    §initial: a":                           "other keys of a state machine",
	"network:\n  a:\n    type: sink\n    §b: {type: server, service: 1}": `line up with "a"`,
	"network: {a: {to: [§{b: 1}]}}":                                      "write one mapping",
	"signals: §{a, b}":                                                   "a list goes in [...]",
	"plots: [{y: x, title: Up, §down}]":                                  "needs quotes",
	"petri: {transitions: {f: {rate: 1, §servers: 2 }}}":                 `goes only with "duration"`,
}

func TestShapeFaults(t *testing.T) {
	for marked, want := range shapeFaults {
		expectOne(t, marked, want, func(text string, errs *source.Errors) { Check(mustParse(t, text), errs) })
	}
}

func TestEquationsUnderVars(t *testing.T) {
	expectOne(t, "vars:\n  x: 1\n  §equations: x' = -x", `is indented under "vars"`, func(text string, errs *source.Errors) {
		Check(mustParse(t, text), errs)
	})
}

func TestNamesOutliveTheirFaults(t *testing.T) {
	root := mustParse(t, "constants: {k: 2}\nvars: [x, {y: 3}]")
	Check(root, new(source.Errors))
	if got, want := show(root), "{params:{k:<2>} vars:{x:<1> y:<3>}}"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCheckMendsTheTree(t *testing.T) {
	root := mustParse(t, "vars: {x: [1]}\nnetwork: {q: {type: server, servce: 2}, out: }\nrun: {drain: On, what: 1}")
	var errs source.Errors
	Check(root, &errs)
	want := "{vars:{x:<1>} network:{q:{type:<server> service:<2>} out:{}} run:{drain:<true>}}"
	if got := show(root); got != want || errs.Len() != 3 {
		t.Errorf("got %s with\n%v\nwant %s", got, &errs, want)
	}
}

func TestNamesAreRetypedLikeTheirKeys(t *testing.T) {
	root := mustParse(t, "name: Ａ’s\nnetwork: {窓１: {type: ｐａｓｓ, to: 窓１}}")
	Check(root, new(source.Errors))
	if got, want := show(root), "{name:<Ａ’s> network:{窓1:{type:<pass> to:<窓1>}}}"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSchemaAgreesWithCheck(t *testing.T) {
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(Schema()))
	if err != nil {
		t.Fatal(err)
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("schema.json", document); err != nil {
		t.Fatal(err)
	}
	schema, err := compiler.Compile("schema.json")
	if err != nil {
		t.Fatal(err)
	}
	validate := func(text string) error {
		var model any
		if err := yaml.Unmarshal([]byte(text), &model); err != nil {
			t.Fatal(err)
		}
		data, _ := json.Marshal(model)
		model, _ = jsonschema.UnmarshalJSON(bytes.NewReader(data))
		return schema.Validate(model)
	}
	var errs source.Errors
	if Check(mustParse(t, everySection), &errs); errs.Len() > 0 {
		t.Error(&errs)
	}
	if err := validate(everySection); err != nil {
		t.Error(err)
	}
	examples, _ := fs.Glob(models.FS, "*.yaml")
	for _, name := range examples { // as an editor reads them, which cuts a call in {...} at its commas
		text, _ := models.FS.ReadFile(name)
		if err := validate(string(text)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	for marked := range shapeFaults {
		if text, _ := unmark(marked); validate(text) == nil {
			t.Errorf("the schema lets %q pass", text)
		}
	}
}

func TestFormatKeepsATidyFile(t *testing.T) {
	if got := string(Format(mustParse(t, everySection))); got != everySection {
		t.Errorf("got\n%s", got)
	}
}

func TestFormatKeepsTextAsText(t *testing.T) {
	for _, text := range []string{
		"", "null", "<<", "-", "- a", "-1", "a: b", "a #b", "a:", "*x", "!x", "'", `"\`, "f(1, 2)", "(a,", "a[1]", " a", "a\nb", "a\n\n",
		"a\n b\n", "\ta", "a\u00a0b", "a\u2028b", "---", "%", "\x00", strings.Repeat("long ", 40) + "text",
	} {
		root, item := NewMap(source.Pos{}), NewScalar(text, source.Pos{})
		root.Comment = text + "\nrun: 1"
		root.Put("a", &Node{Kind: Scalar, Text: text, LineComment: text + "\nrun: 1"})
		root.Put("b", NewList(root.Pos, item, item, mapOf("c", item)))
		if again := mustParse(t, string(Format(root))); show(again) != show(root) {
			t.Errorf("%q comes back as %q", text, show(again))
		}
	}
}
