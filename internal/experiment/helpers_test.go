package experiment

import (
	"bytes"
	"context"
	"fmt"
	"testing"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/load"
	"example.org/simpack/internal/record"
	"example.org/simpack/internal/report"
	"example.org/simpack/internal/spec"
)

// mixed has runs of uneven length, some of which fail and some of which leave a value undefined.
const mixed = `
vars: {x: 1, risk: exponential(random() - 0.02)}
equations: x' = -x*desk.busy
network:
  door: {type: source, rate: 0.3, to: desk}
  desk: {type: server, service: exponential(2)}
run: {until: 5}
measures: {wait: desk.wait.mean, left: x}
plots: [{y: x}, {histogram: desk.wait}]
`

func build(t testing.TB, text string, replications int) *compile.Program {
	t.Helper()
	model, err := load.Parse("m.yaml", []byte(text), spec.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	program, err := model.Compile(compile.Options{Run: map[string]string{"replications": fmt.Sprint(replications)}, Figure: true})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(program.Close)
	return program
}

func lend(program *compile.Program, options Options) Options {
	options.Program, options.Borrowed = func(*Scenario) (*compile.Program, error) { return program, nil }, true
	return options
}

func conduct(t testing.TB, program *compile.Program, plan Plan, options Options) *Results {
	t.Helper()
	if options.Folder != nil {
		if err := options.Folder.Scan(options.Shard); err != nil {
			t.Fatal(err)
		}
	}
	results, err := Run(context.Background(), &plan, lend(program, options))
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func summarize(t testing.TB, text string, replications int) *report.Result {
	t.Helper()
	program := build(t, text, replications)
	results := conduct(t, program, Single(program), Options{})
	return results.Report(results.Summaries[0])
}

// everything gives all that an experiment can write, at full precision.
func everything(t testing.TB, program *compile.Program, plan Plan, options Options) string {
	t.Helper()
	var text bytes.Buffer
	csv := record.NewCSV(&text)
	options.Each = Lister(&plan, csv)
	options.Traces = Traces{Program: program, Figure: true, Columns: program.Record()}
	results := conduct(t, program, plan, options)
	_ = csv.Flush()
	_ = results.Report(results.Summaries[0]).WriteJSON(&text)
	_ = results.WriteCourse(&text, program, options.Traces.Columns)
	for _, panel := range results.Figure(program).Panels {
		fmt.Fprintln(&text, panel.Series, panel.Histogram)
	}
	return text.String()
}

func begin(t testing.TB, path string, plan Plan) *Folder {
	t.Helper()
	folder, err := BeginFolder(path, &Manifest{Command: "run", Files: []File{NewFile("m.yaml", nil)}, Plan: plan})
	if err != nil {
		t.Fatal(err)
	}
	return folder
}
