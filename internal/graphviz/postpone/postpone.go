// Package postpone keeps go-graphviz from setting itself up when the program starts.
//
// That library compiles 1.5 MB of WebAssembly in its init functions, which would cost every command
// a second or more, and Go has no way to link a package without running them. The linker lists each
// package's init functions in a record with a "done" flag. This package imports nothing that needs
// setting up and sorts before the library, so by the language's rule its own init runs first. It sets
// those flags, and Initialize calls the functions when they are needed.
//
// The records' layout is not part of Go's promise. If it changes, the link or a test of package graphviz fails.
package postpone

import "unsafe"

// task mirrors runtime.initTask, which is followed by the addresses of count functions.
type task struct{ state, count uint32 }

const done = 2

//go:linkname wasmTask github.com/goccy/go-graphviz/internal/wasm..inittask
var wasmTask task

//go:linkname cgraphTask github.com/goccy/go-graphviz/cgraph..inittask
var cgraphTask task

//go:linkname gvcTask github.com/goccy/go-graphviz/gvc..inittask
var gvcTask task

var postponed []*task

func init() {
	for _, t := range []*task{&wasmTask, &cgraphTask, &gvcTask} {
		if t.state == 0 {
			t.state, postponed = done, append(postponed, t)
		}
	}
}

// Count is the number of packages that still wait.
func Count() int { return len(postponed) }

// Initialize sets the library up. It is not safe for concurrent use.
//
//go:nocheckptr
func Initialize() {
	for _, t := range postponed {
		for i := range uintptr(t.count) {
			// A func value points to the address of its code.
			entry := unsafe.Add(unsafe.Pointer(t), unsafe.Sizeof(*t)+i*unsafe.Sizeof(i))
			(*(*func())(unsafe.Pointer(&entry)))()
		}
	}
	postponed = nil
}
