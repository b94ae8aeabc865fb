package cli

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// The headings under which help lists flags.
const (
	ownSection   = "Flags"
	runSection   = "Settings, in place of the model's run section"
	manySection  = "Many runs"
	limitSection = "Limits"
)

func setSection(cmd *cobra.Command, flag, section string) {
	_ = cmd.Flags().SetAnnotation(flag, "section", []string{section}) // the flag exists
}

// printUsage is cobra's usage, with the flags in sections.
func printUsage(cmd *cobra.Command) error {
	var text strings.Builder
	if cmd.HasAvailableSubCommands() {
		text.WriteString("Usage:\n  " + cmd.CommandPath() + " COMMAND [flags]\n\nCommands:\n")
		for _, sub := range cmd.Commands() {
			if sub.IsAvailableCommand() {
				text.WriteString("  " + sub.Name() + strings.Repeat(" ", sub.NamePadding()+1-len(sub.Name())) + sub.Short + "\n")
			}
		}
	} else {
		text.WriteString("Usage:\n  " + cmd.UseLine() + "\n")
	}
	if cmd.Example != "" {
		text.WriteString("\nExamples:\n" + cmd.Example + "\n")
	}
	for _, section := range []string{ownSection, manySection, runSection, limitSection} {
		if flags := flagsIn(cmd, section); flags.HasAvailableFlags() {
			text.WriteString("\n" + section + ":\n" + flags.FlagUsagesWrapped(120))
		}
	}
	_, err := cmd.OutOrStderr().Write([]byte(text.String()))
	return err
}

func flagsIn(cmd *cobra.Command, section string) *pflag.FlagSet {
	flags := pflag.NewFlagSet(section, pflag.ContinueOnError)
	flags.SortFlags, cmd.Flags().SortFlags = false, false
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if append(flag.Annotations["section"], ownSection)[0] == section {
			flags.AddFlag(flag)
		}
	})
	return flags
}
