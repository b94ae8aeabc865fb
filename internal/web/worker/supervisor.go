package worker

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"sync"
	"time"
)

const (
	cancelGrace = time.Second     // for a job to stop when told to
	timeGrace   = 5 * time.Second // for one that is out of time to give what it has
)

// ErrReplaced ends a job that a newer one has cancelled.
var ErrReplaced = errors.New("a newer run has taken the place of this one")

// Supervisor keeps a worker, and has it do one job at a time.
type Supervisor struct {
	Config Config
	// Command gives a command that calls Serve.
	Command func() *exec.Cmd

	mu     sync.Mutex
	cancel context.CancelCauseFunc // of the newest job
	turn   sync.Mutex              // held by the job that has the worker
	worker *process
}

type process struct {
	cmd   *exec.Cmd
	in    *json.Encoder
	lines chan []byte // closed when it ends
}

// Do cancels the job in hand and does this one. It gives emit each Message, as a line of JSON.
func (s *Supervisor) Do(ctx context.Context, job *Job, emit func(line []byte)) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	s.replace(cancel)
	s.turn.Lock()
	defer s.turn.Unlock()
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if s.worker == nil {
		if err := s.start(); err != nil {
			return fmt.Errorf("cannot start the process that runs models: %w", err)
		}
	}
	_ = s.worker.in.Encode(job) // if the worker has gone, its lines end
	return s.follow(ctx, emit)
}

func (s *Supervisor) follow(ctx context.Context, emit func(line []byte)) error {
	began, cancelled := time.Now(), ctx.Done()
	deadline := time.NewTimer(s.Config.Time + timeGrace)
	defer deadline.Stop()
	for {
		select {
		case line, alive := <-s.worker.lines:
			switch {
			case !alive:
				return s.explain(s.end())
			case len(line) == 1:
				if time.Since(began) >= s.Config.Time {
					s.end() // a layout may still be going
				}
				return context.Cause(ctx)
			case ctx.Err() == nil:
				emit(line)
			}
		case <-cancelled:
			cancelled = nil
			_ = s.worker.in.Encode(nil)
			deadline.Reset(cancelGrace)
		case <-deadline.C:
			s.end()
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			return s.Config.outOfTime()
		}
	}
}

// Warm starts the worker ahead of the first job.
func (s *Supervisor) Warm() {
	s.turn.Lock()
	defer s.turn.Unlock()
	if s.worker == nil {
		_ = s.start() // the job would meet any error again
	}
}

// Close ends the job in hand, and the worker.
func (s *Supervisor) Close() {
	s.replace(nil)
	s.turn.Lock()
	defer s.turn.Unlock()
	if s.worker != nil {
		s.end()
	}
}

func (s *Supervisor) replace(cancel context.CancelCauseFunc) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.cancel != nil {
		s.cancel(ErrReplaced)
	}
	s.cancel = cancel
}

func (s *Supervisor) start() error {
	cmd := s.Command()
	cmd.Stderr = os.Stderr
	in, errIn := cmd.StdinPipe()
	out, errOut := cmd.StdoutPipe()
	if err := errors.Join(errIn, errOut); err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	p := &process{cmd: cmd, in: json.NewEncoder(in), lines: make(chan []byte)}
	go func() {
		defer close(p.lines)
		for reader := bufio.NewReaderSize(out, 64<<10); ; {
			line, err := reader.ReadBytes('\n')
			if err != nil {
				return
			}
			p.lines <- line
		}
	}()
	_ = p.in.Encode(s.Config) // if the worker has gone, its lines end
	s.worker = p
	return nil
}

// end kills the worker, if it still lives, and tells how it ended.
func (s *Supervisor) end() *os.ProcessState {
	p := s.worker
	s.worker = nil
	_ = p.cmd.Process.Kill()
	for range p.lines {
	}
	_ = p.cmd.Wait()
	return p.cmd.ProcessState
}

func (s *Supervisor) explain(state *os.ProcessState) error {
	if state.ExitCode() == statusOutOfMemory {
		return fmt.Errorf("the run passed the limit of %d MB of memory (--max-memory raises the limit)", s.Config.Megabytes)
	}
	return fmt.Errorf("the process that runs models ended (%s); the next run starts another", state)
}

func (c *Config) outOfTime() error {
	return fmt.Errorf("the run passed the limit of %g s (--max-seconds raises the limit)", c.Time.Seconds())
}
