package observe

import "example.org/simpack/internal/compile"

// Trace asks for each event.
type Trace struct{}

type tracer struct{}

func newTracer(*Trace, *compile.Program, *compile.Run) *tracer { return nil }

func (*tracer) flush() error { return nil }
