package sim

import (
	"fmt"
	"slices"
)

// Failure is why a run could not go on. Its results up to then stay readable.
type Failure struct {
	Time    float64
	Message string
}

// Error gives the time and the message.
func (f *Failure) Error() string { return fmt.Sprintf("at time %.10g: %s", f.Time, f.Message) }

// Failf ends the run at once. It does not return: it unwinds to the call that is running the model,
// which returns a *Failure. The message should name the part at fault.
func (s *Sim) Failf(format string, args ...any) {
	panic(&Failure{s.now, fmt.Sprintf(format, args...)})
}

func (s *Sim) catch(err *error) {
	if failure := asFailure(recover()); failure != nil {
		s.failure, s.ending = failure, Failed
	}
	if s.failure != nil {
		*err = s.failure
	}
	if s.ending != "" {
		s.Close()
	}
}

func asFailure(recovered any) *Failure {
	failure, ok := recovered.(*Failure)
	if !ok && recovered != nil {
		panic(recovered)
	}
	return failure
}

// Warnf keeps a remark for the report. Repeats are dropped.
func (s *Sim) Warnf(format string, args ...any) {
	const most = 100
	if len(s.warnings) == most {
		return
	}
	if warning := fmt.Sprintf(format, args...); !slices.Contains(s.warnings, warning) {
		s.warnings = append(s.warnings, warning)
	}
}

// Warnings returns what Warnf has kept.
func (s *Sim) Warnings() []string { return slices.Clone(s.warnings) }

// Note adds a line to the trace. On a hot path, first check that Trace is set.
func (s *Sim) Note(format string, args ...any) {
	if s.Trace != nil {
		s.Trace(fmt.Sprintf(format, args...))
	}
}
