package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"example.org/simpack/internal/report"
)

func newCheck() *cobra.Command {
	var flags modelFlags
	cmd := &cobra.Command{
		Use:   "check MODEL...",
		Short: "Find all the faults in models, without running them",
		Example: `  simpack check shop.yaml
  simpack check models/*.yaml`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			faulty := 0
			for _, path := range paths {
				if err := check(cmd, &flags, path); err != nil && len(paths) == 1 {
					return err
				} else if err != nil {
					fmt.Fprintln(cmd.ErrOrStderr(), explain(err))
					faulty++
				}
			}
			if faulty > 0 {
				return fmt.Errorf("%d of %d models have faults", faulty, len(paths))
			}
			return nil
		},
	}
	flags.register(cmd)
	cmd.Args = func(cmd *cobra.Command, paths []string) error { return oneModel(cmd, paths[:min(len(paths), 1)]) }
	return cmd
}

func check(cmd *cobra.Command, flags *modelFlags, path string) error {
	program, err := flags.load(path)
	if err != nil {
		return err
	}
	defer program.Close()
	fmt.Fprint(cmd.ErrOrStderr(), report.WarningText(program.Warnings))
	fmt.Fprintf(cmd.OutOrStdout(), "%s: ok\n", path)
	return nil
}
