// Package docs_test runs the manual.
//
// A block opened with "yaml" is a whole model, which must run, unless it says "fragment". Any block
// with "file=NAME" is saved under that name for the rest of its page. In a "console" block each line
// after "$ " is run, and must print what follows it, where "..." stands for anything. A "go" block
// that is a whole program must run too.
package docs_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"example.org/simpack/internal/cli"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"simpack": func() { os.Exit(cli.Main()) }})
}

type block struct {
	line  int
	words []string // after the opening fence
	text  string
}

func pages(t *testing.T) map[string]string {
	names, err := filepath.Glob("*.md")
	if err != nil {
		t.Fatal(err)
	}
	texts := map[string]string{}
	for _, name := range append(names, "../README.md") {
		data, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		texts[name] = string(data)
	}
	return texts
}

// split gives a page's blocks, and the rest of its text.
func split(page string) (blocks []block, prose string) {
	var open *block
	for i, line := range strings.Split(page, "\n") {
		info, isFence := strings.CutPrefix(line, "```")
		switch {
		case isFence && open == nil:
			open = &block{line: i + 1, words: append(strings.Fields(info), "")}
		case isFence:
			blocks, open = append(blocks, *open), nil
		case open != nil:
			open.text += line + "\n"
		default:
			prose += line + "\n"
		}
	}
	return blocks, prose
}

func TestModelsAndCommands(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the commands need sh")
	}
	for name, page := range pages(t) {
		t.Run(filepath.Base(name), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			blocks, _ := split(page)
			for _, b := range blocks {
				runBlock(t, dir, b)
			}
		})
	}
}

func runBlock(t *testing.T, dir string, b block) {
	file := ""
	if b.words[0] == "yaml" {
		file = "model.yaml"
	}
	for _, word := range b.words {
		if name, ok := strings.CutPrefix(word, "file="); ok {
			file = name
		}
	}
	if file != "" {
		if err := os.WriteFile(filepath.Join(dir, file), []byte(b.text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	switch {
	case b.words[0] == "yaml" && !slices.Contains(b.words, "fragment"):
		if output, err := shell(dir, "simpack run "+file); err != nil {
			t.Errorf("the model at line %d: %v\n%s", b.line, err, output)
		}
	case b.words[0] == "go" && strings.HasPrefix(b.text, "package main"):
		program := filepath.Join(dir, "main.go")
		if err := os.WriteFile(program, []byte(b.text), 0o644); err != nil {
			t.Fatal(err)
		}
		if output, err := exec.Command("go", "run", program).CombinedOutput(); err != nil {
			t.Errorf("the program at line %d: %v\n%s", b.line, err, output)
		}
	case b.words[0] == "console":
		for _, exchange := range strings.Split("\n"+b.text, "\n$ ")[1:] {
			command, want, _ := strings.Cut(exchange, "\n")
			got, err := shell(dir, command)
			if !matches(got, want) || err != nil && strings.Trim(want, ".\n") == "" {
				t.Errorf("in the block at line %d, %s printed (%v):\n%s\nbut the page has:\n%s", b.line, command, err, got, want)
			}
		}
	}
}

func shell(dir, command string) (string, error) {
	cmd := exec.Command("sh", "-c", command)
	cmd.Dir = dir
	output, err := cmd.CombinedOutput()
	return string(output), err
}

func matches(got, want string) bool {
	pattern := regexp.QuoteMeta(strings.TrimRight(want, "\n") + "\n")
	pattern = regexp.MustCompile(`(?m)^\\\.\\\.\\\.\n`).ReplaceAllString(pattern, `(?s:.*\n)?`)
	pattern = strings.ReplaceAll(pattern, `\.\.\.`, `.*`)
	return regexp.MustCompile(`^` + pattern + `$`).MatchString(strings.TrimRight(got, "\n") + "\n")
}

func TestLinks(t *testing.T) {
	link, all := regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`), pages(t)
	for name, page := range all {
		_, prose := split(page)
		prose = regexp.MustCompile("`[^`]*`").ReplaceAllString(prose, "code")
		for _, found := range link.FindAllStringSubmatch(prose, -1) {
			target := name
			if found[1] != "" {
				target = filepath.Join(filepath.Dir(name), found[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", name, err)
			} else if text, _ := os.ReadFile(target); found[2] != "" && !hasHeading(string(text), found[2]) {
				t.Errorf("%s: %s has no heading %s", name, target, found[2])
			}
		}
		if base := filepath.Base(name); base != "README.md" && !strings.Contains(all["../README.md"], "(docs/"+base+")") {
			t.Errorf("the README does not list %s", base)
		}
	}
}

func hasHeading(page, anchor string) bool {
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	for line := range strings.Lines(page) {
		heading := punctuation.ReplaceAllString(strings.TrimSpace(strings.TrimLeft(line, "#")), "")
		if strings.HasPrefix(line, "#") && strings.ReplaceAll(strings.ToLower(heading), " ", "-") == anchor {
			return true
		}
	}
	return false
}
