// Package recipe defines the elementary functions as straight-line arithmetic. Package fmath is
// generated from these definitions and the WebAssembly back end translates them, so the two give
// the same bits. There are no tables or branches, which suits SIMD lanes.
//
// Polynomials are Chebyshev fits made with mpmath.chebyfit; each states what it fits, and where.
package recipe

import "math"

// Op is the operation of a Step.
type Op uint8

// The operations. All values are 64 bits, read as a float or an integer as the operation needs.
const (
	Param Op = iota // parameter number Bits
	Const
	Add
	Sub
	Mul
	Div
	Sqrt
	Trunc
	And
	AndNot
	Or
	Xor
	IntAdd
	IntSub
	ShiftLeft  // by Bits
	ShiftRight // by Bits, filling with zeros
	Less       // a condition; false for NaN
	LessEq
	Both   // of two conditions
	Select // the second argument if the condition holds, else the third
)

// Step is one operation. Args are positions of earlier steps.
type Step struct {
	Op   Op
	Args []int
	Bits uint64
}

// Function is the definition of a function. Some of its steps may be unused.
type Function struct {
	Name, Doc string
	Params    []string
	Steps     []Step
	Result    int
	// Usual is the condition under which Result is right, or -1 if it always is. Other arguments
	// go to a Go function in fmath.
	Usual int
}

// All returns every function.
func All() []Function {
	x, xy := []string{"x"}, []string{"x", "y"}
	return []Function{
		define("Exp", "returns e to the power x.", x, exp),
		define("Sinh", "returns the hyperbolic sine of x.", x, sinh),
		define("Cosh", "returns the hyperbolic cosine of x.", x, cosh),
		define("Tanh", "returns the hyperbolic tangent of x.", x, tanh),
		define("Erf", "returns the error function of x.", x, erf),
		define("Log", "returns the natural logarithm of x.", x, log),
		define("Log10", "returns the decimal logarithm of x, exactly for powers of ten.", x, log10),
		define("Pow", "returns x to the power y, with the special cases of math.Pow.", xy, pow),
		define("Sin", "returns the sine of x.", x, sin),
		define("Cos", "returns the cosine of x.", x, cos),
		define("Tan", "returns the tangent of x.", x, tan),
		define("Asin", "returns the arcsine of x.", x, asin),
		define("Acos", "returns the arccosine of x.", x, acos),
		define("Atan", "returns the arctangent of x.", x, atan),
		define("Atan2", "returns the angle of the point (x, y), from -π to π.", []string{"y", "x"}, atan2),
		define("Hypot", "returns the length of (x, y), without needless overflow.", xy, hypot),
		define("Mod", "returns the remainder of x/y that has the sign of y. It is NaN if y is 0.", xy, mod),
	}
}

// Parts returns the pieces that the Go functions for unusual arguments are built from.
func Parts() []Function {
	return []Function{
		define("sinReduced", "returns the sine of r + tail + k·π/2, where k is the lowest bits of quadrant.",
			[]string{"r", "tail", "quadrant"}, func(p []value) (value, value) {
				sine, cosine := sinCos(p[0], p[1])
				return inQuadrant(p[2], sine, cosine), value{}
			}),
		define("expWide", "returns Exp(x) also where it overflows or is subnormal.",
			[]string{"x"}, func(p []value) (value, value) { return expWide(clampExponent(p[0]), p[0].number(0)), value{} }),
		define("logScaled", "returns the logarithm of x·2^shift for a normal x.",
			[]string{"x", "shift"}, func(p []value) (value, value) { return logScaled(p[0], p[1]), value{} }),
		define("powScaled", "returns (x·2^shift)^y for a positive normal x and |y| < 1e300.",
			[]string{"x", "shift", "y"}, func(p []value) (value, value) {
				high, low := timesLog(p[2], p[0], &p[1])
				inRange := high.abs().less(high.number(expLimit))
				return expWide(clampExponent(high), inRange.choose(low, low.number(0))), value{}
			}),
	}
}

// define builds a function. A body with no unusual arguments returns value{} as its condition.
func define(name, doc string, params []string, body func(params []value) (result, usual value)) Function {
	f := &Function{Name: name, Doc: doc, Params: params}
	values := make([]value, len(params))
	for i := range values {
		values[i] = value{f: f}.step(Param, uint64(i))
	}
	result, usual := body(values)
	f.Result, f.Usual = result.at, -1
	if usual.f != nil {
		f.Usual = usual.at
	}
	return *f
}

