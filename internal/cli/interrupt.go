package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// grace is how long work that cannot hear Ctrl-C may go on after it.
const grace = 500 * time.Millisecond

var errInterrupted = errors.New("interrupted")

// catchSignals gives a context that ends at Ctrl-C, SIGTERM, or the closing of the terminal.
func catchSignals() (context.Context, context.CancelFunc) {
	signal.Ignore(syscall.SIGPIPE) // a closed pipe is then an error like any other, and temporary files are removed
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	return ctx, stop
}

// abandonable does work that takes no context, and leaves it behind soon after ctx is done.
func abandonable[T any](ctx context.Context, work func() (T, error)) (none T, _ error) {
	var result T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return result, err
	case <-time.After(grace):
		return none, errInterrupted
	}
}
