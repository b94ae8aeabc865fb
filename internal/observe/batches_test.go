package observe

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/load"
	"example.org/simpack/internal/report"
	"example.org/simpack/internal/spec"
)

// replicationsOf makes single runs of a model, each with other random numbers.
func replicationsOf(t *testing.T, text string, n int) (results []*report.Result) {
	t.Helper()
	model, err := load.Parse("m.yaml", []byte(text), spec.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	program, err := model.Compile(compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer program.Close()
	for i := range n {
		result, err := Run(t.Context(), program, Options{Replication: i})
		if err != nil {
			t.Fatal(err)
		}
		results = append(results, result)
	}
	return results
}

// In M/M/1 with room for 3 in all and a load of 1, each of the four populations has the chance 1/4.
const smallQueue = `
network:
  door: {type: source, rate: 1, to: desk}
  desk: {type: server, service: exponential(1), room: 2}
measures:
  wait: desk.wait.mean
  line: desk.waiting.mean
  use: desk.utilization
  lost: desk.balked/desk.arrived
  flow: desk.served/t
  cost: 3*wait + 10*lost
  count: desk.served
  longest: desk.wait.max
  now: (1 + desk.waiting)/(1 + desk.busy)
run: {%s}
`

func TestBatchMeansCoverTheTruth(t *testing.T) {
	const runs = 200
	truth := map[string]float64{"wait": 1, "line": 0.75, "use": 0.75, "lost": 0.25, "flow": 0.75, "cost": 5.5}
	for _, end := range []string{"until: 10000", "stop: desk.served >= 8000"} {
		given, covered := map[string]float64{}, map[string]float64{}
		for _, result := range replicationsOf(t, fmt.Sprintf(smallQueue, end), runs) {
			for _, v := range result.Values {
				if v.Kind == "measure" && v.HasHalfwidth {
					if given[v.Name]++; math.Abs(v.Value-truth[v.Name]) <= v.Halfwidth {
						covered[v.Name]++
					}
				}
			}
		}
		if len(given) != len(truth) {
			t.Errorf("%s: intervals are given for %v", end, given)
		}
		for name := range truth {
			if share := covered[name] / given[name]; given[name] < 0.85*runs || share < 0.9 || share > 0.99 {
				t.Errorf("%s: %v of %v intervals cover %s", end, covered[name], given[name], name)
			}
		}
	}
}

func TestARunThatIsShortOrUnsteadySaysSo(t *testing.T) {
	const queue = "network:\n  door: {type: source, rate: %v, to: desk}\n  desk: {type: server, service: exponential(1)}\n" +
		"measures: {wait: desk.wait.mean}\nrun: {until: %v}"
	for _, text := range []string{fmt.Sprintf(queue, 0.9, 2000), fmt.Sprintf(queue, 1.1, 20000), fmt.Sprintf(queue, 0.5, 100)} {
		for _, result := range replicationsOf(t, text, 20) {
			if wait, _ := result.Get("wait"); wait.HasHalfwidth || !strings.Contains(strings.Join(result.Warnings, ""), "too short") {
				t.Fatalf("%s\ngives %v ± %v, and %q", text, wait.Value, wait.Halfwidth, result.Warnings)
			}
		}
	}
}
