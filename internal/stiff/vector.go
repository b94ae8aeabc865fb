package stiff

import "math"

// vectors holds one vector of states for each stage.
type vectors [stages][]float64

func newVectors(n int) (v vectors) {
	all := make([]float64, stages*n)
	for i := range v {
		v[i] = all[i*n : (i+1)*n : (i+1)*n]
	}
	return v
}

// combine sets out to base + Σ weights[k]·terms[k].
func combine(out, base []float64, weights *[stages]float64, terms *vectors) {
	n := len(out)
	base = base[:n]
	a, b, c, d, e := weights[0], weights[1], weights[2], weights[3], weights[4]
	u, v, w, x, y := terms[0][:n], terms[1][:n], terms[2][:n], terms[3][:n], terms[4][:n]
	for i := range out {
		out[i] = base[i] + (float64(a*u[i]) + float64(b*v[i]) + float64(c*w[i]) + float64(d*x[i]) + float64(e*y[i]))
	}
}

// transform sets out[k] to Σ m[k][j]·terms[j], for each k.
func transform(out *vectors, m *[stages][stages]float64, terms *vectors) {
	for k, row := range out {
		n := len(row)
		a, b, c, d, e := m[k][0], m[k][1], m[k][2], m[k][3], m[k][4]
		u, v, w, x, y := terms[0][:n], terms[1][:n], terms[2][:n], terms[3][:n], terms[4][:n]
		for i := range row {
			row[i] = float64(a*u[i]) + float64(b*v[i]) + float64(c*w[i]) + float64(d*x[i]) + float64(e*y[i])
		}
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

// scattered is a number between 1 and 2 that follows no pattern in i that a model is likely to share.
func scattered(i int) float64 {
	x := uint32(i + 1)
	x *= 0x9e3779b1
	x ^= x >> 15
	x *= 0x9e3779b1
	return math.Float64frombits(0x3ff<<52 | uint64(x)<<20)
}
