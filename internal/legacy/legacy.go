// Package legacy translates three older simulation languages into the tree that a YAML model gives:
// miniGPSS (Fishwick), SIM.DAT (Lamie) and NBDS (Sell). Positions in the tree are those of the original file,
// so the compiler's errors point there too. Nothing here simulates.
package legacy

import (
	"cmp"
	"path/filepath"
	"strings"

	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// Format is the language of a model file.
type Format string

// The formats.
const (
	YAML   Format = "YAML"
	GPSS   Format = "miniGPSS"
	SimDat Format = "SIM.DAT"
	NBDS   Format = "NBDS"
)

// Some of the work grows as the square of these.
const (
	maxStatements = 5000 // blocks, rules or servers in a file
	maxListed     = 100  // queues or services in a list
)

var (
	yamlKey     = source.Pattern(`^(?:'[^'\n]*'|[^\s']+)[ \t]*:`)
	simDatStart = source.Pattern(`^[trsTRS]\s*[-+]?\d`)
)

// Detect tells a file's format from its content. What is none of the older ones is YAML.
func Detect(data []byte) Format {
	text, err := source.Decode("", data)
	if err != nil {
		return YAML // whose reader reports the fault
	}
	switch text = strings.TrimSpace(source.Retype(text)); {
	case strings.HasPrefix(text, "*"):
		return GPSS
	case strings.HasPrefix(text, "#"), yamlKey().MatchString(text):
	case strings.HasPrefix(text, "'"), strings.HasPrefix(text, "‘"):
		return NBDS
	case simDatStart().MatchString(text) && !startsAsGPSS(text):
		return SimDat
	case startsAsGPSS(text):
		return GPSS
	}
	return YAML
}

// Parse reads a model in any format, as spec.Parse reads one in YAML. It adds faults to errs and doubts to warnings.
// A file in an older format gives no tree if it has a fault.
func Parse(file string, data []byte, limits spec.Limits, errs, warnings *source.Errors) *spec.Node {
	if len(data) > cmp.Or(limits.FileBytes, spec.DefaultFileBytes) {
		return spec.Parse(file, data, limits, errs)
	}
	translate := map[Format]func(*model, string){GPSS: translateGPSS, SimDat: translateSimDat, NBDS: translateNBDS}[Detect(data)]
	if translate == nil {
		return spec.Parse(file, data, limits, errs)
	}
	text, _ := source.Decode(file, data) // Detect has decoded it once
	m := newModel(source.Pos{File: file, Line: 1, Column: 1}, warnings)
	m.name = strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))
	translate(m, text)
	for _, fault := range m.errs.List() {
		errs.Add(fault.Pos, "%s", fault.Message)
	}
	if m.errs.Len() > 0 {
		return nil
	}
	return m.tree()
}
