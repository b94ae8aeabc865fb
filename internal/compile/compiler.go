package compile

import (
	"fmt"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"

	"example.org/simpack/internal/ir"
	"example.org/simpack/internal/kernel"
	"example.org/simpack/internal/ode"
	"example.org/simpack/internal/source"
	"example.org/simpack/internal/spec"
)

// A compiler builds a program, and stays with it as the plan from which runs are made.
type compiler struct {
	program *Program
	options Options
	errs    *source.Errors
	warned  source.Errors
	graph   *ir.Graph
	library ir.Library
	kernels kernel.Compiler
	root    *scope
	network *network           // nil if the model has none
	globals map[string]*symbol // token and network

	wiring, lowering []func()
	finishing        []func()
	wired, sealed    bool
	late             sync.Mutex // held by Probe, which goes on compiling once the program is sealed
	lateHosts        atomic.Pointer[[]*host]

	cells      []cellInfo
	hosts      []*host
	objects    int
	allocators []func(*Run)
	configures []func(*Run)

	budget
	parser
	forcing []*lazy
	partsState
	chainsAndNets
	exactNames
	overrides
	endings
	doubts
	streams     map[string]int
	streamCount int
	initials    []*initial
	levels
	freezer
	ticks
	delays        []*delay
	delayTerms    map[delayKey]term
	histories     map[*ir.Node][]history
	unreadHistory []func()
	followers     []*follower
	following     *follower // the one being frozen
	plan          plan
	solver        ode.Options
}

func newCompiler(root *spec.Node, options Options) *compiler {
	c := &compiler{
		options: options, errs: options.Faults, graph: ir.NewGraph(),
		globals: map[string]*symbol{}, streams: map[string]int{}, delayTerms: map[delayKey]term{},
	}
	c.doubts = doubts{map[*spec.Node]bool{}, map[*spec.Node]bool{}}
	c.kernels.Backend = options.Backend
	c.program = &Program{Name: root.Get("name").Str(), Description: root.Get("description").Str(), Root: root, compiler: c}
	if c.program.Name == "" {
		file := filepath.Base(root.Pos.File)
		c.program.Name = strings.TrimSuffix(file, filepath.Ext(file))
	}
	c.root = &scope{node: root, files: []string{filepath.Clean(root.Pos.File)}}
	c.root.host = c.root
	c.newCell(c.root, "t")
	return c
}

func (c *compiler) compile() {
	defer c.catchTooLarge()
	c.declareScope(c.root)
	c.declareMeasures()
	c.later(c.compileSettings)
	c.later(c.compileWatched)
	c.later(c.compileComponents)
	c.later(c.compilePlots)
	drain(&c.wiring)
	c.wired = true
	drain(&c.lowering)
	c.checkOverridesUsed()
	if c.errs.Len() > 0 {
		return
	}
	c.checkEnds()
	c.classifyDelays()
	c.orderInitials()
	c.warnOfTinyStates()
	c.dropRepeatedOutputs()
	drain(&c.finishing)
	if c.errs.Len() == 0 {
		c.planIslands()
	}
	c.findAverages()
	c.sealed = true
	c.publish()
}

// declareScope declares each section. Their components start in this order, so the machine comes
// last: its enter actions find all else in place.
func (c *compiler) declareScope(sc *scope) {
	c.declareParams(sc)
	c.declareInputs(sc)
	c.declareVars(sc)
	c.declareSignals(sc)
	c.declareTables(sc)
	c.declareTallies(sc)
	c.declareEquations(sc)
	c.declareHistory(sc)
	c.declareEvents(sc)
	c.declarePetri(sc)
	c.declareBlocks(sc)
	c.declarePulse(sc)

	c.declareNetwork(sc)
	c.declareParts(sc)
	c.declareFSA(sc)
	c.declareMarkov(sc)
	c.doubtScope(sc)
}

// wire defers work until every name is declared.
func (c *compiler) wire(work func()) { c.wiring = append(c.wiring, work) }

// later defers work until expressions can be lowered.
func (c *compiler) later(work func()) { c.lowering = append(c.lowering, work) }

// finish defers work until all expressions are lowered, and skips it if the model is faulty.
func (c *compiler) finish(work func()) { c.finishing = append(c.finishing, work) }

// drain does the work in a list, which may grow meanwhile.
func drain(list *[]func()) {
	for i := 0; i < len(*list); i++ {
		(*list)[i]()
	}
	*list = nil
}

func (c *compiler) errorf(pos source.Pos, format string, args ...any) {
	c.errs.Add(pos, format, args...)
}

func (c *compiler) warnf(pos source.Pos, format string, args ...any) {
	before := c.warned.Len()
	if c.warned.Add(pos, format, args...); c.warned.Len() > before { // and not once for each copy
		c.program.Warnings = append(c.program.Warnings, pos.String()+": "+fmt.Sprintf(format, args...))
	}
}

// An object is something of which each run has its own.
type object[T any] int

// allocate reserves an object for each run. Objects are made in the order reserved, before anything
// is bound, so create may point the run's cells at the object's variables.
func allocate[T any](c *compiler, create func(*Run) *T) object[T] {
	o := object[T](c.objects)
	c.objects++
	c.allocators = append(c.allocators, func(r *Run) { r.objects[o] = create(r) })
	return o
}

func (o object[T]) in(r *Run) *T { return r.objects[o].(*T) }

// configure has each run call set after all objects are made, and before any component is added.
func (c *compiler) configure(set func(*Run)) { c.configures = append(c.configures, set) }
