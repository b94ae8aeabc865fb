package experiment

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.org/simpack/internal/safefile"
)

const (
	manifestName = "experiment.json"
	filesFolder  = "files"
	formatName   = "simpack experiment"
	// FormatVersion is that of the folders that this program writes.
	FormatVersion = 1
)

// Manifest says what a folder is the work of.
type Manifest struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Simpack string `json:"simpack"` // the release that began it
	Command string `json:"command"` // run or sweep
	Source  string `json:"source"`  // the model, as the command line named it

	Files  []File            `json:"files"` // the model, and then those that it names
	Set    map[string]string `json:"set,omitempty"`
	Run    map[string]string `json:"run,omitempty"`
	Limits map[string]int    `json:"limits,omitempty"` // by flag, where not the usual
	Axes   []Axis            `json:"axes,omitempty"`   // of a sweep over a grid
	Plan
}

// File is one of a model's files. A folder has a copy of it, named by its hash.
type File struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
	Text   []byte `json:"-"`
}

// NewFile records a file's text.
func NewFile(path string, text []byte) File {
	sum := sha256.Sum256(text)
	return File{path, hex.EncodeToString(sum[:]), text}
}

// Axis is a param with the values that a sweep gives it.
type Axis struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
}

// Folder keeps finished work. Any number of processes may add to one at once.
type Folder struct {
	Path     string
	Manifest *Manifest
	ReadOnly bool

	shard       Shard
	shareCounts []int
	reading
	writing
}

// OpenFolder reads a folder that has been begun.
func OpenFolder(path string) (*Folder, error) {
	name := filepath.Join(path, manifestName)
	text, err := os.ReadFile(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is not a folder that --out has made: it has no %s", path, manifestName)
	} else if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", name, errors.Unwrap(err))
	}
	m := new(Manifest)
	err = json.Unmarshal(text, m)
	switch {
	case m.Format == formatName && m.Version > FormatVersion:
		return nil, fmt.Errorf("%s has format version %d, and this simpack reads up to %d; use simpack %s or later", path, m.Version, FormatVersion, m.Simpack)
	case err != nil:
		return nil, fmt.Errorf("%s is damaged: %w", name, err)
	case m.Format != formatName || !m.sound():
		return nil, fmt.Errorf("%s is damaged, or is not simpack's", name)
	}
	for i := 1; i < len(m.Scenarios); i++ {
		if m.Scenarios[i].Outputs == nil {
			m.Scenarios[i].Outputs = m.Scenarios[i-1].Outputs
		}
	}
	return &Folder{Path: path, Manifest: m}, nil
}

// sound checks what the code takes for granted.
func (m *Manifest) sound() bool {
	rows := make([]bool, len(m.Scenarios))
	for _, s := range m.Scenarios {
		if s.Row < 0 || s.Row >= len(rows) || rows[s.Row] || s.Replications < 1 {
			return false
		}
		rows[s.Row] = true
	}
	points := 1
	for _, axis := range m.Axes {
		points *= len(axis.Values)
	}
	return m.Version >= 1 && len(m.Files) > 0 && len(rows) > 0 && (m.Axes == nil || points == len(rows)) && m.Check() == nil
}

// BeginFolder makes a folder for an experiment, or opens one that was made for the very same.
func BeginFolder(path string, m *Manifest) (*Folder, error) {
	m.Format, m.Version = formatName, FormatVersion
	if _, err := os.Stat(filepath.Join(path, manifestName)); err != nil {
		if err := create(path, m); err != nil {
			return nil, err
		}
	}
	f, err := OpenFolder(path)
	if err != nil {
		return nil, err
	}
	if why := m.differs(f.Manifest); why != "" {
		return nil, fmt.Errorf("%s holds the work of another experiment: %s; give --out a new folder", path, why)
	}
	return f, nil
}

func create(path string, m *Manifest) error {
	f := Folder{Path: path}
	if err := os.MkdirAll(path, 0o777); err != nil {
		return f.cannotWrite(err)
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return f.cannotWrite(err)
	}
	isManifest := func(e fs.DirEntry) bool { return e.Name() == manifestName }
	if logs, _ := os.ReadDir(filepath.Join(path, workFolder)); len(logs) > 0 && !slices.ContainsFunc(entries, isManifest) {
		if _, err := os.Stat(filepath.Join(path, manifestName)); err != nil { // another share may have just begun
			return fmt.Errorf("%s has work in it, but no %s to say of what; give --out a new folder", path, manifestName)
		}
	}
	if err := os.MkdirAll(filepath.Join(path, filesFolder), 0o777); err != nil {
		return f.cannotWrite(err)
	}
	for _, file := range m.Files {
		if err := safefile.Write(filepath.Join(path, filesFolder, file.SHA256), file.Text); err != nil {
			return f.cannotWrite(err)
		}
	}
	return f.cannotWrite(publish(filepath.Join(path, manifestName), m.encode()))
}

