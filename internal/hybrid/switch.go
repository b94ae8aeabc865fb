package hybrid

import (
	"math"

	"example.org/simpack/internal/fmath"
	"example.org/simpack/internal/ode"
	"example.org/simpack/internal/table"
	"example.org/simpack/pkg/sim"
)

// Kind is the function of its guard that a switch holds.
type Kind uint8

// The kinds of switch.
const (
	Negative    Kind = iota // guard < 0
	NotPositive             // guard <= 0
	Side                    // guard < 0, but it changes only when the guard is past 0 by more than rounding
	Sign
	Floor
	Ceil
	Round
	Same  // the guard itself, which changes only at events; it lets many share one evaluation
	Piece // the straight piece of a table that the guard is on
)

// Switch is a function of a continuous quantity that is constant between events.
type Switch struct {
	Kind Kind
	// Gate is 0 while nothing needs the switch; nil means never.
	Gate  func() float64
	Guard func(t float64) float64
	Value *sim.Var
	// For a Piece, the table is Value + Slope*(guard - X).
	Table    *table.Table
	X, Slope *sim.Var
	Name     func() string
	// Rank is the turn of its changes among what is due at one time.
	Rank sim.Rank

	holds span // in an island, as last followed
}

// A span is the values of a guard for which a switch stays as it is.
type span struct {
	low, high         float64
	lowOpen, highOpen bool
}

func everything() span { return span{low: math.Inf(-1), high: math.Inf(1)} }

func (s span) excludes(g float64) bool {
	return g < s.low || g > s.high || g == s.low && s.lowOpen || g == s.high && s.highOpen
}

func (s span) bound() ode.Bound {
	b := ode.Bound{Low: s.low, High: s.high}
	if s.lowOpen {
		b.Low = math.Nextafter(s.low, math.Inf(1))
	}
	if s.highOpen {
		b.High = math.Nextafter(s.high, math.Inf(-1))
	}
	return b
}

func (sw *Switch) needed() bool { return sw.Gate == nil || sw.Gate() != 0 }

// follow sets the switch from its guard's value, and returns the span in which that holds.
func (sw *Switch) follow(g float64) span {
	switch sw.Kind {
	case Negative, NotPositive:
		strict := sw.Kind == Negative
		if g < 0 || g == 0 && !strict {
			sw.Value.Set(1)
			return span{low: math.Inf(-1), highOpen: strict}
		}
		sw.Value.Set(0)
		return span{high: math.Inf(1), lowOpen: !strict}
	case Side:
		const slack = 0x1p-40
		if g < 0 {
			sw.Value.Set(1)
			return span{low: math.Inf(-1), high: slack}
		}
		sw.Value.Set(0)
		return span{low: -slack, high: math.Inf(1)}
	case Piece:
		piece := sw.Table.Piece(g)
		sw.Value.Set(piece.Y)
		sw.X.Set(piece.X)
		sw.Slope.Set(piece.Slope)
		return span{low: piece.From, high: piece.To, highOpen: !math.IsInf(piece.To, 1)}
	}
	value, holds := stair(sw.Kind, g)
	sw.Value.Set(value)
	if math.IsNaN(g) || sw.Kind != Sign && math.Abs(g) >= 1<<52 {
		return everything()
	}
	return holds
}

func stair(kind Kind, g float64) (float64, span) {
	switch kind {
	case Floor:
		n := math.Floor(g)
		return n, span{low: n, high: n + 1, highOpen: true}
	case Ceil:
		n := math.Ceil(g)
		return n, span{low: n - 1, high: n, lowOpen: true}
	case Round:
		n := math.Round(g)
		return n, span{n - 0.5, n + 0.5, n <= 0, n >= 0}
	}
	switch {
	case g < 0:
		return -1, span{low: math.Inf(-1), highOpen: true}
	case g > 0:
		return 1, span{high: math.Inf(1), lowOpen: true}
	}
	return fmath.Sign(g), span{}
}
