package ode

import (
	"math"
	"slices"

	"example.org/simpack/internal/fmath"
)

// A panel is a stretch of a step over which a quantity is sampled at Chebyshev's seven extreme
// points. Two of them are irrational, so no periodic quantity looks constant at all seven.
const nodes = 7

const halfRoot3 = 0.8660254037844386

// samples are a quantity's values at the nodes of a panel, in order of time.
type samples [nodes]float64

// nodeTime returns the time of a node of the panel [a, b].
func nodeTime(a, b float64, node int) float64 {
	if node == nodes-1 {
		return b
	}
	return a + float64(NodeFraction(node)*(b-a))
}

// NodeFraction returns how far into a panel a node is.
func NodeFraction(node int) float64 {
	return [nodes]float64{0, (1 - halfRoot3) / 2, 0.25, 0.5, 0.75, (1 + halfRoot3) / 2, 1}[node]
}

// series holds the coefficients of Chebyshev's polynomials T0 to T6, of x from -1 to 1 over a panel.
type series [nodes]float64

// fit sets c to the polynomial through the samples. That of a constant is exact.
func (c *series) fit(v *samples) {
	m := v[3]
	e0, e1, e2 := ((v[6]-m)+(v[0]-m))/2, (v[5]-m)+(v[1]-m), (v[4]-m)+(v[2]-m)
	o0, o1, o2 := (v[6]-v[0])/2, float64(halfRoot3*(v[5]-v[1])), v[4]-v[2]
	const third, sixth = 1.0 / 3, 1.0 / 6
	c[0] = m + float64((e0+e1+e2)*sixth)
	c[1] = (o0 + o1 + o2/2) * third
	c[2] = (e0 + (e1-e2)/2) * third
	c[3] = (o0 - o2) * third
	c[4] = (e0 - (e1+e2)/2) * third
	c[5] = (o0 - o1 + o2/2) * third
	c[6] = (e0 - e1 + e2) * sixth
}

// tail is the size of the highest terms, which bounds the error of a fit that has converged.
func (c *series) tail() float64 { return math.Abs(c[5]) + math.Abs(c[6]) }

// swing bounds the distance of the polynomial from c[0].
func (c *series) swing() float64 {
	return math.Abs(c[1]) + math.Abs(c[2]) + math.Abs(c[3]) + math.Abs(c[4]) + c.tail()
}

// monotone reports whether the linear term outweighs the slopes of all the others.
func (c *series) monotone() bool {
	others := 0.0
	for k := 2; k < nodes; k++ {
		others += float64(float64(k*k) * math.Abs(c[k]))
	}
	return math.Abs(c[1]) >= others
}

// clockNoise is the error that the rounding of times puts into a fit with this swing over [a, b].
func clockNoise(swing, a, b float64) float64 {
	return float64(swing * (0x1p-49 * (math.Abs(a) + math.Abs(b)) / (b - a)))
}

// grain returns the largest power of two that divides all the samples. A difference of large
// numbers is a multiple of their rounding unit, so this reveals how much of it is noise.
func (v *samples) grain() float64 {
	grain := math.Inf(1)
	for _, x := range v {
		if x != 0 {
			bits := math.Float64bits(math.Abs(x))
			if bits<<12 != 0 {
				x = math.Abs(x) - math.Float64frombits(bits&(bits-1))
			}
			grain = min(grain, math.Abs(x))
		}
	}
	return grain
}

// narrowest is the width below which a panel near t, in a step of this span, is not split.
func narrowest(t, span float64) float64 { return max(0x1p-44*math.Abs(t), 0x1p-44*span) }

func (v *samples) anyFinite() bool { return slices.ContainsFunc(v[:], fmath.Finite) }
