// Package experiment runs a model many times, on all cores: [Replicate] gives means with their 95%
// intervals, and [Sweep] gives them for each of several settings of the params.
//
// The results are the same, to the bit, for any number of workers, and the same as those of the simpack command.
package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/experiment"
	"example.org/simpack/internal/load"
	"example.org/simpack/internal/record"
	"example.org/simpack/internal/sweep"
	"example.org/simpack/pkg/model"
)

// Options adjusts an experiment. The zero value makes the replications that the model asks for.
type Options struct {
	// Replications, if not 0, replaces the model's number. With a Precision it is the least.
	Replications int
	// Precision, if not 0, has replications added until the half-width of each measure is within this
	// fraction of its mean: 0.02 is 2%. At least 30 are made.
	Precision float64
	// MaxReplications is where a Precision is given up; 0 is a million.
	MaxReplications int
	// Workers is the number of runs made at once; 0 is one for each core.
	Workers int
}

// Replicate runs a model's replications. The result is nil only if no work could begin. Otherwise it holds
// what there is, and the error says what is amiss: it is that of ctx, a *Failure, or [ErrImprecise].
func Replicate(ctx context.Context, m *model.Model, options Options) (*Result, error) {
	inside := load.Inside(m)
	plan := experiment.Single(inside.Program)
	results, err := run(ctx, &plan, options, experiment.Options{
		Program: func(*experiment.Scenario) (*compile.Program, error) { return inside.Program, nil }, Borrowed: true,
	})
	if results == nil {
		return nil, err
	}
	return &results[0], err
}

// Scenario gives values to params, by their dotted names.
type Scenario map[string]float64

// Cross returns each of the scenarios with each of the values of a param; for no scenarios, just those values.
// Calling it once for each param makes a grid.
func Cross(scenarios []Scenario, name string, values ...float64) (crossed []Scenario) {
	if len(scenarios) == 0 {
		scenarios = []Scenario{nil}
	}
	for _, s := range scenarios {
		for _, v := range values {
			next := Scenario{}
			maps.Copy(next, s)
			next[name], crossed = v, append(crossed, next)
		}
	}
	return crossed
}

// Sweep is Replicate for each scenario, all with the same random numbers. The first scenario is the
// baseline for the Differences of the others.
func Sweep(ctx context.Context, m *model.Model, scenarios []Scenario, options Options) ([]Result, error) {
	inside, list := load.Inside(m), make([]experiment.Scenario, len(scenarios))
	for i, s := range scenarios {
		for _, name := range slices.Sorted(maps.Keys(s)) {
			if math.IsNaN(s[name]) {
				return nil, fmt.Errorf("scenario %d gives %s a value that is not a number", i+1, name)
			}
			list[i].Set = append(list[i].Set, experiment.Setting{Name: name, Text: string(record.AppendNumber(nil, s[name]))})
		}
	}
	design := sweep.NewDesign(inside.Model, inside.Options)
	design.Overrides = true
	if err := design.List(list); err != nil {
		return nil, err
	}
	_ = design.Compare(sweep.First) // there is a first
	plan, err := design.Plan(ctx, nil)
	if err != nil {
		return nil, err
	}
	return run(ctx, &plan, options, experiment.Options{
		Program: func(s *experiment.Scenario) (*compile.Program, error) { return s.Compile(inside.Model, inside.Options) },
	})
}

func (o Options) adjust(plan *experiment.Plan) error {
	if o.Replications < 0 || o.MaxReplications < 0 || o.Workers < 0 || !(o.Precision >= 0) {
		return errors.New("the options of an experiment must be 0 or more")
	}
	for i := range plan.Scenarios {
		plan.Scenarios[i].Replications = cmp.Or(o.Replications, plan.Scenarios[i].Replications)
	}
	if o.Precision > 0 {
		if plan.Measures() == nil {
			return errors.New("a precision needs a model with measures")
		}
		if err := plan.Aim([]experiment.Goal{{Halfwidth: o.Precision, Relative: true}}, cmp.Or(o.MaxReplications, experiment.DefaultMost)); err != nil {
			return err
		}
	}
	return plan.Check()
}

func run(ctx context.Context, plan *experiment.Plan, options Options, work experiment.Options) ([]Result, error) {
	if err := options.adjust(plan); err != nil {
		return nil, err
	}
	work.Workers = options.Workers
	found, err := experiment.Run(ctx, plan, work)
	results := make([]Result, len(plan.Scenarios))
	var failure, imprecise error
	for i, summary := range found.Summaries {
		results[i] = newResult(found, summary)
		if shortfalls := found.Shortfalls(summary); shortfalls != nil {
			results[i].Warnings, imprecise = append(results[i].Warnings, shortfalls...), ErrImprecise
		}
		if first := summary.Failures; failure == nil && first != nil {
			failure = &Failure{Scenario: i, Replication: first[0].Replication, Message: first[0].Message}
		}
	}
	return results, cmp.Or(err, failure, imprecise)
}

// ErrImprecise says that a measure has not reached the Precision. The warnings say which.
var ErrImprecise = errors.New("the precision was not reached")

// Failure is the first replication that failed. The model's Start, given its number, repeats it.
type Failure struct {
	Scenario    int // its index in a sweep
	Replication int // from 1
	Message     string
}

// Error names the replication and says why it failed.
func (f *Failure) Error() string {
	return "replication " + strconv.Itoa(f.Replication) + " failed " + f.Message
}
