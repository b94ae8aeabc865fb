package compile

import (
	"cmp"
	"os"

	"example.org/simpack/internal/kernel"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// The limits that apply when Limits leaves them 0.
const (
	DefaultScopes  = 1_000_000
	DefaultTerms   = 20_000_000
	DefaultTokens  = 5_000_000
	DefaultPending = 20_000_000
)

// Limits bounds what a model may cost.
type Limits struct {
	spec.Limits
	Scopes  int // parts, copies and states in all
	Terms   int // in all expressions, with copies and definitions written out
	Tokens  int // alive at once
	Pending int // events on the calendar
}

// Function is a Go function that expressions can call. It must depend on its arguments alone.
type Function struct {
	Args int // how many it takes; negative for any number
	Call func(args []float64) float64
}

// Options adjusts a model as it is compiled.
type Options struct {
	// Set maps the dotted names of params, inputs and vars to expressions that replace their own.
	Set map[string]string
	// Run replaces keys of the run section.
	Run map[string]string
	// Watch lists further expressions to compile, into Program.Watched.
	Watch      []string
	Backend    kernel.Backend
	Functions  map[string]Function
	Components []Component
	Limits     Limits
	// Figure says that a figure will be drawn: its histograms are kept, and a model with no plots is given some.
	Figure bool
	// ReadFile reads the files that a model names; nil means os.ReadFile.
	ReadFile func(path string) ([]byte, error)
	// Exact makes a program that is to be solved, through Problem, and cannot be run.
	Exact bool
	// Converted says that the model was written in an older language, so that it is not warned of slips in ours.
	Converted bool
	// Faults, if set, holds what was found wrong while reading the model, and is added to.
	Faults *source.Errors
}

// Program is a checked model. Any number of runs may share it, on any goroutines.
type Program struct {
	Name, Description string
	Root              *spec.Node // as checked
	Settings          Settings
	Params            []Param
	Outputs           []Output
	Averages          []Average
	Machines          []*Machine
	Watched           []*Probe
	Panels            []*Panel
	Units             map[string]string // by dotted name, and "time"
	Warnings          []string
	// Random reports whether anything in the model draws.
	Random bool

	compiler *compiler
	record   []*Probe
}

// Param is the value that a param has in a program.
type Param struct {
	Name  string // dotted
	Value float64
	Text  string // its expression
	Pos   source.Pos
}

// Compile checks and compiles a model. It does not change root. The error is a *source.Errors.
func Compile(root *spec.Node, options Options) (*Program, error) {
	if options.Faults == nil {
		options.Faults = new(source.Errors)
	}
	if root == nil {
		return nil, options.Faults
	}
	if options.ReadFile == nil {
		options.ReadFile = os.ReadFile
	}
	limits := &options.Limits
	limits.Scopes = cmp.Or(limits.Scopes, DefaultScopes)
	limits.Terms = cmp.Or(limits.Terms, DefaultTerms)
	limits.Tokens = cmp.Or(limits.Tokens, DefaultTokens)
	limits.Pending = cmp.Or(limits.Pending, DefaultPending)
	root = clone(root)
	overrideRun(root, options.Run)
	spec.Check(root, options.Faults)

	c := newCompiler(root, options)
	c.compile()
	if err := c.errs.Err(); err != nil {
		return nil, err
	}
	return c.program, nil
}

// AlsoStopping compiles the model again, with one more condition that ends its runs. The caller closes it.
func (p *Program) AlsoStopping(condition string) (*Program, error) {
	if own := p.Root.Get("run").Get("stop"); own != nil {
		condition = "(" + own.Text + ") or " + condition
	}
	options := p.compiler.options
	options.Faults, options.Run = nil, map[string]string{"stop": condition}
	return Compile(p.Root, options)
}

// Close frees the program's machine code. Its runs must not go on afterwards.
func (p *Program) Close() { p.compiler.kernels.Close() }

func clone(n *spec.Node) *spec.Node {
	twin := *n
	twin.Items, twin.Entries = nil, nil
	for _, item := range n.Items {
		twin.Items = append(twin.Items, clone(item))
	}
	for _, entry := range n.Entries {
		twin.Entries = append(twin.Entries, spec.Entry{Key: clone(entry.Key), Value: clone(entry.Value)})
	}
	return &twin
}
