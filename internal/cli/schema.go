package cli

import (
	"github.com/spf13/cobra"

	"example.org/simpack/internal/spec"
)

func newSchema() *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print a JSON Schema, with which an editor can complete and check models",
		Long: `Print a JSON Schema, with which an editor can complete and check models.
An editor with the YAML language server finds it by this first line in a model:

  # yaml-language-server: $schema=simpack.schema.json`,
		Example: "  simpack schema > simpack.schema.json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := cmd.OutOrStdout().Write(spec.Schema())
			return err
		},
	}
}
