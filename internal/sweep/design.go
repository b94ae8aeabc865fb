// Package sweep lays out the scenarios of a sweep, and turns their results into a table, CSV, JSON and a figure.
package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/experiment"
	"example.org/simpack/internal/load"
	"example.org/simpack/internal/source"
)

// MostScenarios bounds a sweep.
const MostScenarios = 100_000

// Design is a grid of scenarios, in which the last axis moves fastest. A list of scenarios is an axis with no name.
type Design struct {
	Axes []experiment.Axis
	// Overrides lets scenarios vary what the options set, which is otherwise refused as a slip.
	Overrides bool

	model    *load.Model
	options  compile.Options
	points   [][]experiment.Scenario // along each axis
	varied   map[string]bool
	baseline []int // its place on each axis, or -1 where each scenario is compared with its own kind
}

// NewDesign starts with no axes. The options are for all scenarios.
func NewDesign(model *load.Model, options compile.Options) *Design {
	return &Design{model: model, options: options, varied: map[string]bool{}}
}

func (d *Design) size() int {
	n := 1
	for _, points := range d.points {
		n *= len(points)
	}
	return n
}

// Vary crosses the design with the values of a param.
func (d *Design) Vary(axis experiment.Axis) error {
	var points []experiment.Scenario
	seen := map[string]bool{}
	for _, text := range axis.Values {
		if seen[canonical(text)] {
			return fmt.Errorf("the value %s is there twice", text)
		}
		seen[canonical(text)] = true
		setting := experiment.Setting{Name: axis.Name, Text: text, Pos: source.Pos{File: "--vary " + axis.Name}}
		points = append(points, experiment.Scenario{Set: []experiment.Setting{setting}})
	}
	return d.cross(axis, points)
}

// List crosses the design with some scenarios, which have only names and settings.
func (d *Design) List(scenarios []experiment.Scenario) error {
	var axis experiment.Axis
	for _, s := range scenarios {
		label := s.Label()
		if label == "" {
			label = "as it stands"
		}
		axis.Values = append(axis.Values, label)
	}
	if plan := (experiment.Plan{Scenarios: scenarios}); !plan.Named() && len(plan.Varied()) == 1 &&
		!slices.ContainsFunc(scenarios, func(s experiment.Scenario) bool { return s.Set == nil }) {
		axis.Name = plan.Varied()[0]
		for i, s := range scenarios {
			axis.Values[i] = s.Set[0].Text
		}
	}
	return d.cross(axis, scenarios)
}

func (d *Design) cross(axis experiment.Axis, points []experiment.Scenario) error {
	if len(points) == 0 {
		return errors.New("there are no values")
	}
	if d.size()*len(points) > MostScenarios {
		return fmt.Errorf("that makes %d scenarios, and the limit is %d", d.size()*len(points), MostScenarios)
	}
	for _, name := range (&experiment.Plan{Scenarios: points}).Varied() {
		key, isRunKey := strings.CutPrefix(name, "run.")
		switch {
		case d.varied[name]:
			return fmt.Errorf("%s is varied twice", name)
		case !d.Overrides && (d.options.Set[name] != "" || isRunKey && d.options.Run[key] != ""):
			return fmt.Errorf("%s is both set and varied", name)
		}
		d.varied[name] = true
	}
	d.Axes, d.points = append(d.Axes, axis), append(d.points, points)
	return nil
}

// places gives the place of a row on each axis.
func places(axes []experiment.Axis, row int) []int {
	at := make([]int, len(axes))
	for i, axis := range slices.Backward(axes) {
		at[i], row = row%len(axis.Values), row/len(axis.Values)
	}
	return at
}

func (d *Design) scenario(row int) experiment.Scenario {
	s := experiment.Scenario{Row: row}
	for i, place := range places(d.Axes, row) {
		point := d.points[i][place]
		s.Name, s.Set = s.Name+point.Name, append(s.Set, point.Set...)
	}
	s.Baseline = d.baseline != nil && d.baselineOf(row) == row
	return s
}

// Plan compiles each scenario, so that a fault is found before any work is done. Without shown,
// the measures are shown, or else all values.
func (d *Design) Plan(ctx context.Context, shown []string) (plan experiment.Plan, err error) {
	for rows := range slices.Chunk(d.order(), 16*runtime.GOMAXPROCS(0)) {
		if err := cmp.Or(ctx.Err(), d.addRows(ctx, &plan, rows)); err != nil {
			return plan, err
		}
	}
	for _, name := range shown {
		if name = strings.TrimSpace(name); slices.Contains(plan.Shown, name) {
			continue
		} else if err := plan.CheckName(name); err != nil {
			return plan, err
		}
		plan.Shown = append(plan.Shown, name)
	}
	if plan.Shown == nil {
		plan.Shown = plan.Measures()
	}
	if plan.Shown == nil {
		for _, o := range plan.Outputs() {
			plan.Shown = append(plan.Shown, o.Name)
		}
	}
	return plan, nil
}

// addRows compiles some scenarios on all cores.
func (d *Design) addRows(ctx context.Context, plan *experiment.Plan, rows []int) error {
	scenarios, errs := make([]experiment.Scenario, len(rows)), make([]error, len(rows))
	var compilers sync.WaitGroup
	cores := runtime.GOMAXPROCS(0)
	for core := range cores {
		compilers.Go(func() {
			for i := core; i < len(rows) && ctx.Err() == nil; i += cores {
				s := &scenarios[i]
				*s = d.scenario(rows[i])
				program, err := s.Compile(d.model, d.options)
				if errs[i] = blame(err, s); err != nil {
					return
				}
				s.Describe(program)
				program.Close()
			}
		})
	}
	compilers.Wait()
	if err := cmp.Or(ctx.Err(), cmp.Or(errs...)); err != nil {
		return err
	}
	for _, s := range scenarios {
		plan.Add(s)
	}
	return nil
}

// blame moves a fault in a setting to where that was written, and names the scenario of any other.
func blame(err error, s *experiment.Scenario) error {
	var faults *source.Errors
	if !errors.As(err, &faults) {
		return err
	}
	moved := new(source.Errors)
	for _, fault := range faults.List() {
		i := slices.IndexFunc(s.Set, func(set experiment.Setting) bool {
			return fault.Pos.File == "--set "+set.Name || "--run."+strings.TrimPrefix(fault.Pos.File, "--") == "--"+set.Name
		})
		if i < 0 {
			moved.Add(fault.Pos, "%s (with %s)", fault.Message, s.Label())
			continue
		}
		name := s.Set[i].Name
		moved.Add(s.Set[i].Pos, "%s", strings.Replace(fault.Message, "write --"+name, "write run."+name, 1))
	}
	return moved
}
