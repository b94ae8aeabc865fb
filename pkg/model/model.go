package model

import (
	"context"
	"math"
	"slices"
	"sync"

	"example.org/simpack/internal/compile"
	"example.org/simpack/internal/load"
	"example.org/simpack/internal/observe"
	"example.org/simpack/internal/spec"
)

// Model is a checked and compiled model.
type Model struct {
	handle
	source  *load.Model
	options []Option
	program *compile.Program
	config  config
	columns []*compile.Probe // that Record keeps
	probes  sync.Map         // by text, so that many runs compile an expression once
}

// handle lets package experiment in, and exports nothing.
type handle = load.Handle

// Load reads a model from a file, in YAML or one of the older formats. If there is no such file, path
// may name a built-in example, such as "tea". The error lists every fault as file:line:column: message.
func Load(path string, options ...Option) (*Model, error) {
	source, err := load.Open(path, spec.Limits{})
	if err != nil {
		return nil, err
	}
	return build(source, options)
}

// Parse reads a model from its text. Messages give path as its file, and the files that it names are
// looked for beside path.
func Parse(path string, text []byte, options ...Option) (*Model, error) {
	source, err := load.Parse(path, text, spec.Limits{})
	if err != nil {
		return nil, err
	}
	return build(source, options)
}

func build(source *load.Model, options []Option) (*Model, error) {
	m := &Model{source: source, options: slices.Clone(options), config: configure(options)}
	if m.config.err != nil {
		return nil, m.config.err
	}
	var err error
	if m.program, err = source.Compile(m.config.Options); err != nil {
		return nil, err
	}
	m.handle = load.NewHandle(load.Compiled{Model: source, Options: m.config.Options, Program: m.program})
	if m.columns = m.program.Watched; m.config.record && len(m.columns) == 0 {
		m.columns = m.program.Record()
	}
	if err := m.table().Check(m.program); err != nil {
		m.Close()
		return nil, err
	}
	return m, nil
}

// With compiles the model again, with further options. Each of the two must be closed.
func (m *Model) With(options ...Option) (*Model, error) {
	return build(m.source, slices.Concat(m.options, options))
}

// Close frees the model's machine code. Its runs must not go on afterwards; their results stay good.
func (m *Model) Close() { m.program.Close() }

// Name is the model's name, or else that of its file.
func (m *Model) Name() string { return m.program.Name }

// Params gives the value of each param, by its dotted name.
func (m *Model) Params() map[string]float64 {
	params := map[string]float64{}
	for _, p := range m.program.Params {
		params[p.Name] = p.Value
	}
	return params
}

// Replications is how many runs the model asks for. Start makes any of them.
func (m *Model) Replications() int { return m.program.Settings.Replications }

// Run runs the first replication to its end. If the run fails or ctx is done, the error says so and the
// result holds what there is so far.
func (m *Model) Run(ctx context.Context) (*Result, error) {
	run := m.Start(1)
	defer run.Close()
	err := run.RunTo(ctx, math.Inf(1))
	return run.Result(), err
}

// table gives what Record asks for, or nil.
func (m *Model) table() *observe.Table {
	if !m.config.record {
		return nil
	}
	return &observe.Table{Columns: m.columns}
}

func (m *Model) probe(expression string) (*compile.Probe, error) {
	if known, ok := m.probes.Load(expression); ok {
		return known.(*compile.Probe), nil
	}
	probe, err := m.program.Probe(expression)
	if err == nil {
		m.probes.Store(expression, probe)
	}
	return probe, err
}
