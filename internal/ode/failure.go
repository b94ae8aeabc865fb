package ode

import "fmt"

// Kind is a reason why a solution cannot be continued.
type Kind uint8

// The kinds of Failure.
const (
	NotFinite    Kind = iota // a state or its derivative is NaN or infinite
	BlowUp                   // a state grows without bound
	StepTooSmall             // no step that the clock can resolve meets the tolerance
	Zeno                     // crossings pile up toward one time
	Chatter                  // a guard, or a state at a jump in its derivative, goes back and forth without getting anywhere
	BadLag                   // a lag is negative, not finite, or longer than the past that was kept
)

func (k Kind) String() string {
	return [...]string{
		"a value is not finite", "the solution blows up", "the step became too small",
		"crossings pile up (Zeno behaviour)", "a condition chatters", "a lag is out of range",
	}[k]
}

// Failure is the error of Step and Run. Time is the solver's Time, up to which the solution holds.
type Failure struct {
	Kind                Kind
	Time                float64
	State, Guard, Delay int // the culprit's index; the other two are -1
}

func (f *Failure) Error() string {
	text := fmt.Sprintf("at t = %.10g: %v", f.Time, f.Kind)
	switch {
	case f.State >= 0:
		return fmt.Sprintf("%s, in state %d", text, f.State)
	case f.Guard >= 0:
		return fmt.Sprintf("%s, in guard %d", text, f.Guard)
	case f.Delay >= 0:
		return fmt.Sprintf("%s, in delay %d", text, f.Delay)
	}
	return text
}

func (s *Solver) stateFailure(kind Kind, state int) *Failure {
	return &Failure{Kind: kind, Time: s.t, State: state, Guard: -1, Delay: -1}
}

func (s *Solver) guardFailure(kind Kind, guard int) *Failure {
	return &Failure{Kind: kind, Time: s.t, State: -1, Guard: guard, Delay: -1}
}
