package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// cost is what a whole process took, and what it printed.
type cost struct {
	cpu, wall time.Duration
	megabytes float64 // peak resident memory
	output    []byte
}

func execute(ctx context.Context, command []string) (cost, error) {
	var complaint bytes.Buffer
	process := exec.CommandContext(ctx, command[0], command[1:]...)
	process.Stderr = &complaint
	began := time.Now()
	output, err := process.Output()
	if err != nil {
		return cost{}, fmt.Errorf("%s: %w\n%.600s", filepath.Base(command[0]), err, bytes.TrimSpace(complaint.Bytes()))
	}
	state := process.ProcessState
	return cost{state.UserTime() + state.SystemTime(), time.Since(began), peakBytes(state) / 1e6, output}, nil
}

// best gives each command's least times and greatest memory. The commands take turns, so that a busy
// spell on the machine falls on all of them.
func best(ctx context.Context, runs int, commands ...[]string) ([]cost, error) {
	costs := make([]cost, len(commands))
	for run := range runs {
		for i, command := range commands {
			c, err := execute(ctx, command)
			if err != nil {
				return nil, err
			}
			if old := costs[i]; run > 0 {
				c.cpu, c.wall, c.megabytes = min(c.cpu, old.cpu), min(c.wall, old.wall), max(c.megabytes, old.megabytes)
			}
			costs[i] = c
		}
	}
	return costs, nil
}

// ours is the command that runs a model on one worker, with room for ten times the crowd.
func (b *bench) ours(model string, scale float64) []string {
	file := filepath.Join(b.dir, "models", model+".yaml")
	return []string{b.simpack, "run", file, "--json", "--workers", "1", "--set", fmt.Sprint("scale=", scale), "--max-tokens", "2e7"}
}

// check compares simpack's JSON with the number that a rival printed.
func (r rival) check(ours, theirs []byte) error {
	var report struct{ Values map[string]*float64 }
	if err := json.Unmarshal(ours, &report); err != nil {
		return err
	}
	got := report.Values["answer"]
	want, err := strconv.ParseFloat(strings.TrimSpace(string(theirs)), 64)
	switch {
	case err != nil:
		return err
	case got == nil:
		return errors.New("simpack gave no answer")
	case !r.agrees(*got, want):
		return fmt.Errorf("simpack answers %v, but %s %v", *got, r.label, want)
	}
	return nil
}
