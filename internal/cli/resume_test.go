//go:build unix

package cli

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

const tellerModel = `
params: {rate: 0.8}
network:
  door: {type: source, rate: rate, to: desk}
  desk: {type: server, service: exponential(1)}
run: {until: 2000}
measures: {wait: desk.wait.mean}
`

// A child is the command in a process of its own.
type child struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
}

func folderWithModel(t *testing.T, dir string) string {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "teller.yaml"), []byte(tellerModel), 0o666); err != nil {
		t.Fatal(err)
	}
	return dir
}

func startChild(t *testing.T, dir string, words ...string) *child {
	t.Helper()
	c := &child{Cmd: exec.CommandContext(t.Context(), words[0], words[1:]...)}
	c.Dir, c.Stdout, c.Stderr = dir, &c.stdout, &c.stderr
	if err := c.Start(); err != nil {
		t.Fatal(err)
	}
	return c
}

func (c *child) finish(t *testing.T, status int) string {
	t.Helper()
	if _ = c.Wait(); c.ProcessState.ExitCode() != status {
		t.Fatalf("%q ends with %v, want the status %d\n%s", c.Args, c.ProcessState, status, &c.stderr)
	}
	return c.stdout.String()
}

func await(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func hasWork(folder string) bool {
	logs, _ := filepath.Glob(filepath.Join(folder, "work", "*.log"))
	return slices.ContainsFunc(logs, func(log string) bool {
		info, err := os.Stat(log)
		return err == nil && info.Size() > 0
	})
}

func TestBrokenWorkGoesOnToTheSameOutput(t *testing.T) {
	t.Parallel()
	dir := folderWithModel(t, t.TempDir())
	command := strings.Fields("simpack run teller.yaml --replications 2000 --workers 2 --json")
	want := startChild(t, dir, command...).finish(t, 0)

	killed := startChild(t, dir, append(command, "--out=killed")...)
	await(t, "some work", func() bool { return hasWork(filepath.Join(dir, "killed")) })
	_ = killed.Process.Kill()
	_ = killed.Wait()

	// A limit on the size of files stands for a full disk: it too cuts a write short.
	full := startChild(t, dir, slices.Concat([]string{"sh", "-c", `ulimit -f 100 && exec "$@"`, "sh"}, command, []string{"--out=full"})...)
	if full.finish(t, 1); !strings.Contains(full.stderr.String(), "cannot write to full") {
		t.Errorf("a full disk gives: %s", &full.stderr)
	}
	for _, folder := range []string{"killed", "full"} {
		if got := startChild(t, dir, append(command, "--out="+folder)...).finish(t, 0); got != want {
			t.Errorf("the folder %s gives\n%s\nwant\n%s", folder, got, want)
		}
	}
}

func TestCtrlCReportsWhatIsDone(t *testing.T) {
	t.Parallel()
	dir := folderWithModel(t, t.TempDir())
	c := startChild(t, dir, strings.Fields("simpack sweep teller.yaml --vary run.until=10,1e15 --replications 5 --workers 1 --out out")...)
	await(t, "the first scenario", func() bool {
		merged, _ := exec.Command("simpack", "merge", filepath.Join(dir, "out")).CombinedOutput()
		return bytes.Contains(merged, []byte("lacks 5 of 10"))
	})
	_ = c.Process.Signal(syscall.SIGINT)
	if got := c.finish(t, statusInterrupted); !strings.Contains(got, "in part") || !strings.Contains(got, "\n10 ") ||
		!strings.Contains(c.stderr.String(), "interrupted after 5 runs") {
		t.Errorf("it prints\n%s%s", got, &c.stderr)
	}
}
