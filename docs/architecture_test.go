package docs_test

import (
	"os/exec"
	"path"
	"regexp"
	"strings"
	"testing"
)

const module = "example.org/simpack/"

type layer struct {
	name string
	row  int
}

// layers reads the table of layers.
func layers(page string) map[string]layer {
	found := map[string]layer{}
	for row, line := range strings.Split(page, "\n") {
		if cells := strings.Split(line, "|"); len(cells) > 3 {
			for _, name := range regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(cells[2], -1) {
				found[name[1]] = layer{strings.TrimSpace(cells[1]), row}
			}
		}
	}
	return found
}

func TestImportRules(t *testing.T) {
	table := layers(pages(t)["architecture.md"])
	layerOf := func(name string) layer {
		for name = strings.TrimPrefix(name, module); name != "."; name = path.Dir(name) {
			if l, ok := table[name]; ok {
				return l
			}
		}
		return layer{}
	}
	listing, err := exec.Command("go", "list", "-pgo=off", "-f", `{{.ImportPath}} {{join .Imports " "}}`,
		module+"cmd/...", module+"internal/...", module+"pkg/...", module+"models").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listing)) {
		names := strings.Fields(line)
		own := layerOf(names[0])
		if own.name == "" {
			t.Errorf("%s is in no layer", names[0])
			continue
		}
		for _, imported := range names[1:] {
			switch other := layerOf(imported); {
			case names[0] == module+"cmd/simpack" && imported != "os" && imported != module+"internal/cli":
				t.Errorf("the command imports %s", imported)
			case !strings.HasPrefix(imported, module):
			case other.row > own.row, own.name == "formalisms" && (other.name == "formalisms" || other.name == "text"):
				t.Errorf("%s, in %s, imports %s, in %s", names[0], own.name, imported, other.name)
			}
		}
	}
}
