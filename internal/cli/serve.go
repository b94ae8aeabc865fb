package cli

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"example.org/simpack/internal/load"
	"example.org/simpack/internal/web"
	"example.org/simpack/internal/web/worker"
)

// workerMark is in the environment of the process that serve starts to run its models.
const workerMark = "SIMPACK_WORKBENCH_WORKER"

type serveCommand struct {
	port      uint16
	noBrowser bool
	seconds   int
	config    worker.Config
}

func newServe() *cobra.Command {
	s := new(serveCommand)
	cmd := &cobra.Command{
		Use:   "serve [MODEL]",
		Short: "Open a workbench in the browser: edit a model, move its params, and watch it run",
		Long: `Open a workbench in the browser: edit a model, move its params, and watch it run.
MODEL is a file, or the name of an example. The workbench listens on loopback only, until Ctrl-C.`,
		Example: `  simpack serve
  simpack serve shop.yaml
  simpack serve shop.yaml --port 8080 --no-browser`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeModel,
		RunE:              s.execute,
	}
	cmd.Flags().Uint16Var(&s.port, "port", 0, "listen on port `N` (default: any that is free)")
	cmd.Flags().BoolVar(&s.noBrowser, "no-browser", false, "print the address, and do not open it")
	limitFlag(cmd, &s.seconds, "max-seconds", 60, "seconds that a run may take")
	limitFlag(cmd, &s.config.Megabytes, "max-memory", 2048, "megabytes that a run may take")
	registerLimits(cmd, &s.config.Limits)
	return cmd
}

func (s *serveCommand) execute(cmd *cobra.Command, args []string) error {
	if os.Getenv(workerMark) != "" {
		return failed(worker.Serve(cmd.InOrStdin(), cmd.OutOrStdout(), withLimitFlags))
	}
	options, err := s.options(append(args, "")[0])
	if err != nil {
		return err
	}
	server, err := web.New(options)
	if err != nil {
		return err
	}
	defer server.Close()
	listener, err := web.Listen(int(s.port))
	if err != nil {
		return failed(fmt.Errorf("cannot listen on port %d: %w", s.port, errors.Unwrap(err)))
	}
	address := fmt.Sprintf("http://%s/", listener.Addr())
	fmt.Fprintf(cmd.OutOrStdout(), "the workbench is at %s (Ctrl-C ends it)\n", address)
	if !s.noBrowser && term.IsTerminal(int(os.Stdout.Fd())) {
		go openBrowser(address)
	}
	return failed(server.Serve(cmd.Context(), listener))
}

func (s *serveCommand) options(model string) (options web.Options, err error) {
	const farBeyondUse = 1 << 30 // and safe to multiply
	options.Config = s.config
	options.Config.Time, options.Config.Megabytes = time.Duration(min(s.seconds, farBeyondUse))*time.Second, min(s.config.Megabytes, farBeyondUse)
	if info, err := os.Stat(model); err == nil && !info.IsDir() {
		options.Path = model // it may have any faults, since it is here to be edited
	} else if model != "" {
		if _, err := load.Open(model, s.config.Limits.Limits); err != nil {
			return options, err
		}
		options.Example = model
	}
	program, err := os.Executable()
	options.Command = func() *exec.Cmd {
		cmd := exec.Command(program, "serve")
		cmd.Env = append(os.Environ(), workerMark+"=1")
		return cmd
	}
	return options, failed(err)
}

// openBrowser does what it can. The address has been printed.
func openBrowser(address string) {
	switch {
	case runtime.GOOS == "darwin":
		_ = exec.Command("open", address).Run()
	case runtime.GOOS == "windows":
		_ = exec.Command("rundll32", "url.dll,FileProtocolHandler", address).Run()
	case os.Getenv("DISPLAY")+os.Getenv("WAYLAND_DISPLAY") != "":
		_ = exec.Command("xdg-open", address).Run()
	}
}
