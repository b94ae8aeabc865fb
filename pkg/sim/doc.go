// Package sim is the kernel that every formalism runs on: a clock, a calendar, and the contract
// by which the parts of a model are started, suspended and resumed.
//
// A [Sim] owns a tree of scopes. A [Scope] holds components, and a [State] is a scope that is
// active for only part of a run. A [Component] acts through three things:
//
//   - a [Timer] calls it at a time of its choosing;
//   - a [Watcher] calls it when a [Var] that it reads has changed;
//   - a [Trigger] wraps either as one of the usual reasons to act, such as [When] or [Every].
//
// Timers for one time fire lowest rank first, and equals as they were set. After each event the
// instant settles: signals are delivered and watchers are called until nothing changes.
//
// Components are plain structs. They hold pointers to each other, so none may be copied once it has
// been added to a scope. A Sim and all that is in it serve one goroutine.
package sim