// publish writes a file unless it is there, so that of shares that start together the first wins.
func publish(path string, text []byte) error {
	draft := filepath.Join(filepath.Dir(path), fmt.Sprintf(".simpack-%016x.tmp", rand.Uint64()))
	defer os.Remove(draft)
	if err := safefile.Write(draft, text); err != nil {
		return err
	}
	if err := os.Link(draft, path); err == nil || errors.Is(err, fs.ErrExist) {
		return nil
	}
	return os.Rename(draft, path) // some file systems have no links
}

// encode leaves out the outputs of a scenario that has those of the one before.
func (m *Manifest) encode() []byte {
	short := *m
	short.Scenarios = slices.Clone(m.Scenarios)
	for i := 1; i < len(m.Scenarios); i++ {
		if shared(m.Scenarios[i].Outputs, m.Scenarios[i-1].Outputs) {
			short.Scenarios[i].Outputs = nil
		}
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	_ = encoder.Encode(short) // it holds nothing that JSON cannot
	return text.Bytes()
}

// differs says how the folder's manifest, old, is not that of this experiment. Where the files are does not count.
func (m *Manifest) differs(old *Manifest) string {
	hashes := func(files []File) (all []string) {
		for _, file := range files {
			all = append(all, file.SHA256)
		}
		return slices.Sorted(slices.Values(all))
	}
	for _, part := range []struct {
		why       string
		ours, its any
	}{
		{"it was made by simpack " + old.Command, m.Command, old.Command},
		{"the model is not the same as " + old.Files[0].Path + " was", m.Files[0].SHA256, old.Files[0].SHA256},
		{"a file that the model names has changed", hashes(m.Files), hashes(old.Files)},
		{contrast(describe("--set ", "=", old.Set), describe("--set ", "=", m.Set)), describe("", "=", m.Set), describe("", "=", old.Set)},
		{contrast(describe("--", " ", old.Run), describe("--", " ", m.Run)), describe("", "=", m.Run), describe("", "=", old.Run)},
		{contrast(describe("--", " ", old.Limits), describe("--", " ", m.Limits)), describe("", "=", m.Limits), describe("", "=", old.Limits)},
		{"its precision is not the same", m.Precision, old.Precision},
		{"its scenarios, baseline or shown values are not the same", m.design(), old.design()},
		{"it was begun by simpack " + old.Simpack + ", whose runs may differ, and can now only be merged",
			[]any{m.Simpack, m.Version, m.Outputs()}, []any{old.Simpack, old.Version, old.Outputs()}},
	} {
		ours, _ := json.Marshal(part.ours)
		its, _ := json.Marshal(part.its)
		if !bytes.Equal(ours, its) {
			return part.why
		}
	}
	return ""
}

func (m *Manifest) design() []any {
	scenarios := slices.Clone(m.Scenarios)
	for i := range scenarios {
		scenarios[i].Outputs, scenarios[i].Warnings = nil, nil
	}
	return []any{scenarios, m.Axes, strings.Join(m.Shown, "\n")}
}

func describe[V any](prefix, between string, settings map[string]V) string {
	var parts []string
	for name, value := range settings {
		parts = append(parts, fmt.Sprint(prefix, name, between, value))
	}
	slices.Sort(parts)
	return strings.Join(parts, " ")
}

func contrast(itsFlags, ours string) string {
	if itsFlags == "" {
		return "it was made without " + ours
	}
	return "it has " + itsFlags
}

// ReadFile gives the folder's copy of one of the model's files.
func (f *Folder) ReadFile(path string) ([]byte, error) {
	i := slices.IndexFunc(f.Manifest.Files, func(file File) bool { return file.Path == path })
	if i < 0 {
		return nil, fmt.Errorf("%s has no copy of %s", f.Path, path)
	}
	hash := f.Manifest.Files[i].SHA256
	text, err := os.ReadFile(filepath.Join(f.Path, filesFolder, filepath.Base(hash)))
	if err != nil || NewFile(path, text).SHA256 != hash {
		return nil, fmt.Errorf("the copy of %s in %s is lost or damaged", path, f.Path)
	}
	return text, nil
}
