package random

import (
	"math"

	"example.org/simpack/internal/fmath"
)

const layers = 256

// A ziggurat covers a falling density with layers of equal area (Marsaglia and
// Tsang, 2000). Layer i is width[i] wide and lies between height[i] and
// height[i+1], so a point left of width[i+1] is under the curve. Layer 0 stands
// for the base and the tail.
type ziggurat struct {
	width, height [layers + 1]float64
}

// Where the tails begin, and the area of a layer, for the top one to end at 1.
const (
	exponentialTail = 7.69711747013104972
	exponentialArea = 0.0039496598225815571993
	normalTail      = 3.6541528853610088
	normalArea      = 0.004928673233974658
)

var (
	exponentialLayers = newZiggurat(exponentialTail, exponentialArea,
		func(x float64) float64 { return fmath.Exp(-x) },
		func(y float64) float64 { return -fmath.Log(y) })
	normalLayers = newZiggurat(normalTail, normalArea, bell,
		func(y float64) float64 { return math.Sqrt(-2 * fmath.Log(y)) })
)

func bell(x float64) float64 { return fmath.Exp(float64(-0.5 * x * x)) }

func newZiggurat(tail, area float64, density, inverse func(float64) float64) (z ziggurat) {
	z.width[1], z.height[1] = tail, density(tail)
	z.width[0] = area / z.height[1]
	for i := 2; i < layers; i++ {
		z.height[i] = z.height[i-1] + area/z.width[i-1]
		z.width[i] = inverse(z.height[i])
	}
	z.height[layers] = 1
	return z
}

// point turns random bits into a layer, from the low 8, and a distance along
// it, from the high 52.
func (z *ziggurat) point(word uint64) (layer int, x float64) {
	layer = int(word % layers)
	return layer, float64(float64(int64(word>>11|1)) * 0x1p-53 * z.width[layer])
}

func (z *ziggurat) heightIn(layer int, u float64) float64 {
	return z.height[layer] + float64(u*(z.height[layer+1]-z.height[layer]))
}

// Exponential draws from the exponential distribution with the given mean.
func (s *Stream) Exponential(mean float64) float64 {
	if s.classic() {
		return float64(-mean * fmath.Log(s.classicFloat()))
	}
	layer, x := exponentialLayers.point(s.ahead)
	s.ahead = s.pcg.Uint64() // word, which is too long to be inlined
	if x >= exponentialLayers.width[layer+1] {
		x = s.exponentialEdge(layer, x)
	}
	return float64(mean * x)
}

// exponentialEdge deals with the 2% of points that may be above the curve.
func (s *Stream) exponentialEdge(layer int, x float64) float64 {
	switch {
	case layer == 0:
		return exponentialTail + s.Exponential(1)
	case exponentialLayers.heightIn(layer, s.Float64()) < fmath.Exp(-x):
		return x
	}
	return s.Exponential(1)
}

func (s *Stream) standardNormal() float64 {
	if s.classic() {
		return s.polarNormal()
	}
	for {
		word := s.word()
		layer, x := normalLayers.point(word)
		if x >= normalLayers.width[layer+1] {
			if layer == 0 {
				x = normalTail + s.normalExcess(normalTail)
			} else if normalLayers.heightIn(layer, s.Float64()) >= bell(x) {
				continue
			}
		}
		return math.Float64frombits(math.Float64bits(x) | word>>8<<63) // bit 8 is the sign
	}
}

// normalExcess returns by how much a standard normal variate exceeds floor,
// given that it does (Marsaglia, 1964). It is quick for floor >= 1.
func (s *Stream) normalExcess(floor float64) float64 {
	for {
		if x := s.Exponential(1 / floor); !(x*x > s.Exponential(2)) {
			return x
		}
	}
}
