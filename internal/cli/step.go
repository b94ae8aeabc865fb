package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"example.org/simpack/internal/console"
	"example.org/simpack/internal/report"
)

func newStep() *cobra.Command {
	var flags modelFlags
	cmd := &cobra.Command{
		Use:   "step MODEL",
		Short: "Go through a run event by event, and look inside it",
		Long:  "Go through a run event by event, and look inside it. It reads these commands from standard input:\n\n" + console.Help,
		Example: `  simpack step cafe
  echo 'until tap.waiting >= 3; queues; T' | simpack step cafe`,
		RunE: func(cmd *cobra.Command, args []string) error {
			program, err := flags.load(args[0])
			if err != nil {
				return err
			}
			defer program.Close()
			fmt.Fprint(cmd.ErrOrStderr(), report.WarningText(program.Warnings))
			signal.Reset(syscall.SIGTERM) // there is nothing to save
			session := console.New(program, cmd.OutOrStdout())
			defer session.Close()
			if file, ok := cmd.InOrStdin().(*os.File); ok && term.IsTerminal(int(file.Fd())) {
				converse(cmd, session)
			} else if err := obey(cmd, session); err != nil {
				return err
			}
			return failed(session.Failure())
		},
	}
	flags.register(cmd)
	return cmd
}

// obey follows a script, and stops at its first mistake.
func obey(cmd *cobra.Command, session *console.Console) error {
	lines := readLines(cmd.InOrStdin())
	for {
		line, ok := nextLine(cmd.Context(), lines)
		if !ok {
			return cmd.Context().Err()
		}
		fmt.Fprintln(cmd.OutOrStdout(), ">", line)
		if err := session.Do(cmd.Context(), line); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// converse prompts for commands. Ctrl-C stops the one at work, or else ends the conversation.
func converse(cmd *cobra.Command, session *console.Console) {
	out, lines := cmd.OutOrStdout(), readLines(cmd.InOrStdin())
	fmt.Fprintln(out, `Press Enter for the next event; "help" lists the commands.`)
	for err := error(nil); !errors.Is(err, io.EOF); {
		if err != nil {
			fmt.Fprintln(cmd.ErrOrStderr(), err)
		}
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
		fmt.Fprint(out, "> ")
		if line, ok := nextLine(ctx, lines); ok {
			err = session.Do(ctx, line)
		} else {
			fmt.Fprintln(out)
			err = io.EOF
		}
		stop()
	}
}

// readLines reads on a goroutine of its own, since a read cannot be interrupted.
func readLines(in io.Reader) <-chan string {
	lines := make(chan string)
	go func() {
		defer close(lines)
		for scanner := bufio.NewScanner(in); scanner.Scan(); {
			lines <- scanner.Text()
		}
	}()
	return lines
}

func nextLine(ctx context.Context, lines <-chan string) (line string, ok bool) {
	select {
	case line, ok = <-lines:
	case <-ctx.Done():
	}
	return line, ok
}
