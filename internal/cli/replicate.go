package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/experiment"
	"example.org/simpack/internal/web/view"
)

func (r *runCommand) registerReplications(cmd *cobra.Command) {
	cmd.Flags().Var(count{&r.replay}, "replay", "run only replication `N`, exactly as it goes among the others")
	setSection(cmd, "replay", manySection)
	r.many.register(cmd, &r.outputs)
	for _, flag := range []string{"precision", "each", "out", "shard", "slurm"} {
		cmd.MarkFlagsMutuallyExclusive("replay", flag)
	}
}

// replicates reports whether the command is for more than a plain run.
func (r *runCommand) replicates(program *compile.Program) bool {
	return r.replay == 0 && (program.Settings.Replications > 1 || r.many.asked(r.cmd))
}

func (r *runCommand) replicate(s *study, program *compile.Program) error {
	switch {
	case r.trace.path != "":
		return errors.New("--trace follows a single run; choose one replication, as with --replay 1")
	case program.Settings.Replications == 1 && r.many.goals == nil && r.many.out != "":
		return errors.New("--out keeps replications as they finish, and this is a single run; add --replications or --precision")
	}
	s.manifest.Plan = experiment.Single(program)
	if err := s.follow(program, r.maxSamples); err != nil {
		return err
	}
	return r.many.conduct(s)
}

// follow gives a study its one program, and asks for what the figure and the CSV file need.
func (s *study) follow(program *compile.Program, maxSamples int) error {
	s.work.Program = func(*experiment.Scenario) (*compile.Program, error) { return program, nil }
	s.work.Borrowed = true
	s.work.Traces = experiment.Traces{Program: program, Figure: s.files.plot.path != "" || s.files.html.path != "", Limit: maxSamples}
	if s.files.csv.path != "" {
		s.work.Traces.Columns = append([]*compile.Probe{}, program.Record()...)
	}
	return s.work.Traces.Check()
}

// presentReplications writes the files and prints the report. The error tells of what failed.
func (s *study) presentReplications(results *experiment.Results) error {
	summary, traces := results.Summaries[0], s.work.Traces
	result := results.Report(summary)
	shortfalls := results.Shortfalls(summary)
	result.Warnings = slices.Concat(result.Warnings, shortfalls)
	if !summary.Scenario.Random && result.Replications > 1 {
		result.Warnings = append(result.Warnings, "nothing in the model is random, so its replications are all alike")
	}
	var drawErr error
	if traces.Figure {
		var warnings []string
		result.Figure = results.Figure(traces.Program)
		warnings, drawErr = s.files.plot.draw(result.Figure)
		result.Warnings = append(result.Warnings, warnings...)
	}
	if traces.Columns != nil {
		_ = results.WriteCourse(s.files.csv, traces.Program, traces.Columns) // the file keeps any error, for commit
	}
	if result.Replications == 0 && !s.files.json {
		result.Values = nil // a report of dashes says nothing
	}
	s.addCommands(summary.Scenario, result)
	var runErr error
	if result.Failed > 0 {
		runErr = fmt.Errorf("%s%s", result.Error, listFailures("", result, mostListed))
	}
	if s.files.html.File != nil {
		drawErr = cmp.Or(drawErr, s.writePage(traces.Program, view.OfRun(traces.Program, result), runErr))
	}
	return allOf(runErr, missedPrecision(len(shortfalls)), drawErr, s.files.commit(), s.files.print(s.cmd, result))
}

func missedPrecision(shortfalls int) error {
	if shortfalls == 0 {
		return nil
	}
	return errors.New("the precision was not reached")
}
