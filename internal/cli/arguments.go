package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.org/simpack/internal/load"
	"example.org/simpack/internal/source"
)

// refuseUnknown explains a first word that is no command.
func refuseUnknown(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	var names []string
	for _, cmd := range root.Commands() {
		names = append(names, cmd.Name())
	}
	others := source.Synonyms{{"run", "simulate sim plot"}, {"check", "validate lint"}, {"examples", "list init new"}, {"--version", "version"}}
	hint := cmp.Or(others.Hint(args[0], append(names, "--version")), `; "simpack --help" lists the commands`)
	if info, err := os.Stat(args[0]); err == nil && !info.IsDir() || slices.Contains(load.ExampleNames(), args[0]) {
		hint = fmt.Sprintf(`; did you mean "simpack run %s"?`, args[0])
	}
	return fmt.Errorf("unknown command %q%s", args[0], hint)
}

// knownTopic refuses help on what is no command.
func knownTopic(help *cobra.Command, args []string) error {
	if cmd, _, _ := help.Root().Find(args); cmd == help.Root() {
		return refuseUnknown(cmd, args)
	}
	return nil
}

func oneModel(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return fmt.Errorf("name a model file or an example, as in \"%s tea\"", cmd.CommandPath())
	}
	if len(args) == 1 {
		return nil
	}
	for _, arg := range args {
		if name := strings.TrimLeft(arg, "-–—−"); name != arg && cmd.Flags().Lookup(name) != nil {
			return fmt.Errorf("%s starts with a dash from a word processor; type --%s", arg, name)
		}
	}
	switch extra := args[1]; {
	case extra == "=" || strings.HasPrefix(extra, "="):
		return errors.New("write name=value with no spaces, or put quotes around it")
	case strings.Contains(extra, "="):
		return fmt.Errorf("%s takes one model; did you mean --set %s?", cmd.Name(), extra)
	case cmd.Flags().Changed("json") && strings.HasSuffix(extra, ".json"):
		return errors.New(jsonAdvice + extra)
	case cmd.Flags().Changed("drain") && (extra == "true" || extra == "false"):
		return fmt.Errorf("write --drain=%s", extra)
	}
	return fmt.Errorf("%s takes one model, but %q follows %q", cmd.Name(), args[1], args[0])
}

const jsonAdvice = "--json takes no file, and writes to standard output; use --json > "
