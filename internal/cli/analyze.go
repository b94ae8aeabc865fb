package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/spf13/cobra"

	"example.org/simpack/internal/analyze"
	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/report"
	"example.org/simpack/internal/source"
)

type analyzeFlags struct {
	modelFlags
	at       string
	json     bool
	markings int
}

func newAnalyze() *cobra.Command {
	var f analyzeFlags
	cmd := &cobra.Command{
		Use:   "analyze MODEL",
		Short: "Solve a Markov chain, a stochastic Petri net or a queuing network exactly",
		Example: `  simpack analyze machine-repair --set crew=3
  simpack analyze weather --at 3 --json`,
		RunE: func(cmd *cobra.Command, args []string) error { return f.analyze(cmd, args[0]) },
	}
	cmd.Flags().StringVar(&f.at, "at", "", "give what to expect of a run that ends at this `time`, in place of the long run")
	cmd.Flags().BoolVar(&f.json, "json", false, "print the results as JSON")
	f.register(cmd)
	limitFlag(cmd, &f.markings, "max-markings", analyze.DefaultMarkings, "markings of a Petri net")
	for key := range f.run {
		cmd.Flags().Lookup(key).Hidden = key != "start" && key != "warmup" && key != "stop"
	}
	for _, idle := range []string{"backend", "max-tokens", "max-events"} {
		cmd.Flags().Lookup(idle).Hidden = true
	}
	return cmd
}

func (f *analyzeFlags) time() (float64, error) {
	if f.cmd.Flags().Changed("until") {
		return 0, errors.New("analyze takes no --until; give the time as --at, or leave it out for the long run")
	}
	if !f.cmd.Flags().Changed("at") {
		return math.Inf(1), nil
	}
	at, err := strconv.ParseFloat(f.at, 64)
	if err != nil || math.IsNaN(at) {
		return 0, fmt.Errorf("--at must be a number, not %q", f.at)
	}
	return at, nil
}

func (f *analyzeFlags) analyze(cmd *cobra.Command, path string) error {
	at, err := f.time()
	if err != nil {
		return err
	}
	options, err := f.options()
	if err != nil {
		return err
	}
	model, err := f.open(path)
	if err != nil {
		return err
	}
	options.Exact = true
	program, err := f.compile(model, options)
	if err != nil {
		return err
	}
	defer program.Close()
	if at < program.Settings.Start {
		return fmt.Errorf("--at %g is before the start of the run, %g", at, program.Settings.Start)
	}
	problem, err := program.Problem()
	if err != nil {
		return err
	}
	answer, err := problem.Solve(cmd.Context(), analyze.Options{At: at, Markings: min(f.markings, math.MaxInt32/2)})
	if errors.As(err, new(source.Error)) {
		return err
	} else if err != nil {
		return failed(err)
	}
	result := exactResult(program, answer)
	if result.Warnings = append(program.Warnings, answer.Notes...); f.json {
		return failed(result.WriteJSON(cmd.OutOrStdout()))
	}
	return failed(result.WriteText(cmd.OutOrStdout()))
}

func exactResult(p *compile.Program, answer *analyze.Answer) *report.Exact {
	result := &report.Exact{Model: p.Name, Summary: answer.Summary, Time: answer.Time, LongRun: answer.LongRun, Sizes: answer.Sizes}
	for _, v := range answer.Values {
		result.Values = append(result.Values, report.Value{Name: v.String(), Kind: v.Kind, Owner: v.Owner, Unit: p.Unit(v.String()), Value: v.Value})
	}
	for _, dead := range answer.Dead {
		result.Dead = append(result.Dead, report.DeadMarking{Marking: dead.Marking, Probability: report.Number(dead.Chance)})
	}
	return result
}
