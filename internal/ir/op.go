// Package ir is the form that all expressions take once their names are resolved.
//
// A Graph holds expressions as a DAG, with constants folded and common terms shared. A Library
// turns some of its nodes into a Routine of register instructions, which a Frame interprets and
// which the WebAssembly back end translates. All values are float64, and a condition is 1 or 0.
package ir

import (
	"math"

	"example.org/simpack/internal/fmath"
)

// Op is what a node or an instruction does.
type Op uint8

// The operations. Min and Max give NaN if either argument is NaN, Round takes halves away from
// zero, and Mod takes the sign of the divisor.
const (
	Const Op = iota
	Input
	Call
	Add
	Sub
	Mul
	Div
	Neg
	Pow
	Less
	LessEq
	Equal
	NotEqual
	And
	Or
	Not
	If
	Abs
	Min
	Max
	Sign
	Floor
	Ceil
	Round
	Mod
	Sqrt
	Exp
	Log
	Log10
	Sin
	Cos
	Tan
	Asin
	Acos
	Atan
	Atan2
	Sinh
	Cosh
	Tanh
	Hypot
	Erf

	// When and Unless occur only in instructions. The next B instructions run only when, or
	// unless, register A is true. These blocks nest.
	When
	Unless
)

func (op Op) String() string {
	return [...]string{
		"const", "input", "call", "+", "-", "*", "/", "neg", "^", "<", "<=", "==", "!=", "and", "or", "not", "if",
		"abs", "min", "max", "sign", "floor", "ceil", "round", "mod", "sqrt", "exp", "log", "log10",
		"sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "hypot", "erf", "when", "unless",
	}[op]
}

// Arity is the number of operands that op reads. It is 0 for Call, whose number varies.
func (op Op) Arity() int {
	switch op {
	case Const, Input, Call:
		return 0
	case Add, Sub, Mul, Div, Pow, Less, LessEq, Equal, NotEqual, And, Or, Min, Max, Mod, Atan2, Hypot:
		return 2
	case If:
		return 3
	}
	return 1
}

// Eval applies an operation of one or two operands. For the former it ignores b.
func (op Op) Eval(a, b float64) float64 {
	switch op {
	case Add:
		return a + b
	case Sub:
		return a - b
	case Mul:
		return float64(a * b)
	case Div:
		return a / b
	case Neg:
		return -a
	case Pow:
		return fmath.Pow(a, b)
	case Less:
		return Truth(a < b)
	case LessEq:
		return Truth(a <= b)
	case Equal:
		return Truth(a == b)
	case NotEqual:
		return Truth(a != b)
	case And:
		return Truth(a != 0 && b != 0)
	case Or:
		return Truth(a != 0 || b != 0)
	case Not:
		return Truth(a == 0)
	case Abs:
		return math.Abs(a)
	case Min:
		return min(a, b)
	case Max:
		return max(a, b)
	case Sign:
		return fmath.Sign(a)
	case Floor:
		return math.Floor(a)
	case Ceil:
		return math.Ceil(a)
	case Round:
		return math.Round(a)
	case Mod:
		return fmath.Mod(a, b)
	case Sqrt:
		return math.Sqrt(a)
	case Exp:
		return fmath.Exp(a)
	case Log:
		return fmath.Log(a)
	case Log10:
		return fmath.Log10(a)
	case Sin:
		return fmath.Sin(a)
	case Cos:
		return fmath.Cos(a)
	case Tan:
		return fmath.Tan(a)
	case Asin:
		return fmath.Asin(a)
	case Acos:
		return fmath.Acos(a)
	case Atan:
		return fmath.Atan(a)
	case Atan2:
		return fmath.Atan2(a, b)
	case Sinh:
		return fmath.Sinh(a)
	case Cosh:
		return fmath.Cosh(a)
	case Tanh:
		return fmath.Tanh(a)
	case Hypot:
		return fmath.Hypot(a, b)
	case Erf:
		return fmath.Erf(a)
	}
	panic("ir: cannot evaluate " + op.String())
}

// Truth gives a condition as the number 1 or 0.
func Truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
