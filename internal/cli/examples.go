package cli

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"example.org/simpack/internal/load"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

func newExamples() *cobra.Command {
	return &cobra.Command{
		Use:   "examples [NAME]",
		Short: "List the built-in models, or print one",
		Example: `  simpack examples
  simpack examples tea > my-tea.yaml`,
		Args: cobra.MaximumNArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return load.ExampleNames(), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return listExamples(cmd.OutOrStdout())
			}
			text, err := load.ExampleText(args[0])
			if err == nil {
				_, err = cmd.OutOrStdout().Write(text)
			}
			return err
		},
	}
}

func listExamples(out io.Writer) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, name := range load.ExampleNames() {
		text, err := load.ExampleText(name)
		if err != nil {
			return err
		}
		root := spec.Parse(name, text, spec.Limits{}, new(source.Errors))
		fmt.Fprintf(table, "%s\t%s\n", name, root.Get("description").Str())
	}
	return table.Flush()
}
