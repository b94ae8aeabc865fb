package continuous

import (
	"errors"
	"fmt"

	"example.org/simpack/internal/ode"
)

// The reasons why a solution cannot go on. They are wrapped with the time and the culprit.
var (
	ErrNotFinite = errors.New("a value is not finite")
	ErrBlowUp    = errors.New("the solution blows up")
	ErrStepSize  = errors.New("the steps have become too small")
	ErrZeno      = errors.New("events pile up (Zeno)")
	ErrChatter   = errors.New("a switch chatters")
	ErrLag       = errors.New("a lag is out of range")
)

func reason(kind ode.Kind) error {
	return [...]error{
		ode.NotFinite: ErrNotFinite, ode.BlowUp: ErrBlowUp, ode.StepTooSmall: ErrStepSize,
		ode.Zeno: ErrZeno, ode.Chatter: ErrChatter, ode.BadLag: ErrLag,
	}[kind]
}

func failedAt(t float64, reason error, culprit string) error {
	return fmt.Errorf("at time %.10g: %w: %s", t, reason, culprit)
}

func (p *Problem) explain(err error) error {
	var f *ode.Failure
	if !errors.As(err, &f) {
		return err
	}
	culprit := fmt.Sprint("state ", f.State)
	if f.Guard >= 0 {
		culprit = p.eventName(f.Guard)
	} else if f.Delay >= 0 {
		culprit = fmt.Sprint("delay ", f.Delay)
	}
	return failedAt(f.Time, reason(f.Kind), culprit)
}
