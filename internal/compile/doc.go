// Package compile turns the tree of a model into a Program, and a Program into runs.
//
// # Passes
//
// Compiling goes over the model four times, so that names can be used in any order:
//
//  1. declare walks the scopes and gives each name a symbol (compiler.go lists the sections);
//  2. wire finds which equations belong to which variable;
//  3. lower turns expressions into nodes of one IR graph, with definitions written in;
//  4. finish freezes what is watched or integrated, and groups the equations into islands.
//
// All that a run can change lives in numbered cells, which are the graph's inputs; cell 0 is time.
// Whatever else an expression needs, such as a draw or a statistic, is a numbered host function.
//
// An expression has two forms. The direct form gives its value now, and serves actions and results.
// In the frozen form each comparison, floor or table break on a continuous quantity is replaced by a
// cell, a switch, that changes only at a located event. Equations and watched conditions use that.
//
// # Files
//
// The frame:
//
//	program, run     the way in: Compile, and a run of what it gives
//	compiler         the passes
//	budget           the bound on a program's size
//	scope, names     symbols, and what a dotted name means
//	cells            cells and host functions
//
// Expressions:
//
//	site             where an expression stands, and the calls that lower it
//	lower            operators and names
//	functions, draws calls
//	copies           indexes into copies, and sums over them
//	constants, lazy  values known at load; named values, in any order
//	actions          statements
//	code             a lowered expression as a function of a run
//	walk, traits     going over the graph; what a node depends on
//
// Sections, each in the file of its name, with more in name_*: params, vars, signals, tables, tallies,
// equations, history, difference, events, blocks, pulse, fsa, markov, petri, network, parts and plots.
// The section run is in settings, and measures in outputs. They share:
//
//	states           the states of either kind of machine
//	initial          the values of a fresh start, in order
//	ticks            all that is sampled
//	hazard           rates, which may have to be integrated
//	watch            conditions whose changes wake a component
//	levels           statistics over time
//	clashes, endings checks: two equations for one variable; a run that cannot end
//
// From equations to package hybrid:
//
//	freeze, kinks    switches; the corners and pulses at which steps must end
//	delays, breaks   past values; the jumps in their histories
//	partition        which cells must be integrated together
//	islands, layer   the plan of each such group; its instance in a run
//	follower         the equations that each token carries
//	crew, gate       running those for a node; a condition that all its tokens share
//
// For other packages:
//
//	outputs          the values that a run reports
//	averages         those of them that batch means can give an interval
//	outline          the tree of scopes, for diagrams
//	components       parts written in Go
//	exact, exact_*   the model as a problem for package analyze
//
// # Adding a formalism
//
// Write a method that declares its section, and list it in declareScope; fsa.go and events.go are
// short examples. The method should:
//
//   - give its names symbols (declare), with cells for what it exposes (newCell, cellSymbol,
//     tallySymbol, timeStatistic), and list its results (output);
//   - reserve its objects for each run (allocate), and point those cells at the objects' variables;
//   - in a function passed to later, lower its expressions at a site: number, condition, constant,
//     actions, watch, hazard, reference;
//   - in a function passed to scope.add, bind those to the run and add its component to the sim.Scope.
//     What must be set up across scopes before any component is added goes in configure.
package compile
