package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"example.org/simpack/internal/safefile"
	"example.org/simpack/internal/source"
)

const (
	firstPause   = 250 * time.Millisecond
	longestPause = 30 * time.Second // between looks at the queue, which many users share
	mostSilence  = 15 * time.Minute // of a controller that does not answer
	cancelTime   = 400 * time.Millisecond
)

// Job is a job array that has been submitted.
type Job struct {
	ID      string
	cluster []string // the option that names its cluster, if that is not the usual one
	note    string   // the file that lets a later command find it
}

var parsable = source.Pattern(`(?m)^(\d+)(?:;([\w.-]+))?\s*$`)

func (a *Array) job(text string) *Job {
	found := parsable().FindStringSubmatch(text)
	if found == nil {
		return nil
	}
	job := &Job{ID: found[1], note: filepath.Join(a.Folder, "job")}
	if found[2] != "" {
		job.cluster = []string{"--clusters=" + found[2]}
	}
	return job
}

// Submit sends off the shares in a list such as 1-3,7.
func (a *Array) Submit(ctx context.Context, shares string) (*Job, error) {
	script := filepath.Join(a.Folder, "job.sh")
	if err := os.MkdirAll(a.Folder, 0o777); err != nil {
		return nil, err
	}
	if err := safefile.Write(script, []byte(a.script())); err != nil {
		return nil, err
	}
	// The script opens its own log, since --output would read % and \ in the folder's path as patterns.
	args := append([]string{"--job-name=simpack", "--output=/dev/null"}, a.Options...)
	args = append(args, "--parsable", "--array="+shares, "--", script)
	// An sbatch that is killed may have submitted all the same, and the job would be lost track of.
	patient, cancel := Grace(ctx, cancelTime)
	defer cancel()
	out, err := call(patient, "sbatch", args...)
	if err != nil {
		return nil, err
	}
	job := a.job(out)
	if job == nil {
		return nil, fmt.Errorf("sbatch gave no job number, but %q", strings.TrimSpace(out))
	}
	_ = safefile.Write(job.note, []byte(out)) // without it, a later command at worst does some work twice
	return job, nil
}

// Earlier gives the job that an earlier command submitted and did not see to its end, or nil.
func (a *Array) Earlier(ctx context.Context) (*Job, error) {
	text, _ := os.ReadFile(filepath.Join(a.Folder, "job")) // no note, no job
	job := a.job(string(text))
	if job == nil {
		return nil, nil
	}
	if left, err := job.left(ctx); err != nil || left == 0 {
		return nil, err
	}
	return job, nil
}

// left counts the tasks that are waiting or running.
func (j *Job) left(ctx context.Context) (n int, err error) {
	out, err := call(ctx, "squeue", append([]string{"--noheader", "--array", "--all", "--me", "--format=%F", "--jobs=" + j.ID}, j.cluster...)...)
	if err != nil && strings.Contains(err.Error(), "Invalid job id") {
		return 0, nil // Slurm has forgotten it
	}
	for _, id := range strings.Fields(out) {
		if id == j.ID {
			n++
		}
	}
	return n, err
}

// Wait returns when no task is left, however they ended. If ctx ends first, it cancels the job.
func (j *Job) Wait(ctx context.Context, progress func(left int)) error {
	began, answered := time.Now(), time.Now()
	for {
		left, err := j.left(ctx)
		switch {
		case ctx.Err() != nil:
			return j.cancel(ctx)
		case err == nil && left == 0:
			os.Remove(j.note)
			return nil
		case err == nil:
			answered = time.Now()
			progress(left)
		case errors.Is(err, exec.ErrNotFound) || time.Since(answered) > mostSilence:
			return fmt.Errorf("%w\njob %s may still be running; the same command waits for it again", err, j.ID)
		}
		select {
		case <-ctx.Done():
		case <-time.After(min(max(time.Since(began)/10, firstPause), longestPause)):
		}
	}
}

func (j *Job) cancel(ctx context.Context) error {
	ctx, stop := Grace(ctx, cancelTime)
	defer stop()
	if _, err := call(ctx, "scancel", append(j.cluster, j.ID)...); err != nil {
		return fmt.Errorf("job %s may still be running (%w)", j.ID, err)
	}
	return fmt.Errorf("job %s is cancelled", j.ID)
}

// Grace gives a context that ends some time after ctx does.
func Grace(ctx context.Context, more time.Duration) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	unhook := context.AfterFunc(ctx, func() { time.AfterFunc(more, cancel) })
	return later, func() {
		unhook()
		cancel()
	}
}

// LastWords gives the end of a share's log, to follow a message.
func (a *Array) LastWords(share int) string {
	const most = 5
	path := filepath.Join(a.Folder, fmt.Sprintf("share-%d.log", share))
	text, _ := os.ReadFile(path) // a missing log is told of below
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	if lines[0] == "" {
		return fmt.Sprintf("; %s is empty or missing, so check that the nodes can reach %s and %s", path, a.WorkDir, a.Command[0])
	}
	return fmt.Sprintf("; %s ends:\n  %s", path, strings.Join(lines[max(len(lines)-most, 0):], "\n  "))
}

func call(ctx context.Context, program string, args ...string) (string, error) {
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stderr, cmd.WaitDelay = &complaint, cancelTime
	for _, pair := range os.Environ() {
		if !strings.HasPrefix(pair, "SQUEUE_") && !strings.HasPrefix(pair, "SCANCEL_") { // a user's filters would hide the job
			cmd.Env = append(cmd.Env, pair)
		}
	}
	out, err := cmd.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("--slurm needs %s: %w; with another scheduler, use --shard and simpack merge", program, exec.ErrNotFound)
	case err != nil:
		return "", fmt.Errorf("%s failed: %s", program, cmp.Or(strings.TrimSpace(complaint.String()), err.Error()))
	}
	return string(out), nil
}
