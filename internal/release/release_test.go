//go:build install && unix

package main

import (
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

const tree = "../.."

func shell(t *testing.T, dir, script string, variables ...string) string {
	t.Helper()
	cmd := exec.Command("sh", "-ec", script)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), variables...)
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", script, err, output)
	}
	return string(output)
}

func makesTea(t *testing.T, binary string) {
	t.Helper()
	empty := t.TempDir()
	shell(t, empty, `"$SIMPACK" run tea --plot tea.png; "$SIMPACK" draw tea -o tea.svg`, "SIMPACK="+binary)
	picture, err := os.Open(filepath.Join(empty, "tea.png"))
	if err != nil {
		t.Fatal(err)
	}
	defer picture.Close()
	if _, err := png.Decode(picture); err != nil {
		t.Error(err)
	}
}

func TestArchive(t *testing.T) {
	out := t.TempDir()
	if err := release(tree, out, "v9.8.7", []platform{{runtime.GOOS, runtime.GOARCH}}); err != nil {
		t.Fatal(err)
	}
	if got := shell(t, out, "tar xzf *.tar.gz; grep -q wazero */NOTICES; grep -q uPlot */NOTICES; */simpack --version"); got != "simpack v9.8.7\n" {
		t.Errorf("the version is %q", got)
	}
	makesTea(t, filepath.Join(out, "simpack-v9.8.7-"+runtime.GOOS+"-"+runtime.GOARCH, "simpack"))
}

// The README's own lines install from a clone, and build its program in another module.
func TestReadme(t *testing.T) {
	readme, err := os.ReadFile(filepath.Join(tree, "README.md"))
	if err != nil {
		t.Fatal(err)
	}
	block := func(kind, holding string) string {
		for _, found := range regexp.MustCompile("(?s)```"+kind+"\n(.*?)```").FindAllStringSubmatch(string(readme), -1) {
			if strings.Contains(found[1], holding) {
				return found[1]
			}
		}
		t.Fatalf("the README has no block with %q", holding)
		return ""
	}
	origin, _ := filepath.Abs(tree)
	home := t.TempDir()
	shell(t, home, block("sh", "go install"), "URL=file://"+origin, "GOBIN="+filepath.Join(home, "bin"))
	makesTea(t, filepath.Join(home, "bin", "simpack"))

	own := filepath.Join(home, "own")
	shell(t, home, `mkdir own; printf %s "$PROGRAM" > own/main.go`, "PROGRAM="+block("go", "package main"))
	if got := shell(t, own, block("sh", "go mod init")); !strings.HasSuffix(got, "ready after 11.9 minutes\n") {
		t.Errorf("the program printed %s", got)
	}
}
