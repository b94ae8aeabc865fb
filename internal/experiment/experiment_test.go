package experiment

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.org/simpack/internal/report"
)

func TestWorkersAndShardsChangeNoBit(t *testing.T) {
	program := build(t, mixed, 150)
	precise := Single(program)
	if err := precise.Aim([]Goal{{"left", 0.1, true}}, 400); err != nil {
		t.Fatal(err)
	}
	for _, plan := range []Plan{Single(program), precise} {
		want := everything(t, program, plan, Options{Workers: 1})
		if got := everything(t, program, plan, Options{Workers: 7}); got != want {
			t.Error("seven workers differ from one")
		}
		path := t.TempDir()
		for _, shard := range []Shard{{3, 3}, {1, 3}, {2, 6}, {5, 6}, {2, 2}} {
			everything(t, program, plan, Options{Folder: begin(t, path, plan), Shard: shard})
		}
		merge := Options{Folder: begin(t, path, plan), Merge: true, Repeating: func() { t.Error("the merge makes runs again") }}
		if got := everything(t, program, plan, merge); got != want {
			t.Error("the merge differs from one unbroken run")
		}
	}
}

func TestIntervalsCoverTheMean(t *testing.T) {
	const trials = 1000
	cover := func(text string, replications int, goals []Goal) float64 {
		program, hits := build(t, text, replications), 0
		for seed := range uint64(trials) {
			program.Settings.Seed = seed
			plan := Single(program)
			if err := plan.Aim(goals, DefaultMost); err != nil {
				t.Fatal(err)
			}
			results := conduct(t, program, plan, Options{Workers: 1})
			v, _ := results.Report(results.Summaries[0]).Get("x")
			if goals != nil && v.Halfwidth > goals[0].Halfwidth*v.Value {
				t.Fatalf("seed %d stops at %v ± %v", seed, v.Value, v.Halfwidth)
			}
			if math.Abs(v.Value-3) <= v.Halfwidth {
				hits++
			}
		}
		return float64(hits) / trials
	}
	for name, share := range map[string]float64{
		"of 4 normal values":    cover("vars: {x: normal(3, 1)}", 4, nil),
		"of 100 skewed values":  cover("vars: {x: exponential(3)}", 100, nil),
		"stopped at 20% skewed": cover("vars: {x: exponential(3)}", 1, []Goal{{"x", 0.2, true}}),
	} {
		if share < 0.925 || share > 0.975 {
			t.Errorf("%.1f%% of the intervals %s cover the mean", 100*share, name)
		}
	}
}

func TestSpreadSurvivesALargeOffset(t *testing.T) {
	r := summarize(t, "vars: {u: randint(0, 1), x: 1e12 + u}", 5000)
	u, _ := r.Get("u")
	x, _ := r.Get("x")
	if want := math.Sqrt(u.Value * (1 - u.Value) * 5000 / 4999); math.Abs(x.SD-want) > 1e-12 {
		t.Errorf("the standard deviation is %v, want %v", x.SD, want)
	}
}

func warns(r *report.Result, text string) bool {
	return slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, text) })
}

func TestWhatIsLeftOutOfAMeanIsToldOf(t *testing.T) {
	r := summarize(t, mixed, 2000)
	wait, _ := r.Get("wait")
	nobody := math.Exp(-1.5) // comes in the 5 units of time
	if share := float64(wait.Undefined) / float64(r.Replications); math.Abs(share-nobody) > 0.04 || !warns(r, "wait, ") {
		t.Errorf("wait is undefined in a share of %v, want %v; %q", share, nobody, r.Warnings)
	}
	if r.Failed < 20 || r.Failed > 60 || r.Failed+r.Replications != 2000 || r.Ended != "failed" || !warns(r, "that failed") {
		t.Errorf("%d failed and %d did not; %q", r.Failed, r.Replications, r.Warnings)
	}
	if r = summarize(t, "vars: {x: exponential(-random())}", 1e9); r.Failed != hopeless || !strings.Contains(r.Error, "no more were tried") {
		t.Errorf("a hopeless model fails %d times: %s", r.Failed, r.Error)
	}
}

