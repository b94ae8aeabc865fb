package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/experiment"
	"example.org/simpack/internal/report"
	"example.org/simpack/internal/safefile"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/sweep"
)

type sweepCommand struct {
	modelFlags
	many                experimentFlags
	files               studyFiles
	vary, show          []string
	scenarios, baseline string
}

func newSweep() *cobra.Command {
	w := &sweepCommand{files: studyFiles{outputs: new(outputs)}}
	cmd := &cobra.Command{
		Use:   "sweep MODEL",
		Short: "Run a model over a grid of params, or a file of scenarios, and compare the measures",
		Long: `Run a model for each combination of the values in --vary, or each row of --scenarios, and print a
table of its measures. All scenarios get the same random numbers, so that their differences are sharp.`,
		Example: `  simpack sweep cafe --vary gap=1.5:3:0.5 --replications 50 --plot cafe.png
  simpack sweep shop.yaml --vary servers=1,2,3 --vary rate=0.5:2:0.25 --csv grid.csv
  simpack sweep shop.yaml --scenarios plans.csv --baseline today --precision 2%`,
		RunE: w.execute,
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&w.vary, "vary", nil, "give a param each of some values: `name=1,2,5` or name=from:to:step; may be repeated")
	_ = cmd.RegisterFlagCompletionFunc("vary", completeParam) // the flag exists
	flags.StringVar(&w.scenarios, "scenarios", "", "run each row of the CSV `FILE`, whose headings are params")
	flags.StringVar(&w.baseline, "baseline", "", "add paired differences from a `SCENARIO`: its name, its row, or name=value,...")
	flags.Lookup("baseline").NoOptDefVal = sweep.First
	flags.StringSliceVar(&w.show, "show", nil, "show these `VALUES` in place of the measures")
	w.files.register(cmd)
	w.files.plot = w.files.add(cmd, "plot", "draw lines with intervals, or a heat map, in `FILE`: .png, .svg or .pdf")
	w.files.html = w.files.add(cmd, "html", htmlUsage)
	w.files.csv = w.files.add(cmd, "csv", "write a row for each scenario to `FILE`")
	w.register(cmd)
	w.many.register(cmd, w.files.outputs)
	w.files.each = w.many.each
	cmd.Args = w.findModel
	return cmd
}

// findModel lets a scenario follow --baseline after a space, though the flag can also stand alone.
func (w *sweepCommand) findModel(cmd *cobra.Command, args []string) error {
	if len(args) == 2 && w.baseline == sweep.First {
		return nil
	}
	if len(args) > 1 && strings.Contains(args[1], "=") {
		return fmt.Errorf("sweep takes one model; did you mean --vary %s?", args[1])
	}
	return oneModel(cmd, args)
}

func (w *sweepCommand) execute(cmd *cobra.Command, args []string) error {
	if len(args) == 2 {
		if _, err := w.open(args[0]); err != nil {
			if _, err := w.open(args[1]); err == nil {
				slices.Reverse(args)
			}
		}
		w.baseline = args[1]
	}
	s, err := w.openStudy(cmd, args[0])
	if err != nil {
		return err
	}
	s.files = w.files
	s.work.Program = func(scenario *experiment.Scenario) (*compile.Program, error) {
		return scenario.Compile(s.model, s.options)
	}
	design, err := w.design(s)
	if err != nil {
		return err
	}
	s.manifest.Axes = design.Axes
	if s.manifest.Plan, err = design.Plan(cmd.Context(), w.show); err != nil {
		return err
	}
	defer w.files.discard()
	return w.many.conduct(s)
}

func (w *sweepCommand) design(s *study) (*sweep.Design, error) {
	if w.vary == nil && w.scenarios == "" {
		return nil, errors.New("say what to vary, as in --vary servers=1,2,3, or give --scenarios FILE.csv")
	}
	design := sweep.NewDesign(s.model, s.options)
	if w.scenarios != "" {
		for _, file := range w.files.files {
			if safefile.Same(file.path, w.scenarios) {
				return nil, fmt.Errorf("--%s would overwrite the scenarios in %s", file.flag, w.scenarios)
			}
		}
		text, err := s.model.ReadInput(w.scenarios)
		if err != nil {
			return nil, err
		}
		if err := design.ReadScenarios(w.scenarios, text); err != nil {
			return nil, err
		}
	}
	for _, text := range w.vary {
		axis, err := sweep.ParseAxis(text)
		if err == nil {
			err = design.Vary(axis)
		}
		if err != nil {
			return nil, fmt.Errorf("--vary %s: %w", text, err)
		}
	}
	if w.cmd.Flags().Changed("baseline") {
		if err := design.Compare(w.baseline); err != nil {
			return nil, fmt.Errorf("--baseline %s: %w", w.baseline, err)
		}
	}
	return design, nil
}

// presentSweep writes the files and prints the table. The error tells of what failed.
func (s *study) presentSweep(results *experiment.Results) error {
	result := sweep.NewResult(results, s.manifest.Axes)
	failures, list := 0, ""
	for _, row := range result.Rows {
		s.addCommands(row.Scenario, row.Result)
		list += listFailures(row.Scenario.Label(), row.Result, min(max(mostListed-strings.Count(list, "to repeat it:"), 0), 2))
		failures += row.Failed
	}
	var runErr, drawErr error
	if failures > 0 {
		runErr = fmt.Errorf("%s failed%s", source.Plural(failures, "run"), list)
	}
	if s.files.plot.File != nil || s.files.html.File != nil {
		figure, warnings := result.Figure()
		result.Warnings = append(result.Warnings, warnings...)
		warnings, drawErr = s.files.plot.draw(figure)
		result.Warnings = append(result.Warnings, warnings...)
	}
	if s.files.html.File != nil {
		drawErr = cmp.Or(drawErr, s.writeSweepPage(result, runErr))
	}
	if s.files.csv.File != nil {
		_ = result.WriteCSV(s.files.csv) // the file keeps any error, for commit
	}
	return allOf(runErr, missedPrecision(result.Shortfalls), cmp.Or(s.files.commit(), drawErr), s.printSweep(result))
}

func (s *study) printSweep(result *sweep.Result) error {
	out := s.cmd.OutOrStdout()
	if !s.files.json && !s.files.takeStdout() {
		return result.WriteText(out)
	}
	_, _ = io.WriteString(s.cmd.ErrOrStderr(), report.WarningText(result.Warnings))
	if s.files.json {
		return result.WriteJSON(out)
	}
	return nil
}
