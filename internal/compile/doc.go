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
