// Package load finds a model, on the disk or among the examples, and takes it from text to a program.
package load

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"example.org/simpack/internal/legacy"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// Model is a model file that has been read and has the shape of a model. It may be compiled many times.
type Model struct {
	Path    string // as messages give it
	Text    []byte
	Root    *spec.Node
	Example bool // it is built in, and so is what it uses

	// Warnings are doubts about a file in one of the older formats.
	Warnings []source.Error

	// ReadFile reads the files that the model names.
	ReadFile func(path string) ([]byte, error)
	limits   spec.Limits
}

// Open reads a model file or, if there is no such file, the example of that name.
func Open(path string, limits spec.Limits) (*Model, error) {
	if info, err := os.Stat(path); err != nil || info.IsDir() {
		if text, err := ExampleText(path); err == nil {
			m, err := Parse(exampleFile(path), text, limits)
			if err == nil {
				m.Example, m.ReadFile = true, readExample
			}
			return m, err
		}
	}
	m, err := File(path, limits)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("there is no file or example called %q%s", path, cmp.Or(source.Hint(path, candidates(path)), `; "simpack examples" lists the examples`))
	}
	return m, err
}

// candidates lists what a mistyped path may have meant.
func candidates(path string) []string {
	names := ExampleNames()
	folder, _ := filepath.Split(path)
	entries, _ := os.ReadDir(cmp.Or(folder, ".")) // no folder, no hint
	for _, entry := range entries {
		if folder+entry.Name() == path+".yaml" {
			return []string{path + ".yaml"}
		}
		names = append(names, folder+entry.Name())
	}
	return names
}

// File reads a model file.
func File(path string, limits spec.Limits) (*Model, error) {
	text, err := readAtMost(path, limits)
	if err != nil {
		return nil, err
	}
	return Parse(path, text, limits)
}

// Parse reads a model from its text. The files that it names are looked for beside path.
func Parse(path string, text []byte, limits spec.Limits) (*Model, error) {
	var errs, warnings source.Errors
	root := legacy.Parse(path, text, limits, &errs, &warnings)
	spec.Check(root, &errs)
	if err := errs.Err(); err != nil {
		return nil, err
	}
	read := func(path string) ([]byte, error) { return readAtMost(path, limits) }
	return &Model{Path: path, Text: text, Root: root, Warnings: warnings.List(), ReadFile: read, limits: limits}, nil
}

// Name is the model's own name, or else that of its file.
func (m *Model) Name() string {
	return cmp.Or(m.Root.Get("name").Str(), strings.TrimSuffix(filepath.Base(m.Path), filepath.Ext(m.Path)))
}

// readAtMost stops at the limit, since a path may lead to a device without end.
func readAtMost(path string, limits spec.Limits) ([]byte, error) {
	most := cmp.Or(limits.FileBytes, spec.DefaultFileBytes)
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, int64(most)+1))
	if err != nil {
		return nil, unreadable(path, err)
	}
	if len(text) > most {
		return nil, fmt.Errorf("%s is larger than the limit of %d bytes, which --max-file-size raises", path, most)
	}
	return text, nil
}

func unreadable(path string, err error) error {
	return fmt.Errorf("cannot read %s: %w", path, cmp.Or(errors.Unwrap(err), err))
}
