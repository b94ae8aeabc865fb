package load

import "example.org/simpack/internal/compile"

// Compiled is a model with one of its programs, and the options that made it.
type Compiled struct {
	Model   *Model
	Options compile.Options
	Program *compile.Program
}

// Handle is embedded in a public type, so that other packages of this module can reach its model and users cannot.
type Handle struct{ compiled Compiled }

// NewHandle wraps a model.
func NewHandle(compiled Compiled) Handle { return Handle{compiled} }

func (h *Handle) contents() Compiled { return h.compiled }

// Inside gives the model in a type that embeds a Handle.
func Inside(holder interface{ contents() Compiled }) Compiled { return holder.contents() }
