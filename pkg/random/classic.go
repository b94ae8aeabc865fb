package random

import (
	"math"

	"example.org/simpack/internal/bridge"
	"example.org/simpack/internal/fmath"
)

const (
	modulus           = 1<<31 - 1
	firstSeed         = 1973272912
	streamSpacing     = 100_000
	smplMultiplier    = 16807
	lcgrandMultiplier = 630360016
)

// SMPL returns a stream of MacDougall's SMPL, which SimPack also used. Streams
// are numbered from 1 (SMPL has 15) and start 100,000 draws apart in one
// sequence, so a longer run goes on into the next stream's numbers.
func SMPL(stream int) *Stream { return newClassic(smplMultiplier, stream) }

// LCGrand returns a stream of Law and Kelton's lcgrand, numbered and spaced as
// those of SMPL are.
func LCGrand(stream int) *Stream { return newClassic(lcgrandMultiplier, stream) }

func newClassic(multiplier uint32, stream int) *Stream {
	const period = modulus - 1
	skip := uint64(int64(stream)%period-1+2*period) * streamSpacing % period
	z := uint64(firstSeed)
	for power := uint64(multiplier); skip > 0; skip /= 2 {
		if skip%2 == 1 {
			z = z * power % modulus
		}
		power = power * power % modulus
	}
	return &Stream{multiplier: multiplier, z: uint32(z)}
}

func (s *Stream) classic() bool { return s.multiplier != 0 }

// meter is a Stream as this module sees it, through bridge.Open.
type meter Stream

type door = bridge.Door[Stream, meter]

// ClassicDraws returns how many numbers a stream of SMPL or LCGrand has given. Past
// 100,000 they are those of the next stream. For any other stream it is 0.
func (m *meter) ClassicDraws() int64 { return m.draws }

func (s *Stream) classicFloat() float64 {
	s.draws++
	s.z = uint32(uint64(s.z) * uint64(s.multiplier) % modulus)
	if s.multiplier == smplMultiplier {
		return float64(float64(s.z) * 4.656612875e-10)
	}
	return float64(float64(s.z>>7|1) / (1 << 24))
}

// polarNormal makes two normal variates at a time, and keeps the second.
func (s *Stream) polarNormal() float64 {
	if z := s.spare; z != 0 {
		s.spare = 0
		return z
	}
	for {
		x, y := float64(2*s.classicFloat())-1, float64(2*s.classicFloat())-1
		if w := float64(x*x) + float64(y*y); w < 1 && w > 0 {
			w = math.Sqrt(-2 * fmath.Log(w) / w)
			s.spare = y * w
			return x * w
		}
	}
}

// logProduct returns the logarithm of the product of n draws.
func (s *Stream) logProduct(n int) float64 {
	sum, product := 0.0, 1.0
	for range n {
		if product < 1e-290 { // about to underflow
			sum, product = sum+fmath.Log(product), 1
		}
		product *= s.classicFloat()
	}
	return sum + fmath.Log(product)
}
