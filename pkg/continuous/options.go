package continuous

import (
	"errors"
	"fmt"

	"example.org/simpack/internal/fmath"
	"example.org/simpack/internal/ode"
)

// Method is a way of taking steps.
type Method uint8

// The methods.
const (
	Auto  Method = iota // RK45, changing to Stiff and back as the equations require
	RK45                // Dormand and Prince's adaptive method of order 5
	Stiff               // Radau IIA of order 9: adaptive, implicit and L-stable
	RK4                 // the classical Runge-Kutta method, with a fixed step
	Euler               // Euler's method, with a fixed step
)

// String gives the method's name in a model file.
func (m Method) String() string {
	if m > Euler {
		return fmt.Sprintf("Method(%d)", uint8(m))
	}
	return ode.Method(m).String()
}

// Options choose a method and its accuracy. The zero value is ready.
type Options struct {
	Method Method
	// Step is that of RK4 and Euler, which need it. A step is cut at an event, and the next rejoins the grid.
	Step float64
	// MaxStep, if not 0, limits the steps of an adaptive method. It is for a brief pulse in Derive
	// that no event marks, and that a long step might pass over.
	MaxStep float64
	// An adaptive method keeps the error of each step near ATol + RTol·|y|. Zero means 1e-8 for RTol
	// and 1e-10 for ATol. A state that matters while it is smaller than ATol needs a smaller one.
	RTol, ATol float64
}

func (o Options) check() error {
	switch fixed := ode.Method(o.Method).Fixed(); {
	case o.Method > Euler:
		return fmt.Errorf("there is no %v", o.Method)
	case fixed && (o.Step <= 0 || !fmath.Finite(o.Step)):
		return fmt.Errorf("method %v needs a positive Step", o.Method)
	case !fixed && o.Step != 0:
		return fmt.Errorf("method %v chooses its own steps; Step is for RK4 and Euler", o.Method)
	case o.MaxStep < 0 || !fmath.Finite(o.MaxStep) || fixed && o.MaxStep != 0:
		return errors.New("MaxStep must be finite and not negative, and is for adaptive methods")
	case o.RTol != 0 && !(o.RTol >= 1e-15 && o.RTol < 1):
		return errors.New("RTol must be at least 1e-15 and below 1")
	case o.ATol < 0 || !fmath.Finite(o.ATol):
		return errors.New("ATol must be finite and not negative")
	}
	return nil
}

func (o Options) solver(start float64) ode.Options {
	return ode.Options{Method: ode.Method(o.Method), Step: o.Step, Origin: start, MaxStep: o.MaxStep, RTol: o.RTol, ATol: o.ATol}
}
