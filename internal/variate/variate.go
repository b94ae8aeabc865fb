// Package variate is the table of the draws that a model can name: their
// arguments, what is wrong with bad ones, and their moments.
package variate

import (
	"fmt"
	"math"
	"slices"

	"example.org/simpack/pkg/random"
)

// A Kind is a family of distributions. Its functions take from Least to Most
// arguments, and all but Check take only those that Check accepts.
type Kind struct {
	Name        string
	Usage       string // such as "uniform(a, b)"
	Least, Most int    // Most is math.MaxInt if there is no limit

	Check func(args []float64) error
	Draw  func(s *random.Stream, args []float64) float64
	// Fixed returns a function that gives the values of Draw, more quickly. It
	// does not keep args.
	Fixed   func(s *random.Stream, args []float64) func() float64
	Moments func(args []float64) (mean, variance float64)
}

// Lookup returns the kind with the given name, or nil.
func Lookup(name string) *Kind {
	for _, k := range kinds {
		if k.Name == name {
			return k
		}
	}
	return nil
}

// Names returns the names of all kinds, sorted.
func Names() []string {
	var names []string
	for _, k := range kinds {
		names = append(names, k.Name)
	}
	slices.Sort(names)
	return names
}

// complete adds what all kinds share. The fault of some arguments, none of them
// NaN, is "" if they are good.
func complete(k Kind, fault func(args []float64) string) *Kind {
	k.Check = func(args []float64) error {
		if slices.ContainsFunc(args, math.IsNaN) {
			return k.refuse(args, "an argument is not a number")
		}
		if why := fault(args); why != "" {
			return k.refuse(args, why)
		}
		return nil
	}
	if k.Fixed == nil {
		k.Fixed = func(s *random.Stream, args []float64) func() float64 {
			draw, args := k.Draw, slices.Clone(args)
			return func() float64 { return draw(s, args) }
		}
	}
	return &k
}

func (k *Kind) refuse(args []float64, why string) error {
	list := ""
	for i, a := range args {
		if i > 0 {
			list += ", "
		}
		list += number(a)
	}
	return fmt.Errorf("%s(%s): %s", k.Name, list, why)
}

func number(x float64) string {
	if math.IsInf(x, 1) {
		return "inf"
	} else if math.IsInf(x, -1) {
		return "-inf"
	}
	return fmt.Sprintf("%.12g", x)
}
