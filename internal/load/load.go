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
	"slices"
	"strings"
	"sync"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/legacy"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// Model is a model file that has been read. It may be compiled many times.
type Model struct {
	Path    string // as messages give it
	Text    []byte
	Format  legacy.Format
	Root    *spec.Node
	Example bool // it is built in, and so is what it uses

	// Warnings are doubts about how the file was read.
	Warnings []source.Error

	// ReadFile reads the files that the model names.
	ReadFile func(path string) ([]byte, error)
	limits   spec.Limits
	read     sync.Map       // paths
	faults   []source.Error // Compile reports them, with all the others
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
		return nil, fmt.Errorf("there is no file or example called %q%s", path, hintAtModel(path))
	}
	return m, err
}

// hintAtModel says what a path that leads nowhere may have meant.
func hintAtModel(path string) string {
	if name := strings.TrimSuffix(filepath.Base(path), ".yaml"); slices.Contains(ExampleNames(), name) {
		return fmt.Sprintf("; the built-in example is %q", name)
	}
	return cmp.Or(hintAtFile(path, ExampleNames()), `; "simpack examples" lists the examples`)
}

// hintAtFile looks among some names, and in the folder of a missing file, for what was meant.
func hintAtFile(path string, names []string) string {
	folder, _ := filepath.Split(path)
	entries, _ := os.ReadDir(cmp.Or(folder, ".")) // no folder, no hint
	for _, entry := range entries {
		name := folder + entry.Name()
		if ending, ok := strings.CutPrefix(name, path); ok && slices.Contains([]string{".yaml", ".yml", ".txt"}, ending) { // Notepad adds the last
			return fmt.Sprintf("; did you mean %q?", name)
		}
		names = append(names, name)
	}
	return source.Hint(path, names)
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
	if root == nil {
		return nil, &errs
	}
	if warning, found := source.Misread(path, text); found {
		warnings.Add(warning.Pos, "%s", warning.Message)
	}
	m := &Model{Path: path, Text: text, Format: legacy.Detect(text), Root: root, Warnings: warnings.List(), limits: limits, faults: errs.List()}
	m.ReadFile = func(path string) ([]byte, error) {
		m.read.Store(path, true)
		text, err := readAtMost(path, limits)
		err = cmp.Or(errors.Unwrap(err), err) // the compiler names the file
		if name := strings.TrimSuffix(filepath.Base(path), ".yaml"); errors.Is(err, fs.ErrNotExist) && slices.Contains(ExampleNames(), name) {
			err = fmt.Errorf("%w; \"simpack examples %s > %s\" writes it", err, name, path)
		} else if errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("%w%s", err, hintAtFile(path, nil))
		}
		return text, err
	}
	return m, nil
}

// Compile makes a program, which the caller closes. The error is a *source.Errors.
func (m *Model) Compile(options compile.Options) (*compile.Program, error) {
	options.ReadFile, options.Limits.Limits, options.Faults = m.ReadFile, m.limits, m.collect()
	options.Converted = m.Format != legacy.YAML
	program, err := compile.Compile(m.Root, options)
	if err != nil {
		return nil, err
	}
	if printed := legacy.Printed(m.Format); printed != nil {
		for i, output := range program.Outputs {
			program.Outputs[i].Hidden = !printed(output.Kind, output.Name)
		}
	}
	for _, warning := range m.Warnings {
		program.Warnings = append(program.Warnings, warning.Error())
	}
	return program, nil
}

// Check finds the faults that show without compiling. It may mend Root, so it must not run beside Compile.
func (m *Model) Check() error {
	errs := m.collect()
	spec.Check(m.Root, errs)
	return errs.Err()
}

func (m *Model) collect() *source.Errors {
	errs := new(source.Errors)
	for _, fault := range m.faults {
		errs.Add(fault.Pos, "%s", fault.Message)
	}
	return errs
}

// Files lists the model's file and those that compiling it has read. An example has none.
func (m *Model) Files() []string {
	if m.Example {
		return nil
	}
	var named []string
	for path := range m.read.Range {
		named = append(named, path.(string))
	}
	slices.Sort(named)
	return append([]string{m.Path}, named...)
}

// ReadInput reads a file that goes with the model but is not named by it, within the same limit.
func (m *Model) ReadInput(path string) ([]byte, error) { return readAtMost(path, m.limits) }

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
		return nil, fmt.Errorf("%s is larger than the limit of %d bytes", path, most)
	}
	return text, nil
}

func unreadable(path string, err error) error {
	return fmt.Errorf("cannot read %s: %w", path, cmp.Or(errors.Unwrap(err), err))
}
