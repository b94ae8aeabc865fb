package stiff

import "math"

func vectors(count, n int) [][]float64 {
	all, out := make([]float64, count*n), make([][]float64, count)
	for i := range out {
		out[i] = all[i*n : (i+1)*n : (i+1)*n]
	}
	return out
}

// combine sets out to base + Σ weights[k]·terms[k], for an odd number of terms, three or more.
func combine(out, base, weights []float64, terms [][]float64) {
	n := len(out)
	base = base[:n]
	a, b, c := weights[0], weights[1], weights[2]
	u, v, w := terms[0][:n], terms[1][:n], terms[2][:n]
	if len(terms) == 3 {
		for i := range out {
			out[i] = base[i] + (float64(a*u[i]) + float64(b*v[i]) + float64(c*w[i]))
		}
		return
	}
	d, e := weights[3], weights[4]
	x, y := terms[3][:n], terms[4][:n]
	if len(terms) == 5 {
		for i := range out {
			out[i] = base[i] + (float64(a*u[i]) + float64(b*v[i]) + float64(c*w[i]) + float64(d*x[i]) + float64(e*y[i]))
		}
		return
	}
	f, g := weights[5], weights[6]
	p, q := terms[5][:n], terms[6][:n]
	for i := range out {
		out[i] = base[i] + (float64(a*u[i]) + float64(b*v[i]) + float64(c*w[i]) + float64(d*x[i]) + float64(e*y[i]) + float64(f*p[i]) + float64(g*q[i]))
	}
}

// largest returns the greatest |v[i]|·weights[i] and its place. A NaN counts as infinite.
func largest(v, weights []float64) (size float64, at int) {
	weights = weights[:len(v)]
	for i, x := range v {
		if x = math.Abs(x) * weights[i]; !(x <= size) {
			if math.IsNaN(x) {
				return math.Inf(1), i
			}
			size, at = x, i
		}
	}
	return size, at
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// scattered is a number between 1 and 2 that follows no pattern in i that a model is likely to share.
func scattered(i int) float64 {
	x := uint32(i + 1)
	x *= 0x9e3779b1
	x ^= x >> 15
	x *= 0x9e3779b1
	return float64(x>>8|1<<24) / (1 << 24)
}
