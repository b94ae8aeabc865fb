package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"example.org/simpack/internal/legacy"
	"example.org/simpack/internal/load"
	"example.org/simpack/internal/spec"
)

func newConvert() *cobra.Command {
	return &cobra.Command{
		Use:   "convert FILE",
		Short: "Print a miniGPSS, SIM.DAT or NBDS model as YAML",
		Long: `Print a miniGPSS, SIM.DAT or NBDS model as YAML, with its comments.
The YAML gives the same results, seed for seed. Every command also reads these formats directly;
convert a model to give it params, plots or parts.`,
		Example: "  simpack convert barber.gps > barber.yaml",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			m, err := load.Open(args[0], spec.Limits{})
			if err == nil {
				err = m.Check()
			}
			if err != nil {
				return err
			}
			if m.Format == legacy.YAML {
				return fmt.Errorf("%s is YAML already", m.Path)
			}
			for _, warning := range m.Warnings {
				fmt.Fprintf(cmd.ErrOrStderr(), "warning: %s\n", warning)
			}
			_, err = cmd.OutOrStdout().Write(spec.Format(m.Root))
			return err
		},
	}
}
