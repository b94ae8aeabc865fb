// Package cli is the simpack command. Each subcommand has a file, and a line in newRoot.
//
// A command that takes a model embeds modelFlags. An error that a command returns means a bad model or
// command line (status 2) unless it is wrapped by failed (status 1).
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"example.org/simpack/internal/safefile"
	"example.org/simpack/internal/source"
)

// version is set by the linker in a release.
var version string

const (
	statusFailed      = 1
	statusRefused     = 2
	statusInterrupted = 130
)

// Main runs the process's command line, and gives its exit status.
func Main() int {
	tuneHeap()
	ctx, stop := catchSignals()
	defer stop()
	return execute(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
}

func execute(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	out, _ := safefile.Create("-", stdout) // it keeps the first error of any write
	root := newRoot()
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(out)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	if unwritten := out.Commit(); unwritten != nil && (err == nil || errors.Is(err, errors.Unwrap(unwritten))) {
		err = failed(unwritten)
	}
	if err == nil {
		return 0
	}
	fmt.Fprintln(stderr, withLimitFlags(explain(err)))
	switch {
	case ctx.Err() != nil:
		return statusInterrupted
	case errors.As(err, new(failure)):
		return statusFailed
	}
	return statusRefused
}

// explain leaves faults in a file as file:line:column: message, which editors can follow.
func explain(err error) string {
	if errors.As(err, new(*source.Errors)) || errors.As(err, new(source.Error)) {
		return err.Error()
	}
	return "simpack: " + strings.TrimSpace(err.Error())
}

// A failure is an error met while doing what was rightly asked.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// failed gives an error the exit status 1. It leaves nil as it is.
func failed(err error) error {
	if err == nil {
		return nil
	}
	return failure{err}
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "simpack",
		Short: "Simulate queues, state machines, Markov chains, Petri nets, blocks and equations, nested in one model",
		Example: `  simpack examples
  simpack run tea --plot tea.png
  simpack examples cafe > cafe.yaml && simpack run cafe.yaml --set gap=1.5`,
		Version:       currentVersion(),
		Args:          refuseUnknown,
		RunE:          func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("simpack {{.Version}}\n")
	root.SetFlagErrorFunc(hintAtFlag)
	root.SetUsageFunc(printUsage)
	root.AddCommand(
		newRun(),
		newSweep(),
		newMerge(),
		newDraw(),
		newCheck(),
		newAnalyze(),
		newStep(),
		newServe(),
		newExamples(),
		newConvert(),
		newSchema(),
		newCompletion(),
	)
	root.InitDefaultHelpCmd()
	if help, _, err := root.Find([]string{"help"}); err == nil {
		help.Args, help.Example = knownTopic, "  simpack help run"
	}
	return root
}

func currentVersion() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return version
}

// allOf joins errors, one to a line, saying each thing once.
func allOf(errs ...error) (all error) {
	for _, err := range errs {
		if all == nil {
			all = err
		} else if err != nil && !strings.Contains(all.Error(), err.Error()) {
			all = fmt.Errorf("%w\n%s", all, explain(err))
		}
	}
	return all
}