// Used reports which steps the given steps depend on, themselves included.
func (f *Function) Used(roots ...int) []bool {
	used := make([]bool, len(f.Steps))
	for _, root := range roots {
		if root >= 0 {
			used[root] = true
		}
	}
	for i := len(used) - 1; i >= 0; i-- {
		for _, arg := range f.Steps[i].Args {
			used[arg] = used[arg] || used[i]
		}
	}
	return used
}

// A value is the result of a step of a function under construction.
type value struct {
	f  *Function
	at int
}

const signBit = 1 << 63

func (v value) step(op Op, bits uint64, args ...value) value {
	s := Step{Op: op, Bits: bits}
	for _, arg := range args {
		s.Args = append(s.Args, arg.at)
	}
	v.f.Steps = append(v.f.Steps, s)
	return value{v.f, len(v.f.Steps) - 1}
}

func (v value) bits(bits uint64) value     { return v.step(Const, bits) }
func (v value) number(x float64) value     { return v.bits(math.Float64bits(x)) }
func (v value) with(op Op, w value) value  { return v.step(op, 0, v, w) }
func (v value) add(w value) value          { return v.with(Add, w) }
func (v value) sub(w value) value          { return v.with(Sub, w) }
func (v value) mul(w value) value          { return v.with(Mul, w) }
func (v value) div(w value) value          { return v.with(Div, w) }
func (v value) plus(x float64) value       { return v.add(v.number(x)) }
func (v value) times(x float64) value      { return v.mul(v.number(x)) }
func (v value) from(x float64) value       { return v.number(x).sub(v) }
func (v value) sqrt() value                { return v.step(Sqrt, 0, v) }
func (v value) mask(bits uint64) value     { return v.with(And, v.bits(bits)) }
func (v value) abs() value                 { return v.mask(signBit - 1) }
func (v value) left(n uint64) value        { return v.step(ShiftLeft, n, v) }
func (v value) right(n uint64) value       { return v.step(ShiftRight, n, v) }
func (v value) less(w value) value         { return v.with(Less, w) }
func (v value) below(x float64) value      { return v.less(v.number(x)) }
func (v value) above(x float64) value      { return v.number(x).less(v) }
func (v value) and(w value) value          { return v.with(Both, w) }
func (v value) choose(yes, no value) value { return v.step(Select, 0, v, yes, no) }

// flipped changes the sign of v if the sign bit of w is set.
func (v value) flipped(w value) value { return v.with(Xor, w.mask(signBit)) }

// leading keeps the first n significant bits, so that products with the result can be exact.
func (v value) leading(n int) value { return v.mask(math.MaxUint64 << (53 - n)) }

// atMost is min(v, limit), and NaN for NaN.
func (v value) atMost(limit float64) value { return v.above(limit).choose(v.number(limit), v) }

// polynomial evaluates c[0] + c[1]·v + ... by Estrin's scheme, whose chain of dependent
// operations is short.
func (v value) polynomial(c ...float64) value {
	powers := []value{v}
	for 2<<(len(powers)-1) < len(c) {
		last := powers[len(powers)-1]
		powers = append(powers, last.mul(last))
	}
	var part func(c []float64, level int) value
	part = func(c []float64, level int) value {
		switch half := 1 << max(level, 0); {
		case len(c) == 1:
			return v.number(c[0])
		case len(c) <= half:
			return part(c, level-1)
		default:
			return part(c[half:], level-1).mul(powers[level]).add(part(c[:half], level-1))
		}
	}
	return part(c, len(powers)-1)
}

// rounder, when added to a small number, leaves the nearest integer in the lowest bits of the sum.
const rounder = 0x1.8p52

func hypot(p []value) (result, usual value) {
	sum := p[0].mul(p[0]).add(p[1].mul(p[1]))
	atOrigin := p[0].abs().add(p[1].abs()).with(LessEq, sum.number(0))
	return sum.sqrt(), atOrigin.choose(sum.number(1), sum).above(1e-290).and(sum.below(1e290))
}

func mod(p []value) (result, usual value) {
	x, y := p[0], p[1]
	quotient := x.div(y)
	q, high := quotient.step(Trunc, 0, quotient), y.leading(26)
	r := x.sub(q.mul(high)).sub(q.mul(y.sub(high))) // exact
	usual = q.abs().below(1 << 26).and(x.abs().add(y.abs()).below(1e300))
	return r.add(r.flipped(y).below(0).choose(y, y.number(0))), usual
}
