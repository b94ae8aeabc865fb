package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.org/simpack/internal/source"
)

// hintAtFlag adds to the error for an unknown flag what may have been meant.
func hintAtFlag(cmd *cobra.Command, err error) error {
	if invalid := new(pflag.InvalidValueError); errors.As(err, &invalid) && invalid.GetFlag().Name == "json" {
		return errors.New(jsonAdvice + invalid.GetValue())
	}
	var unknown *pflag.NotExistError
	if !errors.As(err, &unknown) {
		return err
	}
	if args := cmd.Flags().Args(); !cmd.HasParent() && len(args) > 0 {
		return refuseUnknown(cmd, args)
	}
	var names []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, "--"+flag.Name) })
	typed := unknown.GetSpecifiedName()
	if short := unknown.GetSpecifiedShortnames(); short != "" {
		typed = short
	}
	if slices.Contains(names, "--"+typed) {
		return fmt.Errorf("-%s needs two dashes: --%s", typed, typed)
	}
	return fmt.Errorf("%w%s", err, adviseOnFlag(cmd, typed, names))
}

func adviseOnFlag(cmd *cobra.Command, typed string, names []string) string {
	params, _ := completeParam(cmd, cmd.Flags().Args(), "")
	hint := source.Hint("--"+typed, names)
	switch {
	case slices.Contains(params, typed+"="):
		return "; for the model's param, write --set " + typed + "=VALUE"
	case (typed == "o" || typed == "output") && slices.Contains(names, "--csv"):
		return "; files are named by --csv, --plot and the like"
	case typed == "record" && slices.Contains(names, "--sample"):
		return `; "record" can be given only in the model, under "run"`
	case hint != "":
		return hint
	case !cmd.HasParent():
		return `; flags go after the command, and "simpack --help" lists the commands`
	}
	return fmt.Sprintf("; see \"%s --help\"", cmd.CommandPath())
}

// A setting is a flag's text, which the model's compiler reads. Its kind is for the help.
type setting struct{ text, kind string }

func (s *setting) Type() string { return s.kind }

func (s *setting) String() string { return s.text }

func (s *setting) Set(text string) error {
	s.text = text
	return nil
}

// A count is a flag's whole number from 1 up, which may be written as 1e6.
type count struct{ value *int }

func (c count) Type() string { return "N" }

func (c count) String() string { return strconv.Itoa(*c.value) }

func (c count) Set(text string) error {
	n, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	if err != nil || !(n >= 1) || n != math.Floor(n) {
		return errors.New("it must be a whole number, 1 or more")
	}
	*c.value = int(min(n, math.MaxInt/4))
	return nil
}

// completeWords offers a flag's fixed choices to the shell.
func completeWords(cmd *cobra.Command, flag string, words ...string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}
