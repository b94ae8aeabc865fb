package sparse

import "math"

// Number is the type of a shift, and of the factors and solutions that go with it.
type Number interface{ float64 | complex128 }

// arithmetic holds all that multiplies. Go may fuse inside a complex product,
// and generic code cannot take one apart, so each type brings its own loops.
type arithmetic[T Number] struct {
	of      func(x float64) T
	size    func(x T) float64 // a cheap norm
	inverse func(x T) T
	scale   func(y []T, a T)                    // y *= a
	update  func(y, x []T, a T)                 // y -= a·x
	scatter func(y []T, at []int32, x []T, a T) // y[at] -= a·x
	sweep   func(steps []elimination[T], x []T) // solves with the factors of a band
	times   func(a, b T) T
}

func realArithmetic() arithmetic[float64] {
	return arithmetic[float64]{
		of:      func(x float64) float64 { return x },
		size:    math.Abs,
		inverse: func(x float64) float64 { return 1 / x },
		times:   func(a, b float64) float64 { return float64(a * b) },
		scale:   scaleReal,
		update:  updateReal,
		scatter: scatterReal,
		sweep:   sweepReal,
	}
}

func complexArithmetic() arithmetic[complex128] {
	return arithmetic[complex128]{
		of:      func(x float64) complex128 { return complex(x, 0) },
		size:    func(x complex128) float64 { return math.Abs(real(x)) + math.Abs(imag(x)) },
		inverse: inverse,
		times:   times,
		scale:   scaleComplex,
		update:  updateComplex,
		scatter: scatterComplex,
		sweep:   sweepComplex,
	}
}

func times(a, b complex128) complex128 {
	return complex(float64(real(a)*real(b))-float64(imag(a)*imag(b)), float64(real(a)*imag(b))+float64(imag(a)*real(b)))
}

// inverse divides by the larger part first, so that no square overflows.
func inverse(x complex128) complex128 {
	re, im := real(x), imag(x)
	if math.Abs(re) >= math.Abs(im) {
		ratio := im / re
		d := 1 / (re + float64(im*ratio))
		return complex(d, float64(-ratio*d))
	}
	ratio := re / im
	d := 1 / (im + float64(re*ratio))
	return complex(float64(ratio*d), -d)
}

func scaleReal(y []float64, a float64) {
	for i := range y {
		y[i] *= a
	}
}

func scaleComplex(y []complex128, a complex128) {
	for i := range y {
		y[i] = times(y[i], a)
	}
}

func updateReal(y, x []float64, a float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] -= float64(a * v)
	}
}

func updateComplex(y, x []complex128, a complex128) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] -= times(a, v)
	}
}

func scatterReal(y []float64, at []int32, x []float64, a float64) {
	x = x[:len(at)]
	for k, i := range at {
		y[i] -= float64(a * x[k])
	}
}

func scatterComplex(y []complex128, at []int32, x []complex128, a complex128) {
	x = x[:len(at)]
	for k, i := range at {
		y[i] -= times(a, x[k])
	}
}

func sweepReal(steps []elimination[float64], x []float64) {
	for k := range steps {
		step := &steps[k]
		v := x[step.swap]
		x[step.swap] = x[k]
		x[k] = float64(v * step.inverse)
		updateReal(x[k+1:], step.below, v)
	}
	for k := len(x) - 2; k >= 0; k-- {
		right, v := steps[k].right, x[k]
		known := x[k+1:][:len(right)]
		for j := len(right) - 1; j >= 0; j-- {
			v -= float64(right[j] * known[j])
		}
		x[k] = v
	}
}

func sweepComplex(steps []elimination[complex128], x []complex128) {
	for k := range steps {
		step := &steps[k]
		v := x[step.swap]
		x[step.swap] = x[k]
		x[k] = times(v, step.inverse)
		updateComplex(x[k+1:], step.below, v)
	}
	for k := len(x) - 2; k >= 0; k-- {
		right, v := steps[k].right, x[k]
		known := x[k+1:][:len(right)]
		for j := len(right) - 1; j >= 0; j-- {
			v -= times(right[j], known[j])
		}
		x[k] = v
	}
}
