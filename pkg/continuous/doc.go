// Package continuous solves ordinary and delay differential equations that are written as Go
// functions, and locates events along the way.
//
// Describe the equations as a [Problem], and then use one of:
//
//   - [Solve], which keeps the whole [Solution], to be read at any time;
//   - an [Integrator], which keeps only its last step, for long runs and for steering one.
//
// To put equations in a simulation, beside queues or inside the states of a machine, use a [System].
//
// The zero [Options] suit most problems: the method changes to a stiff one and back by itself.
//
// Derive should be smooth. For a switch, let an [Event] change a variable that Derive reads. Every
// crossing of an event's guard is found, also several in one step, and is located to rounding error.
// Events that pile up, and solutions that blow up, end in an error such as [ErrZeno], and the
// solution up to then is kept.
//
// A [Delay] gives a quantity's past to a differential equation, and a [Ring] to a difference equation.
package continuous
