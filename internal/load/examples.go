package load

import (
	"cmp"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"example.org/simpack/internal/source"
	"example.org/simpack/models"
)

// ExampleNames lists the built-in models in alphabetical order.
func ExampleNames() []string {
	names, _ := fs.Glob(models.FS, "*.yaml") // the pattern is well formed
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, ".yaml")
	}
	return names
}

// ExampleText gives a built-in model. Its name has no extension, so that a missing file is never mistaken for it.
func ExampleText(name string) ([]byte, error) {
	text, err := models.FS.ReadFile(exampleFile(name))
	if err != nil {
		hint := cmp.Or(source.Hint(name, ExampleNames()), `; "simpack examples" lists them`)
		if bare := strings.TrimSuffix(name, ".yaml"); slices.Contains(ExampleNames(), bare) {
			hint = fmt.Sprintf("; did you mean %q?", bare)
		}
		return nil, fmt.Errorf("there is no example called %q%s", name, hint)
	}
	return text, nil
}

func exampleFile(name string) string { return name + ".yaml" }

func readExample(path string) ([]byte, error) {
	return models.FS.ReadFile(filepath.ToSlash(filepath.Clean(path)))
}
