// Package experiment runs a model many times: the replications of one or more scenarios.
//
// Every replication of every scenario is a numbered task. Workers finish tasks in any order, but their
// outcomes are summed strictly by number, whether they were just made or come from a folder. That is why
// no result depends on the workers, the shards or the breaks in the work, and why a rule that ends the
// work early, such as a precision, always ends it at the same place.
package experiment

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/load"
	"example.org/simpack/internal/source"
)

// Plan is all that decides the results of an experiment, but for the model itself.
type Plan struct {
	Model     string     `json:"model"`
	Scenarios []Scenario `json:"scenarios"` // in the order of the work
	Precision *Precision `json:"precision,omitempty"`
	// Shown names the values that matter most, and that are compared with a baseline.
	Shown []string `json:"shown,omitempty"`
}

// Scenario is one setting of a model's params.
type Scenario struct {
	Name string    `json:"name,omitempty"`
	Set  []Setting `json:"set,omitempty"`
	Row  int       `json:"row"` // its place among the results, from 0
	// A baseline is compared with the scenarios after it, up to the next baseline.
	Baseline     bool     `json:"baseline,omitempty"`
	Seed         uint64   `json:"seed"`
	Replications int      `json:"replications"`
	Random       bool     `json:"random"`
	Outputs      []Output `json:"outputs,omitempty"`
	Warnings     []string `json:"warnings,omitempty"`

	model string
}

// Setting gives a param, or a key of run written as run.KEY, an expression.
type Setting struct {
	Name string     `json:"name"`
	Text string     `json:"text"`
	Pos  source.Pos `json:"-"` // where it was written
}

// Output describes one of the values of a replication.
type Output struct {
	Name  string `json:"name"`
	Kind  string `json:"kind"`
	Owner string `json:"owner"`
	Unit  string `json:"unit,omitempty"`

	Hidden bool `json:"hidden,omitempty"` // the report's tables leave it out
}

// Describe fills in what the scenario's program knows.
func (s *Scenario) Describe(program *compile.Program) {
	s.model, s.Seed, s.Replications = program.Name, program.Settings.Seed, program.Settings.Replications
	s.Random, s.Warnings, s.Outputs = program.Random, program.Warnings, make([]Output, len(program.Outputs))
	for i, o := range program.Outputs {
		s.Outputs[i] = Output{o.Name, o.Kind, o.Owner, program.Unit(o.Name), o.Hidden}
	}
}

// Add appends a scenario that has been described.
func (p *Plan) Add(s Scenario) {
	if n := len(p.Scenarios); n > 0 && slices.Equal(s.Outputs, p.Scenarios[n-1].Outputs) {
		s.Outputs = p.Scenarios[n-1].Outputs
	}
	p.Model, p.Scenarios = s.model, append(p.Scenarios, s)
}

// Single is the plan for the replications of one program.
func Single(program *compile.Program) (p Plan) {
	var s Scenario
	s.Describe(program)
	p.Add(s)
	return p
}

// Measures names the model's measures.
func (p *Plan) Measures() (names []string) {
	for _, o := range p.Scenarios[0].Outputs {
		if o.Kind == "measure" {
			names = append(names, o.Name)
		}
	}
	return names
}

// Outputs lists each output that some scenario has.
func (p *Plan) Outputs() (all []Output) {
	seen := map[string]bool{}
	for i, s := range p.Scenarios {
		if i > 0 && shared(s.Outputs, p.Scenarios[i-1].Outputs) {
			continue
		}
		for _, o := range s.Outputs {
			if !seen[o.Name] {
				seen[o.Name], all = true, append(all, o)
			}
		}
	}
	return all
}

func shared(a, b []Output) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }

// places finds values among the scenario's outputs; -1 is for one that it lacks.
func (s *Scenario) places(names []string) []int {
	if len(names) == 0 {
		return nil
	}
	index := make(map[string]int, len(s.Outputs))
	for i, o := range s.Outputs {
		index[o.Name] = i + 1
	}
	places := make([]int, len(names))
	for i, name := range names {
		places[i] = index[name] - 1
	}
	return places
}

// Label tells a scenario from the others.
func (s *Scenario) Label() string {
	if s.Name != "" {
		return s.Name
	}
	var parts []string
	for _, set := range s.Set {
		parts = append(parts, set.Name+"="+set.Text)
	}
	return strings.Join(parts, ", ")
}

// tasks is the number of replications that a scenario may need.
func (p *Plan) tasks(s *Scenario) int {
	if p.Precision != nil {
		return max(s.Replications, p.Precision.Most)
	}
	return s.Replications
}

// Tasks is the number of runs that the plan may need.
func (p *Plan) Tasks() (n int) {
	for i := range p.Scenarios {
		n += p.tasks(&p.Scenarios[i])
	}
	return n
}

// Shard is share Index (from 1) of Count: every Count-th task. The zero value is all the work.
type Shard struct{ Index, Count int }

// MostShards bounds the number of shares.
const MostShards = 100_000

// ParseShard reads I/N.
func ParseShard(text string) (Shard, error) {
	left, right, _ := strings.Cut(text, "/")
	index, errIndex := strconv.Atoi(strings.TrimSpace(left))
	count, errCount := strconv.Atoi(strings.TrimSpace(right))
	switch {
	case errIndex != nil || errCount != nil:
		return Shard{}, fmt.Errorf("write it as I/N, such as 1/8 for the first of 8 shares")
	case count < 1 || count > MostShards:
		return Shard{}, fmt.Errorf("the number of shares must be from 1 to %d", MostShards)
	case index < 1 || index > count:
		return Shard{}, fmt.Errorf("the %d shares are numbered from 1 to %d", count, count)
	}
	return Shard{index, count}, nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

func (s Shard) stride() int { return max(s.Count, 1) }

// from gives the first task of the share that is not before task.
func (s Shard) from(task int) int {
	n := s.stride()
	return task + ((max(s.Index, 1)-1-task)%n+n)%n
}

// between counts the tasks of the share from first up to end.
func (s Shard) between(first, end int) int { return (s.from(end) - s.from(first)) / s.stride() }

// Check refuses a plan whose runs are too many to number.
func (p *Plan) Check() error {
	const mostTasks = 1e15
	n := 0.0
	for i := range p.Scenarios {
		n += float64(p.tasks(&p.Scenarios[i]))
	}
	if n > mostTasks {
		return fmt.Errorf("that makes %g runs, and the limit is %g", n, mostTasks)
	}
	return nil
}

// Compile makes the program of a scenario, which the caller closes.
func (s *Scenario) Compile(model *load.Model, options compile.Options) (*compile.Program, error) {
	options.Set, options.Run = s.Apply(options.Set, options.Run)
	return model.Compile(options)
}

// Apply gives copies of the settings of params and of run, with the scenario's own added.
func (s *Scenario) Apply(set, run map[string]string) (allSet, allRun map[string]string) {
	allSet, allRun = map[string]string{}, map[string]string{}
	maps.Copy(allSet, set)
	maps.Copy(allRun, run)
	for _, setting := range s.Set {
		if key, ok := strings.CutPrefix(setting.Name, "run."); ok {
			allRun[key] = setting.Text
		} else {
			allSet[setting.Name] = setting.Text
		}
	}
	return allSet, allRun
}
