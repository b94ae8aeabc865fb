package cli

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"example.org/simpack/internal/report"
	"example.org/simpack/internal/source"
)

// A verdict is what check --json says of one model.
type verdict struct {
	Model    string   `json:"model"`
	Faults   []string `json:"faults"`
	Warnings []string `json:"warnings"`
}

func newCheck() *cobra.Command {
	var flags modelFlags
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "check MODEL...",
		Short: "Find all the faults in models, without running them",
		Example: `  simpack check shop.yaml
  simpack check models/*.yaml`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			faulty := 0
			for _, path := range paths {
				if err := check(cmd, &flags, path, asJSON); err != nil && (len(paths) == 1 || cmd.Context().Err() != nil) {
					return err
				} else if err != nil {
					fmt.Fprintln(cmd.ErrOrStderr(), withLimitFlags(explain(err)))
					faulty++
				}
			}
			if faulty > 0 {
				return fmt.Errorf("%d of %d models have faults", faulty, len(paths))
			}
			return nil
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a line of JSON for each model, with its faults and warnings")
	flags.register(cmd)
	cmd.Args = func(cmd *cobra.Command, paths []string) error { return oneModel(cmd, paths[:min(len(paths), 1)]) }
	return cmd
}

func check(cmd *cobra.Command, flags *modelFlags, path string, asJSON bool) error {
	v := verdict{path, []string{}, []string{}}
	program, err := flags.load(path)
	if faults := new(source.Errors); errors.As(err, &faults) {
		for _, fault := range faults.List() {
			v.Faults = append(v.Faults, fault.Error())
		}
	} else if err != nil {
		v.Faults = append(v.Faults, err.Error())
	} else {
		defer program.Close()
		v.Warnings = append(v.Warnings, program.Warnings...)
	}
	fmt.Fprint(cmd.ErrOrStderr(), report.WarningText(v.Warnings))
	if asJSON {
		_ = json.NewEncoder(cmd.OutOrStdout()).Encode(v) // standard output keeps its error
	} else if err == nil {
		fmt.Fprintf(cmd.OutOrStdout(), "%s: ok\n", path)
	}
	return err
}
