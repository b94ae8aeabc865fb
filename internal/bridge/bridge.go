// Package bridge lets the packages of this module reach what a public type keeps from its users.
package bridge

import "unsafe"

// Door is embedded first in a public struct S, under an unexported alias, where it adds no name and
// takes no room. Inner must be an unexported type defined as S, whose methods are what is kept back.
type Door[S, Inner any] struct{}

func (Door[S, Inner]) joins(*S, *Inner) {}

// Open returns p as its inner type. It is a conversion, which costs nothing, to a type that the
// caller cannot name.
func Open[S, Inner any, P interface {
	*S
	joins(*S, *Inner)
}](p P) *Inner {
	return (*Inner)(unsafe.Pointer(p))
}

// Two values of sim.Phase that come after the public ones.
const (
	// Leave is when the instant is over and the clock is about to move. The watcher may only schedule.
	Leave = 4
	// AtOnce is inside Var.Set. The watcher may only take a note.
	AtOnce = 5
)
