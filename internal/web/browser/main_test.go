//go:build browser

// Package browser_test drives the real command and its pages in Chromium.
package browser_test

import (
	"bufio"
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"example.org/simpack/internal/cli"
)

const (
	commandMark = "SIMPACK_TEST_IS_COMMAND"
	patience    = 3 * time.Minute // with any one step; only a failure or a very busy machine uses it
)

var (
	pictures = flag.String("pictures", "", "keep screenshots in this `folder`")
	chromium context.Context
)

func TestMain(m *testing.M) {
	if os.Getenv(commandMark) != "" {
		os.Exit(cli.Main())
	}
	os.Exit(withChromium(m))
}

func withChromium(m *testing.M) int {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.NoSandbox, chromedp.DisableGPU, chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), // the pages must work offline
		chromedp.Flag("no-proxy-server", true), chromedp.Flag("disable-component-update", true))
	if path, err := exec.LookPath("chromium"); err == nil {
		options = append(options, chromedp.ExecPath(path))
	}
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	defer release()
	var quit func()
	chromium, quit = chromedp.NewContext(allocator)
	defer quit()
	if err := chromedp.Do(chromium); err != nil {
		fmt.Fprintln(os.Stderr, "cannot start Chromium:", err)
		return 1
	}
	return m.Run()
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func simpack(t testing.TB, args ...string) *exec.Cmd {
	program, err := os.Executable()
	must(t, err)
	cmd := exec.Command(program, args...)
	cmd.Env = append(os.Environ(), commandMark+"=1")
	return cmd
}

// serve starts a workbench, and gives its address.
func serve(t testing.TB, args ...string) string {
	cmd := simpack(t, append([]string{"serve", "--no-browser", "--max-seconds", "1000"}, args...)...)
	cmd.Stderr = os.Stderr
	out, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	t.Cleanup(func() {
		if cmd.Process.Signal(os.Interrupt) != nil {
			_ = cmd.Process.Kill()
		}
		_ = cmd.Wait()
	})
	line, err := bufio.NewReader(out).ReadString('\n')
	must(t, err)
	return regexp.MustCompile(`http://\S+`).FindString(line)
}

func modelFile(t testing.TB, text string) string {
	path := filepath.Join(t.TempDir(), "model.yaml")
	write(t, path, text)
	return path
}

// write replaces a file at one stroke, as an editor does.
func write(t testing.TB, path, text string) {
	must(t, os.WriteFile(path+".new", []byte(text), 0o644))
	must(t, os.Rename(path+".new", path))
}

func read(t testing.TB, path string) string {
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}