func TestOverlappingClassicStreamsAreToldOf(t *testing.T) {
	const text = "vars: {x: 0}\nevents: {every: 1, do: x += random()}\nrun: {random: lcgrand, until: "
	if r := summarize(t, text+"100000}", 2); len(r.Warnings) > 0 {
		t.Errorf("streams that just fit give %q", r.Warnings)
	}
	if r := summarize(t, text+"100001}", 2); !warns(r, "share random numbers") {
		t.Errorf("streams that overlap give %q", r.Warnings)
	}
	if r := summarize(t, text+"1}", 21475); !warns(r, "in replication 21475: lcgrand has room for 21474") {
		t.Errorf("streams that wrap round give %q", r.Warnings)
	}
}

func TestARareEventIsNotTakenForAConstant(t *testing.T) {
	program := build(t, "vars: {x: bernoulli(0.02)}", 1)
	for seed := range uint64(10) {
		program.Settings.Seed = seed
		plan := Single(program)
		_ = plan.Aim([]Goal{{"x", 0.5, true}}, DefaultMost)
		results := conduct(t, program, plan, Options{})
		if x, _ := results.Report(results.Summaries[0]).Get("x"); x.Value == 0 {
			t.Errorf("seed %d stops before the event is seen", seed)
		}
	}
}

func TestAnInterruptionLeavesTheFirstReplications(t *testing.T) {
	program := build(t, mixed, 1e9)
	plan := Single(program)
	ctx, cancel := context.WithCancel(t.Context())
	results, err := Run(ctx, &plan, lend(program, Options{Each: func(_ *Scenario, replication int, _ *Outcome) error {
		if replication == 100 {
			cancel()
		}
		return nil
	}}))
	got := results.Report(results.Summaries[0])
	if !errors.Is(err, context.Canceled) || got.Ended != report.Interrupted {
		t.Fatalf("it ends with %v, as %s", err, got.Ended)
	}
	if want := summarize(t, mixed, got.Replications+got.Failed); got.Values[0] != want.Values[0] {
		t.Errorf("got %v, want %v", got.Values[0], want.Values[0])
	}
}

// Each run holds x at 1 for an exponential time and then ends, so the mean of x is exp(-t), on grids that differ.
func TestCoursesOfRunsThatEndApart(t *testing.T) {
	program := build(t, "vars: {x: 1}\nevents: {rate: 1, do: x = 0}\nrun: {stop: x == 0}\nplots: [{y: x}]", 1000)
	traces := Traces{Program: program, Figure: true, Columns: program.Record()}
	results := conduct(t, program, Single(program), Options{Traces: traces})
	var text bytes.Buffer
	_ = results.WriteCourse(&text, program, traces.Columns)
	rows, _ := csv.NewReader(&text).ReadAll()
	curve := results.Figure(program).Panels[0].Series[0]
	if len(rows) < 100 || len(curve.X) != len(rows)-2 || rows[len(rows)-1][1] != "0" {
		t.Fatalf("there are %d rows and %d points, up to %v", len(rows), len(curve.X), rows[len(rows)-1])
	}
	for i, time := range curve.X {
		mean, _ := strconv.ParseFloat(rows[i+1][1], 64)
		if math.Abs(mean-math.Exp(-time)) > 0.05 || math.Abs(mean-curve.Y[i]) > 1e-12 {
			t.Fatalf("at %v the table has %v and the figure %v", time, mean, curve.Y[i])
		}
	}
}

func TestBandsAndHistogramsOfAKnownSpread(t *testing.T) {
	program := build(t, `
vars: {c: random(), x: 0}
equations: x' = c
tallies: {seen: {}}
events: {every: 0.1, do: "record(seen, exponential(c))"}
run: {until: 2}
plots: [{y: x}, {histogram: seen}]`, 1000)
	results := conduct(t, program, Single(program), Options{Traces: Traces{Program: program, Figure: true}})
	panels := results.Figure(program).Panels
	s, last := panels[0].Series[0], gridSteps
	if s.X[last] != 2 || math.Abs(s.Low[last]-0.1) > 0.04 || math.Abs(s.Y[last]-1) > 0.06 || math.Abs(s.High[last]-1.9) > 0.04 {
		t.Errorf("at %v the mean is %v, from %v to %v", s.X[last], s.Y[last], s.Low[last], s.High[last])
	}
	h := panels[1].Histogram
	total, sum := h.Below+h.Above, 0.0
	for i, count := range h.Counts {
		total, sum = total+count, sum+count*(h.Edges[i]+h.Edges[i+1])/2
	}
	if math.Abs(total-20_000) > 1e-6 || math.Abs(sum/total-0.5) > (h.Edges[1]-h.Edges[0])/2 {
		t.Errorf("the histogram holds %v values, with the mean %v", total, sum/total)
	}
}
